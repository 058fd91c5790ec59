"""The size, and the pairs [a, b] where b covers a. Elements are numbered from 1, as in `intervals`.

What is read may be numbered in any order, from 0 or 1, and may hold implied pairs too.

A poset is an interval order exactly when it has no 2+2, that is, when its strict down-sets form a chain.
The down-sets are then the points: an element starts at its own down-set, and stops at the last one that
lacks it. With a < c < d and b < d, the points are {}, {a} and {a, b, c}, and the intervals are

    a = [1, 1]    b = [1, 2]    c = [2, 2]    d = [3, 3]

Source: Jelínek's paper, section 1, after Fishburn.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from heapq import heappop, heappush
from itertools import accumulate, chain
from typing import Any

from fishcount.matrices.forms import Table
from fishcount.matrices.forms.notation import (
    NoSuchObject,
    Unreadable,
    integer,
    is_list,
    items,
    named_fields,
    pairs,
    require_numbered,
    shown,
)
from fishcount.matrices.forms.room import count_numbers, parsing_memory
from fishcount.matrices.sparse import SparseMatrix

NAME, PHRASE, EXAMPLE = "poset", "an interval order", '{"size":3,"covers":[[1,3]]}'
_NO_SIZE = "it needs a size and covers, since covers alone do not show the isolated elements"
TABLE = Table("an arc", 2, without_size=_NO_SIZE)


def to_matrix(value: object) -> SparseMatrix:
    written_size, written_arcs = _size_and_arcs(value)
    size, arcs = integer(written_size), pairs(written_arcs, integer)
    if size < 0:
        raise NoSuchObject(f"its size is {shown(size)}")
    require_numbered(list(chain.from_iterable(arcs)), size)
    require_all_loops_or_none({lower for lower, higher in arcs if lower == higher}, size)
    below = defaultdict(set)
    for lower, higher in arcs:
        if lower != higher:
            below[higher].add(lower)
    return matrix_of(size, below)


def _size_and_arcs(value: object) -> tuple[Any, Any]:
    """The two fields by their names, or a pair of a list and a number, as FindStat writes a poset."""
    if fields := named_fields(value, ("size", "covers")):
        if "size" in fields and "covers" in fields:
            return fields["size"], fields["covers"]
    elif len(found := items(value)) == 2 and is_list(found[0]) != is_list(found[1]):
        size, arcs = sorted(found, key=is_list)
        return size, arcs
    raise Unreadable(_NO_SIZE, f"give both, as in {EXAMPLE} or ([(0,2)],3)")


def from_matrix(matrix: SparseMatrix) -> dict[str, object]:
    return {"size": matrix.size, "covers": list(map(list, covers(matrix)))}


def reading_memory(text: str) -> int:
    return parsing_memory(text) + 500 * count_numbers(text)  # each may be a new element, with its own set


def writing_memory(matrix: SparseMatrix) -> int:
    return 20 * matrix.size + 200 * count_covers(matrix)  # each interval in a list, and a list for each cover


def require_all_loops_or_none(loops: Collection[int], size: int) -> None:
    """With a loop on every element the relation is <= instead of <. Any other loop is a cycle."""
    if 0 < len(loops) < size:
        raise _cycle([min(loops)] * 2)


def matrix_of(size: int, below: Mapping[int, Collection[int]]) -> SparseMatrix:
    """The order that some arcs imply. `below[y]` holds each x with an arc x -> y once, and never y itself.

    >>> matrix_of(4, {3: [1], 4: [2, 3]}).intervals()
    [(1, 1), (1, 2), (2, 2), (3, 3)]
    """
    start, stop = _sweep(below)
    magnitude = max(start.values(), default=min(size, 1))
    entries = Counter((point, stop.get(element, magnitude)) for element, point in start.items())
    if isolated := size - len(start):
        entries[1, magnitude] = isolated
    return SparseMatrix(magnitude, dict(entries))


def _sweep(below: Mapping[int, Collection[int]]) -> tuple[dict[int, int], dict[int, int]]:
    """The point where each element on an arc starts, and the point where it stops unless it is maximal.

    The elements start in the order of their down-sets' sizes. While the down-sets form a chain, each is a
    beginning of the list of stopped elements. So its size identifies it, and no implied pair is needed.
    """
    order = TopologicalSorter(below)
    try:
        order.prepare()
    except CycleError as error:
        raise _cycle(error.args[1]) from None
    start: dict[int, int] = {}
    stop: dict[int, int] = {}
    stopped_by = [0, 0]  # the size of the down-set at each point, from the point 1 on
    ready: list[tuple[int, int, int]] = []  # a heap of the elements whose lower ones have all started
    previous = 0
    while order.is_active():
        for y in order.get_ready():
            # The down-set of y is that of the x in below[y] that started last, and the others of below[y].
            latest = max((start[x] for x in below.get(y, ())), default=1)
            others = sum(stop.get(x, latest) >= latest for x in below.get(y, ()))
            heappush(ready, (stopped_by[latest] + others, y, latest))
        down_set_size, y, latest = heappop(ready)
        if stopping := [x for x in below.get(y, ()) if x not in stop]:
            if len(stop) + len(stopping) > down_set_size:
                # Some stopped element is below the previous element to start, but not below y.
                lower = set(below[y])
                missed = next(x for x, point in stop.items() if point >= latest and x not in lower)
                first, second = sorted([(missed, previous), (min(stopping), y)])
                raise NoSuchObject(f"{_chain(first)} and {_chain(second)} form a 2+2")
            stop |= dict.fromkeys(stopping, len(stopped_by) - 1)
            stopped_by.append(len(stop))
        start[y], previous = len(stopped_by) - 1, y
        order.done(y)
    return start, stop


def _cycle(elements: Sequence[int]) -> NoSuchObject:
    parts = [elements] if len(elements) < 10 else [elements[:5], elements[-2:]]
    return NoSuchObject(f"it has the cycle {' < ... < '.join(map(_chain, parts))}")


def _chain(elements: Sequence[int]) -> str:
    return " < ".join(map(shown, elements))


def covers_after(matrix: SparseMatrix) -> dict[int, range]:
    """For each point, the elements that cover any element which stops there, numbered from 0 in sorted order.

    Of the elements that start after the point, the covers are those that start before any of them stops.
    """
    starting, first_stop = [0] * (matrix.magnitude + 1), [matrix.magnitude] * (matrix.magnitude + 1)
    for (i, j), copies in matrix.entries.items():
        starting[i] += copies
        first_stop[i - 1] = min(first_stop[i - 1], j)
    started = list(accumulate(starting))
    reach = list(accumulate(reversed(first_stop), min))[::-1]
    return {point: range(started[point], started[reach[point]]) for point in range(1, matrix.magnitude + 1)}


def covers(matrix: SparseMatrix) -> Iterator[tuple[int, int]]:
    """Each pair (a, b) where b covers a, with the elements numbered from 1 in sorted order."""
    after = covers_after(matrix)
    return ((a, b + 1) for a, (_, stop) in enumerate(matrix.intervals(), 1) for b in after[stop])


def count_covers(matrix: SparseMatrix) -> int:
    after = covers_after(matrix)
    return sum(copies * (after[j].stop - after[j].start) for (_, j), copies in matrix.entries.items())
