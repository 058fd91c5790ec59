"""Read a whole file without --strict: take off what surrounds the terms, read each passage, and merge."""

import heapq
import re
from collections.abc import Callable

from fishcount.checking.reading import names, prose, surroundings
from fishcount.checking.reading.layouts import columns, expressions, json_values, lists, oeis_entries, rows
from fishcount.checking.reading.layouts.passage import NO_LINE, Passage
from fishcount.checking.reading.ledger import Ledger, digits_in
from fishcount.checking.reading.passages import Division, divide
from fishcount.checking.terms import GivenTerm, Reading, Wanted, numbered
from fishcount.errors import FileError
from fishcount.input.comments import without_comments
from fishcount.input.decoding import Line
from fishcount.text import quoted

# These formats announce themselves. Each reads its own lines, and hands back the others.
DOCUMENTS = (oeis_entries.read_oeis_entries, json_values.read_json)

# The first of these that knows a passage reads it. The others give None, and leave the ledger alone.
LAYOUTS: tuple[Callable[[Passage, Ledger, Wanted], list[Reading] | None], ...] = (
    rows.read_under_axis,
    expressions.read_series,
    expressions.read_assignments,
    rows.read_r_printout,
    rows.read_indexed_rows,
    rows.read_across,
    rows.read_triangle,
    columns.read_columns,
    lists.read_lists,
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
    ledger, whole_file = Ledger(lines), lines
    lines, prompted = surroundings.without_prompts(surroundings.with_powers_lowered(lines, ledger), ledger)
    parts: list[Reading] = []
    for document in DOCUMENTS:
        found, lines = document(lines, ledger, wanted)
        parts += [part for part in found if part.terms]
    words = [line for line in lines if _LETTER.search(line.text)]
    division = divide(surroundings.bare_lines(lines, ledger), prompted, ledger)

    comments_above = {line.number + 1: line for line in words if line.text.startswith("#")}
    offset = names.offset_in(words)
    used = {at for at, line in division.text if offset and at == offset.line and names.is_bare_offset(line)}
    for passage in division.passages:
        found = _read_passage(_with_header_from_comment(passage, comments_above), ledger, wanted)
        if any(part.columns for part in found) and names.only_names_columns(passage.header.text):
            used.add(passage.header.number)
        parts += found
    if not any(part.terms for part in parts):
        raise _no_terms(division, whole_file)
    _skip_prose(division, parts, used, ledger)

    skipped = ledger.close()
    reading = _merged(parts, offset)
    return reading._replace(
        command=reading.command or names.command_in([*words, *whole_file]),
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


def _no_terms(division: Division, lines: list[Line]) -> FileError:
    """The refusal names the line with the most digits, since the terms may have been meant to be there."""
    failed = [command for command in division.commands if prose.is_bare_failure(command.text)]
    for line in [*failed, *division.text]:
        prose.require_no_failure(line)
    remedy = "give a b-file, a CSV file or a list of whole numbers"
    at, text = max(lines, key=lambda line: digits_in(line.text), default=NO_LINE)
    if not digits_in(text):
        return FileError(f"it has no terms; {remedy}")
    is_comment = not any(line.number == at and digits_in(line.text) for line in without_comments(lines))
    cause = "are in a comment" if is_comment else "were not understood as terms"
    return FileError(f"it has no terms: the numbers of line {at}, {quoted(text.strip())}, {cause}; {remedy}")


def _skip_prose(division: Division, parts: list[Reading], used: set[int], ledger: Ledger) -> None:
    """Judge the commands and the text, but for the `used` headers and offsets.

    Text is a title if it stands above all the terms or just above a passage, and is otherwise a caption.
    """
    ends = [term.line for part in parts for term in part.terms[:1] + part.terms[-1:]]
    first, last = min(ends), max(ends)
    for line in division.commands:
        prose.skip_command(line, ledger, is_last=line.number > last)
    headers = {passage.header.number for passage in division.passages}
    for line in division.text:
        if line.number in used:
            ledger.excuse(line)
        elif line.number < first or line.number in headers:
            prose.skip_title(line, ledger, below_terms=line.number > first)
        else:
            prose.skip_caption(line, ledger)


def _merged(parts: list[Reading], offset: GivenTerm | None) -> Reading:
    """Tables follow one another. A list without indices must be the start of what else is there."""
    parts = _with_blocks_joined(sorted(parts, key=lambda part: (part.terms or part.sums)[0].line))
    bare = [part for part in parts if not part.terms[0].key]
    tables = [part for part in parts if part.terms[0].key]
    whole = _one_table(tables) if tables else max(bare, key=lambda part: len(part.terms))
    for part in bare:
        if part.gaps:
            raise FileError(
                f"line {part.terms[0].line}: terms are left out before this one, so it has no index; "
                "give every term, or an index for each"
            )
        start = whole.terms[: len(part.terms)]
        if [term.value for term in part.terms] != [term.value for term in start]:
            first, second = sorted([part.terms[0].line, whole.terms[0].line])
            raise FileError(
                f"line {second}: it holds more than one list, and this differs from that of line {first}; "
                "keep the one to check, and start other lines with #"
            )
    return whole._replace(
        terms=numbered(whole.terms, int(offset.value)) if offset and not tables else whole.terms,
        offset=offset or whole.offset,
        command=next((part.command for part in parts if part.command), None),
        a_number=next((part.a_number for part in parts if part.a_number), None),
    )


def _with_blocks_joined(parts: list[Reading]) -> list[Reading]:
    """Join the blocks of a wide triangle. A block belongs to the one above if its columns come later."""
    runs: list[list[Reading]] = []
    for part in parts:
        above = runs[-1][-1].column_keys if runs else None
        if above and part.column_keys is not None and all(k > above[-1] for k in part.column_keys):
            runs[-1].append(part)
        elif part.terms:
            runs.append([part])
        else:
            raise FileError(f"line {part.sums[0].line}: the row has a sum but no terms; give the whole table")
    return [run[0] if len(run) == 1 else _side_by_side(run) for run in runs]


def _side_by_side(blocks: list[Reading]) -> Reading:
    """Merging, unlike sorting, leaves a row that is out of order for the comparison to find."""
    terms = heapq.merge(*(block.terms for block in blocks), key=lambda term: term.key[0])
    sums = tuple(total for block in blocks for total in block.sums)
    return blocks[0]._replace(terms=list(terms), sums=sums)


def _one_table(tables: list[Reading]) -> Reading:
    """Join tables that have the same columns. A row that a later table only repeats is compared once."""
    first = tables[0]
    terms: list[GivenTerm] = []
    seen: set[object] = set()
    for table in tables:
        for term in table.terms:
            if len(term.key) != len(first.terms[0].key) or table.by_place != first.by_place:
                raise FileError(
                    f"line {term.line}: a column is missing or added; make it like the other lines"
                )
        if len(first.columns) > 1 and table.columns and table.columns != first.columns:
            raise FileError(
                f"line {table.terms[0].line}: its table has other columns than the first; remove one"
            )
        terms += [term for term in table.terms if term[1:] not in seen] if seen else table.terms
        if table is not tables[-1]:
            seen.update(term[1:] for term in table.terms)
    return first._replace(
        terms=terms,
        sums=tuple(total for table in tables for total in table.sums),
        gaps=frozenset(line for table in tables for line in table.gaps),
    )
