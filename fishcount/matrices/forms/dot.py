"""The Hasse diagram in Graphviz's language, on one line. Its elements and arcs are those of `poset`."""

from fishcount.matrices.forms.poset import count_covers, covers
from fishcount.matrices.sparse import SparseMatrix

NAME = "dot"


def from_matrix(matrix: SparseMatrix) -> str:
    """Every element is listed, so that isolated ones show. rankdir=BT draws the higher ones on top."""
    elements = "".join(f"{element}; " for element in range(1, matrix.size + 1))
    arcs = "".join(f"{lower} -> {higher}; " for lower, higher in covers(matrix))
    return f"digraph {{ rankdir=BT; {elements}{arcs}}}"


def writing_memory(matrix: SparseMatrix) -> int:
    return 140 * (matrix.size + count_covers(matrix))  # a short string for each element and each arc
