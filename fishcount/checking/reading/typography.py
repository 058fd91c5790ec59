"""Mathematics as a typeset page or a web page has it, in the ASCII that the layouts read."""

from fishcount.input.characters import plainer, rewritten

_SUPERSCRIPTS = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"
_SUBSCRIPTS = "".join(chr(0x2080 + digit) for digit in range(10))
_BARS = "\u2502\u2503\u2506\u2507\u250a\u250b\u254e\u254f\u2551"  # the upright lines of box drawing
_IN_ASCII = str.maketrans(_SUPERSCRIPTS + _SUBSCRIPTS + _BARS, "0123456789" * 2 + "|" * len(_BARS))
_TYPESET = (
    ("(?<=[0-9])[\u2009\u202f](?=[0-9]{3}(?![0-9]))", "_"),  # A thin space only ever groups thousands.
    (f"(?<![{_SUPERSCRIPTS}])(?=[{_SUPERSCRIPTS}])", "^"),
    (f"(?<![{_SUBSCRIPTS}])(?=[{_SUBSCRIPTS}])", "_"),
    ("[\u22ee\u22ef]", "..."),
)


def in_ascii(text: str) -> str:
    r"""
    >>> in_ascii("a\u2087 = 1\u2009014, 5x\u00b3")
    'a_7 = 1_014, 5x^3'
    """
    return plainer(text if text.isascii() else rewritten(text, _TYPESET).translate(_IN_ASCII))
