"""nauty's format for the arcs of `poset`, numbered from 0. Source: McKay's formats.txt, in nauty.

After "&" come the number n of vertices, and the adjacency matrix by rows, six bits to a character from
"?" on. Past 62, n has "~" and three characters, and past 258047 it has "~~" and six. Sage leaves out the "&".

    &BG?        B is 3, and G? is 001000 000000: the rows 001, 000 and 000, so the one arc is 0 -> 2
"""

import re
from itertools import compress

from fishcount.matrices.forms import Table
from fishcount.matrices.forms.notation import Unreadable, shown
from fishcount.matrices.forms.poset import covers_after, matrix_of, require_all_loops_or_none
from fishcount.matrices.sparse import SparseMatrix
from fishcount.text import plural, quoted

NAME, PHRASE, EXAMPLE = "digraph6", "an interval order", "&DGKW??"
TABLE = Table(line_end="")

HEADER = ">>digraph6<<"

_BITS_OF = {63 + six: format(six, "06b") for six in range(64)}
_CHARACTER_OF = {bits: chr(code) for code, bits in _BITS_OF.items()}
_AS_ZERO_OR_ONE = bytes.maketrans(b"01", b"\0\1")


def to_matrix(value: object) -> SparseMatrix:
    if not isinstance(value, str):
        raise Unreadable(f"{shown(value)} stands where a string should")
    n, body = size_and_body(value.strip().removeprefix(HEADER).removeprefix("&"))
    bits = bytearray(body.translate(_BITS_OF), "ascii").translate(_AS_ZERO_OR_ONE)
    if any(bits[n * n :]):
        raise Unreadable("its last character is not padded with zeros")
    # The lists of arcs share these numbers, so an arc takes only a pointer.
    vertices, diagonal = list(range(n)), slice(0, n * n, n + 1)
    require_all_loops_or_none(list(compress(vertices, bits[diagonal])), n)
    bits[diagonal] = bytes(n)
    return matrix_of(n, {y: list(compress(vertices, bits[y::n])) for y in vertices})


def size_and_body(text: str) -> tuple[int, str]:
    """The number of vertices and the characters of the adjacency matrix, from what follows the "&"."""
    if foreign := re.search("[^?-~]", text):
        raise Unreadable(f"{quoted(foreign[0])} is no character of the format")
    head = re.match("~~(.{6})|~([^~]..)|([^~])", text)
    if not head:
        raise Unreadable("it ends before the number of vertices")
    n, body = int("".join(head.groups("")).translate(_BITS_OF), 2), text[head.end() :]
    if len(body) != (needed := -(-n * n // 6)):
        is_graph6 = len(body) == -(-n * (n - 1) // 12)
        raise Unreadable(
            f"its {n} by {n} matrix takes {plural(needed, 'character')}, not {len(body)}",
            "that is the length of an undirected graph in graph6, so give a digraph" if is_graph6 else None,
        )
    return n, body


def from_matrix(matrix: SparseMatrix) -> str:
    n, after = matrix.size, covers_after(matrix)
    mark, width = ("", 6) if n <= 62 else ("~", 18) if n <= 258047 else ("~~", 36)
    rows = (("0" * after[j].start + "1" * len(after[j])).ljust(n, "0") for _, j in matrix.intervals())
    bits = format(n, f"0{width}b") + "".join(rows) + "0" * (-n * n % 6)
    return "&" + mark + "".join(_CHARACTER_OF[bits[at : at + 6]] for at in range(0, len(bits), 6))


def reading_memory(text: str) -> int:
    """A character's six bits take a byte each, in up to three copies, and an arc is in two lists."""
    arcs = sum(text.count(chr(code)) * bits.count("1") for code, bits in _BITS_OF.items())
    return 20 * len(text) + 18 * arcs


def writing_memory(matrix: SparseMatrix) -> int:
    return 3 * matrix.size**2  # each bit as a character, in up to three copies
