from collections import Counter
from math import comb
from random import Random

import pytest

from fishcount.counting.planner import answer
from fishcount.families.request import FAMILIES, make_request
from fishcount.limits.work import Settings, Work
from fishcount.routes.paper_sum import Variables
from tests.routes.support import count_by, count_by_sum, enumerated, small_requests, summed_statistics
from tests.support import FISHBURN, PRIMITIVE, PRIMITIVE_SELF_DUAL, ROW_FISHBURN, SELF_DUAL


@pytest.mark.parametrize(
    ("family", "primitive", "terms"),
    [
        ("general", False, FISHBURN),
        ("primitive", False, PRIMITIVE),
        ("selfdual", False, SELF_DUAL),
        ("selfdual", True, PRIMITIVE_SELF_DUAL),
        ("rowfishburn", False, ROW_FISHBURN),
        ("reduced", False, [1] + [2 * term for term in ROW_FISHBURN[1:]]),
    ],
)
@pytest.mark.parametrize("method", ["sum", "auto"])
def test_known_terms(family, primitive, terms, method):
    counts = answer(make_request(family, 40, primitive=primitive), Settings(), method).counts
    assert [counts[n,] for n in range(len(terms))] == terms


def test_the_sum_agrees_with_enumeration():
    with_empty_regions = [
        make_request("reduced", magnitude=0, by="size"),
        make_request("reduced", magnitude=2, by="internal", where="maximal=4"),
    ]
    for request in with_empty_regions + small_requests():
        assert count_by_sum(request, Work()) == enumerated(request), request


@pytest.mark.parametrize("family", FAMILIES)
def test_all_statistics_at_once(family):
    names = [s.name for s in summed_statistics(FAMILIES[family].shape) if s != FAMILIES[family].index]
    request = make_request(family, 6, by=names[::-1])
    assert count_by_sum(request, Work()) == enumerated(request)


def test_moments_agree_with_enumeration():
    random = Random(0)
    for drawn in small_requests()[:200]:
        statistic = random.choice(summed_statistics(drawn.shape))
        request, expected = drawn._replace(by=(), modulus=None), Counter()
        for (n, k), count in enumerated(request._replace(by=(statistic,))).items():
            expected.update({(n, j): comb(k, j) * count for j in range(3)})
        moments = count_by("marked.theorem", request._replace(moments_of=statistic), Work())
        assert moments == {key: total for key, total in expected.items() if total}, (statistic, request)


def test_the_double_check_confirms_right_counts():
    for request in small_requests()[-200:]:
        checked = answer(request, Settings(), double_check=True)
        assert checked.counts == enumerated(request), request
        span = " to ".join(map(str, sorted({request.first, request.last})))
        assert f"confirmed {request.index.name} {span}:" in checked.confirmation


def test_a_condition_truncates_its_variable():
    variables = Variables(make_request("general", 50, where="isolated=1"))
    corner = variables.arguments(variables.ring(Work()))[3]
    assert corner
    assert not corner * corner
