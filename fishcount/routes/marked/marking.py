"""The arguments t, v, w, x and y for a request, and its counts from the series that they give.

Each element is marked by the product of the marks of the statistics that it adds to. A mark is

    a variable of the ring      for the index, and for a statistic under a condition
    a random residue            for a statistic of --by, in a double-check
    1 + e                       for `stats`: the coefficient of e^j then sums binom(statistic, j)

Take `stats general --of minimal`, and let u mark the size. An element of the first row is minimal, so its
mark is u (1 + e), and that of any other is u. A cell whose elements have the mark a becomes a / (1 - a),
which `cell_series` builds by the arithmetic of the ring. The two orders of size 2 have one and two minimal
elements, so the coefficient of u^2 comes out as (1 + e) + (1 + e)^2 = 2 + 3e + e^2: two orders, with three
minimal elements and one pair of them in all.
"""

import sys
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from math import prod
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from fishcount.families.cells import Cells
from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region
from fishcount.families.statistics import CLASSES, FLATS, MAGNITUDE, ONES, SIZE, TRACE, Statistic
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.second_reading import (
    ArithmeticProgression,
    Truncation,
    allowed_entries,
    last_entry,
    values_in,
)
from fishcount.series.ring import Bound, Ring, Series, unpack_key

# The highest power of e that is kept: the variance needs the sum of binom(statistic, 2).
_MOMENTS = 2

# Takes the place of variable 0 if only the magnitude has a variable. The paper's t cannot be variable 0:
# a division inverts the divisor's first strip, and that needs a bound on the strip's length.
_UNUSED = MAGNITUDE._replace(name="unused", magnitude=0)


def _parts(statistic: Statistic) -> dict[Statistic, int]:
    """The statistic as a sum of multiples of statistics that never fall as a matrix grows.

    Only those can have variables, since an exponent cannot be negative. Descents are classes - magnitude,
    and flats are size - classes.
    """
    if not statistic.classes and not statistic.magnitude:
        return {statistic: 1}
    parts = {SIZE: int(statistic == FLATS), CLASSES: statistic.classes, MAGNITUDE: statistic.magnitude}
    return {part: multiple for part, multiple in parts.items() if multiple}


def variables_of(request: Request) -> list[Statistic]:
    """The statistics that get variables. Strips run along the first, which should have the most values."""
    for_labels = [SIZE] if request.cells.labelled else []
    told_apart = [request.index, *request.by, *dict(request.where), *for_labels]
    parts = dict.fromkeys(part for statistic in told_apart for part in _parts(statistic))
    # The index stays first if it is a size. Last come the classes, the height and its like, and t.
    variables = sorted(parts, key=lambda s: (s == MAGNITUDE, not s.has_weights, s == CLASSES))
    return [_UNUSED, *variables] if variables[0] == MAGNITUDE else variables


class _Box(Ring):
    """A ring with a separate limit on each variable.

    `Ring` would truncate at these limits by its own rule. This one replaces that rule, so that a fault in it
    cannot reach both sides of a double-check.
    """

    def __init__(self, variables: int, limits: dict[int, int], modulus: int | None, work: Work) -> None:
        bounds = [Bound([int(at == place) for at in range(variables)], limits[place]) for place in limits]
        super().__init__(variables, bounds, modulus, work)
        self.limits = limits

    def room_within_bounds(self, key: int) -> int:
        exponents = (0, *unpack_key(key, self.variables - 1))
        if any(exponents[place] > limit for place, limit in self.limits.items()):
            return 0
        return min(self.limits.get(0, sys.maxsize) + 1, sys.maxsize)


class Marking:
    """The ring for a request, and the marks in it. For moments, the ring's last variable is e."""

    def __init__(self, request: Request, work: Work) -> None:
        self.request, self.variables, self.truncation = request, variables_of(request), Truncation(request)
        self.ring = ring = self._ring(work)
        # Each marked statistic, with the function that raises its mark to a power.
        self.marks: list[tuple[Statistic, Callable[[int], Series]]] = [
            *((s, ring.variable(place).__pow__) for place, s in enumerate(self.variables)),
            *((s, partial(self._power_of_residue, mark)) for s, mark in request.marks or ()),
        ]
        if request.moments_of:
            self.marks.append((request.moments_of, (1 + ring.variable(len(self.variables))).__pow__))

    def _ring(self, work: Work) -> Ring:
        """A variable for each of `self.variables`, kept as far as the request can need it."""
        request, count = self.request, len(self.variables)
        limits = {
            self.variables.index(s): most for s, most in self.truncation.most.items() if s in self.variables
        }
        if request.moments_of:
            limits[count] = _MOMENTS
        is_witness = request.marks is not None
        if is_witness and 0 in limits:
            # The first route may use the ring too. With a term to spare, a fault that loses the last term
            # of a strip cannot hit the same count on both sides.
            limits[0] += 1
        modulus = _exact_modulus(request) if request.cells.labelled and not is_witness else request.modulus
        return _Box(count + bool(request.moments_of), limits, modulus, work)

    def _power_of_residue(self, residue: int, exponent: int) -> Series:
        return self.ring.monomial(coefficient=pow(residue, exponent, self.request.modulus))

    def mark(self, adds_to: Callable[[Statistic], int]) -> Series:
        """The mark of something that adds so much to each statistic."""
        return prod((power(adds_to(s)) for s, power in self.marks), start=self.ring.monomial())

    def cell(self, region: Region, on_main_diagonal: bool = False) -> Series:
        """The series of a nonzero cell of the region, or of a symmetric pair of them."""
        shape = self.request.shape
        if not self.truncation.reaches(region):
            return self.ring.monomial(coefficient=0)  # No limit need bound such a cell's entry.
        cells, fold = self.request.cells, SIZE.weights_in(shape)[region]  # The fold of a pair is 2.
        element = self.mark(lambda s: on_main_diagonal if s == TRACE else s.weights_in(shape)[region])
        series = cell_series(cells, element, fold)
        # The term for the entry 1 takes the mark of the ones, if they are counted.
        series += (self.mark(lambda s: fold if s == ONES else 0) - 1) * _weight_of_one(cells) * element
        return self.mark(lambda s: s.per_cell(shape, region)) * series

    def arguments(self) -> list[Series]:
        """t, v, w, x and y (or z)."""
        return [self.mark(lambda s: s.magnitude), *map(self.cell, Region)]

    def counts(self, nonempty: Series) -> Counts:
        """The request's counts, from the generating function of the nonempty matrices.

        This adds the empty matrix, keeps the terms whose index is in range and that meet the conditions,
        and gives labelled terms their factorial.
        """
        request, counts = self.request, defaultdict[tuple[int, ...], mpz](mpz)
        conditions = [(statistic, values_in(span)) for statistic, span in request.where]
        for exponents, count in (1 + self.mark(lambda s: s.constant) * nonempty).terms():
            value_of = partial(_value, dict(zip(self.variables, exponents, strict=False)))
            in_range = request.first <= value_of(request.index) <= request.last
            if not in_range or not all(values.includes(value_of(s)) for s, values in conditions):
                continue
            if request.cells.labelled and self.ring.modulus:
                count = count * gmpy2.fac(value_of(SIZE)) % self.ring.modulus
            power_of_e = exponents[len(self.variables) :]
            counts[(value_of(request.index), *map(value_of, request.by), *power_of_e)] += count
        residues = {
            key: count % request.modulus if request.modulus else count for key, count in counts.items()
        }
        return {key: count for key, count in residues.items() if count}


def _value(exponents: dict[Statistic, int], statistic: Statistic) -> int:
    """The statistic in a term with these exponents. The empty matrix has 0 ascents, and not -1."""
    return max(sum(k * exponents[part] for part, k in _parts(statistic).items()) + statistic.constant, 0)


def _exact_modulus(request: Request) -> int:
    """A modulus for labelled moments: the factorials have inverses, and each sum is its own residue.

    It is a power of a prime above the size. To bound the sums: each label picks one of the cells of a
    matrix of some magnitude, and a statistic is at most the size.
    """
    size, magnitude = request.largest_size(), request.largest_magnitude()
    ceiling = (magnitude + 1) * (size + 1) ** _MOMENTS * mpz(magnitude * (magnitude + 1) // 2) ** size
    prime = gmpy2.next_prime(max(size, 2**16))
    return int(prime ** (ceiling.bit_length() // (prime.bit_length() - 1) + 1))


def cell_series(cells: Cells, a: Series, fold: int = 1) -> Series:
    """y, where the series `a` marks one element, or one in each of `fold` symmetric cells.

    Labelled cells need a ring whose modulus has no factor in common with the factorials.
    """
    if cells.given:
        above, below = (_polynomial(coefficients, a) for coefficients in cells.given.series)
        return above / below - 1
    entries = allowed_entries(cells)
    if cells.labelled:
        return _exponential(entries, a, fold)
    return sum((a**first * _geometric(a**step, terms) for first, step, terms in entries), 0 * a)


def _weight_of_one(cells: Cells) -> int:
    """The coefficient of a in y."""
    if cells.given:
        above, below = cells.given.series
        return sum(above[1:2]) - sum(below[1:2])
    return sum(progression.includes(1) for progression in allowed_entries(cells))


def _polynomial(coefficients: tuple[int, ...], a: Series) -> Series:
    total = 0 * a
    for c in reversed(coefficients):
        total = total * a + c
    return total


def _geometric(ratio: Series, terms: int | None) -> Series:
    """1 + ratio + ratio^2 + ..., to so many terms. Doubling their number keeps a huge --max-entry cheap."""
    if terms is None:
        return 1 / (1 - ratio)
    total, power = ratio**0, ratio
    for bit in format(terms, "b")[1:]:
        total, power = total + total * power, power * power
        if bit == "1":
            total, power = total + power, power * ratio
        if not power:
            break
    return total


def _exponential(entries: list[ArithmeticProgression], a: Series, fold: int) -> Series:
    """The sum of a^k / k!^fold over the entries k."""
    assert a.ring.modulus
    total, term, k, last = 0 * a, a, 1, last_entry(entries)
    while term and (last is None or k <= last):
        if any(progression.includes(k) for progression in entries):
            total += term
        k += 1
        term = term * a * int(gmpy2.invert(k**fold, a.ring.modulus))
    return total


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

# A statistic with no limit of its own is priced as if it went up to this share of the size.
_SHARE_OF_SIZE = 1 / 9

# The bits of a product under the exact modulus of labelled moments, over n log2 n at size n.
_LABELLED_BITS = 6


class SeriesSize(NamedTuple):
    """About how large the series of a `Marking` get. Every strip is taken at its greatest length."""

    summands: float
    length: float  # of a strip
    powers_of_t: float
    strips: float  # for each power of t
    products: float  # of two strips, in one product of series
    bits: float  # of a coefficient


def series_size(request: Request) -> SeriesSize:
    """The size of the series for a request: each variable but the first multiplies the number of strips."""
    size, limits, shape = costs.priced_size(request), request.limits, request.shape
    summands = request.largest_magnitude() / shape.fold + 1
    along, *others = variables_of(request)
    most = {s: limits.get(s, size * _SHARE_OF_SIZE) if s.has_weights else request.largest(s) for s in others}
    powers = [(s, min(most[s], size) + 1) for s in others if s != MAGNITUDE]
    powers += [(request.moments_of, _MOMENTS + 1)] if request.moments_of else []
    strips = products = 1.0
    for statistic, count in powers:
        # A variable that is only in x and y stays in the heads of the summands, which are far cheaper.
        v, w, _, _ = statistic.weights_in(shape)
        in_factors = v or w or statistic.classes or statistic.magnitude or statistic in (ONES, TRACE)
        strips *= count
        products *= count * (count + 1) / 2 if in_factors else 1 + count / 2
    exact_labels = request.cells.labelled and request.marks is None
    bits = _LABELLED_BITS * size * (size + 1).bit_length() if exact_labels else costs.count_bits(request)
    length = 1 if along == _UNUSED else min(request.largest(along), size) + 1
    powers_of_t = summands / 2 + 1 if MAGNITUDE in others and shape.is_order else 1
    return SeriesSize(summands, length, powers_of_t, strips, products, bits)
