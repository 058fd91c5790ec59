"""The caption below a table of counts, which names the OEIS entries that hold them."""

from gmpy2 import mpz

from fishcount.families.request import FAMILIES, Request
from fishcount.families.statistics import BY_NAME, REDUCED_SIZE, SIZE
from fishcount.oeis.catalogue import oeis_catalogue, oeis_entry_for, sequences_in
from fishcount.oeis.sequences import Sequence


def caption_of(request: Request, trimmed: list[mpz] | None = None) -> str:
    """A line for the OEIS entry that is the whole table, and one for each that shares a part of it.

    `trimmed` are the terms of the table, if it is a trimmed triangle.

    >>> from fishcount.families.request import make_request
    >>> print(caption_of(make_request("general", by="classes", mod=5)))
    OEIS A242153, with each row reversed, modulo 5.
    See also OEIS A242164, with a(n) = T(2n, n).
    """
    found = sequences_in(request)
    whole = [sequence for sequence in found if sequence.is_all_of(request)]
    modulo = f", modulo {mpz(request.modulus)}" if request.modulus else ""
    lines = [f"OEIS {_described(sequence, request, trimmed)}{modulo}." for sequence in whole[:1]]
    if not whole and (half := half_of(request)) and (record := oeis_entry_for(half)):
        lines.append(f"After reduced size 0, twice OEIS {_described(record.sequence, half)}{modulo}.")
    lines += [f"See also OEIS {_described(part, request)}." for part in found if part not in whole]
    return "\n".join(lines) or "These counts are not in fishcount's table of OEIS entries."


def half_of(request: Request) -> Request | None:
    """The request for row-Fishburn matrices whose counts are half of these after index 0, by Theorem 4.1."""
    last_column = BY_NAME["maximal"], BY_NAME["minimal"]  # A self-dual order has as many of either.
    if request.index != REDUCED_SIZE or any(s not in last_column for s in request.tracked[1:]):
        return None
    if len(request.tracked) > 2 or REDUCED_SIZE in dict(request.where):
        return None
    return request._replace(
        family=FAMILIES["rowfishburn"],
        index=SIZE,
        by=last_column[:1] * len(request.by),
        where=tuple((last_column[0], span) for _, span in request.where),
    )


def _described(sequence: Sequence, request: Request, trimmed: list[mpz] | None = None) -> str:
    if trimmed:  # A remark on the numbering describes the OEIS entry beside the untrimmed triangle.
        pairs = zip(trimmed, oeis_catalogue()[str(sequence.a_number)].published, strict=False)
        is_alike = all(
            ours == (theirs % request.modulus if request.modulus else theirs) for ours, theirs in pairs
        )
        return f"{sequence.a_number}{'' if is_alike else ', in another layout'}"
    return ", ".join(filter(None, [sequence.a_number, sequence.remark_on(request)]))
