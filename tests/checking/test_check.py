import json
from pathlib import Path

import pytest

from fishcount.errors import LimitError
from fishcount.formats.counts import FORMATS, MOST_STATISTICS
from fishcount.limits.work import Settings
from fishcount.oeis.catalogue import oeis_catalogue
from tests.support import FISHBURN, PRIMITIVE, ROOT, SELF_DUAL, assert_refused


def b_file(terms, first=0):
    return "".join(f"{n} {term}\n" for n, term in enumerate(terms, first))


@pytest.mark.parametrize("format_", FORMATS)
@pytest.mark.parametrize(
    "line",
    [
        "selfdual -n 150",
        "selfdual -n 0",
        "general -n 30 --from 28",
        "general -n 30 --last",
        "general -n 12 --mod 5",
        "general -n 5 --where isolated=2",
        "general -n 6 --by minimal",
        "general -n 1 --by minimal",
        "general -n 0 --by minimal",
        "general -n 25 --from 23 --by magnitude",
        "primitive --magnitude 4 --by size",
        "reduced -n 4 --by size --max-entry 2",
        "selfdual -n 5 --by mag,minimal,maximal,iso,min,max,int,classes,diag,se,rs",
        "oeis A193344 --terms 30",
    ],
)
def test_our_own_output_reads_back_whole(cli, line, format_):
    written = cli(f"{line} -f {format_} -o out")
    if "," in line and format_ in MOST_STATISTICS:
        assert_refused(written, "shows at most")
        return
    report = json.loads(cli("check out -f json --as", line).out)["files"][0]
    assert report["status"] == "ok"
    by_rows = format_ == "longtable" and "backslash" not in Path("out").read_text()
    rows = cli(line, "-f", "lines" if format_ in MOST_STATISTICS and not by_rows else "plain").out.count("\n")
    assert report["terms"] == rows or (format_ == "table" and report["terms"] > rows)
    if format_ in ("json", "latex", "longtable", "table"):
        assert cli("check out").code == 0


@pytest.mark.parametrize(
    "stored", sorted((ROOT / "tests/checking/stored").iterdir()), ids=lambda path: path.name
)
def test_files_of_every_format_version_stay_readable(cli, stored):
    assert cli("check --as", "general --by magnitude", str(stored)).code == 0


def test_the_sequence_comes_from_as_then_the_name_then_the_text_then_the_terms(cli):
    Path("b138265.txt").write_text("# A022493\n" + b_file(FISHBURN))
    assert cli("check b138265.txt --as general").code == 0
    assert "MISMATCH at index 2 of A138265" in cli("check b138265.txt").out
    assert "MISMATCH at index 2 of A138265" in cli("check -", stdin="# A138265\n" + b_file(FISHBURN)).out
    recognised = cli("check -", stdin=b_file(SELF_DUAL))
    assert recognised.code == 0
    assert "selfdual, recognised" in recognised.out


@pytest.mark.parametrize("a_number", oeis_catalogue())
def test_each_entry_is_recognised_from_a_pasted_list(cli, a_number):
    result = cli("check -", stdin=", ".join(map(str, oeis_catalogue()[a_number].published)))
    assert result.code == 0
    assert a_number in result.out


@pytest.mark.parametrize(
    "line", ["general --by minimal", "primitive --by mag", "selfdual --by diag,mag", "reduced"]
)
def test_a_csv_header_helps_to_recognise(cli, line):
    assert cli("check -", stdin=cli(f"{line} -n 8 -f csv").out).code == 0


def test_a_header_gives_the_order_of_the_statistics(cli):
    assert (
        cli("check - --as", "general --by iso,mag", stdin=cli("general -n 5 --by mag,iso -f csv").out).code
        == 0
    )


@pytest.mark.parametrize(
    "text",
    ["1, 1, 2", "1, 2, 6, 24, 120", "3, 1, 4, 1, 5, 9, 2, 6", "# A000045\n0, 1, 1, 2, 3, 5, 8, 13, 21"],
)
def test_it_asks_when_the_terms_do_not_say(cli, text):
    assert_refused(cli("check -", stdin=text), "--as")


def test_a_mismatch_is_located(cli):
    terms = [*SELF_DUAL[:-1], SELF_DUAL[-1] + 10**9]
    Path("mine.txt").write_text("# mine\n" + b_file(terms))
    result = cli("check mine.txt")
    assert result.code == 1
    for words in (
        "mine.txt: line 42",
        "index 40",
        "40 of 41 terms agree",
        str(terms[-1]),
        str(SELF_DUAL[-1]),
        "digit 13 of 22",
    ):
        assert words in result.out


def test_rounding_by_a_spreadsheet_is_named(cli):
    result = cli("check - --as selfdual", stdin=f"40 {round(SELF_DUAL[40], -7)}")
    assert result.code == 1
    assert "as spreadsheets do" in result.out


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        (b_file(FISHBURN, 1), "match under a shift of index by -1"),
        (b_file(FISHBURN[2:]), "match under a shift of index by +2"),
        (str(FISHBURN[1:]), "match under a shift of index by +1"),
        (b_file(PRIMITIVE), "match A138265 (primitive) instead"),
        (b_file(PRIMITIVE, 1), "match A138265 (primitive) under a shift of index by -1"),
    ],
)
def test_hints(cli, text, hint):
    result = cli("check - --as A022493", stdin=text)
    assert result.code == 1
    assert hint in result.out


def test_a_hint_must_hold_for_every_term(cli):
    assert "the terms match" not in cli("check - --as selfdual", stdin=b_file([*SELF_DUAL[1:], 5])).out


@pytest.mark.parametrize(
    ("order", "fault"),
    [
        ([0, 1, 3, 4], "line 3: index 2 is skipped"),
        ([0, 4, 5], "line 2: indices 1 to 3 are skipped"),
        ([0, 1, 1, 2], "line 3: index 1 is repeated"),
        ([0, 2, 1, 3], "line 3: index 1 is out of order"),
    ],
)
def test_faults_in_the_indices(cli, order, fault):
    result = cli("check - --as general", stdin="".join(f"{n} {FISHBURN[n]}\n" for n in order))
    assert result.code == 1
    assert fault in result.out
    assert result.out.count("\n") == 2


def test_a_lost_row_of_a_triangle_is_reported(cli):
    result = cli("check - --as A137251", stdin=cli("general -n 5 --by mag").out.replace("4 2 6\n", ""))
    assert result.code == 1
    assert "index (4, 2) is skipped" in result.out


def test_a_check_that_compared_nothing_never_passes(cli):
    assert cli("check - --as A137251", stdin="0 1").code == 1
    assert cli("check - --as general", stdin="-2 1\n-1 1").code == 1
    assert_refused(cli("check - --as general", stdin="# nothing\n"), "no terms")


@pytest.mark.parametrize(
    ("text", "line"), [("0 1\n1 1\nl 2\n", 3), ("n,a\nNaN,1\n1,1\n2,2\n", 2), ("#REF!,1\n1,1\n2,2\n", 1)]
)
def test_a_damaged_first_or_last_line_is_refused(cli, text, line):
    assert_refused(cli("check - --as general", stdin=text), f"line {line}: ")


@pytest.mark.parametrize("index", ["999999", "9" * 30, "9" * 5000])
def test_an_absurd_index_is_refused(cli, index):
    assert_refused(cli("check - --as general", stdin=f"0 1\n{index} 5\n"), "line 2")


def test_columns_that_the_sequence_lacks_are_ambiguous(cli):
    assert_refused(cli("check - --as general", stdin="0 1 1\n1 1 1\n2 2 1\n"), "3 columns", "ambiguous")


def test_each_file_is_reported_and_the_worst_code_wins(cli):
    Path("good").write_text(b_file(FISHBURN))
    Path("bad").write_text(b_file([1, 1, 2, 6]))
    assert cli("check bad good --as general").code == 1
    result = cli("check missing bad good --as general -f json")
    files = json.loads(result.out)["files"]
    assert (result.code, [file["status"] for file in files]) == (2, ["error", "mismatch", "ok"])
    assert files[1]["mismatch"] == {
        "line": 4,
        "index": 3,
        "statistics": [],
        "found": "6",
        "expected": "5",
        "digit": 1,
    }


def test_users_text_stays_text(cli):
    result = cli("check - --as general", "[bold]:100:\x1b[2J", stdin="0 1\n1 [red]\x1b]0;x\x07\n")
    assert "[bold]:100:\\x1b[2J" in result.err
    assert "[red]\\x1b]0;x\\x07" in result.err
    assert "\x1b" not in result.err


def test_a_command_in_a_file_only_says_what_is_counted(cli, tmp_path):
    assert cli("check -", stdin="# Command: fishcount general --output written\n0 1\n").code == 0
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    "what", ["", "A000045", "selfdul", "general --help", "general --by nothing", "general '"]
)
def test_a_bad_as_is_refused(cli, what):
    assert_refused(cli("check - --as", what, stdin="1, 1"))


B_FILE = b_file(FISHBURN[:5])


@pytest.mark.parametrize(
    ("what", "text", "words"),
    [
        ("A022493", "n count\n-------\n0 1\n1 1\n# new\n2 9\n", "line 6: MISMATCH at index 2"),
        ("A022493", "n,a(n)\n0,1\n1,1\n\nn,a(n)\n1,1\n2,9\n", "line 7: MISMATCH at index 2"),
        ("A022493", "n,a(n)\n0,1\n1,1\n\nn,a(n)\n3,5\n", "index 2 is skipped"),
        ("A022493", "0 1\n1 1\n...\n7 1041\n", "line 4: MISMATCH at index 7"),
        ("A022493", "f_1 = 1\nf_2 = 1\nf_3 = 2\nf_4 = 5\n", "MISMATCH at index 2"),
        ("A022493", "1, 1, 2, 5, 15\nOFFSET\n1,3\n", "shift of index by -1"),
        ("A022493", "# offset 1\n1\n1\n2\n", "MISMATCH at index 2"),
        ("A022493", "a(1..4) = 1, 1, 2, 5", "MISMATCH at index 2"),
        ("A022493", '{"data": "1,1,2,5", "offset": "1,3"}', "MISMATCH at index 2"),
        ("A022493", B_FILE + "OFFSET 1\n", "line 6: the offset is given as 1, but the first index is 0"),
        ("A022493", '{"from": 1, "rows": [{"size": 0, "count": "1"}]}', "the offset is given as 1"),
        ("general --magnitude 2 --where minimal=1,maximal=1", "0 9\n1 9\n2 9\n", "MISMATCH at index 0"),
        ("A022493", "1 + x + 5*x^3", "MISMATCH at index 2"),
        ("A022493", "1 + x + 2*x^2 + O(x^4)", "MISMATCH at index 3"),
        ("A022493", "1 + x - 2*x^2", "their signs differ"),
        ("A022493", ",a\n1,1\n2,1\n3,2\n", "MISMATCH at index 2"),
        ("A022493", ">>> v = [1, 1, 2, 9]\n>>> v[0]\n1\n", "MISMATCH at index 3"),
        ("A137251", "[0] 1;\n[1] 1, 1;\n[2] 1, 3, 1;\n", "MISMATCH"),
        ("A137251", "1: 1\n2: 1, 1\n4: 1, 3, 1\n", "MISMATCH"),
        ("A137251", "1: 1\n2: 1, 1\n3: 1, 3, 1, 1\n", "MISMATCH"),
        ("A137251", "n\\k 0 1 2\n1 1\n2 1 1\n3 1 3 1\n", "MISMATCH"),
        ("A137251", "n\\k 1 2 sum\n1 1 1\n2 1 1 9\n", "line 3: the sum of row 2 is 2, and the file has 9"),
        ("general --offset 1", B_FILE, "MISMATCH at index 0"),
        ("primitive --magnitude 2 --by size", "magnitude,size,count\n0,0,1\n1,1,1\n2,2,1\n2,3,9\n", "(2, 3)"),
        ("", "# Row sums of A137251\n" + b_file([*FISHBURN[:7], 1041]), "MISMATCH at index 7 of A022493"),
    ],
)
def test_what_a_file_says_of_itself_is_held_against_it(cli, what, text, words):
    result = cli("check -", *(["--as", what] if what else []), stdin=text)
    assert result.code == 1
    assert words in result.out


@pytest.mark.parametrize(
    ("what", "text"),
    [
        ("A022493", "0 1\n1 1\n...\n7 1014\n"),
        ("A022493", "1, 2, 5, 15\nOFFSET 1,2\n"),
        ("A022493", "# offset 0\n6 217\n7 1014\n"),
        ("oeis A022493 --from 4 --terms 3", "15, 53, 217"),
        ("A022493", "mine,n,remark\n1,0,\n1,1,\n2,2,\n"),
        ("selfdual", "n,mine,remark\n1,1,\n2,2,\n3,3,\n"),
        ("A022493", "Size against counts\n1\n1\n2\n"),
        ("A022493", "0: 1, 1, 2\n3: 5, 15, 53\n"),
        ("A022493", "1 + x + 2x\u00b2 + 5x\u00b3 + \u2026"),
        ("A022493", "a\u2087 = 1014"),
        ("A022493", "/* 3, 4, 5\n 6 7 8 */\n1 1 2 5\n15 53 217 1014\n"),
        ("general", "A000001 ,0,1,\nA022493 ,1,1,2,\n"),
        ("A242153", "n\\k 0 1 2 3\n0 1\n1 1 0\n2 1 1 0\n3 2 2 1 0\n"),
        ("A242153", "n\\k 0 1 2 3\n0 1\n1 0 1\n2 0 1 1\n3 0 1 2 2\n"),
        ("A175579", "size,maximal,count\n1,1,1\n2,1,1\n2,2,1\n"),
        ("general --by magnitude", "magnitude,size,count\n0,0,1\n1,1,1\n1,2,1\n1,3,1\n2,2,1\n2,3,3\n3,3,1\n"),
        ("", "magnitude,size,count\n0,0,1\n1,1,1\n2,2,1\n2,3,1\n"),
        ("", "# Row sums of A137251\n" + B_FILE),
        ("", "# Compare A022493\n1, 1, 2\n"),
    ],
)
def test_what_a_file_says_of_itself_is_used(cli, what, text):
    assert cli("check -", *(["--as", what] if what else []), stdin=text).code == 0


@pytest.mark.parametrize(
    ("what", "text"),
    [
        ("general --by magnitude", "size,isolated,count\n0,0,1\n1,1,1\n"),
        ("general", "magnitude,count\n0,1\n1,1\n"),
    ],
)
def test_a_header_that_names_other_columns_is_refused(cli, what, text):
    assert_refused(cli("check - --as", what, stdin=text), "its header has")


@pytest.mark.parametrize("offset", [-2, 0, 1, 7])
@pytest.mark.parametrize("line", ["general -n 9", "selfdual --from 3 -n 9", "general -n 5 --from 2 --by mag"])
def test_a_renumbered_b_file_reads_back(cli, line, offset):
    written = cli(f"{line} -f bfile --offset {offset}").out
    assert f"from index {offset} to" in cli("check - --as", f"{line} --offset {offset}", stdin=written).out
    assert cli("check - --as", f"{line} --offset {offset}", stdin=written).code == 0
    assert cli("check - --as", f"{line} --offset {offset + 1}", stdin=written).code == 1


@pytest.mark.parametrize("columns", ["20", "33", "47", "80"])
@pytest.mark.parametrize(
    "line",
    [
        "general -n 60 --mod 1000003",
        "selfdual -n 60 --where isolated=0,minimal=2",
        "general -n 3 --by classes",
    ],
)
def test_our_table_reads_back_however_it_is_wrapped(cli, monkeypatch, line, columns):
    monkeypatch.setenv("COLUMNS", columns)
    assert cli("check - --as", line, stdin=cli(f"{line} -f table").out).code == 0


def test_the_first_release_had_another_caption(cli):
    text = "Self-dual interval orders by size\n\nsize  count\n-----------\n   0      1\n\n"
    result = cli("check - --as selfdual", stdin=text + "No OEIS entry is known for these counts.\n")
    assert (result.code, result.out.count("\n")) == (0, 1)


def test_a_caption_is_mentioned(cli):
    result = cli("check - --as general", stdin=B_FILE + "Computed on 2026-12-21\n")
    assert result.code == 0
    assert "line 6 was not compared: 'Computed on 2026-12-21'" in result.out


def test_an_unaffordable_hint_is_left_out(cli, monkeypatch):
    def unaffordable(*_):
        raise LimitError("too much")

    monkeypatch.setattr("fishcount.checking.recognition.expected_values", unaffordable)
    result = cli("check - --as general", stdin=b_file(FISHBURN, 1))
    assert result.code == 1
    assert "the terms match" not in result.out


def test_a_superseded_b_file_is_called_so(cli):
    assert "an earlier b-file of 301 terms matches (today's has 489)" in cli("check").out


@pytest.mark.parametrize("format_", FORMATS)
@pytest.mark.parametrize(
    "line",
    [
        "general -n 60 --cell 1-x",
        "rowfishburn -n 6 --cell (1-2*x)**-3/(1+9x) --by magnitude --from 2",
        "selfdual -n 12 --entries 1,2,5 --where magnitude=2..4,isolated<2",
        "general -n 9 --entries odd --where flats>=1 --by ascents --mod 7",
    ],
)
def test_cells_ranges_and_signed_counts_read_back(cli, line, format_):
    assert cli(f"{line} -f {format_} -o out").code == 0
    assert cli("check out --as", line).code == 0
    assert cli("check out --as", line.split()[0]).code != 0
    if format_ in ("json", "latex", "longtable", "table"):
        assert cli("check out").code == 0


def test_terms_past_where_the_counts_are_finite_are_refused(cli):
    assert_refused(
        cli("check - --as", "general --magnitude 0 --by size", stdin="0 0 1\n1 1 1\n"), "infinitely"
    )


@pytest.mark.parametrize("columns", ["24", "31", "80"])
@pytest.mark.parametrize("line", ["general -n 12 --by magnitude", "oeis A137251 --terms 70"])
def test_a_triangle_in_blocks_reads_back(cli, monkeypatch, line, columns):
    monkeypatch.setenv("COLUMNS", columns)
    table = cli(f"{line} -f table").out
    assert table.count("n\\k") > 1 or columns == "80"
    result = cli("check - --as", line, stdin=table)
    assert (result.code, result.out.count("\n")) == (0, 1)


@pytest.mark.parametrize(
    ("later_blocks", "code", "words"),
    [
        ("n\\k 3\n3 1\n4 7\n\nn\\k 4\n4 1\n\nn\\k sum\n2 2\n4 15\n", 0, "all 10 terms agree"),
        ("n\\k 3 4\n3 1\n4 7 1\n\nn\\k sum\n2 2\n4 16\n", 1, "the sum of row 4 is 15"),
        ("n\\k 3 4\n3 1\n4 8 1\n", 1, "line 9: MISMATCH at index (4, 3)"),
        ("n\\k 4\n4 1\n", 1, "index (3, 3) is skipped"),
        ("n\\k 3 4\n4 7 1\n3 1\n", 1, "out of order"),
    ],
)
def test_every_block_of_a_triangle_is_compared(cli, later_blocks, code, words):
    result = cli("check - --as A137251", stdin="n\\k 1 2\n1 1\n2 1 1\n3 1 3\n4 1 6\n\n" + later_blocks)
    assert result.code == code
    assert words in result.out


def test_a_triangle_as_the_long_list_of_the_first_release_reads_back(cli):
    text = "Interval orders by size and magnitude\n\nsize  magnitude  count\n" + "-" * 22
    text += "\n   3          1      1\n   3          2      3\n\nOEIS A137251, without row 0 and column 0.\n"
    result = cli("check - --as", "general --by magnitude", stdin=text)
    assert (result.code, result.out.count("\n")) == (0, 1)


@pytest.mark.parametrize("what", ["", "--as A022493"])
def test_the_first_line_says_that_terms_match_only_under_a_shift(cli, what):
    result = cli(f"check - {what}", stdin=str(FISHBURN[2:]))
    assert result.code == 1
    assert "only under a shift of index by +2" in result.out.splitlines()[0]


@pytest.mark.parametrize("terms", ["1 1 2 5", "1,1,2,5", "1, 1, 2, 5", "[1, 1, 2, 5]"])
def test_terms_in_place_of_files_get_one_pointer_to_the_look_up(cli, terms):
    assert_refused(cli(f"check {terms}"), "'fishcount oeis 1,1,2,5'")


def test_as_without_a_file_says_how_to_read_standard_input(cli):
    assert_refused(cli("check --as general", stdin="1, 1, 2"), "not read", "check -")


@pytest.mark.parametrize(
    "text",
    [
        "n,count\n0,\n1,\n",
        "n count\n0\n1\n",
        "size\n1\n2\n3\n",
        "Grad;Anzahl\n1;\n2;\n3;\n",
        "size,magnitude,count\n0,0,\n1,1,\n",
        "| n | a(n) |\n|---|---|\n| 1 | |\n",
        ",n,count\n0,0,\n1,1,\n",
    ],
)
def test_indices_beside_an_empty_column_are_not_terms(cli, text):
    assert_refused(cli("check - --as general", stdin=text), "line 1: ", "no terms")


@pytest.mark.parametrize("a_number", ["A022493", "A194530", "A357141", "A369415", "A369423"])
def test_our_title_and_caption_of_an_oeis_entry_go_unmentioned(cli, a_number):
    result = cli("check -", stdin=cli(f"oeis {a_number} --terms 6 -f table").out)
    assert (result.code, result.out.count("\n")) == (0, 1)


def test_the_known_sequences_that_rise_at_first_go_on_rising():
    """Recognition relies on this to rule a sequence out without computing it."""
    for record in oeis_catalogue().values():
        sequence, published = record.sequence, record.published
        if published == sorted(published):
            terms = sequence.terms(0, sequence.offset + len(published) + 1, Settings())
            assert terms == sorted(terms), record.a_number
