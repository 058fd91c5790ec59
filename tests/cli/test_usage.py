import re

import pytest

import fishcount
from fishcount.cli.group import OTHER_COMMANDS
from fishcount.families.request import FAMILIES
from tests.support import ROOT, assert_refused


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("general -n -1", "give 0 or more"),
        ("general -n 1e3", "not a whole number"),
        ("general -n 5 --from 6", "lower --from"),
        ("general --from 2 --last", "keep one"),
        ("general -n 5 --magnitude 3", "--where magnitude=4"),
        ("general --magnitude 5", "--max-entry"),
        ("general --by antidiagonal", "selfdual or reduced"),
        ("general --by magnitud", "Did you mean magnitude?"),
        ("general --by size", "index already"),
        ("general --by mag,magnitude", "twice"),
        ("general --where iso", "STAT=K"),
        ("general 5 --where minimal", "in quotes"),
        ("list general 5 --where diag", "only for self-dual"),
        ("general 5 minimal>=2", "write --where 'minimal>=2'"),
        ("general --where iso=1,iso=2", "two values"),
        ("general --where iso=-1", "0 or more"),
        ("general --max-entry 0", "1 or more"),
        ("general --mod 1", "2 or more"),
        ("general --jobs 0", "1 or more"),
        ("general -f xml", "'bfile'"),
        ("general --sise 4", "Did you mean --size?"),
        ("general --terms 4", "use --size"),
        ("general -4", "--size 10"),
        ("stats general --by minimal", "use --of"),
        ("stats --of minimal", "general, primitive"),
        ("oeis A022493 --size 4", "use --terms"),
        ("oeis A022493 4 --terms 5", "twice"),
        ("fishburn", "Did you mean general?"),
        ("list Fishburn 3", "Did you mean general?"),
        ("check 1,1,2,5", "fishcount oeis 1,1,2,5"),
        ("general 40 --method enumerate", "years, and the limit"),
        ("general 5 6", "belongs to no option"),
        ("general magnitude", "--by magnitude"),
        ("general iso=0", "--where iso=0"),
        ("selfdul", "Did you mean selfdual?"),
        ("A022493", "fishcount oeis A022493"),
        ("check A022493", "--as A022493"),
        ("check --as general", "no file"),
        ("oeis --terms 5", "needs an entry"),
        ("selfdual -n 9000 -o missing/terms.txt", "create its folder"),
        ("selfdual -n 9000 -o .", "is a folder"),
        ("selfdual -n 9000 -o " + "x" * 300, "cannot write"),
    ],
)
def test_bad_usage_gets_one_message_with_the_remedy(cli, line, words):
    assert_refused(cli(line), words)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("self-dual 7", "selfdual --size 7"),
        ("Row_Fishburn -n 4 -f CSV", "rowfishburn -n 4 -f csv"),
        ("selfdual", "selfdual -n 20"),
        ("general 3 -f b-file", "general -n 3 -f bfile"),
        ("general 3 -f TeX", "general -n 3 -f latex"),
        ("stats general 4 minimal", "stats general -n 4 --of minimal"),
        ("oeis 22493 4", "oeis A022493 --terms 4"),
        ("general --primitive -n 6", "primitive -n 6"),
        ("general 4 --by min, max", "general -n 4 --by min,max"),
        ("general 4 --by min --by MAX", "general -n 4 --by min,max"),
        ("general --by dimension 4", "general -n 4 --by magnitude"),
        ("general 5 --where iso=0, mag=3", "general -n 5 --where iso=0,mag=3"),
        ("general 5 --where iso = 0", "general -n 5 --where iso=0"),
        ("general 5 --where minimal >= 2", "general -n 5 --where minimal=2.."),
        ("general 5 --where minimal> 1", "general -n 5 --where minimal=2.."),
        ("general 5 --where=minimal <3", "general -n 5 --where minimal=..2"),
        ("general 5 --where minimal= 2", "general -n 5 --where minimal=2"),
        ("general --where minimal=2.. 5", "general -n 5 --where minimal=2.."),
        ("general --where minimal = 2 .. 3 5", "general -n 5 --where minimal=2..3"),
        ("general 5 --where iso < 1 --where mag > 2", "general -n 5 --where iso=0,mag=3.."),
        ("general --where iso<1 -n 5 mag>2", "general -n 5 --where iso=0,mag=3.."),
        ("general 6 --where iso < 1 mag > 2", "general -n 6 --where iso=0,mag=3.."),
        ("general --entries 1, 3 6", "general -n 6 --entries 1,3"),
        ("general --cell 1 + x 6", "primitive -n 6"),
        ("general 6 --cell 1 / (1 - x)", "general -n 6"),
        ("general 4 --labeled -o -", "general -n 4 --labelled"),
        ("general 900 --jobs 1", "general 900 --jobs 8"),
        ("help stats", "stats -h"),
        ("", "--help"),
    ],
)
def test_what_is_unambiguous_is_accepted(cli, typed, meant):
    result = cli(typed)
    assert result.code == 0
    assert result == cli(meant)


@pytest.mark.parametrize("family", FAMILIES)
def test_help_has_the_first_terms_and_an_example_that_runs(cli, family):
    text = cli(f"{family} -h").out
    assert f"{str(fishcount.count(family, 7))[1:-1]}, ..." in text
    assert "OEIS" in text
    assert cli(re.search("Example: +fishcount (.*)", text)[1]).code == 0


@pytest.mark.parametrize("command", ["", *FAMILIES, *OTHER_COMMANDS])
def test_help_fits_80_columns(cli, command):
    assert max(map(len, cli(f"{command} -h").out.splitlines())) <= 80


def test_the_main_help_groups_the_commands_and_has_three_examples(cli):
    text = cli("--help").out
    assert text.index("Counting commands") < text.index("rowfishburn") < text.index("Other commands")
    assert text.split("Examples:")[1].count("fishcount ") == 3
    assert cli("--version").out == f"fishcount {fishcount.__version__}\n"


def test_the_manual_has_the_terms_of_each_kind_of_cell(cli):
    page = (ROOT / "docs/commands.md").read_text("utf-8")
    examples = re.findall(r"^\| `(--.*?)` \|.*\| (1, [0-9, ]+) \|$", page, re.MULTILINE)
    assert len(examples) == 5
    for option, terms in examples:
        assert cli("general --size 6 -f terms " + option.replace("'", "")).out == f"{terms}\n"


@pytest.mark.parametrize("command", ["list", "sample", "convert"])
def test_the_help_says_how_graphviz_draws_several_graphs(cli, command):
    assert "needs -O" in " ".join(cli(f"{command} --help").out.split())
