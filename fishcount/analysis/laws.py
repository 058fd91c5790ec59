"""The growth laws of the paper's Section 5, extended to any cell, and how well each is established.

If a cell has the series 1 + a x + b x^2 + ..., only a and b affect the leading term of the count. Nearly
every nonzero entry of a large matrix is 1, so a multiplies the law by a^n. The number of entries 2 has a
Poisson distribution, so b changes only the constant. For example, the constant of `general` is

    12 sqrt(3) e^((2 b/a^2 - 1) pi^2/12) / pi^(5/2)

which is Fact 5.1 at a = b = 1, and is smaller by the e^(-pi^2/6) of Fact 5.2 at b = 0. In a self-dual
matrix, a symmetric pair of cells holds two elements but is weighed once, and the north-east diagonal gives
the power of 2. docs/asymptotics.md has all the laws.

Values are computed at the precision of the current gmpy2 context.
"""

from collections.abc import Callable
from fractions import Fraction
from math import prod
from typing import Any, NamedTuple

import gmpy2
from gmpy2 import mpfr, mpq, mpz

from fishcount.symbolic.expression import (
    ONE,
    PI,
    Definition,
    E,
    Expression,
    call,
    evaluated,
    factorial,
    kept,
    names,
)
from fishcount.symbolic.notations import PROSE

n, d = names("n d")

PROVED_IN_THE_PAPER = "proved (Fact {})"
PROVED_SINCE = "proved (formerly Conjecture 5.3)"
CONJECTURED_IN_THE_PAPER = "conjectured (Conjecture 5.4)"
CONJECTURED_BY_US = "conjectured (matched numerically)"


class ClosedForm(NamedTuple):
    """A constant, and how well it is established."""

    formula: Expression
    status: str  # begins with "proved" or "conjectured"
    factors: tuple[Expression, ...] = ()  # if the text is to show it as the product of these

    @property
    def text(self) -> str:
        return " ".join(PROSE(kept(factor)) for factor in self.factors) or PROSE(self.formula)

    def value(self) -> mpfr:
        return _value(self.formula)


class Law(NamedTuple):
    """The count at size n is about constant * law(n)."""

    formula_in: Callable[[Expression], Expression]  # the law, given the paper's delta times a
    delta: Expression
    constant: ClosedForm
    primitive_fraction: ClosedForm
    root: int = 1  # count / law expands in powers of n^(-1/root)

    @property
    def formula(self) -> Expression:
        return self.formula_in(self.delta)

    @property
    def with_parts(self) -> tuple[Expression, list[Definition]]:
        """The law for a reader. That of self-dual orders has delta twice, and so names it d."""
        return (self.formula_in(d), [Definition(d, self.delta)]) if self.root == 2 else (self.formula, [])

    def at(self, size: int) -> mpfr:
        return _value(self.formula, size)

    def primitive_constant(self) -> ClosedForm:
        """The constant for primitive objects: this law's constant times the primitive fraction."""
        whole, part = self.constant, self.primitive_fraction
        status = whole.status.replace("Fact 5.1", "Fact 5.1 and Fact 5.2")
        return ClosedForm(whole.formula * part.formula, status, (whole.formula, part.formula))


class LeadingWeights(NamedTuple):
    """The weights a and b that a cell gives to the entries 1 and 2."""

    a: int = 1
    b: int = 1
    labelled: bool = False

    def twos(self, cells: int = 1) -> Fraction:
        """b / a^2, for one cell or a symmetric pair. Labels divide b by 2! for each of the cells."""
        return Fraction(self.b, self.a**2 * 2 ** (cells * self.labelled))

    def labellings(self, elements: Expression) -> Expression:
        return factorial(elements) if self.labelled else ONE

    @property
    def delta(self) -> Expression:
        """The paper's delta, times a."""
        return 6 * self.a / PI**2


def law_of(family: str, weights: LeadingWeights) -> Law:
    """The law for a cell that the paper does not treat. It is unproved, even where a = b = 1."""
    law = _FAMILIES[family](weights)
    return law._replace(
        constant=law.constant._replace(status=CONJECTURED_BY_US),
        primitive_fraction=law.primitive_fraction._replace(status=CONJECTURED_BY_US),
    )


def _general(weights: LeadingWeights) -> Law:
    """Facts 5.1 and 5.2. The first misprints the power of pi as -5/2."""
    constant = 12 * call("sqrt", 3) * E ** ((2 * weights.twos() - 1) * PI**2 / 12) / PI ** Fraction(5, 2)
    return Law(
        lambda d: weights.labellings(n) * factorial(n) * d**n * call("sqrt", n),
        weights.delta,
        ClosedForm(constant, PROVED_IN_THE_PAPER.format("5.1")),
        ClosedForm(E ** (-weights.twos() * PI**2 / 6), PROVED_IN_THE_PAPER.format("5.2")),
    )


def _row_fishburn(weights: LeadingWeights, factor: int = 6, cells: int = 1) -> Law:
    """Half of Conjecture 5.3. `factor` leads the constant, and `cells` is 2 where each cell is a pair."""
    constant = factor * call("sqrt", 2) * E ** ((2 * weights.twos(cells) - 1) * PI**2 / 24) / PI**2
    return Law(
        lambda d: weights.labellings(cells * n) * factorial(n) * (2 * d) ** n,
        weights.delta,
        ClosedForm(constant, PROVED_SINCE),
        ClosedForm(E ** (-weights.twos(cells) * PI**2 / 12), PROVED_SINCE),
    )


def _reduced(weights: LeadingWeights) -> Law:
    """Conjecture 5.3: twice the row-Fishburn count, by Theorem 4.1.

    With labels, the orders with the most elements, 2n, outweigh the rest. They have a zero north-east
    diagonal, so by the theorem they match the row-Fishburn matrices, with a pair of cells for each cell.
    """
    return _row_fishburn(weights, cells=2) if weights.labelled else _row_fishburn(weights, factor=12)


def _self_dual(weights: LeadingWeights) -> Law:
    """Conjecture 5.4, with a closed form for the constant that the paper gives only in digits."""
    a, twos, diagonal = weights.a, weights.twos(2), weights.a * weights.twos()
    exponent = (2 * twos - 1) * PI**2 / 24 - Fraction(a, 4) + 3 * a * call("log", 2) ** 2 / (2 * PI**2)
    constant = 6 * E**exponent * _two_to(diagonal - Fraction(1 + a, 2)) / PI ** Fraction(3, 2)
    fraction = E ** (-twos * PI**2 / 12) * (Fraction(1, 2) if diagonal == 1 else _two_to(-diagonal))

    def law(d: Expression) -> Expression:
        return weights.labellings(n) * call("sqrt", n) * (d * n / E) ** (n / 2) * 2 ** call("sqrt", d * n)

    return Law(
        law,
        weights.delta,
        ClosedForm(constant, CONJECTURED_IN_THE_PAPER),
        ClosedForm(fraction, CONJECTURED_IN_THE_PAPER),
        root=2,
    )


def _two_to(power: Fraction) -> Expression:
    """A power of 2 that stays one, since the number may be huge."""
    return 2 ** kept(power) if power else ONE


def _value(formula: Expression, size: int = 0) -> mpfr:
    """A formula's value at n = size. Whole numbers stay exact, which keeps their powers quick."""
    constants = {"n": mpz(size), "pi": gmpy2.const_pi(), "e": gmpy2.exp(1)}
    functions: dict[str, Callable[[Any], Any]] = {
        "sqrt": gmpy2.sqrt,
        "log": gmpy2.log,
        "factorial": gmpy2.fac,
    }
    meanings: dict[str, Callable[..., Any]] = {
        "number": lambda value: (
            mpz(value.numerator) if value.denominator == 1 else mpq(*value.as_integer_ratio())
        ),
        "name": constants.__getitem__,
        "+": lambda *terms: sum(terms),
        "*": lambda *factors: prod(factors),
        "^": lambda base, exponent: mpfr(base) ** exponent,
        "call": lambda function, argument: functions[function](argument),
        "()": lambda inner: inner,
    }
    return mpfr(evaluated(formula, meanings))


_FAMILIES: dict[str, Callable[[LeadingWeights], Law]] = {
    "general": _general,
    "primitive": _general,
    "selfdual": _self_dual,
    "reduced": _reduced,
    "rowfishburn": _row_fishburn,
}

# Each family's law when a cell may hold any entry, as in the paper.
LAWS = {family: law(LeadingWeights()) for family, law in _FAMILIES.items()}
