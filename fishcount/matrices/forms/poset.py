"""The size, and the pairs [a, b] where b covers a. Elements are numbered from 1, as in `intervals`.

What is read may be numbered in any order, from 0 or 1, and may hold implied pairs too. The module
`relation` has the way between pairs and matrices.
"""

from collections import defaultdict
from itertools import chain
from typing import Any

from fishcount.matrices.forms.notation import (
    NoSuchObject,
    Unreadable,
    count_numbers,
    is_list,
    items,
    named_fields,
    pairs,
    parsing_memory,
    require_numbered,
    shown,
    whole,
)
from fishcount.matrices.forms.relation import count_covers, covers, matrix_of, require_all_loops_or_none
from fishcount.matrices.sparse import SparseMatrix

NAME, PHRASE, EXAMPLE = "poset", "an interval order", '{"size":3,"covers":[[1,3]]}'

WITHOUT_SIZE = "it needs a size and covers, since covers alone do not show the isolated elements"


def to_matrix(value: object) -> SparseMatrix:
    written_size, written_arcs = _size_and_arcs(value)
    size, arcs = whole(written_size), pairs(written_arcs, whole)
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
    raise Unreadable(WITHOUT_SIZE, f"give both, as in {EXAMPLE} or ([(0,2)],3)")


def from_matrix(matrix: SparseMatrix) -> dict[str, object]:
    return {"size": matrix.size, "covers": list(map(list, covers(matrix)))}


def reading_memory(text: str) -> int:
    return parsing_memory(text) + 500 * count_numbers(text)  # each may be a new element, with its own set


def writing_memory(matrix: SparseMatrix) -> int:
    return 20 * matrix.size + 200 * count_covers(matrix)  # each interval in a list, and a list for each cover
