"""Several lists or tables in one file, as one reading in which each of their terms is compared."""

from fishcount.checking.reading.terms import Reading, Term, numbered
from fishcount.errors import FileError


def merged(parts: list[Reading], offset: Term | None) -> Reading:
    """Tables follow one another. A list without indices must be the start of what else is there."""
    parts = sorted(parts, key=lambda part: part.terms[0].line)
    lists = [part for part in parts if not part.terms[0].key]
    tables = [part for part in parts if part.terms[0].key]
    whole = _one_table(tables) if tables else max(lists, key=lambda part: len(part.terms))
    for part in lists:
        if part.gaps:
            raise FileError(
                f"line {part.terms[0].line}: terms are left out before this one, so it has no index; "
                "give every term, or an index for each"
            )
        start = whole.terms[: len(part.terms)]
        if part is not whole and [term.value for term in part.terms] != [term.value for term in start]:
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


def _one_table(tables: list[Reading]) -> Reading:
    """A row that a later table only repeats is compared once."""
    first = tables[0]
    terms: list[Term] = []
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
