"""Orders by height and trace, from a recurrence over the blocks that a longest chain cuts the matrix into.

A longest chain is found greedily: take the interval that ends first, then the first to end of those that
start after it, and so on. Its right ends cut the points into *blocks*, one for each element. Of the cells
with both ends in one block, only those of its last column may be nonzero, and one must be.

The matrix is built column by column, with inclusion and exclusion over its zero rows: each new row is *open*
and may be filled, or is held at zero with the sign -1. Let t mark the magnitude and h the height, and let r
and q be the series of a cell on and off the main diagonal. After a open rows, a block with d more weighs

    W(a, d) = t q^a / (1 + u) * w^(d-1) * ((r q^(d-1) - 1) - (q^d - 1) w)

where u = t (q^a - 1) and w = u / (1 + u). The orders are the sum of all F_a, where F_0 = 1 and F_(a+d) gains
h F_a W(a, d). docs/mathematics.md derives this. By height alone it takes n^4 / 24 additions to size n.
"""

from collections.abc import Iterable, Iterator
from functools import partial
from itertools import accumulate
from math import factorial, lgamma, log
from operator import add, sub

import gmpy2
from gmpy2 import mpz

from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region, Shape
from fishcount.families.statistics import CLASSES, HEIGHT, MAGNITUDE, TRACE
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.marked.marking import Marking, series_size, variables_of
from fishcount.routes.route import BLOCKS, MARKING, UNFOLDING, Plan, RouteChooser
from fishcount.routes.unfolding import unfold, unfolding_cost
from fishcount.routes.unfolding.variables import Vector, cell_variable, own_variable
from fishcount.series.dense import ONE, ZERO, Coefficients, unpack
from fishcount.series.ring import Series

NAME = "the recurrence over blocks"


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    """For the height or the trace, with statistics that take no notice of where a cell stands."""
    statistics = {*request.tracked, *dict(request.marks or ())}
    by_region = any(len(set(s.weights_in(request.shape))) > 1 for s in statistics)
    if request.shape is not Shape.FISHBURN or by_region or not statistics & {HEIGHT, TRACE}:
        return None
    marked = _marked_plan(request, HEIGHT in statistics)
    if request.marks is not None or TRACE in statistics or any(s.magnitude for s in statistics):
        return marked
    return min(_plan_by_patterns(request), marked, key=lambda plan: plan.cost.seconds)


def _by_blocks(rows: int, work: Work, t: Series, h: Series, r: Series, q: Series) -> Series:
    """The sum of F_1 to F_rows: the nonempty orders of at most so many rows."""
    powers = list(accumulate([q] * rows, Series.__mul__, initial=q**0))
    if_open, if_held = [r * power - 1 for power in powers], [power - 1 for power in powers]
    F = [t**0] + [0 * t] * rows
    for a in range(rows):
        u = t * (powers[a] - 1)
        w = u / (1 + u) if t == 1 else None  # With many powers of t, it is quicker to divide each time.
        g = h * F[a] * t * powers[a] / (1 + u)
        for d in range(1, rows - a + 1):
            g_w = g.quotient_and_rest(1 + u)[1] if w is None else g * w
            F[a + d] += g * if_open[d - 1] - g_w * if_held[d]
            if not (g := g_w):
                break
        work.advance(1 / rows)
    return sum(F[1:], 0 * t)


def _by_columns(rows: int, work: Work, t: Series, r: Series, q: Series) -> Series:
    """The same at h = 1, with no blocks: sum_n prod_{i=1..n} t (r q^(i-1) - 1) / (1 + t (q^i - 1))."""
    total, product, power = 0 * t, t**0, t**0
    for _ in range(rows):
        product, power = product * t * (r * power - 1), power * q
        product /= 1 + t * (power - 1)
        total += product
        work.advance(1 / rows)
    return total


def _primitive_by_height(size: int, highest: int, work: Work) -> Iterator[tuple[Vector, mpz]]:
    """The primitive orders by size and height, up to that size and height, by additions alone.

    At t = 1 and r = q, and with p = q^-a, a block weighs p (1 - p)^(d-1) (q^d - 1). So all that can follow
    a open rows weighs B_a = 1 + h p sum_d (1 - p)^(d-1) (q^d - 1) B_(a+d), and the orders are B_0. The
    series are in -x, so that q is 1 - x and a division by q is a running sum. Each coefficient is a
    polynomial in h, held as its value at h = 2^slot.

    >>> [int(count) for (size, _), count in _primitive_by_height(5, 5, Work()) if size == 5]
    [1, 8, 6, 1]
    """
    slot = gmpy2.fac(size).bit_length()  # An order is an ascent sequence, so there are at most size! of them.
    B: list[Coefficients] = [[ONE]]  # B_size, B_(size-1) and so on. B_b is needed to x^(size-b).
    D: list[Coefficients] = []  # beside each B_(a+d), the series (q^d - 1) B_(a+d) / x
    whole = sum((a + 4) * (size - a) ** 3 for a in range(size))
    for a in reversed(range(size)):
        D.append([ZERO] * len(B[-1]))
        total: Coefficients = []
        for at, B_b in enumerate(B):  # Horner's rule in 1 - p
            D[at] = list(map(sub, D[at], map(add, [ZERO, *D[at]], B_b)))
            total.append(ZERO)  # Any term will do, as 1 - p has no constant term.
            total = list(map(add, D[at], map(sub, total, _running_sums(total, a))))
        shifted = (c << slot for c in _running_sums(total, a))
        B.append(
            [ONE, *(gmpy2.f_mod_2exp(c, slot * (highest + 1)) if highest < size else c for c in shifted)]
        )
        work.advance((a + 4) * (size - a) ** 3 / whole)
    for n, packed in enumerate(B[-1]):
        counts = unpack(-packed if n % 2 else packed, slot, min(n, highest) + 1)
        yield from (((n, height), count) for height, count in enumerate(counts) if count)


def _running_sums(series: Iterable[mpz], times: int) -> Iterable[mpz]:
    """The series over (1 - x)^times. The sums are chained lazily, so their terms stay in the cache."""
    for _ in range(times):
        series = accumulate(series)
    return series


def _plan_by_patterns(request: Request) -> Plan:
    """Count the patterns of nonzero cells by height, and fill them, which changes no height."""
    size = min(request.largest(CLASSES), request.last // request.cells.least_entry)
    highest = min(request.largest(HEIGHT), size)
    variables = [cell_variable(request, Region.X), own_variable(request, HEIGHT)]
    summing = _cost_by_height(size, highest)
    unfolding = unfolding_cost(request, variables, (size + 1) * (highest / 2 + 1), costs.count_bits(request))

    def count(work: Work) -> Counts:
        first, second = work.split(summing.seconds, unfolding.seconds)
        return unfold(request, variables, _primitive_by_height(size, highest, first), second)

    return Plan(NAME, frozenset({BLOCKS, UNFOLDING}), summing.then(unfolding), count)


def _marked_plan(request: Request, has_height: bool) -> Plan:
    """Fill the cells first, as `routes.marked` does. That serves for any statistics, and for `stats`."""
    cost, run = _marked_cost(request, has_height), partial(_count_marked, request, has_height)
    return Plan(NAME, frozenset({BLOCKS, MARKING}), cost, run, reads_request_itself=True)


def _count_marked(request: Request, has_height: bool, work: Work) -> Counts:
    marking = Marking(request, work)
    rows, t = marking.truncation.magnitude, marking.mark(lambda s: s.magnitude)
    # The regions are alike. X and V stand for the cells that exist from one and from two rows on.
    r, q = 1 + marking.cell(Region.X, on_main_diagonal=True), 1 + marking.cell(Region.V)
    if has_height:
        return marking.counts(_by_blocks(rows, work, t, marking.mark(lambda s: s == HEIGHT), r, q))
    return marking.counts(_by_columns(rows, work, t, r, q))


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

_SECONDS_PER_BIT = 1e-11  # of an addition of two packed coefficients
_TERM_BYTES = 120  # of a coefficient in a list, besides its digits


def _cost_by_height(size: int, highest: int) -> Cost:
    """The cost of `_primitive_by_height`."""
    slot = lgamma(size + 2) / log(2)
    # A coefficient of x^n has n heights. The mean n is a fifth of the size in the additions, and a third in
    # the size^2 coefficients of B and D.
    each = costs.PLAIN_TERM / 2 + _SECONDS_PER_BIT * slot * min(size / 5, highest + 1)
    held = (size + 2) ** 2 * (_TERM_BYTES + slot / 8 * min(size / 2 + 2, 1.5 * highest + 2))
    return Cost((size + 4) ** 4 / 24 * each, held, slot * (highest + 2))


def _marked_cost(request: Request, has_height: bool) -> Cost:
    """The cost of `_by_blocks`, or without the height of `_by_columns`."""
    rows, length, powers_of_t, strips, products, bits = series_size(request)
    # The variables beside the first and t share the size, so only a corner of their box of powers is reached.
    corner = factorial(len([s for s in variables_of(request)[1:] if s != MAGNITUDE]))
    mean_length = length / 3 + 1
    product = powers_of_t * products / corner**2 * costs.strip_product_seconds(mean_length, mean_length, bits)
    # A block that is neither the first nor the last needs a height of 3.
    steps = rows**2 / 2 if has_height and request.largest(HEIGHT) > 2 else rows
    series = rows + 3 if has_height else 6
    # The strips of the classes are priced for a small corner already.
    strips /= 1 if CLASSES in variables_of(request) else corner
    held = series * powers_of_t * strips * length * (_TERM_BYTES + bits / 6)
    return Cost(steps * product, held + 4 * length * bits, 4 * length * bits)
