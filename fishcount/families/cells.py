"""What a cell may hold: the series y that replaces a variable of the primitive formulas.

    any entry          a / (1 - a)                 labelled    e^a - 1
    some entries k     the sum of a^k              labelled    the sum of a^k / k!
    a given series     itself, less its constant term 1

Here a marks one element. The series y is worked out in three ways that share no code, so that one can
confirm another: `Cells.filling` multiplies a series by y, `Cells.weights` lists its coefficients, and
`routes.marked.marking` builds it in a ring.
"""

from collections import Counter
from collections.abc import Mapping
from enum import Enum, auto
from functools import lru_cache
from itertools import zip_longest
from typing import NamedTuple

from gmpy2 import mpz

from fishcount.families.entries import Entries
from fishcount.families.spans import Span, span_of
from fishcount.limits.work import Work
from fishcount.series.dense import ONE, ZERO, Coefficients, without_trailing_zeros
from fishcount.series.filling import ExponentialFilling, Filling, GeometricFilling, LabelledFilling, Terms
from fishcount.series.rational import Rational

# The search for a negative weight lists no more bits than these, which is far past any affordable size.
_MOST_WEIGHT_BITS = 2e7
_BITS_OF_A_SMALL_WEIGHT = 500  # what a number takes in a list, beside its digits


class CellKind(Enum):
    """The two cells that have formulas of their own, and the rest."""

    PRIMITIVE = auto()  # entries 0 and 1 only: the series of a cell is 1 + a
    ANY_ENTRY = auto()  # 1 / (1 - a)
    OTHER = auto()  # any other entries or weights, and every labelled cell


class RationalForm(NamedTuple):
    """The series 1 + y of a cell as a quotient of polynomials, each with the constant term 1."""

    numerator: Terms
    denominator: Terms


class GivenSeries(NamedTuple):
    """The value of --cell."""

    text: str  # as titles and commands show it
    series: Rational  # with its constant term 1


class Cells(NamedTuple):
    """What every cell may hold. An entry must meet all the fields; `given` stands in place of the others."""

    max_entry: int | None = None
    labelled: bool = False
    entries: Entries | None = None
    given: GivenSeries | None = None

    @property
    def spans(self) -> tuple[Span, ...]:
        """The nonzero entries allowed, in rising spans. For a given series, one span that holds them all."""
        return _spans(self)

    @property
    def largest_entry(self) -> int | None:
        """None if the entries have no bound, and 0 if no nonzero entry is allowed."""
        return self.spans[-1].high if self.spans else 0

    @property
    def least_entry(self) -> int:
        """The least nonzero entry allowed, or 1 if there is none."""
        return self.spans[0].low if self.spans else 1

    @property
    def is_primitive(self) -> bool:
        """Whether y is a itself, so that there is nothing to fill."""
        return self.largest_entry == 1 and self.kind(3) is CellKind.PRIMITIVE

    def kind(self, length: int) -> CellKind:
        """What the cell is in a count whose entries are all below `length`.

        >>> Cells(max_entry=5).kind(6), Cells(max_entry=5).kind(7)
        (<CellKind.ANY_ENTRY: 2>, <CellKind.OTHER: 3>)
        """
        if self.given:
            kinds = {Rational((1, 1)): CellKind.PRIMITIVE, Rational((1,), (1, -1)): CellKind.ANY_ENTRY}
            return kinds.get(self.given.series, CellKind.OTHER)
        length = max(length, 3)  # The entry 2 is the first to tell the two kinds apart.
        runs = self._runs_below(length)
        if self.labelled or runs not in ([range(1, 2)], [range(1, length)]):
            return CellKind.OTHER
        return CellKind.PRIMITIVE if runs == [range(1, 2)] else CellKind.ANY_ENTRY

    def rational_form(self, length: int | None = None) -> RationalForm:
        """The series 1 + y, labels aside, with each polynomial as its pairs (power, coefficient).

        Without a length the form is exact and in lowest terms, so finitely many entries give a
        polynomial. With a length it is right only below that power, but has few terms however many
        entries are allowed.

        >>> Cells(max_entry=3).rational_form()
        RationalForm(numerator=((0, 1), (1, 1), (2, 1), (3, 1)), denominator=((0, 1),))
        >>> Cells(max_entry=3).rational_form(10)
        RationalForm(numerator=((0, 1), (4, -1)), denominator=((0, 1), (1, -1)))
        """
        if self.given:
            return RationalForm(*(_terms(dict(enumerate(polynomial))) for polynomial in self.given.series))
        # The denominator is 1 - a^gap, or 1 if the gap is 0.
        if length is not None:
            runs = self._runs_below(length)
            gap = max(run.step for run in runs if run[1:]) if any(run[2:] for run in runs) else 0
        elif self.largest_entry is None:
            gap = self.spans[-1].step
            length = self.spans[-1].low + gap  # From here on, the terms of the numerator cancel.
        else:
            gap, length = 0, self.largest_entry + 1
        denominator = {0: 1, gap: -1} if gap else {0: 1}
        numerator = Counter(denominator)
        for run in self._runs_below(length):
            # If the run's step divides the gap, 1 - a^gap cancels all its terms but those at the ends.
            kept = gap // run.step if gap >= run.step else len(run)
            numerator.update(run[:kept])
            numerator.subtract(entry + gap for entry in run[-kept:] if gap and entry + gap < length)
        return RationalForm(_terms(numerator), _terms(denominator))

    def _runs_below(self, length: int) -> list[range]:
        return [run for span in self.spans if (run := span.up_to(length - 1))]

    def weights(self, length: int) -> Coefficients:
        """The coefficients of y below the power `length`, labels aside: the weight of each nonzero entry.

        A witness uses these, so they come straight from the options and not from `spans`.
        """
        if self.given:
            return [ZERO, *self.given.series.coefficients(length)[1:]][:length]
        intervals, parity = self.entries or Entries()
        possible = range(length if self.max_entry is None else min(length, self.max_entry + 1))
        runs = [possible[low : None if high is None else high + 1] for low, high, _ in intervals]
        runs += [] if parity is None else [possible[2 - parity :: 2]]
        allowed = set().union(*runs)
        return [ONE if entry in allowed else ZERO for entry in range(length)]

    def first_negative(self, length: int) -> int | None:
        """The least entry below `length` with a negative weight, as far as weights are quick to list."""
        length, known = min(length, (self.largest_entry or length) + 1), 0
        while self.given and known < length:
            known = min(max(2 * known, 64), length)
            weights = self.weights(known)
            if min(weights) < 0:
                return next(entry for entry, weight in enumerate(weights) if weight < 0)
            if sum(weight.bit_length() + _BITS_OF_A_SMALL_WEIGHT for weight in weights) > _MOST_WEIGHT_BITS:
                break
        return None

    @property
    def weight_of_one(self) -> int:
        """The weight of the entry 1, which is 0 if that entry is not allowed."""
        if self.given:
            above, below = ((*polynomial, 0)[1] for polynomial in self.given.series)
            return above - below
        return int(bool(self.spans) and self.least_entry == 1)

    def without_one(self) -> "Cells":
        """The cell that may hold the same entries but 1, to be filled in place of this one."""
        if self.given:
            above, below = self.given.series
            terms = zip_longest(above, (0, *below), fillvalue=0)
            numerator = without_trailing_zeros([mpz(a - self.weight_of_one * b) for a, b in terms])
            series = Rational(tuple(map(int, numerator)), below)
            return Cells(given=GivenSeries(str(series), series))
        spans = (s._replace(low=1 + s.step) if s.low == 1 else s for s in self.spans if s.high != 1)
        return Cells(labelled=self.labelled, entries=Entries(tuple(spans)))

    def total_weight(self) -> int:
        """y at a = 1: the ways to fill a nonzero cell whose elements are not counted."""
        if self.given:
            return sum(self.given.series.numerator) - 1
        return sum(((span.high or 0) - span.low) // span.step + 1 for span in self.spans)

    def filling(self, length: int, fold: int = 1) -> Filling:
        """The quickest way to multiply `length` coefficients by y, for `fold` symmetric cells at once."""
        return _filling(self, length, fold)

    def substitute(
        self,
        primitive: Coefficients | Mapping[int, Coefficients],
        length: int,
        modulus: mpz | None,
        work: Work,
        first: int = 0,
        fold: int = 1,
    ) -> Coefficients:
        """The sum of primitive[d] y^d to `length` terms. Terms before `first` may be wrong.

        Without labels, `primitive` may map powers k to such lists, and each list is then multiplied by a^k.
        """
        strips = primitive if isinstance(primitive, Mapping) else {0: primitive}
        if self.is_primitive and list(strips) == [0]:
            return strips[0][:length] + [ZERO] * (length - len(strips[0]))
        return self.filling(length, fold).substitute(strips, length, modulus, work, first)


ANY_ENTRY = Cells()
PRIMITIVE = Cells(1)


@lru_cache(maxsize=64)
def _spans(cells: Cells) -> tuple[Span, ...]:
    if cells.given:
        # y is (above - below) / below, so it starts at the first power where the two differ.
        above, below = cells.given.series
        powers = [k for k, (a, b) in enumerate(zip_longest(above, below, fillvalue=0)) if a != b]
        return (Span(powers[0], powers[-1] if below == (1,) else None),) if powers else ()
    spans = (cells.entries or Entries()).spans()
    if cells.max_entry is None:
        return tuple(spans)
    return tuple(span_of(run) for span in spans if (run := span.up_to(cells.max_entry)))


@lru_cache(maxsize=1024)
def _filling(cells: Cells, length: int, fold: int) -> Filling:
    """Kept, because a labelled filling remembers its binomial coefficients."""
    if cells.labelled:
        runs = cells._runs_below(length)
        if runs == [range(1, length)] and fold == 1:
            return ExponentialFilling()
        return LabelledFilling([entry for run in runs for entry in run], fold)
    if cells.kind(length) is CellKind.ANY_ENTRY and length > 3:
        return GeometricFilling()
    numerator, denominator = cells.rational_form(length)
    numerator_of_y = Counter(dict(numerator))
    numerator_of_y.subtract(dict(denominator))
    return Filling(_terms(numerator_of_y), denominator[1:])


def _terms(coefficients: Mapping[int, int]) -> Terms:
    return tuple((power, c) for power, c in sorted(coefficients.items()) if c)
