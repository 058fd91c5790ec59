"""What a witness shares with the first route, seen by watching which functions each of them calls."""

import gc
import sys
from contextlib import contextmanager

import pytest

from fishcount.counting.planner import ROUTES
from fishcount.families import cells
from fishcount.families.request import FAMILIES
from fishcount.limits.work import Work
from tests.counting.support import checks_of, request_of
from tests.routes.support import plan_by

CELLS = ["", "--max-entry 2", "--entries odd,2..3 --max-entry 5", "--labelled"]
OPTIONS = [
    "",
    "--mod 7 --from 2",
    "--by magnitude",
    "--by maximal",
    "--by internal",
    "--by classes --mod 7",
    "--where isolated=1..2",
    "--where magnitude<=3 --by minimal",
]
LINES = [
    *(
        f"{family} -n 4 {cell} {options}"
        for family in FAMILIES.keys() - {"primitive"}
        for cell in CELLS
        for options in OPTIONS
    ),
    *(f"{family} -n 4 --primitive --by magnitude" for family in ("general", "selfdual", "reduced")),
    "general -n 4 --cell (1+x)/(1-x) --mod 7",
    "selfdual -n 4 --cell 1+2x",
    "general -n 5 --where ascents<=2,flats=1,descents=0",
    "primitive --magnitude 3",
    "general -n 4 --by ones --cell 1+2x+x^2",
    "selfdual -n 4 --by ones",
    "general -n 4 --by height",
    "general -n 4 --by trace,magnitude",
    "selfdual --magnitude 3 --max-entry 2 --labelled --by size",
    "rowfishburn --magnitude 2 --cell 1+2x --by minimal",
]

# docs/double-check.md gives the same list. The keys are modules, and None stands for all their functions.
SHARED = {
    "series.dense": None,
    "series.ring": None,
    "limits.work": None,
    "families.shapes": {"is_mirrored", "swaps_v_and_y"},
    "families.statistics": {"weights_in", "per_cell", "has_weights"},
    "families.request": {"shape"},
}

# The modules through which most routes read a request.
READING = ("families.request", "families.spans", "families.entries", "families.cells")


@contextmanager
def calls():
    """Gathers the package's functions that are called meanwhile, as pairs (module, name)."""
    seen = set()

    def watch(frame, *_):  # Returning None, it is told of calls alone, which is far cheaper than a profiler.
        seen.add((frame.f_globals.get("__name__", ""), frame.f_code.co_name))

    found, earlier = set(), sys.gettrace()
    cells._spans.cache_clear()
    cells._filling.cache_clear()
    gc.disable()  # Closing a generator that an earlier run left behind would count as a call.
    sys.settrace(watch)
    try:
        yield found
    finally:
        sys.settrace(earlier)
        gc.enable()
    inside = ((module.partition("fishcount.")[2], name) for module, name in seen)
    found.update((module, name) for module, name in inside if module and not name.startswith("<"))


def calls_of(plan):
    with calls() as found:
        plan.run(Work())
    return found


def is_shared(module, name):
    return module in SHARED and (SHARED[module] is None or name in SHARED[module])


@pytest.fixture(scope="module")
def checks():
    return [(line, *pair) for line in sorted(LINES) for pair in checks_of(request_of(line)).items()]


def test_these_requests_reach_every_route(checks):
    firsts = {module for _, module, _ in checks}
    witnesses = {
        listed.module
        for _, _, check in checks
        for listed in ROUTES
        if listed.module not in firsts
        and (plan := plan_by(listed.module, check.witness_request))
        and plan.name in [witness.name for witness in check.witnesses(check.request.last)]
    }
    assert firsts | witnesses == {listed.module for listed in ROUTES}


def test_the_two_sides_run_no_common_function_but_those_that_the_manual_lists(checks):
    by_witness = {}
    for line, module, check in checks:
        first = calls_of(check.first)
        if not check.first.reads_request_itself:  # It may have read the request while it was planned.
            with calls() as planning:
                plan_by(module, check.request)
            first |= {call for call in planning if call[0].startswith(READING)}
        for witness in check.witnesses(check.request.last):
            if (line, witness.name) not in by_witness:
                by_witness[line, witness.name] = calls_of(witness)
            common = {call for call in first & by_witness[line, witness.name] if not is_shared(*call)}
            assert not common, (line, module, witness.name)


def test_a_plan_that_reads_the_request_itself_calls_none_of_the_usual_reading(checks):
    plans = {
        (line, plan.name): plan
        for line, _, check in checks
        for plan in (check.first, *check.witnesses(check.request.last), check.row_sums(check.request.last))
        if plan and plan.reads_request_itself
    }
    assert plans
    for case, plan in plans.items():
        called = {call for call in calls_of(plan) if call[0].startswith(READING) and not is_shared(*call)}
        assert called <= {("families.cells", "weights")}, case


def test_rows_are_summed_just_when_they_must_add_up_and_never_in_the_ring(checks):
    for line, check in {line: check for line, _, check in checks}.items():
        row_sums = check.row_sums(check.request.last)
        assert bool(row_sums) == (
            "--by" in line and "--where" not in line and check.summed_over != list(check.request.by)
        )
        assert not row_sums or "series.ring" not in dict(calls_of(row_sums)), line
