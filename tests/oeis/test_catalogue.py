import json
import re
import shlex
from math import comb

import pytest

import fishcount
from fishcount.limits.work import Settings
from fishcount.oeis import catalogue
from fishcount.oeis.catalogue import oeis_catalogue
from tests.support import assert_refused


def test_every_published_value_and_all_six_b_files_are_reproduced(cli):
    result = cli("check -f json")
    report = json.loads(result.out)
    assert (result.code, report["status"]) == (0, "ok")
    assert [entry["status"] for entry in report["entries"]] == ["ok"] * 52
    assert sum(entry["b-file-agrees"] is True for entry in report["entries"]) == 6


def test_published_values_serve_only_for_comparison(cli, monkeypatch):
    entry = oeis_catalogue()["A022493"]
    cli("oeis A022493 --terms 1")  # Loaded later, the command would keep the patched catalogue for good.
    wrong_term = entry._replace(published=[1, 1, 2, 6])
    wrong_digest = entry._replace(b_file=entry.b_file._replace(sha256="0" * 64))
    for wrong, words in ((wrong_term, "at index 3 differs"), (wrong_digest, "does not match")):
        monkeypatch.setitem(oeis_catalogue(), "A022493", wrong)
        monkeypatch.setattr(catalogue, "oeis_catalogue", lambda wrong=wrong: {"A022493": wrong})
        result = cli("check")
        assert result.code == 1
        assert words in result.out
        assert cli("oeis A022493 --terms 4 -f terms").out == "1, 1, 2, 5\n"


@pytest.mark.parametrize("a_number", oeis_catalogue())
def test_an_entry_has_its_offset_and_its_command_names_it(cli, a_number):
    entry = oeis_catalogue()[a_number]
    expected = "".join(f"{n} {term}\n" for n, term in enumerate(entry.published, entry.sequence.offset))
    assert cli(f"oeis {a_number} -f bfile").out == expected
    assert cli(f"oeis {a_number} --terms 1").out == expected[: expected.index("\n") + 1]
    command = entry.sequence.command.removeprefix("fishcount ")
    table = cli("", *shlex.split(command.replace(" N", " 3")), "-f", "table").out
    assert (f"{a_number}:" if command.startswith("oeis") else f"OEIS {a_number}") in table


@pytest.mark.parametrize("spelling", ["a22493", "22493", "A022493"])
def test_spellings(cli, spelling):
    assert cli(f"oeis {spelling} --terms 5 -f terms").out == "1, 1, 2, 5, 15\n"


@pytest.mark.parametrize("line", ["selfdual", "general --where isolated=0", "rowfishburn --by maximal"])
def test_a_table_says_when_no_entry_is_known(cli, line):
    assert "not in fishcount's table of OEIS entries" in cli(f"{line} -n 3 -f table").out


@pytest.mark.parametrize("format_", ["table", "plain", "csv", "json"])
def test_the_catalogue_in_each_format(cli, format_):
    listed = cli(f"oeis -f {format_}").out
    for a_number, entry in oeis_catalogue().items():
        assert a_number in listed
        assert entry.sequence.command in listed
        if format_ == "plain":
            assert re.search(rf"(?m)^{a_number}\t.*\t{re.escape(entry.sequence.command)}$", listed)


def test_an_unknown_number_says_so(cli):
    assert_refused(cli("oeis A45"), "A000045 is not an entry")


@pytest.mark.parametrize("a_number", [a for a, entry in oeis_catalogue().items() if entry.also])
def test_an_entrys_other_requests_give_its_published_terms(a_number):
    entry = oeis_catalogue()[a_number]
    for other in entry.also:
        last = other.offset + len(entry.published) - 1
        assert other.terms(other.offset, last, Settings()) == entry.published


@pytest.mark.parametrize("a_number", oeis_catalogue())
def test_published_terms_are_recognised_from_any_start(cli, tmp_path, a_number):
    entry, path = oeis_catalogue()[a_number], tmp_path / "terms.txt"
    lines = [f"{n} {term}\n" for n, term in enumerate(entry.published, entry.sequence.offset)]
    path.write_text("".join(lines[2:]))
    result = cli("check", str(path))
    assert result.code == 0
    assert a_number in result.out


def test_central_terms_go_on_past_the_published_ones():
    # The class of each of the other n elements is one of n: there are binom(2n - 1, n) ways.
    primitive = oeis_catalogue()["A138265"].published
    expected = [1, *(primitive[n] * comb(2 * n - 1, n) for n in range(1, len(primitive)))]
    assert len(expected) > len(oeis_catalogue()["A242164"].published)
    assert fishcount.oeis_terms("A242164", len(expected)) == expected


@pytest.mark.parametrize(
    "a_number", ["A194530", "A241871", "A242163", "A357309", "A369336", "A369415", "A369423"]
)
def test_too_many_terms_are_refused_in_the_entrys_own_measure(cli, a_number):
    assert_refused(cli(f"oeis {a_number} --terms {10**9}"), "--terms", "would fit")


def test_the_catalogue_fits_80_columns_with_each_command_whole(cli, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    lines = [line.rstrip() for line in cli("oeis -f table").out.splitlines()]
    assert max(map(len, lines)) <= 80
    assert all(" " * 9 + entry.sequence.command in lines for entry in oeis_catalogue().values())
    assert " " * 9 + "without row 0 and column 0" in lines
