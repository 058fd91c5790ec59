"""Self-dual orders by reduced size and internal elements, as a series in just two variables.

Each element on the north-east diagonal, and each symmetric pair of elements, adds 1 to the reduced size. Let
x mark the reduced size, and let u mark the *deficit*, which is twice the reduced size less the internal
elements. If a cell has the series A / B, then

    in                       internal elements   deficit   the series of a cell
    the corner               0                   2         c = A / B at x u^2
    the last column          0                   2         p = A / B at x u^2
    the diagonal             1                   1         s = A / B at x u
    any other pair           2                   0         q = A / B at x

and Theorem 3.1 with Lemma 3.2, at t = 1, becomes

    1 + S = c sum_n s^n prod_{i<n} (p q^i - 1) = c sum_n (s / B(x u^2))^n C_n
    C_n   = prod_{i<n} (A(x u^2) q^i - B(x u^2))

For primitive matrices A = 1 + x and B = 1, so C_1 = x u^2: the matrix [[1,0],[0,1]], with the deficit 2.

A series is a list by the power of u, of series in x that are each held as their value at x = 2^slot. Only
q^i takes long products: to reduced size N about N^2 / 2, or N^2 if A or B has a degree above 1. All else is a
short polynomial, and so shifts and additions.
"""

from collections.abc import Iterator
from itertools import starmap, zip_longest
from operator import add

import gmpy2
from gmpy2 import mpz

from fishcount.families.request import Counts, Request
from fishcount.families.statistics import BY_NAME, REDUCED_SIZE
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.route import FORMULA, UNFOLDING, Plan, RouteChooser
from fishcount.routes.tally import tally
from fishcount.series.dense import ONE, ZERO, Coefficients, multiply, pack, unpack
from fishcount.series.filling import Terms

NAME = "the sum by the deficit of internal elements"


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    # A labelled request tracks the size too, so the first test excludes it. --cell may make counts negative,
    # and those are not packed here.
    if request.tracked != [REDUCED_SIZE, BY_NAME["internal"]] or request.cells.given:
        return None

    def count(work: Work) -> Counts:
        return tally(request, _counts(request, work))

    return Plan(NAME, frozenset({FORMULA, UNFOLDING}), _cost(request), count)


def _counts(request: Request, work: Work) -> Iterator[tuple[tuple[int, int], mpz]]:
    """The counts by reduced size and internal elements."""
    length = request.last + 1
    A, B = request.cells.rational_form(length)
    cell = request.cells.filling(length).times_cell([ONE] + [ZERO] * request.last)
    ring = _Packed(_largest_count(cell).bit_length(), length)
    q, q_n = pack(cell, ring.slot), ONE
    summands = [[ONE]]
    for n in range(request.last):
        with_A, with_B = ring.times(summands[n], A, 2), ring.times(summands[n], B, 2)
        summands.append([ring.product(a, q_n) - b for a, b in zip_longest(with_A, with_B, fillvalue=ZERO)])
        q_n = ring.product(q_n, q)
        work.advance(1 / request.last)
    total: list[mpz] = []
    while summands:  # Horner's rule
        later = ring.over(ring.over(ring.times(total, A, 1), B, 1), B, 2)
        total = list(starmap(add, zip_longest(summands.pop(), later, fillvalue=ZERO)))
    for deficit, packed in enumerate(ring.over(ring.times(total, A, 2), B, 2)):
        by_size = enumerate(unpack(packed, ring.slot, length))
        yield from (((n, 2 * n - deficit), count) for n, count in by_size if count)


def _largest_count(cell: Coefficients) -> mpz:
    """The most matrices of one reduced size, which bounds every count: the same sum at u = 1."""
    length, powers = len(cell), [cell]
    while len(powers) < length:
        powers.append(multiply(powers[-1], cell, length - len(powers)))
    total = [ONE]
    # Horner's rule, H_n = 1 + q (q^(n+1) - 1) H_(n+1), where `power[1:]` is (q^(n+1) - 1) / x.
    for terms, power in enumerate(reversed(powers[:-1]), 1):
        total = [ONE, *multiply(power[1:], multiply(cell, total, terms), terms)]
    return max(multiply(cell, total, length))


class _Packed:
    """Arithmetic on lists by the power of u, of series in x that are packed and cut to `length` terms.

    It works modulo 2^(slot * length), so a value on the way may be negative or overflow its slot. Only the
    final counts must fit.
    """

    def __init__(self, slot: int, length: int) -> None:
        self.slot, self.bits = slot, slot * length
        self.deficits = 2 * length - 1

    def product(self, a: mpz, b: mpz) -> mpz:
        """The product of two packed series. The zeros at the low end of the first cost nothing."""
        zeros = gmpy2.bit_scan1(a)
        if zeros is None or zeros >= self.bits:
            return ZERO
        bits = self.bits - zeros
        return gmpy2.f_mod_2exp(gmpy2.f_mod_2exp(a >> zeros, bits) * gmpy2.f_mod_2exp(b, bits), bits) << zeros

    def times(self, series: list[mpz], polynomial: Terms, deficit: int) -> list[mpz]:
        """The series times a polynomial at x u^deficit, whose constant term is 1."""
        result = (series + [ZERO] * (deficit * polynomial[-1][0]))[: self.deficits]
        for power, c in polynomial[1:]:
            for at, packed in zip(range(deficit * power, len(result)), series, strict=False):
                result[at] = self._plus(result[at], c, packed, power)
        return result

    def over(self, series: list[mpz], polynomial: Terms, deficit: int) -> list[mpz]:
        """The series divided by a polynomial at x u^deficit, whose constant term is 1."""
        result = series + [ZERO] * (self.deficits - len(series))
        for at in range(len(result)):
            for power, c in polynomial[1:]:
                if at >= deficit * power:
                    result[at] = self._plus(result[at], -c, result[at - deficit * power], power)
        return result

    def _plus(self, total: mpz, c: int, packed: mpz, power: int) -> mpz:
        """total + c x^power packed"""
        term = gmpy2.f_mod_2exp(packed << (self.slot * power), self.bits)
        return total + term if c == 1 else total - term if c == -1 else total + c * term


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

# A product costs this share of one of the full length, on average.
_PRODUCT_SHARE = 0.3

# All the summands are held for Horner's rule: so many packed series for each long product.
_SERIES_PER_PRODUCT = 1.4


def _cost(request: Request) -> Cost:
    length = request.last + 1
    A, B = request.cells.rational_form(min(length, 2000))  # A longer form would slow the planning.
    bits = length * costs.exact_bits(request)
    products = length**2 / 2 * min(max(A[-1][0], B[-1][0]), 2)
    additions = 6 * length**2 * (len(A) + len(B))  # Each term shifts, adds and cuts 2n series, n times.
    seconds = products * _PRODUCT_SHARE * costs.product_seconds(bits)
    seconds += costs.additions_seconds(additions, bits / 3)
    return Cost(seconds, _SERIES_PER_PRODUCT * products * bits / 8, 2 * bits)
