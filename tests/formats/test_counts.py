import json
import re
import shlex

import pytest
from gmpy2 import mpz

import fishcount
from fishcount.formats.counts import FORMATS
from tests.support import FISHBURN, PRIMITIVE, assert_refused


@pytest.mark.parametrize(
    ("format_", "alone", "split"),
    [
        ("plain", "0 1\n1 1\n2 2\n3 3\n", "2 0 1\n2 2 1\n3 0 1\n3 1 1\n3 3 1\n"),
        (
            "csv",
            "size,count\n0,1\n1,1\n2,2\n3,3\n",
            "size,isolated,count\n2,0,1\n2,2,1\n3,0,1\n3,1,1\n3,3,1\n",
        ),
        ("terms", "1, 1, 2, 3\n", "1, 0, 1, 1, 1, 0, 1\n"),
        ("lines", "1\n1\n2\n3\n", "1\n0\n1\n1\n1\n0\n1\n"),
        ("bfile", "0 1\n1 1\n2 2\n3 3\n", "0 1\n1 0\n2 1\n3 1\n4 1\n5 0\n6 1\n"),
    ],
)
def test_the_formats_to_the_byte(cli, format_, alone, split):
    assert cli(f"selfdual --size 3 -f {format_}") == (0, alone, "")
    assert cli(f"selfdual --size 3 --from 2 --by iso -f {format_}") == (0, split, "")


def test_json_has_the_request_beside_the_rows(cli):
    document = json.loads(cli("selfdual -n 3 --last --by iso,mag --where max=1 --mod 7 -f json").out)
    assert document["rows"] == [
        {"size": 3, "isolated": 0, "magnitude": 3, "count": "1"},
        {"size": 3, "isolated": 1, "magnitude": 2, "count": "1"},
    ]
    assert (document["family"], document["where"], document["mod"]) == (
        "selfdual",
        {"nonisolated-maximal": 1},
        "7",
    )
    assert json.loads(cli("general -n 1 --by mag --where iso=5 -f json").out)["rows"] == []


def test_a_row_runs_past_n_to_its_last_count(cli):
    assert cli("primitive --magnitude 2 --by size -f terms").out == "1, 0, 1, 0, 0, 1, 1\n"


def test_an_index_with_no_object_prints_zero(cli):
    assert cli("general -n 3 --where isolated=2").out == "0 0\n1 0\n2 1\n3 0\n"


@pytest.mark.parametrize("format_", FORMATS)
def test_terms_of_over_4300_digits(cli, format_):
    cell = "1+(10^90+7)x"
    (term,) = fishcount.count("general", magnitude=10, cell=cell, last=True)
    assert len(str(mpz(term))) > 4300
    printed = cli(f"general --magnitude 10 --cell {cell} --last -f {format_}").out
    assert str(mpz(term)) in re.sub(r"[\s&\\*]", "", printed)


@pytest.mark.parametrize("columns", [10, 20, 40, 80])
@pytest.mark.parametrize(
    "line", ["general -n 90 --from 80", "general -n 40 --last --by minimal", "general -n 5 --by min,max,int"]
)
def test_a_table_loses_no_digit_at_any_width(cli, monkeypatch, columns, line):
    monkeypatch.setenv("COLUMNS", str(columns))
    table = cli(f"{line} -f table").out
    assert max(map(len, table.splitlines())) <= columns
    assert re.sub(r"\D", "", cli(line).out) in re.sub(r"\D", "", table)


def test_a_triangle_has_row_sums(cli):
    assert re.search(r"\n +4 +0 +1 +6 +7 +1 +15\n", cli("general -n 5 --by mag -f table").out)
    assert re.search(r"\n +4 +0 +1 +1 +2 +1 +0\n", cli("general -n 5 --by mag --mod 5 -f table").out)


@pytest.mark.parametrize("columns", [20, 47, 80])
def test_a_wide_triangle_comes_in_blocks_that_hold_each_count_once(cli, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    table = cli("general -n 14 --by mag -f table").out
    assert max(map(len, table.splitlines())) <= columns
    blocks = [block.splitlines() for block in table.split("\n\n") if block.startswith("n\\k")]
    assert len(blocks) > 1
    shown = [
        ((row.split()[0], heading[0]), count)
        for header, _rule, *rows in blocks
        for row in rows
        for heading in list(re.finditer(r"\S+", header))[1:]
        if (count := row.ljust(heading.end())[: heading.end()].rpartition(" ")[2])
    ]
    expected = {(str(n), str(k)): "0" for n in range(15) for k in range(n + 1)}
    expected |= {(n, k): count for n, k, count in map(str.split, cli("general 14 --by mag").out.splitlines())}
    expected |= {(str(n), "sum"): str(count) for n, count in enumerate(FISHBURN)}
    assert sorted(shown) == sorted(expected.items())


@pytest.mark.parametrize(
    "line",
    [
        "general 75 --from 74 --by minimal",  # A count is wider than the terminal.
        "general 20 --last --by minimal",
        "general 40 --by minimal --where minimal=2",
        "general --magnitude 1 --entries 1,1000 --by size",
    ],
)
def test_a_list_stands_in_for_a_triangle_that_blocks_would_not_help(cli, line):
    assert re.search(r"\n(size +minimal|magnitude +size) +count\n", cli(f"{line} -f table").out)


@pytest.mark.parametrize("columns", ["0", "00", "", "-1", "wide", "²", "9" * 20])
@pytest.mark.parametrize("line", ["general 5 --by mag --plot", "list general 2 -f table", "oeis -f table"])
def test_a_width_that_no_terminal_has_is_ignored(cli, monkeypatch, columns, line):
    monkeypatch.delenv("COLUMNS")
    expected = cli(line)
    monkeypatch.setenv("COLUMNS", columns)
    monkeypatch.setenv("LINES", columns)
    assert cli(line) == expected
    assert expected.code == 0


@pytest.mark.parametrize("format_", FORMATS)
def test_negative_counts_keep_their_sign(cli, format_):
    text = cli(f"general -n 12 --cell 1-x -f {format_}").out
    minus = "$-" if format_ in ("latex", "longtable") else "-"
    assert [f"{minus}{count}" for count in PRIMITIVE[1::2]] == re.findall(r"\$?-[0-9]+", text)


@pytest.mark.parametrize("columns", range(18, 44))
def test_a_wrapped_negative_count_keeps_its_sign_beside_a_digit(cli, monkeypatch, columns):
    monkeypatch.setenv("COLUMNS", str(columns))
    count = str(-PRIMITIVE[11] * 100**11)
    lines = cli("general -n 11 --last --cell 1-100x -f table").out.split("\n\n")[1].splitlines()
    assert {len(line) for line in lines} == {min(columns, 6 + len(count))}
    assert re.search("-[0-9]", lines[2])
    assert "".join("".join(lines[2:]).split()) == f"11{count}"


@pytest.mark.parametrize("command", ["general", "stats general --of mag"])
def test_json_records_cells_and_ranges(cli, command):
    document = json.loads(cli(f"{command} -n 3 --entries 1,3.. --where iso=0,minimal>1,mag<=2 -f json").out)
    assert (document["entries"], document["cell"]) == ("1,3..", None)
    assert document["where"] == {
        "isolated": 0,
        "minimal": {"from": 2, "to": None},
        "magnitude": {"from": 0, "to": 2},
    }
    assert json.loads(cli(f"{command} -n 3 -f json --cell", "1 +\n2 x^2").out)["cell"] == "1+2x^2"


@pytest.mark.parametrize("format_", ["latex", "longtable"])
@pytest.mark.parametrize("cells", [("--cell", "(1 - x)\n^-2"), ("--entries", "2.., odd")])
def test_the_command_in_latex_writes_the_same_file(cli, format_, cells):
    text = cli(f"selfdual -n 6 --where minimal>1,mag<5 -f {format_}", *cells).out
    command = re.search("^% Command: fishcount (.*)", text, re.MULTILINE)[1]
    assert cli(f"{shlex.split(command)[0]} -f {format_}", *shlex.split(command)[1:]).out == text
    assert not set("^<>") & set(re.sub("%.*", "", text))


@pytest.mark.parametrize(
    ("line", "terms", "offset"),
    [
        ("general -n 4 --by magnitude", "1, 1, 1, 1, 3, 1, 1, 6, 7, 1", 1),  # A137251
        ("general -n 4 --by ascents", "1, 1, 1, 1, 3, 1, 1, 6, 7, 1", 1),
        ("primitive -n 4 --by magnitude", "1, 0, 1, 0, 1, 1, 0, 0, 4, 1", 1),  # A137252
        ("primitive -n 4 --by magnitude --from 3", "0, 1, 1, 0, 0, 4, 1", 3),
        ("primitive -n 4 --by magnitude --last", "0, 0, 4, 1", 4),
        ("general -n 2 --by magnitude --from 0", "1, 0, 1, 0, 1, 1", 0),
        ("general -n 4 --by magnitude --where magnitude=3..", "0, 0, 1, 7, 1", 1),
        ("general -n 2 --by magnitude --where isolated=9", "0, 0", 1),
    ],
)
def test_trim_leaves_out_the_margins_of_zeros(cli, line, terms, offset):
    assert cli(f"{line} --trim -f terms") == (0, terms + "\n", "")
    b_file = "".join(f"{n} {term}\n" for n, term in enumerate(terms.split(", "), offset))
    assert cli(f"{line} --trim -f bfile").out == b_file


def test_trim_in_the_formats_that_name_rows_and_columns(cli):
    line = "primitive -n 3 --by magnitude"
    assert cli(f"{line} --trim -f csv").out == cli(f"{line} -f csv").out.replace("0,0,1\n", "")
    document = json.loads(cli(f"{line} --trim -f json").out)
    assert (document["from"], document["trim"], document["rows"][0]["size"]) == (1, True, 1)
    assert document["command"] == "fishcount primitive --by magnitude --trim --size 3"
    table = [row.split() for row in cli(f"{line} --trim -f table").out.splitlines()]
    assert (table[2], table[5]) == (["n\\k", "1", "2", "3", "sum"], ["2", "0", "1", "1"])
    for format_ in ("latex", "longtable"):
        assert "k$ & 1 & 2 & 3 \\\\" in cli(f"{line} --trim -f {format_}").out


@pytest.mark.parametrize(
    ("options", "words"),
    [("", "--by magnitude"), ("--by min,max", "keep one"), ("--by min -n 0", "--from 0")],
)
def test_trim_needs_a_triangle(cli, options, words):
    assert_refused(cli(f"general --trim {options}"), "--trim", words)
