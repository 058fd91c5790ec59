r"""Tables of numbers for people, which never cut a digit at any width of the terminal.

rich's own Table crops wide fields, and takes seconds over thousands of long ones, so a `Grid` sets its own
lines. Counts by one statistic make a triangle, and any others a list with one row for each count.

A triangle that is too wide is cut into blocks of columns, which stand one below the other. Every block has
its own header and the index of each row. A block leaves out the rows that have no number in it.

>>> rows = {1: [1], 2: [1, 1], 3: [1, 3, 1], 4: [1, 6, 7, 1]}
>>> left, right = triangle_blocks(rows, width=10, first_column=1)
>>> left.header, left.rows
(['n\\k', '1', '2'], [['1', '1', ''], ['2', '1', '1'], ['3', '1', '3'], ['4', '1', '6']])
>>> right.header, right.rows
(['n\\k', '3', '4'], [['3', '1', ''], ['4', '7', '1']])
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import zip_longest
from typing import NamedTuple

from gmpy2 import mpz
from rich.console import Console, ConsoleOptions
from rich.segment import Segment, Segments
from rich.style import Style
from rich.text import Text

from fishcount.formats.listing import Listing
from fishcount.formats.wrapping import is_integer, wrapped
from fishcount.series.dense import ZERO

GAP = 2  # spaces between columns
CORNER = r"n\k"

# A wrapped column any narrower is harder to read than one field to a line.
NARROWEST_WRAPPED = 12

# A wide triangle is easier to read as a list if its rectangle has more places than this per nonzero count.
MOST_PLACES_PER_COUNT = 20

_LINES_PER_PRINT = 500
_HEADER, _KEY, _FAINT = Style(bold=True), Style(color="cyan"), Style(dim=True)


class Grid(NamedTuple):
    """Right-aligned columns, of which the first `keys` say what a row is. Only the last one wraps."""

    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    keys: int = 1

    def widths(self) -> list[int]:
        return [max(map(len, column)) for column in zip(self.header, *self.rows, strict=True)]

    def least_width(self) -> int:
        """The narrowest terminal that can show the table in columns, with the last one wrapped."""
        *others, last = self.widths()
        return sum(others) + GAP * len(others) + min(last, NARROWEST_WRAPPED)

    def lines(self, options: ConsoleOptions) -> Iterator[list[Segment]]:
        """The header, a rule and the rows, as styled lines no wider than the terminal."""
        if self.least_width() > options.max_width:
            yield from self._records(options.max_width)
            return
        *others, last = self.widths()
        indent = sum(others) + GAP * len(others)
        last = min(last, options.max_width - indent)

        def aligned(fields: Sequence[str]) -> list[str]:
            return [field.rjust(width) + " " * GAP for field, width in zip(fields, others, strict=False)]

        yield [Segment("".join(aligned(self.header)) + self.header[-1].rjust(last), _HEADER)]
        yield [Segment(("-" if options.ascii_only else "─") * (indent + last), _FAINT)]
        for row in self.rows:
            fields, (first, *rest) = aligned(row), wrapped(row[-1], last)
            values = "".join(fields[self.keys :]) + first.rjust(last)
            yield [Segment("".join(fields[: self.keys]), _KEY), Segment(values.rstrip())]
            align = str.rjust if is_integer(row[-1]) else str.ljust
            yield from ([Segment(" " * indent + align(piece, last))] for piece in rest)

    def _records(self, width: int) -> Iterator[list[Segment]]:
        """For a terminal too narrow for columns: each field on a line of its own, as `name: value`."""
        for row in self.rows:
            for at, (name, field) in enumerate(zip(self.header, row, strict=True)):
                text, style = f"{name}: {field}", _KEY if at < self.keys else None
                yield from (
                    [Segment(text[start : start + width], style)] for start in range(0, len(text), width)
                )
            yield []


def print_text(console: Console, text: str, style: str = "") -> None:
    """Print the text wrapped at spaces. Brackets in it are not taken for rich's markup."""
    for line in Text(text, style).wrap(console, console.width, overflow="fold"):
        line.rstrip()
        console.print(line, soft_wrap=True)


def print_grid(console: Console, grid: Grid) -> None:
    segments: list[Segment] = []
    for at, line in enumerate(grid.lines(console.options), 1):
        segments += [*line, Segment.line()]
        if at % _LINES_PER_PRINT == 0:
            console.print(Segments(segments), end="", crop=False)
            segments = []
    console.print(Segments(segments), end="", crop=False)


def print_table(console: Console, title: str, blocks: Sequence[Grid], *captions: str) -> None:
    """The title, each block after a blank line, and then the captions that are not empty."""
    print_text(console, title, "bold")
    for block in blocks:
        console.print()
        print_grid(console, block)
    if any(captions):
        console.print()
    for caption in filter(None, captions):
        print_text(console, caption, "dim")


def print_counts(console: Console, listing: Listing, stored: bool = False) -> None:
    """A `stored` table goes to a file. It is as wide as it needs to be, and records its command."""
    blocks, legend = _as_triangle(listing, console.width), ""
    if blocks:
        legend = f"Row n is the {listing.columns[0]}, and column k is {listing.columns[1]}."
    else:
        rows = [(*map(str, key), str(count)) for key, count in listing.rows()]
        blocks = [Grid([*listing.columns, "count"], rows, len(listing.columns))]
        if stored:
            console.width = max(console.width, blocks[0].least_width())
    print_table(console, listing.title, blocks, legend, listing.caption)
    if stored:
        console.print(Text(f"Command: {listing.command}"), soft_wrap=True)


def _as_triangle(listing: Listing, width: int) -> list[Grid]:
    """The blocks of the listing's triangle, with its row sums; none where a list is easier to read."""
    if len(listing.columns) != 2:
        return []
    columns = listing.longest_row()
    is_sparse = len(listing.indices) * columns > MOST_PLACES_PER_COUNT * len(listing.counts)
    if is_sparse and (1 + GAP) * columns > width:
        return []
    rows = listing.triangle()
    sums = [sum(row, ZERO) for row in rows]
    if listing.modulus:
        sums = [total % listing.modulus for total in sums]
    blocks = triangle_blocks(dict(zip(listing.indices, rows, strict=True)), width, listing.first_column, sums)
    # A single row that needs several blocks reads better from top to bottom.
    return [] if len(rows) == 1 and len(blocks) > 1 else blocks


def triangle_blocks(
    rows: Mapping[int, Sequence[mpz]], width: int, first_column: int = 0, sums: Sequence[mpz] = ()
) -> list[Grid]:
    """The triangle in blocks of at most `width` characters, for `print_table`.

    `rows` maps each n to its counts, the first of which has k = `first_column`. Any `sums` make a last
    column. There are no blocks if some number is too long to stand beside its n.
    """
    indices = [CORNER, *map(str, rows)]
    by_k = zip_longest(*(map(str, row) for row in rows.values()), fillvalue="")
    columns = [[str(k), *column] for k, column in enumerate(by_k, first_column)]
    if sums:
        columns.append(["sum", *map(str, sums)])
    room = width - max(map(len, indices))
    blocks: list[list[list[str]]] = []
    room_left = 0
    for column in columns:
        needed = GAP + max(map(len, column))
        if needed > room:
            return []
        if needed > room_left:
            blocks.append([])
            room_left = room
        blocks[-1].append(column)
        room_left -= needed
    return [_grid_of(indices, block) for block in blocks]


def _grid_of(indices: list[str], columns: list[list[str]]) -> Grid:
    header, *rows = map(list, zip(indices, *columns, strict=True))
    return Grid(header, [row for row in rows if any(row[1:])])
