r"""Counts as a table for people: a triangle for one statistic, or else one row for each count.

A triangle that is too wide is cut into blocks of columns, which stand one below the other. Every block has
its own header and the index of each row. A block leaves out the rows that have no number in it.

>>> rows = {1: [1], 2: [1, 1], 3: [1, 3, 1], 4: [1, 6, 7, 1]}
>>> left, right = triangle_blocks(rows, width=10, first_column=1)
>>> left.header, left.rows
(['n\\k', '1', '2'], [['1', '1', ''], ['2', '1', '1'], ['3', '1', '3'], ['4', '1', '6']])
>>> right.header, right.rows
(['n\\k', '3', '4'], [['3', '1', ''], ['4', '7', '1']])
"""

from collections.abc import Mapping, Sequence
from itertools import zip_longest

from gmpy2 import mpz
from rich.console import Console
from rich.text import Text

from fishcount.formats.grid import GAP, Grid, print_table
from fishcount.formats.listing import Listing
from fishcount.series.dense import ZERO

CORNER = r"n\k"

# A wide triangle is easier to read as a list if its rectangle has more places than this per nonzero count.
MOST_PLACES_PER_COUNT = 20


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
