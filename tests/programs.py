"""PARI/GP and LaTeX, for the tests of what we print for them."""

import shutil
import subprocess
from pathlib import Path

import pytest

needs_gp = pytest.mark.skipif(not shutil.which("gp"), reason="needs PARI/GP, which is Debian's pari-gp")
needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex, from TeX Live")


def gp(script):
    """What gp prints for the script, which must cause no error and no warning."""
    done = subprocess.run(["gp", "-q", "-f"], input=script, capture_output=True, text=True, timeout=300)
    assert not done.stderr, done.stderr
    return done.stdout


def typeset(preamble, runs=2):
    """LaTeX's log for table.tex in the current folder. A second run aligns a longtable."""
    Path("main.tex").write_text(preamble + r"\begin{document}\input{table.tex}\end{document}")
    for _ in range(runs):
        done = subprocess.run(["pdflatex", "-halt-on-error", "-draftmode", "main.tex"], capture_output=True)
        assert done.returncode == 0
    return Path("main.log").read_text("latin-1")
