import json
import shutil

import pytest

from tests.support import ROOT, SELF_DUAL, posix_only, shell

EXPECTED = {
    "ci_regression.sh": ["52 of 52 entries agree", "all 10 terms agree with A005329"],
    "longer_bfile.sh": ["all 401 terms agree with A158691"],
    "pipes.sh": ["digits at size 300: 280", *["[2, 1; 5, 1; 11, 1; 13, 1]"] * bool(shutil.which("gp"))],
    "congruences.py": [
        "at 5k + 3,",
        "at 5k + 4,",
        "at 7k + 6,",
        "The 3-Fishburn numbers\n  5 divides every term at 5k + 2,",
    ],
    "widths.sh": ["200 orders of size 100 have mean width"],
}
NOTEBOOK = ROOT / "examples" / "tour.ipynb"
SCRIPTS = sorted(path.name for path in (ROOT / "examples").glob("[!.]*.*") if path != NOTEBOOK)


@posix_only
@pytest.mark.parametrize("name", SCRIPTS)
def test_example(tmp_path, name):
    result = shell(f"{'python' if name.endswith('.py') else 'bash'} '{ROOT / 'examples' / name}'", tmp_path)
    assert result.code == 0
    for words in EXPECTED[name]:
        assert words in result.out


@posix_only
def test_the_notebook_runs_in_a_kernel(tmp_path):
    shutil.copy(NOTEBOOK, tmp_path)
    # The user's own kernels and settings are kept out.
    result = shell(
        "JUPYTER_DATA_DIR=$PWD IPYTHONDIR=$PWD jupyter execute --timeout=100 --inplace tour.ipynb", tmp_path
    )
    assert result.code == 0, result.err
    cells = json.loads((tmp_path / NOTEBOOK.name).read_text("utf-8"))["cells"]
    shown = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    text, latex, html, picture = (
        "".join("".join(data.get(kind, "")) for data in shown)
        for kind in ("text/plain", "text/latex", "text/html", "image/png")
    )
    assert str(SELF_DUAL[:13]) in text
    assert "A138265" in text
    assert all(part in latex for part in (r"\prod", r"\sim", r"\begin{array}"))  # formula, law and matrix
    assert "<table" in html
    assert picture
