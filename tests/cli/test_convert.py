import gzip
import json
import re
import shutil
import subprocess
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fishcount.errors import FishcountError
from fishcount.matrices.forms import FORMS, READABLE_FORMS, find_form
from fishcount.matrices.forms.reading import order_from
from tests.support import ENVIRONMENT, FISHBURN, SELF_DUAL, assert_refused, posix_only, shell

LETTERS = "[0,1,0,2,2]\n"


@pytest.mark.parametrize(
    ("form", "text"),
    [
        ("ascent", "0 1 0 2 2"),
        ("ascent", "0\t1\t0\t2\t2\t\t"),
        ("ascent", "0;1;0;2;2"),
        ("ascent", "01022"),
        ("ascent", "(0, 1, 0, 2, 2)  # a comment"),
        ("ascent", "% a title\n\n  {0, 1, 0, 2, 2},\n\n"),
        ("ascent", "⟨0,\u00a01, 0, 2, 2⟩"),
        ("ascent", '"[0,1,0,2,2]"'),
        ("ascent", '"0","1","0","2","2"'),
        ("ascent", "[0. 1. 0. 2. 2.]"),
        ("ascent", "```\n0E+00 1.000e+00 0 2 2\n```"),
        ("ascent", "# a title\u20280 1 0 2 2"),
        ("permutation", "31254"),
        ("matrix", "[1, 1, 0; 0, 1, 0; 0, 0, 2]"),
        ("matrix", "{{1, 1, 0}, {0, 1, 0}, {0, 0, 2}};"),
        ("matrix", "[1 1 0] [0 1 0] [0 0 2]"),
        ("matrix", "1 1 0 0 1 0 0 0 2"),
        (
            "intervals",
            "[7, 1e3], [-2.5, -1/3], [-1, .5], [1/2, 0.6], [0.600000000000000000000000000000001, 7]",
        ),
        ("intervals", "[[1,1],[1,2],[2,2],[3,1e999999999],[3,3]]"),
        ("intervals", "1 1 1 2 2 2 3 3 3 3"),
        ("matching", "(8,10)(3,1)(2,5)(4,6)(7,9)"),
        ("poset", "{'covers': [(1, 3), (2, 4), (2, 5), (3, 4), (3, 5), (1, 5)], 'size': 5}"),
        ("poset", "size=5 covers=1 3; 2 4; 2 5; 3 4; 3 5"),
        ("poset", '{"size":5,"covers":[[1,3],[2,4],[2,5],[3,4],[3,5],[1,1],[2,2],[3,3],[4,4],[5,5]]}'),
        ("poset", '"{""size"":5,""covers"":[[1,3],[2,4],[2,5],[3,4],[3,5]]}"'),
        ("digraph6", ">>digraph6<<&DGKW??"),
        ("digraph6", ">>digraph6<<\n&DGKW??\n>Z 1 posets written; 0.00 sec"),
    ],
)
def test_input_as_people_have_it(cli, form, text):
    assert cli(f"convert {form} ascent", stdin=text) == (0, LETTERS, "")


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_encodings_and_line_ends(cli, encoding, end):
    data = f"# Jelínek{end}0 1 0 2 2{end}{end}0 1{end}".encode(encoding)
    Path("orders.txt").write_bytes(data)
    assert cli("convert ascent ascent orders.txt").out == LETTERS + "[0,1]\n"


@pytest.mark.parametrize(
    ("form", "text", "reason"),
    [
        ("ascent", "0 1 0 3", "the letter at place 4 is 3, but after 1 ascent it must be from 0 to 2"),
        ("ascent", "1 2", "starts with 1"),
        ("ascent", "0 " + "9" * 5000, "place 2 is 99999"),
        ("permutation", "2 3 1", "numbers 2, 3, 1 at places 1, 2, 3"),
        ("permutation", "0 2", "it has 2, but since it has 0, its numbers must run from 0 to 1"),
        ("permutation", "1 2 0", "numbers 1, 2, 0 at places 1, 2, 3"),
        ("permutation", "1 3", "it has 3, but its numbers must run from 1 to 2"),
        ("poset", "([(0,2)],2)", "from 0 to 1"),
        ("poset", "([(0,1),(2,3)],4)", "0 < 1 and 2 < 3 form a 2+2"),
        ("rowfishburn", '{"diagonal":true,"matrix":[[0,1],[0,0]]}', "row 2 is zero"),
        ("rowfishburn", '{"diagonal":true,"matrix":[[0,1],[1,1]]}', "below the diagonal"),
        ("rowfishburn", '{"diagonal":false,"matrix":[]}', "empty"),
        ("permutation", "1 1", "1 occurs twice"),
        ("matching", "[[1,4],[2,3]]", "[2,3] is nested in [1,4]"),
        ("matching", "[[1,2],[2,3]]", "2 occurs twice"),
        ("matrix", "[[1,0],[1,1]]", "row 2, column 1 lies below the diagonal"),
        ("matrix", "[[1,-1],[0,1]]", "is negative"),
        ("matrix", "[[0,1],[0,1]]", "column 1 is zero"),
        ("matrix", "[[1,1],[0,0]]", "row 2 is zero"),
        ("matrix", "[[1,1]]", "1 row and 2 columns"),
        ("intervals", "[[1,2],[0.5,1/3]]", "interval 2, [0.5,1/3], stops before it starts"),
        ("poset", '{"size":4,"covers":[[1,2],[3,4]]}', "1 < 2 and 3 < 4 form a 2+2"),
        ("poset", '{"size":3,"covers":[[1,2],[2,3],[3,1]]}', "1 < 2"),
        ("poset", '{"size":2,"covers":[[2,2]]}', "cycle 2 < 2"),
        ("poset", '{"size":2,"covers":[[1,3]]}', "it has 3"),
        ("poset", '{"size":-1,"covers":[]}', "size is -1"),
        ("digraph6", "&AW", "cycle"),
    ],
)
def test_no_such_object(cli, form, text, reason):
    good = find_form(form).EXAMPLE
    lines = f"{good}\n\n{text}\n{good}\n"
    code, out, err = cli(f"convert {form} {form}", stdin=lines)
    assert (code, out) == (1, f"{good}\n")
    assert err.startswith("Error: line 3: this is not ")
    assert reason in err
    code, out, err = cli(f"convert {form} {form} --skip", stdin=lines)
    assert (code, out) == (0, f"{good}\n{good}\n")
    assert err.startswith("Skipped 1 of 3 lines")


@pytest.mark.parametrize(
    ("form", "text", "cause"),
    [
        ("ascent", "0 1 x", "'x' stands where a whole number should"),
        ("ascent", "0 1 0.5", "'0.5' stands"),
        ("ascent", "0,1,#DIV/0!", "'#DIV/0!' stands"),
        ("ascent", "#N/A,1", "'#N/A' stands"),
        ("matrix", "[[1.2E+05]]", "'1.2E+05' stands"),
        ("matrix", "[[1.25E+01]]", "'1.25E+01' stands"),
        ("ascent", "0,,1", "missing before a comma"),
        ("ascent", "[0,1", "a closing ']' is missing"),
        ("ascent", "[0,1)", "closes none of its kind"),
        ("ascent", "[0,1] [0,0]", "a list stands where"),
        ("ascent", "[" * 5000 + "]" * 5000, "a list stands where"),
        ("ascent", "0 \x1b", r"'\x1b'"),
        ("matrix", "[1 1 0 1]", "not set out in rows"),
        ("matrix", "[[1],[1,1]]", "rows 1 and 2 differ in length"),
        ("intervals", "1 2 3", "pairs"),
        ("intervals", "[[1,2],[1,2,3]]", "item 2 is not a pair"),
        ("intervals", "[[1,2],3]", "outside the inner brackets"),
        ("intervals", "[[1,nan]]", "'nan' stands where a real number should"),
        ("intervals", "[[1,1/0]]", "'1/0' stands"),
        ("intervals", "[[1,1e" + "9" * 30 + "]]", "real number"),
        ("poset", "[[1,2]]", "needs a size and covers"),
        ("poset", '{"size":1,"covers":[]} {"size":2,"covers":[]}', "more than"),
        ("digraph6", "DQc", "undirected graph in graph6"),
        ("poset", "[[0, 1], [1, 2]]", "isolated"),
        ("poset", '{"covers": [[0, 1]]}', "isolated"),
        ("ascent", "000, 001, 010", "one letter or an entire word"),
        ("permutation", "12345678910", "separate them"),
        ("permutation", "Permutation(0, 2, 1)", "written in cycles"),
        ("intervals", "(0, 1] (1, 2]", "half-open"),
        ("intervals", "[[0, 1), [1, 2)]", "half-open"),
        ("ascent", ">>> print(word)", "'print' stands"),
        ("ascent", "[010]", "one letter or an entire word"),
        ("permutation", "123 132", "one letter or an entire word"),
        ("permutation", "(1,3)(2,4)", "written in cycles"),
        ("permutation", "Cycles[{{1, 3, 2}}]", "written in cycles"),
        ("ascent", "...", "left out"),
        ("ascent", "0:3", "'0:3' stands"),
        ("matrix", "[[1 0 ... 0] ... [0 0 ... 1]]", "left out"),
        ("matrix", "eye(3)", "'eye' stands"),
        ("matrix", "2*[[1]]", "'2*' stands"),
        ("matrix", r"\begin{pmatrix} 1", "never ends"),
        ("matrix", r"\begin{pmatrix} 1 & 1 0 & 1 \end{pmatrix}", "more than one number"),
        ("intervals", "[(1, sqrt(2))]", "not a pair"),
        ("matrix", '{"diagonal":true,"matrix":[[1]]}', "convert from rowfishburn"),
        ("rowfishburn", "[[0,1],[0,1]]", 'give the flag diagonal, true or false, as in {"diagonal":true'),
        ("rowfishburn", '{"matrix": [[1]], "size": 1}', "no flag"),
        ("rowfishburn", '{"diagonal":2,"matrix":[[1]]}', "true or false"),
        ("rowfishburn", "diagonal=true", "no matrix"),
        ("digraph6", "&DGKW?", "takes 5 characters, not 4"),
        ("digraph6", "&~~~~~~~~", "characters, not 0"),
        ("digraph6", "&~?", "ends before"),
        ("digraph6", "&@@", "padded"),
        ("digraph6", "&D1", "'1' is no character"),
    ],
)
def test_a_line_that_cannot_be_read_is_never_skipped(cli, form, text, cause):
    assert_refused(
        cli(f"convert {form} matrix --skip", stdin=f"# one\n{text}\n"), "line 2: cannot read", cause
    )


@given(st.sampled_from(READABLE_FORMS), st.data())
def test_a_damaged_line_gives_an_order_or_a_message(name, data):
    form = find_form(name)
    text = list(form.EXAMPLE)
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(text)))
        text[at : at + data.draw(st.integers(0, 2))] = data.draw(
            st.text('[](){},; 012-./e"&~?:\\\n=', max_size=3)
        )
    try:
        order = order_from("".join(text), form)
    except FishcountError:
        return
    points = set(range(1, order.magnitude + 1))
    assert {i for i, _ in order.entries} == {j for _, j in order.entries} == points


@pytest.mark.parametrize("target", sorted(set(FORMS) - {"matrix", "rowfishburn"}))
@pytest.mark.parametrize("entry", ["1000000000000000", "9" * 5000])
def test_an_object_too_large_to_build_is_refused(cli, target, entry):
    result = cli(f"convert matrix {target} --skip", stdin=f"[[{entry},0],[0,{entry}]]")
    assert_refused(result, "line 1", f"in the form {target}", "of memory", "is available")


def test_a_huge_order_is_no_obstacle_where_its_form_is_small(cli):
    size = "9" * 5000
    assert cli("convert poset matrix", stdin=f'{{"size":{size},"covers":[]}}').out == f"[[{size}]]\n"


def test_the_limits_follow_the_memory_and_force_lifts_them(cli, monkeypatch):
    monkeypatch.setattr("fishcount.matrices.forms.room.available_memory", lambda: 10**6)
    chain = " ".join(map(str, range(500)))
    assert_refused(cli("convert ascent matrix", stdin=chain), "in the form matrix", "--force")
    assert cli("convert ascent matrix --force", stdin=chain).out.count("1") == 500
    assert_refused(cli("convert ascent matrix", stdin="0 " * 10**5), "line 1 has over", "--force")
    assert cli("convert ascent matrix --force", stdin="0 " * 10**5).out == "[[100000]]\n"


def test_each_object_is_priced_by_what_it_holds(cli, monkeypatch):
    """Zeros cost little and arcs cost much, although the two texts here are about equally long."""
    monkeypatch.setattr("fishcount.matrices.forms.room.available_memory", lambda: 10**6)
    chain = cli("convert ascent matrix", stdin=" ".join(map(str, range(70)))).out
    assert cli("convert matrix matrix", stdin=chain) == (0, chain, "")
    complete = "&~?CS" + "~" * (276**2 // 6)
    refusal = cli("convert digraph6 matrix --skip", stdin=complete)
    assert_refused(refusal, "line 1: reading this object", "--force")
    needed, available = map(float, re.findall(r"([0-9.]+) MB", refusal.err))
    assert needed > available
    assert "cycle" in cli("convert digraph6 matrix --force", stdin=complete).err


def test_lines_are_not_gathered_past_the_memory(cli, monkeypatch):
    monkeypatch.setattr("fishcount.matrices.forms.room.available_memory", lambda: 10**6)
    assert_refused(cli("convert ascent matrix", stdin="[0,\n" + "0,\n" * 5000), "opens in line 1", "--force")
    assert_refused(cli("convert ascent matrix --whole", stdin="0\n" * 5000), "drop --whole", "--force")


def test_dual(cli):
    assert cli("convert ascent matrix --dual", stdin=LETTERS).out == "[[2,0,0],[0,1,1],[0,0,1]]\n"


@pytest.mark.parametrize("form", sorted(set(READABLE_FORMS) - {"rowfishburn"}))
def test_the_empty_order_and_records_are_read_back(cli, form):
    orders = "[]\n[0,0]\n" + LETTERS
    for option in ("", "--format json"):
        written = cli(f"convert ascent {form} {option}", stdin=orders).out
        assert cli(f"convert {form} ascent", stdin=written).out == orders


def test_the_statistics_carry_over(cli):
    records = list(map(json.loads, cli("list general -n 6 --as ascent -f json").out.splitlines()))
    assert len({tuple(record["ascent"]) for record in records}) == 217
    for record in records:
        steps = [b - a for a, b in pairwise(record["ascent"])]
        assert record["ascents"] == sum(step > 0 for step in steps)
        assert record["descents"] == sum(step < 0 for step in steps)
        assert record["flats"] == steps.count(0)
        assert record["minimal"] == record["ascent"].count(0)
    assert sum(record["self-dual"] for record in records) == 33
    assert sum(record["primitive"] for record in records) == 61


def test_json_is_the_record_of_list(cli):
    matrices = cli("list general -n 4").out
    assert cli("convert matrix matrix -f json", stdin=matrices).out == cli("list general -n 4 -f json").out


def test_bad_usage(cli):
    assert_refused(cli("convert ascent"), "name two of matrix, intervals")
    assert_refused(cli("convert ascents matrix"), "Did you mean ascent?")
    assert_refused(cli("convert ascent matrix missing.txt"), "'missing.txt'", "check the path")
    assert_refused(cli("convert ascent matrix [0,1]"), "standard input")
    assert_refused(cli("convert ascent matrix", stdin='{"matrix": [[1]]}'), "convert from matrix")
    assert_refused(cli("convert dot matrix"), "only written")
    Path("orders.xlsx").write_bytes(b"PK\x03\x04\x14\0")
    assert_refused(cli("convert ascent matrix orders.xlsx"), "binary", "unpack")


def test_gzip_is_unpacked(cli):
    Path("orders.gz").write_bytes(gzip.compress(LETTERS.encode()))
    assert cli("convert ascent ascent orders.gz") == (0, LETTERS, "")


def test_the_help_names_only_the_endings_that_work(cli):
    text = cli("convert --help").out
    assert ".json" in text
    assert not re.search(r"\.csv|\.tex", text)


def test_self_dual_orders_go_to_flagged_matrices_and_back(cli):
    orders = cli("list reduced -n 3").out
    images = cli("convert matrix rowfishburn", stdin=orders).out
    matrices = cli("list rowfishburn -n 3").out.split()
    assert sorted(images.split()) == sorted(
        f'{{"diagonal":{flag},"matrix":{matrix}}}' for flag in ("true", "false") for matrix in matrices
    )
    assert cli("convert rowfishburn matrix", stdin=images) == (0, orders, "")
    assert cli("list reduced -n 3 --as rowfishburn").out == images
    records = cli("list reduced -n 3 --as rowfishburn -f json").out
    assert cli("convert rowfishburn matrix", stdin=records).out == orders
    assert cli("convert matrix matrix", stdin=records).out == orders


def test_only_self_dual_orders_that_are_not_empty_have_an_image(cli):
    code, out, err = cli("convert matrix rowfishburn", stdin="[[1,0],[0,2]]")
    assert (code, out) == (1, "")
    assert "cell (1,1) holds 1, but the mirror cell (2,2) holds 2" in err
    for result in (cli("convert matrix rowfishburn", stdin="[]"), cli("list reduced -n 0 --as rowfishburn")):
        assert result.code == 1
        assert "the empty order has no image" in result.err
    code, out, err = cli("convert matrix rowfishburn --skip", stdin=cli("list general -n 5").out)
    assert (code, out.count("\n")) == (0, SELF_DUAL[5])
    assert err == f"Skipped {FISHBURN[5] - SELF_DUAL[5]} of 53 lines, as not self-dual, or empty.\n"
    assert_refused(cli("list general -n 3 --as rowfishburn"), "selfdual or reduced")
    assert_refused(cli("sample rowfishburn -n 3 --as rowfishburn"), "drop --as")


def test_dot(cli):
    assert cli("convert ascent dot", stdin="010").out == "digraph { rankdir=BT; 1; 2; 3; 1 -> 3; }\n"


@pytest.mark.skipif(not shutil.which("dot"), reason="needs Graphviz")
def test_graphviz_draws_the_hasse_diagram(cli):
    graphs = cli("convert ascent dot", stdin=LETTERS + "[]\n00").out
    drawn = subprocess.run(["dot", "-Tplain"], input=graphs, capture_output=True, text=True, check=True)
    order, empty, antichain = (
        [line.split() for line in graph.strip().splitlines()] for graph in drawn.stdout.split("stop\n")[:-1]
    )
    height = {words[1]: float(words[3]) for words in order if words[0] == "node"}
    arcs = {(words[1], words[2]) for words in order if words[0] == "edge"}
    assert arcs == {("1", "3"), ("2", "4"), ("2", "5"), ("3", "4"), ("3", "5")}
    assert all(height[lower] < height[higher] for lower, higher in arcs)
    assert (len(height), len(empty), len(antichain), drawn.stderr) == (5, 1, 3, "")


def test_plot_file_draws_the_one_order(cli, monkeypatch):
    saved = []
    monkeypatch.setattr("matplotlib.figure.Figure.savefig", lambda figure, *_, **__: saved.append(figure))
    assert cli("convert ascent ascent --skip --plot-file order.svg", stdin="1\n" + LETTERS).out == LETTERS
    bars = saved[0].axes[0].collections[0].get_segments()
    assert [(left, right) for (left, _), (right, _) in bars] == [(1, 1), (1, 2), (2, 2), (3, 3), (3, 3)]
    assert Path("order.svg").exists()
    assert_refused(cli("convert ascent ascent --plot-file two.svg", stdin=LETTERS * 2), "holds more")
    assert_refused(cli("convert ascent ascent --plot-file none.svg"), "holds none")
    assert len(saved) == 1


def test_a_failure_leaves_the_output_file_as_it_was(cli):
    Path("out.txt").write_text("old")
    assert cli("convert ascent matrix -o out.txt", stdin="0\n1\n").code == 1
    assert Path("out.txt").read_text() == "old"


@posix_only
def test_it_streams():
    assert shell("yes 0,1 | fishcount convert ascent matrix | head -1") == (0, "[[1,0],[0,1]]\n", "")
    command, pipe = ["fishcount", "convert", "ascent", "permutation"], subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, env=ENVIRONMENT) as process:
        process.stdin.write(b"0\n")
        process.stdin.flush()
        assert process.stdout.readline() == b"[1]\n"
