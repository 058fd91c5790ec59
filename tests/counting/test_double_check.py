import re

import gmpy2
import pytest
from hypothesis import given, settings

from fishcount.counting import double_check
from fishcount.counting.planner import Planner
from fishcount.families.request import make_request
from fishcount.limits import cost
from fishcount.limits.work import Work
from fishcount.routes import l_series
from fishcount.routes.l_series import l_values
from tests.counting.support import OneRoute
from tests.routes.support import CELLS, count_by, requests
from tests.support import assert_refused

REQUESTS = [
    "general -n 40",
    "general -n 10",
    "general -n 40 --method sum",
    "general -n 6 --method enumerate",
    "general -n 40 --max-entry 2",
    "general -n 40 --labelled",
    "general -n 300 --mod 1000",
    "primitive --magnitude 9",
    "rowfishburn -n 40 --last",
    "reduced -n 40",
    "selfdual -n 40",
    "selfdual -n 40 --method sum",
    "selfdual -n 14 --by magnitude,maximal",
    "rowfishburn -n 9 --by minimal --where isolated=1",
    "reduced -n 12 --by ones,minimal",
    "general -n 30 --by trace",
    "general -n 12 --by height",
    "general -n 10 --by height,magnitude,ones",
    "general -n 6 --by height --method enumerate",
    "general -n 9 --by magnitude,trace --where height=2..3 --mod 7 --last",
    "general -n 6 --where width=2",
    "general --magnitude 3 --by classes --where width<=2",
    "selfdual -n 8 --by trace,minimal",
]


@pytest.mark.parametrize("line", REQUESTS)
def test_it_says_what_it_compared_and_changes_nothing(cli, line):
    checked = cli(f"{line} --double-check")
    assert (checked.code, checked.out) == (0, cli(line).out)
    prime = re.search(r"confirmed .+ a second, independent .+ the random prime (\d+)", checked.err)[1]
    assert gmpy2.is_prime(int(prime))
    assert int(prime) > 2**60


def corrupt_the_first_route(monkeypatch, change):
    plans = Planner.plans

    def corrupted(planner, request):
        found = plans(planner, request)
        if request.marks is not None:
            return found
        return [plan._replace(run=lambda work, plan=plan: change(plan.run(work))) for plan in found]

    monkeypatch.setattr(Planner, "plans", corrupted)


@pytest.mark.parametrize("line", REQUESTS)
def test_one_wrong_digit_gives_exit_code_1_and_no_output(cli, monkeypatch, tmp_path, line):
    corrupt_the_first_route(monkeypatch, lambda counts: counts | {max(counts): counts[max(counts)] + 10})
    result = cli(f"{line} --double-check -o l_series.txt")
    assert (result.code, result.out, list(tmp_path.iterdir())) == (1, "", [])
    first, second = re.search(r"double-check failed .+ this: (.+?) against (.+), modulo", result.err).groups()
    assert first != second


def test_an_object_counted_under_the_wrong_value_is_caught(cli, monkeypatch):
    corrupt_the_first_route(monkeypatch, lambda c: c | {(5, 2): c[5, 2] + 1, (5, 3): c[5, 3] - 1})
    assert cli("general -n 6 --by magnitude --double-check").code == 1


def test_without_a_second_formula_it_says_just_what_it_compared(cli, monkeypatch):
    said = cli("general -n 14 --by height --double-check").err
    assert "partly confirmed size 0 to 14" in said
    assert "totals over all values of height" in said
    assert re.search(r"each count of size 0 to [789] agrees with building all the objects", said)
    for line in "general -n 14 --by height --last", "general -n 6 --by width":
        said = cli(f"{line} --double-check").err
        assert "partly" in said
        assert "building" not in said
    corrupt_the_first_route(monkeypatch, lambda c: c | {(5, 2): c[5, 2] + 1, (5, 3): c[5, 3] - 1})
    assert cli("general -n 14 --by height --double-check").code == 1


def test_it_says_when_it_confirms_only_a_prefix(cli, monkeypatch):
    monkeypatch.setattr(double_check, "PREFIX_SECONDS", 0)
    result = cli("general -n 100 --max-entry 2 --where isolated=0 --double-check")
    reach, rest = re.search(r"only size 0 to (\d+), not (\d+) to 100", result.err).groups()
    assert 0 < int(reach) == int(rest) - 1


@settings(max_examples=150)
@given(requests())
def test_right_counts_are_confirmed_whatever_the_options(request):
    counts, _ = double_check.DoubleCheck(request, OneRoute("paper_sum")).run(Work())
    assert counts == count_by("paper_sum", request, Work())


def test_it_says_when_it_has_summed_the_rows(cli):
    assert "the sum of each row" in cli("general -n 6 --by minimal --double-check").err
    assert "the sum of each row" not in cli("general -n 6 --by minimal --where isolated=0 --double-check").err


@pytest.mark.parametrize("family", ["general", "selfdual", "reduced", "rowfishburn"])
def test_the_plain_counts_by_magnitude_are_those_of_the_sum(family):
    bounded = [{"max_entry": 3} | cells for cells in CELLS if "cell" not in cells]
    for cells in (*bounded, {"cell": "1+2x+x^3"}, {"cell": "1-x"}, {"cell": "1"}, {"max_entry": 10**30}):
        for first, last in (0, 0), (0, 1), (0, 2), (2, 5):
            request = make_request(family, magnitude=last, start=first, mod=2**61 - 1, **cells)
            residues = count_by("residues", request._replace(marks=()), Work())
            assert residues == count_by("paper_sum", request, Work()), request


@pytest.fixture
def wrong_l_series(monkeypatch):
    right = l_values.RAMANUJAN.terms
    wrong = l_values.RAMANUJAN._replace(terms=lambda bound: right(bound)[:2] + right(bound)[3:])
    monkeypatch.setattr(l_series, "RAMANUJAN", wrong)


@pytest.fixture
def l_series_first(monkeypatch):
    """The planner prefers any plan that rests on the L-series."""
    plans = Planner.plans

    def preferring(planner, request):
        return sorted(plans(planner, request), key=lambda plan: l_series.NAME not in plan.rests_on)

    monkeypatch.setattr(Planner, "plans", preferring)


@pytest.mark.usefixtures("l_series_first")
@pytest.mark.parametrize("options", ["", "--max-entry 2", "--where isolated=0", "--mod 7"])
def test_a_failed_certificate_is_told_and_another_route_takes_over(cli, request, options):
    line = f"rowfishburn -n 61 {options}"
    right = cli(f"{line} --method sum").out
    request.getfixturevalue("wrong_l_series")
    result = cli(f"{line} --double-check")
    assert (result.code, result.out) == (0, right)
    assert "could not prove one of its counts exact" in result.err
    assert "confirmed size 0 to 61" in result.err


@pytest.mark.usefixtures("wrong_l_series")
def test_the_route_that_takes_over_is_held_to_the_limits(cli, monkeypatch):
    monkeypatch.setattr(cost, "MAX_SECONDS", 1)
    result = cli("rowfishburn -n 900")
    warning, refused = result.err.split("\n", 1)
    assert "could not prove one of its counts exact" in warning
    assert_refused(result._replace(err=refused), "would take", "would fit")
