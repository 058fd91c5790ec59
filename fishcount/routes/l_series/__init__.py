"""Fishburn and row-Fishburn counts by size, primitive or with any entries, from an L-series.

By Theorem 4.1, it also gives self-dual matrices by reduced size: they are twice the row-Fishburn ones.
docs/l-series.md has the formulas, and docs/proofs.md their standing.
With E[y^k] the k-th labelled count, count n is

    any entries:   E[y (y+1) ... (y+n-1)] / n!          entries 0 or 1:   E[y (y-1) ... (y-n+1)] / n!

In w = 24 y - shift the numbers m(k) = E[w^k] are values of an L-series: the L-values. `l_values` sums that
series, and `stirling` takes in the n factors w + c, which gives 24^n n! times count n.

The L-values have twice the digits of the counts, but only the leading half matters. So all is done in fixed
point, and each count is rounded at the end. `_Precision` keeps it within 2^-64 of an integer before that, and
a count that is not so close raises `Uncertified`.

Time grows like n^2.4 and memory like n^2 log n.
"""

from math import ceil, e, log, log2

import gmpy2
from gmpy2 import mpz

from fishcount.families.cells import CellKind
from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Shape
from fishcount.families.statistics import REDUCED_SIZE, SIZE
from fishcount.limits.cost import Cost
from fishcount.limits.work import RELEASE_PRODUCT_BITS, Work
from fishcount.routes import costs
from fishcount.routes.l_series.l_values import (
    GLAISHER,
    RAMANUJAN,
    LSeries,
    approximate_l_values,
    log2_factorial,
    shifted,
)
from fishcount.routes.l_series.stirling import newton_values
from fishcount.routes.route import UNFOLDING, Plan, RouteChooser, Uncertified
from fishcount.routes.tally import tally
from fishcount.series.dense import ONE, ZERO, Coefficients

NAME = "L-values and Stirling numbers"

# The shape whose counts by size give those of this shape by this index, and the factor between them.
_COUNTED = {
    (Shape.FISHBURN, SIZE): (Shape.FISHBURN, 1),
    (Shape.ROW_FISHBURN, SIZE): (Shape.ROW_FISHBURN, 1),
    (Shape.SELF_DUAL, REDUCED_SIZE): (Shape.ROW_FISHBURN, 2),
}


# Before it is rounded, a count must be within 2^-_GUARD_BITS of an integer.
_GUARD_BITS = 64

# The L-series converge too slowly for these first L-values, which come from the labelled counts.
EXACT_L_VALUES = 20

# 2^scale is at least this times the last size. A larger scale shortens the L-values but lengthens the
# polynomials; see `benchmarks/thresholds.py`.
SCALE_PER_SIZE = 12

# Beyond the guard that the bounds call for, to cover their constant factors and the floats that compute them.
_SPARE_BITS = 8

# The L-values of one batch share a precision and a cutoff, which wastes work if they lie far apart. So a
# batch is the shortest length plus this share of the L-values so far, up to the longest length.
# These three change only the time, since a batch takes the precision of its most demanding L-value.
_BATCH_GROWTH, _SHORTEST_BATCH, _LONGEST_BATCH = 1 / 8, 8, 200

# Counts are rounded in batches of this many, which the cores share.
_ROUNDED_TOGETHER = 100


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    kind = request.cells.kind(request.last + 1)
    if (
        kind is CellKind.OTHER
        or request.tracked != [request.index]
        or (request.shape, request.index) not in _COUNTED
    ):
        return None
    shape, factor = _COUNTED[request.shape, request.index]

    def count(work: Work) -> Counts:
        terms = enumerate(terms_by_l_series(shape, kind, request.first, request.last, work), request.first)
        return tally(request, (((n,), factor * term if n else term) for n, term in terms))

    return Plan(NAME, frozenset({NAME, UNFOLDING}), _cost(request, planner.cores), count)


class _Precision:
    """How closely the L-values are needed, for the counts up to size n.

    m(k) is held as an integer, in units of 2^(scale k - point). So `point` is the bits after the binary point
    of m(0), and each further L-value has `scale` fewer. Two kinds of error reach a count. Each single error
    is held to 2^-guard, which is so far below 2^-64 that all of them together are below that too.

    - Rounding, by one unit. Factor j is w + c with |c| <= 24 j, and multiplies the error in units by at most
      1 + |c| / 2^scale. That is 1 + j / R, where R is short for 2^scale / 24. After the division by 24^n n!,
      a unit is worth R^n / (n! 2^point). So count n is off by at most binom(R + n, n) / 2^point.
    - Cutting the L-series short. m(k) / (24^k k!) reaches count n with the weight [x^n] log(1/(1-x))^k, which
      is at most (e log(1 + n/k))^k.
    """

    def __init__(self, n: int) -> None:
        self.n = n
        # One factor n + 1 is for the number of errors that add up, and one is for the shift in w.
        self.guard = _GUARD_BITS + 2 * (n + 1).bit_length() + _SPARE_BITS
        self.scale = (SCALE_PER_SIZE * n + 24).bit_length()
        R = 2**self.scale / 24 + 1  # A larger R only raises the bound.
        self.point = self.guard + ceil(log2_factorial(R + n) - log2_factorial(R) - log2_factorial(n))

    def unit_bits(self, k: int) -> int:
        """log2 of the unit in which m(k) is held."""
        return self.scale * k - self.point

    def error_bits(self, k: int) -> float:
        """log2 of the error that m(k) may have from cutting its series short."""
        return k * log2(24) + log2_factorial(k) - k * log2(e * log(1 + self.n / k)) - self.guard


def terms_by_l_series(shape: Shape, kind: CellKind, first: int, last: int, work: Work) -> Coefficients:
    """The counts at sizes `first` to `last`, for primitive cells or cells with any entry."""
    series = GLAISHER if shape is Shape.FISHBURN else RAMANUJAN
    step = -24 if kind is CellKind.PRIMITIVE else 24
    nodes = [series.shift + step * j for j in range(last)]
    precision = _Precision(last)
    scale, unit_bits, error_bits = precision.scale, precision.unit_bits, precision.error_bits
    summing, transforming, rounding = work.split(1, 5, 1)
    exact = _exact_l_values(series, min(EXACT_L_VALUES, last + 1))
    l_values = [shifted(l_value, -unit_bits(k)) for k, l_value in enumerate(exact)]
    while (start := len(l_values)) <= last:
        length = min(int(start * _BATCH_GROWTH) + _SHORTEST_BATCH, _LONGEST_BATCH)
        batch = range(start, min(start + length, last + 1))
        l_values += approximate_l_values(series, batch, error_bits, unit_bits)
        summing.advance((batch.stop**3 - start**3) / (last + 1) ** 3)
    values = newton_values(l_values, nodes, scale, first, transforming)
    del l_values

    def rounded(sizes: range) -> Coefficients:
        terms, denominator = [], gmpy2.fac(sizes.start) * mpz(24) ** sizes.start
        for n in sizes:
            terms.append(_certified_quotient(values[n - first], denominator, unit_bits(n)))
            denominator *= 24 * (n + 1)
        rounding.advance((sizes.stop**3 - sizes.start**3) / ((last + 1) ** 3 - first**3))
        return terms

    sizes = range(first, last + 1)
    batches = [sizes[at : at + _ROUNDED_TOGETHER] for at in range(0, len(sizes), _ROUNDED_TOGETHER)]
    return [term for terms in work.map(rounded, batches) for term in terms]


def _exact_l_values(series: LSeries, count: int) -> Coefficients:
    """The first L-values, exactly, as E[(24 y - shift)^k] from the labelled counts E[y^j].

    Those have the exponential series sum_n prod_{i=1..n} sign (e^(sign i x) - 1), with sign = -shift.
    """
    sign, labelled = -series.shift, [ZERO] * count
    for i in range(count, 0, -1):
        labelled = [ONE] + [
            sign * sum((gmpy2.comb(n, k) * (sign * i) ** k * labelled[n - k] for k in range(1, n + 1)), ZERO)
            for n in range(1, count)
        ]
    return [
        sum((gmpy2.comb(k, j) * 24**j * sign ** (k - j) * labelled[j] for j in range(k + 1)), ZERO)
        for k in range(count)
    ]


def _certified_quotient(value: mpz, denominator: mpz, unit_bits: int) -> mpz:
    """The integer nearest to value * 2^unit_bits / denominator, which must be within 2^-_GUARD_BITS of it."""
    spare = _GUARD_BITS + 2  # the bits kept after the point
    twos = gmpy2.bit_scan1(denominator)
    above, below = shifted(value, unit_bits + spare - twos), denominator >> twos
    with gmpy2.context(allow_release_gil=below.bit_length() >= RELEASE_PRODUCT_BITS // 2):
        scaled = above // below
    nearest = (scaled + (1 << (spare - 1))) >> spare
    if abs(scaled - (nearest << spare)) > 2:  # Of the 4 units allowed, the two floors above may hide 2.
        raise Uncertified(NAME)
    return nearest


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

_SECONDS_AT_2500 = 1.4  # for all the terms to size 2500, on one core
_TIME_EXPONENT = 2.3  # of the size
_LAST_TERM_SHARE = 0.5  # of that time, for the last term alone
_BYTES_PER_SQUARE = 18.0  # the memory, over the square of the size
_THREAD_BYTES_PER_SQUARE = 2  # and that of each further thread


def _cost(request: Request, cores: int) -> Cost:
    n = request.last + 2
    seconds = _SECONDS_AT_2500 * (n / 2500) ** _TIME_EXPONENT
    if request.first == request.last:
        seconds *= _LAST_TERM_SHARE
    # Each further thread holds a product of its own, but from the fifth on those are small.
    memory = n**2 * (_BYTES_PER_SQUARE + _THREAD_BYTES_PER_SQUARE * min(cores - 1, 4))
    return Cost(seconds / costs.speedup(cores), memory, 3 * n**2 * log2(n))
