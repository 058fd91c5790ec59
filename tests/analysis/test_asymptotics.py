import json
import math
import re
from decimal import Decimal
from pathlib import Path

import gmpy2
import pytest

import fishcount
from fishcount.analysis.asymptotics import LEAST_SIZE, extrapolate, limit_of, precision_for
from fishcount.analysis.laws import LAWS, ClosedForm
from fishcount.symbolic.expression import expression
from tests.programs import gp, needs_gp, needs_latex, typeset
from tests.support import assert_refused


@pytest.mark.parametrize("family", ["general", "selfdual", "reduced", "rowfishburn"])
def test_the_error_estimate_is_honest_and_useful(family):
    law, last = LAWS[family], 1500 if family == "selfdual" else 420
    counts, primitive = (fishcount.count(family, last, primitive=flag) for flag in (False, True))
    sizes = range(LEAST_SIZE[law.root], last + 1)
    with gmpy2.context(precision=precision_for(last)):
        laws = {n: law.at(n) for n in range(1, last + 1)}
        for ratio, known in (
            (lambda n: counts[n] / laws[n], law.constant),
            (lambda n: primitive[n] / laws[n], law.primitive_constant()),
            (lambda n: gmpy2.mpfr(primitive[n]) / counts[n], law.primitive_fraction),
        ):
            constant, ratios = known.value(), {n: ratio(n) for n in laws}
            for n in (n for n in sizes if n < 175 or n % (37 if law.root == 1 else 3) == 0):
                with gmpy2.context(precision=precision_for(n)):
                    limit, error = extrapolate(ratios.get, n, law.root)
                assert abs(limit - constant) <= error
                if law.root == 1:
                    assert n < 170 or error < 1e-30
                else:
                    assert error < (1e-4 if n >= 700 else 1e-3 if n >= 300 else 1)


@pytest.mark.parametrize(
    ("line", "digits", "status"),
    [
        ("general", "2.70433249006242959515", "proved (Fact 5.1)"),
        ("reduced", "2.59413722412050876656", "Conjecture 5.3"),
        ("rowfishburn", "1.29706861206025438328", "proved"),
        ("primitive", "0.52200456", "Fact 5.2"),
        ("selfdual -n 700", "1.361951039", "conjectured"),
    ],
)
def test_constants_as_printed(cli, line, digits, status):
    report = json.loads(cli(f"asymptotics {line} -f json").out)
    assert report["constant"].startswith(digits)
    assert status in report["status"]
    for limit in (report, report["primitive-fraction"]):
        assert abs(Decimal(limit["constant"]) - Decimal(limit["estimate"])) <= Decimal(limit["error"])
        assert limit["digits"] >= 5
    assert f"\nestimate {report['estimate']}\n" in cli(f"asymptotics {line}").out


def test_the_estimate_never_uses_the_constant():
    right, wrong = (
        limit_of(lambda n: gmpy2.exp(1 / gmpy2.mpfr(n)), 50, 1, ClosedForm(expression(value), ""))
        for value in (1, 2)
    )
    assert right.error == wrong.error
    assert abs(wrong.estimate - 1) <= wrong.error < Decimal("1e-20")
    assert wrong.digits == 0


def test_too_few_terms_get_a_message(cli):
    assert_refused(cli("asymptotics general -n 5"), "too few", "--size 16")
    assert_refused(cli("asymptotics selfdual -n 59"), "too few", "--size 60")


FAMILIES = ["general", "selfdual", "reduced", "rowfishburn"]
CELLS = [
    {"max_entry": 2},
    {"entries": "odd"},
    {"cell": "1+2x"},
    {"cell": "(1-x)^-3"},
    {"cell": "1+x+2x^2"},
    {"labelled": True},
    {"labelled": True, "primitive": True},
]


def evaluated(text, n=None):
    """The value of a printed formula, so that the text is tested as well as the digits."""
    text, _, d = text.partition(", where d = ")
    text = text.replace("(2n)!", "fac(2 n)").replace("n!", "fac(n)").replace("^", "**")
    text = re.sub(r"(?<=[\w)]) (?=[\w(])", "*", text)
    names = {"pi": math.pi, "e": math.e, "sqrt": math.sqrt, "ln": math.log, "fac": math.factorial}
    return eval(text, names | {"n": n, "d": d and evaluated(d)})


@pytest.mark.parametrize("cell", CELLS, ids=str)
@pytest.mark.parametrize("family", FAMILIES)
def test_the_terms_of_any_cell_approach_its_closed_forms(family, cell):
    result = fishcount.asymptotics(family, 140 if family == "selfdual" else 50, **cell)
    for limit in (result.growth, result.primitive_fraction):
        assert abs(limit.constant - limit.estimate) <= limit.error
        assert limit.error < limit.constant / (100 if family == "selfdual" else 10**8)
        assert evaluated(limit.closed_form) == pytest.approx(float(limit.constant))
        assert limit.status == "conjectured (matched numerically)"
    ratio = fishcount.count(family, 12, **cell)[12] / evaluated(result.law, 12)
    assert ratio == pytest.approx(float(result.growth.ratios[12]))


@pytest.mark.parametrize(
    ("spelling", "usual"), [({"cell": "1/(1-t)"}, {}), ({"entries": "1"}, {"primitive": True})]
)
def test_the_papers_cells_keep_their_standing_however_they_are_spelt(spelling, usual):
    one, other = (fishcount.asymptotics("general", 20, **options) for options in (spelling, usual))
    assert (one.growth, one.primitive_fraction) == (other.growth, other.primitive_fraction)
    assert one.growth.status.startswith("proved")


@pytest.mark.parametrize(
    ("family", "cell"), [("general", "1+x+100x^2"), ("general", "1+x+10^6x^2"), ("selfdual", "1+1000x")]
)
def test_ratios_that_have_not_settled_get_no_error_estimate(cli, family, cell):
    line = f"asymptotics {family} -n 60 --cell {cell}"
    report = json.loads(cli(f"{line} -f json").out)
    assert (report["error"], report["digits"]) == ("Infinity", 0)
    assert re.fullmatch(r"\d\.\d{12}e[+-]\d+", report["constant"])
    assert "have not settled" in cli(f"{line} -f table").out
    assert_refused(cli(f"{line} --plot"), "too large or too small to draw")


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ("--entries 2..", "allow the entry 1"),
        ("--entries even --labelled", "allow the entry 1"),
        ("--cell 1", "allow the entry 1"),
        ("--cell 1-x", "entry 1 has a negative weight"),
        ("--cell (1+x)/(1+x^3)", "entry 3 has a negative weight"),
        ("--cell 1/(1-x)-2x^999", "entry 999 has a negative weight"),
        ("--cell 1+x+10^500x^2", "at most a million"),
    ],
)
def test_other_cells_are_refused_with_the_reason(cli, options, reason):
    assert_refused(cli(f"asymptotics general {options}"), reason)


def test_the_texts_of_the_laws_are_as_released(cli):
    report = json.loads(cli("asymptotics selfdual -n 60 --cell 1+2x+2x^2 -f json").out)
    assert report["law"] == "sqrt(n) (d n/e)^(n/2) 2^sqrt(d n), where d = 12/pi^2"
    assert report["closed-form"] == "6 e^(-1/2 + 3 ln(2)^2/pi^2) 2^(-1/2) / pi^(3/2)"
    report = json.loads(cli("asymptotics primitive -n 16 -f json").out)
    assert report["closed-form"] == "(12 sqrt(3) e^(pi^2/12) / pi^(5/2)) (e^(-pi^2/6))"
    assert fishcount.asymptotics("reduced", 16, labelled=True).law == "(2n)! n! (12/pi^2)^n"


OPTIONS = ["", "--primitive", "--labelled", "--cell 1+2x+5x^2"]


@needs_gp
@pytest.mark.parametrize("family", FAMILIES)
def test_pari_reads_the_law_and_the_constants(cli, family):
    for options in OPTIONS:
        report = json.loads(cli(f"asymptotics {family} -n 60 {options} -f json").out)
        count, fraction = cli(f"{family} -n 60 --last {options}").out.split()[1], report["primitive-fraction"]
        texts = report["constant-pari"], fraction["constant-pari"], f"{count}/({report['law-pari']})"
        values = gp("n = 60;\n" + "".join(f'printf("%.20f\\n", {text})\n' for text in texts)).split()
        printed = report["constant"], fraction["constant"], report["rows"][-1]["ratio"]
        assert list(map(float, values)) == pytest.approx(list(map(float, printed)), rel=1e-10)


@needs_latex
def test_the_latex_compiles_and_records_its_command(cli):
    lines = [f"asymptotics {family} {options} --size 60" for family in FAMILIES for options in OPTIONS[:3]]
    texts = [cli(f"{line} -f latex").out for line in lines]
    assert all(
        f"% Command: fishcount {' '.join(line.split())}\n" in t for line, t in zip(lines, texts, strict=True)
    )
    assert r"a(n) \sim C \cdot n! \left(\frac{6}{\pi^{2}}\right)^{n} \sqrt{n}" in texts[0]
    Path("table.tex").write_text("\n".join(texts))
    assert "Overfull" not in typeset(r"\documentclass{article}\usepackage{amsmath}", runs=1)
