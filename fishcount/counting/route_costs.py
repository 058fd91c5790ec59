"""The cost of each route. Those of the fast routes are power laws through measured runs."""

from math import log2

from fishcount.counting.routes import Route, counted_shape, effective_cells
from fishcount.families.cells import Cells
from fishcount.families.request import Request
from fishcount.families.shapes import Shape
from fishcount.routes.costs import HUGE, Cost, additions_seconds, product_seconds
from fishcount.routes.paper_sum.cost import sum_cost


def cost_by(route: Route, request: Request, cores: int = 1) -> Cost:
    if route is Route.SUM:
        return sum_cost(request)
    if route is Route.ENUMERATION:
        from fishcount.routes.enumeration_costs import enumeration_cost

        return enumeration_cost(request)
    n, speed_up = min(request.last, HUGE) + 2, 1.4 if cores > 1 else 1
    if route is Route.IN_X_SQUARED:
        return Cost(2 * (n / 1500) ** 3.15 / speed_up, 0.75 * n**2 * log2(n) * speed_up)
    if route is Route.MOMENTS:
        seconds = 2.4 * (n / 2500) ** 2.3 / speed_up * (0.5 if request.first == request.last else 1)
        bits, memory = n * log2(n) / 2, 18.0 * n**2
    else:
        assert request.modulus
        bits = 2 * log2(request.modulus) + log2(8 * n)
        share = 0.39 if counted_shape(request) is Shape.SELF_DUAL else 0.26
        seconds, memory = (
            share * n * product_seconds(n * bits) / min(cores, 2),
            n * (8 * bits + 600) * speed_up,
        )
    return Cost(seconds + _filling_seconds(effective_cells(request), n, bits), memory)


def _filling_seconds(cells: Cells, terms: int, bits: float) -> float:
    """For `Cells.substitute` on the primitive counts."""
    if cells in (Cells(), Cells(1)):
        return 0
    passes = 4 * min(cells.max_entry or 1, terms) if cells.labelled else 1.7
    return additions_seconds(passes * terms**2 / 4, bits)
