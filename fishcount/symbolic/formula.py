"""A generating function in the texts that users get: for the OEIS, for LaTeX, for PARI/GP and for SymPy."""

from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from gmpy2 import mpz

from fishcount.brief import brief_repr
from fishcount.families.naming import command_of, title_of
from fishcount.families.request import Request
from fishcount.families.statistics import HEIGHT, MAGNITUDE
from fishcount.symbolic.expression import (
    Coefficient,
    Definition,
    Expression,
    Iteration,
    Sum,
    call,
    evaluated,
    factorial,
    names,
)
from fishcount.symbolic.notations import LATEX, OEIS, Pari, display, for_notebooks
from fishcount.symbolic.sums import GeneratingFunction, k, x

LATEX_LINE = 75  # characters of named parts that surely fit on one line of a page


@dataclass(frozen=True)
class Formula:
    """A generating function. `str` gives it in the OEIS's notation, and `sympy.sympify` takes it."""

    plain: str
    latex: str = field(repr=False)  # a display that needs amsmath, with the command in a comment
    pari: str = field(repr=False)  # a program that defines seq(n), and prints it
    variables: dict[str, str]  # the statistic that each variable marks
    legend: str = field(repr=False)  # the same in words
    source: str  # the result that it comes from
    _function: GeneratingFunction = field(repr=False, compare=False)

    __repr__ = brief_repr

    def __str__(self) -> str:
        return self.plain

    def _repr_latex_(self) -> str:
        return for_notebooks(_display(self._function))

    def _sympy_(self) -> Any:
        return _in_sympy(self._function)


def formula_of(request: Request) -> Formula:
    """The generating function of the request's counts. The range only says what the program prints."""
    function = GeneratingFunction(request)
    command = f"fishcount formula {command_of(request)}"
    legend = ", ".join(f"{OEIS(mark.variable)} marks the {mark.statistic.phrase}" for mark in function.marks)
    program = [f"\\\\ {title_of(request)}", f"\\\\ Command: {command}", *program_of(function)]
    if len(function.marks) + (request.index == MAGNITUDE) > 2:  # Such series soon outgrow gp's first stack.
        program.insert(2, "default(debugmem, 0); default(parisizemax, 10^9)")
    return Formula(
        plain_text(function),
        f"% {title_of(request)}\n% Command: {command}\n% {_kind(function)}; {legend}\n{_display(function)}",
        "\n".join([*program, f"print(seq({mpz(request.last)}))\n"]),
        {OEIS(mark.variable): mark.statistic.name for mark in function.marks},
        legend,
        function.source,
        function,
    )


def plain_text(function: GeneratingFunction) -> str:
    """The formula as a line of an OEIS entry."""
    modulo = f" (mod {mpz(modulus)})" if (modulus := function.request.modulus) else ""
    return f"{_kind(function)}{modulo}: {OEIS.where(function.total, function.definitions)}."


def _kind(function: GeneratingFunction) -> str:
    variable = function.exponential_in
    return "G.f." if not variable else "E.g.f." if variable == x else f"E.g.f. in {OEIS(variable)}"


def _display(function: GeneratingFunction) -> str:
    series = call("A", *(mark.variable for mark in function.marks if not mark.condition))
    left, right, modulus = LATEX(series), LATEX(function.total), function.request.modulus
    equation = rf"{left} \equiv {right} \pmod{{{mpz(modulus)}}}" if modulus else f"{left} = {right}"
    lines: list[str] = []
    for part in map(LATEX.definition, function.definitions):
        if lines and len(lines[-1] + part) <= LATEX_LINE:
            lines[-1] += rf", \quad {part}"
        else:
            lines.append(part)
    return display(equation, *(r"\text{where } " + line for line in lines[:1]), *lines[1:])


class _WithRunningProduct(Pari):
    """Keeps the product of the k-th summand in P for the next one, which pays once there are statistics."""

    def iterated(self, operator: str, operands: Iteration) -> str:
        if operator == "sum":
            return super().iterated(operator, operands)
        _, _, _, body, last_i = operands
        with_last_i = Pari({**self.spelling, "i": self.atom(last_i)})
        factor = with_last_i.body(body).replace("((k-1))", "(k-1)")
        # The k-th summand is a multiple of x^k, so it needs k terms fewer.
        return f"(P=if(k, P*{factor}, 1)*(1+O('x^(n+1-k))))"


def program_of(function: GeneratingFunction) -> list[str]:
    """The lines of PARI/GP that define seq(n), the vector of the counts at the indices 0 to n."""
    # The formula's n becomes k, since seq has taken that letter.
    pari = (_WithRunningProduct if function.marks[1:] else Pari)({"N": "n", "n": "k"}, vectors=["F"])
    parts = (definition for definition in function.definitions[::-1] if definition.left != call("F", 0))
    steps = [*_variables(function), *(_assignment(part, pari) for part in parts), *_counts(function, pari)]
    return ["seq(n) = {", *(f"  {step};" for step in steps), "}"]


def _variables(function: GeneratingFunction) -> list[str]:
    """The statements that make the variables local, and those in which we expand into truncated series."""
    variables, truncations = ["x='x+O('x^(n+1))"], []
    for mark in function.marks[1:]:
        y = OEIS(mark.variable)
        if mark in function.bounding and mark.condition:
            # A series must outrank the variables in its coefficients. A division may cost it one term.
            variables.append(f'{y}=varhigher("{y}")')
            truncations.append(f"{y}+=O({y}^{mpz(mark.condition.high or 0) + 2})")
        else:
            variables.append(f"{y}='{y}")
    if function.marks[1:] and HEIGHT not in function.request.tracked:
        variables.append("P=1")
    return [f"my({', '.join(variables)})", *truncations]


def _counts(function: GeneratingFunction, pari: Pari) -> list[str]:
    """The statements that sum the series, and give the vector of its coefficients as counts."""
    request, y, series, steps = function.request, function.exponential_in, pari(function.total), []
    if y and y != x:
        (A,) = names("A")
        counts = Sum(k, 0, None, factorial(k) * y**k * Coefficient(y, k, A), function.largest_statistic)
        series, steps = pari(counts), [f"my(A={series})"]
    if request.where or steps:  # Vec would drop leading zeros, and reverse a polynomial.
        steps.append(f"my(B={series})")
        vector = f"vector(n+1, k, {'(k-1)!*' * (y == x)}polcoef(B, k-1, 'x))"
    else:
        vector = f"Vec(serlaplace({series}), n+1)" if y == x else f"Vec({series}, n+1)"
    return [*steps, f"lift(Mod(1, {mpz(request.modulus)})*{vector})" if request.modulus else vector]


def _assignment(definition: Definition, pari: Pari) -> str:
    """The statement that gives a named part its value. A recurrence fills a vector, from F(0) = 1."""
    left, right = definition
    if left.operator == "name":
        return f"my({pari(left)}={pari(right)})"
    name, *parameters = left.operands
    if name in pari.vectors:
        return f"my({name}=vector(n+1, k, 1)); for(k=1, n, {pari(left)}={pari(right)} + O('x^(n+1)))"
    return f"my({name}=({','.join(map(pari, parameters))})->{pari(right)})"


def _in_sympy(function: GeneratingFunction) -> Any:
    """The formula as a SymPy expression, with its named parts put in. Only SymPy itself asks for this."""
    sympy = import_module("sympy")

    known: dict[str, Any] = {"e": sympy.E}
    meanings: dict[str, Any] = {
        "number": sympy.Rational,
        "name": lambda name: known.get(name, sympy.Symbol(name)),
        "+": sympy.Add,
        "*": sympy.Mul,
        "^": sympy.Pow,
        "call": lambda name, *arguments: (known.get(name) or getattr(sympy, name))(*arguments),
        "sum": lambda k, low, high, body, _: sympy.Sum(body, (k, low, sympy.oo if high is None else high)),
        "product": lambda k, low, high, body, _: sympy.Product(body, (k, low, high)),
        "coefficient": lambda y, k, series: (
            sympy.Subs(sympy.Derivative(series, (y, k)), y, 0) / sympy.factorial(k)
        ),
    }

    def recurrence(step: Expression) -> Any:
        """A function of SymPy that stays F(n, x, y, ...) until n is a number."""
        symbols = [evaluated(mark.variable, meanings) for mark in function.marks]

        def at(cls: Any, n: Any, *values: Any) -> Any:
            if not n.is_Integer:
                return None
            value = evaluated(step, meanings).subs(sympy.Symbol("n"), n).doit() if n else sympy.S.One
            return value.subs(list(zip(symbols, values, strict=True)), simultaneous=True)

        F = type("F", (sympy.Function,), {"eval": classmethod(at)})
        return lambda n: F(n, *symbols)

    for left, right in function.definitions[::-1]:
        name, *parameters = left.operands
        if name == "F":
            known.setdefault(name, recurrence(right))
        elif parameters:
            known[name] = sympy.Lambda(
                tuple(evaluated(p, meanings) for p in parameters), evaluated(right, meanings)
            )
        else:
            known[name] = evaluated(right, meanings)
    return evaluated(function.total, meanings)
