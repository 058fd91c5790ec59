"""How text was encoded, and the characters that editors and web pages put in place of plain ones."""

import codecs
import re

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_PLAINER = (
    ("[\u00a0\u2000-\u200a\u202f\u205f\u3000\f\v]", " "),
    ("[\ufeff\u200b-\u200f\u2060\u00ad\x1a]|\x1b\\[[0-9;]*m", ""),
    ("[\u2212\u2013]", "-"),
    ("[\u201c\u201d]", '"'),
    ("[\u2018\u2019]", "'"),
    ("\u2026", "..."),
    ("\uff0c", ","),
    ("[\x85\u2028\u2029]", "\n"),
)


def encoding_of(start: bytes) -> str | None:
    """By its byte-order mark, or by the zero bytes of UTF-16. None for UTF-8 and the legacy code pages."""
    encoding = next((name for mark, name in _MARKS if start.startswith(mark)), None)
    for first, name in ((1, "utf-16-le"), (0, "utf-16-be")):
        if not encoding and start[first:4096:2].count(0) > len(start[:4096]) // 4:
            encoding = name
    return encoding


def _legacy_character(escaped: re.Match[str]) -> str:
    return bytes([ord(escaped[0]) - 0xDC00]).decode("cp1252", "replace")


def plainer(text: str) -> str:
    """Bytes that are not UTF-8, kept by `surrogateescape`, are taken for Windows' code page.

    Digits are the same in every legacy code page, so a wrong guess can garble only comments.
    """
    if text.isascii() and not any(control in text for control in "\f\v\x1a\x1b"):
        return text
    text = re.sub("[\udc80-\udcff]", _legacy_character, text)
    for pattern, plain in _PLAINER:
        text = re.sub(pattern, plain, text)
    return re.sub("[\uff10-\uff19]", lambda wide: str(int(wide[0])), text)
