"""Self-dual counts by size: Corollaries 3.3 and 3.5 as one sum in x^2, for any cell without labels.

Let z be the series of a cell in x (the manual's s), and q the same series at x^2, that of a symmetric pair:

    1 + S = sum_n z^(n+1) (q - 1)(q^2 - 1)...(q^n - 1)

For primitive matrices z = 1 + x and q = 1 + x^2, and the first summands give the counts 1, 1, 1, 2, 3, 6:

    (1 + x) + (1 + x)^2 x^2 + (1 + x)^3 x^2 (2 x^2 + x^4) + ...

The factors q^i - 1 are even in x. So the even and the odd part of the sum are kept apart, and every long
product is of two series in x^2, of half the length. The modules, from the bottom up:

    basis    the variable u that stands for x^2, and q and z in terms of u
    bounds   how many bits the coefficients of their products can have
    runs     sixteen summands at a time, with no product of two long series
    blocks   how a stretch of summands is held, and how two stretches join
    terms    the order of the joins, and the way back from u to x

Time grows about like n^3, and memory like n^2 log n.

The whole sum, from its runs.

Runs join in pairs into blocks of 64 summands, while their coefficients are still short. Horner's rule then
joins the blocks, from the last to the first. Summand n starts at u^(gap n), so the later a block, the fewer
of its terms are needed. Other cores prepare the next blocks meanwhile.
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
from fishcount.routes.in_x_squared.runs import Block, evaluate_run, join
from fishcount.routes.route import COROLLARY, UNFOLDING, Plan, RouteChooser
from fishcount.routes.tally import tally
from fishcount.series.dense import ZERO, Coefficients, pack, unpack

NAME = "the sum in x^2"

# Fitted with `benchmarks/estimates.py`.
SUMMANDS_PER_PRODUCT = 30  # so many summands take as long as one product of the full length and width
# Other cells are slower in the runs alone, so their time grows only as this power of `costs.passes`.
PASSES_EXPONENT = 0.6
# Memory, in series of the full length and width: for the sum so far, and for each thread's block.
SERIES_HELD, SERIES_PER_THREAD = 1.5, 3
THREADS_EXPONENT = 0.75  # further threads get later blocks, which are shorter


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    if not request.shape.is_mirrored or request.tracked != [SIZE] or request.cells.labelled:
        return None

    def count(work: Work) -> Counts:
        terms = self_dual_terms(request.cells, request.first, request.last, work)
        return tally(request, (((n,), term) for n, term in enumerate(terms, request.first)))

    return Plan(NAME, frozenset({COROLLARY, UNFOLDING}), _cost(request, planner.cores), count)


def _cost(request: Request, cores: int) -> Cost:
    """Each summand takes its share of the long products, and computes the terms of one power of q."""
    length, bits = request.last / 2 + 1, costs.exact_bits(request)
    is_other = request.cells.kind(request.last + 1) is CellKind.OTHER
    effort = 1 + (costs.passes(request.cells, length) ** PASSES_EXPONENT if is_other else 0)
    summands = length / min(request.cells.least_entry, length)
    each = costs.product_seconds(length * bits) / SUMMANDS_PER_PRODUCT + length / 2 * costs.PACKED_TERM
    threads = min(cores, length / 64 + 1)  # There is a block for every 64 summands.
    memory = length * bits * (SERIES_HELD + SERIES_PER_THREAD * threads**THREADS_EXPONENT)
    return Cost(effort * summands * each / costs.speedup(cores), memory, 3 * length * bits)


# Measured with `benchmarks/thresholds.py`.
RUN = 16  # summands in a run
LONG_RUN_TERMS = 24  # if P, Q and D have more terms than this, a run is a quarter as long
BLOCK = 64  # summands in a block that Horner's rule takes

# For the progress bar: the share of the time that goes into making the blocks, and not into Horner's rule.
_BLOCKS_SHARE = 0.7


def self_dual_terms(cells: Cells, first: int, last: int, work: Work) -> Coefficients:
    """The counts at sizes `first` to `last`."""
    basis = basis_for(cells, last + 1)
    H = _all_summands(basis, last // 2 + 1, work)
    # The sum is z H_0 = N H_0 / D.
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


def _all_summands(basis: Basis, length: int, work: Work) -> Block:
    """The block whose head is H_0, to `length` terms in u."""
    bounds = Bounds(basis)
    run = RUN if sum(map(bool, basis.P + basis.Q + basis.D)) <= LONG_RUN_TERMS else RUN // 4

    def needed(start: int) -> int:
        """The terms of H_start that reach the result."""
        return length - basis.gap * start

    def block(start: int, count: int) -> Block:
        if count <= run:
            return evaluate_run(basis, bounds, start, count, needed(start))
        half = count // 2
        if needed(start + half) <= 0:
            return block(start, half)
        return join(basis, block(start, half), block(start + half, count - half), needed(start), Work())

    starts = range(0, -(-length // basis.gap), BLOCK)[::-1]
    # A block's time goes with its terms times their length, which grows slowly with the powers of q.
    effort = {start: needed(start) ** 2 * (start + BLOCK) ** 0.4 for start in starts}
    whole = sum(effort.values())

    def reported_block(start: int) -> Block:
        result = block(start, BLOCK)
        work.advance(_BLOCKS_SHARE * effort[start] / whole)
        return result

    def horner_step(later: Block, start: int, earlier: Block) -> Block:
        result = join(basis, earlier, later, needed(start), work)
        work.advance((1 - _BLOCKS_SHARE) * effort[start] / whole)
        return result

    # Beyond the last block, H counts as 0. Each block, from the last, is made and then joined to the total.
    return work.fold(reported_block, horner_step, starts, Block(0, [ZERO], [ZERO], []))
