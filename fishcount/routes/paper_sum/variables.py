"""Which variables the sum needs for a request, and what to put for the paper's t, v, w, x and y.

The sum runs on the primitive series, whose V_n are short polynomials with small coefficients. Regions
that no tracked statistic tells apart share a variable. For `general --by maximal`:

    region                          V       W       X       Y
    a cell adds (size, maximal)   (1,1)   (1,0)   (1,1)   (1,0)
    after the swap of V and Y     (1,0)   (1,0)   (1,1)   (1,1)

So the sum is G(1, a, a, b, b), to the degree that the size allows in a and b together.
"""

from fishcount.families.request import Request
from fishcount.families.shapes import Region
from fishcount.limits.work import Work
from fishcount.routes.costs import extent
from fishcount.routes.unfolding.variables import Variable, cell_variable, is_twice, magnitude_variable
from fishcount.series.dense import ONE, ZERO
from fishcount.series.ring import Bound, Ring, Series

# Up to so many powers of y, or an eighth of all, are quicker in the heads than by a shift afterwards.
FEW_POWERS = 4


class Variables:
    """The variables of the sum for one request, in the order of their places in the ring."""

    def __init__(self, request: Request) -> None:
        self.request, self.t = request, magnitude_variable(request)
        v, w, x, y = (cell_variable(request, region) for region in Region)
        only_last_column_differs = y == w and v != w
        if request.shape.swaps_v_and_y and only_last_column_differs and request.last > 2:
            # By duality. A variable is cheaper in the heads than in the product, at all but the least sizes.
            v, y = y, v
        self.of_region = dict(zip(Region, (v, w, x, y), strict=True))
        # Where a symmetric pair counts as two diagonal cells do, both are filled before the sum, in one
        # variable for an element. This gives the power of that variable in each of the two.
        self.powers_of_element = {y: 1, w: 2} if is_twice(request, w, y) else {}
        self.all = self._of_cells() + [self.t] * _is_counted(self.t)
        self.deferred = self._deferred()

    def _in_sum(self, region: Region) -> Variable:
        """The variable that the sum has for a region: its cell's, or an element's if it is filled first."""
        variable = self.of_region[region]
        return self.of_region[Region.Y].filled() if variable in self.powers_of_element else variable

    def _of_cells(self) -> list[Variable]:
        """The regions' distinct variables, with one of a high degree first, for the strips to run along.

        The first is never t, because a division would then have to invert a strip in t.
        """
        v, w, x, y = map(self._in_sum, Region)
        v_is_longer = _is_counted(v) and extent(self.request, v.first) > 4 * extent(self.request, w.first)
        order = (v, w, y, x) if v_is_longer else (w, y, v, x)
        return list(filter(_is_counted, dict.fromkeys(order))) or [Variable((0,) * len(w.first))]

    def _deferred(self) -> int | None:
        """The place of y, if the sum is to have Z for 1 + y, and put 1 + y back only at its end.

        That pays where y occurs in the heads alone, and to a high degree: (1 + y)^n becomes one term, Z^n.
        """
        request, (v, w, _, y) = self.request, self.of_region.values()
        if y in (v, w) or self.powers_of_element or request.index.magnitude:
            return None
        many = extent(request, y.first) > max(FEW_POWERS, request.largest_magnitude() // 8)
        place = self.place(Region.Y)
        # The shift back to 1 + y treats whole strips as coefficients, so it cannot serve place 0.
        return place if many and place != 0 else None

    def place(self, region: Region) -> int | None:
        """The place in `all` of a region's variable, or None if no tracked statistic counts its cells."""
        variable = self._in_sum(region)
        return self.all.index(variable) if _is_counted(variable) else None

    def ring(self, work: Work, unbounded: int | None = None) -> Ring:
        """The ring of the sum, truncated at the limit of each statistic that only grows with the degrees.

        The variable at the place `unbounded` counts towards no limit.
        """
        request, limits = self.request, self.request.limits
        bounds = [
            Bound(
                [u.first[at] * (place != unbounded) for place, u in enumerate(self.all)],
                limits[statistic] - statistic.constant,
            )
            for at, statistic in enumerate(request.tracked)
            if statistic in limits and statistic.magnitude >= 0
        ]
        return Ring(len(self.all), bounds, request.modulus, work)

    def arguments(self, ring: Ring) -> list[Series]:
        """The series to put for the paper's t, v, w, x and y (or z)."""
        t = ring.variable(len(self.all) - 1) if _is_counted(self.t) else ring.monomial()
        return [t, *(self._cell(ring, region) for region in Region)]

    def _cell(self, ring: Ring, region: Region) -> Series:
        """The series to put for the variable of a region's nonzero cell."""
        cells, place = self.request.cells, self.place(region)
        if not self.request.has_cells_in(region):
            return ring.monomial(coefficient=0)  # No limit bounds the variable of an empty region.
        if place is not None and (power := self.powers_of_element.get(self.of_region[region])):
            return self._filled_cell(ring, place, power)
        if place is not None and place == self.deferred:
            return ring.variable(place) - 1  # y = Z - 1
        marker = ring.monomial() if place is None else ring.variable(place)
        # A cell that is never filled stands for all the entries that it may hold.
        return marker if self.of_region[region].further else cells.total_weight() * marker

    def _filled_cell(self, ring: Ring, place: int, power: int) -> Series:
        """The whole series of a nonzero cell, where one element is this power of the variable at `place`."""
        cells, most = self.request.cells, extent(self.request, self.all[place].first) // power
        if cells.largest_entry is not None:
            most = min(most, cells.largest_entry)
        y = cells.substitute([ZERO, ONE], most + 1, None, Work())
        return ring.polynomial(y, place, power)


def _is_counted(variable: Variable) -> bool:
    """Whether the variable adds to any tracked statistic."""
    return any(variable.first) or any(variable.further)
