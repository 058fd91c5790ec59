"""Self-dual counts by size: Corollaries 3.3 and 3.5 as one sum in x^2, for any cell without labels.

Let s be the series of a cell in x, and q the same series at x^2, that of a symmetric pair:

    1 + S = sum_n s^(n+1) (q - 1)(q^2 - 1)...(q^n - 1)

For primitive matrices s = 1 + x and q = 1 + x^2, and the first summands give the counts 1, 1, 1, 2, 3, 6:

    (1 + x) + (1 + x)^2 x^2 + (1 + x)^3 x^2 (2 x^2 + x^4) + ...

The factors q^i - 1 are even in x. So the even and the odd part of the sum are kept apart, and every long
product is of two series in x^2, of half the length. `basis` has the variable u that stands for x^2, and q
and s in terms of u. `runs` evaluates a *run* of sixteen summands with no product of two long series, and
joins two *stretches* of consecutive summands into one.

Runs join in pairs into stretches of 64 summands, while their coefficients are still short. Horner's rule then
joins those, from the last to the first, while other cores prepare the next. Summand n starts at u^(gap n),
where the gap is the least nonzero entry. So the later a stretch, the fewer of its terms are needed.

Time grows about like n^3, and memory like n^2 log n.
"""

from math import ceil

from gmpy2 import mpz

from fishcount.families.cells import CellKind, Cells
from fishcount.families.request import Counts, Request
from fishcount.families.statistics import SIZE
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.in_x_squared.basis import Basis, Bounds, basis_for
from fishcount.routes.in_x_squared.runs import Stretch, evaluate_run, join
from fishcount.routes.route import COROLLARY, UNFOLDING, Plan, RouteChooser
from fishcount.routes.tally import tally
from fishcount.series.dense import ZERO, Coefficients, pack, unpack

NAME = "the sum in x^2"

# Measured with `benchmarks/thresholds.py`.
RUN = 16  # summands in a run
LONG_RUN_TERMS = 24  # if P, Q and D have more terms than this, a run is a quarter as long
STRETCH = 64  # summands in a stretch that Horner's rule takes

# For the progress bar: the share of the time that goes into making the stretches, and not into Horner's rule.
_STRETCHES_SHARE = 0.7


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    if not request.shape.is_mirrored or request.tracked != [SIZE] or request.cells.labelled:
        return None

    def count(work: Work) -> Counts:
        terms = _self_dual_terms(request.cells, request.first, request.last, work)
        return tally(request, (((n,), term) for n, term in enumerate(terms, request.first)))

    return Plan(NAME, frozenset({COROLLARY, UNFOLDING}), _cost(request, planner.cores), count)


def _self_dual_terms(cells: Cells, first: int, last: int, work: Work) -> Coefficients:
    """The counts at sizes `first` to `last`."""
    basis = basis_for(cells, last + 1)
    H = _all_summands(basis, last // 2 + 1, work)
    # The sum is s H_0 = N H_0 / D.
    slot = max(map(mpz.bit_length, H.even + H.odd)) + ceil(basis.bits_per_N) + 1
    N_times_H = basis.times_N(pack(H.even, slot), pack(H.odd, slot), slot)

    def counts_of_parity(parity: int) -> Coefficients:
        sizes = range(parity, last + 1, 2)
        if not sizes or sizes[-1] < first:
            return [ZERO] * len(sizes)
        numerator = unpack(N_times_H[parity], slot, len(sizes), signed=basis.is_signed)
        return basis.counts(numerator, parity == 1, first=(first - parity + 1) // 2)

    terms = [ZERO] * (last + 1)
    terms[::2], terms[1::2] = work.map(counts_of_parity, (0, 1))
    return terms[first:]


def _all_summands(basis: Basis, length: int, work: Work) -> Stretch:
    """The stretch whose head is H_0, to `length` terms in u."""
    bounds = Bounds(basis)
    run = RUN if sum(map(bool, basis.P + basis.Q + basis.D)) <= LONG_RUN_TERMS else RUN // 4

    def needed(start: int) -> int:
        """The terms of H_start that reach the result."""
        return length - basis.gap * start

    def stretch(start: int, count: int) -> Stretch:
        if count <= run:
            return evaluate_run(basis, bounds, start, count, needed(start))
        half = count // 2
        if needed(start + half) <= 0:
            return stretch(start, half)
        return join(basis, stretch(start, half), stretch(start + half, count - half), needed(start), Work())

    starts = range(0, -(-length // basis.gap), STRETCH)[::-1]
    # A stretch's time goes with its terms times their length, which grows slowly with the powers of q.
    effort = {start: needed(start) ** 2 * (start + STRETCH) ** 0.4 for start in starts}
    whole = sum(effort.values())

    def reported_stretch(start: int) -> Stretch:
        result = stretch(start, STRETCH)
        work.advance(_STRETCHES_SHARE * effort[start] / whole)
        return result

    def horner_step(later: Stretch, start: int, earlier: Stretch) -> Stretch:
        result = join(basis, earlier, later, needed(start), work)
        work.advance((1 - _STRETCHES_SHARE) * effort[start] / whole)
        return result

    # Beyond the last stretch, H counts as 0. Each, from the last, is made and then joined to the total.
    return work.fold(reported_stretch, horner_step, starts, Stretch(0, [ZERO], [ZERO], []))


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

_SUMMANDS_PER_PRODUCT = 30  # so many summands take as long as one product of the full length and width
# Other cells are slower in the runs alone, so their time grows only as this power of `costs.passes`.
_PASSES_EXPONENT = 0.6
# Memory, in series of the full length and width: for the sum so far, and for each thread's stretch.
_SERIES_HELD, _SERIES_PER_THREAD = 1.5, 3
_THREADS_EXPONENT = 0.75  # further threads get later stretches, which are shorter


def _cost(request: Request, cores: int) -> Cost:
    """Each summand takes its share of the long products, and computes the terms of one power of q."""
    length, bits = request.last / 2 + 1, costs.exact_bits(request)
    is_other = request.cells.kind(request.last + 1) is CellKind.OTHER
    effort = 1 + (costs.passes(request.cells, length) ** _PASSES_EXPONENT if is_other else 0)
    summands = length / min(request.cells.least_entry, length)
    each = costs.product_seconds(length * bits) / _SUMMANDS_PER_PRODUCT + length / 2 * costs.PACKED_TERM
    threads = min(cores, length / 64 + 1)  # There is a stretch for every 64 summands.
    memory = length * bits * (_SERIES_HELD + _SERIES_PER_THREAD * threads**_THREADS_EXPONENT)
    return Cost(effort * summands * each / costs.speedup(cores), memory, 3 * length * bits)
