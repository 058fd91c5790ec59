"""Height, trace and ones by their formulas, against enumeration. test_posets.py ties that to the posets."""

from contextlib import suppress
from random import Random

import pytest

import fishcount
from fishcount.counting.planner import Planner, has_formula
from fishcount.errors import RequestError
from fishcount.families.request import FAMILIES, make_request
from fishcount.families.statistics import BY_NAME, statistics_of
from fishcount.limits.work import Work
from tests.routes.support import CELLS, count_by, enumerated, plan_by
from tests.support import assert_refused

OF_ANY_CELL = ["size", "magnitude", "classes", "ones", "trace"]
COMPANIONS = {
    ("general", "height"): [*OF_ANY_CELL, "ascents", "descents", "flats"],
    ("general", "trace"): [*OF_ANY_CELL, "ascents", "descents", "flats"],
    ("rowfishburn", "trace"): OF_ANY_CELL,
    **{
        (family, "ones"): [s.name for s in statistics_of(FAMILIES[family].shape) if s.has_weights]
        for family in FAMILIES.keys() - {"primitive"}
    },
}


def mixed_requests(family, name, how_many):
    """Requests with the statistic and up to two others, each under --by, --where or stats."""
    random = Random(family + name)
    for _ in range(how_many):
        options = {"by": [], "where": [], **random.choice(random.choice([CELLS[:3], CELLS]))}
        moments_of = None
        for statistic in dict.fromkeys([name, *random.sample(COMPANIONS[family, name], random.randrange(3))]):
            use = random.choice(["by", "by", "where", "stats"])
            if use == "stats" and not moments_of:
                moments_of = BY_NAME[statistic]
            elif use == "where":
                options[use].append(statistic + random.choice(["=0", "=1", "=2", "<=3", ">=2", "=2..4"]))
            else:
                options["by"].append(statistic)
        if random.randrange(3):
            options["size"] = random.choice([0, 1, 4, 5, 5]) * (8 if family == "selfdual" else 5) // 5
        else:
            options["magnitude"] = random.randrange(4)
            options["where"] += ["size<=5"] * (options.get("max_entry", 3) > 2)
        mod = None if moments_of else random.choice([None, None, 12])
        with suppress(RequestError):
            request = make_request(family, last=not random.randrange(4), mod=mod, **options)
            yield request._replace(moments_of=moments_of)


@pytest.mark.parametrize(("family", "name"), sorted(COMPANIONS))
def test_every_plan_agrees_with_enumeration(family, name):
    for request in mixed_requests(family, name, 60):
        assert has_formula(request), request
        expected = enumerated(request)
        for plan in Planner(avoiding=frozenset({"nothing"})).plans(request):  # Then no route is left out.
            assert plan.run(Work()) == expected, (plan.name, request)


@pytest.mark.parametrize(
    "line",
    [
        "general --by width",
        "primitive --by height,minimal",
        "selfdual --primitive --by height,ones",
        "reduced --where trace=2",
        "rowfishburn --by trace,maximal",
    ],
)
def test_what_has_no_formula_is_enumerated_and_a_refusal_says_so(cli, line):
    answered = cli(f"{line} -n 5")
    assert (answered.code, answered.out) == (0, cli(f"{line} -n 5 --method enumerate").out)
    assert_refused(cli(f"{line} -n 5 --method sum"), "no formula", "drop --method")
    assert_refused(cli(f"{line} -n 60"), "would fit", "no formula")


def test_a_width_bounds_the_entries_at_each_magnitude():
    # Width 2 at magnitude 2: a, b, c in [[a, b], [0, c]] with a, c >= 1, and max(a, c) + b = 2.
    assert fishcount.count("general", magnitude=2, where="width=2") == [0, 1, 4]


def test_a_cell_that_may_hold_nothing_leaves_the_empty_order():
    for condition in "trace<=2,min<=2", "min<=2,iso<=3":
        assert fishcount.count("selfdual", magnitude=1, cell="1", where=condition) == [1, 0]


def test_diagonal_is_refused_with_both_meanings(cli):
    assert_refused(cli("selfdual --by diagonal"), "trace", "diag,")


def test_enumeration_passes_any_size_that_a_condition_makes_quick(cli):
    line = f"general -n {10**20} --last --method enumerate --where magnitude="
    assert cli(line + "1").out == f"{10**20} 1\n"
    assert_refused(cli(line + "2"), "would fit")


@pytest.mark.parametrize("cells", [{}, {"max_entry": 1}, {"labelled": True}, {"cell": "(1+2x)/(1+x^2)"}])
def test_the_trace_by_its_own_sum_is_distributed_as_the_boundary(cells):
    request = make_request("general", 16, by="trace", **cells)
    by_internal = fishcount.distribution("general", 16, by="internal", **cells)
    assert count_by("blocks", request, Work()) == {(n, n - k): c for (n, k), c in by_internal.items()}


@pytest.mark.parametrize("where", ["", "height<=4"])
def test_the_height_by_additions_is_that_by_products(where):
    request = make_request("general", 24, by="height", where=where, mod=2**127 - 1)
    packed, marked = (plan_by("blocks", request._replace(marks=marks)) for marks in (None, ()))
    assert packed.rests_on != marked.rests_on
    assert packed.run(Work()) == marked.run(Work())


@pytest.mark.parametrize("family", ["selfdual", "reduced"])
@pytest.mark.parametrize("cells", [{}, {"entries": "odd"}, {"cell": "(1+2x)/(1+x^2)"}, {"max_entry": 3}])
def test_self_dual_ones_from_patterns_are_those_of_the_sum(family, cells):
    request = make_request(family, 17, by="ones", **cells)
    assert count_by("patterns", request, Work()) == count_by("paper_sum", request, Work())
