"""Requests of every kind, and single routes to run them by."""

from hypothesis import assume
from hypothesis import strategies as st

from fishcount.counting.planner import ROUTES, Planner
from fishcount.errors import RequestError
from fishcount.families.request import FAMILIES, make_request
from fishcount.families.statistics import statistics_of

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


def plan_by(route, request, cores=1):
    listed = next(listed for listed in ROUTES if listed.module == route)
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


@st.composite
def requests(draw):
    family = draw(st.sampled_from(list(FAMILIES)))
    names = st.sampled_from([statistic.name for statistic in summed_statistics(FAMILIES[family].shape)])
    values = st.integers(0, 4) | st.builds(range, st.integers(0, 2), st.integers(3, 6), st.integers(1, 2))
    by_magnitude = draw(st.booleans())
    try:
        return make_request(
            family,
            size=None if by_magnitude else draw(st.integers(0, 8 if family == "selfdual" else 5)),
            magnitude=draw(st.integers(0, 3)) if by_magnitude else None,
            last=draw(st.integers(0, 5)) == 5,
            by=draw(st.lists(names, unique=True, max_size=5)),
            where=draw(st.dictionaries(names, values, max_size=2)),
            mod=draw(st.sampled_from([None, None, 2, 12, 10**30])),
            **draw(st.sampled_from(CELLS[:4]) | st.sampled_from(CELLS)),
        )
    except RequestError:
        assume(False)
