"""A closed interval for each element, with a < b exactly when a lies wholly to the left of b.

Any real ends are read. What is written is the one drawing on the fewest points, 1 to the magnitude.
Source: Jelínek's paper, section 1, after Fishburn.
"""

from collections.abc import Sequence

from fishcount.input.numbers import Real
from fishcount.matrices.forms import Table
from fishcount.matrices.forms.notation import NoSuchObject, pairs, real, shown
from fishcount.matrices.forms.room import count_numbers, parsing_memory
from fishcount.matrices.sparse import SparseMatrix, counted

NAME, PHRASE, EXAMPLE = "intervals", "a list of intervals", "[[1,1],[1,2],[2,2]]"
TABLE = Table("an interval", 2)

LEFT, RIGHT = 0, 1


def to_matrix(value: object) -> SparseMatrix:
    intervals = pairs(value, real)
    for place, (left, right) in enumerate(intervals, 1):
        if left > right:
            raise NoSuchObject(f"interval {place}, [{shown(left)},{shown(right)}], stops before it starts")
    return on_fewest_points(intervals)


def on_fewest_points(intervals: Sequence[tuple[Real, Real]]) -> SparseMatrix:
    """The matrix of the intervals. Each run of left ends, with the run of right ends after it, is one point.

    >>> on_fewest_points([(10, 20), (15, 30), (25, 40)]).intervals()
    [(1, 1), (1, 2), (2, 2)]
    """
    ends = sorted({(interval[side], side) for interval in intervals for side in (LEFT, RIGHT)})
    point_of, point, previous = {}, 0, RIGHT
    for end, side in ends:
        point += (previous, side) == (RIGHT, LEFT)
        point_of[end, side], previous = point, side
    return counted((point_of[left, LEFT], point_of[right, RIGHT]) for left, right in intervals)


def from_matrix(matrix: SparseMatrix) -> list[list[int]]:
    return list(map(list, matrix.intervals()))


def reading_memory(text: str) -> int:
    return parsing_memory(text) + 450 * count_numbers(text)  # each end as a number, sorted and in a dict


def writing_memory(matrix: SparseMatrix) -> int:
    return 200 * matrix.size  # a list for each interval, and its text
