"""Truncated series in several variables, with the operators that the paper's formulas use.

A series is stored in strips. A strip is the list of coefficients along variable 0 that belongs to one
monomial in the other variables. With x as variable 0,

    3x + 5x^2 + 7x^2 t    has the strip [3, 5] from x^1 for the monomial 1, and [7] from x^2 for t.

Two strips are multiplied by one big-integer product. The formulas multiply and divide by series with
only a few strips, so each of their steps is a few such products.
"""

from __future__ import annotations

import heapq
import struct
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate
from operator import add, mul, neg, sub
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from fishcount.limits.work import Work
from fishcount.series import dense
from fishcount.series.dense import ZERO, Coefficients, pack, reduce, unpack

# A key is a monomial in variables 1, 2, ..., packed so that adding keys multiplies monomials.
_KEY_BITS = 64

# For each key, the lowest power of variable 0 and the coefficients from there on.
_Strips = dict[int, tuple[int, Coefficients]]
_AddOrSub = Callable[[mpz, mpz], mpz]


def pack_key(exponents: Sequence[int]) -> int:
    return sum(exponent << (_KEY_BITS * place) for place, exponent in enumerate(exponents))


def unpack_key(key: int, count: int) -> tuple[int, ...]:
    return struct.unpack(f"<{count}Q", key.to_bytes(8 * count, "little"))


class Bound(NamedTuple):
    """Keep the monomials whose exponents, so weighted, add up to at most `limit`."""

    weights: Sequence[int]
    limit: int


class Ring:
    """Series in `variables` variables within the bounds, over the integers or modulo `modulus`."""

    def __init__(
        self, variables: int, bounds: Sequence[Bound], modulus: int | None = None, work: Work | None = None
    ) -> None:
        self.variables = variables
        self.bounds = bounds
        self.modulus = mpz(modulus) if modulus else None
        self.work = work
        self._rooms: dict[int, int] = {}
        self._shortened_by = 0

    def monomial(self, exponents: Sequence[int] = (0,), coefficient: int | mpz = 1) -> Series:
        return Series(self, {pack_key(exponents[1:]): (exponents[0], [mpz(coefficient)])})

    def variable(self, place: int) -> Series:
        return self.monomial([0] * place + [1])

    def polynomial(self, strip: Coefficients, place: int, power: int) -> Series:
        """The polynomial with these coefficients in X^power, where X is the variable at `place`."""
        if place:
            step = pack_key([0] * (place - 1) + [power])
            return Series(self, {k * step: (0, [c]) for k, c in enumerate(strip)})
        spread = [ZERO] * (power * len(strip))
        spread[::power] = strip
        return Series(self, {0: (0, spread)})

    def room(self, key: int = 0) -> int:
        """How many powers of variable 0, from the zeroth, are kept beside this key."""
        room = self._rooms.get(key)
        if room is None:
            room = self._rooms[key] = self.room_within_bounds(key)
        return room - self._shortened_by

    def room_within_bounds(self, key: int) -> int:
        """The rule of truncation, whose answers `room` remembers. A subclass may bring its own."""
        exponents = unpack_key(key, self.variables - 1)
        room = sys.maxsize
        for weights, limit in self.bounds:
            left = limit - sum(map(mul, weights[1:], exponents))
            if weights[0] or left < 0:
                room = min(room, left // (weights[0] or 1) + 1)
        return room

    @contextmanager
    def shortened(self, power: int) -> Iterator[None]:
        """Compute only what survives a later multiplication by this power of variable 0."""
        before, self._shortened_by = self._shortened_by, power
        try:
            yield
        finally:
            self._shortened_by = before

    def trim(self, key: int, start: int, strip: Coefficients) -> tuple[int, Coefficients]:
        """The strip truncated, taken modulo the modulus, and without zeros at its ends, and its new start."""
        length = self.room(key) - start
        strip = strip[:length] if length > 0 else []
        if self.modulus:
            strip = reduce(strip, self.modulus)
        while strip and not strip[-1]:
            strip.pop()
        if strip and not strip[0]:
            zeros = next(place for place, coefficient in enumerate(strip) if coefficient)
            return start + zeros, strip[zeros:]
        return start, strip


def _combine(into: _Strips, key: int, start: int, strip: Coefficients, operation: _AddOrSub = add) -> None:
    """Add or subtract a strip. Strips are shared among series, so none is changed in place."""
    if key not in into:
        into[key] = start, strip if operation is add else list(map(neg, strip))
        return
    old_start, old = into[key]
    if start < old_start:
        old_start, old = start, [ZERO] * (old_start - start) + old
    gap = start - old_start
    total = old + [ZERO] * (gap + len(strip) - len(old))
    total[gap : gap + len(strip)] = map(operation, total[gap:], strip)
    into[key] = old_start, total


def _scaled(factor: mpz, strip: Coefficients) -> Coefficients:
    return strip if factor == 1 else [factor * c for c in strip]


class Series:
    """An element of a `Ring`. Operations make new series, and never change one.

    >>> x = Ring(1, [Bound([1], 5)]).variable(0)
    >>> [int(c) for c in (1 / (1 - x - x**2)).coefficients().values()]
    [1, 1, 2, 3, 5, 8]
    """

    __slots__ = ("ring", "strips")

    def __init__(self, ring: Ring, untrimmed: _Strips, trimmed: _Strips | None = None) -> None:
        """The series with the strips of both dictionaries. Where both have a key, `untrimmed` wins."""
        self.ring = ring
        self.strips = dict(trimmed or {})
        for key, (start, strip) in untrimmed.items():
            start, strip = ring.trim(key, start, strip)
            if strip:
                self.strips[key] = start, strip
            else:
                self.strips.pop(key, None)

    def terms(self) -> Iterator[tuple[tuple[int, ...], mpz]]:
        """The nonzero coefficients, each with the exponents of all variables."""
        for key, (start, strip) in self.strips.items():
            others = unpack_key(key, self.ring.variables - 1)
            yield from (((power, *others), c) for power, c in enumerate(strip, start) if c)

    def coefficients(self) -> dict[tuple[int, ...], mpz]:
        return dict(self.terms())

    def valuation(self) -> int:
        """The highest power of variable 0 that divides this nonzero series."""
        return min(start for start, _ in self.strips.values())

    def lowest_degree(self, weights: Sequence[int]) -> int:
        """The least weighted degree of a monomial of this nonzero series."""
        return min(
            sum(map(mul, weights, (start, *unpack_key(key, self.ring.variables - 1))))
            for key, (start, _) in self.strips.items()
        )

    def __len__(self) -> int:
        """How many coefficients the series stores."""
        return sum(len(strip) for _, strip in self.strips.values())

    def __bool__(self) -> bool:
        return bool(self.strips)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Series | int) and self.strips == self._lift(other).strips

    def _lift(self, other: Series | int) -> Series:
        return other if isinstance(other, Series) else Series(self.ring, {0: (0, [mpz(other)])})

    def _combined(self, other: Series | int, operation: _AddOrSub) -> Series:
        other_strips = self._lift(other).strips
        changed = {key: self.strips[key] for key in other_strips if key in self.strips}
        for key, (start, strip) in other_strips.items():
            _combine(changed, key, start, strip, operation)
        return Series(self.ring, changed, self.strips)

    def __add__(self, other: Series | int) -> Series:
        return self._combined(other, add)

    __radd__ = __add__

    def __sub__(self, other: Series | int) -> Series:
        return self._combined(other, sub)

    def __neg__(self) -> Series:
        return 0 - self

    def __rsub__(self, other: int) -> Series:
        return self._lift(other) - self

    def _add_multiple(self, into: _Strips, key: int, start: int, strip: Coefficients) -> None:
        """Add to `into` this series times one strip, which has this key and start."""
        room, work = self.ring.room, self.ring.work
        for own_key, (own_start, own_strip) in self.strips.items():
            length = room(key + own_key) - start - own_start
            if length > 0:
                # A single coefficient is the commonest strip, and needs none of the work of `dense.multiply`.
                if len(strip) == 1:
                    product = _scaled(strip[0], own_strip[:length])
                elif len(own_strip) == 1:
                    product = _scaled(own_strip[0], strip[:length])
                else:
                    product = dense.multiply(strip, own_strip, length, work)
                _combine(into, key + own_key, start + own_start, product)

    def __mul__(self, other: Series | int) -> Series:
        product: _Strips = {}
        for key, (start, strip) in self._lift(other).strips.items():
            self._add_multiple(product, key, start, strip)
        return Series(self.ring, product)

    __rmul__ = __mul__

    def __truediv__(self, divisor: Series) -> Series:
        return self._long_division(divisor)[0]

    def quotient_and_rest(self, divisor: Series) -> tuple[Series, Series]:
        """The quotient q = self / divisor, and self - q, which the division usually computes on its way."""
        quotient, subtracted = self._long_division(divisor)
        return quotient, Series(self.ring, subtracted) if len(divisor.strips[0][1]) == 1 else self - quotient

    def _long_division(self, divisor: Series) -> tuple[Series, _Strips]:
        """The quotient, and its product with all the divisor's strips but the first.

        Keys are taken in rising order. At each key, what is left of the dividend is divided by the
        divisor's first strip, and the result times the other strips is subtracted at later keys.
        """
        ring = self.ring
        start, lead = divisor.strips.get(0, (0, [ZERO]))
        if start or lead[0] != 1:
            raise ZeroDivisionError("a series can divide only if its constant term is 1")
        if len(lead) > 1 and self:
            lead_inverse = dense.inverse(lead, ring.room() - self.valuation(), ring.modulus)
        later_strips = Series(ring, {}, {key: strip for key, strip in divisor.strips.items() if key})
        remainder = dict(self.strips)
        subtracted: _Strips = {}
        quotient: _Strips = {}
        queue = sorted(remainder)
        while queue:
            key = heapq.heappop(queue)
            while queue and queue[0] == key:
                heapq.heappop(queue)
            if key in subtracted:
                _combine(remainder, key, *subtracted[key], sub)
            start, strip = ring.trim(key, *remainder.pop(key, (0, [])))
            if strip and len(lead) > 1:
                product = dense.multiply(strip, lead_inverse, ring.room(key) - start, ring.work)
                start, strip = ring.trim(key, start, product)
            if strip:
                quotient[key] = start, strip
                later_strips._add_multiple(subtracted, key, start, strip)
                for step in later_strips.strips:
                    heapq.heappush(queue, key + step)
        return Series(ring, {}, quotient), subtracted

    def __rtruediv__(self, other: int) -> Series:
        return self._lift(other) / self

    def __pow__(self, exponent: int) -> Series:
        if exponent <= 0:
            return (1 / self) ** -exponent if exponent else self._lift(1)
        power = self
        for bit in format(exponent, "b")[1:]:
            power = power * power * self if bit == "1" else power * power
            if not power:
                break
        return power


def shifted_terms(series: Series, place: int, ring: Ring) -> Iterator[tuple[tuple[int, ...], mpz]]:
    """A Taylor shift: the terms with 1 + z for the variable Z at `place`, within the bounds of `ring`.

    The strips that differ only in their power of Z are packed into integers, as the coefficients of one
    polynomial in Z. For Z^2 the running sums of (1, 0, 0) end in 1, then 2, then 1: that is 1 + 2z + z^2.
    The place must not be 0, the variable that strips run along.
    """
    step, keys = pack_key([0] * (place - 1) + [1]), ring.variables - 1
    polynomials: dict[int, dict[int, tuple[int, Coefficients]]] = defaultdict(dict)
    for key in series.strips:
        power = unpack_key(key, keys)[place - 1]
        polynomials[key - power * step][power] = series.strips[key]
    for key, by_power in polynomials.items():
        degree, start = max(by_power), min(start for start, _ in by_power.values())
        length = max(at + len(strip) for at, strip in by_power.values()) - start
        slot = max(c.bit_length() for _, strip in by_power.values() for c in strip) + degree + 2
        packed = [ZERO] * (degree + 1)
        for power, (at, strip) in by_power.items():
            packed[degree - power] = pack(strip, slot) << (slot * (at - start))
        # Each pass of running sums divides by Z - 1, and its remainder is the next coefficient.
        while packed and (length := min(length, ring.room(key) - start)) > 0:
            *packed, remainder = accumulate(gmpy2.f_mod_2exp(strip, slot * length) for strip in packed)
            strip, others = (
                reduce(unpack(remainder, slot, length, signed=True), ring.modulus),
                unpack_key(key, keys),
            )
            yield from (((power, *others), c) for power, c in enumerate(strip, start) if c)
            key += step
