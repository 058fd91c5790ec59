"""A bijection for the paper's Theorem 4.1, which counts self-dual orders by row-Fishburn matrices.

The self-dual matrices M of reduced size n >= 1 correspond to the pairs of a flag and a row-Fishburn
matrix of size n. Yan and Xu gave the first such bijection (arXiv:1111.4723); this one may differ from it.

Number the rows and columns of M from -k to k, and skip 0 if the magnitude is even. The cells on or below
the north-east diagonal determine M. They lie in the columns b = 0..k, and are cut into these rows:

    D[b]   = M[-b, b]              the diagonal itself
    L_a[b] = M[a, b]               the lower rows, for a = 1..k; none is zero
    U_a[b] = M[-a, b] for b > a    the upper rows, for a = 0..k-1; any may be zero

Stack D, U_0, L_1, U_1, ..., L_k without the U_a that are zero, and insert a zero column after column a for
each U_a that stays. The flag says whether D is nonzero. If D is zero, delete the first row and column.

         -2 -1  1  2             0  1  +  2
    -2 [  1  0  2  3 ]    D   [  0  5  0  3 ]     U_0 is zero, and is dropped.
    -1 [  0  4  5  2 ]    L_1 [  0  4  0  0 ]     U_1 stays, and brings the column +.
     1 [  0  0  4  0 ]    U_1 [  0  0  0  2 ]
     2 [  0  0  0  1 ]    L_2 [  0  0  0  1 ]

This can be undone because M has no zero column. If column a >= 1 is zero on and below the diagonal, it is
nonzero above, where it mirrors U_a. So an original column that is zero has an inserted one to its right,
and a scan from the right tells the two kinds apart.
"""

from typing import NamedTuple

from fishcount.errors import ObjectError
from fishcount.matrices.forms import Table
from fishcount.matrices.forms import matrix as matrix_form
from fishcount.matrices.forms.notation import NoSuchObject, Unreadable, named_fields, shown
from fishcount.matrices.sparse import SparseMatrix

NAME, PHRASE = "rowfishburn", "the image of a self-dual order"
EXAMPLE = '{"diagonal":true,"matrix":[[0,1],[0,1]]}'
TABLE = Table()

_FLAGS = {"true": True, "false": False, "1": True, "0": False}


class FlaggedMatrix(NamedTuple):
    diagonal: bool  # whether the self-dual matrix has a nonzero cell on its north-east diagonal
    matrix: SparseMatrix  # row-Fishburn


def to_row_fishburn(order: SparseMatrix) -> FlaggedMatrix:
    """The image of a self-dual matrix that is not empty.

    >>> from fishcount.matrices.sparse import sparse
    >>> image = to_row_fishburn(sparse([[1, 0, 2, 3], [0, 4, 5, 2], [0, 0, 4, 0], [0, 0, 0, 1]]))
    >>> image.diagonal, image.matrix.rows()
    (True, [[0, 5, 0, 3], [0, 4, 0, 0], [0, 0, 0, 2], [0, 0, 0, 1]])
    """
    k = order.magnitude // 2
    centred = dict(enumerate(_centred_numbers(k, has_middle=order.magnitude % 2 == 1), 1))
    cells = ((centred[i], centred[j], entry) for (i, j), entry in order.entries.items())
    half = [(a, b, entry) for a, b, entry in cells if a + b >= 0]
    diagonal = any(a + b == 0 for a, b, _ in half)
    nonzero_upper_rows = {-a for a, b, _ in half if -b < a <= 0}

    # place[b] is where column b goes, and L_b too. Without D, place 0 stays empty and is left out.
    place = [1 if diagonal else 0]
    for a in range(k):
        place.append(place[a] + (2 if a in nonzero_upper_rows else 1))

    def row_of(a: int, b: int) -> int:
        if a + b == 0:
            return place[0]  # D
        return place[a] if a > 0 else place[-a] + 1  # L_a, or U_-a

    entries = {(row_of(a, b), place[b]): entry for a, b, entry in half}
    return FlaggedMatrix(diagonal, SparseMatrix(place[k], entries))


def from_row_fishburn(image: FlaggedMatrix) -> SparseMatrix:
    """The self-dual matrix of a flag and a row-Fishburn matrix that is not empty.

    >>> from fishcount.matrices.sparse import sparse
    >>> from_row_fishburn(FlaggedMatrix(False, sparse([[0, 1], [0, 1]]))).rows()
    [[1, 1, 0], [0, 0, 1], [0, 0, 1]]
    """
    first = 1 if image.diagonal else 0  # the place of D and of column 0
    nonzero_columns = {j for _, j in image.matrix.entries}
    original = [image.matrix.magnitude]  # the places of the original columns, from the right
    while original[-1] > first:
        left = original[-1] - 1
        was_inserted = left > first and left not in nonzero_columns
        original.append(left - 1 if was_inserted else left)
    column_at = {place: b for b, place in enumerate(reversed(original))}

    cells = {}
    for (i, j), entry in image.matrix.entries.items():
        b = column_at[j]
        if i == first:
            a = -b  # D
        elif i in column_at:
            a = column_at[i]  # L_a
        else:
            a = -column_at[i - 1]  # U_-a
        cells[a, b] = cells[-b, -a] = entry

    numbers = _centred_numbers(len(original) - 1, has_middle=any(a == 0 for a, _ in cells))
    plain = {a: i for i, a in enumerate(numbers, 1)}
    return SparseMatrix(len(numbers), {(plain[a], plain[b]): entry for (a, b), entry in cells.items()})


def _centred_numbers(k: int, has_middle: bool) -> list[int]:
    """The numbers -k to k of the rows, with 0 only if there is a middle row."""
    return [a for a in range(-k, k + 1) if a != 0 or has_middle]


def to_matrix(value: object) -> SparseMatrix:
    fields = named_fields(value, ("diagonal", "matrix"))
    if "diagonal" not in fields:
        raise Unreadable(
            "it has no flag, and a bare row-Fishburn matrix stands for two orders",
            f"give the flag diagonal, true or false, as in {EXAMPLE}",
        )
    if "matrix" not in fields:
        raise Unreadable("it has a flag, but no matrix")
    flag = fields["diagonal"]
    diagonal = _FLAGS.get(shown(flag) if type(flag) is int else str(flag).strip("\"'").lower())
    if diagonal is None:
        raise Unreadable(f"{shown(flag)} stands where true or false should")
    matrix = matrix_form.row_fishburn_matrix(fields["matrix"])
    if not matrix.entries:
        raise NoSuchObject("its matrix is empty, and the bijection starts at size 1")
    return from_row_fishburn(FlaggedMatrix(diagonal, matrix))


def from_matrix(matrix: SparseMatrix) -> dict[str, object]:
    if not matrix.entries:
        raise ObjectError(f"the empty order has no image in the form {NAME}, which starts at size 1")
    edge = matrix.magnitude + 1
    for (i, j), entry in matrix.entries.items():
        if (mirrored := matrix.entries.get((edge - j, edge - i), 0)) != entry:
            raise ObjectError(
                f"this is not a self-dual order, as the form {NAME} needs: in its matrix the cell ({i},{j}) "
                f"holds {shown(entry)}, but the mirror cell ({edge - j},{edge - i}) holds {shown(mirrored)}"
            )
    image = to_row_fishburn(matrix)
    return {"diagonal": image.diagonal, "matrix": image.matrix.rows()}


def reading_memory(text: str) -> int:
    return 3 * matrix_form.reading_memory(text)  # The order has two cells for each cell that is read.


def writing_memory(matrix: SparseMatrix) -> int:
    return matrix_form.writing_memory(matrix)  # The image has at most one row more than the order.
