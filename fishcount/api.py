"""The functions of `fishcount.__all__`. Keywords are named like the options, and `start` is --from.

Any integer type will do for a number. A request that cannot be answered raises `FishcountError`, a
`ValueError`, with the message that the command line would print.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from typing import SupportsIndex

from gmpy2 import mpq

from fishcount.analysis.asymptotics import Asymptotics, asymptotics_of
from fishcount.analysis.moments import moments_of
from fishcount.counting.dispatch import answer
from fishcount.counting.limits import make_settings
from fishcount.counting.objects import object_request, objects_in
from fishcount.families.request import Conditions, Names, make_request, whole_number
from fishcount.families.shapes import Matrix
from fishcount.families.statistics import find_statistic, statistics_of
from fishcount.matrices.enumeration import intervals
from fishcount.oeis.entries import entries, find_entry

Number = SupportsIndex | None


@dataclass(frozen=True)
class Object:
    matrix: Matrix
    statistics: dict[str, int]
    intervals: list[tuple[int, int]] | None  # None for a row-Fishburn matrix, which is no order


@dataclass(frozen=True)
class Moments:
    index: int
    count: int
    mean: Fraction | None  # None if there is no object
    variance: Fraction | None


@dataclass(frozen=True)
class OeisEntry:
    id: str
    counts: str
    command: str
    offset: int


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
    where: Conditions = (),
    mod: Number = None,
    method: str = "auto",
    double_check: bool = False,
    jobs: Number = None,
    force: bool = False,
) -> list[int]:
    """The count at each index.

    >>> count("selfdual", size=7)
    [1, 1, 2, 3, 7, 13, 33, 72]
    >>> count("reduced", 5, primitive=True, where={"isolated": 0})
    [1, 1, 3, 11, 55, 339]
    """
    cells = primitive, max_entry, labelled
    request = make_request(family, size, magnitude, start, last, *cells, where=where, mod=mod)
    counts = answer(request, make_settings(jobs, force), method, double_check).counts
    return [int(counts.get((n,), 0)) for n in request.indices]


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
    where: Conditions = (),
    mod: Number = None,
    method: str = "auto",
    double_check: bool = False,
    jobs: Number = None,
    force: bool = False,
) -> dict[tuple[int, ...], int]:
    """The nonzero counts, by the index and then the values of the statistics, in order.

    >>> distribution("general", 4, by="magnitude", last=True)
    {(4, 1): 1, (4, 2): 6, (4, 3): 7, (4, 4): 1}
    """
    request = make_request(
        family, size, magnitude, start, last, primitive, max_entry, labelled, by, where, mod
    )
    counts = answer(request, make_settings(jobs, force), method, double_check).counts
    return {key: int(counts[key]) for key in sorted(counts)}


def objects(
    family: str,
    size: Number = None,
    *,
    magnitude: Number = None,
    primitive: bool = False,
    max_entry: Number = None,
    where: Conditions = (),
    force: bool = False,
) -> Iterator[Object]:
    """Each object of exactly this size, or magnitude, or both. They are built as they are asked for.

    >>> [order.intervals for order in objects("general", 2)]
    [[(1, 1), (1, 1)], [(1, 1), (2, 2)]]
    """
    request = object_request(family, size, magnitude, primitive, max_entry, where)
    statistics, is_order = statistics_of(request.shape), request.shape.is_order
    return (
        Object(matrix, {s.name: s.of(matrix) for s in statistics}, intervals(matrix) if is_order else None)
        for matrix in objects_in(request, make_settings(None, force), is_order)
    )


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
    where: Conditions = (),
    jobs: Number = None,
    force: bool = False,
) -> list[Moments]:
    """The exact mean and variance of a statistic at each index.

    >>> moments("primitive", magnitude=4, of="size")[-1].mean
    Fraction(841, 122)
    """
    request = make_request(family, size, magnitude, start, last, primitive, max_entry, labelled, where=where)
    found = moments_of(request, find_statistic(of, request.shape), make_settings(jobs, force))
    return [Moments(m.at, int(m.objects), _fraction(m.mean), _fraction(m.variance)) for m in found]


def asymptotics(
    family: str, size: Number = None, *, primitive: bool = False, jobs: Number = None, force: bool = False
) -> Asymptotics:
    """The growth law, with its constant extrapolated from the terms up to `size`, by default 200.

    >>> print(round(asymptotics("general", 100).growth.estimate, 18))
    2.704332490062429595
    """
    return asymptotics_of(family, size, primitive, make_settings(jobs, force))


def oeis_entries() -> list[OeisEntry]:
    """The entries that fishcount knows.

    >>> oeis_entries()[0].command
    'fishcount primitive --magnitude N'
    """
    return [OeisEntry(e.a_number, e.description, e.command, e.sequence.offset) for e in entries().values()]


def oeis_terms(
    entry: str | SupportsIndex, terms: Number = None, *, jobs: Number = None, force: bool = False
) -> list[int]:
    """An entry's first terms, computed, from its own offset and in its own layout.

    >>> oeis_terms("A137251", 10)
    [1, 1, 1, 1, 3, 1, 1, 6, 7, 1]
    """
    name = entry if isinstance(entry, str) else str(whole_number(entry, "an A-number"))
    return list(map(int, find_entry(name).first_terms(terms, make_settings(jobs, force))))


def _fraction(value: mpq | None) -> Fraction | None:
    return None if value is None else Fraction(int(value.numerator), int(value.denominator))
