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
"""

from fishcount.families.cells import CellKind
from fishcount.families.request import Counts, Request
from fishcount.families.statistics import SIZE
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.route import COROLLARY, UNFOLDING, Plan, RouteChooser
from fishcount.routes.tally import tally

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
        from fishcount.routes.in_x_squared.terms import self_dual_terms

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
