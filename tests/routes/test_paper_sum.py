from collections import Counter
from math import comb

import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from fishcount.counting.dispatch import answer
from fishcount.counting.limits import Settings
from fishcount.errors import RequestError
from fishcount.families.request import FAMILIES, make_request
from fishcount.families.statistics import statistics_of
from fishcount.routes.enumeration import count_by_enumeration
from fishcount.routes.paper_sum.route import binomial_moments, count_by_sum
from fishcount.routes.paper_sum.unfolding import Unfolding
from fishcount.series.work import Work
from tests.support import FISHBURN, PRIMITIVE, PRIMITIVE_SELF_DUAL, ROW_FISHBURN, SELF_DUAL


@st.composite
def requests(draw):
    family = draw(st.sampled_from(list(FAMILIES)))
    names = st.sampled_from([statistic.name for statistic in statistics_of(FAMILIES[family].shape)])
    by_magnitude = draw(st.booleans())
    try:
        return make_request(
            family,
            size=None if by_magnitude else draw(st.integers(0, 8 if family == "selfdual" else 5)),
            magnitude=draw(st.integers(0, 3)) if by_magnitude else None,
            last=draw(st.integers(0, 5)) == 5,
            max_entry=draw(st.sampled_from([None, 1, 2, 3])),
            labelled=family in ("general", "rowfishburn") and draw(st.integers(0, 3)) == 3,
            by=draw(st.lists(names, unique=True, max_size=5)),
            where=draw(st.dictionaries(names, st.integers(0, 4), max_size=2)),
            mod=draw(st.sampled_from([None, None, 2, 12, 10**30])),
        )
    except RequestError:
        assume(False)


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
    names = [s.name for s in statistics_of(FAMILIES[family].shape) if s != FAMILIES[family].index]
    request = make_request(family, 6, by=names[::-1])
    assert count_by_sum(request, Work()) == count_by_enumeration(request, Work())


@settings(max_examples=200)
@given(requests(), st.data())
def test_moments_agree_with_enumeration(request, data):
    statistic = data.draw(st.sampled_from(statistics_of(request.shape)))
    request = request._replace(by=(), modulus=None)
    expected = Counter()
    for (n, k), count in count_by_enumeration(request._replace(by=(statistic,)), Work()).items():
        expected.update({(n, j): comb(k, j) * count for j in range(3)})
    assert binomial_moments(request, statistic, Work()) == +expected


@settings(max_examples=200)
@given(requests())
def test_the_double_check_confirms_right_counts(request):
    checked = answer(request, Settings(), double_check=True)
    assert checked.counts == count_by_enumeration(request, Work())
    span = " to ".join(map(str, sorted({request.first, request.last})))
    assert f"confirmed {request.index.name} {span}:" in checked.confirmation


def test_a_condition_truncates_its_variable():
    unfolding = Unfolding(make_request("general", 50, where="isolated=1"))
    corner = unfolding.arguments()[3]
    assert corner
    assert not corner * corner
