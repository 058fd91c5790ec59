"""What the OEIS asks of a b-file: its own numbering, plain text, and terms that are not too long."""

import re

from gmpy2 import mpz

from fishcount.formats.listing import Listing

MOST_DIGITS = 1000

_LINE_START = rb"(?m)^(?:\xef\xbb\xbf)?"  # with the byte-order mark of the first line

# What the OEIS does not take in the text of a b-file.
_FLAWS = {
    "a byte-order mark": rb"\A(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)",
    "CR in its line ends": rb"\r",
    "tabs": _LINE_START + rb"[ 0-9-]*\t",
    "no final LF": rb"[^\n\x00]\Z",
    "leading zeros": _LINE_START + rb"[ \t]*(?:-?[0-9]+[ \t]+)?-?0[0-9]",
    f"a term of over {MOST_DIGITS} digits": _LINE_START
    + rb"[ \t]*-?[0-9]+[ \t]+-?[1-9][0-9]{%d}" % MOST_DIGITS,
}


def numbered_from(offset: int, listing: Listing) -> Listing:
    """The listing's terms as one sequence, whose first term has the index `offset`."""
    counts: dict[tuple[int, ...], mpz] = {
        (n,): count for n, (_, count) in enumerate(listing.sequence(), offset)
    }
    return listing._replace(columns=("n",), indices=range(offset, offset + len(counts)), counts=counts)


def length_notice(listing: Listing) -> str | None:
    """A sentence that says from where the terms are too long for the OEIS, or None if none is."""
    too_long = mpz(10) ** MOST_DIGITS
    for at, (n, count) in enumerate(listing.sequence()):
        if abs(count) >= too_long:
            extent = f"the last index within that limit is {mpz(n - 1)}" if at else "the first term is longer"
            return (
                f"The b-file is complete, but the OEIS takes terms of at most {MOST_DIGITS} digits; {extent}."
            )
    return None


def flaws_in(b_file: bytes) -> list[str]:
    r"""What the OEIS would not take in the text of a b-file.

    >>> flaws_in(b"0 1\r\n1 01")
    ['CR in its line ends', 'no final LF', 'leading zeros']
    >>> flaws_in(b"\xef\xbb\xbf0\t1\n")
    ['a byte-order mark', 'tabs']
    """
    return [flaw for flaw, pattern in _FLAWS.items() if re.search(pattern, b_file)]
