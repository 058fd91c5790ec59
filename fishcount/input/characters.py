"""The characters that editors, terminals and web pages put in place of plain ones."""

import re

_PLAINER = (
    ("[\u00a0\u2000-\u200a\u202f\u205f\u3000\f\v]", " "),
    ("[\ufeff\u200b-\u200f\u2060\u00ad\x1a]|\x1b\\[[0-9;]*m", ""),  # invisible marks, and colours
    ("[\u2212\u2013]", "-"),
    ("[\u201c\u201d]", '"'),
    ("[\u2018\u2019]", "'"),
    ("\u2026", "..."),
    ("\uff0c", ","),
)


def plainer(text: str) -> str:
    r"""The text with ASCII spaces, signs, quotes and digits in place of typographic ones.

    Bytes that are not UTF-8, kept by `surrogateescape`, are taken for Windows' code page. Digits are the
    same in every legacy code page, so a wrong guess can garble only words.

    >>> plainer("\u22121,\u00a0\uff12\u2026")
    '-1, 2...'
    """
    if text.isascii() and not any(control in text for control in "\f\v\x1a\x1b"):
        return text
    text = re.sub("[\udc80-\udcff]", _legacy_character, text)
    return re.sub("[\uff10-\uff19]", lambda wide: str(int(wide[0])), rewritten(text, _PLAINER))


def rewritten(text: str, rules: tuple[tuple[str, str], ...]) -> str:
    """The text after each rule in turn has replaced all matches of its pattern."""
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement, text)
    return text


def _legacy_character(escaped: re.Match[str]) -> str:
    return bytes([ord(escaped[0]) - 0xDC00]).decode("cp1252", "replace")
