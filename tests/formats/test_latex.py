import re
import shutil
from pathlib import Path

import pytest

from tests.programs import needs_latex, typeset
from tests.support import FISHBURN, assert_refused

LONG = [
    "selfdual -n 150",
    "general -n 1700 --last",
    "general -n 9 --by magnitude",
    "reduced -n 40 --from 38 --by nonisolated-minimal",
    "general -n 40 --cell 1-99x+x^2 --where minimal>1,mag<30",
    "general -n 8 --by magnitude --cell 1-x-x^2",
    "general -n 7 --by minimal,maximal",
    "reduced -n 14 --last --by min,max",
    "general --magnitude 3 --cell 1+99999x --by min,max",
    "oeis A022493 --terms 70",
    "stats general -n 60 --of minimal",
    "stats reduced -n 5 --of mag --digits 200",
]


def body(text):
    rows = text.split("\\endhead\n")[1].removesuffix("\\end{longtable}\n").splitlines()
    return [[cell.strip(" $") for cell in row.rstrip("\\*").split("&")] for row in rows]


def joined(rows):
    whole = []
    for row in rows:
        whole.append(row if row[0] else list(map(str.__add__, whole.pop(), row)))
    return whole


def test_a_longtable_to_the_byte(cli):
    assert cli("selfdual -n 1 -f longtable").out.splitlines() == [
        "% Self-dual interval orders by size",
        "% Command: fishcount selfdual --size 1",
        r"% Needs \usepackage{longtable}. A row with no index continues the number above it.",
        r"\begin{longtable}{r|r}",
        r"size & count \\",
        r"\hline",
        r"\endhead",
        r"0 & 1 \\",
        r"1 & 1 \\",
        r"\end{longtable}",
    ]


def test_a_narrow_triangle_stays_a_triangle(cli):
    rows = body(cli("general -n 8 --by magnitude -f longtable").out)
    assert [sum(int(cell or 0) for cell in row[1:]) for row in rows] == FISHBURN[:9]


@pytest.mark.parametrize(
    "line",
    [
        "selfdual -n 150",
        "general -n 80 --cell 1-9x",
        "general -n 60 --from 58 --by minimal",
        "primitive --magnitude 12 --last --by size",
        "general -n 14 --last --by min,max",
        "general -n 70 --by mag --where iso=71",
        "oeis A022493 --terms 70",
        "stats general -n 5 --of mag --where iso=2 --digits 200",
    ],
)
def test_broken_numbers_join_up_again(cli, line):
    rows = body(cli(f"{line} -f longtable").out)
    assert all(len("".join(row)) < 60 for row in rows)
    assert joined(rows) == [row.split() for row in cli(line).out.splitlines()]


# A request with a number left open, and the last such number at which pdflatex keeps the table on the page.
THRESHOLDS = [
    ("general --by magnitude -n {}", 9),
    ("selfdual --by isolated -n {}", 11),
    ("general --cell 1-x --by magnitude -n {}", 9),
    ("primitive --by size --magnitude {}", 4),
    ("general -n {}", 44),
    ("general --from 30 -n {}", 52),
    ("primitive --magnitude {}", 18),
    ("oeis A022493 --terms {}", 45),
    ("stats general --of minimal -n {}", 44),
    ("stats general 9 --of minimal --digits {}", 26),
    ("stats primitive --magnitude 9 --of size --digits {}", 22),
]


@pytest.mark.parametrize(("line", "last"), THRESHOLDS)
def test_a_tabular_gets_a_warning_exactly_when_it_leaves_the_page(cli, line, last):
    for number, overflows in ((last, False), (last + 1, True)):
        result = cli(line.format(number), "-o", "table.tex")
        assert (result.code, "will not fit" in result.err) == (0, overflows)
        if shutil.which("pdflatex"):
            assert ("Overfull" in typeset(r"\documentclass{article}", runs=1)) == overflows


def test_the_warning_says_what_will_fit(cli):
    wide, long = cli("general 30 --by mag -f latex").err, cli("selfdual 50 -f latex").err
    assert "too wide from size 10 on; stop at size 9, or use --format longtable" in wide
    assert "too long from size 45 on; stop at size 44, or use --format longtable" in long
    assert "from size 90 on; use --format longtable" in cli("general 90 --last -f latex").err
    assert cli("general 30 --by mag -f longtable").err == ""


def test_two_statistics_need_a_longtable(cli):
    assert_refused(cli("general 3 --by min,max -o a.tex"), "use --format longtable")
    assert "use --format plain" in cli("general 3 --by min,max,iso -f longtable").err


@needs_latex
@pytest.mark.parametrize("line", LONG)
def test_a_longtable_stays_on_the_page_with_the_packages_that_it_names(cli, line):
    cli(f"{line} -f longtable -o table.tex")
    packages = re.search(r"% Needs (\S+)\.", Path("table.tex").read_text())[1]
    assert "Overfull" not in typeset(r"\documentclass[12pt]{amsart}" + packages)


@pytest.mark.parametrize("name", ["latex", "longtable"])
def test_stats_records_a_command_that_prints_the_same(cli, name):
    text = cli(f"stats primitive --magnitude 4 --from 2 --of mag --where min=1 --digits 3 -f {name}").out
    command = re.search("% Command: fishcount (stats .*)", text)[1]
    assert cli(f"{command} -f {name}").out == text
