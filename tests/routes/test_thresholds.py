"""The routes for statistics and cells against the paper's sum, on both sides of each threshold."""

from collections import Counter

import pytest

from fishcount.counting.planner import FAST_FROM_SIZE, Listed, Planner, choose_plan
from fishcount.families.request import make_request
from fishcount.limits.work import Work
from fishcount.routes.ascents import STEPS_PER_PACKING
from fishcount.routes.in_x_squared import LONG_RUN_TERMS, RUN, STRETCH
from fishcount.routes.in_x_squared.basis import POLYNOMIAL_TERMS
from fishcount.routes.paper_sum import FEW_POWERS
from tests.routes.support import count_by, count_by_sum

HEAVY = "(1-1000000007x+x^3)/(1+99x^2)"


def agrees(route, request, other="paper_sum"):
    return count_by(route, request, Work(2)) == count_by(other, request, Work())


@pytest.mark.parametrize("size", [k * STEPS_PER_PACKING + more for k in (1, 2) for more in (0, 1, 2)])
@pytest.mark.parametrize(
    "options",
    [
        {"by": "magnitude"},
        {"by": "ascents", "mod": 10},
        {"by": "descents", "primitive": True},
        {"where": "magnitude=7..9"},
        {"where": "descents=3", "primitive": True},
        {"where": "descents<9,ascents<12", "by": "magnitude", "primitive": True},
    ],
    ids=str,
)
def test_ascent_sequences_around_each_packing(size, options):
    assert agrees("ascents", make_request("general", size, **options))


def test_ascent_sequences_by_magnitude_first():
    assert agrees("ascents", make_request("primitive", magnitude=9, by="size"))
    assert agrees("ascents", make_request("general", magnitude=9, where="size=20..30"))


@pytest.mark.parametrize("cells", [{}, {"max_entry": 1}, {"entries": "odd"}, {"cell": HEAVY}], ids=str)
@pytest.mark.parametrize(
    ("family", "size", "statistic"),
    [
        ("general", 45, "maximal"),
        ("general", 36, "internal"),
        ("selfdual", 71, "minimal"),
        ("selfdual", 40, "internal"),
        ("reduced", 36, "max"),
        ("reduced", 36, "southeast"),
        ("rowfishburn", 45, "maximal"),
        ("rowfishburn", 36, "internal"),
    ],
)
def test_the_boundary_equation_as_its_slots_widen(family, size, statistic, cells):
    request = make_request(family, size, by=statistic, **cells)
    expected = count_by_sum(request, Work())
    assert count_by("boundary", request, Work()) == expected
    residues = {key: count % 1000 for key, count in expected.items() if count % 1000}
    assert count_by("boundary", request._replace(modulus=1000), Work()) == residues


@pytest.mark.parametrize(
    "cells", [{}, {"max_entry": 1}, {"max_entry": 3}, {"entries": "odd"}, {"cell": HEAVY}], ids=str
)
@pytest.mark.parametrize(("family", "size"), [("selfdual", 51), ("reduced", 30)])
def test_the_equations_in_the_magnitude_as_their_slots_widen(family, size, cells):
    request = make_request(family, size, by="magnitude", **cells)
    expected = count_by_sum(request, Work())
    assert count_by("mirrored_magnitude", request, Work()) == expected
    residues = {key: count % 1000 for key, count in expected.items() if count % 1000}
    assert count_by("mirrored_magnitude", request._replace(modulus=1000), Work()) == residues


@pytest.mark.parametrize(
    "cells",
    [{}, {"max_entry": 1}, {"max_entry": 3}, {"entries": "odd"}, {"entries": "2.."}, {"entries": "2,5"}],
    ids=str,
)
def test_internal_elements_by_reduced_size(cells):
    assert agrees("reduced_internal", make_request("reduced", 24, by="internal", **cells))


@pytest.mark.parametrize(("family", "size"), [("selfdual", 27), ("reduced", 19)])
@pytest.mark.parametrize(
    ("statistic", "cells"),
    [
        (statistic, cells)
        for statistic in ("maximal", "internal", "southeast", "diag", "descents", "flats")
        for cells in ({}, {"entries": "2,5"}, {"labelled": True}, {"labelled": True, "entries": "odd"})
        if statistic != "diag" or "labelled" in cells  # Without labels, the route leaves that to the sum.
    ],
    ids=str,
)
def test_pairs_and_diagonal_against_the_recurrence(family, size, statistic, cells):
    """These sizes take the shift past several of its cuts. The recurrence shares no step with the route.

    With labels by reduced size it is slow, so the theorem stands in, with which the route shares no code.
    """
    request, prime, mark = make_request(family, size, by=statistic, **cells), 2**61 - 1, 987_654_321
    marked = Counter()
    for (n, value), count in count_by("pairs", request, Work()).items():
        marked[n,] = (marked[n,] + count * pow(mark, value, prime)) % prime
    witness = request._replace(by=(), modulus=prime, marks=((request.by[0], mark),))
    judge = "marked.theorem" if family == "reduced" and "labelled" in cells else "marked.recurrence"
    assert marked == count_by(judge, witness, Work())


@pytest.mark.parametrize(
    "cells",
    [
        *({"max_entry": POLYNOMIAL_TERMS + more} for more in (0, 1)),
        *({"entries": entries} for entries in ("odd", "2..", "3,4", "even,1..5")),
        *({"cell": cell} for cell in ("(1+x)/(1-x)", "(1+x)/(1+x^3)", "1-x", "1+x^2", HEAVY)),
        *({"cell": f"(1+x)^{LONG_RUN_TERMS - less}"} for less in (3, 2)),
    ],
    ids=str,
)
def test_the_sum_in_x_squared_with_other_cells(cells):
    sizes = [2 * count + more for count in (RUN, 2 * RUN, STRETCH) for more in (-1, 0, 1)]
    expected = count_by_sum(make_request("selfdual", sizes[-1], **cells), Work())
    for size in sizes:
        found = count_by("in_x_squared", make_request("selfdual", size, **cells), Work(2))
        assert found == {key: count for key, count in expected.items() if key[0] <= size}
    request = make_request("selfdual", 5 * STRETCH, mod=2**31 - 1, **cells)
    assert agrees("in_x_squared", request, "residues")


@pytest.mark.parametrize("limit", [FEW_POWERS, FEW_POWERS + 1, 30])
@pytest.mark.parametrize(
    ("family", "statistic"),
    [("general", "minimal"), ("rowfishburn", "min"), ("reduced", "antidiagonal"), ("general", "internal")],
)
def test_the_sum_with_its_heads_expanded_or_shifted(family, statistic, limit):
    request = make_request(family, 22, by=statistic, where=f"{statistic}<={limit}", mod=2**61 - 1)
    assert agrees("paper_sum", request._replace(marks=()), "marked.theorem")


@pytest.mark.parametrize(
    ("route", "family", "options"),
    [
        *(("corner", family, {"where": "isolated=2"}) for family in ("general", "selfdual", "reduced")),
        ("corner", "rowfishburn", {"by": "isolated", "labelled": True}),
        ("boundary", "selfdual", {"by": "minimal"}),
        ("boundary", "reduced", {"by": "maximal", "max_entry": 2}),
        ("boundary", "general", {"by": "internal"}),
        ("ascents", "general", {"by": "magnitude"}),
        ("ascents", "general", {"by": "descents"}),
        ("boundary", "primitive", {"by": "minimal"}),
        ("boundary", "general", {"by": "maximal"}),
        ("mirrored_magnitude", "selfdual", {"by": "magnitude"}),
        ("mirrored_magnitude", "reduced", {"by": "ascents", "primitive": True}),
        ("pairs", "reduced", {"by": "maximal", "labelled": True}),
        ("reduced_internal", "reduced", {"by": "internal"}),
        ("patterns", "general", {"by": "flats"}),
        ("patterns", "rowfishburn", {"entries": "odd"}),
        ("in_x_squared", "selfdual", {"max_entry": 2}),
    ],
    ids=str,
)
def test_auto_takes_the_route_and_agrees_with_the_sum(route, family, options):
    assert Listed(route).route.NAME in choose_plan(make_request(family, 300, **options), Planner()).name
    for size in (FAST_FROM_SIZE - 1, FAST_FROM_SIZE):
        request = make_request(family, size, **options)
        assert choose_plan(request, Planner()).run(Work()) == count_by_sum(request, Work())
