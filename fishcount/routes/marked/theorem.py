"""The paper's sum G, S or R, with the series of the cells in place of its variables."""

from functools import partial

from fishcount.families.cells import CellKind
from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.marked.marking import Marking, series_size, variables_of
from fishcount.routes.route import FORMULA, MARKING, Plan, RouteChooser
from fishcount.series.sums import sum_by_splitting, sum_in_order

NAME = "the sum of"


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    """Only for moments or a witness. For counts, it is quicker to fill the cells afterwards."""
    if request.marks is None and not request.moments_of:
        return None
    # Binary splitting multiplies long runs of summands, which pays only if they have few strips.
    splits = variables_of(request) == [request.index]

    def count(work: Work) -> Counts:
        marking = Marking(request, work)
        total = partial(sum_by_splitting if splits else sum_in_order, marking.ring, work=work)
        return marking.counts(request.shape.formula(total, *marking.arguments()))

    name = f"{NAME} {request.shape.theorem}"
    return Plan(name, frozenset({FORMULA, MARKING}), _cost(request, splits), count, reads_request_itself=True)


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

# Binary splitting takes so many times as long on the series of cells as on the short primitive ones.
_SPLITTING_SLOWDOWN = 2

# The products and divisions of series for one summand, when the summands are taken in order.
_PRODUCTS_PER_SUMMAND = 2.5

# The sum is so many times quicker if its strips start out short, or if G loses its denominators.
_SHORT_FORM_SPEEDUP = 2.5

# It is so many times quicker if the cell is a polynomial, so that the early factors are short,
_POLYNOMIAL_CELL_SPEEDUP = 2.1

# and if a pair adds 2 to the index, so that every second term of a factor is 0.
_EVEN_FACTORS_SPEEDUP = 1.6

# It is so many times slower if the mark of the magnitude gives the summands of S their denominators.
_MARKED_MAGNITUDE_SLOWDOWN = 2

# The series that are held at once, and the bytes of one of their coefficients, beside its bits.
_SERIES_HELD, _TERM_BYTES = 5, 100


def _cost(request: Request, splits: bool) -> Cost:
    """The time of the sum's products, and the memory of its series and of one packed product."""
    summands, length, powers_of_t, strips, products, bits = series_size(request)
    if splits:
        seconds = _SPLITTING_SLOWDOWN * products * costs.splitting_seconds(request, summands, length, bits)
    else:
        mean_length = length / 2 + 1
        product_seconds = powers_of_t * products * costs.strip_product_seconds(mean_length, mean_length, bits)
        seconds = _PRODUCTS_PER_SUMMAND * summands * product_seconds
    if request.index.magnitude or _loses_denominators(request):
        seconds /= _SHORT_FORM_SPEEDUP
    elif request.cells.largest_entry is not None:
        seconds /= _POLYNOMIAL_CELL_SPEEDUP
    if request.shape.is_mirrored and request.moments_of and request.moments_of.magnitude:
        seconds *= _MARKED_MAGNITUDE_SLOWDOWN
    if request.index.weights_in(request.shape)[Region.W] == 2 and not request.cells.labelled:
        seconds /= _EVEN_FACTORS_SPEEDUP
    packed_bits = 2 * length * bits
    held = _SERIES_HELD * powers_of_t * strips * length * (_TERM_BYTES + costs.mean_bits(request, bits) / 4)
    return Cost(seconds, held + packed_bits, packed_bits)


def _loses_denominators(request: Request) -> bool:
    """Whether `formulas.fishburn` takes its shorter form: t is 1, and 1 / (1 + w) is a polynomial."""
    marked = [*request.tracked, *dict(request.marks or ())]
    any_entry = request.cells.kind(request.last + 1) is CellKind.ANY_ENTRY
    return (
        request.shape.swaps_v_and_y
        and any_entry
        and not any(s.magnitude or s.classes or not s.has_weights for s in marked)
    )
