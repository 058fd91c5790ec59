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
from fishcount.routes.costs import extent
from fishcount.routes.unfolding import Variable, cell_variable, is_twice, magnitude_variable
from fishcount.series.ring import Bound, Ring, Series
from fishcount.series.rows import ONE, ZERO
from fishcount.series.work import Work

# So many powers of y, or an eighth of all, are quicker in the heads than by a shift afterwards.
FEW_POWERS = 4


class Variables:
    def __init__(self, request: Request) -> None:
        self.request = request
        self.t = magnitude_variable(request)
        v, w, x, y = (cell_variable(request, region) for region in Region)
        if request.shape.swaps_v_and_y and y == w != v and request.last > 2:
            v, y = y, v  # A variable is cheaper in the heads than in the product.
        self.of_region = dict(zip(Region, (v, w, x, y), strict=True))
        # Where a symmetric pair counts as two diagonal cells do, both are filled first, in one variable.
        self.powers_of_element = {y: 1, w: 2} if is_twice(request, w, y) else {}
        w, y, v, x = (
            self.of_region[Region.Y].filled() if u in self.powers_of_element else u for u in (w, y, v, x)
        )
        in_use = [u for u in dict.fromkeys((w, y, v, x)) if _counts(u)] or [Variable((0,) * len(w.first))]
        # Rows run along the first, of a high degree. It must not be t, because a division inverts rows.
        if v in in_use and extent(request, v.first) > 4 * extent(request, in_use[0].first):
            in_use.insert(0, in_use.pop(in_use.index(v)))
        self.all = in_use + [self.t] * _counts(self.t)
        # If y occurs only in the heads, as (1 + y)^n, then Z^n is cheaper, with Z = 1 + y put in later.
        y = self.of_region[Region.Y]
        in_heads = (
            y in in_use[1:] and y not in (v, w, self.of_region[Region.V]) and not self.powers_of_element
        )
        plain = (y.further or request.cells.is_primitive) and not request.index.magnitude
        self.deferred = (
            self.all.index(y)
            if in_heads
            and plain
            and extent(request, y.first) > max(FEW_POWERS, request.largest_magnitude() // 8)
            else None
        )

    def place(self, region: Region) -> int | None:
        """That of its variable in `all`; None if nothing counts its cells."""
        variable = self.of_region[region]
        if variable in self.powers_of_element:
            variable = self.of_region[Region.Y].filled()
        return self.all.index(variable) if _counts(variable) else None

    def ring(self, work: Work, unbounded: int | None = None) -> Ring:
        """Truncated at the limit of each statistic that only grows with the degrees."""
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
        """t, v, w, x and y (or z)."""
        t = ring.variable(len(self.all) - 1) if _counts(self.t) else ring.monomial()
        return [t, *(self._cell(ring, region) for region in Region)]

    def _cell(self, ring: Ring, region: Region) -> Series:
        cells, place = self.request.cells, self.place(region)
        if not self.request.has_cells_in(region):
            return ring.monomial(coefficient=0)  # Nothing need bound its series.
        if place is not None and (power := self.powers_of_element.get(self.of_region[region])):
            most = extent(self.request, self.all[place].first) // power
            y = cells.substitute([ZERO, ONE], min(most, cells.largest_entry or most) + 1, None, Work())
            return ring.polynomial(y, place, power)
        if place is not None and place == self.deferred:
            return ring.variable(place) - 1
        ways = 1 if self.of_region[region].further else cells.total_weight()
        return ways * (ring.monomial() if place is None else ring.variable(place))


def _counts(variable: Variable) -> bool:
    return any(variable.first) or any(variable.further)
