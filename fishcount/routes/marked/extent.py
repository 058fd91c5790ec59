"""How large the series of the marked routes get, for their costs."""

from typing import NamedTuple

from fishcount.families.request import Request
from fishcount.families.shapes import Region
from fishcount.families.statistics import MAGNITUDE, ONES, TRACE
from fishcount.routes import costs
from fishcount.routes.marked.marking import MOMENTS, UNUSED, variables_of

# A statistic with no limit of its own is priced as if it went up to this share of the size.
_SHARE_OF_SIZE = 1 / 9

# The bits of a product under the exact modulus of labelled moments, over n log2 n at size n.
_LABELLED_BITS = 6


class Extent(NamedTuple):
    """Every strip is taken to be as long as the limits allow."""

    summands: float
    length: float  # of a strip
    powers_of_t: float
    strips: float  # for each power of t
    products: float  # of two strips, in one product of series
    bits: float  # of a coefficient


def extent_of(request: Request) -> Extent:
    """The size of the series for a request: each variable but the first multiplies the number of strips."""
    size, limits, shape = costs.priced_size(request), request.limits, request.shape
    summands = request.largest_magnitude() / shape.fold + 1
    along, *others = variables_of(request)
    most = {s: limits.get(s, size * _SHARE_OF_SIZE) if s.has_weights else request.largest(s) for s in others}
    powers = [(s, min(most[s], size) + 1) for s in others if s != MAGNITUDE]
    powers += [(request.moments_of, MOMENTS + 1)] if request.moments_of else []
    strips = products = 1.0
    for statistic, count in powers:
        # A variable that is only in x and y stays in the heads of the summands, which are far cheaper.
        in_factors = statistic.classes or statistic.magnitude or any(statistic.weights_in(shape)[: Region.X])
        in_factors = in_factors or statistic in (ONES, TRACE)
        strips *= count
        products *= count * (count + 1) / 2 if in_factors else 1 + count / 2
    exact_labels = request.cells.labelled and request.marks is None
    bits = _LABELLED_BITS * size * (size + 1).bit_length() if exact_labels else costs.count_bits(request)
    length = 1 if along == UNUSED else min(request.largest(along), size) + 1
    powers_of_t = summands / 2 + 1 if MAGNITUDE in others and shape.is_order else 1
    return Extent(summands, length, powers_of_t, strips, products, bits)
