"""A Stoimenow matching of 1 to 2n has no two nested arcs with adjacent ends.

For each point in turn, write the left ends of the intervals that start there, and then the right ends of
those that stop there, both in the sorted order of the intervals. Each interval is an arc.
Source: Jelínek's paper, section 1, which credits a map from the matrices to Claesson and Linusson.
"""

from itertools import chain

from fishcount.matrices.forms import Table
from fishcount.matrices.forms.intervals import LEFT, RIGHT, on_fewest_points
from fishcount.matrices.forms.notation import NoSuchObject, integer, pairs, require_each_once
from fishcount.matrices.forms.room import count_numbers, parsing_memory
from fishcount.matrices.sparse import SparseMatrix

NAME, PHRASE, EXAMPLE = "matching", "a Stoimenow matching", "[[1,3],[2,4]]"
TABLE = Table("an arc", 2)


def to_matrix(value: object) -> SparseMatrix:
    arcs = [(min(ends), max(ends)) for ends in pairs(value, integer)]
    require_each_once(list(chain(*arcs)))
    arc_at = {end: arc for arc in arcs for end in arc}
    for left, right in arcs:
        for a, b in (arc_at[left + 1], arc_at[right - 1]):
            if left < a and b < right:
                raise NoSuchObject(
                    f"the arc [{a},{b}] is nested in [{left},{right}], and they have adjacent ends"
                )
    return on_fewest_points(arcs)


def from_matrix(matrix: SparseMatrix) -> list[list[int]]:
    intervals = matrix.intervals()
    ends = sorted((ends[side], side, k) for k, ends in enumerate(intervals) for side in (LEFT, RIGHT))
    arcs: list[list[int]] = [[] for _ in intervals]
    for place, (_, _, k) in enumerate(ends, 1):
        arcs[k].append(place)
    return arcs


def reading_memory(text: str) -> int:
    return parsing_memory(text) + 450 * count_numbers(text)  # each end as a number, sorted and in two dicts


def writing_memory(matrix: SparseMatrix) -> int:
    return 400 * matrix.size  # a list for each arc, and its two sorted ends
