"""A Fishburn permutation p of 1 to n has no places i, i + 1 < k with p(k) + 1 = p(i) < p(i + 1).

The bijection from ascent sequences is that of Bousquet-Mélou, Claesson, Dukes and Kitaev. At each ascent
in turn, add 1 to every earlier letter that is at least its upper letter. Then list the places of the 0s
from right to left, those of the 1s, and so on. A letter so raised is the row of its element, less 1,
so the code starts from the rows that `ascent` finds.

    letters        0 1 0 2 2
    rows           1 2 1 3 3
    permutation    3 1 | 2 | 5 4        the places of row 1, of row 2 and of row 3
"""

import re
from itertools import pairwise

from fishcount.matrices.forms import Table, ascent
from fishcount.matrices.forms.notation import NoSuchObject, Unreadable, require_each_once, without_name, word
from fishcount.matrices.forms.room import count_letters, parsing_memory
from fishcount.matrices.sparse import SparseMatrix

NAME, PHRASE, EXAMPLE = "permutation", "a Fishburn permutation", "[3,1,2,5,4]"
TABLE = Table("a number", 1)

# A product of cycles, Mathematica's cycles, and the one cycle of SymPy or Sage, which has no square brackets.
_CYCLES = re.compile(r"[0-9]\s*(?:\\right)?\)\s*(?:\\left)?\(|\bCycles?\b|\bPermutation\(+\s*[0-9]")


def to_matrix(value: object) -> SparseMatrix:
    if isinstance(value, str) and _CYCLES.search(value):
        raise Unreadable("it is written in cycles", "use one-line notation, as [3,1,2] for (1,3,2)")
    if isinstance(value, str) and re.fullmatch("[0-9]{11,}", without_name(value.strip())):
        raise Unreadable("it has more letters than there are digits", "separate them with commas or spaces")
    p = word(value, lambda runs: all(map(_is_permutation, runs)))
    first = require_each_once(p)
    place_of = {number: i for i, number in enumerate(p, 1)}
    rows = [1] * len(p)
    for i, (number, following) in enumerate(pairwise(p), 1):
        k = place_of.get(number - 1, 0)
        if k > i and number < following:
            raise NoSuchObject(
                f"the numbers {number}, {following}, {number - 1} at places {i}, {i + 1}, {k} form the "
                "forbidden pattern: a rise, and later the number just below its start"
            )
        # A row's places end with its first letter, and only there does the number just below stand earlier.
        rows[following - first] = rows[number - first] + (k < i)
    return ascent.matrix_of_rows(rows)


def _is_permutation(digits: str) -> bool:
    in_order = "".join(sorted(digits))
    return "0123456789".startswith(in_order) or "123456789".startswith(in_order)


def from_matrix(matrix: SparseMatrix) -> list[int]:
    rows = ascent.rows_of_matrix(matrix)
    return sorted(range(len(rows), 0, -1), key=lambda place: rows[place - 1])


def reading_memory(text: str) -> int:
    return parsing_memory(text) + 400 * count_letters(text)  # each number, its place, its row and its cell


def writing_memory(matrix: SparseMatrix) -> int:
    return 100 * matrix.size + 250 * len(matrix.entries)  # each number and its row, and the sorted cells
