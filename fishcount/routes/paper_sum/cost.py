"""The cost of the sum: its summands, times the rows of each, times the price of a product of rows."""

from fishcount.families.shapes import Region
from fishcount.routes import costs
from fishcount.routes.costs import HUGE, Cost
from fishcount.routes.paper_sum.variables import Variables


def _volume(variables: Variables, places: set[int]) -> float:
    request = variables.request
    magnitude = min(request.largest_magnitude(), HUGE)
    sizes = request.shape.region_sizes(max(magnitude, 1))
    axes = []
    for place in places:
        first = variables.all[place].first
        cells = sum(sizes[region] for region in Region if variables.place(region) == place)
        if place == variables.place(Region.Y) and variables.powers_of_element:
            cells = min(request.largest_size(), HUGE)
        is_t = variables.all[place] == variables.t
        axes.append((magnitude if is_t else min(costs.extent(request, first), cells), first[0] or is_t))
    return costs.volume(request, axes)


def series_terms(variables: Variables) -> float:
    return _volume(variables, set(range(len(variables.all))))


def summing_cost(variables: Variables, splits: bool) -> Cost:
    request = variables.request
    bits, terms, length = (
        costs.count_bits(request, filled=False),
        series_terms(variables),
        _volume(variables, {0}),
    )
    summands = min(request.largest_magnitude(), HUGE) / request.shape.fold + 1
    memory = 3 * terms * (60 + bits / 16) + 2 * length * bits
    if splits:
        return Cost(costs.splitting_seconds(request, summands, length, bits), memory, 4 * length * bits)
    in_product = {0, variables.place(Region.V) or 0, variables.place(Region.W) or 0}
    if variables.t in variables.all and request.shape.is_order:
        in_product.add(len(variables.all) - 1)
    rows = _volume(variables, in_product) / length
    each = rows * costs.row_product_seconds(length / 2 + 1, summands / 2, bits)
    heads = costs.additions_seconds(terms / len(variables.all), bits / 2)
    return Cost(request.shape.fold**2 * summands * (each + heads) / 2, memory, 4 * length * bits)
