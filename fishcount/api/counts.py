"""Counts, their distributions, their generating functions and their moments."""

from dataclasses import dataclass
from fractions import Fraction

from gmpy2 import mpq

from fishcount.analysis.moments import moments_of
from fishcount.api.calls import public, running
from fishcount.brief import brief_repr
from fishcount.counting.planner import answer
from fishcount.errors import RequestError
from fishcount.families.cell_options import CellOption
from fishcount.families.conditions import Conditions
from fishcount.families.entries import EntryList
from fishcount.families.request import make_request
from fishcount.families.statistics import find_statistic
from fishcount.families.triangle import for_trimming, from_row_1, trimmed
from fishcount.families.triangle import triangle as whole_rows
from fishcount.input.arguments import Names, Number
from fishcount.symbolic.formula import Formula, formula_of


@dataclass(frozen=True)
class Moments:
    """The mean and the variance of a statistic over the `count` objects of one size or magnitude."""

    index: int
    count: int
    mean: Fraction | None  # None if there is no object, as is the variance
    variance: Fraction | None

    __repr__ = brief_repr


@public
def count(
    family: str,
    size: Number = None,
    *,
    magnitude: Number = None,
    start: Number = None,
    last: bool = False,
    primitive: bool = False,
    max_entry: Number = None,
    labelled: bool = False,
    labeled: bool = False,
    entries: EntryList | None = None,
    cell: CellOption | None = None,
    where: Conditions = (),
    mod: Number = None,
    method: str = "auto",
    double_check: bool = False,
    jobs: Number = None,
    force: bool = False,
    progress: bool = False,
) -> list[int]:
    """The count at each size, or each magnitude, from `start` on.

    >>> count("selfdual", size=7)
    [1, 1, 2, 3, 7, 13, 33, 72]
    >>> count("reduced", 5, primitive=True, where={"isolated": 0})
    [1, 1, 3, 11, 55, 339]
    >>> count("general", 6, entries="odd"), count("general", 4, cell="(1+x)/(1-x)")
    ([1, 1, 1, 3, 7, 23, 84], [1, 2, 6, 26, 142])
    >>> count("general", 4, cell=[1, 2])  # the cell 1+2x
    [1, 2, 4, 16, 80]
    """
    cells = primitive, max_entry, labelled or labeled
    request = make_request(family, size, magnitude, start, last, *cells, (), where, mod, entries, cell)
    with running(jobs, force, progress) as settings:
        counts = answer(request, settings, method, double_check).counts
    return [int(counts.get((n,), 0)) for n in request.indices]


@public
def distribution(
    family: str,
    size: Number = None,
    *,
    by: Names,
    magnitude: Number = None,
    start: Number = None,
    last: bool = False,
    primitive: bool = False,
    max_entry: Number = None,
    labelled: bool = False,
    labeled: bool = False,
    entries: EntryList | None = None,
    cell: CellOption | None = None,
    where: Conditions = (),
    mod: Number = None,
    method: str = "auto",
    double_check: bool = False,
    jobs: Number = None,
    force: bool = False,
    progress: bool = False,
) -> dict[tuple[int, ...], int]:
    """The nonzero counts, by the index and then the values of the statistics, in order.

    >>> distribution("general", 4, by="magnitude", last=True)
    {(4, 1): 1, (4, 2): 6, (4, 3): 7, (4, 4): 1}
    """
    cells = primitive, max_entry, labelled or labeled
    request = make_request(family, size, magnitude, start, last, *cells, by, where, mod, entries, cell)
    with running(jobs, force, progress) as settings:
        counts = answer(request, settings, method, double_check).counts
    return {key: int(counts[key]) for key in sorted(counts)}


@public
def triangle(
    family: str,
    size: Number = None,
    *,
    by: str,
    trim: bool = False,
    magnitude: Number = None,
    start: Number = None,
    last: bool = False,
    primitive: bool = False,
    max_entry: Number = None,
    labelled: bool = False,
    labeled: bool = False,
    entries: EntryList | None = None,
    cell: CellOption | None = None,
    where: Conditions = (),
    mod: Number = None,
    method: str = "auto",
    double_check: bool = False,
    jobs: Number = None,
    force: bool = False,
    progress: bool = False,
) -> list[list[int]]:
    """The counts split by one statistic k, with a row for each index n.

    Row n runs from k = 0 to the larger of n and the last k with a nonzero count.

    by: The statistic k.

    >>> triangle("general", 3, by="magnitude")
    [[1], [0, 1], [0, 1, 1], [0, 1, 3, 1]]
    >>> triangle("primitive", 4, by="magnitude", trim=True)
    [[1], [0, 1], [0, 1, 1], [0, 0, 4, 1]]
    """
    cells = primitive, max_entry, labelled or labeled
    request = make_request(family, size, magnitude, start, last, *cells, by, where, mod, entries, cell)
    if len(request.by) != 1:
        raise RequestError("a triangle has one statistic; name one in by=, or call distribution()")
    if trim:
        request = for_trimming(request, start)
    with running(jobs, force, progress) as settings:
        counts = answer(from_row_1(request) if trim else request, settings, method, double_check).counts
    rows = trimmed(counts, request.indices).rows if trim else whole_rows(counts, request.indices)
    return [list(map(int, row)) for row in rows]


@public
def formula(
    family: str,
    size: Number = None,
    *,
    magnitude: Number = None,
    by: Names = (),
    primitive: bool = False,
    max_entry: Number = None,
    labelled: bool = False,
    labeled: bool = False,
    entries: EntryList | None = None,
    cell: CellOption | None = None,
    where: Conditions = (),
    mod: Number = None,
) -> Formula:
    """The generating function of the counts. x marks the index, and y, z, u, v the statistics of `by`.

    size: How far the PARI/GP program prints the counts. The formula does not depend on it.
    magnitude: The same, with the magnitude as the index; the entries then need a bound.

    >>> print(formula("general"))
    G.f.: Sum_{n>=0} Product_{i=1..n} (1 - (1-x)^i).
    """
    cells = primitive, max_entry, labelled or labeled
    return formula_of(
        make_request(family, size, magnitude, None, False, *cells, by, where, mod, entries, cell)
    )


@public
def moments(
    family: str,
    size: Number = None,
    *,
    of: str,
    magnitude: Number = None,
    start: Number = None,
    last: bool = False,
    primitive: bool = False,
    max_entry: Number = None,
    labelled: bool = False,
    labeled: bool = False,
    entries: EntryList | None = None,
    cell: CellOption | None = None,
    where: Conditions = (),
    jobs: Number = None,
    force: bool = False,
    progress: bool = False,
) -> list[Moments]:
    """The exact mean and variance of a statistic at each index.

    >>> moments("primitive", magnitude=4, of="size")[-1].mean
    Fraction(841, 122)
    """
    cells = primitive, max_entry, labelled or labeled
    request = make_request(family, size, magnitude, start, last, *cells, (), where, None, entries, cell)
    with running(jobs, force, progress) as settings:
        found = moments_of(request, find_statistic(of, request.shape), settings)
    return [Moments(m.at, int(m.objects), _fraction(m.mean), _fraction(m.variance)) for m in found]


def _fraction(value: mpq | None) -> Fraction | None:
    return None if value is None else Fraction(int(value.numerator), int(value.denominator))
