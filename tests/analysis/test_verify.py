import json
from math import comb

import pytest

from fishcount.analysis import printed
from fishcount.families import formulas, recurrences
from tests.support import assert_refused

NUMBERS = ["(1)", "(2)", "(3)", "2.1", *(f"2.{k}" for k in range(3, 9)), *(f"3.{k}" for k in range(1, 7))]
NUMBERS += ["4.1, first claim", "4.1, second claim", "4.2"]


def failing(result):
    return [line.split(":")[0].split(" ", 1)[1] for line in result.out.splitlines() if "DISAGREES" in line]


@pytest.mark.parametrize("size", ["", "--size 3"])
def test_each_result_has_its_line_and_holds(cli, size):
    result = cli(f"verify {size}")
    assert result.code == 0
    assert [line.split(": ok, ")[0].split(" ", 1)[1] for line in result.out.splitlines()] == NUMBERS
    assert "misprints" in result.out.splitlines()[NUMBERS.index("3.4")]


@pytest.mark.parametrize(
    ("module", "name", "numbers"),
    [
        *((printed, f"equation_{k}", [f"({k})"]) for k in (1, 2, 3)),
        *(
            (printed, f"corollary_{n.replace('.', '_')}", [n])
            for n in ("2.3", "2.4", "2.5", "2.6", "3.3", "3.4", "3.5", "4.2")
        ),
        (printed, "corollary_4_2_primitive", ["4.2"]),
        (printed, "lemma_2_7", ["2.7"]),
        (printed, "theorem_3_1", ["3.1"]),
        (formulas, "fishburn", ["2.1"]),
        (formulas, "self_dual", ["3.2"]),
        (formulas, "row_fishburn", ["4.1, second claim"]),
    ],
)
def test_a_formula_broken_on_purpose_fails(cli, monkeypatch, module, name, numbers):
    right = getattr(module, name)
    monkeypatch.setattr(module, name, lambda *arguments: right(*arguments) + arguments[-1] ** 2)
    result = cli("verify --size 4")
    assert (result.code, failing(result)) == (1, numbers)


@pytest.mark.parametrize(("name", "number"), [("LEMMA_2_8", "2.8"), ("LEMMA_3_6", "3.6")])
def test_a_recurrence_broken_on_purpose_fails(cli, monkeypatch, name, number):
    right = getattr(recurrences, name)
    broken = right._replace(step=lambda *arguments: right.step(*arguments) + arguments[-1] ** 2)
    monkeypatch.setattr(recurrences, name, broken)
    result = cli("verify --size 4")
    assert (result.code, failing(result)) == (1, [number])


def test_corollary_3_4_as_misprinted_fails(cli, monkeypatch):
    monkeypatch.setattr(printed, "comb", lambda n, k: comb(max(2 * n - 2, 0), k))
    rows = json.loads(cli("verify --size 4 -f json").out)["rows"]
    assert rows[NUMBERS.index("3.4")]["first-difference"] == "62 against 6 at exponents (3,)"


def test_a_size_with_nothing_to_compare_is_refused(cli):
    assert_refused(cli("verify --size 0"), "3 or more")
