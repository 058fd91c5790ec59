"""The first two stages of a listing: the magnitudes and the sums of the regions that the conditions allow.

Each statistic here is a weighted sum of the four regions, plus multiples of the magnitude and of the classes,
which are the nonzero cells. So with the magnitude and the sums fixed, a condition either is decided, or
says how many classes there may be. For example, at magnitude 4 descents=2 asks for 6 classes.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from operator import mul, sub

from fishcount.families.request import Request
from fishcount.families.shapes import Region, Shape
from fishcount.families.spans import Span
from fishcount.families.statistics import CLASSES, DESCENTS, FLATS, REDUCED_SIZE, SIZE, Statistic
from fishcount.limits.cost import largest_within
from fishcount.matrices.enumeration.search import demands
from fishcount.matrices.totals import common_divisor

# The values that each statistic with a condition may take. The index is among them.
SpanOf = Mapping[Statistic, Span]

# A weight for each region, and the values that the weighted sum of the regions may take.
_Bound = tuple[Sequence[int], Span]

_ANY = Span(0)

# The order in which the sums are chosen, each from its largest value down.
_ORDER = Region.W, Region.V, Region.Y, Region.X


def magnitudes(request: Request, conditions: SpanOf) -> Iterator[int]:
    """The positive magnitudes to search, from the least that has room for what the conditions ask."""
    unit, bounds = common_divisor(request.cells), _element_bounds(request, conditions)
    if any(span.only and span.only % unit for _, span in bounds):
        return  # As with even entries at an odd size, where a search would take long to find nothing.
    least_size = max(conditions.get(statistic, _ANY).low for statistic in (SIZE, REDUCED_SIZE))

    def is_too_small(magnitude: int) -> bool:
        most = _capacities(request, magnitude, conditions)
        largest_size = _largest_size(request, magnitude, conditions)
        return (
            magnitude * (magnitude + 1) // 2 < _class_bounds(magnitude, conditions)[0]
            or (largest_size is not None and largest_size < least_size)
            or any(sum(map(mul, weights, most)) < span.low for weights, span in bounds)
        )

    on_magnitude = [(s.constant, span) for s, span in conditions.items() if s.magnitude > 0]
    last = request.largest_magnitude()
    first = max([largest_within(last, is_too_small) + 1, *(span.low - shift for shift, span in on_magnitude)])
    for magnitude in range(first, last + 1):
        if all(span.holds(magnitude + shift) for shift, span in on_magnitude):
            yield magnitude


def _capacities(request: Request, magnitude: int, conditions: SpanOf) -> list[int]:
    """The most that each region can hold. All but one of the elements in a cell count as flats."""
    most = [request.capacity(region, magnitude) for region in Region]
    flats = conditions.get(FLATS, _ANY).high
    if flats is None:
        return most
    return [
        min(top, cells + flats)
        for top, cells in zip(most, request.shape.region_sizes(magnitude), strict=True)
    ]


def _class_bounds(magnitude: int, conditions: SpanOf) -> tuple[int, int]:
    """The fewest and the most classes at this magnitude, by the conditions on classes and descents."""
    fewest, most = magnitude, magnitude * (magnitude + 1) // 2
    for statistic, shift in (CLASSES, 0), (DESCENTS, magnitude):
        low, high, _ = conditions.get(statistic, _ANY)
        fewest, most = max(fewest, low + shift), most if high is None else min(most, high + shift)
    return fewest, most


def _counts_elements(statistic: Statistic) -> bool:
    return not statistic.classes and not statistic.magnitude


def _element_bounds(request: Request, conditions: SpanOf) -> list[_Bound]:
    """The conditions that count elements alone, and what each implies for the other elements."""
    bounds = [(s.weights_in(request.shape), span) for s, span in conditions.items() if _counts_elements(s)]
    return bounds + [rest for bound in bounds for rest in _differences(request, *bound)]


def _differences(request: Request, weights: Sequence[int], span: Span) -> Iterator[_Bound]:
    """The bound on the difference between a weighted sum and the index, unless its weights differ in sign.

    At size 10, minimal=3..4 leaves 6 to 7 elements outside the first row. That bounds the regions which
    are chosen first, so few sums are tried in vain.
    """
    index, value = request.index.weights_in(request.shape), request.last
    beyond, short = list(map(sub, weights, index)), list(map(sub, index, weights))
    if request.index.magnitude or not any(beyond):
        return
    if min(beyond) >= 0:
        yield beyond, Span(max(span.low - value, 0), None if span.high is None else span.high - value)
    elif min(short) >= 0:
        yield short, Span(0 if span.high is None else max(value - span.high, 0), value - span.low)


def region_sums(request: Request, magnitude: int, conditions: SpanOf) -> Iterator[list[int]]:
    """The sums of the regions that meet the conditions on elements, leaving out many that have no matrix."""
    shape, entry = request.shape, request.cells.least_entry
    least = [0] * len(Region)
    least[Region.V if magnitude > 1 else Region.X] = entry  # The last row has one cell.
    least[Region.Y] = entry * (magnitude > 1 and shape.swaps_v_and_y)  # So has the first column.
    most = _capacities(request, magnitude, conditions)
    sizes = _sizes(request, magnitude, conditions)
    if sizes is None:
        return iter(())
    bounds = _element_bounds(request, {**conditions, SIZE: sizes})
    bounds += [(reach, Span(entry * bits.bit_count())) for bits, reach in demands(shape, magnitude)]
    # The ends of the spans bound each choice. Their steps are tested once all four sums are chosen.
    stepped = [(s.weights_in(shape), k) for s, k in conditions.items() if k.step > 1 and _counts_elements(s)]

    def choose(regions: Sequence[Region], sums: list[int]) -> Iterator[list[int]]:
        """Go on from these sums, in which the regions still to be chosen have 0."""
        region, *later = regions
        low, high = least[region], most[region]
        fewest, fullest = ([ends[r] if r in later else sums[r] for r in Region] for ends in (least, most))
        for weights, span in bounds:
            weight, at_least = weights[region], span.low - sum(map(mul, weights, fullest))
            at_most = weight * high if span.high is None else span.high - sum(map(mul, weights, fewest))
            if weight:
                low, high = max(low, -(-at_least // weight)), min(high, at_most // weight)
            elif not at_least <= 0 <= at_most:
                return
        for total in range(high, low - 1, -1):
            chosen = [total if other == region else sums[other] for other in Region]
            if later:
                yield from choose(later, chosen)
            elif all(span.holds(sum(map(mul, weights, chosen))) for weights, span in stepped):
                yield chosen

    return choose(_ORDER, [0] * len(Region))


def _largest_size(request: Request, magnitude: int, conditions: SpanOf) -> int | None:
    """A bound on the size at this magnitude, by the conditions on size and classes; None if they set none."""
    classes, largest = _class_bounds(magnitude, conditions)[1], request.cells.largest_entry
    size, flats = conditions.get(SIZE, _ANY).high, conditions.get(FLATS, _ANY).high
    bounds = size, largest and classes * largest, None if flats is None else classes + flats
    return min((bound for bound in bounds if bound is not None), default=None)


def _sizes(request: Request, magnitude: int, conditions: SpanOf) -> Span | None:
    """The sizes that the conditions on the size and the classes leave at this magnitude, if any."""
    least, largest = request.cells.least_entry, request.cells.largest_entry
    fewest, most = _class_bounds(magnitude, conditions)
    flats = conditions.get(FLATS, _ANY)
    if largest and flats.low:  # A class has up to largest - 1 flats.
        if largest == 1:
            return None
        fewest = max(fewest, -(-flats.low // (largest - 1)))
    low = max(conditions.get(SIZE, _ANY).low, fewest * least, fewest + flats.low)
    high = _largest_size(request, magnitude, conditions)
    return Span(low, high) if fewest <= most and (high is None or low <= high) else None


def allowed_classes(shape: Shape, magnitude: int, sums: Sequence[int], conditions: SpanOf) -> range | None:
    """The numbers of nonzero cells that the conditions allow, or None if no condition counts them."""
    if not any(statistic.classes for statistic in conditions):
        return None
    low, high, stepped = 0, magnitude * (magnitude + 1) // 2, []
    for statistic, span in conditions.items():
        if sign := statistic.classes:
            # The statistic is known + sign * classes.
            known = sum(map(mul, statistic.weights_in(shape), sums)) + statistic.magnitude * magnitude
            top = max(known + high, span.low) if span.high is None else span.high
            ends = sorted(sign * (end - known) for end in (span.low, top))
            low, high = max(low, ends[0]), min(high, ends[1])
            if span.step > 1:
                stepped.append((known, sign, span))
    # The numbers that evenly spaced sets share are evenly spaced too, so the first two give them all.
    shared = (n for n in range(low, high + 1) if all(k.holds(known + sign * n) for known, sign, k in stepped))
    first_two = list(islice(shared, 2))
    if len(first_two) < 2:
        return range(first_two[0], first_two[0] + 1) if first_two else range(0)
    return range(first_two[0], high + 1, first_two[1] - first_two[0])
