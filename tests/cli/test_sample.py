import json
import re
import sys
from hashlib import sha256
from pathlib import Path

import pytest

from fishcount.formats.pictures.figures import object_figure
from fishcount.matrices.sparse import sparse
from tests.support import assert_refused, on_terminal, posix_only, shell

HUGE = "9" * 5000


def records(cli, line):
    return list(map(json.loads, cli(f"sample {line} -f json").out.splitlines()))


@pytest.mark.parametrize(
    ("line", "digest"),
    [
        ("general -n 60", "03f70c97b471"),
        ("selfdual -n 60 --entries odd", "a252c2b04a85"),
        ("reduced -n 30 --magnitude 21", "3f111c7206d8"),
        ("rowfishburn --magnitude 9 --max-entry 3", "3a043119dfd2"),
    ],
)
def test_a_seed_fixes_the_output_for_good(cli, line, digest):
    """These pin what was first released. That the objects are right is tested elsewhere."""
    out = cli(f"sample {line} --count 5 --seed 2026 --jobs 1").out
    assert sha256(out.encode()).hexdigest()[:12] == digest
    assert cli(f"sample {line} --count 9 --seed 2026 --jobs 2").out.startswith(out)
    assert cli(f"sample {line} --count 5 --seed 2027").out != out


@pytest.mark.parametrize(
    ("line", "digest"),
    [
        ("general -n 330", "2d9e9b6f5fb0"),
        ("rowfishburn -n 310", "1cd3f6bc68cb"),
        ("rowfishburn -n 300 --primitive", "105416aa53e4"),
        ("selfdual -n 151", "920aba13d1f1"),
        ("reduced -n 90 --primitive", "7baca76c52a0"),
        ("selfdual -n 120 --entries even", "1f4aeee97df0"),
        ("general -n 90 --magnitude 9 --entries 6,9,15", "0d63864c0b31"),
    ],
)
def test_the_quick_tables_keep_the_samples_of_a_seed(cli, line, digest):
    """The digests are those of the release that stored every tail whole, and multiplied each in one piece."""
    assert sha256(cli(f"sample {line} --count 2 --seed 2026").out.encode()).hexdigest()[:12] == digest


def test_without_a_seed_each_run_differs(cli):
    assert cli("sample general 40").out != cli("sample general 40").out


def test_a_sample_is_among_the_list_and_reaches_all_of_it(cli):
    for options in ("selfdual -n 5 --as ascent", "rowfishburn --magnitude 2 --entries 2,7", "general -n 0"):
        drawn = cli(f"sample {options} --count 400 --seed 1").out.splitlines()
        assert len(drawn) == 400
        assert set(drawn) == set(cli(f"list {options}").out.splitlines())


def test_the_options_are_honoured(cli):
    for record in records(cli, "selfdual -n 51 --magnitude 20 --entries 1,3.. --max-entry 4 --count 20"):
        assert (record["size"], record["magnitude"], record["self-dual"]) == (51, 20, True)
        assert {entry for row in record["matrix"] for entry in row} <= {0, 1, 3, 4}
    assert all(record["primitive"] for record in records(cli, "general -n 30 --primitive --count 20"))


def test_entries_of_any_length(cli):
    assert cli(f"sample general --magnitude 1 --entries {HUGE} --seed {HUGE}").out == f"[[{HUGE}]]\n"
    assert_refused(cli(f"sample general --magnitude 2 --entries {HUGE} --as ascent"), "of memory")


@pytest.mark.parametrize(
    "line",
    [
        "general -n 7 --entries even",
        "primitive -n 4 --entries 2..",
        "primitive --magnitude 2 --entries 2..",
        "general -n 3 --magnitude 0",
        "selfdual -n 3 --magnitude 2 --entries 2..",
        f"general -n 5 --magnitude {HUGE}",
        f"primitive -n {HUGE} --magnitude 5",
    ],
    ids=lambda line: line[:40],
)
def test_it_says_where_there_is_no_object(cli, line):
    assert_refused(cli(f"sample {line}"), "there are no ")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("general", "--size N"),
        ("general --magnitude 3", "infinitely many"),
        ("general -n 5 --where isolated=0", "no option '--where'"),
        ("general -n 5 --labelled", "no option '--labelled'"),
        ("general -n 5 --cell 1+2x", "no option '--cell'"),
        ("general -n 5 --count -1", "--count is -1"),
        ("general -n 5 --seed -1", "--seed is -1"),
        ("general -n 5 --as tree", "no form 'tree'"),
        ("rowfishburn -n 5 --as ascent", "drop --as"),
        ("general -n 5 --count 2 --plot-file a.png", "one object"),
    ],
)
def test_what_cannot_be_honoured_is_refused(cli, line, words):
    assert_refused(cli(f"sample {line}"), words)


@pytest.mark.parametrize(
    ("line", "option"),
    [
        ("general -n 100000", "--size"),
        (f"selfdual -n {HUGE}", "--size"),
        (f"general -n {HUGE} --magnitude 3", "--size"),
        ("general -n 10000 --magnitude 5000", "with the size in proportion, --magnitude"),
        (f"primitive --magnitude {HUGE}", "--magnitude"),
    ],
    ids=lambda text: text[:20],
)
def test_the_hopeless_is_refused(cli, line, option):
    assert_refused(cli(f"sample {line}"), "this would take", f"; {option} ", "would fit")


@pytest.mark.parametrize("unit", [500_000_000, 10**40])
def test_a_huge_size_is_easy_with_as_huge_an_entry(cli, unit):
    drawn = cli(f"sample general -n {2 * unit} --entries {unit} --seed 1")
    assert drawn.out == f"[[{unit},0],[0,{unit}]]\n"


@pytest.mark.parametrize(
    "line", [f"general -n {10**14} --entries {10**13}..", f"general -n {10**14} --magnitude 100000"]
)
def test_no_size_is_suggested_if_none_that_fits_has_an_object(cli, line):
    assert_refused(cli(f"sample {line}"), "the least size that it allows", "allow a smaller entry")


@pytest.mark.skipif(sys.platform != "linux", reason="needs a limit on the address space that is enforced")
@pytest.mark.parametrize(
    "line",
    [
        "sample general --size {} --entries 20000.. --jobs 1",
        "sample rowfishburn --magnitude {} --max-entry 1000",
        "sample primitive --magnitude {} --as poset",
        "list primitive --size {}",
        "list primitive --size {} --where internal=0",
        "list primitive --size {} --where descents=0",
        "list general --size {} --as digraph6",
    ],
)
def test_a_suggested_size_fits(line):
    limited = f"ulimit -v 300000; fishcount {line} | head -1 | wc -c"
    (suggested,) = re.findall(r"([0-9]+) would fit", shell(limited.format(10**9)).err)
    _, characters, err = shell(limited.format(suggested))
    assert (int(characters) > 1, err) == (True, "")


@posix_only
def test_the_list_of_an_absurd_size_starts_with_its_antichain():
    assert shell(f"fishcount list general -n {10**30} | head -1").out == f"[[{10**30}]]\n"


@posix_only
def test_samples_stream():
    assert shell(f"fishcount sample general -n 1 --count {HUGE} | head -2") == (0, "[[1]]\n[[1]]\n", "")


@posix_only
@pytest.mark.parametrize("family", ["general", "selfdual", "rowfishburn"])
def test_a_large_sample_fits_on_one_screen(cli, family):
    code, shown = on_terminal(f"fishcount sample {family} -n 150 --seed 5 --quiet")
    assert code == 0
    assert max(map(len, shown.splitlines())) <= 80
    assert shown.count("\n") <= 23
    assert f"magnitude {records(cli, f'{family} -n 150 --seed 5')[0]['magnitude']} " in " ".join(
        shown.split()
    )
    assert "--seed 5" in shown


def test_a_table_names_the_seed_that_repeats_it(cli):
    table = cli("sample general -n 9 -f table").out
    assert cli("sample general -n 9 -f table --seed", table.partition("seed")[2].split()[0]).out == table


@pytest.mark.parametrize("family", ["general", "rowfishburn"])
@pytest.mark.parametrize("size", [0, 90])
def test_a_picture_is_written_beside_the_object(cli, family, size):
    line = f"sample {family} -n {size} --seed 1"
    assert cli(f"{line} --plot-file one.png") == cli(line)
    assert Path("one.png").read_bytes().startswith(b"\x89PNG")


def test_the_picture_shows_each_interval_or_each_entry():
    matrix = sparse([[1, 1, 0], [0, 1, 0], [0, 0, 2]])
    bars = object_figure("", matrix, is_order=True).axes[0].collections[0].get_segments()
    assert [(start[0], stop[0]) for start, stop in bars] == [(1, 1), (1, 2), (2, 2), (3, 3), (3, 3)]
    texts = object_figure("", matrix, is_order=False).axes[0].texts
    shown = {text.get_position(): text.get_text() for text in texts}
    assert shown == {(1, 1): "1", (2, 1): "1", (2, 2): "1", (3, 3): "2"}
