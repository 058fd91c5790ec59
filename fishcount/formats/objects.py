"""Single objects: a matrix to a line, as JSON, or drawn beside the intervals of its order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import TYPE_CHECKING

from fishcount.families.shapes import Matrix, Shape
from fishcount.families.statistics import statistics_of
from fishcount.formats.json_text import dumps
from fishcount.matrices.enumeration import intervals

if TYPE_CHECKING:
    from rich.console import Console


def plain(matrices: Iterable[Matrix]) -> Iterator[str]:
    """Nested lists, which Python, Sage and GAP read."""
    return (dumps(matrix).replace(" ", "") + "\n" for matrix in matrices)


def json(matrices: Iterable[Matrix], shape: Shape) -> Iterator[str]:
    statistics = statistics_of(shape)
    for matrix in matrices:
        order = {"intervals": intervals(matrix)} if shape.is_order else {}
        yield dumps({"matrix": matrix, **{s.name: s.of(matrix) for s in statistics}, **order}) + "\n"


def print_objects(console: Console, title: str, matrices: Iterable[Matrix], shape: Shape) -> None:
    from rich.text import Text

    from fishcount.formats.grid import print_text

    print_text(console, title, "bold")
    seen = 0
    for seen, matrix in enumerate(matrices, 1):
        left = _matrix_lines(matrix)
        right = _interval_lines(matrix, console.options.ascii_only) if shape.is_order else []
        text = Text.assemble("\n", (f"No. {seen}", "dim"))
        if len(left[0]) + 4 + max(map(len, right), default=0) <= console.width:
            for row, drawing in zip_longest(left, right, fillvalue=""):
                text.append("\n" + (row.ljust(len(left[0]) + 4) if drawing else row)).append(drawing, "cyan")
        else:
            text.append("\n" + "\n".join([*left, ""])).append("\n" + "\n".join(right), "cyan")
        console.print(text, soft_wrap=True)
    print_text(console, f"\n{seen} in all.", "dim")


def _matrix_lines(matrix: Matrix) -> list[str]:
    """Cells below the main diagonal are always zero, and are left blank."""
    width = max((len(dumps(max(row))) for row in matrix), default=0)
    rows = ([dumps(entry) if j >= i else "" for j, entry in enumerate(row)] for i, row in enumerate(matrix))
    return ["[ " + " ".join(cell.rjust(width) for cell in row) + " ]" for row in rows] or ["[ ]"]


def _interval_lines(matrix: Matrix, ascii_only: bool) -> list[str]:
    """One line for each nonzero cell. An element is below another if its interval ends before that starts."""
    end, bar, point = "o-." if ascii_only else "●─·"
    lines = []
    for i, row in enumerate(matrix):
        for j, copies in enumerate(row):
            if copies:
                span = end + (bar * (3 * (j - i) - 1) + end) * (j > i)
                drawing = f"{point}  " * i + span + f"  {point}" * (len(matrix) - 1 - j)
                lines.append(f"{drawing}  [{i + 1},{j + 1}]" + f" x{dumps(copies)}" * (copies > 1))
    return lines
