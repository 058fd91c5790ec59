import re
import sys

import pytest

from fishcount.counting.double_check import DoubleCheck
from fishcount.counting.planner import Planner, answer, estimate
from fishcount.errors import LimitError
from fishcount.families.request import make_request
from fishcount.limits import cost, work
from fishcount.limits.cost import MEMORY_MARGIN, Cost
from fishcount.limits.machine import available_memory
from fishcount.limits.work import Settings, Work
from fishcount.routes.enumeration import matrices_to_build
from fishcount.routes.route import Plan
from tests.support import FISHBURN, SELF_DUAL, assert_refused, posix_only, shell

HUGE = "1" + "0" * 5000


@pytest.mark.parametrize(
    "line",
    [
        "general -n 1000000",
        "selfdual -n 100000",
        "general -n 20000 --method sum",
        "general -n 10000000 --mod 7",
        "general -n 100000 --double-check",
        "general -n 5000 --by magnitude",
        "general -n 300 --by mag,min,max,iso,int",
        "reduced -n 200 --by mag,max,iso,diag,se,classes",
        "general -n 20 --method enumerate",
        "general -n 100000 --where magnitude=3 --method enumerate",
        "primitive --magnitude 10 --method enumerate",
        "primitive --magnitude 100000",
        "general --magnitude 5 --max-entry 1000000000000 --by size",
        "general -n 1000000000000 --where size=3",
        "stats general -n 100000 --of minimal",
        "stats primitive --magnitude 100000 --of size",
        "asymptotics selfdual -n 1000000",
        "verify --size 20",
        "oeis A137251 --terms 100000000",
        "list primitive -n 1000000000000",
        "list general -n 1000000000000 -f json",
        "general -n 100000000000 --last --where magnitude=1",
        "general -n HUGE",
        "selfdual -n HUGE --entries odd --by maximal",
        "selfdual -n HUGE --labelled",
        "selfdual -n 20000 --cell (1-x)^-900",
        "general -n HUGE --where isolated=HUGE",
        "general -n HUGE --where descents=2,flats>HUGE",
        "general -n HUGE --by classes --entries 2.. --labelled",
        "primitive --magnitude HUGE --where descents=1",
        "rowfishburn -n HUGE --by internal --mod 7",
        "general -n HUGE --last --by minimal --double-check",
        "general -n HUGE --method enumerate",
        "primitive --magnitude HUGE",
        "primitive --magnitude HUGE --by size --labelled",
        "stats general -n HUGE --of magnitude",
        "asymptotics general -n HUGE",
        "verify -n HUGE",
        "oeis A193344 --terms HUGE",
        "list primitive --magnitude HUGE",
    ],
)
def test_hopeless_requests_are_refused_with_an_estimate(cli, line):
    assert_refused(cli(line.replace("HUGE", HUGE)), "would take", "would fit", "--force")


@pytest.mark.parametrize(
    "line", ["general -n HUGE", "general -n HUGE --double-check", "general --magnitude 2 --where size=HUGE"]
)
def test_an_absurd_size_is_refused_even_with_force(cli, line):
    assert_refused(cli(line.replace("HUGE", HUGE) + " --force"), "machine")


def test_a_huge_entry_bound_by_magnitude_is_no_absurd_size(cli):
    bound = 10**40
    assert cli(f"general --magnitude 2 --last --max-entry {bound}").out == f"2 {bound**2 * (bound + 1)}\n"


def test_time_decides_the_route_unless_memory_is_short():
    request = make_request("selfdual", 300, by="magnitude")
    plans = Planner().plans(request)
    assert plans[0].cost.seconds == min(plan.cost.seconds for plan in plans)
    leanest = min(plans, key=lambda plan: plan.cost.memory)
    assert leanest.name != plans[0].name
    assert Planner(memory=leanest.cost.memory * MEMORY_MARGIN).best(request).name == leanest.name


def test_the_size_that_would_fit_runs_and_force_runs_any(cli, monkeypatch):
    monkeypatch.setattr(cost, "available_memory", lambda threads: 5 * 10**6)
    refused = cli("general -n 800")
    assert_refused(refused, "5 MB is available")
    size = int(re.search(r"--size (\d+) would fit", refused.err)[1])
    assert 100 < size < 800
    assert cli(f"general -n {size}").code == cli("general -n 800 --force").code == 0


def test_the_limit_on_time_is_about_an_hour(cli, monkeypatch):
    monkeypatch.setattr(cost, "available_memory", lambda threads: 10**12)
    size = int(re.search(r"--size (\d+) would fit", cli("selfdual -n 100000 -j 1").err)[1])
    assert 2400 < estimate(make_request("selfdual", size)).seconds <= 3600


@pytest.mark.parametrize(
    "options", ["", "--method sum", "--double-check", "--by classes", "--labelled -f json"]
)
def test_a_huge_entry_bound_just_works(cli, options):
    bounded = cli(f"general -n 30 --max-entry {HUGE} {options}")
    assert bounded.code == 0
    assert bounded.out.split("rows")[-1] == cli(f"general -n 30 {options}").out.split("rows")[-1]


def test_enumeration_knows_how_many_matrices_it_will_build(cli):
    assert matrices_to_build(make_request("general", 12)) == sum(FISHBURN[:13])
    assert cli("general -n 100 --where magnitude=2 --last --method enumerate").out == "100 4950\n"


def test_threads_count_and_fewer_run_where_all_would_not_fit(monkeypatch):
    request = make_request("selfdual", 400)
    one, many = (estimate(request, cores=cores).memory for cores in (1, 16))
    monkeypatch.setattr("fishcount.limits.work.available_cores", lambda: 16)
    monkeypatch.setattr(cost, "available_memory", lambda threads: (one + many) / 2 * MEMORY_MARGIN)
    used = []
    monkeypatch.setattr(
        "fishcount.limits.work.Work", lambda jobs, report: used.append(jobs) or Work(jobs, report)
    )
    assert answer(request, Settings()).counts[40,] == SELF_DUAL[40]
    assert 1 <= used[0] < 16


@pytest.mark.parametrize("line", ["general -n 1500", "selfdual -n 1500", "general -n 600 --method sum"])
def test_where_gmpy2_holds_few_bits_a_longer_number_is_refused(cli, monkeypatch, line):
    monkeypatch.setattr(work, "MOST_BITS", 2**20)  # As 2^32 is on Windows.
    refused = cli(line)
    assert_refused(refused, "2^32 bits", "would fit")
    assert cli(f"{line} -n " + re.search(r"--size (\d+) would fit", refused.err)[1]).code == 0
    assert_refused(cli(f"{line} --force"), "2^32 bits")


def test_the_size_that_would_fit_is_not_left_below_the_start(cli):
    assert_refused(cli("general --from 900000 -n 1000000"), "would fit with --last in place of --from")


@posix_only
def test_a_ulimit_counts():
    assert_refused(shell("ulimit -v 500000; fishcount general -n 6000"), "MB is available")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces ulimit -v")
@pytest.mark.parametrize(
    "line", ["reduced --by internal", "general --by isolated", "sample selfdual --seed 1"]
)
def test_the_size_that_would_fit_runs_under_a_ulimit(line):
    capped = f"ulimit -v 120000; fishcount {line} > /dev/null -n "
    size = re.search(r"--size (\d+) would fit", shell(capped + "100000").err)[1]
    assert int(size) > 50
    assert shell(capped + size) == (0, "", "")


def test_a_table_for_people_needs_room_for_its_text(monkeypatch):
    request = make_request("general", 60, by="isolated")
    monkeypatch.setattr(cost, "available_memory", lambda _: 1.1 * MEMORY_MARGIN * estimate(request).memory)
    assert answer(request, Settings(1)).counts[3, 3] == 1
    with pytest.raises(LimitError, match="would fit"):
        answer(request, Settings(1), as_table=True)


@pytest.mark.parametrize(
    ("group", "files"),
    [
        (
            "0::/a/b",
            {
                "a/memory.max": "5000000",
                "a/memory.current": "3000000",
                "a/memory.stat": "inactive_file 1000000",
                "a/b/memory.max": "max",
            },
        ),
        (
            "4:memory:/a",
            {"memory/a/memory.limit_in_bytes": "4000000", "memory/a/memory.usage_in_bytes": "1000000"},
        ),
    ],
)
def test_a_container_counts(tmp_path, group, files):
    files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in {**files, "proc/self/cgroup": group, "proc/meminfo": "MemAvailable:  90000 kB"}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert available_memory(root=str(tmp_path)) == 3_000_000


def test_a_system_without_proc_has_a_fallback(tmp_path):
    assert available_memory(root=str(tmp_path)) > 10**8


@pytest.fixture
def planned(monkeypatch):
    """Each request that is planned meanwhile, but for the simpler ones that a route asks for."""
    seen, plans = [], Planner.plans
    monkeypatch.setattr(Planner, "plans", lambda self, request: seen.append(request) or plans(self, request))
    monkeypatch.setattr(Planner, "best", lambda self, request: next(iter(plans(self, request)), None))
    return seen


@pytest.mark.parametrize("double_check", ["", "--double-check"])
@pytest.mark.parametrize(
    "line",
    [
        "general -n 30",
        "general -n 30 -j 1",
        "rowfishburn -n 12 --by minimal --mod 7",
        "oeis A022493",
        "oeis A022493 --from 30 --terms 2",
    ],
)
def test_a_request_is_planned_once_and_so_is_its_witness(cli, planned, line, double_check):
    assert cli(f"{line} {double_check}").code == 0
    assert len(planned) == 1 + bool(double_check)


def test_a_request_is_planned_once_more_if_only_a_leaner_plan_fits(monkeypatch, planned):
    request = make_request("selfdual", 41)
    lean = Plan("lean", frozenset(), Cost(2, 0), lambda work: {(0,): "lean"})
    quick = Plan("quick", frozenset(), Cost(1, 1e30), lambda work: {(0,): "quick"})
    monkeypatch.setattr(Planner, "_by_formulas", lambda self, request: [quick, lean])
    assert answer(request, Settings(jobs=1)).counts == {(0,): "lean"}
    assert len(planned) == 2


def test_a_witness_that_stops_early_is_priced_as_it_runs(monkeypatch, planned):
    monkeypatch.setattr("fishcount.counting.double_check.PREFIX_SECONDS", 0)
    check = DoubleCheck(make_request("general", 300, mod=7), Planner())
    priced, plannings = check.cost, len(planned)
    reach = int(re.search(r"only size 0 to (\d+)", check.run(Work())[1])[1])
    assert len(planned) == len(set(planned)) == plannings
    assert priced == check.first.cost.then(check.witnesses(reach)[0].cost)


@pytest.mark.parametrize("family", ["general", "selfdual", "rowfishburn"])
@pytest.mark.parametrize("option", ["", "--method enumerate", "--double-check"])
def test_at_magnitude_1_the_trace_bounds_the_size(cli, family, option):
    assert cli(f"{family} --magnitude 1 --where trace=2..4 {option}").out == "0 0\n1 3\n"
    assert_refused(cli(f"{family} --magnitude 2 --where trace=2..4 {option}"), "infinitely many")
