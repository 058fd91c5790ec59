"""Requests of every kind, and single routes to run them by."""

from contextlib import suppress
from functools import cache
from random import Random

from hypothesis import strategies as st

from fishcount.counting.planner import ROUTES, Planner
from fishcount.errors import RequestError
from fishcount.families.request import FAMILIES, make_request
from fishcount.families.statistics import statistics_of
from fishcount.limits.work import Work
from fishcount.routes.enumeration import count_by_enumeration

CELLS = [
    {},
    {"max_entry": 1},
    *({"max_entry": bound} for bound in (2, 3)),
    *({"entries": entries} for entries in ("odd", "even", "2..", "1,3", "2,3,5", "even,1..3")),
    *(
        {"cell": cell}
        for cell in ("(1+x)/(1-x)", "1+2x+x^3", "(1+x)/(1+x^2)", "1-x", "(1-x)^-2", "1-3x^2", "1")
    ),
    {"labelled": True},
    *({"labelled": True, "entries": entries} for entries in ("1", "1,2", "odd", "2..")),
]


LISTED = {listed.module: listed for listed in ROUTES}


def plan_by(route, request, cores=1):
    listed = LISTED[route]
    if route != "enumeration" and not set(request.weightless) <= set(listed.knows):
        return None
    return listed.route.plan(request, Planner(cores=cores))


def summed_statistics(shape):
    """The statistics that the paper's sum answers."""
    return [s for s in statistics_of(shape) if s.has_weights or s in ROUTES[0].knows]


def count_by(route, request, work):
    return plan_by(route, request, work.jobs).run(work)


def count_by_sum(request, work):
    return count_by("paper_sum", request, work)


@cache
def enumerated(request):
    """The counts by enumeration, once for all tests. No plan is made, as its price takes several sums."""
    return count_by_enumeration(request, Work())


def random_request(random):
    family = random.choice(list(FAMILIES))
    names = [statistic.name for statistic in summed_statistics(FAMILIES[family].shape)]

    def values():
        span = range(random.randint(0, 2), random.randint(3, 6), random.randint(1, 2))
        return random.choice([random.randint(0, 4), span])

    by_magnitude = random.random() < 0.5
    return make_request(
        family,
        size=None if by_magnitude else random.randint(0, 8 if family == "selfdual" else 5),
        magnitude=random.randint(0, 3) if by_magnitude else None,
        last=not random.randrange(6),
        by=random.sample(names, random.choice([0, 0, 1, 1, 1, 2, 2, 3, 4, 5])),
        where={name: values() for name in random.sample(names, random.randint(0, 2))},
        mod=random.choice([None, None, 2, 12, 10**30]),
        **random.choice(random.choice([CELLS[:4], CELLS])),
    )


@cache
def small_requests():
    """500 different requests that are quick to enumerate."""
    random, found = Random(0), {}
    while len(found) < 500:
        with suppress(RequestError):
            found[random_request(random)] = None
    return list(found)


def requests():
    return st.deferred(lambda: st.sampled_from(small_requests()))
