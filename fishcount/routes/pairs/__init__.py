"""Self-dual orders by any one statistic, with the symmetric pairs and the diagonal counted apart.

Some requests need three numbers of a matrix. With k pairs of elements and d elements on the north-east
diagonal, it has reduced size k + d but takes 2k + d labels, so labelled counts need k, d and the statistic.
Three numbers are also needed for the descents, and for `southeast` by size, which tell three kinds of cell
apart. The paper's sum and `routes.unfolding` can count these, but they handle each of the n^3 terms by
itself. This route works on whole lists, in three steps:

1. `patterns` counts the patterns of nonzero cells, by Theorem 3.1.
2. `filling.filled_pairs` gives the symmetric pairs their elements.
3. `filling.filled_diagonal` does so for the diagonal and the corner, and shares out the labels.

Time grows like n^4 operations on counts, and memory like n^3 counts.
"""

from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region
from fishcount.families.statistics import Statistic
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.route import FORMULA, UNFOLDING, Plan, RouteChooser
from fishcount.routes.tally import tally

NAME = "the sum by pairs and diagonal"

# Fitted with `benchmarks/plans.py`.
TERM_SECONDS = 4e-6  # to carry one term of the table through the three steps
LABELLED_PRODUCT_SECONDS = 1e-7  # to multiply a count by the ways to label its elements, and add it
PRODUCT_BIT_SECONDS = 7e-11  # and for each bit of the result
PACKED_BIT_SECONDS = 1e-10  # without labels, for each bit of a count in the packed additions of one degree
PASS_BIT_SECONDS = 2e-11  # and for each bit in each pass of the filling
TERM_BYTES, BYTES_PER_BIT = 270, 1 / 5  # for a term of the table, and for each bit of the largest count
# The share of that work that is left if the patterns have no key, so that the diagonal is most of it.
SHARE_WITHOUT_KEY = 0.3
CLASSES_SHARE = 0.35  # and if the pairs must be told apart by their cells even so


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    # The route shares out the labels itself, so the tally has no need of the size.
    tallied = request._replace(cells=request.cells._replace(labelled=False))
    if not request.shape.is_mirrored or request.index.magnitude or len(tallied.tracked) != 2:
        return None
    if request.cells.given:  # --cell may make counts negative, and only those from 0 up are packed here.
        return None
    if request.cells.is_primitive:  # There is nothing to fill, and so nothing to gain.
        return None
    statistic = tallied.tracked[1]
    if not (request.cells.labelled or statistic.classes or _needs_key(request, statistic)):
        return None  # Two numbers of a matrix are enough, and the paper's sum is then quicker.

    def count(work: Work) -> Counts:
        from fishcount.routes.pairs.filling import counts_by

        return tally(tallied, counts_by(statistic, request, work))

    return Plan(NAME, frozenset({FORMULA, UNFOLDING}), _cost(request, statistic), count)


def _cost(request: Request, statistic: Statistic) -> Cost:
    """The table has a term for each number of pairs, of diagonal cells, and value of the statistic."""
    pairs = request.last / request.index.weights_in(request.shape)[Region.W] + 1
    terms, bits = pairs**2 * (request.last + 1) / 6, costs.exact_bits(request)
    if request.cells.labelled:
        each = LABELLED_PRODUCT_SECONDS + PRODUCT_BIT_SECONDS * bits
    else:
        each = (PACKED_BIT_SECONDS + PASS_BIT_SECONDS * costs.passes(request.cells, pairs)) * bits
    memory = terms * (TERM_BYTES + BYTES_PER_BIT * bits)
    if not _needs_key(request, statistic):
        terms *= CLASSES_SHARE if statistic.classes else SHARE_WITHOUT_KEY
        memory *= 1 if statistic.classes else SHARE_WITHOUT_KEY
    # A term takes one operation for each lower degree, and the mean degree is a third of the highest.
    return Cost(terms * (TERM_SECONDS + pairs / 3 * each), memory)


def _needs_key(request: Request, statistic: Statistic) -> bool:
    """Whether the patterns must be told apart by their magnitude, or by the cells of their last column."""
    weights = statistic.weights_in(request.shape)
    return bool(statistic.magnitude) or weights[Region.V] != weights[Region.W]
