"""What other tools print, tables under --whole, and input with a second reading."""

import csv
import io

import numpy
import pytest

from tests.support import assert_refused

ROWS = [[1, 1, 0], [0, 1, 0], [0, 0, 2]]
MATRIX = "[[1,1,0],[0,1,0],[0,0,2]]\n"


@pytest.mark.parametrize(
    ("form", "text"),
    [
        ("matrix", str(numpy.array(ROWS))),
        ("matrix", repr(numpy.array(ROWS, dtype="int8"))),
        ("matrix", repr(numpy.array(ROWS, dtype=float))),
        ("matrix", str([list(row) for row in numpy.array(ROWS)])),
        # SymPy's repr, pprint, latex and srepr.
        ("matrix", "Matrix([\n[1, 1, 0],\n[0, 1, 0],\n[0, 0, 2]])"),
        ("matrix", "⎡1  1  0⎤\n⎢       ⎥\n⎢0  1  0⎥\n⎢       ⎥\n⎣0  0  2⎦"),
        ("matrix", r"$\left[\begin{matrix}1 & 1 & 0\\0 & 1 & 0\\0 & 0 & 2\end{matrix}\right]$"),
        ("ascent", "[Integer(0), Integer(1), Integer(0), Integer(2), Integer(2)]"),
        # Sessions.
        ("ascent", ">>> [0, 1,\n... 0, 2, 2]\n>>> "),
        ("ascent", "gap> w := [ZZ(0), fmpz(1), big(0), 2, 2];"),
        ("ascent", "(%o3) [0, 1, 0, 2, 2]"),
        ("matrix", "Out[2]:\narray([[1, 1, 0],\n       [0, 1, 0],\n       [0, 0, 2]])"),
        (
            "matrix",
            r"\begin{tabular}{|p{1cm}|cc|} \toprule 1&1&0 \\* 0&1&0 \tabularnewline 0&0&2 \end{tabular}",
        ),
        # PARI/GP.
        ("matrix", "\\pmatrix{\n 1&1&0\\cr\n 0&1&0\\cr\n 0&0&2\\cr\n }"),
        ("ascent", "%7 = [0, 1, 0, 2, 2]~"),
        ("permutation", "%6 = Vecsmall([3, 1, 2, 5, 4])"),
        # Papers.
        (
            "matrix",
            "\\[\nM_{1} = \\begin{bmatrix}\n1 & 1 & \\\\ % top\n& 1 & \\\\\n& & 2 \\\\\n\\end{bmatrix}.\n\\]",
        ),
        (
            "matrix",
            "$$\nM =\n\\left(\\begin{array}{ccc} 1&1&0\n\\\\ 0&1&0\n\\\\ 0&0&2\n\\end{array}\\right)\n$$",
        ),
        ("matrix", "1 1 0; 1 0; 2"),
        ("matrix", "[1 1 .\n . 1 .\n . . 2]"),
        ("matrix", '{\n  "matrix": [\n    [1,1,0],\n    [0,1,0],\n    [0,0,2]\n  ]\n}'),
        ("intervals", r"\{[0,\frac{1}{3}], [0,1], [\frac{1}{2},1], [2,3], [2,3]\}"),
        ("intervals", "[Interval(0, Fraction(1, 3)), (0, 1), (1/2, 1), (2, 3), (2, 3)]"),
        # Listings, and numbering from 0.
        ("ascent", " 17:  [ . 1 . 2 2 ]"),
        ("ascent", "[ 7]  [ 0 1 0 2 2 ]"),
        ("ascent", ".1.22"),
        ("permutation", "Perm((2, 0, 1, 4, 3))"),
        ("permutation", "20143"),
        ("matching", "[(0,2),(1,4),(3,5),(6,8),(7,9)]"),
        ("poset", "([(4,2),(1,3),(1,0),(2,3),(2,0)],5)"),
        ("poset", 'P = {\n"size": 5,\n"covers": [[0,2],[1,3],[1,4],\n[2,3],[2,4]]\n}'),
        ("digraph6", "'DGKW??'"),
    ],
)
@pytest.mark.parametrize("option", ["--skip", "--whole"])
def test_what_other_tools_print(cli, form, text, option):
    assert cli(f"convert {form} matrix {option}", stdin=text) == (0, MATRIX, "")


def test_an_object_ends_where_its_brackets_close(cli):
    wrapped = repr(numpy.arange(40))
    assert "\n" in wrapped
    assert cli("convert ascent ascent", stdin=f"{wrapped}\n01\n").out.split() == [
        str(list(range(40))).replace(" ", ""),
        "[0,1]",
    ]
    assert_refused(cli("convert ascent ascent", stdin="\n[0,\n1\n"), "line 2 to line 3", "']' is missing")


def test_small_matrices_of_pari_and_sympy(cli):
    assert cli("convert matrix matrix", stdin="Mat(3)\n[;]\nMatrix(0, 0, [])").out == "[[3]]\n[]\n[]\n"


def test_digraph6_may_start_as_a_comment_does(cli):
    """29 vertices are a backslash, and so is a first row that starts 011101."""
    text = "\\\\" + "?" * 140
    arcs = '{"size":29,"covers":[[0,1],[0,2],[0,3],[0,5]]}'
    assert cli("convert digraph6 matrix", stdin=text) == cli("convert poset matrix", stdin=arcs)


def saved_by_numpy():
    file = io.StringIO()
    numpy.savetxt(file, ROWS)
    return file.getvalue()


@pytest.mark.parametrize(
    ("form", "text"),
    [
        ("matrix", saved_by_numpy()),
        ("matrix", "%1 = \n[1 1 0]\n\n[0 1 0]\n\n[0 0 2]\n"),
        ("matrix", "[1  1  0]\n[       ]\n[0  1  0]\n[       ]\n[0  0  2]"),
        ("matrix", "110\n010\n002"),
        ("matrix", "1,1,0\n,1,0\n,,2"),
        ("matrix", ",0,1,2\n0,1,1,0\n1,0,1,0\n2,0,0,2"),
        ("matrix", '"","V1","V2","V3"\n"1",1,1,0\n"2",0,1,0\n"3",0,0,2'),
        ("intervals", "day 1\tday 2\n1\t1\n1\t2\n2\t2\n3\t3\n3\t3"),
        ("intervals", "name,start,end\na,1,1\nb,1,2\nc,2,2\nd,3,3\ne,3,3"),
        ("intervals", "a;b\n0,125;0,250\n0,125;1,000\n0,500;1,000\n2;3\n2;3\n;\n"),
        ("intervals", '"0,1","0,2"\n"0,1",1\n"0,5",1\n2,3\n2,3'),
        ("intervals", "| a | b |\n|---|---|\n| 1 | 1 |\n| 1 | 2 |\n| 2 | 2 |\n| 3 | 3 |\n| 3 | 3 |"),
        ("intervals", "start,end,name\n1,1,a\n1,2,b\n2,2,\n3,3,7\n3,3,e"),
        ("intervals", "task,start,end,notes\n3D print,1,1,ok\n*b*,1,2,\nc,2,2,\nd,3,3,\ne,3,3,late"),
        ("matching", "(1,3)\n(2,5)\n(4,6)\n(7,9)\n(8,10)"),
        ("poset", "size: 5\nlower upper\n0 2\n1 3\n1 4\n2 3\n2 4"),
        ("ascent", "letter\n0\n1\n0\n2\n2"),
    ],
)
def test_a_table_is_one_object_under_whole(cli, form, text):
    assert cli(f"convert {form} matrix --whole", stdin=text) == (0, MATRIX, "")


@pytest.mark.parametrize(
    ("form", "text", "words"),
    [
        ("intervals", "1,2\nx,y\n3,4", ["line 2:", "'y' stands"]),
        ("intervals", "a,1,2\nb,#DIV/0!,4", ["line 2:", "'#DIV/0!' stands"]),
        ("intervals", "id,start,end\n1,10,TBD\n2,20,TBD", ["line 2:", "'TBD' stands"]),
        ("intervals", "1,2\n3,", ["line 2:", "1 number"]),
        ("intervals", "nan,nan\n1,2", ["line 1:", "'nan' stands"]),
        ("intervals", "start,end", ["line 1:", "'start' stands"]),
        ("intervals", "start,end,weight\n1,20,30\n2,30,40", ["line 2:", "3 numbers"]),
        ("intervals", "800\t900\n1,500\t2,000", ["line 2:", "'1,500'", "thousands"]),
        ("intervals", "0,5;1.000", ["line 1:", "'1.000'", "thousands"]),
        ("matrix", "1,,1\n0,1,0\n0,0,1", ["line 1:", "missing"]),
        ("matrix", "# nothing", ["empty"]),
        ("intervals", "name,start,end\nplan,TBD,TBD\nbuild,15,30", ["line 2:", "'TBD' stands"]),
        ("intervals", "name,start,end\nplan,soon,later\nbuild,15,30", ["line 2:"]),
        ("intervals", "name\tstart\tend\nplan\t\t\nbuild\t15\t30", ["line 2:"]),
        ("intervals", "name start end\nplan TBD TBD\nbuild 15 30", ["line 2:"]),
        ("intervals", "| a | b |\n|---|---|\n| - | - |\n| 1 | 2 |", ["line 3:"]),
        ("intervals", "name,start,end\nplan,10,20\nTotal,10,20", ["line 3:", "row of sums"]),
        ("intervals", "name,start,end\nplan,10,20\nSum,10,20", ["line 3:", "row of sums"]),
        ("intervals", "name,start,end\nplan,10,20\nSubtotal,10,20\nb,1,2", ["line 3:", "row of sums"]),
        ("intervals", "name,start,end\na,start of May,end of May\nb,1,2", ["line 2:"]),
        ("intervals", "job,x,y\na,soon,later\nb,1,2", ["line 2:"]),
        ("intervals", "name,start,end\nh,,\nb,1,2", ["line 2:"]),
        ("intervals", "1;2\n3;4\n5,6", ["line 3:"]),
        ("poset", "1 2\n2 3", ["isolated", "size alone on a line"]),
    ],
)
def test_a_fault_in_a_table_is_named_with_its_line(cli, form, text, words):
    assert_refused(cli(f"convert {form} matrix --whole --skip", stdin=text), *words)


@pytest.mark.parametrize("name", ["R&D", "plan; draft", "in|out", "C#", "Task #1", "Q1 & Q2", "plan (draft)"])
@pytest.mark.parametrize("delimiter", ",\t;")
@pytest.mark.parametrize("header", [[], [["name", "start", "end"]]])
def test_a_name_may_hold_any_mark(cli, name, delimiter, header):
    for names in ([name, "b", "c"], ["a", name, "c"], [name] * 3):
        rows = zip(names, (10, 15, 25), (20, 30, 40), strict=True)
        file = io.StringIO()
        csv.writer(file, delimiter=delimiter).writerows([*header, *rows])
        assert cli("convert intervals matrix --whole", stdin=file.getvalue()) == (0, "[[1,1],[0,1]]\n", "")


@pytest.mark.parametrize(
    ("top", "place"),
    [
        ("plan,TBD,TBD", "line 1 "),
        ("plan,,", "line 1 "),
        ("? ?", "line 1 "),
        ("Tasks of 2026\nname,start,end", "line 1 to line 2"),
        ("Tasks, May, draft\nname,start,end", "line 1 to line 2"),
        ("Tasks, May\nby Ann, Bob, Eve\nJob,Begins,Finishes", "line 1 to line 3"),
        ("name,start,end\n,(s),(s)", "line 1 to line 2"),
        ("name,start,end\n#1,5,6", "line 2 "),
    ],
)
def test_a_line_that_may_be_a_row_is_not_passed_over_in_silence(cli, top, place):
    code, out, err = cli("convert intervals matrix --whole", stdin=f"{top}\na,1,2\nb,3,4")
    assert (code, out) == (0, "[[1,0],[0,1]]\n")
    assert place in err


@pytest.mark.parametrize(
    ("form", "text", "place"),
    [
        ("matrix", "Order, draft\nA,B\n1,0\n0,1", "line 1 to line 2"),
        ("intervals", "Jobs from start to end\njob x y\na 1 2\nb 3 4", "line 1 to line 2"),
        ("intervals", "name,start,end\nSum,1,2\nPrint,3,4", "line 2 was read as a row"),
    ],
)
def test_a_doubtful_title_or_name_gets_a_note(cli, form, text, place):
    code, out, err = cli(f"convert {form} matrix --whole", stdin=text)
    assert (code, out) == (0, "[[1,0],[0,1]]\n")
    assert place in err


@pytest.mark.parametrize(
    ("form", "text", "code"),
    [
        ("matrix", "[1 1 0]\n[0 1 0]\n[0 0 2]", 2),
        ("matrix", "11\n01", 2),
        ("matrix", "1 1 0 1\n0 1 0 0\n0 0 1 0\n0 0 0 1", 1),
        ("intervals", "start,end\n1,2", 2),
        ("intervals", "0,5;1,5\n1,25;2", 2),
        ("matching", "1 3\n2 4", 1),
        ("ascent", "0\n1\n0", 1),
    ],
)
def test_a_failure_that_looks_like_a_table_names_whole(cli, form, text, code):
    result = cli(f"convert {form} matrix", stdin=text)
    assert (result.code, result.err.count("\n")) == (code, 1)
    assert "add --whole" in result.err


@pytest.mark.parametrize(
    ("form", "text", "output", "word"),
    [
        ("intervals", "1 2\n3 4", "[[1,1]]\n" * 2, "--whole"),
        ("intervals", "0,5;1,5\n1,2;2,5", "[[1,1],[1,1]]\n" * 2, "--whole"),
        ("matrix", "11\n1", "[[11]]\n[[1]]\n", "--whole"),
        ("permutation", "(1,3,2)\n(2 1 3)", "[1,3,2]\n[2,1,3]\n", "cycle"),
        ("ascent", "[00,01,00,02]\n00 01 01", "[0,1,0,2]\n[0,1,1]\n", "padded with zeros"),
        ("matching", "[3,4,1,2]\n2 3 0 1", "[[1,2],[3,4]]\n" * 2, "involution"),
    ],
)
def test_a_second_reading_is_noted_once(cli, form, text, output, word):
    code, out, err = cli(f"convert {form} {form}", stdin=text)
    assert (code, out, err.count("\n")) == (0, output, 1)
    assert word in err


def test_a_row_without_numbers_is_refused_under_a_title_too(cli):
    text = "Tasks, May, draft\nname,start,end\na,TBD,TBD\nb,1,2"
    code, out, err = cli("convert intervals matrix --whole", stdin=text)
    assert (code, out) == (2, "")
    assert "Error: line 3:" in err


def test_a_second_reading_is_named_where_a_line_fails_or_is_skipped(cli):
    assert "cycle" in cli("convert permutation matrix", stdin="(1,3)").err
    assert "cycle" in cli("convert permutation matrix --skip", stdin="(1,3)").err
    assert "--whole" in cli("convert matching matrix --skip", stdin="1 3\n2 4").err


@pytest.mark.parametrize(
    ("form", "text"),
    [
        ("intervals", "1 2"),
        ("intervals", "[[1,1]]\n[[1,1]]"),
        ("intervals", "1 2\n1 2 3 4"),
        ("matrix", "1 1 0 1\n1 0 0 1"),
        ("ascent", "[0]\n[0]"),
        ("permutation", "(1)\n[1,3,2]"),
        ("matching", "[2,1,4,3]\n[1,3,2,4]"),
    ],
)
def test_nothing_is_noted_without_a_second_object(cli, form, text):
    result = cli(f"convert {form} matrix", stdin=text)
    assert (result.code, result.err) == (0, "")
