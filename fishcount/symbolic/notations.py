"""The printers of an expression, one for each notation. They share the placing of signs and parentheses.

>>> from fishcount.symbolic.expression import Product, names
>>> x, i, n = names("x i n")
>>> product = Product(i, 1, n, 1 - 1 / (1 + x) ** i)
>>> print(OEIS(product), Pari()(product), LATEX(product), sep="\\n")
Product_{i=1..n} (1 - 1/(1+x)^i)
prod(i=1, n, 1 - 1/(1+x)^i)
\\prod_{i=1}^{n} \\left(1 - \\frac{1}{(1 + x)^{i}}\\right)
"""

import re
from collections.abc import Collection, Iterable, Mapping

from gmpy2 import mpz

from fishcount.symbolic.expression import ONE, Definition, E, Expression, Iteration, expression

# These take all that follows them as their body, so they stand after any other factors.
_PREFIXES = ("sum", "product", "coefficient")


class Oeis:
    """The notation of the OEIS's formula lines. The others change what they must."""

    spelling: Mapping[str, str] = {"pi": "Pi", "besseli": "BesselI"}
    WHERE = ", where "

    def __call__(self, formula: Expression) -> str:
        match formula.operator, formula.operands:
            case "name", (name,):
                return self.name(name)
            case "+", terms:
                return self.terms(terms)
            case "call", ("factorial", argument):
                return f"{self.atom(argument)}!"
            case "call", (function, *arguments):
                return self.call(function, arguments)
            case "()", (inner,):
                return self.parenthesised(self(inner))
            case "sum" | "product", operands:
                return self.iterated(formula.operator, operands)
            case "coefficient", operands:
                return self.coefficient(*operands)
        return self.signed_product(formula)

    def where(self, formula: Expression, definitions: Iterable[Definition]) -> str:
        """The formula, followed by its named parts."""
        parts = ", ".join(map(self.definition, definitions))
        return self(formula) + (parts and self.WHERE + parts)

    def definition(self, definition: Definition) -> str:
        return " = ".join(map(self, definition))

    def name(self, name: str) -> str:
        return self.spelling.get(name, name)

    def call(self, function: str, arguments: list[Expression]) -> str:
        return f"{self.name(function)}({','.join(map(self, arguments))})"

    def terms(self, terms: tuple[Expression, ...]) -> str:
        texts = [self(term) for term in terms]
        space = self.space_between(texts)
        signed = (f"-{space}{text[1:]}" if text[0] == "-" else f"+{space}{text}" for text in texts[1:])
        return space.join([texts[0], *signed])

    def space_between(self, terms: list[str]) -> str:
        """What stands around + and -: nothing within a polynomial, so that the larger parts stand out."""
        return " " if re.search(r"[ (/]|\^[a-z]", "".join(terms)) else ""

    def signed_product(self, formula: Expression) -> str:
        """A number, a power or a product, as a sign, a fraction, and then any sum or product."""
        number, factors = formula.number_and_rest()
        above = [expression(abs(number.numerator))] * (abs(number.numerator) != 1)
        below = [expression(number.denominator)] * (number.denominator != 1)
        prefixed = [factor for factor in factors if factor.operator in _PREFIXES]
        for factor in factors:
            base, exponent = factor.base_and_exponent()
            if exponent.is_negative and (base != E or exponent == -ONE):
                below.append(base**-exponent)
            elif factor not in prefixed:
                above.append(factor)
        texts = [self.fraction(above or [ONE], below)] if above or below or not prefixed else []
        return "-" * (number < 0) + self.before_prefixed([*texts, *map(self, prefixed)])

    def before_prefixed(self, texts: list[str]) -> str:
        return " * ".join(texts)

    def fraction(self, above: list[Expression], below: list[Expression]) -> str:
        divisor = self.parenthesised(self.product(below)) if len(below) > 1 else self.product(below)
        return self.product(above) + (divisor and self.slash(above) + divisor)

    def slash(self, above: list[Expression]) -> str:
        return "/"

    def product(self, factors: list[Expression]) -> str:
        return "*".join(map(self.factor, factors))

    def factor(self, factor: Expression) -> str:
        if factor.value is not None:
            return str(mpz(factor.value.numerator))
        if factor.operator == "^" or factor == E:
            return self.power(*factor.base_and_exponent())
        return self.atom(factor)

    def power(self, base: Expression, exponent: Expression) -> str:
        return f"exp({self(exponent)})" if base == E else f"{self.atom(base)}^{self.atom(exponent)}"

    def atom(self, formula: Expression) -> str:
        """The text, in parentheses unless it is one name, one call or a whole number without a sign."""
        text = self(formula)
        return (
            text if formula.operator in ("name", "call", "()") or text.isdigit() else self.parenthesised(text)
        )

    def parenthesised(self, text: str) -> str:
        return f"({text})"

    def body(self, formula: Expression) -> str:
        return self.atom(formula) if formula.operator == "+" or formula.is_negative else self(formula)

    def iterated(self, operator: str, operands: Iteration) -> str:
        k, low, high, body, _ = operands
        values = f">={self(low)}" if high is None else f"={self(low)}..{self(high)}"
        return f"{operator.capitalize()}_{{{self(k)}{values}}} {self.body(body)}"

    def coefficient(self, variable: Expression, power: Expression, series: Expression) -> str:
        return f"[{self.power(variable, power)}] {self.body(series)}"


class Pari(Oeis):
    """The language of PARI/GP.

    `spelling` renames variables, and the functions named in `vectors` are kept as vectors.
    """

    # A sum with no more terms than these is left whole, although its later terms may vanish.
    FEW_TERMS = 100

    def __init__(self, spelling: Mapping[str, str] | None = None, vectors: Collection[str] = ()) -> None:
        self.spelling, self.vectors = {"pi": "Pi", **(spelling or {})}, vectors

    def call(self, function: str, arguments: list[Expression]) -> str:
        if function in self.vectors:
            return f"{function}[{self(arguments[0] + 1)}]"
        return super().call(function, arguments)

    def iterated(self, operator: str, operands: Iteration) -> str:
        k, low, high, body, enough = operands
        end = self(enough if high is None else high)
        if high is not None and (high.value or 0) > self.FEW_TERMS:
            end = f"min({end}, {self(enough)})"
        return f"{operator.removesuffix('uct')}({self(k)}={self(low)}, {end}, {self(body)})"

    def coefficient(self, variable: Expression, power: Expression, series: Expression) -> str:
        # polcoef refuses a series in another variable whose known terms are all 0.
        return f"polcoef(truncate({self(series)}), {self(power)}, variable({self(variable)}))"


class Prose(Oeis):
    """The notation of `asymptotics`, with spaces for products, as in 12 sqrt(3) e^(pi^2/12) / pi^(5/2)."""

    spelling: Mapping[str, str] = {"log": "ln"}

    def space_between(self, terms: list[str]) -> str:
        return " "

    def slash(self, above: list[Expression]) -> str:
        return " / " if re.search(r"sqrt|e\^", self.product(above)) else "/"

    def product(self, factors: list[Expression]) -> str:
        return re.sub(r"^(\d+) n$", r"\1n", " ".join(map(self.factor, factors)))

    def power(self, base: Expression, exponent: Expression) -> str:
        return self.atom(base) + (f"^{self.atom(exponent)}" if exponent != ONE else "")


class Latex(Oeis):
    """LaTeX's mathematics, within what matplotlib can set too. In an exponent a fraction has a slash."""

    spelling: Mapping[str, str] = {"pi": r"\pi", "log": r"\ln", "sinh": r"\sinh", "cosh": r"\cosh"}
    WHERE = r", \quad "

    def __init__(self, in_exponent: bool = False) -> None:
        self.in_exponent = in_exponent

    def name(self, name: str) -> str:
        return re.sub(r"_(\d+)", r"_{\1}", super().name(name))

    def call(self, function: str, arguments: list[Expression]) -> str:
        if function == "sqrt":
            return rf"\sqrt{{{self(arguments[0])}}}"
        if function == "besseli":
            function, arguments = f"I_{self(arguments[0])}", arguments[1:]
        return super().call(function, arguments)

    def space_between(self, terms: list[str]) -> str:
        return " "

    def before_prefixed(self, texts: list[str]) -> str:
        return " ".join(texts)

    def fraction(self, above: list[Expression], below: list[Expression]) -> str:
        if self.in_exponent or not below:
            return super().fraction(above, below)
        top, bottom = (self(side[0]) if len(side) == 1 else self.product(side) for side in (above, below))
        return rf"\frac{{{top}}}{{{bottom}}}"

    def product(self, factors: list[Expression]) -> str:
        texts = [self.factor(factor) for factor in factors]
        return "".join(texts[:1] + [(r" \cdot " if text[0].isdigit() else " ") + text for text in texts[1:]])

    def power(self, base: Expression, exponent: Expression) -> str:
        if exponent.operator == "()":
            (exponent,) = exponent.operands
        return self.atom(base) + (f"^{{{Latex(in_exponent=True)(exponent)}}}" if exponent != ONE else "")

    def parenthesised(self, text: str) -> str:
        return rf"\left({text}\right)" if re.search(r"\\(frac|sum|prod)", text) else f"({text})"

    def iterated(self, operator: str, operands: Iteration) -> str:
        k, low, high, body, _ = operands
        values = rf" \ge {self(low)}}}" if high is None else f"={self(low)}}}^{{{self(high)}}}"
        return rf"\{operator.removesuffix('uct')}_{{{self(k)}{values} {self.body(body)}"

    def coefficient(self, variable: Expression, power: Expression, series: Expression) -> str:
        return rf"[{self.power(variable, power)}]\, {self.body(series)}"


def display(*lines: str) -> str:
    """Lines of LaTeX's mathematics as one displayed formula. More than one line needs amsmath."""
    joined = ", \\\\\n  ".join(lines)
    return (
        f"\\[\\begin{{gathered}}\n  {joined}\n\\end{{gathered}}\\]\n"
        if lines[1:]
        else f"\\[\n  {joined}\n\\]\n"
    )


def for_notebooks(displayed: str) -> str:
    """The result of `display` between dollars, which Jupyter needs."""
    return f"$${displayed.strip()[2:-2]}$$"


OEIS, PROSE, LATEX = Oeis(), Prose(), Latex()
