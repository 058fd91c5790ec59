"""Read a whole file without --strict: take off what surrounds the terms, read each passage, and merge."""

import re
from collections.abc import Callable

from fishcount.checking.reading import names, prose
from fishcount.checking.reading.comments import uncommented
from fishcount.checking.reading.failures import require_no_failure
from fishcount.checking.reading.layouts.assignments import read_assignments
from fishcount.checking.reading.layouts.columns import read_columns
from fishcount.checking.reading.layouts.grids import read_across, read_under_axis
from fishcount.checking.reading.layouts.json_values import read_json
from fishcount.checking.reading.layouts.lists import read_lists
from fishcount.checking.reading.layouts.markup import without_markup
from fishcount.checking.reading.layouts.oeis_entries import read_oeis_entries
from fishcount.checking.reading.layouts.passage import Passage
from fishcount.checking.reading.layouts.rows import read_indexed_rows, read_r_printout, read_triangle
from fishcount.checking.reading.layouts.series import read_series
from fishcount.checking.reading.ledger import Ledger
from fishcount.checking.reading.merging import merged
from fishcount.checking.reading.own_tables import without_our_own_words
from fishcount.checking.reading.passages import Division, divide
from fishcount.checking.reading.sessions import flattened, with_powers_lowered, without_prompts
from fishcount.checking.terms import Reading, Wanted, numbered
from fishcount.errors import FileError
from fishcount.input.decoding import Line

# These formats announce themselves. Each reads its own lines, and hands back the others.
DOCUMENTS = (read_oeis_entries, read_json)

# The first of these that knows a passage reads it. The others give None, and leave the ledger alone.
LAYOUTS: tuple[Callable[[Passage, Ledger, Wanted], list[Reading] | None], ...] = (
    read_under_axis,
    read_series,
    read_assignments,
    read_r_printout,
    read_indexed_rows,
    read_across,
    read_triangle,
    read_columns,
    read_lists,
)

_LETTER = re.compile("[A-Za-z]")
_FIRST_INDEX = re.compile(
    r"(?:\(|\bn ?= ?)([0-9]{1,9})(?: ?\.\.|, ?\.\.\.| to )|\bn ?(?:>=|\u2265) ?([0-9]{1,9})"
)


def read(lines: list[Line], wanted: Wanted = Wanted()) -> Reading:  # noqa: B008
    """The terms in a file's lines, none of which is blank, and the text that was skipped.

    >>> reading = read([Line(1, "Table 1"), Line(2, "n;a(n)"), Line(3, "3;5"), Line(4, ">>> 4;15")])
    >>> [(term.key, int(term.value)) for term in reading.terms], reading.skipped
    ([((3,), 5), ((4,), 15)], (Skipped(line=1, text='Table 1', field=None),))
    """
    ledger = Ledger(lines)
    lines, prompted = without_prompts(with_powers_lowered(lines, ledger), ledger)
    parts: list[Reading] = []
    for document in DOCUMENTS:
        found, lines = document(lines, ledger, wanted)
        parts += found
    words = [line for line in lines if _LETTER.search(line.text)]
    lines = uncommented(without_markup(lines, ledger), ledger)
    division = divide(flattened(without_our_own_words(lines, ledger), ledger), prompted, ledger)

    comments_above = {line.number + 1: line for line in words if line.text.startswith("#")}
    offset = names.offset_in(words)
    used = {at for at, line in division.text if offset and at == offset.line and names.is_bare_offset(line)}
    for passage in division.passages:
        found = _read_passage(_with_header_from_comment(passage, comments_above), ledger, wanted)
        if any(part.columns for part in found) and names.only_names_columns(passage.header.text):
            used.add(passage.header.number)
        parts += found
    _skip_prose(division, parts, used, ledger)

    skipped = ledger.close()
    reading = merged(parts, offset)
    return reading._replace(
        command=reading.command or names.command_in(words),
        a_number=reading.a_number or names.heading_in(words),
        mentioned=names.mention_in(words),
        skipped=skipped,
    )


def _with_header_from_comment(passage: Passage, comments_above: dict[int, Line]) -> Passage:
    """NumPy and gnuplot name their columns in a comment."""
    at, text = comments_above.get(passage.lines[0].number, passage.header)
    found = re.findall(r"[^\s,;#]+", text[:200])
    if passage.header.text or not all(map(names.is_column_name, found)):
        return passage
    return passage._replace(header=Line(at, text.lstrip("# ")))


def _read_passage(passage: Passage, ledger: Ledger, wanted: Wanted) -> list[Reading]:
    """Read by the first layout that fits, and apply what the lead and an ellipsis say of the indices."""
    parts = next(found for layout in LAYOUTS if (found := layout(passage, ledger, wanted)) is not None)
    parts = [part for part in parts if part.terms or part.sums]
    if parts and parts[0].terms:
        if (stated := _FIRST_INDEX.search(passage.lead.text)) and not parts[0].terms[0].key:
            parts[0] = parts[0]._replace(terms=numbered(parts[0].terms, int(stated[1] or stated[2])))
        if passage.after_gap:
            parts[0] = parts[0]._replace(gaps=frozenset([parts[0].terms[0].line]))
    return parts


def _skip_prose(division: Division, parts: list[Reading], used: set[int], ledger: Ledger) -> None:
    """Judge the commands and the text, but for the `used` headers and offsets.

    Text is a title if it stands above all the terms or just above a passage, and is otherwise a caption.
    """
    ends = [term.line for part in parts for term in part.terms[:1] + part.terms[-1:]]
    first, last = min(ends, default=0), max(ends, default=0)
    for line in division.commands:
        prose.skip_command(line, ledger, is_last=line.number > last)
    if not ends:
        for line in division.text:
            require_no_failure(line)
        raise FileError("it has no terms; give a b-file, a CSV file or a list of whole numbers")
    headers = {passage.header.number for passage in division.passages}
    for line in division.text:
        if line.number in used:
            ledger.excuse(line)
        elif line.number < first or line.number in headers:
            prose.skip_title(line, ledger, below_terms=line.number > first)
        else:
            prose.skip_caption(line, ledger)
