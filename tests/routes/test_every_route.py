"""Each route of the table, on every request that it answers out of a wide spread."""

from contextlib import suppress
from functools import cache
from itertools import product
from random import Random

import pytest

from fishcount.counting.planner import ROUTES
from fishcount.errors import RequestError
from fishcount.families.request import FAMILIES, make_request
from fishcount.families.statistics import statistics_of
from fishcount.limits.work import Work
from tests.routes.support import CELLS, count_by, plan_by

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


def answered_by(route, sizes, most, judge=None):
    shuffled = Random(route).sample(requests_of(sizes), len(requests_of(sizes)))
    found = []
    for request in shuffled:
        if len(found) < most and plan_by(route, request) and (not judge or plan_by(judge, request)):
            found.append(request)
    assert len(found) > 10
    return found


@pytest.mark.parametrize("route", [listed.module for listed in ROUTES if listed.module != "enumeration"])
def test_it_agrees_with_enumeration(route):
    for request in answered_by(route, (0, 1, 2, 4, 5, 5), 400):
        assert count_by(route, request, Work()) == count_by("enumeration", request, Work()), request


@pytest.mark.parametrize("route", [listed.module for listed in ROUTES[2:] if listed.module != "blocks"])
def test_it_agrees_with_the_sum(route):
    for request in answered_by(route, (9, 12, 17), 30 if "marked" in route else 100, "paper_sum"):
        assert count_by(route, request, Work(2)) == count_by("paper_sum", request, Work()), request
