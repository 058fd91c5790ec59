"""The variable u that the sum is computed in, and the series q and s in terms of u, and bounds on them.

A series in x is held as two series in u, and means even + r odd, where r is odd in x. The pair's series q
is a quotient P / Q of polynomials in u. The cell's series s is N / D, where N = A + r B, and A, B and D are
polynomials in u.

    cell           u                  r        q              s
    any entry      x^2 / (1 - x^2)    x q      1 + u          q + r
    any other      x^2                x        P(u) / Q(u)    P(x) / Q(x), over the even denominator D

With any entry, this u makes q a polynomial, which keeps the coefficients small. As an example of the other
case, odd entries have s = (1 + x - x^2) / (1 - x^2), so A = 1 - u, B = 1 and D = 1 - u.

A series in u is *packed* as one integer, its value at u = 2^slot. A short polynomial then multiplies it by
a few shifts and additions.
"""

from math import inf, log2
from typing import NamedTuple

import gmpy2
from gmpy2 import mpfr, mpz

from fishcount.families.cells import CellKind, Cells
from fishcount.limits.work import Work
from fishcount.series.dense import ONE, ZERO, Coefficients, multiply
from fishcount.series.filling import Terms, divided
from fishcount.series.reals import working_precision

_PackedPair = tuple[mpz, mpz]  # even + r odd, with both parts packed

# A cell with entries up to this is quicker as a polynomial than as a quotient with fewer terms.
POLYNOMIAL_TERMS = 6


def times(polynomial: Coefficients, packed: mpz, slot: int, total: mpz = ZERO) -> mpz:
    """total + polynomial * packed, where `total` is packed too."""
    for power, c in enumerate(polynomial):
        if c:
            term = packed << (slot * power) if power else packed
            term = term if c in (1, -1) else term * abs(c)
            total = total - term if c < 0 else total + term if total else term
    return total


class Basis:
    """The polynomials of a cell for which u = x^2, and r = x."""

    def __init__(
        self, P: Coefficients, Q: Coefficients, A: Coefficients, B: Coefficients, D: Coefficients, gap: int
    ) -> None:
        self.P, self.Q, self.A, self.B, self.D = P, Q, A, B, D
        self.gap = gap  # u^gap divides each q^i - 1, since the gap is the least entry
        self.is_signed = min(P + Q) < 0 or len(Q) > 1  # whether a coefficient can be negative on the way
        self.bits_per_N = log2(sum(abs(int(c)) for c in A + B))  # the most that N adds to a coefficient

    def times_N(self, even: mpz, odd: mpz, slot: int) -> _PackedPair:
        """(A + r B) (even + r odd), where r^2 = u."""
        return (
            times([ZERO, *self.B], odd, slot, times(self.A, even, slot)),
            times(self.B, even, slot, times(self.A, odd, slot)),
        )

    def counts(self, numerator: Coefficients, is_odd: bool, first: int) -> Coefficients:
        """The counts at the even or the odd sizes, from that part of D times the sum.

        There are as many counts as terms were given. Only those from position `first` on are worked out.
        """
        return divided(numerator, [(power, int(c)) for power, c in enumerate(self.D) if power and c])


class _AnyEntry(Basis):
    """The basis for cells that hold any number, where N = q + r and D = 1."""

    def __init__(self, cells: Cells) -> None:
        super().__init__(P=[ONE, ONE], Q=[ONE], A=[ONE, ONE], B=[ONE], D=[ONE], gap=1)
        self.bits_per_N = 2  # Here r^2 = u + u^2, so a coefficient of the product has up to four terms.
        self.cells = cells

    def times_N(self, even: mpz, odd: mpz, slot: int) -> _PackedPair:
        """(q + r) (even + r odd) = q (even + u odd) + r (even + q odd), because r^2 = q u."""
        even_plus_u_odd = even + (odd << slot)
        return even_plus_u_odd + (even_plus_u_odd << slot), even_plus_u_odd + odd

    def counts(self, numerator: Coefficients, is_odd: bool, first: int) -> Coefficients:
        """The odd part has the factor r = x q. Putting x^2 / (1 - x^2) for u is just filling a cell."""
        in_u = multiply([ONE, ONE], numerator, len(numerator)) if is_odd else numerator
        return self.cells.substitute(in_u, len(numerator), None, Work(), first)


def basis_for(cells: Cells, length: int) -> Basis:
    """The basis for counts of the sizes below `length`."""
    if cells.kind(length) is CellKind.ANY_ENTRY:
        return _AnyEntry(cells)
    is_short_polynomial = cells.largest_entry is not None and cells.largest_entry <= POLYNOMIAL_TERMS
    P, Q = map(_dense, cells.rational_form(None if is_short_polynomial else length))
    # Q(x) Q(-x) is even, if Q is not so already.
    conjugate = [c * (-1) ** k for k, c in enumerate(Q)] if any(Q[1::2]) else [ONE]
    above, below = (multiply(each, conjugate, len(each) + len(conjugate)) for each in (P, Q))
    return Basis(P, Q, above[::2], above[1::2], below[::2], gap=min(cells.least_entry, (length + 1) // 2))


def _dense(terms: Terms) -> Coefficients:
    by_power = dict(terms)
    return [mpz(by_power.get(power, 0)) for power in range(max(by_power) + 1)]


class _AtRadius(NamedTuple):
    """Logarithms to base 2: of a radius, and of bounds there on q and on 2 s."""

    radius: float
    q: float
    twice_s: float


class Bounds:
    """How many bits a coefficient of a run can have, so that the run can be packed before it is computed.

    Make all signs in a series positive. Its coefficient of u^k is then at most its value at any radius, over
    radius^k: this is Cauchy's bound. For q^100 with q = 1 + u, the radius 1/8 bounds the coefficient of u^10
    by (9/8)^100 8^10, which has 47 bits, where the truth has 44. The best of a hundred radii is taken.
    """

    def __init__(self, basis: Basis) -> None:
        # The radii run from 1 down to 2^-24 over the largest coefficient.
        widest = max(c.bit_length() for c in basis.P + basis.Q + basis.D)
        radii = (-step * (widest + 24) / 100 for step in range(101))
        with working_precision(53):
            self._at_radii = [
                _AtRadius(
                    radius,
                    _log2_bound(basis.P, basis.Q, radius),
                    _log2_bound([ONE], basis.D, radius) + basis.bits_per_N + 1,
                )
                for radius in radii
            ]

    def bits(self, power_of_q: int, summands: int, length: int) -> int:
        """Enough for `length` coefficients of a run whose factors q^i multiply to this power of q.

        Multiplied out, the run has at most 2^summands terms, each at most s^summands q^power_of_q.
        """
        bounds = (power_of_q * at.q + summands * at.twice_s - length * at.radius for at in self._at_radii)
        return int(min(bounds) * (1 + 1e-9)) + 3  # The margins cover the floats' rounding and a sign.


def _log2_bound(above: Coefficients, below: Coefficients, log2_radius: float) -> float:
    """A bound on above / below with all signs positive. 1 / (1 - |the rest of below|) bounds 1 / below."""
    radius = gmpy2.exp2(log2_radius)
    top, bottom = (
        sum((abs(c) * radius**k for k, c in enumerate(polynomial) if c), mpfr(0))
        for polynomial in (above, below)
    )
    return float(gmpy2.log2(top / (-bottom + 2))) if float(bottom) < 1.99 else inf
