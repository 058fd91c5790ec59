import re

import gmpy2
import pytest

from fishcount.counting import double_check
from fishcount.counting.planner import Planner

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
]


@pytest.mark.parametrize("line", REQUESTS)
def test_it_says_what_it_compared_and_changes_nothing(cli, line):
    checked = cli(f"{line} --double-check")
    assert (checked.code, checked.out) == (0, cli(line).out)
    first, second, prime = re.search(
        r": ([^:]+) against (.+), modulo the random prime (\d+)", checked.err
    ).groups()
    assert first != second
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
    result = cli(f"{line} --double-check -o terms.txt")
    assert (result.code, result.out, list(tmp_path.iterdir())) == (1, "", [])
    assert "double-check failed" in result.err


def test_an_object_counted_under_the_wrong_value_is_caught(cli, monkeypatch):
    corrupt_the_first_route(monkeypatch, lambda c: c | {(5, 2): c[5, 2] + 1, (5, 3): c[5, 3] - 1})
    assert cli("general -n 6 --by magnitude --double-check").code == 1


def test_it_says_when_it_confirms_only_a_prefix(cli, monkeypatch):
    monkeypatch.setattr(double_check, "PREFIX_SECONDS", 0)
    result = cli("general -n 100 --max-entry 2 --where isolated=0 --double-check")
    reach, rest = re.search(r"only size 0 to (\d+), not (\d+) to 100", result.err).groups()
    assert 0 < int(reach) == int(rest) - 1
