import ast
import subprocess
import sys

import pytest

import fishcount
from tests.support import ROOT

LAYERS = [
    "errors",
    "text",
    "brief",
    "file_format",
    "input",
    "limits",
    "series",
    "families",
    "symbolic",
    "matrices",
    "routes",
    "counting",
    "oeis",
    "checking",
    "analysis",
    "api",
    "formats",
    "cli",
    "__main__",
]
FIRST_USER = {"rich": "formats", "matplotlib": "formats", "click": "cli"}
PACKAGE = ROOT / "fishcount"


def imported_by(nodes):
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".") for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level
            yield from ([*node.module.split("."), alias.name] for alias in node.names)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_from_those_before_it(layer):
    paths = [*(PACKAGE / layer).rglob("*.py"), *PACKAGE.glob(f"{layer}.py")]
    allowed = LAYERS[: LAYERS.index(layer) + 1]
    assert paths
    for path in paths:
        nodes = list(ast.walk(ast.parse(path.read_text("utf-8"))))
        for package, *inner in imported_by(nodes):
            if package == "fishcount":
                assert inner[0] in [*allowed, "__version__"], path
            assert FIRST_USER.get(package, layer) in allowed, path
        assert "cli" in allowed or not any(getattr(node, "id", None) == "print" for node in nodes), path


def test_every_part_of_the_package_is_in_a_layer():
    assert {path.relative_to(PACKAGE).parts[0].removesuffix(".py") for path in PACKAGE.rglob("*.py")} == {
        *LAYERS,
        "__init__",
    }


def test_a_small_request_loads_nothing_that_it_does_not_need():
    script = "import sys; from fishcount.cli.process import run; run(['selfdual']); print(*sys.modules)"
    loaded = set(
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout.split()
    )
    assert "fishcount.routes.paper_sum" in loaded
    assert not loaded & {"rich", "matplotlib", "fishcount.api", "fishcount.oeis", "fishcount.analysis"}


def test_no_package_hides_a_public_function():
    assert not set(LAYERS) & set(fishcount.__all__)
