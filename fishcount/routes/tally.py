"""From a series' coefficients to the counts that a request asks for."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from gmpy2 import mpz

from fishcount.families.request import Counts, Request
from fishcount.families.statistics import SIZE, Statistic


def tracked_statistics(request: Request) -> list[Statistic]:
    """Those that need a variable. Labels are shared out by size, so labelled counts always need it."""
    labelled = [SIZE] if request.cells.labelled else []
    return list(dict.fromkeys([request.index, *request.by, *request.limits, *labelled]))


def tally(
    request: Request, tracked: Sequence[Statistic], coefficients: Mapping[tuple[int, ...], mpz]
) -> Counts:
    """Keep the coefficients that meet the conditions, and sum out the statistics not asked for.

    The exponents are in the order of `tracked`. Any further ones are kept, after the request's own.
    """
    columns = [tracked.index(statistic) for statistic in (request.index, *request.by)]
    conditions = [(tracked.index(statistic), value) for statistic, value in request.where]
    counts: Counts = defaultdict(mpz)
    for exponents, count in coefficients.items():
        if exponents[columns[0]] >= request.first and all(exponents[at] == value for at, value in conditions):
            counts[(*[exponents[column] for column in columns], *exponents[len(tracked) :])] += count
    return nonzero(counts, request.modulus)


def nonzero(counts: Counts, modulus: int | None) -> Counts:
    if modulus:
        counts = {key: count % modulus for key, count in counts.items()}
    return {key: count for key, count in counts.items() if count}
