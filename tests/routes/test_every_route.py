"""Each route of the table, on every request that it answers out of a wide spread."""

from collections import Counter
from contextlib import suppress
from functools import cache
from itertools import product
from math import comb
from random import Random

import pytest

from fishcount.counting.planner import ROUTES
from fishcount.errors import RequestError
from fishcount.families.request import FAMILIES, Request, make_request
from fishcount.families.statistics import statistics_of
from fishcount.limits.work import Work
from fishcount.matrices.enumeration import matrices
from fishcount.routes.enumeration import weigher
from tests.routes.support import CELLS, plan_by

PRIME = 2**61 - 1


def spread(sizes):
    """Every family, cell and statistic, each used in every way, with the other options at random."""
    random = Random(0)
    for (family, found), cells in product(FAMILIES.items(), CELLS):
        statistics = statistics_of(found.shape)
        uses = [({}, None)] * 6
        for s in statistics:
            other = random.choice(statistics).name
            condition = s.name + random.choice(["=0", "=1", "=2", "=3", "<=2", ">=2", "=1..3"])
            uses += [({"by": s.name}, None), ({"where": condition}, None), ({}, s)]
            uses.append(
                random.choice([({"by": other, "where": condition}, None), ({"where": f"{other}<3"}, s)])
            )
        for options, moments_of in uses:
            size = random.choice(sizes) * (3 if family == "selfdual" else 2) // 2
            start = random.choice([0, 0, size // 2, size])
            mod = None if moments_of else random.choice([None, None, 12, PRIME])
            with suppress(RequestError):
                request = make_request(family, size, start=start, mod=mod, **cells, **options)
                yield request._replace(moments_of=moments_of, marks=() if mod == PRIME else None)


requests_of = cache(lambda sizes: list(spread(sizes)))


def answered_by(route, sizes, most, cores=1, judge=None):
    """Up to so many requests that the route answers, and the judge too, each with the route's counts."""
    found = 0
    for request in Random(route).sample(requests_of(sizes), len(requests_of(sizes))):
        plan = plan_by(route, request, cores)
        if plan and (not judge or judge(request)):
            yield request, plan.run(Work(cores))
            if (found := found + 1) == most:
                break
    assert found > 10


@cache
def census(plain):
    """The matrices at the last index of a request with no statistic, and the weight of each."""
    found = list(matrices(plain, plain.last))
    return found, list(map(weigher(plain), found))


@cache
def values_of(statistic, plain):
    return list(map(statistic.of, census(plain)[0]))


def by_census(request):
    """The counts by enumeration, with each matrix built and measured just once for all requests."""
    counts = Counter()
    for n in request.indices:
        plain = Request(request.family, request.index, n, n, request.cells)
        weights = census(plain)[1]
        for statistic, span in request.where:
            weights = [w * span.holds(k) for w, k in zip(weights, values_of(statistic, plain), strict=True)]
        statistics = [request.moments_of] if request.moments_of else request.by
        for weight, *values in zip(weights, *(values_of(s, plain) for s in statistics), strict=True):
            if request.moments_of:
                for j in range(3):
                    counts[n, j] += weight * comb(*values, j)
            else:
                counts[(n, *values)] += weight
    reduced = {key: count % request.modulus if request.modulus else count for key, count in counts.items()}
    return {key: count for key, count in reduced.items() if count}


@pytest.mark.parametrize("route", [listed.module for listed in ROUTES if listed.module != "enumeration"])
def test_it_agrees_with_enumeration(route):
    for request, counts in answered_by(route, (0, 1, 2, 4, 5, 5), 400):
        assert counts == by_census(request), request


sum_for = cache(lambda request: plan_by("paper_sum", request))
by_sum = cache(lambda request: sum_for(request).run(Work()))


@pytest.mark.parametrize("route", [listed.module for listed in ROUTES[2:] if listed.module != "blocks"])
def test_it_agrees_with_the_sum(route):
    for request, counts in answered_by(route, (9, 12, 17), 30 if "marked" in route else 100, 2, sum_for):
        assert counts == by_sum(request), request
