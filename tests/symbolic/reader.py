"""Evaluates a printed formula, in the OEIS's notation or in LaTeX. It shares no code with the package."""

import math
import re
from collections import defaultdict
from operator import add, le

PRIME = 2**61 - 1


class Series:
    """A Laurent series modulo PRIME, with no exponent above `tops`."""

    def __init__(self, terms, tops):
        self.tops = tops
        self.terms = {key: c % PRIME for key, c in terms.items() if c % PRIME and all(map(le, key, tops))}

    def like(self, value):
        return value if isinstance(value, Series) else Series({(0,) * len(self.tops): value}, self.tops)

    def __int__(self):
        assert not any(map(any, self.terms))
        value = sum(self.terms.values())
        return value - PRIME * (2 * value > PRIME)

    def __add__(self, other):
        terms = defaultdict(int, self.terms)
        for key, c in self.like(other).terms.items():
            terms[key] += c
        return Series(terms, self.tops)

    def __mul__(self, other):
        terms = defaultdict(int)
        for ours, a in self.terms.items():
            for theirs, b in self.like(other).terms.items():
                terms[tuple(map(add, ours, theirs))] += a * b
        return Series(terms, self.tops)

    def put_into(self, coefficient):
        """The sum of coefficient(j) self^j, for a series without a constant term."""
        total, power = self.like(0), self.like(1)
        for j in range(1000):
            if not power.terms:
                return total
            total, power = total + power * coefficient(j), power * self
        raise AssertionError("the series does not converge")

    def __pow__(self, exponent):
        if exponent >= 0:
            return math.prod([self] * exponent, start=self.like(1))
        key = min(self.terms)
        lead = Series({tuple(-e for e in key): pow(self.terms[key], -1, PRIME)}, self.tops)
        return (lead * (self * lead + -1).put_into(lambda j: (-1) ** j)) ** -exponent


def over_factorial(j, power=1):
    return pow(math.factorial(j), -power, PRIME)


FUNCTIONS = {
    "exp": lambda a: a.put_into(over_factorial),
    "sinh": lambda a: a.put_into(lambda j: j % 2 * over_factorial(j)),
    "cosh": lambda a: a.put_into(lambda j: (1 - j % 2) * over_factorial(j)),
    "BesselI": lambda _, a: (a * a * pow(4, -1, PRIME)).put_into(lambda j: over_factorial(j, 2)),
}


def from_latex(text):
    """The right side of a display, with its named parts, as `Reader` takes it."""
    text = re.sub(r"(?m)^%.*|\\(begin|end)\{gathered\}|\\[\[\]\\,]|\\left|\\right|\\pmod\{\d+\}", " ", text)
    text = re.split(r"=|\\equiv", text, maxsplit=1)[1]
    spellings = {
        r"\text{where }": "",
        r"\quad": "",
        r"\cdot": "*",
        r"\ge": ">=",
        "I_{0}(": "BesselI(0,",
        "e^": "exp",
    }
    spellings |= {r"\sum": "Sum", r"\prod": "Product", r"\sinh": "sinh", r"\cosh": "cosh"}
    for latex, plain in spellings.items():
        text = text.replace(latex, plain)
    return re.sub(r"([a-z])_\{(\d+)\}", r"\1_\2", text)


class Reader:
    """Turns each part of a text into a function of the names' values.

    `marks` maps variables to numbers, and `tops` maps those that stay variables to their largest exponents.
    An endless sum over n stops at `last`, and any other at `reach`.
    """

    def __init__(self, text, marks, tops, last, reach):
        self.tokens = re.findall(
            r"Sum_|Product_|\\frac|[A-Za-z]+(?:_\d+)?|\d+|>=|\.\.|\S", text.replace("where", "")
        )
        self.places, self.last, self.reach = list(tops), last, reach
        self.zero = Series({}, tuple(tops.values()))
        self.known = dict(FUNCTIONS) | {name: self.zero + value for name, value in marks.items()}
        self.known |= {y: Series({tuple(int(y == z) for z in tops): 1}, self.zero.tops) for y in tops}
        self.parts, self.kept = defaultdict(list), {}

    def value(self):
        total = self.terms()
        while self.takes(","):
            name = self.tokens.pop(0)
            parameters = []
            while not self.takes("="):
                parameters += [token] if (token := self.tokens.pop(0)).isalnum() else []
            self.parts[name].append((parameters, self.terms()))
        assert self.tokens in ([], ["."])
        return total({})

    def takes(self, *tokens):
        return self.tokens.pop(0) if self.tokens and self.tokens[0] in tokens else None

    def group(self, closing):
        inner = self.terms()
        assert self.takes(closing)
        return inner

    def terms(self):
        signed = [(self.takes("-"), self.factors())]
        while sign := self.takes("+", "-"):
            signed.append((sign, self.factors()))
        return lambda names: sum(
            (term(names) * (-1 if sign == "-" else 1) for sign, term in signed), self.zero
        )

    def factors(self):
        parts = [(None, self.power())]
        while self.tokens and ((sign := self.takes("*", "/")) or re.match(r"[\w(\[\\]", self.tokens[0])):
            parts.append((sign, self.power()))

        def product(names):
            values = [part(names) ** (-1 if sign == "/" else 1) for sign, part in parts]
            return math.prod(values[1:], start=values[0])

        return product

    def power(self):
        base = self.atom()
        if self.takes("!"):
            base = lambda names, inner=base: self.zero + math.factorial(int(inner(names)))  # noqa: E731
        if not self.takes("^"):
            return base
        exponent = self.atom()
        return lambda names: base(names) ** int(exponent(names))

    def atom(self):
        token = self.tokens.pop(0)
        if token in "({":
            return self.group({"(": ")", "{": "}"}[token])
        if token == r"\frac":
            above, below = self.atom(), self.atom()
            return lambda names: above(names) * below(names) ** -1
        if token in ("Sum_", "Product_"):
            return self.iterated(sum if token == "Sum_" else math.prod)
        if token == "[":
            return self.coefficient()
        if token.isdigit():
            return lambda names: self.zero + int(token)
        arguments = []
        if token in ("F", "U", "V", "W", *FUNCTIONS):
            assert self.takes("(", "{")
            while not self.takes(")", "}"):
                arguments.append(self.terms())
                self.takes(",")
        return lambda names: (
            names[token] if token in names else self.named(token, [a(names) for a in arguments])
        )

    def named(self, name, arguments):
        if name in self.known:
            return self.known[name](*arguments) if arguments else self.known[name]
        key = (name, *map(int, arguments))
        if key not in self.kept:
            parameters, right = next(
                (parameters, right)
                for parameters, right in self.parts[name]
                if all(not p.isdigit() or int(p) == a for p, a in zip(parameters, key[1:], strict=True))
            )
            self.kept[key] = right(dict(zip(parameters, arguments, strict=True)))
        return self.kept[key]

    def iterated(self, combine):
        assert self.takes("{")
        letter, relation, low, high = self.tokens.pop(0), self.takes("=", ">="), self.terms(), None
        if self.takes(".."):
            high = self.terms()
        assert self.takes("}")
        if self.takes("^"):
            high = self.atom()
        assert (relation == "=") == bool(high)
        body = self.factors()

        def value(names):
            end = int(high(names)) if high else self.last if letter == "n" else self.reach
            values = (body(names | {letter: self.zero + j}) for j in range(int(low(names)), end + 1))
            return self.zero + combine(values, start=self.zero + combine([]))

        return value

    def coefficient(self):
        at = self.places.index(self.tokens.pop(0))
        power = self.atom() if self.takes("^") else lambda names: 1
        assert self.takes("]")
        body = self.factors()

        def value(names):
            j, terms = int(power(names)), body(names).terms
            return Series(
                {(*key[:at], 0, *key[at + 1 :]): c for key, c in terms.items() if key[at] == j},
                self.zero.tops,
            )

        return value
