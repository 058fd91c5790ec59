"""Read a whole file: offer its text to each layout in turn, close the ledger, and merge what was found."""

import re
from collections.abc import Callable

from fishcount.checking.reading import harmless, names
from fishcount.checking.reading.comments import without_comments
from fishcount.checking.reading.decoding import lines_of
from fishcount.checking.reading.failures import require_no_failure
from fishcount.checking.reading.layouts.assignments import read_assignments
from fishcount.checking.reading.layouts.columns import read_columns
from fishcount.checking.reading.layouts.entries import read_entries
from fishcount.checking.reading.layouts.grids import read_across, read_under_axis
from fishcount.checking.reading.layouts.json_values import read_json
from fishcount.checking.reading.layouts.lists import read_lists
from fishcount.checking.reading.layouts.markup import without_markup
from fishcount.checking.reading.layouts.rows import read_labelled_rows, read_r_printout, read_triangle
from fishcount.checking.reading.layouts.series import read_series
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.reading.merging import merged
from fishcount.checking.reading.passages import divide
from fishcount.checking.reading.sessions import flattened
from fishcount.checking.reading.terms import Line, Passage, Reading, Wanted, numbered
from fishcount.errors import FileError

# These announce themselves. Each reads its own lines, and hands back the others.
DOCUMENTS = (read_json, read_entries)

# The first of these that knows a passage reads it. The others give None, and leave the ledger alone.
LAYOUTS: tuple[Callable[[Passage, Ledger, Wanted], list[Reading] | None], ...] = (
    read_under_axis,
    read_series,
    read_assignments,
    read_r_printout,
    read_labelled_rows,
    read_across,
    read_triangle,
    read_columns,
    read_lists,
)

_LETTER = re.compile("[A-Za-z]")
_FIRST_INDEX = re.compile(
    r"(?:\(|\bn ?= ?)([0-9]{1,9})(?: ?\.\.|, ?\.\.\.| to )|\bn ?(?:>=|\u2265) ?([0-9]{1,9})"
)


def read(data: bytes, wanted: Wanted = Wanted()) -> Reading:  # noqa: B008
    """The terms in a file. All else in it is harmless, or it is refused.

    >>> [(term.key, int(term.value)) for term in read(b"n;a(n)\\r\\n3;5\\r\\n4;15\\r\\n").terms]
    [((3,), 5), ((4,), 15)]
    """
    lines = lines_of(data)
    ledger = Ledger(lines)
    parts: list[Reading] = []
    for document in DOCUMENTS:
        found, lines = document(lines, ledger, wanted)
        parts += found
    words = [line for line in lines if _LETTER.search(line.text)]
    lines = without_comments(without_markup(lines, ledger), ledger)
    passages, below = divide(flattened(harmless.without_our_own_words(lines, ledger), ledger), ledger)
    commented = {line.number + 1: line for line in words if line.text.startswith("#")}
    for passage in passages:
        parts += _read_passage(_with_header_from_comment(passage, commented), ledger, wanted)
    parts = [part for part in parts if part.terms]
    for line in below:
        require_no_failure(line)
    if not parts:
        raise FileError("it has no terms; give a b-file, a CSV file or a list of whole numbers")
    first = min(part.terms[0].line for part in parts)
    for line in below:
        (harmless.excuse_title if line.number < first else harmless.excuse_caption)(line, ledger)
    ledger.close()
    reading = merged(parts, names.offset_in(words))
    return reading._replace(
        command=reading.command or names.command_in(words),
        a_number=reading.a_number or names.heading_in(words),
        mentioned=names.mention_in(words),
        skipped=() if passages and passages[-1].ruled else tuple(at for at, _ in below if at > first),
    )


def _with_header_from_comment(passage: Passage, commented: dict[int, Line]) -> Passage:
    """NumPy and gnuplot name their columns in a comment."""
    at, text = commented.get(passage.lines[0].number, passage.header)
    found = re.findall(r"[^\s,;#]+", text[:200])
    if passage.header.text or not all(names.is_index_name(n) or names.is_value_name(n) for n in found):
        return passage
    return passage._replace(header=Line(at, text.lstrip("# ")))


def _read_passage(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading]:
    parts = next(found for layout in LAYOUTS if (found := layout(passage, ledger, wanted)) is not None)
    parts = [part for part in parts if part.terms]
    if (stated := _FIRST_INDEX.search(passage.label.text)) and parts and not parts[0].terms[0].key:
        parts[0] = parts[0]._replace(terms=numbered(parts[0].terms, int(stated[1] or stated[2])))
    if passage.after_gap and parts:
        parts[0] = parts[0]._replace(gaps=frozenset([parts[0].terms[0].line]))
    return parts
