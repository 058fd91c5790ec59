"""The one type of expression, for generating functions and for growth laws.

The operators tidy only what a mathematician would not leave standing, and keep the order of what is written.
So a special case comes from putting values into a general formula:

>>> from fishcount.symbolic.notations import OEIS
>>> t, x, i = names("t x i")
>>> OEIS(1 + t * ((1 / (1 - x)) ** i - 1)), OEIS(1 + 1 * ((1 / (1 - x)) ** i - 1))
('1 + t*(1/(1-x)^i - 1)', '1/(1-x)^i')
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple


@dataclass(frozen=True)
class Expression:
    """An operator and its operands.

    number, name     a Fraction; a string
    +, *             any number of terms; of factors, with a number first
    ^                a base and an exponent, which is negative in a divisor
    call             a function's name, and its arguments
    sum, product     an `Iteration`
    coefficient      a power of a variable, and the series that it is taken from
    ()               an expression that stays in its parentheses, untouched by the operators
    """

    operator: str
    operands: tuple[Any, ...]

    def __add__(self, other: Operand) -> Expression:
        return added([self, other])

    def __radd__(self, other: Operand) -> Expression:
        return added([other, self])

    def __neg__(self) -> Expression:
        return added(-1 * term for term in self.parts("+"))

    def __sub__(self, other: Operand) -> Expression:
        return self + -expression(other)

    def __rsub__(self, other: Operand) -> Expression:
        return other + -self

    def __mul__(self, other: Operand) -> Expression:
        return multiplied([self, other])

    def __rmul__(self, other: Operand) -> Expression:
        return multiplied([other, self])

    def __truediv__(self, other: Operand) -> Expression:
        return self * expression(other) ** -1

    def __rtruediv__(self, other: Operand) -> Expression:
        return other * self**-1

    def __pow__(self, other: Operand) -> Expression:
        exponent = expression(other)
        if exponent == ZERO or self == ONE:
            return ONE
        if exponent == ONE:
            return self
        if self.operator == "^":
            base, inner = self.base_and_exponent()
            return base ** (-exponent if inner == -ONE else -inner if exponent == -ONE else exponent * inner)
        if exponent.value is not None and exponent.value.denominator == 1:
            if self.value is not None:
                return expression(self.value**exponent.value.numerator)
            if self.operator == "*":
                return multiplied(factor**exponent for factor in self.operands)
        return Expression("^", (self, exponent))

    def __rpow__(self, other: Operand) -> Expression:
        return expression(other) ** self

    @property
    def value(self) -> Fraction | None:
        """The number that the expression is, or None if it is no plain number."""
        return self.operands[0] if self.operator == "number" else None

    @property
    def is_negative(self) -> bool:
        """Whether it is written with a minus sign in front."""
        return (self.parts("+")[0].number_and_rest()[0]) < 0

    def parts(self, operator: str) -> tuple[Expression, ...]:
        """The terms, for +, or the factors, for *. Any other expression is its own only part."""
        return self.operands if self.operator == operator else (self,)

    def number_and_rest(self) -> tuple[Fraction, tuple[Expression, ...]]:
        """The numerical factor, and the other factors."""
        first, *rest = factors = self.parts("*")
        return (Fraction(1), factors) if first.value is None else (first.value, tuple(rest))

    def base_and_exponent(self) -> tuple[Expression, Expression]:
        return self.operands if self.operator == "^" else (self, ONE)


Operand = Expression | int | Fraction

# The operands of a sum or a product: the variable, its first value, its last or None, the body, and the
# value at which a program may stop.
Iteration = tuple[Expression, Expression, Expression | None, Expression, Expression]


class Definition(NamedTuple):
    """A named part of a formula, such as q = 1/(1-x) or V(i) = q^i - 1."""

    left: Expression
    right: Expression


def expression(value: Operand) -> Expression:
    return value if isinstance(value, Expression) else Expression("number", (Fraction(value),))


def names(spaced: str) -> list[Expression]:
    return [Expression("name", (name,)) for name in spaced.split()]


ZERO, ONE = expression(0), expression(1)
E, PI = names("e pi")


def added(summands: Iterable[Operand]) -> Expression:
    """The sum, with like terms collected where the first of them stands."""
    multiples: dict[tuple[Expression, ...], Fraction] = {}
    for summand in summands:
        for term in expression(summand).parts("+"):
            number, rest = term.number_and_rest()
            multiples[rest] = multiples.get(rest, 0) + number
    return _joined("+", [multiplied([number, *rest]) for rest, number in multiples.items() if number], ZERO)


def multiplied(multiplicands: Iterable[Operand]) -> Expression:
    """The product, with the powers of one base collected where the first of them stands."""
    number, exponents = Fraction(1), dict[Expression, Expression]()
    for multiplicand in multiplicands:
        factor, rest = expression(multiplicand).number_and_rest()
        number *= factor
        for base, exponent in map(Expression.base_and_exponent, rest):
            exponents[base] = exponents[base] + exponent if base in exponents else exponent
    factors = [
        base if exponent == ONE else Expression("^", (base, exponent))
        for base, exponent in exponents.items()
        if exponent != ZERO
    ]
    return _joined("*", [expression(number)] * (number != 1) + factors, ONE) if number else ZERO


def _joined(operator: str, parts: list[Expression], empty: Expression) -> Expression:
    return Expression(operator, tuple(parts)) if len(parts) > 1 else parts[0] if parts else empty


def call(function: str, *arguments: Operand) -> Expression:
    """A function under its name in SymPy, such as sqrt or besseli, or one that a `Definition` gives."""
    return Expression("call", (function, *map(expression, arguments)))


def factorial(argument: Expression) -> Expression:
    return ONE if argument in (ZERO, ONE) else call("factorial", argument)


def kept(inner: Operand) -> Expression:
    return Expression("()", (expression(inner),))


def Sum(k: Expression, low: Operand, high: Operand | None, body: Expression, enough: Operand) -> Expression:
    """The sum over k from `low` to `high`, or without end. A program may stop at k = `enough`."""
    last = None if high is None else expression(high)
    return Expression("sum", (k, expression(low), last, body, expression(enough)))


def Product(k: Expression, low: Operand, high: Expression, body: Expression) -> Expression:
    return Expression("product", (k, expression(low), high, body, high))


def Coefficient(variable: Expression, power: Operand, series: Expression) -> Expression:
    return Expression("coefficient", (variable, expression(power), series))


def evaluated(formula: Expression, meanings: Mapping[str, Callable[..., Any]]) -> Any:
    """The value of a formula. For each operator, `meanings` has a function of its operands' values."""
    operands = (
        evaluated(part, meanings) if isinstance(part, Expression) else part for part in formula.operands
    )
    return meanings[formula.operator](*operands)
