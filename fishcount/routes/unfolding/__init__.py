"""From a series that counts patterns of nonzero cells to the counts, by giving the cells their elements.

A variable of such a series marks a nonzero cell, whatever the cell holds. To *fill* the variable is to put
in its place the series y of a nonzero cell, such as a + a^2 + ... for any entry, where a marks one element.

Take `general --size 4 --by maximal`, which tracks (size, maximal). Its series has the variables w and v,
for a nonzero cell outside and inside the last column. The chain of two, [[1,0],[0,1]], is the term w v:

    step                                     the table: (size, maximal), degrees left to fill, count
    1. each cell gets one element            (2, 1) w v  1
    2. fill w: an element adds (1, 0)        (2, 1) v  1      (3, 1) v  1      (4, 1) v  1
    3. fill v: an element adds (1, 1)        (2, 1)  1        (3, 1)  1        (4, 1)  1
                                             (3, 2)  1        (4, 2)  1        (4, 3)  1
    4. `routes.tally` applies the conditions, and adds up what the request does not tell apart.

`variables` says what each variable adds to the statistics, and `fill` fills one variable. Where the entries
equal to 1 are counted, `ones` first sets those cells apart.
"""

from collections.abc import Iterable, Sequence
from operator import mul

from gmpy2 import mpz

from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region
from fishcount.families.statistics import ONES, Statistic
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.tally import tally
from fishcount.routes.unfolding.fill import KeyedCounts, degree_key, fill
from fishcount.routes.unfolding.ones import TERMS_AT_ONCE, fill_with_ones
from fishcount.routes.unfolding.variables import Variable, Vector, cell_variable, filling_order, highest_power
from fishcount.series.ring import pack_key, unpack_key


def unfold(
    request: Request, variables: Sequence[Variable], series: Iterable[tuple[Vector, mpz]], work: Work
) -> Counts:
    """The request's counts, from a series that is given as pairs (degrees of the variables, coefficient)."""
    statistics = len(request.tracked)
    unfilled = filling_order(request, variables)
    table = _with_first_elements(series, variables, unfilled, statistics)
    *filling, tallying = work.split(*[1] * len(unfilled), 0.01)
    for done, part in enumerate(filling):
        table = (fill_with_ones if ONES in request.tracked else fill)(table, request, unfilled[done:], part)
    counts = tally(request, ((unpack_key(key, statistics), count) for key, count in table))
    tallying.advance()
    return counts


def _with_first_elements(
    series: Iterable[tuple[Vector, mpz]],
    variables: Sequence[Variable],
    unfilled: list[Variable],
    statistics: int,
) -> KeyedCounts:
    """Step 1: the table in which each nonzero cell holds one element."""
    key_of_one = [
        pack_key(v.first) + (degree_key(statistics, unfilled[unfilled.index(v) :]) if v.further else 0)
        for v in variables
    ]
    once = [(place, pack_key(v.once)) for place, v in enumerate(variables) if any(v.once)]
    for degrees, count in series:
        key = sum(map(mul, degrees, key_of_one))
        yield key + sum(extra for place, extra in once if degrees[place]) if once else key, count


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

_LABELLED_DEGREE_SHARE = 2 / 3  # the mean degree of a labelled polynomial, as a share of the highest
# If classes are tracked, the terms between two fills are this share of the table times the degree.
_UNMERGED_SHARE = 1 / 22
_ONES_UNMERGED_SHARE = 1 / 4  # and if ones are
_FACTOR_BITS_SHARE = 1 / 6  # a count's last multiplication costs as much as one of this share of its bits
_TABLES_HELD = 2  # with several fills, a table is still being read while the next is built


def unfolding_cost(request: Request, variables: Sequence[Variable], terms: float, bits: float) -> Cost:
    """The cost of `unfold`, for a series of so many terms, and counts of up to so many bits.

    Horner's rule multiplies by y once for each degree, at `costs.passes` additions a term.
    """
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
        degree = min(highest_power(request, variable.first), cells, terms)
        elements = min(highest_power(request, variable.further), length)
        # The variables share the index, so on average each has only a part of its highest degree.
        share = _LABELLED_DEGREE_SHARE if request.cells.labelled else 1 / (len(variables) + 1)
        mean_degree = degree * share
        if ONES in request.tracked:  # Each term is taken apart by its ones, and each part is filled.
            parts = terms * (degree / 2 / len(variables) ** 2 + 1)
            if variable != unfilled[-1]:
                terms = max(terms, min(parts * (elements + 1), table * degree * _ONES_UNMERGED_SHARE))
            seconds += parts * (costs.TABLE_TERM + costs.product_seconds(bits / 2))
            terms = max(terms, min(parts, TERMS_AT_ONCE), table)
            mean_degree = 1
        elif variable.first != variable.further:  # Its cells are counted, so each polynomial is one term.
            mean_degree = 1
            if len(unfilled) > 1:
                terms = max(terms, min(table * degree * _UNMERGED_SHARE, terms * (elements + 1)))
        made = max(terms, table * costs.printed_share(request))
        if request.cells.labelled and touched:
            # No polynomials are bundled, so each makes all its own counts.
            free = touched[: len(steps)]  # Each step frees one statistic, and the others then follow.
            polynomials = min(costs.table_size(request, free), terms)
            made = max(made, polynomials * elements / (len(free) + 1))
        steps |= {variable.first, variable.further}
        marks = zip(request.tracked, variable.first, variable.further, strict=True)
        touched = [s for s, first, further in marks if first or further or s in touched]
        seconds += made * (costs.TABLE_TERM + costs.product_seconds(bits * _FACTOR_BITS_SHARE))
        seconds += costs.additions_seconds(max(terms, table) * passes * mean_degree, bits / 2)
    held = max(terms, length)  # A filled polynomial is as long as the size, however few terms it had.
    return Cost(seconds, held * (costs.TABLE_TERM_BYTES + bits / 16) * min(len(unfilled), _TABLES_HELD))
