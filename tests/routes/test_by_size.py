from functools import cache

import pytest
from gmpy2 import mpz

from fishcount.counting.planner import FAST_FROM_SIZE, Planner, answer, choose_plan
from fishcount.families.cells import CellKind
from fishcount.families.request import FAMILIES, make_request
from fishcount.families.shapes import Shape
from fishcount.limits.work import Settings, Work
from fishcount.routes import in_x_squared, l_series, paper_sum, residues
from fishcount.routes.in_x_squared import RUN, STRETCH
from fishcount.routes.l_series import EXACT_L_VALUES, l_values, terms_by_l_series
from fishcount.routes.l_series.stirling import DOT_PRODUCT_TERMS, TRIANGLE_TERMS
from fishcount.routes.route import Uncertified
from tests.routes.support import count_by, count_by_sum

FAST = {family: "in_x_squared" if family == "selfdual" else "l_series" for family in FAMILIES}
SEQUENCES = [(family, bound) for family in FAMILIES if family != "primitive" for bound in (None, 1)]
THRESHOLDS = [
    1,
    EXACT_L_VALUES,
    FAST_FROM_SIZE,
    2 * RUN,
    4 * RUN,
    2 * STRETCH,
    4 * STRETCH,
    TRIANGLE_TERMS - 1,
]
SIZES = sorted({size for threshold in THRESHOLDS for size in range(threshold - 1, threshold + 2)})


@cache
def by_sum(family, bound, last=SIZES[-1], labelled=False):
    return count_by_sum(make_request(family, last, max_entry=bound, labelled=labelled), Work())


def part(counts, first, last, modulus=None):
    kept = {
        key: count % modulus if modulus else count for key, count in counts.items() if first <= key[0] <= last
    }
    return {key: count for key, count in kept.items() if count}


@pytest.mark.parametrize(("family", "bound"), SEQUENCES)
def test_fast_routes_on_both_sides_of_each_threshold(family, bound):
    for last in SIZES:
        for first in {
            0,
            last // 3,
            max(last - DOT_PRODUCT_TERMS, 0),
            max(last - DOT_PRODUCT_TERMS + 1, 0),
            last,
        }:
            request = make_request(family, last, start=first, max_entry=bound)
            assert count_by(FAST[family], request, Work(1 + last % 2)) == part(
                by_sum(family, bound), first, last
            )


@pytest.mark.parametrize(("family", "bound"), [*SEQUENCES, ("general", 2), ("selfdual", 3), ("reduced", 2)])
@pytest.mark.parametrize("modulus", [2, 12, 1_000_003, 2**70])
def test_residues_are_those_of_the_sum(family, bound, modulus):
    for last in (0, 1, 2, 3, 24, 61):
        request = make_request(family, last, max_entry=bound, mod=modulus)
        assert count_by("residues", request, Work(2)) == part(by_sum(family, bound, 61), 0, last, modulus)


@pytest.mark.parametrize("family", ["general", "rowfishburn"])
@pytest.mark.parametrize(
    ("bound", "labelled"), [(2, False), (39, False), (40, False), (None, True), (1, True), (3, True)]
)
def test_other_cells_on_the_fast_routes(family, bound, labelled):
    request, expected = (
        make_request(family, 40, max_entry=bound, labelled=labelled),
        by_sum(family, bound, 40, labelled),
    )
    assert count_by("patterns", request, Work()) == expected
    route = "patterns" if labelled else "residues"
    assert count_by(route, request._replace(modulus=1000), Work()) == part(expected, 0, 40, 1000)


@pytest.mark.parametrize(("family", "bound"), SEQUENCES)
def test_large_sizes_agree_with_residues(family, bound):
    request = make_request(family, 1100, max_entry=bound, mod=2**31 - 1)
    assert count_by(FAST[family], request, Work(2)) == count_by("residues", request, Work(2))


@pytest.mark.parametrize("family", FAMILIES)
def test_auto_takes_the_fast_routes(family):
    def chosen(*arguments, method="auto", **options):
        return choose_plan(make_request(family, *arguments, **options), Planner(method)).name

    fast = (in_x_squared if family == "selfdual" else l_series).NAME
    assert chosen(FAST_FROM_SIZE - 1) == paper_sum.NAME
    assert chosen(FAST_FROM_SIZE) == fast
    assert chosen(1000, method="sum") == paper_sum.NAME
    assert chosen(5000, mod=1_000_003) == residues.NAME
    assert chosen(1000, mod=10**3000) == fast
    assert chosen(100, by="magnitude,minimal") == paper_sum.NAME


def test_a_wrong_l_series_is_caught_and_the_sum_takes_over(monkeypatch):
    terms = l_values.RAMANUJAN.terms
    monkeypatch.setattr(
        l_series, "RAMANUJAN", l_values.RAMANUJAN._replace(terms=lambda b: terms(b)[:2] + terms(b)[3:])
    )
    with pytest.raises(Uncertified):
        terms_by_l_series(Shape.ROW_FISHBURN, CellKind.ANY_ENTRY, 0, 61, Work())
    with pytest.warns(RuntimeWarning, match="could not prove one of its counts exact"):
        assert answer(make_request("rowfishburn", 61), Settings()).counts == by_sum("rowfishburn", None, 61)


def test_rounding_needs_64_guard_bits():
    one = mpz(2) ** 100
    assert l_series._certified_quotient(7 * one + 2**30, one, 0) == 7
    for error in (2**36, -(2**36)):
        with pytest.raises(Uncertified):
            l_series._certified_quotient(7 * one + error, one, 0)


@pytest.mark.parametrize(
    ("route", "request_"),
    [
        ("paper_sum", make_request("general", 60)),
        ("paper_sum", make_request("selfdual", 20, by="magnitude")),
        ("l_series", make_request("general", 900)),
        ("ascents", make_request("general", 60, by="magnitude")),
        ("boundary", make_request("rowfishburn", 60, by="internal", max_entry=2)),
        ("mirrored_magnitude", make_request("selfdual", 60, by="magnitude")),
        ("pairs", make_request("reduced", 20, by="maximal", labelled=True)),
        ("patterns", make_request("general", 200, by="classes")),
        ("corner", make_request("general", 900, where="isolated=1")),
        ("in_x_squared", make_request("selfdual", 500)),
        ("residues", make_request("general", 200, mod=7)),
        ("enumeration", make_request("general", 9)),
    ],
)
def test_progress_climbs_to_the_end(route, request_):
    seen = []
    count_by(route, request_, Work(2, seen.append))
    assert len(seen) > 5
    assert seen == sorted(seen)
    assert seen[len(seen) // 2] < 0.99
    assert seen[-1] > 0.95
