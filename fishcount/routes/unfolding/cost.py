"""The cost of unfolding. Horner's rule multiplies by y once for each degree, at `costs.passes` a term."""

from collections.abc import Sequence

from fishcount.families.request import Request
from fishcount.families.shapes import Region
from fishcount.families.statistics import ONES, Statistic
from fishcount.limits.cost import Cost
from fishcount.routes import costs
from fishcount.routes.unfolding.ones import TERMS_AT_ONCE
from fishcount.routes.unfolding.variables import Variable, Vector, cell_variable, filling_order

# Fitted with `benchmarks/plans.py` and `benchmarks/estimates.py`.
LABELLED_DEGREE_SHARE = 2 / 3  # the mean degree of a labelled polynomial, as a share of the highest
# If classes are tracked, the terms between two fills are this share of the table times the degree.
UNMERGED_SHARE = 1 / 22
ONES_UNMERGED_SHARE = 1 / 4  # and if ones are
FACTOR_BITS_SHARE = 1 / 6  # a count's last multiplication costs as much as one of this share of its bits
TABLES_HELD = 2  # with several fills, a table is still being read while the next is built


def unfolding_cost(request: Request, variables: Sequence[Variable], terms: float, bits: float) -> Cost:
    """The cost of `unfold`, for a series of so many terms, and counts of up to so many bits."""
    table, seconds = costs.table_size(request), terms * costs.TABLE_TERM
    if request.moments_of:  # Each count goes into two further sums.
        seconds += 2 * table * costs.TABLE_TERM
    length = costs.priced_size(request) + 1
    passes = costs.passes(request.cells, length)
    sizes = request.shape.region_sizes(max(request.largest_magnitude(), 1))
    unfilled = filling_order(request, variables)
    touched: list[Statistic] = []  # the statistics that the variables filled so far add to
    steps: set[Vector] = set()  # and the distinct amounts that one of their elements adds
    for variable in unfilled:
        cells = sum(sizes[r] for r in Region if cell_variable(request, r) == variable) or sum(sizes)
        degree = min(costs.extent(request, variable.first), cells, terms)
        elements = min(costs.extent(request, variable.further), length)
        # The variables share the index, so on average each has only a part of its highest degree.
        mean_degree = degree * (LABELLED_DEGREE_SHARE if request.cells.labelled else 1 / (len(variables) + 1))
        if ONES in request.tracked:  # Each term is taken apart by its ones, and each part is filled.
            parts = terms * (degree / 2 / len(variables) ** 2 + 1)
            if variable != unfilled[-1]:
                terms = max(terms, min(parts * (elements + 1), table * degree * ONES_UNMERGED_SHARE))
            seconds += parts * (costs.TABLE_TERM + costs.product_seconds(bits / 2))
            terms = max(terms, min(parts, TERMS_AT_ONCE), table)
            mean_degree = 1
        elif variable.first != variable.further:  # Its cells are counted, so each polynomial is one term.
            mean_degree = 1
            if len(unfilled) > 1:
                terms = max(terms, min(table * degree * UNMERGED_SHARE, terms * (elements + 1)))
        made = max(terms, table * costs.printed_share(request))
        if request.cells.labelled and touched:
            # No polynomials are bundled, so each makes all its own counts.
            free = touched[: len(steps)]  # Each step frees one statistic, and the others then follow.
            polynomials = min(costs.table_size(request, free), terms)
            made = max(made, polynomials * elements / (len(free) + 1))
        steps |= {variable.first, variable.further}
        marks = zip(request.tracked, variable.first, variable.further, strict=True)
        touched = [s for s, first, further in marks if first or further or s in touched]
        seconds += made * (costs.TABLE_TERM + costs.product_seconds(bits * FACTOR_BITS_SHARE))
        seconds += costs.additions_seconds(max(terms, table) * passes * mean_degree, bits / 2)
    held = max(terms, length)  # A filled polynomial is as long as the size, however few terms it had.
    return Cost(seconds, held * (costs.TABLE_TERM_BYTES + bits / 16) * min(len(unfilled), TABLES_HELD))
