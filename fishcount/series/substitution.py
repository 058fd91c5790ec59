"""Series in x whose coefficients are polynomials in T, computed one power of x at a time.

The coefficient of x^d is called part d, and is a list by the power of T. So 1 + (2 + T) x + T^2 x^2 has the
parts [1], [2, 1] and [0, 0, 1]. An equation that gives each part from the earlier ones can then be solved
in one pass, by feeding each new part to the two kinds of operation on its right side. A `Multiplier`
multiplies a series by a `Ratio` of polynomials, and a `Substitution` puts a ratio sigma in place of T.

To substitute, write F = sum_k f_k(x) T^k. Horner's rule,

    U_k = f_k + sigma U_(k+1)        F(sigma) = U_0

is a chain of stages, one for each k. When a part of F arrives, each stage from the top down makes one more
part of its U_k. With sigma = T + 1 + xT and F = T + x T^2:

    part of F       U_2     U_1 = f_1 + sigma U_2     U_0 = sigma U_1
    0:  T           0       1                         T + 1
    1:  T^2         1       T + 1                     (T + 1)(T + 1) + T

A part of U_k is a polynomial in T, held as one integer: its value at T = 2^slot. Since sigma has few terms,
a stage takes only a few shifts and additions. For n parts that is about n^2/2 steps, on integers of up to
n slots, and the stages hold about n^2 slots between them.
"""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import ceil, log2
from typing import NamedTuple

from gmpy2 import mpz

from fishcount.series.dense import (
    ONE,
    ZERO,
    Coefficients,
    pack,
    reduce,
    unpack,
    whole_words,
    without_trailing_zeros,
)
from fishcount.series.filling import Terms, add_multiple
from fishcount.series.ring import Ring, Series

Parts = list[Coefficients]


class _Monomial(NamedTuple):
    """coefficient * x^lag * T^power. Multiplying by it takes part d of a series to part d + lag."""

    lag: int
    power: int
    coefficient: int


def monomials(polynomial: Series) -> list[_Monomial]:
    """The terms of a polynomial in x and T, by rising lag."""
    return sorted(_Monomial(lag, power, int(c)) for (lag, power), c in polynomial.terms())


@dataclass(frozen=True)
class Ratio:
    """A quotient of two polynomials in x and T. Common factors are not cancelled, and cost time later."""

    above: Series
    below: Series

    def __add__(self, other: Ratio | int) -> Ratio:
        if isinstance(other, int):
            return Ratio(self.above + other * self.below, self.below)
        return Ratio(self.above * other.below + other.above * self.below, self.below * other.below)

    __radd__ = __add__

    def __neg__(self) -> Ratio:
        return Ratio(-self.above, self.below)

    def __sub__(self, other: Ratio | int) -> Ratio:
        return self + -other

    def __rsub__(self, other: int) -> Ratio:
        return -self + other

    def __mul__(self, other: Ratio) -> Ratio:
        return Ratio(self.above * other.above, self.below * other.below)

    def __truediv__(self, other: Ratio) -> Ratio:
        return self * other**-1

    def __rtruediv__(self, other: int) -> Ratio:
        return Ratio(other * self.below, self.above)

    def __pow__(self, exponent: int) -> Ratio:
        above, below = (self.above, self.below) if exponent > 0 else (self.below, self.above)
        return Ratio(above ** abs(exponent), below ** abs(exponent))

    def over_x(self, power: int) -> Ratio:
        """This ratio divided by a power of x, which must divide its numerator."""
        lowered = (_RING.monomial((lag - power, k), c) for lag, k, c in monomials(self.above))
        return Ratio(sum(lowered, 0 * self.above), self.below)


_RING = Ring(2, [])
X, T = (Ratio(_RING.variable(place), _RING.monomial()) for place in (0, 1))


def ratio_in_x(above: Terms, below: Terms, power: int = 1) -> Ratio:
    """The quotient of two polynomials in one variable, with x^power in place of that variable."""
    zero = _RING.monomial(coefficient=0)
    return Ratio(
        *(sum((_RING.monomial((k * power,), c) for k, c in terms), zero) for terms in (above, below))
    )


class Multiplier:
    """Multiplies a series by a ratio: given the series' parts in order, it returns the product's.

    The ratio's denominator must start with a constant, and the product must have integer coefficients.

    >>> by_geometric = Multiplier(1 / (1 - X * T))
    >>> [[int(c) for c in by_geometric.next_part(part)] for part in ([mpz(1)], [mpz(5)], [])]
    [[1], [5, 1], [0, 5, 1]]
    """

    def __init__(self, ratio: Ratio) -> None:
        self.above, (constant, *self.below) = monomials(ratio.above), monomials(ratio.below)
        self.divisor = constant.coefficient
        # The latest parts of the series and of the product, newest first.
        self.given: deque[Coefficients] = deque(maxlen=max((m.lag for m in self.above), default=0) + 1)
        self.made: deque[Coefficients] = deque(maxlen=max((m.lag for m in self.below), default=0))

    def next_part(self, part: Coefficients) -> Coefficients:
        """The next part of the product, from below * product = above * series."""
        self.given.appendleft(part)
        terms = [(power, c, self.given[lag]) for lag, power, c in self.above if lag < len(self.given)]
        terms += [(power, -c, self.made[lag - 1]) for lag, power, c in self.below if lag <= len(self.made)]
        result = _combination(terms)
        if self.divisor != 1:
            result = [c // self.divisor for c in result]
        self.made.appendleft(result)
        return result


def _combination(terms: list[tuple[int, int, Coefficients]]) -> Coefficients:
    """The sum of c T^power part over the triples (power, c, part)."""
    total = [ZERO] * max((power + len(part) for power, _, part in terms), default=0)
    for power, c, part in terms:
        add_multiple(total, power, c, part)
    return without_trailing_zeros(total)


def plus(first: Coefficients, second: Coefficients, multiple: int = 1) -> Coefficients:
    """The part first + multiple * second."""
    return _combination([(0, 1, first), (0, multiple, second)])


def times(ratio: Ratio, series: Iterable[Coefficients], modulus: mpz | None = None) -> Parts:
    """The parts of a ratio times a series whose parts are all known."""
    multiplier = Multiplier(ratio)
    return [reduce(multiplier.next_part(part), modulus) for part in series]


def parts_of(ratio: Ratio, last: int) -> Parts:
    """Parts 0 to `last` of a ratio."""
    return times(ratio, [[ONE], *([] for _ in range(last))])


class _Stage(NamedTuple):
    """What stage k remembers: the latest packed parts of two series, newest first."""

    given: deque[mpz]  # U_(k+1)
    made: deque[mpz]  # sigma U_(k+1)


class _Addend(NamedTuple):
    """One term of a stage's next part: a coefficient times a part that the stage remembers."""

    is_made: bool  # whether that part is in `_Stage.made`, and not in `given`
    age: int  # its place there
    coefficient: int


class Substitution:
    """The chain of stages for one series F of so many parts. Give every part to the same method.

    The denominator of sigma must be 1 at x = 0.

    >>> chain = Substitution(T + 1 + X * T, parts=2)
    >>> [[int(c) for c in chain.at_sigma(list(map(mpz, part)))] for part in ([0, 1], [0, 0, 1])]
    [[1, 1], [1, 3, 1]]
    """

    def __init__(self, sigma: Ratio, parts: int) -> None:
        above, (_, *below) = monomials(sigma.above), monomials(sigma.below)
        # From below * made = above * given, a new part of `made` is the sum of these, each times T^power.
        self.addends: list[list[_Addend]] = [[] for _ in range(1 + max(m.power for m in above + below))]
        for lag, power, c in above:
            self.addends[power].append(_Addend(False, lag, c))
        for lag, power, c in below:
            self.addends[power].append(_Addend(True, lag - 1, -c))
        self.addends.reverse()
        self.remembered = above[-1].lag + 1, below[-1].lag if below else 0
        self.stages: list[_Stage] = []
        # Cauchy's bound at T = 1 and x = 2^-bits_per_part. There the denominator's other terms add up to at
        # most 1/2, so sigma is at most 2^bits_per_power even with all signs positive. Hence part d of sigma^k
        # has coefficients of at most k bits_per_power + d bits_per_part bits.
        self.bits_per_part = max((log2(2 * len(below) * abs(c)) / lag for lag, _, c in below), default=0)
        self.bits_per_power = log2((2 if below else 1) * sum(abs(c) for _, _, c in above))
        self.parts, self.arrived = parts, 0
        self.bits = 0.0  # the most, so far, of the bits of a coefficient of f_k plus k bits_per_power
        self.slot = 0

    def at_sigma(self, part: Coefficients) -> Coefficients:
        """The next part of F(sigma), given the next part of F."""
        self._make_room(part)
        return self._horner(part)

    def divided_difference(self, part: Coefficients) -> Coefficients:
        """The next part of (F(sigma) - F(T)) / (sigma - T), given the next part of F.

        That quotient is the sum of sigma^k (f_(k+1) + f_(k+2) T + ...), so the same chain serves, with
        these tails in place of the f_k.
        """
        self._make_room(part)
        tails, tail = [], ZERO
        for coefficient in reversed(part[1:]):
            tail = (tail << self.slot) + coefficient
            tails.append(tail)
        return self._horner(tails[::-1])

    def _horner(self, f: Sequence[mpz]) -> Coefficients:
        """Advance every stage by one part, where f[k] is the packed part that stage k adds."""
        while len(self.stages) < len(f) - 1:
            self.stages.append(_Stage(*(deque([ZERO] * count, count) for count in self.remembered)))
        *lower, U = [*f, *[ZERO] * (len(self.stages) + 1 - len(f))]
        slot = self.slot
        for (given, made), f_k in zip(reversed(self.stages), reversed(lower), strict=True):
            given.appendleft(U)
            total = ZERO
            for of_one_power in self.addends:  # Horner's rule again, in T.
                total = total << slot if total else total
                for is_made, age, c in of_one_power:
                    term = made[age] if is_made else given[age]
                    if c == -1:
                        total -= term
                    else:
                        term = term if c == 1 else c * term
                        total = total + term if total else term  # Adding to 0 would copy.
            made.appendleft(total)
            U = total + f_k
        return without_trailing_zeros(self._unpacked(U, slot))

    def _make_room(self, part: Coefficients) -> None:
        """Widen the slots, and repack what the stages hold, if a coefficient of some U_k might not fit."""
        self.bits = max([self.bits, *(c.bit_length() + k * self.bits_per_power for k, c in enumerate(part))])
        # A coefficient sums over the parts so far, over the powers of T, and in a tail over those again.
        sums = log2(self.arrived + 1) + 2 * log2(len(self.stages) + len(part) + 1)
        needed = self.bits + self.arrived * self.bits_per_part + sums + 2
        self.arrived += 1
        if needed <= self.slot:
            return
        # The bits grow about as the parts to the power 1.3. Leave room up to the last part, or to double.
        room = min(2, (self.parts / self.arrived) ** 1.3)
        old, self.slot = self.slot, whole_words(ceil(needed * room))
        for stage in self.stages:
            for latest in stage:
                latest.extend([pack(self._unpacked(packed, old), self.slot) for packed in latest])

    @staticmethod
    def _unpacked(packed: mpz, slot: int) -> Coefficients:
        return unpack(packed, slot, packed.bit_length() // slot + 1, signed=True)
