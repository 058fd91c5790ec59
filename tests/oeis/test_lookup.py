import csv
import json
from math import comb

import pytest

from fishcount.counting.planner import answer
from fishcount.families.statistics import ASCENTS, FLATS
from fishcount.limits.work import Settings
from fishcount.oeis import lookup
from fishcount.oeis.catalogue import oeis_catalogue
from tests.support import FISHBURN, PRIMITIVE_SELF_DUAL, SELF_DUAL, assert_refused


def found(cli, terms):
    result = cli("oeis -f json", ",".join(map(str, terms)))
    assert result.code == 0
    return [
        (r["id"] or r["command"], r["index"], r["row"], r["column"]) for r in json.loads(result.out)["rows"]
    ]


@pytest.mark.parametrize("words", [["1,1,2,5,15"], ["1", "1,", "2", "5", "15"], ["[1, 1, 2, 5, 15, ...]"]])
def test_terms_may_have_commas_or_spaces(cli, words):
    result = cli("oeis", *words)
    assert result == (0, "A022493\tInterval orders by size\tfishcount general --size N\tfrom index 0\n", "")


def test_terms_are_found_far_past_the_opening(cli):
    assert found(cli, SELF_DUAL[38:]) == [("fishcount selfdual --size N", 38, None, None)]


def test_a_long_list_is_compared_to_its_last_term(cli):
    assert found(cli, PRIMITIVE_SELF_DUAL) == [("fishcount selfdual --primitive --size N", 0, None, None)]
    published = oeis_catalogue()["A137251"].published
    assert cli("oeis", *map(str, [*published, 7])).code == 1


def test_an_oeis_entry_is_found_in_its_own_numbering_and_stands_for_its_table(cli):
    assert found(cli, [10, 26, 15, 1]) == [
        ("A137251", 12, None, None),
        ("fishcount general --by ascents --size N", 16, 5, 1),
    ]


def test_a_triangle_gives_the_row_and_column(cli):
    # A matrix of size n is a primitive one of size d, with a composition of n into d parts (A179525).
    row = [count * comb(8, d - 1) for d, count in ((3, 7), (4, 33), (5, 197))]
    assert found(cli, row) == [("fishcount rowfishburn --by classes --size N", 48, 9, 3)]


def test_the_formats_say_the_same(cli):
    (row,) = csv.DictReader(cli("oeis 13 33 72 197 -f csv").out.splitlines())
    assert (row["id"], row["command"], row["index"]) == ("", "fishcount selfdual --size N", "5")
    lines = [line.strip() for line in cli("oeis 13 33 72 197 -f table").out.splitlines()]
    assert lines[1:] == ["fishcount selfdual --size N", "from index 5"]


def test_no_match_is_exit_1(cli):
    result = cli("oeis 3,1,4,1,5,9")
    assert (result.code, result.out) == (1, "")
    assert "No match for 6 terms" in result.err
    assert "too slow" not in result.err


def test_a_search_that_was_cut_short_says_so(cli, monkeypatch):
    monkeypatch.setattr(lookup, "BUDGET_SECONDS", 0)
    result = cli("oeis", *map(str, SELF_DUAL[38:]))
    assert result.code == 1
    assert "too slow to reach" in result.err


def test_one_number_is_an_a_number_and_may_have_a_number_of_terms(cli):
    assert_refused(cli("oeis 1014"), "A001014")
    assert cli("oeis 22493 5 -f terms").out == "1, 1, 2, 5, 15\n"
    assert cli("oeis 217 1014").out.startswith("A022493\t")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("1,1,two", "'two' is no whole number"),
        (",", "is no whole number"),
        ("1,1,2 --terms 5", "--terms needs an entry of the OEIS"),
        ("--from 3", "--from needs an entry of the OEIS"),
        ("--double-check", "--double-check needs an entry of the OEIS"),
        ("A022493 5 6", "one word too many"),
        ("A022493 5 --terms 6", "given twice"),
    ],
)
def test_bad_usage(cli, line, words):
    assert_refused(cli(f"oeis {line}"), words)


def test_a_start_that_ends_every_row_is_not_followed_for_ever(cli):
    # With n - j isolated elements, the others form an order with none: the rows all end alike.
    row_end = [FISHBURN[j] - FISHBURN[j - 1] for j in range(8, 0, -1)] + [1]
    assert found(cli, row_end) == [("fishcount general --by isolated --size N", 36, 8, 0)]
    assert cli("oeis", *map(str, [*row_end, 5])).code == 1


def test_a_trimmed_triangle_is_found(cli):
    terms = cli("selfdual -n 14 --by magnitude --trim -f terms").out.strip().split(", ")
    command = "fishcount selfdual --by magnitude --trim --size N"
    assert (command, 1, 1, 1) in found(cli, terms)
    assert (command, 9, 4, 3) in found(cli, terms[8:16])


def test_an_opening_that_is_renumbered_from_another_has_its_own_counts():
    renumbered = [pair for pair in lookup._openings() if pair[0].by in ((ASCENTS,), (FLATS,))]
    assert {request.by for request, _ in renumbered} == {(ASCENTS,), (FLATS,)}
    for request, counts in renumbered:
        assert counts == answer(request, Settings(jobs=1)).counts, request
