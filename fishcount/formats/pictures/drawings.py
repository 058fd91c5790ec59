"""Single objects on a terminal: the matrix beside its intervals, or an overview where that is too wide."""

from collections import Counter
from collections.abc import Iterable
from itertools import zip_longest

from rich.console import Console
from rich.text import Text

from fishcount.families.shapes import Matrix, Shape
from fishcount.families.statistics import statistics_of
from fishcount.formats.grid import print_text
from fishcount.formats.json_text import dumps
from fishcount.matrices.sparse import SparseMatrix
from fishcount.text import plural

GAP = 4
OVERVIEW_ROWS = 16  # With its title and key, an overview then fits in 24 lines.


def print_objects(
    console: Console, title: str, matrices: Iterable[SparseMatrix], shape: Shape, whole: str | None = None
) -> None:
    """Draw each matrix, and beside or below it the intervals of its order.

    `whole` is a sentence that tells the user how to get an object in full. If it is given, an object that
    is too wide for the terminal is shown in overview, beside its statistics.
    """
    print_text(console, title, "bold")
    seen, any_overview, ascii_only = 0, False, console.options.ascii_only
    for seen, matrix in enumerate(matrices, 1):
        if whole and _width(matrix, shape) > console.width:
            any_overview = True
            left, right = _overview_lines(matrix, console.width, ascii_only), _statistic_lines(matrix, shape)
        else:
            left = _matrix_lines(matrix.dense())
            right = _interval_lines(matrix, ascii_only) if shape.is_order else []
        text = Text.assemble("\n", (f"No. {seen}", "dim"))
        if len(left[0]) + GAP + max(map(len, right), default=0) <= console.width:
            for row, drawing in zip_longest(left, right, fillvalue=""):
                text.append("\n" + (row.ljust(len(left[0]) + GAP) if drawing else row)).append(
                    drawing, "cyan"
                )
        else:
            text.append("\n" + "\n".join([*left, ""])).append("\n" + "\n".join(right), "cyan")
        console.print(text, soft_wrap=True)
    print_text(console, f"\n{seen} in all." + f" {whole}" * any_overview, "dim")


def _width(matrix: SparseMatrix, shape: Shape) -> int:
    """The characters across the drawing of the matrix or of the intervals, whichever is wider."""
    m, digits = matrix.magnitude, len(dumps(max(matrix.entries.values(), default=0)))
    of_matrix = m * (digits + 1) + 3
    of_intervals = 3 * m + len(f"[{m},{m}] x") + digits if shape.is_order else 0
    return max(of_matrix, of_intervals)


def _matrix_lines(matrix: Matrix) -> list[str]:
    """The rows in brackets. Cells below the main diagonal are always zero, and are left blank."""
    width = max((len(dumps(max(row))) for row in matrix), default=0)
    rows = ([dumps(entry) if j >= i else "" for j, entry in enumerate(row)] for i, row in enumerate(matrix))
    return ["[ " + " ".join(cell.rjust(width) for cell in row) + " ]" for row in rows] or ["[ ]"]


def _interval_lines(matrix: SparseMatrix, ascii_only: bool) -> list[str]:
    """One line for each nonzero cell (i, j): a bar from point i to point j, and its number of elements."""
    end, bar, point = "o-." if ascii_only else "●─·"
    lines = []
    for (i, j), copies in sorted(matrix.entries.items()):
        span = end + (bar * (3 * (j - i) - 1) + end) * (j > i)
        drawing = f"{point}  " * (i - 1) + span + f"  {point}" * (matrix.magnitude - j)
        lines.append(f"{drawing}  [{i},{j}]" + f" x{dumps(copies)}" * (copies > 1))
    return lines


def _overview_lines(matrix: SparseMatrix, width: int, ascii_only: bool) -> list[str]:
    """The matrix in square blocks, each shaded by how many of its cells are nonzero."""
    shades = [". ", "::", "++", "**", "##"] if ascii_only else ["· ", "░░", "▒▒", "▓▓", "██"]
    side = max(-(-matrix.magnitude // max(min(OVERVIEW_ROWS, (width - 4) // 2), 1)), 1)
    blocks = range(-(-matrix.magnitude // side))
    nonzero = Counter(((i - 1) // side, (j - 1) // side) for i, j in matrix.entries)
    most = max(nonzero.values(), default=1)
    rows = ("  " * i + "".join(shades[-(-4 * nonzero[i, j] // most)] for j in blocks[i:]) for i in blocks)
    key = f"{shades[-1]} {most} nonzero in {side} x {plural(side, 'cell')}"
    return [f"[ {row} ]".ljust(len(key)) for row in rows] + [key]


def _statistic_lines(matrix: SparseMatrix, shape: Shape) -> list[str]:
    dense = matrix.dense()
    values = {s.name: dumps(s.of(dense)) for s in statistics_of(shape) if s.has_weights}
    # The others stand two to a line, so that all fit on one screen.
    others = [f"{s.name} {dumps(s.of(dense))}" for s in statistics_of(shape) if not s.has_weights]
    paired = [", ".join(others[at : at + 2]) for at in range(0, len(others), 2)]
    name_width, value_width = max(map(len, values)), max(map(len, values.values()))
    return [f"{name:{name_width}}  {value:>{value_width}}" for name, value in values.items()] + paired
