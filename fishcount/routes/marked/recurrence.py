"""The paper's recurrences in the magnitude. They are slow, but can be the witness of a sum."""

from fishcount.families.recurrences import by_recurrence
from fishcount.families.request import Counts, Request
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.marked.marking import Marking, series_size
from fishcount.routes.route import MARKING, RECURRENCE, Plan, RouteChooser

NAME = "the recurrence of"


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    """Only for a witness, since a sum is quicker wherever one may be used."""
    if request.marks is None:
        return None
    recurrence = request.shape.recurrence

    def count(work: Work) -> Counts:
        marking = Marking(request, work)
        series = by_recurrence(recurrence, marking.truncation.magnitude, work, *marking.arguments())
        return marking.counts(series)

    rests_on = frozenset({RECURRENCE, MARKING})
    return Plan(f"{NAME} {recurrence.source}", rests_on, _cost(request), count, reads_request_itself=True)


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

# The products of series that the recurrence takes, over the square of the magnitude.
_PRODUCTS = 1.1

# The memory of one coefficient: so many bytes, and so many more for each bit.
_TERM_BYTES, _BYTES_PER_BIT = 200, 1 / 3


def _cost(request: Request) -> Cost:
    summands, length, _, strips, products, bits = series_size(request)
    mean_length = length / 3 + 1  # The strips shorten as the recurrence goes on.
    product_seconds = products * costs.strip_product_seconds(mean_length, mean_length, bits)
    seconds = _PRODUCTS * (request.shape.fold * summands) ** 2 * product_seconds
    return Cost(seconds, summands * strips * length * (_TERM_BYTES + _BYTES_PER_BIT * bits))
