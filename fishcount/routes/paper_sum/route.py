"""The route that answers every request: the paper's closed-form sum as an exact truncated series."""

from collections.abc import Sequence
from functools import partial

from fishcount.families.formulas import FORMULAS
from fishcount.families.request import Counts, Request
from fishcount.families.statistics import MAGNITUDE, Statistic
from fishcount.routes.marked.marking import Marking
from fishcount.routes.paper_sum.unfolding import Unfolding
from fishcount.routes.tally import tracked_statistics
from fishcount.series.ring import Series
from fishcount.series.sums import sum_by_splitting, sum_in_order
from fishcount.series.work import Work


def count_by_sum(request: Request, work: Work) -> Counts:
    unfolding = Unfolding(request, work)
    summing, filling = work.split(1, 0.2 * sum(unfolding.unfilled()))
    return unfolding.counts(evaluate(request, unfolding.arguments(), summing), filling)


def binomial_moments(request: Request, statistic: Statistic, work: Work) -> Counts:
    """The sums of binom(statistic, j) over all objects, by index and j = 0, 1, 2.

    They are the coefficients of e^j when the statistic is marked with 1 + e.
    """
    marking = Marking(request, work, moments=2)
    e = marking.ring.variable(marking.ring.variables - 1)
    return marking.counts(evaluate(request, marking.arguments({statistic: 1 + e}), work))


def splits(request: Request) -> bool:
    """Binary splitting multiplies long runs of summands, which pays only if they have few rows."""
    return request.index != MAGNITUDE and len(tracked_statistics(request)) == 1


def evaluate(request: Request, arguments: Sequence[Series], work: Work) -> Series:
    total = partial(sum_by_splitting if splits(request) else sum_in_order, arguments[0].ring, work=work)
    return FORMULAS[request.shape](total, *arguments)
