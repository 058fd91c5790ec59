"""The library as a notebook uses it: with pandas and SymPy, printed, and read through help()."""

import inspect
import os
import pydoc
import subprocess
import sys
from collections import Counter
from dataclasses import is_dataclass
from fractions import Fraction

import numpy
import pandas
import pytest
import sympy

import fishcount
from fishcount.brief import brief_repr
from fishcount.families.request import FAMILIES
from fishcount.families.statistics import BY_NAME
from tests.support import FISHBURN, ROOT

# OEIS A137251 and A079144 (CC BY-SA 4.0).
BY_MAGNITUDE = [[1], [1, 1], [1, 3, 1], [1, 6, 7, 1]]
LABELLED = [1, 1, 3, 19, 207]

WHOLE_ROWS = [[1], *([0, *row] for row in BY_MAGNITUDE)]
BY_KEY = {(n, k): term for n, row in enumerate(BY_MAGNITUDE, 1) for k, term in enumerate(row, 1)}
PUBLIC = [getattr(fishcount, name) for name in fishcount.__all__]
x, y = sympy.symbols("x y")


def test_a_series_is_read_by_its_index():
    shifted = fishcount.check(pandas.Series(FISHBURN[:5], index=range(1, 6)), "A022493")
    assert (bool(shifted), shifted.mismatches[5]) == (False, (15, 53))
    assert fishcount.check(pandas.Series(FISHBURN)[3:], "A022493")
    assert fishcount.check(pandas.Series(FISHBURN)[::-1], "general")
    assert fishcount.check(pandas.Series(FISHBURN)[::2], "general", start=0).missing[0] == (1, 1)


def test_start_numbers_a_series_that_was_given_no_index():
    assert fishcount.check(pandas.Series(FISHBURN[3:]), "A022493", start=3)
    assert fishcount.check(pandas.Series(FISHBURN[3:]), "general", start=3)


@pytest.mark.parametrize(
    "written",
    [
        lambda terms: pandas.Series(terms),
        lambda terms: pandas.Series(terms).unstack(fill_value=0),
        lambda terms: pandas.Series(terms, dtype=object).unstack(),
        lambda terms: pandas.Series(terms, dtype="Int64").unstack(),
        lambda terms: Counter(terms),
        lambda terms: {n: {k: terms[n, k] for k in range(1, n + 1)} for n in range(1, 5)},
        lambda terms: {n: [terms.get((n, k), 0) for k in range(n + 1)] for n in range(1, 5)},
        lambda terms: [[1], *([terms.get((n, k), 0) for k in range(n + 1)] for n in range(1, 5))],
        lambda terms: numpy.array([[terms.get((n, k), n == k) for k in range(5)] for n in range(5)]),
    ],
)
def test_a_triangle_is_read_however_it_is_held(written):
    assert fishcount.check(written(BY_KEY), "general", by="magnitude")
    wrong = fishcount.check(written(BY_KEY | {(4, 2): 5}), "general", by="magnitude")
    assert wrong.mismatches == {(4, 2): (5, 6)}


def test_rows_are_those_of_the_oeis_entry_or_start_where_they_are_said_to():
    assert fishcount.check(BY_MAGNITUDE, "A137251")
    assert fishcount.check(BY_MAGNITUDE[2:], "A137251", start=3)
    assert fishcount.check(WHOLE_ROWS[2:], "general", by="magnitude", start=2)
    assert not fishcount.check([[1, 1], [1], [1, 3, 1]], "A137251")
    assert fishcount.check([[1], [0], [0, 1, 1]], "general", by="magnitude").missing == [((1, 1), (1, 1))]


@pytest.mark.parametrize(("statistic", "first_column"), [("magnitude", 1), ("ascents", 0)])
def test_a_trimmed_triangle_is_read_as_rows_or_as_one_list(statistic, first_column):
    def check(terms, **keywords):
        return fishcount.check(terms, "general", by=statistic, trim=True, **keywords)

    assert check(BY_MAGNITUDE, to=4)
    assert check(BY_MAGNITUDE[2:], start=3, to=4)
    assert check(BY_KEY.values(), to=4)
    assert check([[1], [1, 1], [2, 3, 1]]).mismatches == {(3, first_column): (2, 1)}


@pytest.mark.parametrize(
    ("terms", "sequence", "keywords", "missing"),
    [
        (FISHBURN, "general", {}, []),
        (FISHBURN[:3], "A022493", {}, [(3, 4)]),
        (FISHBURN[2:5], "A022493", {"start": 2}, []),
        (pandas.Series(FISHBURN)[2:], "general", {}, [(0, 1)]),
        (BY_MAGNITUDE, "A137251", {}, []),
        (BY_MAGNITUDE[:3], "A137251", {}, [(4, 4)]),
        ([*WHOLE_ROWS[:4], [0, 1, 6]], "general", {"by": "magnitude"}, [((4, 3), (4, 4))]),
    ],
)
def test_a_check_that_falls_short_is_false(terms, sequence, keywords, missing):
    found = fishcount.check(terms, sequence, to=4, **keywords)
    assert (found.missing, bool(found)) == (missing, not missing)


@pytest.mark.parametrize(
    ("terms", "words"),
    [
        (pandas.Series([1, 1, None]), "1.0 at 0 is a float.*dtype=object"),
        (pandas.Series([1, 1], index=[1, 1]), "index 1 has two terms"),
        (pandas.DataFrame({"n": [0], "count": [1]}), "'n' is no index"),
        ([(0, 1), (1, 1)], "no triangle"),
        (pandas.Series([], dtype=object), "no terms"),
    ],
)
def test_check_refuses_what_it_could_misread(terms, words):
    with pytest.raises(fishcount.RequestError, match=words):
        fishcount.check(terms, "general")


def test_a_triangle_is_rows_of_plain_integers():
    assert repr(fishcount.triangle("general", 4, by="magnitude")) == repr(WHOLE_ROWS)
    assert fishcount.triangle("general", 4, by="ascents", trim=True) == BY_MAGNITUDE
    assert fishcount.triangle("primitive", 4, by="magnitude", trim=True, last=True) == [[0, 0, 4, 1]]


def test_look_up_finds_an_entry_a_triangle_or_nothing():
    found = fishcount.look_up(pandas.Series(FISHBURN[4:9]))[0]
    assert (found.id, found.index, found.row) == ("A022493", 4, None)
    row = Counter(len(order.matrix) for order in fishcount.objects("selfdual", 8))
    found = fishcount.look_up(row[k] for k in range(1, 9))[0]
    assert (found.id, found.row, found.column) == (None, 8, 1)
    assert found.command.startswith("fishcount selfdual --by magnitude")
    assert fishcount.look_up([-7, 5, -3]) == []


@pytest.mark.parametrize("terms", ["1,1,2", [], [1.0], {0: 1}, 5])
def test_look_up_refuses_what_is_no_list_of_terms(terms):
    with pytest.raises(fishcount.RequestError, match="term"):
        fishcount.look_up(terms)


def test_a_formula_has_the_texts_of_the_command_line(cli):
    found = fishcount.formula("selfdual", 7, by="minimal", max_entry=2, where={"isolated": 0}, mod=5)
    line = "formula selfdual 7 --by minimal --max-entry 2 --where isolated=0 --mod 5 --format"
    assert str(found) == cli(line, "plain").out.splitlines()[0]
    assert (found.latex, found.pari) == (cli(line, "latex").out, cli(line, "pari").out)


def test_sympy_expands_a_formula_to_the_counts():
    total = sympy.sympify(fishcount.formula("general"))
    first_summands = sympy.expand(total.subs(sympy.oo, 5).doit())
    assert [first_summands.coeff(x, n) for n in range(6)] == FISHBURN[:6]


def test_labeled_is_labelled():
    assert str(fishcount.formula("general", labeled=True)).startswith("E.g.f.")
    assert fishcount.count("general", 4, labeled=True) == LABELLED
    assert fishcount.check(LABELLED, "general", labeled=True)
    assert sum(fishcount.distribution("general", 4, by="mag", last=True, labeled=True).values()) == 207
    assert sum(fishcount.triangle("general", 4, by="mag", labeled=True)[4]) == 207
    assert fishcount.moments("general", 4, of="mag", labeled=True)[4].count == 207
    assert fishcount.asymptotics("general", 30, labeled=True).objects.startswith("labelled")


@pytest.mark.parametrize("symbol", [x, sympy.Symbol("lambda"), sympy.Symbol("q_1"), sympy.Dummy("t")])
def test_a_cell_may_be_a_sympy_expression(symbol):
    assert fishcount.count("general", 8, cell=1 / (1 - symbol)) == FISHBURN[:9]
    assert fishcount.count("general", 5, cell=sympy.Poly(1 + symbol)) == [1, 1, 1, 2, 5, 16]


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        (1 + x * y, "symbols 'x, y'"),
        (1 + sympy.I, "the constant"),
        (1 + sympy.E * x, "second letter"),
        (1 + x / 2, "fractional"),
        (sympy.exp(x), "labelled=True"),
        (1 + 10**5000 * x, "digits"),
    ],
    ids=range(6),
)
def test_a_sympy_expression_that_is_no_cell_is_refused(cell, words):
    with pytest.raises(fishcount.RequestError, match=words):
        fishcount.count("general", 3, cell=cell)


def test_every_class_prints_by_the_one_rule():
    classes = [value for value in PUBLIC if inspect.isclass(value) and not issubclass(value, Exception)]
    assert [c for c in classes if not (is_dataclass(c) and c.__repr__ is brief_repr)] == []


def test_large_results_print_briefly():
    huge = 10**5000 + 7
    results = [
        fishcount.check([1, 1, 2, huge], "general"),
        fishcount.check(range(300), "general"),
        fishcount.formula("general", cell=[1] * 999, mod=huge),
        fishcount.Moments(950, huge, Fraction(huge, 3), Fraction(-1, huge)),
        next(fishcount.sample("general", 300, seed=1)),
        next(fishcount.objects("general", 10**5)),
        next(fishcount.objects("rowfishburn", 10**5000)),
    ]
    assert max(len(repr(result)) for result in results) < 1500
    assert "{3: (1000000000...0000000007 (5001 digits), 5)}" in repr(results[0])
    assert "'size': 300, " in repr(results[4])
    assert all(len(order._repr_latex_()) < 1500 for order in results[4:])


def test_small_results_print_in_full():
    assert repr(fishcount.check([1, 3], "general")) == (
        "Check(sequence='general', terms=2, mismatches={1: (3, 1)}, missing=[], matches=None)"
    )
    order = next(fishcount.sample("selfdual", 12, seed=1))
    assert eval(repr(order), {"Object": fishcount.Object}) == order


def test_an_object_shows_its_matrix():
    order = next(fishcount.objects("primitive", 3, magnitude=2))
    assert order._repr_latex_() == r"$\left(\begin{array}{rr} 1 & 1 \\ 0 & 1 \end{array}\right)$"
    chain = next(fishcount.objects("primitive", 21, magnitude=21))._repr_latex_()
    assert chain.endswith(r"\cdots & 0 & 0 & 0 & 0 & 0 & 1 \end{array}\right)_{21 \times 21}$")


def test_a_bar_is_shown_only_when_asked_for_and_only_on_a_long_call(capsys, monkeypatch):
    fishcount.count("general", 5, progress=True)
    assert capsys.readouterr() == ("", "")
    # The bar starts at once, and has been drawn by the time that it is closed.
    monkeypatch.setattr("fishcount.limits.progress.Bar.run", lambda bar: bar.draw())
    fishcount.count("general", 5)
    assert capsys.readouterr() == ("", "")
    assert fishcount.count("general", 14, progress=True) == FISHBURN
    out, err = capsys.readouterr()
    assert (out, err.split("\r")[-1].split()) == ("", ["Counting", f"[{'#' * 30}]", "100%"])


@pytest.mark.parametrize("function", [f for f in PUBLIC if inspect.isfunction(f)])
def test_help_explains_every_keyword(function):
    parameters = inspect.signature(function).parameters.values()
    keywords = [p.name for p in parameters if p.kind == p.KEYWORD_ONLY]
    assert [name for name in keywords if f"\n{name}: " not in function.__doc__] == []


def test_help_names_the_families_and_the_statistics():
    words = pydoc.plain(pydoc.render_doc(fishcount.count)).translate(str.maketrans(",.()", "    ")).split()
    assert {*FAMILIES, *BY_NAME} <= set(words)


def test_a_type_checker_rejects_a_misspelt_name(tmp_path):
    program = "from fishcount import distributon, distribution"
    options = ["--follow-imports=skip", f"--cache-dir={os.devnull}", "--config-file="]
    (tmp_path / "user.py").write_text(program)
    files = [tmp_path / "user.py", ROOT / "fishcount" / "__init__.py"]
    done = subprocess.run([sys.executable, "-m", "mypy", *options, *files], capture_output=True, text=True)
    (complaint,) = (line for line in done.stdout.splitlines() if "user.py" in line)
    assert 'has no attribute "distributon"' in complaint


def test_trimmed_rows_get_the_hint_to_trim():
    rows = [[1], [1, 1], [1, 3, 1], [1, 7, 6, 1]]  # OEIS A193387
    assert "--trim" in fishcount.check(rows, "general", by="height").matches[0]
