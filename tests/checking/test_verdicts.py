"""What `check` says beyond the terms themselves: --trim, where a file ends, its names, and causes."""

import json
from pathlib import Path

import pytest

from fishcount.formats.counts import FORMATS
from tests.checking.test_check import b_file
from tests.support import FISHBURN, PRIMITIVE, SELF_DUAL, assert_refused

TRIANGLE = "general --by magnitude"
# A137251, rows 1 to 5
ROWS = [[1], [1, 1], [1, 3, 1], [1, 6, 7, 1], [1, 10, 26, 15, 1]]
TRIMMED = [term for row in ROWS for term in row]
KEYED = ["0 0 1\n", *(f"{n} {k} {t}\n" for n, row in enumerate(ROWS, 1) for k, t in enumerate(row, 1))]


def check(cli, what, text, options=""):
    return cli(f"check - {options} --as", what, stdin=str(text))


@pytest.mark.parametrize("format_", FORMATS)
@pytest.mark.parametrize(
    "line",
    [
        "selfdual -n 7 --by isolated",
        "selfdual -n 1 --by isolated",  # Row 2 would move the first column.
        "general -n 9 --by descents --from 7",
        "general -n 3 --by magnitude --from 0",
        "primitive --magnitude 4 --by size",
        "general -n 12 --by magnitude --where magnitude=3",
    ],
)
def test_each_trimmed_format_reads_back_as_complete(cli, line, format_):
    line, to = f"{line} --trim", line.split()[2]
    assert cli(f"{line} -f {format_} -o out").code == 0
    strict = "" if format_ == "table" else "--strict"
    for options in ("", f"{strict} --to {to}"):
        result = cli(f"check out {options} --as", line)
        assert (result.code, result.out.count("\n"), result.out.count(";")) == (0, 1, 0)
    assert cli(f"check out {strict} --to {int(to) + 1} --as", line).code == 1
    if format_ in ("json", "latex", "longtable", "table"):
        assert "--trim" in cli(f"check out {strict}").out


@pytest.mark.parametrize("text", [TRIMMED, b_file(TRIMMED, 1)])
def test_a_mismatch_that_trim_would_mend_says_so(cli, text):
    result = check(cli, TRIANGLE, text)
    assert result.code == 1
    assert "add --trim" in result.out
    assert check(cli, f"{TRIANGLE} --trim", text).code == 0


def test_a_mismatch_of_an_oeis_entry_names_the_trimmed_triangle(cli):
    terms = cli("general -n 9 --by descents --trim -f terms").out
    assert "the terms match general --by descents --trim instead\n" in check(cli, "A238858", terms).out


def test_a_shifted_list_does_not_pass_as_a_triangle_of_one_column(cli):
    assert check(cli, "primitive --by flats --trim", PRIMITIVE[1:]).code == 0
    assert "only under a shift of index by +1" in cli("check -", stdin=str(PRIMITIVE[1:])).out


def test_a_triangle_without_a_formula_is_recognised_too(cli):
    terms = cli("general -n 6 --by width --trim -f terms").out
    assert "ok, all 21 terms agree with general --by width --trim" in cli("check -", stdin=terms).out


def test_a_trimmed_triangle_is_recognised_by_its_terms(cli):
    terms = cli("selfdual -n 9 --by magnitude --trim -f terms").out
    assert "ok, all 45 terms agree with selfdual --by magnitude --trim" in cli("check -", stdin=terms).out
    assert "that is row 9, column 9" in cli("check -", stdin=terms.strip() + "0").out


@pytest.mark.parametrize(
    ("what", "text", "options", "missing"),
    [
        ("A022493", b_file(FISHBURN[:10]), "--to 9", None),
        ("A022493", b_file(FISHBURN[:10]), "--to 5", None),
        ("A022493", b_file(FISHBURN[:3]), "--to 9", "line 3: indices 3 to 9 are missing"),
        ("A022493", FISHBURN[:9], "--to 9", "index 9 is missing"),
        ("A022493", b_file(FISHBURN[2:6], 2), "--to 5", "line 1: indices 0 to 1 are missing"),
        ("A022493", b_file(FISHBURN[2:6], 2), "--from 2 --to 5", None),
        ("A022493 --from 2", FISHBURN[2:6], "--to 5", None),
        ("general --from 2", FISHBURN[2:6], "--to 6", "index 6 is missing"),
        ("general --offset 1", b_file(FISHBURN[:5], 1), "--to 5", None),
        ("A022493", "0 1\n1 1\n...\n7 1014\n", "--to 7", "indices 2 to 6 are skipped"),
        ("A022493", "0 1\n1 1\n...\n7 1014\n", "--to 1", None),
        (TRIANGLE, "".join(KEYED), "--to 5", None),
        (TRIANGLE, "".join(KEYED[:-1]), "--to 4", None),
        (TRIANGLE, "".join(KEYED[:-2]), "--to 5", "indices (5, 4) to (5, 5) are missing"),
        (TRIANGLE, "".join(KEYED), "--to 1000000", "rows 6 to 1000000 are missing"),
        (TRIANGLE, "".join(KEYED[1:]), "--to 5", "index (0, 0) is missing"),
        (TRIANGLE, "".join(KEYED[3:]), "--from 2 --to 5", "index (2, 1) is missing"),
        (f"{TRIANGLE} --where size=..5", "".join(KEYED), "--to 9", None),
        (f"{TRIANGLE} --where size=..5", "".join(KEYED[:-5]), "--to 9", "rows 5 to 9 are missing"),
        (f"{TRIANGLE} --entries 3", "0 0 1\n", "--to 2", None),
        (f"{TRIANGLE} --entries 3", "0 0 1\n", "--to 3", "rows 1 to 3 are missing"),
        (f"{TRIANGLE} --trim", TRIMMED, "--to 6", "row 6 is missing"),
        (f"{TRIANGLE} --trim", TRIMMED[:-1], "--to 5", "index (5, 5) is missing"),
        (f"{TRIANGLE} --trim", TRIMMED[3:], "--from 3 --to 5", None),
        (f"{TRIANGLE} --trim", b_file(TRIMMED[1:], 2), "--to 5", "index (1, 1) is missing"),
        ("general --by ascents", [1, 1, 0, 1, 1], "--to 2", "index (2, 2) is missing"),
        ("A137251", b_file(TRIMMED, 1), "--to 15", None),
        ("A137251", b_file(TRIMMED[:8], 1), "--to 8", "indices 9 to 10 are missing"),
        ("A137251", "".join(KEYED[1:]), "--to 5", None),
        ("A137251", "1: 1\n2: 1, 1\n3: 1, 3, 1\n", "--to 4", "row 4 is missing"),
    ],
)
def test_to_demands_every_index_and_whole_rows(cli, what, text, options, missing):
    result = check(cli, what, text, options)
    assert result.code == (1 if missing else 0)
    assert (missing or ": ok, ") in result.out


def test_a_to_that_demands_nothing_is_refused(cli):
    assert_refused(check(cli, "A137251", TRIMMED, "--to 0"), "before the first index, 1")
    assert_refused(check(cli, "general", FISHBURN, "--to " + "9" * 5000), "--to is over")
    assert_refused(cli("check --to 5"), "--to", "no file")
    assert_refused(check(cli, TRIANGLE, TRIMMED, "--from -1"), "--from")


@pytest.mark.parametrize(
    ("what", "text", "remark"),
    [
        ("general --size 100", FISHBURN[:3], "; it falls short of size 100, which --as states"),
        ("general --size 2", FISHBURN[:3], None),
        ("general --size N", FISHBURN[:3], None),
        ("oeis A022493 --from 1 --terms 3", FISHBURN[1:3], "; it falls short of index 3, which --as states"),
        (f"{TRIANGLE} -n 100000", "".join(KEYED), "; it falls short of size 100000, which --as states"),
        (f"{TRIANGLE} -n 9 --where size=..5", "".join(KEYED), None),
        (TRIANGLE, "".join(KEYED[:-1]), "; it ends inside row 5"),
        ("A137251", TRIMMED[:8], "; it ends inside row 4"),
        ("A137251", TRIMMED, None),
    ],
)
def test_without_to_an_early_end_is_only_remarked_on(cli, what, text, remark):
    result = check(cli, what, text, "--strict")
    assert result.code == 0
    assert result.out.endswith(f"{remark}\n") if remark else ";" not in result.out


@pytest.mark.parametrize("line", ["selfdual -n 9", "general -n 4 --by minimal", "oeis A137251 --terms 8"])
def test_under_strict_a_file_must_reach_its_recorded_size(cli, line):
    document = json.loads(cli(f"{line} -f json").out)
    assert cli("check --strict", stdin=json.dumps(document)).code == 0
    document["rows"].pop()
    for options, code in (("", 0), ("--strict", 1)):
        for result in (
            cli(f"check - {options}", stdin=json.dumps(document)),
            check(cli, line.replace(" -n 9", ""), json.dumps(document), options),
        ):
            assert result.code == code
            assert "which its recorded command states" in result.out


BELL = [1, 1, 2, 5, 15, 52, 203]


@pytest.mark.parametrize(
    ("terms", "options", "code"),
    [
        (SELF_DUAL, "", 0),
        (FISHBURN, "", 0),
        ([*SELF_DUAL, 1], "", 1),
        (BELL, "", 2),
        (FISHBURN[1:], "", 2),
        (FISHBURN[:3], "", 2),
        ([3, 1, 4, 1, 5, 9, 2, 6], "", 2),
        (BELL, "--as A022493", 1),
        (FISHBURN, "--strict", 2),
        (FISHBURN, "--strict --as general", 0),
    ],
)
def test_an_unknown_a_number_is_always_named(cli, terms, options, code):
    Path("b399999.txt").write_text(b_file(terms))
    results = [cli(f"check b399999.txt {options}")]
    if "--strict" not in options:
        results.append(cli(f"check - {options}", stdin="# A399999\n" + b_file(terms)))
    for result in results:
        assert result.code == code
        assert "A399999 is not an OEIS entry that fishcount knows" in result.out + result.err


def test_the_a_number_of_a_draft_is_no_claim(cli):
    draft = "%I A000000\n%S A000000 {}\n%Y A000000 Cf. A022493.\n%O A000000 0,3\n"
    result = cli("check -", stdin=draft.format(",".join(map(str, SELF_DUAL))))
    assert (result.code, "A000000" in result.out) == (0, False)
    assert cli("check -", stdin=draft.format(",".join(map(str, [*FISHBURN, 1])))).code == 1
    assert "A000000" not in cli("check -", stdin=draft.format("3,1,4,1,5,9,2,6")).err


@pytest.mark.parametrize(
    ("line", "differs"),
    [("general", False), ("oeis A022493", False), ("selfdual", True), ("general --mod 5", True)],
)
def test_a_name_that_contradicts_the_recorded_command_is_remarked_on(cli, line, differs):
    cli(f"{line} -o A022493.json")
    result = cli("check A022493.json")
    assert (result.code, "its name says A022493, but" in result.out) == (0, differs)


@pytest.mark.parametrize(
    ("text", "flaw"),
    [
        ("# 007\tsays\n0 1\n1 1\n\n", None),
        ("\ufeff0 1\n1 1\n", "a byte-order mark"),
        ("0 1\r\n1 1\r\n", "CR in its line ends"),
        ("0\t1\n1\t1\n", "tabs"),
        ("0 1\n1 1", "no final LF"),
        ("0 1\n01 1\n", "leading zeros"),
        ("0 1\n1 01\n", "leading zeros"),
        ("1 1\n2 2\n", "a start at index 1, after the offset 0"),
        ("1, 1, 2\n", "lines other than an index and a term"),
    ],
)
def test_under_strict_a_b_file_is_held_to_the_rules_of_the_oeis(cli, text, flaw):
    for name in ("b022493.txt", "A022493.txt"):
        Path(name).write_bytes(text.encode())
    result = cli("check --strict b022493.txt -f json")
    assert (result.code, json.loads(result.out)["files"][0]["b-file-flaws"]) == (0, [flaw] if flaw else [])
    assert result.err.endswith(f"the OEIS would not take a b-file with {flaw}.\n") if flaw else not result.err
    assert not cli("check b022493.txt").err + cli("check --strict A022493.txt").err


@pytest.mark.parametrize(("digits", "warnings"), [(1000, 0), (1001, 1)])
def test_a_term_too_long_for_the_oeis_is_a_warning_whatever_the_verdict(cli, digits, warnings):
    Path("b022493.txt").write_text(f"0 {'9' * digits}\n")
    result = cli("check --strict b022493.txt")
    assert (result.code, result.err.count("over 1000 digits")) == (1, warnings)


@pytest.mark.parametrize(
    ("what", "text"),
    [
        ("A137251", [*TRIMMED[:8], 8]),
        (f"{TRIANGLE} --trim --offset 7", b_file([*TRIMMED[:8], 8], 7)),
        (TRIANGLE, [1, 0, 1, 0, 1, 1, 0, 1, 3, 1, 0, 1, 6, 8]),
        (TRIANGLE, "4 3 8"),
    ],
)
def test_a_mismatch_in_a_triangle_names_its_row_and_column(cli, what, text):
    assert "that is row 4, column 3" in check(cli, what, text).out
    assert json.loads(check(cli, what, text, "-f json").out)["files"][0]["place"] == {"row": 4, "column": 3}


def signed(value, bits):
    return (value + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


LARGE = SELF_DUAL[40]


@pytest.mark.parametrize(
    ("what", "text", "cause"),
    [
        ("selfdual", b_file(signed(term, 64) for term in SELF_DUAL), "64-bit"),
        ("selfdual", b_file(term % 2**64 for term in SELF_DUAL), "64-bit"),
        ("selfdual", b_file(min(term, 2**63 - 1) for term in SELF_DUAL), "64-bit"),
        ("selfdual", b_file(signed(term, 32) for term in SELF_DUAL), "32-bit"),
        ("selfdual", b_file(int(float(term)) for term in SELF_DUAL), "float"),
        ("selfdual", f"40 {int(LARGE * (1 + 2**-51))}", "float"),
        ("selfdual", f"40 {round(LARGE, -5)}", "float"),
        ("selfdual", f"40 {round(LARGE, -7)}", "spreadsheet"),
        ("selfdual", f"40 {LARGE + 1}", None),
        ("selfdual", f"3 {3 + 2**32}", None),
        ("A022493", FISHBURN[::-1], "reversed"),
        ("A022493", FISHBURN[:0:-1], "reversed"),
        ("A022493", [5, 2, 1, 2], None),
        ("A137251", [term for row in ROWS for term in row[::-1]], "reversed-rows"),
        ("A137251", [*TRIMMED[:6], 1, 7, 6, 1, *ROWS[4]], None),
    ],
)
def test_the_cause_of_a_mismatch_is_named_only_if_it_explains_it(cli, what, text, cause):
    result = check(cli, what, text, "-f json")
    assert (result.code, json.loads(result.out)["files"][0]["cause"]) == (1, cause)
    if cause:
        assert cause.split("-")[0].removesuffix("d") in check(cli, what, text).out
