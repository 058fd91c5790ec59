"""One object's numbers and lists, as people and their programs write them or as Python holds them.

Text goes through three steps: `as_plain_lists` takes off names and typesetting, `nested` follows the
brackets, and `word`, `pairs` or `named_fields` gives the parts of which a form is made. Those three also
take Python values. Whatever is of another kind raises `Unreadable`.
"""

import json
import operator
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any, TypeVar

from gmpy2 import mpz

from fishcount.input.characters import rewritten
from fishcount.input.numbers import Real, real_in, whole_in
from fishcount.input.pasted import ANSWER, plain_latex, without_types
from fishcount.text import quoted

End = TypeVar("End")


class Unreadable(Exception):
    """The value is not well formed. Without a remedy, the message shows an example of the form."""

    def __init__(self, cause: str, remedy: str | None = None) -> None:
        super().__init__(cause)
        self.remedy = remedy


class NoSuchObject(Exception):
    """The value is well formed, but for the given reason it is no object of its form."""


def shown(value: object) -> str:
    """A number of any length, or whatever stands in its place, short enough for a message."""
    if isinstance(value, Fraction):
        return f"{shown(value.numerator)}/{shown(value.denominator)}"
    if not isinstance(value, int | Decimal):
        return quoted(value) if isinstance(value, str) else f"a {type(value).__name__}"
    text = str(mpz(value) if isinstance(value, int) else value)
    return text if len(text) <= 40 else f"{text[:20]}..."


# Listings and matrices often print a dot for 0.
DOTS = (".", "\u00b7", "\u22c5")

# Digits alone, or the same with dots for zeros. Dots alone are an ellipsis.
_UNSPACED_WORD = re.compile(r"[0-9]+|\.+[1-9][.1-9]*")


def integer(item: Any) -> int:
    if isinstance(item, str):
        if len(item) < 20 and item.isascii() and item.isdigit():  # The usual case, without gmpy2.
            return int(item)
        if (number := whole_in(item)) is not None:
            return int(number)
    elif hasattr(item, "__index__") and not is_list(item):
        return operator.index(item)
    elif isinstance(item, float):
        if item.is_integer():
            return int(item)
        item = str(item)
    raise _no_number(item, "a whole number")


def integer_or_dot(item: Any) -> int:
    return 0 if isinstance(item, str) and item in DOTS else integer(item)


def real(item: Any) -> Real:
    """The exact value, so that ends which differ in the last digit stay apart."""
    try:
        if isinstance(item, str):
            if item.isdigit():
                return integer(item)
            if (number := real_in(item)) is not None:
                return number
        elif isinstance(item, Decimal) and item.is_finite():
            return item
        elif hasattr(item, "as_integer_ratio"):
            top, bottom = map(int, item.as_integer_ratio())
            return top if bottom == 1 else Fraction(top, bottom)
        elif isinstance(item, Rational):  # such as SymPy's
            return Fraction(int(item.numerator), int(item.denominator))
        else:
            return integer(item)
    except (OverflowError, ValueError, Unreadable):
        item = item if is_list(item) else str(item)
    raise _no_number(item, "a real number")


def _no_number(item: object, kind: str) -> Unreadable:
    _require_no_ellipsis(item)
    return Unreadable(f"{shown(item)} stands where {kind} should")


def _require_no_ellipsis(item: object) -> None:
    if isinstance(item, str) and item == "...":
        raise Unreadable("'...' stands for numbers that were left out", "print them all, as tolist() does")


def word(value: object, are_words: Callable[[list[str]], bool]) -> list[int]:
    """A list of whole numbers. Digits alone are a letter each, as papers write them.

    A list of runs of digits is refused if `are_words` takes each for an entire word, rather than a letter.

    >>> [word(text, lambda runs: False) for text in ("(0, 1, 0)", "010", "[ . 1 . ]", "00 01 00")]
    [[0, 1, 0], [0, 1, 0], [0, 1, 0], [0, 1, 0]]
    """
    if isinstance(value, str) and _UNSPACED_WORD.fullmatch(letters := without_name(value.strip())):
        return list(map(int, letters.replace(".", "0")))
    found = items(value)
    runs = [item for item in found if isinstance(item, str) and item.isdigit()]
    if len(runs) == len(found) and any(len(run) > 1 for run in runs) and are_words(runs):
        raise Unreadable(
            f"{shown(max(found, key=len))} may be one letter or an entire word",
            "give one word a line, with no brackets or with commas between its letters",
        )
    try:
        return list(map(integer, found))
    except Unreadable:
        return list(map(integer_or_dot, found))


def pairs(value: object, number: Callable[[Any], End]) -> list[tuple[End, End]]:
    """
    >>> pairs("{{1, 2}, {3, 4}}", integer), pairs("1 2; 3 4", integer), pairs("1 2 3 4", integer)
    ([(1, 2), (3, 4)], [(1, 2), (3, 4)], [(1, 2), (3, 4)])
    """
    found = items(value)
    if not any(map(is_list, found)):
        numbers = list(map(number, found))
        if len(numbers) % 2:
            raise Unreadable("its numbers do not come in pairs")
        return list(zip(numbers[::2], numbers[1::2], strict=True))
    result = []
    for place, pair in enumerate(inner_lists(found), 1):
        if len(pair) != 2:
            raise Unreadable(f"its item {place} is not a pair")
        result.append((number(pair[0]), number(pair[1])))
    return result


def inner_lists(found: list[Any]) -> list[list[Any]]:
    """The items of a list, each of which must be a list too."""
    for item in found:
        if not is_list(item):
            _require_no_ellipsis(item)
            raise Unreadable(f"{shown(item)} stands outside the inner brackets")
    return [item if type(item) is list else list(item) for item in found]


def items(value: object) -> list[Any]:
    """What the outermost list holds, whether or not its brackets are written."""
    if isinstance(value, str):
        found = nested(value)
        return found[0] if len(found) == 1 and isinstance(found[0], list) else found
    if hasattr(value, "tolist"):  # The matrices of NumPy and SymPy give their rows only in this way.
        value = value.tolist()
    if not isinstance(value, Iterable) or not is_list(value):
        raise Unreadable(f"{shown(value)} stands where a list should")
    return list(value)


def is_list(item: object) -> bool:
    if isinstance(item, str):
        return False
    return type(item) is list or (isinstance(item, Iterable) and not isinstance(item, bytes | Mapping))


def named_fields(value: object, names: Sequence[str]) -> Mapping[str, Any]:
    """The fields of a mapping, or of text that is like JSON but for its quotes and brackets.

    >>> named_fields("size=2 covers=1 2", ["size", "covers"]), named_fields("[1, 2]", ["size"])
    ({'size': '2', 'covers': '1 2'}, {})
    """
    if not isinstance(value, str):
        return value if isinstance(value, Mapping) else {}
    key = re.compile(rf"""["']?\b({"|".join(names)})["']?\s*(?::=|[:=]|->)?""", re.IGNORECASE)
    text = value.strip() if key.match(value) else without_name(value.strip())
    if text[:1] + text[-1:] in ("{}", "[]", "()"):
        text = text[1:-1]
    before, *rest = key.split(text)
    fields = {name.lower(): field.strip(" \t\n,;") for name, field in zip(rest[::2], rest[1::2], strict=True)}
    if fields and (before.strip() or len(rest) > 2 * len(fields)):
        raise Unreadable(f"it holds more than the fields {' and '.join(names)}, once each")
    return fields


def require_each_once(numbers: Sequence[int]) -> int:
    """Require n numbers to be 1 to n, or 0 to n - 1, in any order. Return which of 1 and 0 is the first."""
    first = require_numbered(numbers, len(numbers))
    seen = set()
    for number in numbers:
        if number in seen:
            raise NoSuchObject(f"{number} occurs twice")
        seen.add(number)
    return first


def require_numbered(numbers: Sequence[int], size: int) -> int:
    """Require numbers from 1 to `size`, or from 0 to `size` - 1 if one is 0. Return that 1 or 0."""
    first = 0 if size > 0 and 0 in numbers else 1
    last = first + size - 1
    for number in numbers:
        if not first <= number <= last:
            since = "" if first else "since it has 0, "
            raise NoSuchObject(
                f"it has {shown(number)}, but {since}its numbers must run from {first} to {shown(last)}"
            )
    return first


_CLOSING_OF = dict(zip("[({<⟨", "])}>⟩", strict=True))
_CLOSING = set(_CLOSING_OF.values())
# A bracket, a semicolon, or all that stands between two of those.
_TOKEN = re.compile(r"[][(){}<>⟨⟩;]|[^][(){}<>⟨⟩;]+")
_LIKE_OUR_OUTPUT = re.compile(r"\[[][,0-9 ]*")
_JSON_AS_WORDS = json.JSONDecoder(parse_int=str)
_CLOSE_THEM = "write closed ones, and move apart the ends that are not meant to meet"
_TWO_COMMAS = re.compile(r",\s*,")


def nested(text: str) -> list[Any]:
    """The words of the text, in lists as its brackets, of any kind, and its semicolons group them.

    >>> nested("M = Matrix([[1, 1], [0, 1]])"), nested("1 1; 0 1")
    ([[['1', '1'], ['0', '1']]], [['1', '1'], ['0', '1']])
    """
    if _LIKE_OUR_OUTPUT.fullmatch(text):
        try:
            return [_JSON_AS_WORDS.decode(text)]  # The same result, several times faster.
        except (ValueError, RecursionError):
            pass
    return _parsed(as_plain_lists(text))


def _parsed(text: str) -> list[Any]:
    enclosing: list[tuple[str, list[list[Any]]]] = []  # each open bracket's closer, and the parts around it
    parts: list[list[Any]] = [[]]  # what stands between the semicolons of the innermost open bracket
    for token in _TOKEN.findall(text):
        if token in _CLOSING_OF:
            enclosing.append((_CLOSING_OF[token], parts))
            parts = [[]]
        elif token in _CLOSING:
            if not enclosing or enclosing[-1][0] != token:
                cause = f"the bracket '{token}' closes none of its kind"
                if enclosing and enclosing[-1][0] + token in (")]", "])") and len(parts[-1]) == 2:
                    raise Unreadable(f"{cause}, and half-open intervals are not read", _CLOSE_THEM)
                raise Unreadable(cause)
            inner, parts = parts[0] if len(parts) == 1 else _rows(parts), enclosing.pop()[1]
            # Round brackets about one list only hold an argument, as in array([0, 1]).
            is_argument = token == ")" and len(inner) == 1 and isinstance(inner[0], list)
            parts[-1].append(inner[0] if is_argument else inner)
        elif token == ";":
            parts.append([])
        elif _TWO_COMMAS.search(token) or (not parts[-1] and token.lstrip().startswith(",")):
            raise Unreadable("a number is missing before a comma")
        else:
            parts[-1] += token.replace(",", " ").split()
    if enclosing:
        raise Unreadable(f"a closing '{enclosing[-1][0]}' is missing")
    return parts[0] if len(parts) == 1 else _rows(parts)


def _rows(parts: list[list[Any]]) -> list[Any]:
    """The parts between semicolons are rows, unless each is a single list or number."""
    if not parts[-1]:
        parts.pop()
    if len(parts) == 1:
        return parts[0]
    if not all(parts):
        raise Unreadable("a number is missing before a semicolon")
    return [part[0] for part in parts] if all(len(part) == 1 for part in parts) else parts


_ONLY_LISTS_OF_NUMBERS = re.compile(r"[][(){},;0-9\s./-]*")

# Such as M, M_{1}, \mathbf{M}, M[3] or the 01 of a numbered listing.
NAME = r"\\?\w[\w.']*(?:\{\w+\}|\[[0-9]+\]|\([0-9]+\))?"
# A colon needs a space or a bracket after it, since 1:5 is a range. A name alone needs a bracket.
_LEADING_NAME = re.compile(
    rf"{ANSWER.pattern}|\s*(?:{NAME}\s*(?::?=|:(?=[\s[({{]))|[A-Za-z][\w.]*\s+(?=[\[({{]))"
)

_REWRITINGS = (
    (r"(?<=\])~", ""),  # the mark of a column vector in PARI/GP
    # SymPy's empty matrix, and PARI/GP's matrix of one cell.
    (r"^\(0, 0, \[\]\)", "[]"),
    (r"\bMat\(([0-9]+)\)", r"[\1]"),
    (r"\b(?:Fraction|Rational|mpq)\((-?[0-9]+), ?([0-9]+)\)", r"\1/\2"),
    # Any other name before a bracket. One with a single argument, as in sqrt(2) or eye(3), computes
    # something, so it stays and is refused.
    (r"(?<![\w.\\])[A-Za-z][\w.]*(?=[\[{]|\((?![^][(),\s]+\)))", ""),
    # SymPy draws tall brackets, with a blank line between two rows.
    (r"⎢\s*⎥", ""),
    (r"⎡", "[["),
    (r"[⎢⎣]", "["),
    (r"[⎤⎥]", "]"),
    (r"⎦", "]]"),
)

# An array, as `plain_latex` spells it or as PARI/GP does, with any brackets about it.
_ARRAY_START = re.compile(r"(?:(?:[][()|.]|\\[{}])\s*)?(?:\\begin\{matrix\}|(?P<plain_tex>\\p?matrix\{))")
_ARRAY_END = re.compile(r"\\end\{matrix\}(?:\s*(?:[][()|.]|\\[{}]))?")


def as_plain_lists(text: str) -> str:
    r"""The text without names and typesetting. What is not understood stays, for the caller to refuse.

    >>> as_plain_lists(r"%1 = \begin{pmatrix} 1 & 1 \\ & ZZ(1) \end{pmatrix}")
    '[[1,1],[.,1]]'
    """
    if _ONLY_LISTS_OF_NUMBERS.fullmatch(text):
        return text
    text = without_types(without_name(text))
    if "\\" in text or "$" in text:
        text = without_name(_from_latex(text))
    return rewritten(text, _REWRITINGS)


def without_name(text: str) -> str:
    """
    >>> without_name("01:  [ . 1 ]"), without_name("Out[3]= {0, 1}"), without_name("0:3")
    ('[ . 1 ]', '{0, 1}', '0:3')
    """
    name = _LEADING_NAME.match(text)
    return text[name.end() :].lstrip() if name and name.end() < len(text.rstrip()) else text


def _from_latex(text: str) -> str:
    """One array becomes a list of rows. An empty place in it becomes a dot, which a matrix reads as 0."""
    text = plain_latex(text).replace(r"\hline", "")
    if start := _ARRAY_START.search(text):
        end = (re.compile("}") if start["plain_tex"] else _ARRAY_END).search(text, start.end())
        if not end:
            raise Unreadable("its LaTeX environment never ends")
        rows = [_latex_row(row) for row in text[start.end() : end.start()].split(r"\cr ") if row.strip()]
        after = text[end.end() :].strip().rstrip(".,")  # A sentence may end there.
        text = f"{text[: start.start()]}[{','.join(rows)}]{after}"
    return re.sub(r"\\(?=[{}])", "", text)


def _latex_row(row: str) -> str:
    places = [place.replace(r"\cdot", ".").strip() or "." for place in row.split("&")]
    for place in places:
        if "," in place or len(place.split()) > 1:
            raise Unreadable("a place of its LaTeX array holds more than one number")
    return f"[{','.join(places)}]"
