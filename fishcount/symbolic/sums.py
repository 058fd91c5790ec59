"""The generating function of a request, as the special case of the paper's sums that a reader expects.

Each statistic gets a variable. An element in a region then has a monomial a, and a cell of the region has
the series of what it may hold at a, with the constant term 1. For `general --by maximal`, an element of the
last column has a = x*y and any other has a = x. So c = p = 1/(1-x*y) and s = q = 1/(1-x), which
`_orders` turns into equation (3) of the paper.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, count, zip_longest
from math import comb
from typing import NamedTuple

from fishcount.errors import RequestError
from fishcount.families.cells import Cells
from fishcount.families.naming import command_of
from fishcount.families.request import Request
from fishcount.families.shapes import Region, Shape
from fishcount.families.spans import Span
from fishcount.families.statistics import HEIGHT, MAGNITUDE, ONES, SIZE, TRACE, Statistic
from fishcount.symbolic.expression import (
    ONE,
    Coefficient,
    Definition,
    E,
    Expression,
    Product,
    Sum,
    added,
    call,
    expression,
    factorial,
    multiplied,
    names,
)
from fishcount.symbolic.notations import OEIS

# N is the last index that a program computes. It is in no formula, but tells the program where to stop.
n, i, k, d, N, x, G = names("n i k d N x G")
V_n, V_i = call("V", n), call("V", i)

# The requests whose sums the paper prints, as special cases of its theorems.
PRINTED_AS = {
    "general --size N": "equation (1)",
    "general --by minimal --size N": "equation (3)",
    "general --by maximal --size N": "Corollary 2.6",
    "primitive --size N": "Corollary 2.3",
    "primitive --magnitude N": "Corollary 2.4",
    "selfdual --primitive --size N": "Corollary 3.3",
    "selfdual --size N": "Corollary 3.5",
    "rowfishburn --size N": "Corollary 4.2",
    "rowfishburn --primitive --size N": "Corollary 4.2",
}

# A formula that is longer than this in the OEIS's notation names its cells.
LONGEST_UNNAMED = 72
# So many terms of a cell's series are written out, and more are summed.
MOST_WRITTEN_TERMS = 4


class Arguments(NamedTuple):
    """What a sum is a function of: the series of a cell in each place, and two monomials."""

    q: Expression  # any cell, or symmetric pair, that is none of the following
    p: Expression  # the last column without the corner
    s: Expression  # the first row, or the north-east diagonal, without the corner
    c: Expression  # the corner
    r: Expression  # the main diagonal, if the trace is marked; else q
    t: Expression  # marks the magnitude
    h: Expression  # marks the height


class Sums(NamedTuple):
    """A sum over all objects, the empty one included, and the result that it comes from."""

    total: Expression
    source: str
    definitions: tuple[Definition, ...] = ()


def _run(first: Expression, other: Expression, others: Expression) -> Expression:
    """first * other^others: the series of a line of cells, in which one may differ from the others."""
    return other ** (others + 1) if first == other else first * other**others


def _sum_of_products(head: Expression, factor: Expression, first: int = 1) -> Expression:
    """The sum over n of head times a product of n factors, with i running from `first`."""
    return Sum(n, 0, None, head * Product(i, first, n + first - 1, factor), enough=N)


def _orders(q: Expression, p: Expression, s: Expression, c: Expression, r: Expression, t: Expression) -> Sums:
    if p == q:  # By duality. A lone first row or last column is shortest as p.
        p, s = s, p
    if c == p == s == q and (t != ONE or r != q):
        total = _sum_of_products(t**n, (_run(r, q, i - 1) - 1) / (1 + t * (q**i - 1)))
        return Sums(
            total, "Theorem 2.1 of the paper" if r == q else "inclusion and exclusion over the zero rows"
        )
    if t == ONE:
        return Sums(
            c / p * _sum_of_products((s / q) ** n, 1 - _run(1 / p, 1 / q, i - 1)), "Theorem 2.1 of the paper"
        )
    head = t ** (n + 1) * (_run(c, s, n) - 1) / (1 + t * V_n)
    total = 1 + _sum_of_products(head, V_i / (1 + t * V_i), first=0)
    return Sums(total, "Theorem 2.1 of the paper", (Definition(V_n, _run(p, q, n) - 1),))


def _self_dual(q: Expression, p: Expression, s: Expression, c: Expression, t: Expression) -> Sums:
    source = "Theorem 3.1 and Lemma 3.2 of the paper"
    if t == ONE:
        return Sums(_sum_of_products(_run(c, s, n), _run(p, q, i - 1) - 1), source)
    head = t ** (2 * n + 1) * _run(c, s, n) * (1 + t * V_n) / (1 + t**2 * V_n)
    total = 1 - t + _sum_of_products(head, V_i * (1 + V_i) / (1 + t**2 * V_i), first=0)
    return Sums(total, source, (Definition(V_n, _run(p, q, n) - 1),))


def _row_fishburn(
    q: Expression, p: Expression, s: Expression, c: Expression, r: Expression, t: Expression
) -> Sums:
    source = "the proof of Theorem 4.1 of the paper"
    if c == p and s == q:  # Like the last column, the main diagonal has one cell in each row.
        return Sums(_sum_of_products(t**n, _run(p if r == q else r, q, i - 1) - 1), source)
    return Sums(1 + _sum_of_products(t ** (n + 1) * (_run(c, s, n) - 1), _run(p, q, i - 1) - 1), source)


def _by_height(q: Expression, r: Expression, t: Expression, h: Expression) -> Sums:
    """F(n) counts with n open rows, and W(i,d) weighs a block that opens d more after i."""
    U, definitions = call("U", i), []
    if t == ONE and r == q:
        block = (q**d - 1) * (1 - (1 / q) ** i) ** (d - 1) * (1 / q) ** i
    else:
        block = t * q**i * (1 - U) * U ** (d - 1) * (_run(r, q, d - 1) - 1 - (q**d - 1) * U)
        definitions = [Definition(U, 1 - 1 / (1 + t * (q**i - 1)))]
    recurrence = (
        Definition(call("F", 0), ONE),
        Definition(call("F", n), h * Sum(i, 0, n - 1, call("F", i) * call("W", i, n - i), enough=N)),
        Definition(call("W", i, d), block),
    )
    source = "a recurrence over the blocks of a longest chain"
    return Sums(Sum(n, 0, None, call("F", n), enough=N), source, (*recurrence, *definitions))


def _look_up(shape: Shape, arguments: Arguments) -> Sums:
    q, p, s, c, r, t, h = arguments
    if h != ONE:
        return _by_height(q, r, t, h)
    if shape.is_mirrored:
        return _self_dual(q, p, s, c, t)
    return (_orders if shape.is_order else _row_fishburn)(q, p, s, c, r, t)


class Mark(NamedTuple):
    variable: Expression
    statistic: Statistic
    condition: Span | None = None  # the powers whose coefficients are to be added up


class GeneratingFunction:
    """The series of a request's counts, with its named parts, each after the part that uses it."""

    def __init__(self, request: Request) -> None:
        self.request, letters = request, _letters("y z u v w")
        self.marks = [
            Mark(x, request.index),
            *(Mark(next(letters), statistic) for statistic in request.by),
            *(Mark(next(letters), statistic, span) for statistic, span in request.where),
        ]
        # Labels make the series exponential in the size's variable: its n-th power stands over n!.
        sizes = [mark for mark in self.marks if mark.statistic == SIZE and request.cells.labelled]
        self._labelled = next(iter(sizes), None)
        self.exponential_in = next((mark.variable for mark in sizes if not mark.condition), None)
        self._require_a_sum()
        total, self.source, self.definitions = self._sums()
        if printed := PRINTED_AS.get(command_of(request._replace(first=0, modulus=None), "N")):
            self.source += f"; this case is its {printed}"
        total = self._with_constants(total)
        if request.where:
            self.definitions = (Definition(G, total), *self.definitions)
        self.total = self._under_conditions(G) if request.where else total

    def _marking(self, exponent: Callable[[Statistic], int]) -> Expression:
        """The monomial that has each statistic's variable to this exponent."""
        return multiplied(mark.variable ** exponent(mark.statistic) for mark in self.marks)

    def _element(self, region: Region, on_main_diagonal: bool = False) -> Expression:
        shape = self.request.shape
        return self._marking(
            lambda s: s.weights_in(shape)[region] if s.has_weights else on_main_diagonal and s == TRACE
        )

    def _cell(self, region: Region, on_main_diagonal: bool = False) -> Expression:
        """The series of a cell, or of a symmetric pair, which holds two of whatever a cell holds."""
        fold = SIZE.weights_in(self.request.shape)[region]
        cell = _Cell(self.request.cells, self._element(region, on_main_diagonal), fold, self.enough_entries)
        nonzero, one = self._marking(lambda s: s.classes * fold), self._marking(lambda s: (s == ONES) * fold)
        return cell.series(nonzero, one)

    def _sums(self) -> Sums:
        """The row of the table with the cells put in, or else with their names, if that reads better."""
        cells = [*map(self._cell, (Region.W, Region.V, Region.Y, Region.X)), self._cell(Region.W, True)]
        monomials = [self._marking(lambda s: s.magnitude), self._marking(lambda s: s == HEIGHT)]
        sums = _look_up(self.request.shape, Arguments(*cells, *monomials))
        texts = [OEIS(part) for part in (sums.total, *(right for _, right in sums.definitions))]
        if max(map(len, texts)) <= LONGEST_UNNAMED and "Sum" not in "".join(map(OEIS, cells)):
            return sums
        named: dict[Expression, Expression] = {}
        for cell, letter in zip(cells, names("q p s c r"), strict=True):
            named.setdefault(cell, letter if cell.value is None else cell)
        sums = _look_up(self.request.shape, Arguments(*(named[cell] for cell in cells), *monomials))
        cells_named = (Definition(letter, cell) for cell, letter in named.items() if letter != cell)
        return sums._replace(definitions=(*sums.definitions, *cells_named))

    def _with_constants(self, total: Expression) -> Expression:
        """The series with one ascent fewer than rows for each object but the empty one."""
        shift = self._marking(lambda s: s.constant)
        if shift == ONE:
            return total
        *before, the_sum = total.parts("+")
        _, _, _, summand, _ = the_sum.operands
        # Where nothing stands before the sum, its summand for n = 0 is the empty object.
        nonempty = Sum(n, 0 if before else 1, None, summand * shift, enough=N)
        return 1 + added(term * shift for term in before[1:]) + nonempty

    def _under_conditions(self, total: Expression) -> Expression:
        """The coefficients that the conditions ask for. Those of a bounded variable are taken first."""
        conditions = [(mark, mark.condition) for mark in self.marks if mark.condition]
        letters = _letters("k l m")
        for mark, span in sorted(conditions, key=lambda pair: pair[0] not in self.bounding):
            if span.only is None:
                letter = next(letters)
                power, low, high = letter, span.low, span.high
            else:
                power = expression(span.only)
            if span.step > 1:
                power, low, high = span.low + span.step * letter, 0, (high and (high - low) // span.step)
            labellings = factorial(power) if mark == self._labelled else ONE
            total = labellings * Coefficient(mark.variable, power, total)
            if span.only is None:
                total = Sum(letter, low, high, total, enough=self.largest_statistic)
        return total

    @property
    def bounding(self) -> list[Mark]:
        """The conditions that alone keep the counts finite. The cells are power series in their variables."""
        request = self.request
        if request.index != MAGNITUDE or request.cells.largest_entry is not None:
            return []
        return [
            mark
            for mark in self.marks
            if mark.condition and mark.condition.high is not None
            if mark.statistic.has_weights and any(mark.statistic.weights_in(request.shape))
        ]

    @property
    def enough_entries(self) -> Expression:
        """No counted matrix has a larger entry than this, up to the index N."""
        if self.request.index != MAGNITUDE:
            return N
        bounds = [mark.condition.high or 0 for mark in self.bounding if mark.condition]
        return expression(self.request.cells.largest_entry or 1 + max(bounds, default=0))

    @property
    def largest_statistic(self) -> Expression:
        """No counted matrix has a larger value of any statistic, up to the index N."""
        if self.request.index == MAGNITUDE:
            return self.enough_entries * N**2
        return N if self.request.index == SIZE else 2 * N

    def _require_a_sum(self) -> None:
        """Refuse the request, with the reason, unless the table has a sum for it."""
        request = self.request
        for statistic in request.weightless:
            if statistic not in (ONES, TRACE, HEIGHT) or (statistic != ONES and request.shape.is_mirrored):
                raise RequestError(
                    f"fishcount has no formula for {request.family.objects} by {statistic.name}, and counts "
                    f"them one by one; leave out {statistic.name}"
                )
            # The sums for these two treat the first row and the last column like any other cells.
            uneven = (s for s in request.tracked if len(set(s.weights_in(request.shape))) > 1)
            if statistic != ONES and (other := next(uneven, None)):
                raise RequestError(
                    f"fishcount has no formula for {statistic.name} together with {other.name}; leave out one"
                )
        if request.cells.labelled and not self._labelled:
            raise RequestError(
                f"the labellings of an object depend on its size, so by {request.index.phrase} alone they "
                "have no such sum; add --by size, or drop --labelled"
            )
        if request.index == MAGNITUDE and request.cells.largest_entry is None:
            bounded = {mark.variable for mark in self.bounding}
            elements = (self._element(region).parts("*") for region in Region)
            if not all(
                bounded & {factor.base_and_exponent()[0] for factor in element} for element in elements
            ):
                raise RequestError(
                    "these conditions leave some entries of a larger matrix unbounded, so no series has "
                    "these counts as coefficients; bound the entries with --max-entry K or --where size=K"
                )


def _letters(first: str) -> Iterator[Expression]:
    """These letters, and then the last of them with the subscripts 1, 2, ..."""
    return chain(names(first), (names(f"{first[-1]}_{number}")[0] for number in count(1)))


class _Cell(NamedTuple):
    """What a cell may hold, as a series in the monomial `a` of one element."""

    cells: Cells
    a: Expression
    fold: int  # 2 for a symmetric pair, and else 1
    enough: Expression  # the largest entry that a program needs

    def series(self, nonzero: Expression, one: Expression) -> Expression:
        """The series with its constant term 1. A nonzero entry is marked by `nonzero`, and 1 by `one` too."""
        cells, a = self.cells, self.a
        if nonzero == one == ONE:
            return self._whole()
        weight_of_1 = int(cells.weights(2)[1])
        if cells.given:
            above, below = cells.given.series
            less_1 = (u - v for u, v in zip_longest(above, below, fillvalue=0))
            whole = 1 + self._polynomial(enumerate(less_1), nonzero) / self._as_power(below)
            return whole + weight_of_1 * a * nonzero * one - weight_of_1 * a * nonzero
        if one == ONE or not weight_of_1:
            return 1 + added(self._entries(span, nonzero) for span in cells.spans)
        first, *later = cells.spans
        later = [first._replace(low=1 + first.step)] * (first.high != 1) + later
        return 1 + a * nonzero * one + added(self._entries(span, nonzero) for span in later)

    def _whole(self) -> Expression:
        cells = self.cells
        if cells.given:
            above, below = map(self._as_power, cells.given.series)
            return above / below
        if cells.spans and cells.spans[0].low == cells.spans[0].step:  # The entry 0 continues the first span.
            first, *later = cells.spans
            return added(self._entries(span, ONE) for span in (first._replace(low=0), *later))
        return 1 + added(self._entries(span, ONE) for span in cells.spans)

    def _entries(self, span: Span, mark: Expression) -> Expression:
        """The sum of mark * a^k over the entries k of the span; with labels, over k! for each cell."""
        a, (low, high, step) = self.a, span
        terms = None if high is None else (high - low) // step + 1
        if terms is not None and terms <= MOST_WRITTEN_TERMS:
            return added(self._term(expression(entry)) * mark for entry in span.up_to(high or 0))
        if not self.cells.labelled:
            if terms is None:
                return a**low * mark / (1 - a**step)
            return terms * mark if a == ONE else a**low * mark * (1 - a ** (terms * step)) / (1 - a**step)
        earlier = range(low % step, low, step)
        if terms is None and not earlier[2:] and (whole := self._labelled_without_end(step, low % step)):
            return (whole - added(self._term(expression(entry)) for entry in earlier)) * mark
        last = None if high is None else high // step
        return mark * Sum(k, low // step, last, self._term(step * k + low % step), self.enough)

    def _term(self, entry: Expression) -> Expression:
        return self.a**entry / factorial(entry) ** self.fold if self.cells.labelled else self.a**entry

    def _labelled_without_end(self, step: int, first: int) -> Expression | None:
        """The function that sums all the entries, or the even or the odd ones, if it has a name.

        For a symmetric pair it is I_0(2 sqrt(a)), which reads well only if that root is a monomial.
        """
        if self.fold == 1:
            return E**self.a if step == 1 else call("sinh" if first else "cosh", self.a)
        root = multiplied(
            base ** (power / 2) for base, power in map(Expression.base_and_exponent, self.a.parts("*"))
        )
        return None if step > 1 or "/" in OEIS(root) else call("besseli", 0, 2 * root)

    def _polynomial(self, coefficients: Iterable[tuple[int, int]], mark: Expression = ONE) -> Expression:
        return added(coefficient * self.a**power * mark for power, coefficient in coefficients if coefficient)

    def _as_power(self, polynomial: tuple[int, ...]) -> Expression:
        """A polynomial of --cell, written as (1 + b a^m)^e if it is such a power."""
        terms = [(power, coefficient) for power, coefficient in enumerate(polynomial) if coefficient]
        if (e := len(terms) - 1) > 1:
            m, b = terms[1][0], terms[1][1] // e
            if all(term == (j * m, comb(e, j) * b**j) for j, term in enumerate(terms)):
                return (1 + b * self.a**m) ** e
        return self._polynomial(terms)
