"""How the counts approach their growth law, and the fraction of primitive objects its limit."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from decimal import ROUND_CEILING, Context, Decimal
from typing import SupportsIndex

import gmpy2
from gmpy2 import mpfr, mpz

from fishcount.analysis.extrapolation import LEAST_SIZE, extrapolate, precision_for
from fishcount.analysis.laws import LAWS, ClosedForm
from fishcount.counting.dispatch import answer, estimate
from fishcount.counting.limits import Settings, require_affordable_request
from fishcount.errors import RequestError
from fishcount.families.cells import ANY_ENTRY, PRIMITIVE
from fishcount.families.naming import objects_of
from fishcount.families.request import FAMILIES, Request, make_request
from fishcount.routes.costs import Cost
from fishcount.series.reals import working_precision

DEFAULT_SIZE = 200
RATIO_PLACES = 15


@dataclass(frozen=True)
class Limit:
    """A ratio's limit, both in closed form and extrapolated from the terms alone."""

    closed_form: str
    status: str  # proved, conjectured or matched numerically
    constant: Decimal  # the closed form's value
    estimate: Decimal
    error: Decimal  # of the estimate; found without the constant
    digits: int  # the significant digits in which the two agree
    ratios: Mapping[int, Decimal] = field(repr=False)  # at each size from 1 on


@dataclass(frozen=True)
class Asymptotics:
    objects: str
    size: int
    law: str
    growth: Limit  # of count / law
    primitive_fraction: Limit


def asymptotics_of(
    family: str, size: SupportsIndex | None, primitive: bool, settings: Settings
) -> Asymptotics:
    asked = make_request(family, DEFAULT_SIZE if size is None else size, primitive=primitive)
    law, last = LAWS[asked.family.name], asked.last
    if last < LEAST_SIZE[law.root]:
        raise RequestError(
            f"sizes up to {last} are too few to extrapolate from; give --size {LEAST_SIZE[law.root]} or more"
        )
    whole = asked._replace(
        family=FAMILIES["general"] if asked.family.primitive else asked.family, cells=ANY_ENTRY
    )

    def cost(request: Request) -> Cost:
        one = estimate(request, cores=settings.cores)
        return one.then(one)

    require_affordable_request(whole, cost, settings)
    counts, primitive_counts = (
        answer(whole._replace(cells=cells), part).counts
        for cells, part in zip((ANY_ENTRY, PRIMITIVE), settings.split(1, 1), strict=True)
    )
    shown, constant = (
        (primitive_counts, law.primitive_constant()) if asked.cells.max_entry else (counts, law.constant)
    )
    return Asymptotics(
        objects_of(asked) + f" by {asked.index.phrase}",
        last,
        law.text,
        limit_of(lambda n: shown[n,] / law.at(n), last, law.root, constant),
        limit_of(lambda n: mpfr(primitive_counts[n,]) / counts[n,], last, law.root, law.primitive_fraction),
    )


def limit_of(ratio: Callable[[int], mpfr], last: int, root: int, known: ClosedForm) -> Limit:
    with working_precision(128):
        ratios = {n: _decimal(ratio(n), RATIO_PLACES) for n in range(1, last + 1)}
    with working_precision(precision_for(last)):
        limit, error = extrapolate(ratio, last, root)
        constant = known.value()
        digits = max(int(gmpy2.floor(-gmpy2.log10(abs(limit / constant - 1)))), 0)
        places = max(int(-gmpy2.log10(error)) + 4, digits + 3, 12)
        # Rounding the error up covers the rounding of the other two.
        stated = Context(prec=2, rounding=ROUND_CEILING).plus(_decimal(error * 101 / 100, places + 2))
        return Limit(
            known.text,
            known.status,
            _decimal(constant, places),
            _decimal(limit, places),
            stated,
            digits,
            ratios,
        )


def _decimal(value: mpfr, places: int) -> Decimal:
    return Decimal(f"{mpz(gmpy2.rint(value * 10**places))}E-{places}")
