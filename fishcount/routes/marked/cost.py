"""The cost of the routes that substitute first, so that every row is as long as the bounds allow."""

from math import inf, log2, prod

from fishcount.families.cells import Cells
from fishcount.families.request import Request
from fishcount.families.shapes import Region, Shape
from fishcount.families.statistics import CLASSES, MAGNITUDE, Statistic
from fishcount.routes.costs import ENTRY_BYTES, HUGE, Cost, choice_bits, row_product_seconds
from fishcount.routes.paper_sum.cost import splitting_seconds
from fishcount.routes.paper_sum.route import splits
from fishcount.routes.tally import tracked_statistics

# Fitted to measured runs.
IN_ORDER = 1.8
RECURRENCE = 0.65


def marked_sum_cost(request: Request, moments_of: Statistic | None = None) -> Cost:
    """With `moments_of`, that of `binomial_moments`."""
    magnitudes, length, in_product, in_heads, bits = _extent(request)
    rows, pairs = in_product * in_heads, in_product * (in_product + 1) / 2 + in_product * in_heads / 3
    if moments_of:
        rows, pairs = 3 * rows, pairs * (3 if _is_in_product(moments_of, request.shape) else 2.4)
    summands = magnitudes / (2 if request.shape is Shape.SELF_DUAL else 1)
    with_t = MAGNITUDE in request.limits and request.shape is not Shape.ROW_FISHBURN
    powers_of_t = summands / 2 + 1 if with_t else 1
    if splits(request):
        dense = 1.4 if request.cells == Cells(1) else 6 if request.cells.labelled and moments_of else 2
        seconds = dense * pairs * splitting_seconds(request, summands, length, bits)
    else:
        each = row_product_seconds(length / 2 + 1, length / 2 + 1, bits)
        seconds = IN_ORDER * summands * powers_of_t * pairs * each
    return Cost(seconds, length * (rows * (powers_of_t + 3) * (ENTRY_BYTES / 3 + bits / 3) + 2 * bits))


def recurrence_cost(request: Request) -> Cost:
    magnitudes, length, in_product, in_heads, bits = _extent(request)
    pairs = in_product * (in_product + 1) / 2 * in_heads
    each = pairs * row_product_seconds(length / 3 + 1, length / 3 + 1, bits)
    memory = magnitudes * in_product * in_heads * length * (ENTRY_BYTES / 2 + bits / 3)
    return Cost(RECURRENCE * magnitudes**2 * each, memory)


def _is_in_product(statistic: Statistic, shape: Shape) -> bool:
    weights = statistic.weights_in(shape)
    return statistic == MAGNITUDE or bool(weights[Region.V] or weights[Region.W])


def _extent(request: Request) -> tuple[float, float, float, float, float]:
    """The magnitudes, a row's length, the rows of a factor and of a head, and the bits of a product."""
    magnitudes, size = min(request.largest_magnitude(), HUGE) + 1, min(request.largest_size(), HUGE)
    tracked = sorted((s for s in tracked_statistics(request) if s != MAGNITUDE), key=lambda s: s == CLASSES)
    extents = {s: min(request.limits.get(s, size), HUGE) + 1 for s in tracked}
    length = extents.pop(tracked[0]) if tracked else 1
    in_product = prod(extent for s, extent in extents.items() if _is_in_product(s, request.shape))
    halving = 2 if request.shape is Shape.SELF_DUAL else 1
    cells, bound = magnitudes**2 / 2 / halving, request.cells.max_entry
    if request.modulus:
        bits = 2 * log2(request.modulus)
    elif request.cells.labelled and bound != 1:
        bits = 2 * size * log2(cells + 1)
    else:
        bits = min(choice_bits(cells, size / halving) / 2, cells * log2(bound + 1) if bound else inf)
    return magnitudes, length, in_product, prod(extents.values()) / in_product, bits
