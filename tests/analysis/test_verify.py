import json
from math import comb

import pytest

from fishcount.analysis import printed, verify
from fishcount.families import formulas, recurrences
from fishcount.matrices.forms import rowfishburn
from fishcount.matrices.sparse import SparseMatrix
from tests.support import ROW_FISHBURN, assert_refused

NUMBERS = ["(1)", "(2)", "(3)", "2.1", *(f"2.{k}" for k in range(3, 9)), *(f"3.{k}" for k in range(1, 7))]
NUMBERS += ["4.1, first claim", "4.1, second claim", "4.2", "4.1, bijection"]


def words_of(result):
    return " ".join(result.out.split())


def failing(result):
    return [line.split(":")[0].split(" ", 1)[1] for line in result.out.splitlines() if "DISAGREES" in line]


@pytest.mark.parametrize("size", ["", "--size 3"])
def test_each_result_has_its_line_and_holds(cli, size):
    result = cli(f"verify {size}")
    assert result.code == 0
    assert [line.split(": ok, ")[0].split(" ", 1)[1] for line in result.out.splitlines()] == NUMBERS
    assert "misprint" in result.out.splitlines()[NUMBERS.index("3.4")]
    assert max(map(len, result.out.splitlines())) <= 80


def test_size_10_needs_no_force(cli):
    assert_refused(cli("verify --size 11"), "--size 10 would fit")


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
    assert max(map(len, result.out.splitlines())) <= 80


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


def test_the_bijection_is_checked_on_every_matrix(cli):
    last_line = cli("verify --size 5").out.splitlines()[-1]
    assert last_line.endswith(f"bijection: ok, {2 * sum(ROW_FISHBURN[1:5])} matrices: all to reduced size 4")


def exchanged(one, other):
    """A fault that leaves the map a bijection: two images under a true flag change places."""
    one, other = (SparseMatrix(2, dict.fromkeys(cells, 1)) for cells in (one, other))

    def fault(image):
        if image.diagonal and image.matrix in (one, other):
            return image._replace(matrix=other if image.matrix == one else one)
        return image

    return fault


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (lambda image: image._replace(diagonal=not image.diagonal), "the flag is wrong"),
        (lambda image: image._replace(matrix=image.matrix.dual()), "no row-Fishburn matrix"),
        (lambda image: image._replace(matrix=SparseMatrix(1, {(1, 1): image.matrix.size})), "entries change"),
        (exchanged([(1, 1), (2, 2)], [(1, 2), (2, 2)]), "the last column changes"),
    ],
)
def test_a_bijection_broken_on_purpose_fails(cli, monkeypatch, fault, words):
    there, back = rowfishburn.to_row_fishburn, rowfishburn.from_row_fishburn
    monkeypatch.setattr(rowfishburn, "to_row_fishburn", lambda order: fault(there(order)))
    monkeypatch.setattr(rowfishburn, "from_row_fishburn", lambda image: back(fault(image)))
    result = cli("verify --size 3")
    assert (result.code, failing(result)) == (1, ["4.1, bijection"])
    assert words in words_of(result)


def test_a_way_back_broken_on_purpose_fails(cli, monkeypatch):
    back = rowfishburn.from_row_fishburn
    monkeypatch.setattr(rowfishburn, "from_row_fishburn", lambda image: back(image._replace(diagonal=True)))
    assert "the way back gives another matrix for [[1, 0], [0, 1]]" in words_of(cli("verify --size 3"))


def test_a_map_that_misses_a_pair_fails(cli, monkeypatch):
    every = verify.matrices
    monkeypatch.setattr(verify, "matrices", lambda request, n: list(every(request, n))[n == 2 :])
    assert "5 images against 6 pairs at size 2" in words_of(cli("verify --size 3"))
