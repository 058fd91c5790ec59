"""Read the text of --cell as a quotient of integer polynomials. The text is never run as code.

    sum      = product { ("+" | "-") product }
    product  = signed { ("*" | "/") signed | power }      the last as in 2x and (1+x)(1-x)
    signed   = { "+" | "-" } power
    power    = atom [ ("^" | "**") signed | superscript ]
    atom     = number | letter | a sum in brackets of any kind

`_Parser` follows this grammar, and `_Arithmetic` evaluates each step exactly, in lowest terms and within
limits that keep it quick.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import starmap, zip_longest
from operator import add
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from fishcount.errors import RequestError
from fishcount.series import dense
from fishcount.series.dense import ONE, ZERO, Coefficients, without_trailing_zeros
from fishcount.series.rational import Rational
from fishcount.text import quoted

MAX_DEPTH = 50
MAX_TOKENS = 10_000
MAX_CHARACTERS = 2_000_000
MAX_DEGREE = 1000
MAX_DIGITS = 600
_MAX_COEFFICIENT = mpz(10) ** MAX_DIGITS

# Effort is counted in coefficients handled. So many bits of a product, or of a gcd, count as one.
_MAX_EFFORT = 2_000_000
_PRODUCT_BITS, _GCD_BITS = 32, 2
_CALL_EFFORT = 20  # of any operation, however small


_EXAMPLE = "Write a rational function such as (1+x)/(1-x)."
_BRACKETS = {"(": ")", "[": "]", "{": "}"}
_SPELLINGS = {
    "**": "^",
    "\N{MINUS SIGN}": "-",
    "\N{EN DASH}": "-",
    "\N{MULTIPLICATION SIGN}": "*",
    "\N{MIDDLE DOT}": "*",
    "\N{DOT OPERATOR}": "*",
}
_FROM_SUPERSCRIPT = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_TOKEN = re.compile(
    r"(?P<ellipsis>\.\.+|…)|(?P<decimal>[0-9]*\.[0-9]+|[0-9]+\.(?!\.))|(?P<number>[0-9]+)"
    r"|(?P<superscript>⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)|(?P<letter>[^\W\d_⁰¹²³⁴⁵⁶⁷⁸⁹]+)|\*\*|\S"
)
# What people write for an exponential series: exp, cosh and sinh, a factorial, or e to a power with a letter.
_EXPONENTIAL = re.compile(
    r"(?<![a-z])(?:exp|cosh|sinh|factorial)(?![a-z]{2})|[\w)]!|(?<![a-z])[e\N{SCRIPT SMALL E}]"
    r"(?:\N{MODIFIER LETTER SMALL X}|\s*(?:\^|\*\*)[-\s\d*({\[]{0,20}[a-df-z])",
    re.IGNORECASE,
)


def parse_series(text: str) -> Rational:
    """The series that the text gives, which must have integer coefficients and the constant term 1.

    >>> parse_series("(1 - t^3) / (1 - t)")
    Rational(numerator=(1, 1, 1), denominator=(1,))
    >>> print(parse_series("(1-x)**-3"))
    1/(1-3x+3x^2-x^3)
    """
    if not text.strip():
        raise RequestError(f"The cell's series is empty. {_EXAMPLE}")
    try:
        return _Parser(text).series()
    except RequestError:
        if not _EXPONENTIAL.search(text):
            raise
    raise RequestError(
        f"The cell's series {quoted(text)} is not a rational function. For exp(x), which counts labelled "
        "elements, use --labelled in place of --cell; --max-entry and --entries then choose its terms."
    )


class _Token(NamedTuple):
    kind: str  # A group of _TOKEN, a symbol in its usual spelling, or "end".
    text: str
    start: int


class _Value(NamedTuple):
    quotient: _Quotient
    # If the quotient is no power series with integer coefficients, the operator that first made it so.
    # A later step may mend it, as in (2+2x)/2, so the error waits until the end.
    spoilt_by: _Token | None = None


class _Parser:
    """Recursive descent, with a method for each rule of the grammar. It evaluates as it reads."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.letter: str | None = None
        self.arithmetic = _Arithmetic()
        self.depth = 0
        self.tokens = self._tokens()
        self.next = next(self.tokens)
        self.constant_term_at = self.next  # where an error about the constant term points

    def series(self) -> Rational:
        """Read the whole text, and require a series of integers that begins with 1."""
        (above, below), spoilt_by = self._sum()
        if self.next.kind != "end":
            raise self._unexpected()
        if spoilt_by and not below[0]:
            remedy = "A cell's series begins with 1, so divide only by what is not 0 at 0."
            raise self._error(spoilt_by, f"has a negative power of {self.letter}", remedy)
        if spoilt_by:
            remedy = (
                "Weights are integers, so divide only by a series that begins with 1. "
                "For the weights 1/k!, use --labelled in place of --cell."
            )
            raise self._error(spoilt_by, "has a fractional coefficient", remedy)
        if above[:1] != below[:1]:
            problem = f"has the constant term {quoted(str(above[0] if above else 0))[1:-1]}"
            remedy = "Make it 1, which is the weight of an empty cell, as in 1+2x."
            raise self._error(self.constant_term_at, problem, remedy)
        return Rational(tuple(map(int, above)), tuple(map(int, below)))

    def _sum(self) -> _Value:
        total = self._product()
        while self.next.kind in ("+", "-"):
            sign = self.next
            term = self._product()
            if not self.depth and any(term.quotient.above[:1]):
                self.constant_term_at = sign
            total = self._apply(sign, self.arithmetic.sum, total, term)
        return total

    def _product(self) -> _Value:
        """Factors may stand side by side, but not after a division: 1/2x has two readings."""
        product, divided = self._signed(), False
        while True:
            place = self.next
            if place.kind in ("*", "/"):
                self._take()
            elif place.kind not in ("letter", *_BRACKETS):
                return product
            elif divided:
                remedy = "Put the whole divisor in brackets, or write * to multiply the quotient."
                raise self._error(place, "is ambiguous", remedy)
            divided = place.kind == "/"
            operation = self._divide if divided else self.arithmetic.product
            product = self._apply(place, operation, product, self._signed())

    def _signed(self) -> _Value:
        negative = False
        while self.next.kind in ("+", "-"):
            negative ^= self._take().kind == "-"
        value = self._power()
        return value._replace(quotient=value.quotient.negated()) if negative else value

    def _power(self) -> _Value:
        base = self._atom()
        if self.next.kind not in ("^", "superscript"):
            return base
        place = self._take()
        if place.kind == "superscript":
            exponent = self._number(place).quotient.as_integer()
        else:
            with self._nested(place):
                exponent = self._signed().quotient.as_integer()
        if exponent is None:
            raise self._error(place, "has an exponent that is no integer", "Write one such as ^2 or ^-3.")
        return self._apply(place, lambda quotient: self.arithmetic.power(quotient, exponent), base)

    def _atom(self) -> _Value:
        if self.next.kind == "number":
            return self._number(self._take())
        if self.next.kind == "letter":
            return self._variable(self._take())
        if self.next.kind not in _BRACKETS:
            raise self._error(self.next, "lacks a term", "Put a number, the letter or a bracket there.")
        opening = self._take()
        with self._nested(opening):
            value = self._sum()
        closing = _BRACKETS[opening.kind]
        if self.next.kind == "end":
            raise self._error(opening, "has a bracket that is never closed", f"Add its {closing}.")
        if self.next.kind != closing:
            raise self._unexpected()
        self._take()
        return value

    def _number(self, token: _Token) -> _Value:
        return self._apply(token, lambda: _constant(mpz(token.text.translate(_FROM_SUPERSCRIPT))))

    def _variable(self, token: _Token) -> _Value:
        if len(token.text) > 1:
            raise self._error(token, "has a word", f"It takes one letter, and no functions. {_EXAMPLE}")
        self.letter = self.letter or token.text
        if token.text != self.letter:
            raise self._error(token, "has a second letter", f"Use {self.letter} alone.")
        return _Value(_VARIABLE)

    def _divide(self, a: _Quotient, b: _Quotient) -> _Quotient:
        return self.arithmetic.product(a, b.inverted())

    def _apply(self, place: _Token, operation: Callable[..., _Quotient], *operands: _Value) -> _Value:
        """The operation's result. If it fails, the error points to the token at `place`."""
        try:
            result = operation(*(operand.quotient for operand in operands))
        except ZeroDivisionError:
            raise self._error(place, "divides by zero", "Change the divisor.") from None
        except _TooLargeError as limit:
            raise self._error(place, "is too large", f"By then {limit}; write a smaller one.") from None
        if result.is_integer_series():
            return _Value(result)
        return _Value(result, next((operand.spoilt_by for operand in operands if operand.spoilt_by), place))

    @contextmanager
    def _nested(self, place: _Token) -> Iterator[None]:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self._error(place, f"is nested more than {MAX_DEPTH} deep", "Multiply it out.")
        yield
        self.depth -= 1

    def _take(self) -> _Token:
        token, self.next = self.next, next(self.tokens)
        return token

    def _tokens(self) -> Iterator[_Token]:
        """The tokens and then "end". Text that can be no part of a series is refused here."""
        for count, match in enumerate(_TOKEN.finditer(self.text)):
            token = _Token(match.lastgroup or _SPELLINGS.get(match[0], match[0]), match[0], match.start())
            if count == MAX_TOKENS or match.end() > MAX_CHARACTERS:
                raise self._error(token, "is too long", "Write it with fewer terms.")
            if token.kind == "decimal":
                raise self._error(token, "has a decimal point", "Write integers only.")
            if token.kind == "ellipsis":
                raise self._error(token, "has an ellipsis", "Write its sum, such as 1/(1-x) for 1+x+x^2+...")
            known = token.text.isalpha() if token.kind == "letter" else match.lastgroup
            if not known and token.kind not in "+-*/^()[]{}":
                raise self._error(token, "has an unknown symbol", _EXAMPLE)
            yield token
        yield _Token("end", "", len(self.text))

    def _unexpected(self) -> RequestError:
        if self.next.kind in _BRACKETS.values():
            return self._error(self.next, "has an unmatched bracket", "Remove it, or add its partner.")
        return self._error(self.next, "lacks an operator", "Put one of + - * / ^ there.")

    def _error(self, place: _Token, problem: str, remedy: str) -> RequestError:
        rest = quoted(self.text[place.start :], 12)
        where = "at its end" if place.kind == "end" else f"at column {place.start + 1}, {rest}"
        return RequestError(f"The cell's series {quoted(self.text)} {problem} {where}. {remedy}")


class _TooLargeError(ArithmeticError):
    """A calculation passed a limit. The message names the limit."""


class _Quotient(NamedTuple):
    """Two polynomials in lowest terms, with no trailing zeros. The denominator's lowest term is positive."""

    above: Coefficients
    below: Coefficients

    def is_integer_series(self) -> bool:
        return self.below[0] == 1

    def as_integer(self) -> int | None:
        return int(sum(self.above, ZERO)) if self.below == [ONE] and len(self.above) <= 1 else None

    def negated(self) -> _Quotient:
        return _Quotient([-c for c in self.above], self.below)

    def inverted(self) -> _Quotient:
        if not self.above:
            raise ZeroDivisionError
        sign = 1 if next(filter(None, self.above)) > 0 else -1
        return _Quotient([sign * c for c in self.below], [sign * c for c in self.above])


_VARIABLE = _Quotient([ZERO, ONE], [ONE])


def _constant(number: mpz) -> _Quotient:
    return _Quotient(_within_limits([number] if number else []), [ONE])


class _Arithmetic:
    """The operations of one calculation, which share one allowance of effort."""

    def __init__(self) -> None:
        self._effort = 0

    def sum(self, a: _Quotient, b: _Quotient) -> _Quotient:
        if a.below == b.below:
            return self._in_lowest_terms(self._plus(a.above, b.above), a.below)
        above = self._plus(self._times(a.above, b.below), self._times(b.above, a.below))
        return self._in_lowest_terms(above, self._times(a.below, b.below))

    def product(self, a: _Quotient, b: _Quotient) -> _Quotient:
        return self._in_lowest_terms(self._times(a.above, b.above), self._times(a.below, b.below))

    def power(self, base: _Quotient, exponent: int) -> _Quotient:
        if exponent < 0:
            base, exponent = base.inverted(), -exponent
        return _Quotient(self._raised(base.above, exponent), self._raised(base.below, exponent))

    def _spend(self, effort: int) -> None:
        self._effort += effort + _CALL_EFFORT
        if self._effort > _MAX_EFFORT:
            raise _TooLargeError("it has taken too long to simplify")

    def _plus(self, a: Coefficients, b: Coefficients) -> Coefficients:
        self._spend(max(len(a), len(b)))
        return without_trailing_zeros(list(starmap(add, zip_longest(a, b, fillvalue=ZERO))))

    def _times(self, a: Coefficients, b: Coefficients) -> Coefficients:
        length = len(a) + len(b)
        self._spend(length)
        if min(len(a), len(b)) > 1:
            self._spend(length * (4 + (_bits(a) + _bits(b)) // _PRODUCT_BITS))
        return dense.multiply(a, b, length)

    def _raised(self, base: Coefficients, exponent: int) -> Coefficients:
        """A power by repeated squaring, which stops as soon as it passes a limit."""
        _require_degree((len(base) - 1) * exponent)
        zeros = next((power for power, c in enumerate(base) if c), 0)
        base, result = base[zeros:], [ONE]
        for bit in format(exponent, "b"):
            result = self._times(result, result)
            result = _within_limits(self._times(result, base) if bit == "1" else result)
        return [ZERO] * (zeros * exponent) + result

    def _in_lowest_terms(self, above: Coefficients, below: Coefficients) -> _Quotient:
        """Remove the common polynomial factor, then the common integer factor, and fix the sign."""
        if not above:
            return _constant(ZERO)
        if len(above) > 1 and len(below) > 1:
            above, below = self._without_common_factor(above, below)
        if (content := gmpy2.gcd(*below)) > 1:
            self._spend((len(above) + len(below)) * (1 + content.bit_length() // _PRODUCT_BITS))
            content = gmpy2.gcd(content, *above)
            above, below = [c // content for c in above], [c // content for c in below]
        if next(filter(None, below)) < 0:
            above, below = [-c for c in above], [-c for c in below]
        return _Quotient(_within_limits(above), _within_limits(below))

    def _without_common_factor(self, a: Coefficients, b: Coefficients) -> tuple[Coefficients, Coefficients]:
        """Both polynomials divided by their gcd, found by the heuristic of Char, Geddes and Gonnet.

        Evaluate both at a power of 2 well above their coefficients, and read the digits of the two values'
        gcd as a polynomial. If its primitive part divides both, it is their gcd. If not, try a higher power.
        """
        slot = max(_bits(a), _bits(b)) + 16
        while True:
            self._spend(4 * (len(a) + len(b)) + (len(a) + len(b)) * slot // (2 * _GCD_BITS))
            values = dense.pack(a, slot), dense.pack(b, slot)
            common = _digits(gmpy2.gcd(*values), slot)
            if len(common) == 1:
                return a, b
            content = gmpy2.gcd(*common)
            common = [c // content for c in common]
            rest_of_a, rest_of_b = (_digits(value // dense.pack(common, slot), slot) for value in values)
            if self._times(rest_of_a, common) == a and self._times(rest_of_b, common) == b:
                return rest_of_a, rest_of_b
            slot += slot // 2 + 1


def _digits(value: mpz, slot: int) -> Coefficients:
    """The polynomial with the least coefficients that has this value at 2^slot."""
    return without_trailing_zeros(dense.unpack(value, slot, value.bit_length() // slot + 2, signed=True))


def _bits(polynomial: Coefficients) -> int:
    return max(map(mpz.bit_length, polynomial))


def _require_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise _TooLargeError(f"its degree passes {MAX_DEGREE}")


def _within_limits(polynomial: Coefficients) -> Coefficients:
    _require_degree(len(polynomial) - 1)
    if polynomial and max(max(polynomial), -min(polynomial)) >= _MAX_COEFFICIENT:
        raise _TooLargeError(f"a number in it passes {MAX_DIGITS} digits")
    return polynomial
