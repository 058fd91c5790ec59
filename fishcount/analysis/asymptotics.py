"""Two ratios and their limits: count / growth law, and primitive objects / all objects.

Each limit is given twice, so that the two can be compared: in closed form from `analysis.laws`, and
extrapolated from the computed terms alone.

To extrapolate, we fit a polynomial in n^(-1/root) through a window of terms, its nodes, and evaluate it at 0.
Each law states its root, which is 1 or 2. For example, 3 + 1/n is 3.25 at n = 4 and 3.2 at n = 5, and the
straight line through (1/4, 3.25) and (1/5, 3.2) is 3 at 0.

The error estimate is a multiple of how far that value moves with the window's length and place. It is not
a proved bound; the tests hold it against the known limits at many sizes.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, Context, Decimal

import gmpy2
from gmpy2 import mpfr, mpz, sqrt

from fishcount.analysis.laws import LAWS, ClosedForm, Law, LeadingWeights, law_of
from fishcount.brief import brief_repr
from fishcount.counting.planner import answer, estimate
from fishcount.errors import RequestError
from fishcount.families.affordable import require_affordable_request
from fishcount.families.cells import ANY_ENTRY, Cells, GivenSeries
from fishcount.families.essence import series_of
from fishcount.families.naming import objects_of
from fishcount.families.request import FAMILIES, Request
from fishcount.limits.cost import Cost
from fishcount.limits.work import Settings
from fishcount.series.rational import Rational
from fishcount.series.reals import working_precision
from fishcount.symbolic.notations import LATEX, PROSE, Pari, display, for_notebooks
from fishcount.text import shell_word

DEFAULT_SIZE = 200
RATIO_PLACES = 15

# A value with more digits than this before the point, or zeros after it, is written with an exponent.
FIXED_DIGITS = 9

# So many weights of a cell are searched for a negative one: twice the largest degree that --cell allows.
# No such search can prove that there is none.
SIGN_PREFIX = 2048

# With weights not far past this, a law's constant leaves the range of gmpy2's floats.
MOST_WEIGHT = 10**6

# The least last index for each root. Fewer terms leave no room for the windows.
LEAST_SIZE = {1: 16, 2: 60}

# For root 1: the longest window, and the multiple of the value's movement that is given as its error.
MOST_NODES = 200
SAFETY = 10

# The same for root 2. Self-dual counts have a small part that oscillates, which more nodes would magnify.
ROOT_NODES = 7
ROOT_SAFETY = 3


@dataclass(frozen=True)
class Limit:
    """A ratio's limit, both in closed form and extrapolated from the terms alone."""

    closed_form: str
    status: str  # how well the closed form is established
    constant: Decimal  # the closed form's value
    estimate: Decimal
    error: Decimal  # of the estimate; found without the constant, and infinite until the ratios settle
    digits: int  # the significant digits in which the two agree
    ratios: Mapping[int, Decimal] = field(repr=False)  # at each size from 1 on
    pari: str = field(default="", repr=False)  # the closed form, as PARI/GP reads it
    latex: str = field(default="", repr=False)  # and as LaTeX's mathematics

    __repr__ = brief_repr


@dataclass(frozen=True)
class Asymptotics:
    """The growth of one family's counts, judged from the terms up to `size`."""

    objects: str
    size: int
    law: str
    growth: Limit  # of count / law
    primitive_fraction: Limit
    law_pari: str = field(default="", repr=False)
    law_latex: str = field(default="", repr=False)  # with any named part; matplotlib can set it too

    __repr__ = brief_repr

    @property
    def latex(self) -> str:
        """The law with its constant, as a display that needs amsmath."""
        return display(rf"a(n) \sim C \cdot {self.law_latex}", f"C = {self.growth.latex}")

    def _repr_latex_(self) -> str:
        return for_notebooks(self.latex)


def asymptotics_of(asked: Request, settings: Settings) -> Asymptotics:
    """Count all objects and the primitive ones, and find both limits. The request has no statistics."""
    weights, last, law = _weights_of(asked), asked.last, growth_law(asked)
    only_ones = asked.cells.largest_entry == 1 and weights.a == 1
    # If only primitive objects are asked for, their fraction is taken among the objects with any entries.
    whole = Cells(labelled=weights.labelled) if only_ones else asked.cells
    ones = _without_entries_above_1(weights)
    if last < LEAST_SIZE[law.root]:
        raise RequestError(
            f"sizes up to {last} are too few to extrapolate from; give --size {LEAST_SIZE[law.root]} or more"
        )
    request = asked._replace(family=FAMILIES["general"]) if asked.family.primitive else asked

    def cost(request: Request) -> Cost:
        first, second = (estimate(request._replace(cells=c), cores=settings.cores) for c in (whole, ones))
        return first.then(second)

    require_affordable_request(request, cost, settings)
    _require_no_negative(asked.cells, last + 1)
    counts, primitive_counts = (
        answer(request._replace(cells=cells), part).counts
        for cells, part in zip((whole, ones), settings.split(1, 1), strict=True)
    )
    shown = primitive_counts if only_ones else counts
    objects = objects_of(asked)
    return Asymptotics(
        f"{objects}{',' * (' with ' in objects)} by {asked.index.phrase}",
        last,
        PROSE.where(*law.with_parts),
        limit_of(lambda n: shown[n,] / law.at(n), last, law.root, law.constant),
        limit_of(lambda n: mpfr(primitive_counts[n,]) / counts[n,], last, law.root, law.primitive_fraction),
        Pari()(law.formula),
        LATEX.where(*law.with_parts),
    )


def _without_entries_above_1(weights: LeadingWeights) -> Cells:
    """The cell 1 + a x, whose count is the primitive objects' share of the whole."""
    series = Rational((1, weights.a))
    return Cells(1, weights.labelled) if weights.a == 1 else Cells(given=GivenSeries(str(series), series))


def growth_law(asked: Request) -> Law:
    """The law of the objects asked for. Only the paper's own two cells keep the standing that it gives."""
    name, cells, weights = asked.family.name, asked.cells, _weights_of(asked)
    only_ones = cells.largest_entry == 1 and weights.a == 1
    if only_ones and weights.labelled:
        fraction = law_of(name, LeadingWeights(labelled=True)).primitive_fraction
        return law_of(name, weights)._replace(primitive_fraction=fraction)
    if only_ones:
        return LAWS[name]._replace(constant=LAWS[name].primitive_constant())
    any_entry = series_of(cells) == series_of(ANY_ENTRY)
    return LAWS[name] if any_entry and not cells.labelled else law_of(name, weights)


def _weights_of(asked: Request) -> LeadingWeights:
    """The cell's weights of the entries 1 and 2. A cell that has no growth law is refused."""
    cells = asked.cells
    _require_no_negative(cells, SIGN_PREFIX)
    _, a, b = map(int, cells.weights(3))
    if not a:
        raise RequestError(
            "the growth law holds for cells that allow the entry 1, because nearly all nonzero entries of a "
            f"large matrix are 1; allow it, as in --entries 1,3 or --cell {shell_word('1+x+x^3')}"
        )
    # The logarithm of the law's constant is linear in these quotients.
    exponents = (a, b // a) if LAWS[asked.family.name].root == 2 else (b // a**2,)
    if max(exponents) > MOST_WEIGHT:
        raise RequestError(
            "with such large weights of the entries 1 and 2, the law's constant has hundreds of thousands of "
            "digits, and no size within reach comes near it; give those entries weights of at most a million"
        )
    return LeadingWeights(a, b, cells.labelled)


def _require_no_negative(cells: Cells, length: int) -> None:
    if (entry := cells.first_negative(length)) is not None:
        raise RequestError(
            f"the entry {entry} has a negative weight, so the counts are signed sums, for which we have no "
            "growth law; give a --cell with no negative coefficient"
        )


def limit_of(ratio: Callable[[int], mpfr], last: int, root: int, known: ClosedForm) -> Limit:
    """Extrapolate ratio(1), ..., ratio(last) in powers of n^(-1/root), and compare with the known limit."""
    with working_precision(128):
        ratios = {n: _decimal(value := ratio(n), RATIO_PLACES - _scale(value)) for n in range(1, last + 1)}
    bits = precision_for(last)
    with working_precision(bits):
        limit, error = extrapolate(ratio, last, root)
        constant = known.value()
        # If all ratios are equal, the estimated error is 0, but that of the rounding remains.
        rounding = mpfr(2) ** (32 - bits)
        error = max(error, abs(limit) * rounding)
        digits = max(int(gmpy2.floor(-gmpy2.log10(max(abs(limit / constant - 1), rounding)))), 0)
        places = max(int(-gmpy2.log10(error)) + 4, max(digits + 3, 12) - _scale(limit))
        # The error is rounded up, which also covers the rounding of the constant and the estimate.
        upward = Context(prec=2, rounding=ROUND_CEILING, Emin=MIN_EMIN, Emax=MAX_EMAX)
        settled = 2 * error < limit
        return Limit(
            known.text,
            known.status,
            _decimal(constant, places if settled else 12 - _scale(constant)),
            _decimal(limit, places),
            upward.plus(_decimal(error * 101 / 100, places + 2)) if settled else Decimal("Infinity"),
            digits,
            ratios,
            Pari()(known.formula),
            LATEX(known.formula),
        )


def extrapolate(term: Callable[[int], mpfr], last: int, root: int) -> tuple[mpfr, mpfr]:
    """The limit of term(n) and its estimated error, from the terms up to `last`, at the current precision."""
    if root == 1:
        *shorter, limit = _values_at_zero(
            [(1 / mpfr(n), term(n)) for n in range(last, last - _nodes(last), -1)]
        )
        return limit, SAFETY * max(abs(limit - other) for other in shorter[-3:])

    def window(top: int) -> list[mpfr]:
        """The estimates from every second term below `top`, since the oscillation depends on the parity."""
        return _values_at_zero([(1 / sqrt(n), term(n)) for n in range(top, top - 2 * ROOT_NODES, -2)])

    # Windows this far apart see different phases of the oscillation.
    tops = [round(last * share) - parity for share in (1, 0.95, 0.9, 0.85) for parity in (0, 1)]
    limit = window(last)[-1]
    return limit, ROOT_SAFETY * max(abs(limit - other) for top in tops for other in window(top)[-2:])


def precision_for(last: int) -> int:
    """The working precision in bits. Each node loses about log2(last) bits, and resolves as many more."""
    return 128 + 3 * max(_nodes(last), ROOT_NODES) * last.bit_length()


def _nodes(last: int) -> int:
    return min(last // 4 + 2, MOST_NODES)


def _values_at_zero(points: Sequence[tuple[mpfr, mpfr]]) -> list[mpfr]:
    """The values at 0 of the polynomials through the first 1, 2, 3, ... points, by Neville's scheme."""
    xs, column = [x for x, _ in points], [y for _, y in points]
    limits = [column[0]]
    for gap in range(1, len(points)):
        column = [
            (xs[i] * column[i + 1] - xs[i + gap] * column[i]) / (xs[i] - xs[i + gap])
            for i in range(len(column) - 1)
        ]
        limits.append(column[0])
    return limits


def _scale(value: mpfr) -> int:
    """The power of 10 to take out of a value: none, unless it is very large or small."""
    power = int(gmpy2.floor(gmpy2.log10(abs(value)))) if value else 0
    return power if abs(power) > FIXED_DIGITS else 0


def _decimal(value: mpfr, places: int) -> Decimal:
    """The value rounded to so many decimal places, which may be a negative number."""
    scaled = value * mpz(10) ** places if places >= 0 else value / mpfr(10) ** -places
    return Decimal(f"{mpz(gmpy2.rint(scaled))}E{-places}")
