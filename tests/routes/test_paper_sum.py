from collections import Counter
from math import comb

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from fishcount.counting.planner import answer
from fishcount.families.request import FAMILIES, make_request
from fishcount.limits.work import Settings, Work
from fishcount.routes.enumeration import count_by_enumeration
from fishcount.routes.paper_sum import Variables
from tests.routes.support import count_by, count_by_sum, requests, summed_statistics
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


@settings(max_examples=500)
@given(requests())
@example(make_request("reduced", magnitude=0, by="size"))
@example(make_request("reduced", magnitude=2, by="internal", where="maximal=4"))
def test_the_sum_agrees_with_enumeration(request):
    assert count_by_sum(request, Work()) == count_by_enumeration(request, Work())


@pytest.mark.parametrize("family", FAMILIES)
def test_all_statistics_at_once(family):
    names = [s.name for s in summed_statistics(FAMILIES[family].shape) if s != FAMILIES[family].index]
    request = make_request(family, 6, by=names[::-1])
    assert count_by_sum(request, Work()) == count_by_enumeration(request, Work())


@settings(max_examples=200)
@given(requests(), st.data())
def test_moments_agree_with_enumeration(request, data):
    statistic = data.draw(st.sampled_from(summed_statistics(request.shape)))
    request = request._replace(by=(), modulus=None)
    expected = Counter()
    for (n, k), count in count_by_enumeration(request._replace(by=(statistic,)), Work()).items():
        expected.update({(n, j): comb(k, j) * count for j in range(3)})
    moments = count_by("marked.theorem", request._replace(moments_of=statistic), Work())
    assert moments == {key: total for key, total in expected.items() if total}


@settings(max_examples=200)
@given(requests())
def test_the_double_check_confirms_right_counts(request):
    checked = answer(request, Settings(), double_check=True)
    assert checked.counts == count_by_enumeration(request, Work())
    span = " to ".join(map(str, sorted({request.first, request.last})))
    assert f"confirmed {request.index.name} {span}:" in checked.confirmation


def test_a_condition_truncates_its_variable():
    variables = Variables(make_request("general", 50, where="isolated=1"))
    corner = variables.arguments(variables.ring(Work()))[3]
    assert corner
    assert not corner * corner
