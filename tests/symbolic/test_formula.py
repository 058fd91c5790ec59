"""The very texts that `formula` prints, evaluated and compared with enumeration."""

import json
import math
import random
import re
import subprocess
import sys
from collections import defaultdict
from functools import cache
from pathlib import Path

import pytest
import sympy

from fishcount.counting.planner import answer
from fishcount.errors import RequestError
from fishcount.families.naming import command_of
from fishcount.families.request import FAMILIES, make_request
from fishcount.families.statistics import statistics_of
from fishcount.limits.work import Settings
from fishcount.symbolic.formula import formula_of
from tests.programs import gp, needs_gp, needs_latex, typeset
from tests.routes.support import CELLS
from tests.support import FISHBURN, SELF_DUAL, assert_refused
from tests.symbolic.reader import PRIME, Reader, from_latex

LONG_SPANS = [{"max_entry": 5}, {"entries": "1,3..9"}, {"max_entry": 6, "labelled": True}]
LONG_SPANS += [{"entries": entries, "labelled": True} for entries in ("even", "4..", "odd,2")]

# Kinds that are rare among the drawn ones.
CHOSEN = [
    make_request("general", 5, by="height,trace,magnitude,classes,ones"),
    make_request("general", 5, by="height", labelled=True),
    make_request("general", 5, by="height,ascents", where="trace=2.."),
    make_request("primitive", magnitude=3, by="height"),
    make_request("general", 5, by="trace,descents", cell="(1+x)/(1-x)"),
    make_request("rowfishburn", 4, by="trace,magnitude,ones"),
    make_request("general", 4, by="min,max,iso,int,classes", where="mag=2..,flats<2"),
    make_request("general", magnitude=3, where="size=5"),
    make_request("general", magnitude=3, by="size", where="flats=1"),
    make_request("general", magnitude=3, where="flats<=1", by="size", labelled=True),
    make_request("selfdual", magnitude=4, where="size=3..6,descents=1..", labelled=True),
    make_request("selfdual", magnitude=3, by="ascents", where="minimal<=2,internal<=2"),
    make_request("reduced", 4, by="size", labelled=True),
]


def drawn_request(chance):
    family, by_magnitude = chance.choice(list(FAMILIES)), chance.random() < 0.3
    names = [statistic.name for statistic in statistics_of(FAMILIES[family].shape)]
    conditions = chance.sample(names, chance.choice([0, 0, 1, 1, 2]))
    where = [f"{name}={chance.choice([0, 1, 2, 3, '1..2', '2..', '..2', '1..200'])}" for name in conditions]
    if chance.random() < 0.1:  # Only Python can give a step.
        where = dict.fromkeys(conditions, range(1, 6, 2))
    return make_request(
        family,
        size=None if by_magnitude else chance.choice([0, 1, 4, 4, 4, 4]) + 2 * (family == "selfdual"),
        magnitude=chance.choice([0, 2, 2]) if by_magnitude else None,
        by=chance.sample(names, chance.choice([0, 1, 1, 2, 3])),
        where=where,
        mod=chance.choice([None] * 9 + [7]),
        **chance.choice(CELLS[:2] * 3 + CELLS + LONG_SPANS),
    )


@cache
def cases(seed):
    """Requests of every kind that have a formula, each with its formula and its enumerated counts."""
    chance, found = random.Random(seed), [(request, formula_of(request)) for request in CHOSEN[seed::SEEDS]]
    while len(found) < 60:
        try:
            request = drawn_request(chance)
            if request.largest_size() <= 18:
                found.append((request, formula_of(request)))
        except RequestError:
            continue
    return [
        (r, f, answer(r._replace(modulus=None), Settings(force=True), "enumerate").counts) for r, f in found
    ]


SEEDS = 4
seeds = pytest.mark.parametrize("seed", range(SEEDS))


def assert_expands_to_counts(text, request, formula, counts):
    """The statistics of --by are marked by random residues, and the index and the conditions by variables."""
    letters, chance = list(formula.variables), random.Random(0)
    exponential = re.match(r"E\.g\.f\.(?: in (\w))?", str(formula))
    divided = exponential and (exponential[1] or "x")
    marks = {y: chance.randrange(PRIME) for y in letters[1 : 1 + len(request.by)]}
    tops = {"x": request.last}
    for y, (statistic, _) in zip(letters[1 + len(request.by) :], request.where, strict=True):
        divides_by_it = statistic.name in ("ascents", "descents", "flats")
        tops[y] = max(request.largest(statistic), 1) + divides_by_it * (2 * request.last + 3)
    series = Reader(text, marks, tops, request.last, request.largest_size() + 1).value()

    expected = defaultdict(int)
    for key, count in counts.items():
        values = dict(zip(letters, key, strict=False))
        term = int(count) * math.prod(pow(mark, values[y], PRIME) for y, mark in marks.items())
        expected[key[0]] += term * pow(math.factorial(values[divided]) if divided else 1, -1, PRIME)
    found = {n: series.terms.get((n,) + (0,) * (len(tops) - 1), 0) for n in request.indices}
    assert found == {n: expected[n] % PRIME for n in request.indices}, command_of(request)


@seeds
def test_the_oeis_notation_expands_to_the_counts(seed):
    for request, formula, counts in cases(seed):
        assert_expands_to_counts(str(formula).split(": ", 1)[1], request, formula, counts)


@seeds
def test_the_latex_expands_to_the_counts(seed):
    for request, formula, counts in cases(seed):
        assert_expands_to_counts(from_latex(formula.latex), request, formula, counts)


@needs_latex
def test_the_latex_compiles_with_amsmath_alone_and_stays_on_the_page(cli):
    usual = [
        formula_of(make_request(f, by=s.name))
        for f in FAMILIES
        for s in statistics_of(FAMILIES[f].shape)
        if has_formula(f, s.name)
    ]
    Path("table.tex").write_text("\n".join(formula.latex for formula in usual))
    assert "Overfull" not in typeset(r"\documentclass{article}\usepackage{amsmath}", runs=1)
    Path("table.tex").write_text("\n".join(formula.latex for _, formula, _ in cases(0)))
    typeset(r"\documentclass{article}\usepackage{amsmath}", runs=1)


def has_formula(family, by):
    try:
        return bool(formula_of(make_request(family, by=by)))
    except RequestError:
        return False


@needs_gp
@seeds
def test_the_programs_print_the_counts(seed):
    script = ""
    for request, formula, counts in cases(seed):
        rows = defaultdict(list)
        for (n, *values), count in counts.items():
            powers = (f"*'{y}^{value}" for y, value in zip(list(formula.variables)[1:], values, strict=False))
            rows[n].append(f"({count % request.modulus if request.modulus else count}){''.join(powers)}")
        expected = ", ".join("+".join(rows[n]) or "0" for n in request.indices)
        script += f'{formula.pari}print("equal ", seq({request.last}) == [{expected}])\n'
    verdicts = re.findall(r"(?m)^equal (.*)", gp(script))
    assert [
        command_of(r) for (r, _, _), verdict in zip(cases(seed), verdicts, strict=True) if verdict != "1"
    ] == []


@needs_gp
def test_a_program_prints_the_published_terms_whatever_the_session_holds(cli):
    assert gp("x=2; y=3; q=0; P=0; k=5;\n" + cli("formula selfdual 40 -f pari").out).endswith(
        f"{SELF_DUAL}\n"
    )
    assert gp(
        cli("formula general 12 --by minimal,magnitude -f pari").out
        + "print(substvec(seq(14), [y,z], [1,1]))"
    ).endswith(f"{FISHBURN}\n")


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"by": "minimal"},
        {"by": "magnitude"},
        {"by": "height"},
        {"labelled": True},
        {"where": "isolated=1"},
    ],
    ids=str,
)
def test_sympy_expands_it_to_the_counts(options):
    request = make_request("general", 3, **options)
    x, y = sympy.symbols("x y")
    series = sympy.sympify(formula_of(request))
    assert series.free_symbols == ({x, y} if request.by else {x})
    finite = series.replace(
        lambda part: isinstance(part, sympy.Sum),
        lambda whole: sympy.Add(*(whole.function.subs(whole.variables[0], n).doit() for n in range(4))),
    ).doit()
    counts = answer(request, Settings(), "enumerate").counts
    for n in range(4):
        coefficient = finite.subs(y, 5).diff(x, n).subs(x, 0) / (
            1 if request.cells.labelled else math.factorial(n)
        )
        assert coefficient == sum(
            int(count) * 5 ** sum(key[1:]) for key, count in counts.items() if key[0] == n
        )


@pytest.mark.parametrize(
    ("line", "shown"),
    [
        # Equations (1) and (3), and Corollaries 2.3, 2.4, 3.3, 3.5 and 4.2, with the empty object.
        ("general", "G.f.: Sum_{n>=0} Product_{i=1..n} (1 - (1-x)^i)."),
        ("general --by minimal", "G.f.: Sum_{n>=0} Product_{i=1..n} (1 - (1-x*y)*(1-x)^(i-1))."),
        ("primitive", "G.f.: Sum_{n>=0} Product_{i=1..n} (1 - 1/(1+x)^i)."),
        ("primitive --magnitude 3", "G.f.: Sum_{n>=0} x^n * Product_{i=1..n} (2^i - 1)/(1 + x*(2^i - 1))."),
        ("selfdual --primitive", "G.f.: Sum_{n>=0} (1+x)^(n+1) * Product_{i=1..n} ((1+x^2)^i - 1)."),
        ("selfdual", "G.f.: Sum_{n>=0} 1/(1-x)^(n+1) * Product_{i=1..n} (1/(1-x^2)^i - 1)."),
        ("rowfishburn", "G.f.: Sum_{n>=0} Product_{i=1..n} (1/(1-x)^i - 1)."),
        ("general --labelled", "E.g.f.: Sum_{n>=0} Product_{i=1..n} (1 - exp(-i*x))."),
    ],
)
def test_the_usual_cases_look_as_in_the_paper(cli, line, shown):
    assert cli(f"formula {line}").out.splitlines()[0] == shown


def test_json_holds_the_other_three_and_the_variables(cli):
    line = "formula general 5 --by minimal --where magnitude=2"
    report = json.loads(cli(f"{line} -f json").out)
    assert report["variables"] == {"x": "size", "y": "minimal", "z": "magnitude"}
    for name, ending in (("plain", "txt"), ("latex", "tex"), ("pari", "gp")):
        cli(f"{line} -o file.{ending}")
        assert report[name] == cli(f"{line} -f {name}").out == Path(f"file.{ending}").read_text()


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("reduced --labelled", "depend on its size"),
        ("primitive --magnitude 4 --labelled", "depend on its size"),
        ("general --by width", "no formula for interval orders by width"),
        ("selfdual --by trace", "no formula for self-dual interval orders by trace"),
        ("general --by height --where minimal=2", "height together with minimal"),
        ("general --magnitude 2 --where minimal=2,maximal=2", "unbounded"),
    ],
)
def test_a_request_without_a_sum_is_refused_with_the_reason(cli, line, reason):
    assert_refused(cli(f"formula {line}"), reason)


def test_a_formula_loads_nothing_slow():
    script = (
        "import sys; from fishcount.cli.process import run; run(['formula', 'selfdual']); print(*sys.modules)"
    )
    loaded = set(
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    )
    assert "fishcount.symbolic.sums" in loaded
    assert not loaded & {"rich", "sympy", "fishcount.oeis", "fishcount.analysis"}
