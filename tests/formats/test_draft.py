import re
from collections import defaultdict
from pathlib import Path

import pytest

from fishcount.formats import draft
from tests.programs import gp, needs_gp
from tests.support import SELF_DUAL, assert_refused

KINDS = [
    "selfdual",
    "selfdual --by magnitude",
    "general --labelled --entries odd --where minimal>=2",
    "rowfishburn --cell 1-2x+x^2 --from 3",
    "primitive --magnitude 3 --by size",
    "reduced --by size --labelled",
    "general --by height --max-entry 2",
    "selfdual --primitive --mod 7",
]


@pytest.fixture(autouse=True)
def short_b_files(monkeypatch):
    monkeypatch.setattr(draft, "MOST_B_FILE_TERMS", 20)


def lines_of(text):
    lines = defaultdict(list)
    for line in text.splitlines():
        letter, rest = re.fullmatch(r"%(\w) A000000(?: (.+))?", line).groups()
        lines[letter].append(rest)
    return lines


def terms_of(lines):
    return list(map(int, "".join(lines["S"] + lines["T"] + lines["U"]).split(",")))


def test_the_draft_of_the_headline_sequence(cli):
    result = cli("draft selfdual")
    lines = lines_of(result.out)
    assert "".join(lines) == "ISTUNCHFeoYKO"
    assert terms_of(lines) == SELF_DUAL[:30]
    assert lines["N"] == ["Number of self-dual interval orders of size n."]
    assert lines["F"][0] == "G.f.: Sum_{n>=0} 1/(1-x)^(n+1) * Product_{i=1..n} (1/(1-x^2)^i - 1)."
    assert lines["F"][1].startswith("Conjecture: a(n) ~ ")
    assert lines["e"][0] == "a(4) = 7 counts these matrices:"
    assert lines["e"][1:] == [f"  {matrix}" for matrix in cli("list selfdual 4").out.split()]
    assert (lines["K"], lines["O"]) == (["nonn"], ["0,3"])
    assert "Warning" not in result.err
    assert "Double-check: confirmed size 0 to 29" in result.err
    assert "has not searched the OEIS" in result.err
    assert "https://oeis.org/search?q=1,2,3,7,13,33," in result.err


@pytest.mark.parametrize("line", [*KINDS, "reduced --labelled"])
def test_the_terms_are_laid_out_as_the_oeis_asks_and_check_reads_them_back(cli, line):
    assert cli(f"draft {line} -o draft.txt").code == 0
    lines = lines_of(Path("draft.txt").read_text("utf-8"))
    terms = terms_of(lines)
    assert 200 <= len(", ".join(map(str, terms))) <= 260
    assert all(len(text) <= 69 and text.endswith(",") for text in lines["S"] + lines["T"])
    assert lines["O"][0].endswith(f",{next(at for at, term in enumerate(terms, 1) if abs(term) > 1)}")
    for arguments in ([], ["--as", line + " --trim" * ("--by" in line)]):
        result = cli("check draft.txt", *arguments)
        assert result.code == 0, result
        assert f"all {len(terms)} terms agree" in result.out


@needs_gp
@pytest.mark.parametrize("line", KINDS)
def test_the_program_gives_the_terms(cli, line):
    lines = lines_of(cli(f"draft {line}").out)
    terms, first = terms_of(lines), int(lines["O"][0].split(",")[0])
    program = "\n".join(lines["o"]).removeprefix("(PARI) ")
    if column := re.search(r"(\d+) <= k|k >= (\d+)", lines["N"][0]):
        rows = f"apply(p -> Vecrev(p/y^{column[1] or column[2]}), seq(16)[{first + 1}..17])"
        printed = gp(f"{program}\nprint(concat({rows})[1..{len(terms)}])")
    else:
        printed = gp(f"{program}\nprint(seq({first + len(terms) - 1})[{first + 1}..-1])")
    assert printed == f"{terms}\n"


@pytest.mark.parametrize(
    ("options", "columns", "keywords"),
    [
        ("general --by magnitude", "magnitude k, n >= 1, 1 <= k <= n.", "nonn,tabl"),
        ("general --by ascents", "k ascents, n >= 1, 0 <= k <= n-1.", "nonn,tabl"),
        ("general --by isolated --from 0", "k isolated elements, n >= 0, 0 <= k <= n.", "nonn,tabl"),
        ("general --by magnitude --from 3", "n >= 3, 1 <= k <= n.", "nonn,tabf"),
        ("general --by magnitude --where magnitude<=20", "n >= 1, k >= 1.", "nonn,tabf"),
        ("reduced --by magnitude", "k >= 1.", "nonn,tabf"),
        ("general --by magnitude --cell 1-x", "1 <= k <= n.", "sign,tabl"),
    ],
)
def test_a_triangle_states_its_shape(cli, options, columns, keywords):
    lines = lines_of(cli(f"draft {options}").out)
    assert lines["N"][0].startswith("Triangle read by rows: T(n,k) is the number of ")
    assert lines["N"][0].endswith(columns)
    assert lines["K"] == [keywords]
    assert lines["e"][0] == "Triangle begins:"


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("general", "are OEIS A022493"),
        ("general --by magnitude", "are OEIS A137251"),
        ("reduced", "twice OEIS A158691"),
        ("general --where isolated=1..", "agree with OEIS A022493"),
    ],
)
def test_a_duplicate_is_named_first(cli, line, warning):
    assert warning in cli(f"draft {line}").err.splitlines()[0]


def test_only_what_is_known_is_said(cli):
    proved = lines_of(cli("draft rowfishburn").out)["F"][1]
    assert proved == "a(n) ~ C*n!*(12/Pi^2)^n, where C = 6*sqrt(2)*exp(Pi^2/24)/Pi^2."
    assert len(lines_of(cli("draft general --entries 2..").out)["F"]) == 1
    without_a_sum = lines_of(cli("draft reduced --labelled").out)
    assert all(text.startswith("Conjecture") for text in without_a_sum["F"])
    assert not without_a_sum["o"]
    assert lines_of(cli("draft general --by internal").out)["Y"][0] == "Row sums give A022493."


def test_the_b_file_is_the_longest_within_1000_digits(cli, monkeypatch):
    monkeypatch.setattr(draft, "MOST_B_FILE_TERMS", 10_000)
    command = re.search("run: fishcount (.*)", cli("draft general").err)[1]
    assert cli(command) == (0, "", "")
    assert Path("b000000.txt").read_text().splitlines()[-1].startswith("488 ")  # as A022493's b-file ends


def test_terms_that_fail_the_double_check_are_not_printed(cli, monkeypatch):
    monkeypatch.setattr("fishcount.counting.double_check.DoubleCheck._marked", lambda self, key: (key, 2))
    assert cli("draft selfdual")[:2] == (1, "")


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("general --by width --from 12", "too slow"),
        ("general --by min,max", "keep one"),
        ("general --from 200", "4 terms"),
        ("general -o a.json", ".txt"),
    ],
)
def test_what_is_no_oeis_entry_is_refused(cli, line, reason):
    assert_refused(cli(f"draft {line}"), reason)


@pytest.mark.parametrize(
    ("options", "letter", "words"),
    [
        ("--mod 2", "C", "a(n) counts, modulo 2, the"),
        ("--where isolated=1,classes<=1", "N", "1 isolated element and at most 1 class of"),
        ("--where ones=1", "N", "with 1 matrix entry equal to 1."),
    ],
)
def test_the_words_fit_the_request(cli, options, letter, words):
    assert words in lines_of(cli(f"draft general {options}").out)[letter][0]


def test_strict_check_says_that_it_reads_no_draft(cli):
    result = cli("check --strict", stdin=cli("draft selfdual").out)
    assert (result.code, "drop --strict" in result.out + result.err) == (2, True)
