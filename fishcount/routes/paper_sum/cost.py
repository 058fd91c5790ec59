"""The cost of the paper's sum, from the shapes of the series that it multiplies.

A sum in one variable, such as that of `general -n 20`, is taken by binary splitting unless its index is the
magnitude, and `costs.splitting_seconds` prices it. Any other is taken summand by summand, and is priced here.

`series.ring` holds a series as *strips*: lists of coefficients along variable 0, one for each monomial in
the other variables. Multiplying two series multiplies each strip of one by each strip of the other. For each
summand, `series.sums.sum_in_order` multiplies the running product by the summand's *head*, such as V_n(x, y)
in G, and adds that to the total. Then it multiplies the running product by the *factor* V_n(v, w). So

    seconds = summands * strips of the running product
              * (strips of the factor * the price of one + strips of the head * the price of one)

where a price is that of a product of two strips, and each number is at its mean over the sum.

The variables of the ring are numbered from 0, and that number is a variable's *place*. Regions that no
tracked statistic tells apart share a variable, and so a place. A region that none counts has the place None.
Place 0 goes to w, or to v if its degree is far higher. If y has a place of its own and a high degree, it is
*deferred*: the sum has Z for 1 + y, so that (1 + y)^n is the one term Z^n. A *shift* puts 1 + y back for Z
at the end.

Take `rowfishburn -n 100 --where minimal=3`. Here v = w has place 0, so the strips run along it. The first row
and the corner share y, at place 1, which is not deferred:

    summands            101
    running product     1 strip. It starts at w^n and ends at w^100, so it has about 50 terms.
    factor              (1 + w)^(n+1) - 1: 1 strip of about 50 terms.
    head                (1 + y)^(n+1) - 1, cut after y^3: up to 4 strips of 1 term, counting one for y^0.
"""

from collections.abc import Iterable
from typing import NamedTuple

from fishcount.families.shapes import Region, Shape
from fishcount.limits.cost import Cost
from fishcount.routes import costs
from fishcount.routes.paper_sum.variables import Variables

# Fitted with `benchmarks/plans.py` and `benchmarks/estimates.py`.
DIVISION_FACTOR = 2  # how many times more products a summand takes, if it has a denominator
MIRRORED_FACTORS = 2.5  # how many times more products the factor V_n (1 + V_n) of S takes, where t is kept
SHIFT_ADDITIONS = 1 / 8  # for each term and summand, to put 1 + y for Z after the sum
SERIES_HELD = 5  # the total, the running product, the next value of each, and a quotient
DEFERRED_FACTOR = 1.6  # how many times more terms those have with Z, whose powers are not truncated
PRODUCT_BYTES_PER_BIT = 6  # for each bit of a strip, while it is packed and multiplied


class _Size(NamedTuple):
    """The size of a series in the sum, on average over the summands."""

    strips: float
    length: float  # of a strip


def series_terms(variables: Variables) -> float:
    """About how many terms the whole sum has."""
    return _monomials(variables, range(len(variables.all)))


def summing_cost(variables: Variables, splits: bool) -> Cost:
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
    held = SERIES_HELD * series_terms(variables) * (costs.NUMBER_BYTES + mean / 8)
    if variables.deferred:
        held *= DEFERRED_FACTOR
    return Cost(seconds, held + PRODUCT_BYTES_PER_BIT * length * mean, widest=4 * length * bits)


def _in_order_seconds(variables: Variables, summands: float, bits: float) -> float:
    """The formula at the top of this file, and then the shift of a deferred variable."""
    product = _running_product(variables)
    factor = _factor(variables, product, summands)
    head = _head(variables, factor, summands)
    # If strips run along y, the head stretches each strip of the running product to half the full length.
    stretched = _monomials(variables, [0]) / 2 + 1 if variables.place(Region.Y) == 0 else product.length
    each = factor.strips * costs.strip_product_seconds(product.length, factor.length, bits)
    each += head.strips * costs.strip_product_seconds(stretched, head.length, bits)
    shifts = series_terms(variables) * summands * SHIFT_ADDITIONS if variables.deferred else 0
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
        strips *= DIVISION_FACTOR * (MIRRORED_FACTORS if is_S_with_t else 1)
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
    allowed_by_limits = costs.extent(request, variable.first)
    return min(allowed_by_limits, most)
