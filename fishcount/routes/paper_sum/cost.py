"""The cost of `count_by_sum`, from the number and length of the rows that it will multiply.

The monomials that survive truncation are lattice points under a few linear bounds, and a few
samples in each variable count them well enough, at any size.
"""

from collections.abc import Iterator, Sequence
from math import log2, prod
from operator import mul

from fishcount.families.request import Request
from fishcount.families.shapes import Region, Shape, region_sizes
from fishcount.families.statistics import CLASSES, MAGNITUDE, SIZE
from fishcount.routes import costs
from fishcount.routes.costs import HUGE, Cost, additions_seconds, choice_bits, row_product_seconds, samples
from fishcount.routes.paper_sum.route import splits
from fishcount.routes.paper_sum.unfolding import Unfolding

# Fitted to measured runs: the share of the worst case that each step takes on average.
SPLITTING = 0.24
FILLING = 0.16
BITS = 0.66


def sum_cost(request: Request) -> Cost:
    model = _Model(request)
    patterns, _ = model.table(filled=False)
    counts, row_bits = model.table(filled=True)
    bits = model.bits(model.magnitudes, model.elements)
    filling = sum(
        counts * costs.TABLE_ENTRY + additions_seconds(FILLING * counts * passes, bits)
        for passes in model.passes()
    )
    printed = counts * ((request.last - request.first + 1) / (request.last + 1))
    printing = printed * costs.decimal_seconds(bits / 3)
    seconds = model.summing_seconds() + filling + printing + (patterns + counts) * costs.TABLE_ENTRY
    return Cost(seconds, (patterns + counts) * (costs.ENTRY_BYTES + bits / 16) + 3 * row_bits)


def splitting_seconds(request: Request, summands: float, length: float, bits: float) -> float:
    """Most products are of short runs of summands, and so far narrower than the result."""
    products = 1 if request.shape is Shape.ROW_FISHBURN else 1.5
    if request.shape is Shape.SELF_DUAL and request.index == SIZE:
        products = 4  # Half of each factor's terms are zeros, which take their slots all the same.
    product = SPLITTING * row_product_seconds(length, length, bits) / float(length**0.25)
    return summands * products * (product + 2 * additions_seconds(length, bits))


class _Model:
    def __init__(self, request: Request) -> None:
        self.request, self.unfolding = request, Unfolding(request)
        axes, regions = self.unfolding.axes, self.unfolding.regions
        self.magnitudes = min(request.largest_magnitude(), HUGE)
        self.elements = min(request.largest_size(), HUGE) / (2 if request.shape is Shape.SELF_DUAL else 1)
        self.has_t = any(self.unfolding.t.least)
        self.width = len(axes) - self.has_t
        # The variable of each region, or None where its cells are only counted.
        self.places = [
            None if not any(axis.least) else 0 if axis in self.unfolding.filled_first else axes.index(axis)
            for axis in regions.values()
        ]
        limits = [(at, min(limit, HUGE)) for at, limit in self.unfolding.limits.items()]
        self.cell_bounds = [([axis.least[at] for axis in axes], limit) for at, limit in limits]
        self.element_bounds = [([axis.per_element[at] for axis in axes], limit) for at, limit in limits]

    def bits(self, magnitude: float, degree: float) -> float:
        """Of a coefficient of this degree, for matrices of this magnitude."""
        cells = self._cells(magnitude)
        counted = sum(size for size, place in zip(cells, self.places, strict=True) if place is None)
        bits = counted * log2((self.request.cells.max_entry or 1) + 1)
        bits += BITS * choice_bits(sum(cells) - counted, degree)
        if self.request.cells.labelled:
            bits += degree * log2(degree + 1) / 2
        return min(bits, 2 * log2(self.request.modulus)) if self.request.modulus else bits

    def _cells(self, magnitude: float) -> Sequence[int]:
        return region_sizes(self.request.shape, max(round(magnitude), 1))

    def _most(self, place: int, magnitude: float, filled: bool) -> float:
        """The degree in one variable that matrices of this magnitude can reach."""
        cells = sum(size for size, at in zip(self._cells(magnitude), self.places, strict=True) if at == place)
        axis = self.unfolding.axes[place]
        if (filled and any(axis.per_element)) or axis in self.unfolding.filled_first:
            return cells * min(self.request.cells.max_entry or HUGE, HUGE)
        return cells

    def _room(self, place: int, degrees: Sequence[float], filled: bool = False) -> float:
        """How much further the bounds let one degree grow."""
        fills = filled and any(self.unfolding.axes[place].per_element)
        rooms = (
            (limit - sum(map(mul, weights, degrees))) / weights[place]
            for weights, limit in (self.element_bounds if fills else self.cell_bounds)
            if weights[place]
        )
        return min(rooms, default=HUGE)

    def _keys(
        self, places: Sequence[int], most: Sequence[float], degrees: list[float], filled: bool = False
    ) -> Iterator[tuple[list[float], float]]:
        """Samples of the monomials in these variables, times the given one."""
        if not places:
            yield degrees, 1
            return
        place, *others = places
        for degree, share in samples(0, min(most[place], self._room(place, degrees, filled))):
            raised = [d + degree * (at == place) for at, d in enumerate(degrees)]
            for key, count in self._keys(others, most, raised, filled):
                yield key, share * count

    def table(self, filled: bool) -> tuple[float, float]:
        """How many coefficients the sum has, and the bits of its longest row."""
        total = longest = 0.0
        for magnitude, share in samples(1, self.magnitudes) if self.has_t else [(self.magnitudes, 1)]:
            most = [self._most(place, magnitude, filled) for place in range(self.width)]
            for key, count in self._keys(range(1, self.width), most, [0] * self.width, filled):
                high = min(most[0], self._room(0, key, filled))
                length = max(high - self._least(magnitude if self.has_t else 0, key) + 1, 0)
                total += share * count * length
                longest = max(longest, length * self.bits(magnitude, high))
        if filled and CLASSES in self.unfolding.tracked and any(self.unfolding.unfilled()):
            classes = min(
                self.request.limits.get(CLASSES, HUGE), self.elements, sum(self._cells(self.magnitudes))
            )
            total *= max(classes / (self.width + 2), 1)
        return min(total, self._combinations()) + 1, longest

    def _combinations(self) -> float:
        """Of the tracked statistics. Variables that add to the same ones give fewer counts than monomials."""
        size, limits = min(self.request.largest_size(), HUGE), self.request.limits
        extents = [min(limits.get(s, size), max(size, self.magnitudes)) + 1 for s in self.unfolding.tracked]
        return float(prod(extents)) / max(len(extents) - len(limits), 1)

    def _least(self, magnitude: float, key: Sequence[float]) -> float:
        """The degree along a row that covers all the rows of a matrix."""
        v, w = self.places[Region.V], self.places[Region.W]
        if v is None or w is None:
            return 0
        pair = 2 if self.request.shape is Shape.SELF_DUAL else 1
        left = magnitude - pair * sum(key[place] for place in {v, w})
        return max(left / (1 if self.unfolding.filled_first else pair), 0)

    def passes(self) -> Iterator[float]:
        """For each variable to fill, the additions that one count takes."""
        cells = self.request.cells
        for place, unfilled in enumerate(self.unfolding.unfilled()):
            if unfilled:
                degree = min(self._most(place, self.magnitudes, False), self._room(place, [0] * self.width))
                per_pass = 2.6 * min(cells.max_entry or 1, degree) if cells.labelled else 1
                yield degree / self.width * per_pass * (2 if cells.max_entry else 1)

    def summing_seconds(self) -> float:
        step = 2 if self.request.shape is Shape.SELF_DUAL else 1
        summands = self.magnitudes // step + 1
        if splits(self.request):
            length = min(self.request.last, HUGE) + 1
            bits = self.bits(self.magnitudes, self.elements)
            return splitting_seconds(self.request, summands, length, bits)
        return sum(share * self._summand_seconds(n, step) for n, share in samples(0, summands - 1))

    def _summand_seconds(self, n: float, step: int) -> float:
        v, w, x, y = (self.places[region] for region in Region)
        divides = self.request.shape is not Shape.ROW_FISHBURN
        dense = divides and not self.has_t  # Dividing by 1 + V leaves no polynomial.
        in_product = [place for place in dict.fromkeys((v, w)) if place]
        in_heads = [place for place in dict.fromkeys((y, x)) if place and (step == 1 or place == y)]
        products = (1 + bool(in_product)) * (step * step - step + 1) + dense
        seconds = 30 * costs.CALL
        magnitudes = samples(n, self.magnitudes / step) if divides and self.has_t else [(n, 1)]
        for half, share in magnitudes:
            magnitude = step * half + 1
            most = [HUGE if dense else self._most(place, magnitude, False) for place in range(self.width)]
            for key, count in self._keys(in_product, most, [0] * self.width):
                low = self._least(magnitude - 1, key)
                high = min(most[0], self._room(0, key)) if 0 in (v, w) else 0
                if high < low:
                    continue
                bits = self.bits(magnitude, high + sum(key))
                if self.request.index == MAGNITUDE and not self.unfolding.filled_first:
                    # No size cuts the rows short, but a cell is 0 or 1, and n factors reach only n columns.
                    reached = 1 - (1 - min((step * n + 1) / magnitude, 1)) ** 2
                    high = low + (high - low) * reached
                    bits = min(bits, self.bits(magnitude, (high + sum(key)) / 2))
                short = (HUGE if self.unfolding.filled_first else n + 2) if w == 0 else 2
                rows = products * row_product_seconds(high - low + 1, short, bits)
                start = [low, *key[1:]]
                head = [n if place == y else 1 for place in range(self.width)]
                polynomial = (
                    step == 1 or not v or key[v] <= half + 1
                )  # A self-dual head cancels the division.
                for other, pairs in self._keys(in_heads, head, start) if polynomial else ():
                    length = min(high - low + (n if y == 0 else 0), self._room(0, other)) + 1
                    rows += pairs * row_product_seconds(
                        max(length, 0), min(n + 2, high - low + 1) if y == 0 else 1, bits
                    )
                seconds += share * count * rows
        return seconds
