"""What is to be counted, and how large the matrices that it counts can be.

The bounds tell a route where it may truncate. For `general --size 20 --where ascents<=2,flats=1`, a matrix
has magnitude at most 3, so at most 6 nonzero cells, and with one flat step a size of at most 7.
"""

from typing import NamedTuple

from gmpy2 import mpz

from fishcount.families.cells import Cells
from fishcount.families.conditions import Where
from fishcount.families.request.family import Family
from fishcount.families.shapes import Region, Shape
from fishcount.families.spans import Span
from fishcount.families.statistics import (
    ASCENTS,
    CLASSES,
    DESCENTS,
    FLATS,
    MAGNITUDE,
    REDUCED_SIZE,
    SIZE,
    WIDTH,
    Statistic,
)

# Nonzero counts, by the index and then the values of the `by` statistics.
Counts = dict[tuple[int, ...], mpz]


class Request(NamedTuple):
    """The counts at each value of `index` from `first` to `last`."""

    family: Family
    index: Statistic  # type: ignore[assignment]
    last: int
    first: int = 0
    cells: Cells = Cells()
    by: tuple[Statistic, ...] = ()
    where: Where = ()
    modulus: int | None = None
    # For `stats`: each count becomes three sums of binom(statistic, j), with j = 0, 1, 2 last in the key.
    moments_of: Statistic | None = None
    # None but for the witness of a double-check, whose modulus is a large prime. It pairs statistics with
    # residues, and each object then counts as the product of residue^(its value of the statistic).
    marks: tuple[tuple[Statistic, int], ...] | None = None

    @property
    def shape(self) -> Shape:
        return self.family.shape

    @property
    def indices(self) -> range:
        return range(self.first, self.last + 1)

    @property
    def tracked(self) -> list[Statistic]:
        """The statistics whose values a route must tell apart, the index first.

        With labels the size is among them, because the number of labellings depends on it.
        """
        moments = [self.moments_of] if self.moments_of else []
        labelled = [SIZE] if self.cells.labelled else []
        return list(dict.fromkeys([self.index, *self.by, *dict(self.where), *moments, *labelled]))

    @property
    def weightless(self) -> list[Statistic]:
        """The tracked or marked statistics that no weights on the regions describe, such as the height."""
        statistics = dict.fromkeys([*self.tracked, *dict(self.marks or ())])
        return [statistic for statistic in statistics if not statistic.has_weights]

    @property
    def limits(self) -> dict[Statistic, int]:
        """The largest value of each statistic with weights that the request bounds, the index first.

        Bounds pass from one statistic to another by magnitude = ascents + 1, classes = descents +
        magnitude and size = flats + classes, because magnitude m has m (m + 1) / 2 cells, and because
        each row is an antichain.
        """
        limits = {self.index: self.last}

        def lower(statistic: Statistic, limit: int) -> None:
            limits[statistic] = min(limit, limits.get(statistic, limit))

        width = None
        for statistic, span in self.where:
            if span.high is not None and statistic.has_weights:
                lower(statistic, span.high)
            elif statistic == WIDTH:
                width = span.high
        if ASCENTS in limits:
            lower(MAGNITUDE, limits[ASCENTS] + 1)
        if width is not None and MAGNITUDE in limits:
            lower(SIZE, width * limits[MAGNITUDE])
        if DESCENTS in limits and MAGNITUDE in limits:
            lower(CLASSES, limits[DESCENTS] + limits[MAGNITUDE])
        if FLATS in limits and MAGNITUDE in limits:
            lower(SIZE, limits[FLATS] + limits[MAGNITUDE] * (limits[MAGNITUDE] + 1) // 2)
        if FLATS in limits and CLASSES in limits:
            lower(SIZE, limits[FLATS] + limits[CLASSES])
        return limits

    def up_to(self, last: int) -> "Request":
        """The same request with another last index. If that is before the first, it alone is counted."""
        return self._replace(first=min(self.first, last), last=last)

    def loosened(self) -> "Request":
        """The request with each condition on a weightless statistic replaced by what it implies for others.

        >>> from fishcount.families.request import make_request
        >>> [f"{s}={span}" for s, span in make_request("general", where="height=3").loosened().where]
        ['magnitude=3..']
        """
        spans = {statistic: span for statistic, span in self.where if statistic.has_weights}
        for statistic, span in self.where:
            if statistic.at_most and span.low:
                spans.setdefault(statistic.at_most, Span(span.low))
        width = dict(self.where).get(WIDTH, Span(0)).high
        if width is not None and self.index == MAGNITUDE:
            spans[SIZE] = spans.get(SIZE, Span(0))._replace(high=self.limits[SIZE])
        elif width:
            spans.setdefault(MAGNITUDE, Span(-(-self.first // width)))
        return self._replace(where=tuple(spans.items()))

    def largest_sum(self, region: Region) -> int | None:
        """The largest sum of a region's entries that the limits allow; None if they do not bound it."""
        weighted = ((s.weights_in(self.shape)[region], top) for s, top in self.limits.items() if s != FLATS)
        return min((limit // weight for weight, limit in weighted if weight), default=None)

    def largest_magnitude(self) -> int:
        """The most rows that a counted matrix can have."""
        # Each row needs a nonzero cell, and the reduced size counts at least half of those cells.
        factors = {MAGNITUDE: 1, SIZE: 1, CLASSES: 1, REDUCED_SIZE: 2}
        return min(
            factors[statistic] * limit for statistic, limit in self.limits.items() if statistic in factors
        )

    def has_cells_in(self, region: Region) -> bool:
        """False if the limit on the magnitude leaves the region without any cell."""
        magnitude = self.limits.get(MAGNITUDE)
        return magnitude is None or (magnitude > 0 and self.shape.region_sizes(magnitude)[region] > 0)

    def capacity(self, region: Region, magnitude: int) -> int:
        """The largest sum of a region's entries at this positive magnitude, by the limits and the cell."""
        cells, largest = self.shape.region_sizes(magnitude)[region], self.largest_sum(region)
        if self.cells.largest_entry is None:
            return (largest or 0) if cells else 0
        full = cells * self.cells.largest_entry
        return full if largest is None else min(full, largest)

    def largest(self, statistic: Statistic) -> int:
        """An upper bound on the statistic, among the matrices that the request counts.

        It is the statistic's value with every region full, lowered by each limit that applies.
        """
        if not statistic.has_weights:
            most, high = (
                self.largest(statistic.at_most or SIZE),
                dict(self.where).get(statistic, Span(0)).high,
            )
            return most if high is None else min(most, high)
        magnitude, limits = max(self.largest_magnitude(), 1), self.limits
        weights = (SIZE if statistic.classes else statistic).weights_in(self.shape)
        most = sum(weights[region] * self.capacity(region, magnitude) for region in Region)
        if REDUCED_SIZE in limits:
            most = min(most, 2 * limits[REDUCED_SIZE])
        if statistic.classes > 0:
            most = min(most, magnitude * (magnitude + 1) // 2)
        most = magnitude if statistic.magnitude > 0 else min(most, limits.get(SIZE, most))
        return min(most, limits.get(statistic, most))

    def largest_size(self) -> int:
        return self.largest(SIZE)
