"""The most general route: the paper's sum as an exact truncated series, with the cells filled afterwards.

The sum runs on the primitive series, whose V_n are short polynomials with small coefficients. Regions
that no tracked statistic tells apart share a variable. For `general --by maximal`:

    region                          V       W       X       Y
    a cell adds (size, maximal)   (1,1)   (1,0)   (1,1)   (1,0)
    after the swap of V and Y     (1,0)   (1,0)   (1,1)   (1,1)

So the sum is G(1, a, a, b, b), to the degree that the size allows in a and b together.

The variables of the ring are numbered from 0, and that number is a variable's *place*. A region that no
statistic counts has the place None. `series.ring` holds a series as *strips*: lists of coefficients along
variable 0, one for each monomial in the others. So place 0 goes to a variable of a high degree: to w, or to v
if its degree is far higher. If y has another place to itself and a high degree, it is *deferred*: the sum has
Z for 1 + y, so that (1 + y)^n is the one term Z^n. A *shift* puts 1 + y back for Z at the end.
"""

from collections.abc import Iterable
from functools import partial
from typing import NamedTuple

from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region, Shape
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.route import FORMULA, UNFOLDING, Plan, RouteChooser
from fishcount.routes.unfolding import unfold, unfolding_cost
from fishcount.routes.unfolding.variables import (
    Variable,
    cell_variable,
    highest_power,
    is_twice,
    magnitude_variable,
)
from fishcount.series.dense import ONE, ZERO
from fishcount.series.ring import Bound, Ring, Series, shifted_terms
from fishcount.series.sums import sum_by_splitting, sum_in_order

NAME = "the paper's sum"

# y is deferred if its degree passes both this number and the magnitude over the next. Fewer powers are
# quicker in the heads than by a shift afterwards; see `benchmarks/thresholds.py`.
FEW_POWERS, _MAGNITUDE_PER_POWER = 4, 8

# Place 0 goes to v if its degree is over so many times that of w.
_FAR_HIGHER = 4


def plan(request: Request, planner: RouteChooser | None = None) -> Plan:
    """Sum G, S or R over the patterns of nonzero cells, in as few variables as will do, and then unfold."""
    variables = Variables(request)
    # Binary splitting multiplies long runs of summands, which pays only in a single variable.
    splits = len(variables.all) == 1 and not request.index.magnitude
    summing = _summing_cost(variables, splits)
    unfolding = unfolding_cost(request, variables.all, _series_terms(variables), costs.count_bits(request))

    def count(work: Work) -> Counts:
        first, second = work.split(summing.seconds, unfolding.seconds)
        deferred = variables.deferred
        ring = variables.ring(first, unbounded=deferred)
        total = partial(sum_by_splitting if splits else sum_in_order, ring, work=first)
        series = 1 + request.shape.formula(total, *variables.arguments(ring))
        terms = series.terms() if deferred is None else shifted_terms(series, deferred, variables.ring(first))
        return unfold(request, variables.all, terms, second)

    return Plan(NAME, frozenset({FORMULA, UNFOLDING}), summing.then(unfolding), count)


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
        self.all = self._of_cells() + ([self.t] if _is_counted(self.t) else [])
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
        degree_of_v, degree_of_w = (highest_power(self.request, variable.first) for variable in (v, w))
        v_is_longer = _is_counted(v) and degree_of_v > _FAR_HIGHER * degree_of_w
        order = (v, w, y, x) if v_is_longer else (w, y, v, x)
        unused = Variable((0,) * len(w.first))  # It takes place 0 if only the magnitude is counted.
        return list(filter(_is_counted, dict.fromkeys(order))) or [unused]

    def _deferred(self) -> int | None:
        """The place of y, if the sum is to have Z for 1 + y, and put 1 + y back only at its end.

        That pays where y occurs in the heads alone, and to a high degree: (1 + y)^n becomes one term, Z^n.
        """
        request, (v, w, _, y) = self.request, self.of_region.values()
        if y in (v, w) or self.powers_of_element or request.index.magnitude:
            return None
        few = max(FEW_POWERS, request.largest_magnitude() // _MAGNITUDE_PER_POWER)
        place = self.place(Region.Y)
        # The shift back to 1 + y treats whole strips as coefficients, so it cannot serve place 0.
        return place if highest_power(request, y.first) > few and place != 0 else None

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
        if not self.request.has_cells_in(region):
            return ring.monomial(coefficient=0)  # No limit bounds the variable of an empty region.
        place = self.place(region)
        if place is not None and (power := self.powers_of_element.get(self.of_region[region])):
            return self._filled_cell(ring, place, power)
        return self._unfilled_cell(ring, region)

    def _unfilled_cell(self, ring: Ring, region: Region) -> Series:
        """The mark of a nonzero cell, whatever it holds."""
        place = self.place(region)
        mark = ring.monomial() if place is None else ring.variable(place)
        if place is not None and place == self.deferred:
            return mark - 1  # y = Z - 1
        is_filled_later = bool(self.of_region[region].further)
        # A cell that is never filled stands for all the entries that it may hold.
        return mark if is_filled_later else self.request.cells.total_weight() * mark

    def _filled_cell(self, ring: Ring, place: int, power: int) -> Series:
        """The whole series of a nonzero cell, where one element is this power of the variable at `place`."""
        cells, most = self.request.cells, highest_power(self.request, self.all[place].first) // power
        if cells.largest_entry is not None:
            most = min(most, cells.largest_entry)
        y = cells.substitute([ZERO, ONE], most + 1, None, Work())
        return ring.polynomial(y, place, power)


def _is_counted(variable: Variable) -> bool:
    """Whether the variable adds to any tracked statistic."""
    return any(variable.first) or any(variable.further)


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

_DIVISION_FACTOR = 2  # how many times more products a summand takes, if it has a denominator
_MIRRORED_FACTORS = 2.5  # how many times more products the factor V_n (1 + V_n) of S takes, where t is kept
_SHIFT_ADDITIONS = 1 / 8  # for each term and summand, to put 1 + y for Z after the sum
_SERIES_HELD = 5  # the total, the running product, the next value of each, and a quotient
_DEFERRED_FACTOR = 1.6  # how many times more terms those have with Z, whose powers are not truncated
_PRODUCT_BYTES_PER_BIT = 6  # for each bit of a strip, while it is packed and multiplied


class _Size(NamedTuple):
    """The size of a series in the sum, on average over the summands."""

    strips: float
    length: float  # of a strip


def _series_terms(variables: Variables) -> float:
    """About how many terms the whole sum has."""
    return _monomials(variables, range(len(variables.all)))


def _summing_cost(variables: Variables, splits: bool) -> Cost:
    """The cost of the sum before its cells are filled, by binary splitting or else summand by summand."""
    request = variables.request
    bits, length = costs.count_bits(request, filled=False), _monomials(variables, [0])
    summands = request.largest_magnitude() / request.shape.fold + 1  # A summand of S adds two rows.
    if (v := variables.place(Region.V)) is not None and not _degree(variables, v):
        summands = 1  # The truncation allows no v, so the first factor V_0 = v vanishes.
    if splits:
        seconds = costs.splitting_seconds(request, summands, length, bits)
    else:
        seconds = _in_order_seconds(variables, summands, bits)
    mean = costs.mean_bits(request, bits)
    held = _SERIES_HELD * _series_terms(variables) * (costs.NUMBER_BYTES + mean / 8)
    if variables.deferred is not None:
        held *= _DEFERRED_FACTOR
    return Cost(seconds, held + _PRODUCT_BYTES_PER_BIT * length * mean, widest=4 * length * bits)


def _in_order_seconds(variables: Variables, summands: float, bits: float) -> float:
    """The time of `series.sums.sum_in_order`, and then of the shift of a deferred variable.

    For each summand it multiplies the running product by the *head*, such as V_n(x, y) in G, and adds that
    to the total. Then it multiplies the running product by the *factor* V_n(v, w). Multiplying two series
    multiplies each strip of one by each strip of the other, so with each number at its mean over the sum,

        seconds = summands * strips of the running product
                  * (strips of the factor * the price of one + strips of the head * the price of one)

    Take `rowfishburn -n 100 --where minimal=3`. Here v = w has place 0, so the strips run along it. The first
    row and the corner share y, at place 1, which is not deferred:

        summands            101
        running product     1 strip. It starts at w^n and ends at w^100, so it has about 50 terms.
        factor              (1 + w)^(n+1) - 1: 1 strip of about 50 terms.
        head                (1 + y)^(n+1) - 1, cut after y^3: up to 4 strips of 1 term, counting one for y^0.
    """
    product = _running_product(variables)
    factor = _factor(variables, product, summands)
    head = _head(variables, factor, summands)
    # If strips run along y, the head stretches each strip of the running product to half the full length.
    stretched = _monomials(variables, [0]) / 2 + 1 if variables.place(Region.Y) == 0 else product.length
    each = factor.strips * costs.strip_product_seconds(product.length, factor.length, bits)
    each += head.strips * costs.strip_product_seconds(stretched, head.length, bits)
    shifts = 0 if variables.deferred is None else _series_terms(variables) * summands * _SHIFT_ADDITIONS
    return summands * product.strips * each + costs.additions_seconds(shifts, bits)


def _place_of_t(variables: Variables) -> int | None:
    """The place of t, if the running product has many powers of it. That of R has just t^n."""
    is_kept = variables.t in variables.all and variables.request.shape.is_order
    return len(variables.all) - 1 if is_kept else None


def _has_denominators(variables: Variables) -> bool:
    """Whether summands have denominators: 1 + t V_n in G, and 1 + t^2 V_n in S, where it cancels at t = 1."""
    return variables.request.shape is Shape.FISHBURN or _place_of_t(variables) is not None


def _running_product(variables: Variables) -> _Size:
    """The product of the factors so far, which holds the variables v, w and t alone.

    With every monomial that survives the truncation, it would have `most` strips of the full length. Its
    lowest degree climbs from 0 to the truncation as the sum goes on, so on average it has half the length,
    and half of all strips but the first.
    """
    v, w = variables.place(Region.V), variables.place(Region.W)
    length = _monomials(variables, [0])
    most = _monomials(variables, [0, v, w, _place_of_t(variables)]) / length
    if 0 not in (v, w):  # The product is free of variable 0.
        length = 1
    elif w != 0 and not _has_denominators(variables):
        # Strips run along v. Of n factors, each gives one v or at least one w. So beside w^k, only the
        # powers of v from n - k to n occur.
        length = min(length, _monomials(variables, [w]))
    return _Size((most + 1) / 2, length / 2 + 1)


def _factor(variables: Variables, product: _Size, summands: float) -> _Size:
    """The factor V_n = (1 + v)(1 + w)^n - 1. A division by 1 + t V_n counts as further strips of it."""
    v, w, t = variables.place(Region.V), variables.place(Region.W), _place_of_t(variables)
    if w in (0, None):  # (1 + w)^n is one strip, and a v of its own makes two.
        strips: float = 1 if v == w else 2
    else:  # Each power of w has a strip, and half of them can still reach the result.
        strips = _monomials(variables, [w]) / 2 + 1
    if _has_denominators(variables):
        is_S_with_t = t is not None and variables.request.shape.is_mirrored
        strips *= _DIVISION_FACTOR * (_MIRRORED_FACTORS if is_S_with_t else 1)
    if _has_denominators(variables) and t is None:  # At t = 1, 1 / (1 + V_n) fills a whole strip.
        return _Size(strips, product.length)
    # Along w a strip has n terms, as far as they are needed. Along any other variable it is at most 1 + v.
    return _Size(strips, min(summands / 2, product.length) if w == 0 else 2)


def _head(variables: Variables, factor: _Size, summands: float) -> _Size:
    """The head, priced as if it were (1 + y)^n."""
    y = variables.place(Region.Y)
    if y == 0:
        return _Size(1, factor.length)
    if y is None or y == variables.deferred:  # Then it is a number, or the single term Z^n.
        return _Size(1, 1)
    # It gains a strip with each summand, until it has all the powers of y that the truncation leaves.
    most = min(_monomials(variables, [y]), summands)
    return _Size(most * (1 - most / summands / 2), 1)


def _monomials(variables: Variables, places: Iterable[int | None]) -> float:
    """About how many monomials in the variables at these places survive the truncation."""
    axes = []
    for place in {place for place in places if place is not None}:
        variable = variables.all[place]
        # `first` is what one power of the variable adds to each tracked statistic, starting with the index.
        # Variables that add to the index share one bound on their total degree. So does t, since the
        # magnitude is at most the index.
        weight_in_index = variable.first[0] or int(variable == variables.t)
        axes.append((_degree(variables, place), weight_in_index))
    return costs.volume(variables.request, axes)  # the points of the box of degrees, within that bound


def _degree(variables: Variables, place: int) -> int:
    """The highest power of one variable: what the limits allow, and no more than there are cells."""
    request, variable = variables.request, variables.all[place]
    magnitude = max(request.largest_magnitude(), 1)
    if variable == variables.t:
        return magnitude
    regions = [region for region in Region if variables.place(region) == place]
    if Region.Y in regions and variables.powers_of_element:  # It marks elements, not cells.
        most = costs.priced_size(request)
    else:
        most = sum(request.shape.region_sizes(magnitude)[region] for region in regions)
    allowed_by_limits = highest_power(request, variable.first)
    return min(allowed_by_limits, most)
