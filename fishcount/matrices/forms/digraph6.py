"""nauty's format for the arcs of `poset`, numbered from 0. Source: McKay's formats.txt, in nauty.

After "&" come the number n of vertices, and the adjacency matrix by rows, six bits to a character from
"?" on. Past 62, n has "~" and three characters, and past 258047 it has "~~" and six.
"""

import re

from fishcount.matrices.forms.notation import Unreadable, shown
from fishcount.matrices.forms.relation import covers_after, matrix_of
from fishcount.matrices.sparse import SparseMatrix
from fishcount.text import plural, quoted

NAME, PHRASE, EXAMPLE = "digraph6", "an interval order", "&DGKW??"

HEADER = ">>digraph6<<"

_BITS_OF = {63 + six: format(six, "06b") for six in range(64)}
_CHARACTER_OF = {bits: chr(code) for code, bits in _BITS_OF.items()}


def to_matrix(value: object) -> SparseMatrix:
    if not isinstance(value, str):
        raise Unreadable(f"{shown(value)} stands where a string should")
    text = value.strip().removeprefix(HEADER)
    if not text.startswith("&"):
        raise Unreadable("it does not start with '&'")
    if foreign := re.search("[^?-~]", text[1:]):
        raise Unreadable(f"{quoted(foreign[0])} is no character of the format")
    head = re.match("&(?:~~(.{6})|~([^~]..)|([^~]))", text)
    if not head:
        raise Unreadable("it ends before the number of vertices")
    n, body = int("".join(head.groups("")).translate(_BITS_OF), 2), text[head.end() :]
    if len(body) != (needed := -(-n * n // 6)):
        raise Unreadable(f"its {n} by {n} matrix takes {plural(needed, 'character')}, not {len(body)}")
    bits = body.translate(_BITS_OF)
    if "1" in bits[n * n :]:
        raise Unreadable("its last character is not padded with zeros")
    return matrix_of(n, (divmod(one.start(), n) for one in re.finditer("1", bits)))


def from_matrix(matrix: SparseMatrix) -> str:
    n, after = matrix.size, covers_after(matrix)
    mark, width = ("", 6) if n <= 62 else ("~", 18) if n <= 258047 else ("~~", 36)
    rows = (("0" * after[j].start + "1" * len(after[j])).ljust(n, "0") for _, j in matrix.intervals())
    bits = format(n, f"0{width}b") + "".join(rows) + "0" * (-n * n % 6)
    return "&" + mark + "".join(_CHARACTER_OF[bits[at : at + 6]] for at in range(0, len(bits), 6))


def memory(matrix: SparseMatrix) -> int:
    return 3 * matrix.size**2
