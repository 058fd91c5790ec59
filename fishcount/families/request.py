"""A request for counts: the five families, the `Request`, and `make_request`, which builds one from options.

A request is validated once, and then trusted by every route. One that has no meaning, or no finite answer,
is refused.

A request also bounds the matrices that it counts, which tells a route where it may truncate. For
`general --size 20 --where ascents<=2,flats=1`, a matrix has magnitude at most 3, so at most 6 nonzero cells,
and with one flat step a size of at most 7.
"""

from collections.abc import Iterable
from typing import NamedTuple, SupportsIndex

from gmpy2 import mpz

from fishcount.errors import RequestError
from fishcount.families.cell_options import CellOption, make_cells
from fishcount.families.cells import Cells
from fishcount.families.conditions import Conditions, Where, find_conditions
from fishcount.families.entries import EntryList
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
    TRACE,
    WIDTH,
    Statistic,
    find_statistic,
)
from fishcount.input.arguments import Names, items_in, whole_number
from fishcount.text import did_you_mean, normal_form

DEFAULT_SIZE = 20


class Family(NamedTuple):
    """A shape of matrix, with the statistic that its counts are listed by."""

    name: str
    shape: Shape
    objects: str  # what it counts, for titles and messages
    index: Statistic = SIZE  # type: ignore[assignment]
    primitive: bool = False


FAMILIES = {
    family.name: family
    for family in (
        Family("general", Shape.FISHBURN, "interval orders"),
        Family("primitive", Shape.FISHBURN, "interval orders", primitive=True),
        Family("selfdual", Shape.SELF_DUAL, "self-dual interval orders"),
        Family("reduced", Shape.SELF_DUAL, "self-dual interval orders", REDUCED_SIZE),
        Family("rowfishburn", Shape.ROW_FISHBURN, "row-Fishburn matrices"),
    )
}


def suggestion(name: str, choices: Iterable[str]) -> str:
    """A "Did you mean" for an unknown family or command, or "".

    The Fishburn numbers count `general`, although their name looks more like `rowfishburn`.
    """
    if normal_form(name).startswith(("fishburn", "interval")):
        return " Did you mean general?"
    if normal_form(name) == "rigid":
        return " Did you mean primitive?"
    return did_you_mean(name, choices)


def find_family(name: str) -> Family:
    if normal_form(name) not in FAMILIES:
        raise RequestError(
            f"there is no family {name!r}.{suggestion(name, FAMILIES)} Choose from {', '.join(FAMILIES)}"
        )
    return FAMILIES[normal_form(name)]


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
        each row is an antichain. At magnitude 1 the trace is the size.
        """
        limits = {self.index: self.last}
        if not self.where:
            return limits

        def lower(statistic: Statistic, limit: int) -> None:
            limits[statistic] = min(limit, limits.get(statistic, limit))

        width = trace = None
        for statistic, span in self.where:
            if span.high is not None and statistic.has_weights:
                lower(statistic, span.high)
            elif statistic == WIDTH:
                width = span.high
            elif statistic == TRACE:
                trace = span.high
        if ASCENTS in limits:
            lower(MAGNITUDE, limits[ASCENTS] + 1)
        if width is not None and MAGNITUDE in limits:
            lower(SIZE, width * limits[MAGNITUDE])
        if trace is not None and self.index == MAGNITUDE and limits[MAGNITUDE] == 1:
            lower(SIZE, trace)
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

        >>> [f"{s}={span}" for s, span in make_request("general", where="height=3").loosened().where]
        ['magnitude=3..']
        """
        spans = {statistic: span for statistic, span in self.where if statistic.has_weights}
        for statistic, span in self.where:
            if statistic.at_most and span.low:
                spans.setdefault(statistic.at_most, Span(span.low))
        width = dict(self.where).get(WIDTH, Span(0)).high
        if self.index == MAGNITUDE and SIZE in self.limits:
            spans[SIZE] = spans.get(SIZE, Span(0))._replace(high=self.limits[SIZE])
        elif width:
            spans.setdefault(MAGNITUDE, Span(-(-self.first // width)))
        return self._replace(where=tuple(spans.items()))

    def largest_sum(self, region: Region) -> int | None:
        """The largest sum of a region's entries that the limits allow; None if they do not bound it."""
        shape, least = self.shape, None
        for statistic, limit in self.limits.items():
            weight = statistic.weights_in(shape)[region]
            if weight and statistic != FLATS and (least is None or limit // weight < least):
                least = limit // weight
        return least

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
        most = sum(weights[region] * self.capacity(region, magnitude) for region in Region if weights[region])
        if REDUCED_SIZE in limits:
            most = min(most, 2 * limits[REDUCED_SIZE])
        if statistic.classes > 0:
            most = min(most, magnitude * (magnitude + 1) // 2)
        most = magnitude if statistic.magnitude > 0 else min(most, limits.get(SIZE, most))
        return min(most, limits.get(statistic, most))

    def largest_size(self) -> int:
        return self.largest(SIZE)


def make_request(
    family: str,
    size: SupportsIndex | None = None,
    magnitude: SupportsIndex | None = None,
    start: SupportsIndex | None = None,
    last: bool = False,
    primitive: bool = False,
    max_entry: SupportsIndex | None = None,
    labelled: bool = False,
    by: Names = (),
    where: Conditions = (),
    mod: SupportsIndex | None = None,
    entries: EntryList | None = None,
    cell: CellOption | None = None,
) -> Request:
    """The request that these options describe, if it has a finite answer."""
    found = find_family(family)
    if magnitude is None:
        index, option, end = found.index, "--size", DEFAULT_SIZE if size is None else size
    elif size is None:
        index, option, end = MAGNITUDE, "--magnitude", magnitude
    else:
        raise RequestError(
            "--size and --magnitude each set the index; keep one, and fix the other with --where, "
            "as in --size 10 --where magnitude=4"
        )
    if cell is not None and found.primitive:
        raise RequestError("primitive has the cell 1+x already; ask for general with this --cell")
    end = whole_number(end, option)
    request = Request(
        found,
        index,
        end,
        _first_index(start, last, end, option),
        make_cells(primitive or found.primitive, max_entry, labelled, entries, cell),
        _statistics(by, found.shape, index),
        find_conditions(where, found.shape),
        None if mod is None else whole_number(mod, "--mod", 2),
    )
    require_finite(request)
    return request


def _first_index(start: SupportsIndex | None, last: bool, end: int, option: str) -> int:
    """The first index to print, from --from and --last. `end` is the value of the index's `option`."""
    if start is None:
        return end if last else 0
    if last:
        raise RequestError("--from and --last each say where to start; keep one")
    first = whole_number(start, "--from")
    if first > end:
        raise RequestError(f"--from {mpz(first)} is past {option} {mpz(end)}; lower --from or raise {option}")
    return first


def _statistics(names: Names, shape: Shape, index: Statistic) -> tuple[Statistic, ...]:
    """The statistics that --by names."""
    statistics = tuple(find_statistic(name, shape, unusable=index) for name in items_in(names))
    for statistic in statistics:
        if statistic == index:
            raise RequestError(f"{index.name} is the index already; leave it out of --by")
        if statistics.count(statistic) > 1:
            raise RequestError(f"--by names {statistic.name} twice; name it once")
    return statistics


def require_no_negative_weight(request: Request, purpose: str) -> None:
    """Refuse `purpose`, such as "a mean", if an entry that the matrices can have has a negative weight."""
    if entry := request.cells.first_negative(request.largest_size() + 1):
        raise RequestError(
            f"--cell gives the entry {entry} a negative weight, so the counts are signed sums, and {purpose} "
            "has no meaning; use a series with no negative coefficient"
        )


def require_finite(request: Request) -> None:
    """Refuse a request in which neither the cell nor a condition bounds the entries of some region."""
    if request.cells.largest_entry is None and any(
        request.has_cells_in(region) and request.largest_sum(region) is None for region in Region
    ):
        bound = "give --cell a polynomial"
        if not request.cells.given:
            bound = "bound the entries with --primitive or --max-entry K"
        raise RequestError(
            f"there are infinitely many {request.family.objects} of each magnitude, because an entry may be "
            f"any number; {bound}, or fix the size with --where size=K"
        )
