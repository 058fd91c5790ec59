"""An ascent sequence starts with 0, and each letter is at most 1 more than the ascents before it.

The bijection is Dukes and Parviainen's. Number the rows from 0. To append the letter a to a matrix of
magnitude m, let r be the first row with an entry in the last column, which is the letter before.

    a <= r       add 1 to the last cell of row a
    a = m        add a last row and column, with 1 on the diagonal
    otherwise    insert a row and column at a, move there the last column's entries above row a,
                 and put 1 in the last cell of row a

So each letter is an element, and each ascent adds a row. Later insertions move an element down, so the code
first finds the row, numbered from 1, in which each element ends up. Nothing then has to move.

    letters       0      1      0      1
    rows          1      3      1      2        the last letter inserts a row above that of the second
    intervals   [1,1]  [3,3]  [1,2]  [2,3]      and moves the third element into the new column
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from fishcount.matrices.forms import Table
from fishcount.matrices.forms.notation import NoSuchObject, integer, shown, word
from fishcount.matrices.forms.ranks import ranked_numbers
from fishcount.matrices.forms.room import count_letters, parsing_memory
from fishcount.matrices.sparse import SparseMatrix, counted
from fishcount.text import plural

NAME, PHRASE, EXAMPLE = "ascent", "an ascent sequence", "[0,1,0,2,2]"
TABLE = Table("a letter", 1)

# Some listings number their lines as in "[ 7]  [ 0 1 0 ]". No ascent sequence looks like that number.
_NUMBER_IN_LISTING = re.compile(r"\A\[\s*0*[1-9][0-9]*\]\s+(?=\[)")


def to_matrix(value: object) -> SparseMatrix:
    if isinstance(value, str):
        value = _NUMBER_IN_LISTING.sub("", value)
    letters = word(value, _are_words)
    if fault := _fault_of(letters):
        raise NoSuchObject(fault)
    return matrix_of_rows(_rows_of_letters(letters, 1 + sum(a < b for a, b in pairwise(letters))))


def _fault_of(letters: list[int]) -> str | None:
    """Why the letters are no ascent sequence; None if they are one."""
    if letters and letters[0]:
        return f"it starts with {shown(letters[0])}, not with 0"
    ascents = 0
    for place, (before, letter) in enumerate(pairwise(letters), 2):
        if not 0 <= letter <= ascents + 1:
            return (
                f"the letter at place {place} is {shown(letter)}, but after {plural(ascents, 'ascent')} "
                f"it must be from 0 to {ascents + 1}"
            )
        ascents += before < letter
    return None


def _are_words(runs: list[str]) -> bool:
    """Runs that all start with 0 are letters padded with zeros if that gives an ascent sequence."""
    return all(run[0] == "0" for run in runs) and _fault_of(list(map(integer, runs))) is not None


def from_matrix(matrix: SparseMatrix) -> list[int]:
    """A letter is the rank of its element's row among the rows that existed at its step."""
    rows = rows_of_matrix(matrix)
    existing, letters = ranked_numbers(matrix.magnitude), [0] * len(rows)
    for place in range(len(rows) - 1, 0, -1):
        letters[place] = existing.index(rows[place])
        if rows[place - 1] < rows[place]:
            existing.remove(rows[place])
    return letters


def _rows_of_letters(letters: Sequence[int], magnitude: int) -> list[int]:
    """The row in which each letter's element ends up. Going backwards, each ascent takes its row away."""
    existing, rows = ranked_numbers(magnitude), [1] * len(letters)
    for place in range(len(letters) - 1, 0, -1):
        rows[place] = existing[letters[place]]
        if letters[place - 1] < letters[place]:
            existing.remove(rows[place])
    return rows


def matrix_of_rows(rows: Sequence[int]) -> SparseMatrix:
    """Take the steps of the bijection, given the row in which each element ends up.

    >>> matrix_of_rows([1, 3, 1, 2]).intervals()
    [(1, 1), (1, 2), (2, 3), (3, 3)]
    """
    intervals = []
    last = 1  # the number that the last column so far will have in the end
    in_last_column: list[int] = []  # the rows of its elements, with the topmost at the end
    for row in rows:
        while in_last_column and in_last_column[-1] < row:
            intervals.append((in_last_column.pop(), min(row, last)))
        in_last_column.append(row)
        if row > last:
            last = row
    return counted(intervals + [(row, last) for row in in_last_column])


def rows_of_matrix(matrix: SparseMatrix) -> list[int]:
    """The inverse of `matrix_of_rows`. The element that came last is the topmost of the last column."""
    columns: list[list[int]] = [[] for _ in range(matrix.magnitude + 1)]  # with the topmost row at the end
    row_sums = [0] * (matrix.magnitude + 1)
    for (i, j), copies in sorted(matrix.entries.items(), reverse=True):
        columns[j] += [i] * copies
        row_sums[i] += copies
    rows = []
    for last in range(matrix.magnitude, 0, -1):
        while row_sums[last]:
            row = columns[last].pop()
            rows.append(row)
            row_sums[row] -= 1
            if not row_sums[row]:  # This element inserted its row and column, so undo the move.
                columns[last] += columns[row]
    return rows[::-1]


def reading_memory(text: str) -> int:
    return parsing_memory(text) + 300 * count_letters(text)  # each letter, its row, and its cell in a dict


def writing_memory(matrix: SparseMatrix) -> int:
    return 60 * matrix.size + 250 * len(matrix.entries)  # each letter and its row, and the sorted cells
