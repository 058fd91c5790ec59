"""The objects themselves."""

from collections.abc import Iterator
from dataclasses import dataclass

from fishcount.counting.limits import make_settings
from fishcount.counting.objects import object_request, objects_in
from fishcount.families.arguments import Number
from fishcount.families.conditions import Conditions
from fishcount.families.shapes import Matrix
from fishcount.families.statistics import statistics_of
from fishcount.matrices.enumeration import intervals


@dataclass(frozen=True)
class Object:
    matrix: Matrix
    statistics: dict[str, int]
    intervals: list[tuple[int, int]] | None  # None for a row-Fishburn matrix, which is no order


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
