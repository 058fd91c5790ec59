"""The examples, links and names in the README and the manual."""

import doctest
import pkgutil
import re

import pytest

import fishcount
from fishcount.cli.commands.count import PARAMETERS
from fishcount.families.request import FAMILIES
from fishcount.families.statistics import BY_NAME
from tests.support import ROOT, on_terminal, posix_only, shell

PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}


def blocks(language, text):
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def pages_with(pattern):
    return [pytest.param(path, id=path.name) for path, text in PAGES.items() if re.search(pattern, text)]


SHOWN = [
    example.split("\n", 1)
    for text in PAGES.values()
    for block in blocks("console", text)
    for example in re.split(r"(?m)^\$ ", block)[1:]
]


@posix_only
@pytest.mark.parametrize(("command", "shown"), SHOWN, ids=[command for command, _ in SHOWN])
def test_a_command_prints_what_is_shown(tmp_path, command, shown):
    _, printed = on_terminal(f"{command} 2> /dev/null", cwd=tmp_path)  # A slow run would draw a bar.
    printed = re.sub(r"(?m) +$", "", printed)
    assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@posix_only
@pytest.mark.parametrize("page", pages_with("```bash"))
def test_scripts_succeed(tmp_path, page):
    result = shell("set -euo pipefail\n" + "".join(blocks("bash", PAGES[page])), tmp_path)
    assert result.code == 0, result.err


@pytest.mark.parametrize("page", pages_with("```pycon"))
def test_python_prints_what_is_shown(page):
    test = doctest.DocTestParser().get_doctest("".join(blocks("pycon", PAGES[page])), {}, page.name, None, 0)
    outcome = doctest.DocTestRunner().run(test)
    assert outcome.attempted
    assert not outcome.failed


LINK = r"\]\((?!https:)([^)#]*)#?([^)]*)\)"


@pytest.mark.parametrize("page", pages_with(LINK))
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(LINK, PAGES[page]):
        target = (page.parent / name).resolve() if name else page
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-") for title in headings]


LAYERS = "|".join(path.parent.name for path in ROOT.glob("fishcount/*/__init__.py"))
NAME = rf"`((?:{LAYERS})\.[\w.]+)`"


@pytest.mark.parametrize("page", pages_with(NAME))
def test_named_functions_exist(page):
    for name in re.findall(NAME, PAGES[page]):
        assert pkgutil.resolve_name(f"fishcount.{name}")


FILE = r"`(?:python )?((?:fishcount|tests|benchmarks|examples|\.ci)/[\w./-]*)"


@pytest.mark.parametrize("page", pages_with(FILE))
def test_named_files_exist(page):
    assert [name for name in re.findall(FILE, PAGES[page]) if not (ROOT / name).exists()] == []


def test_the_readme_lists_every_page_and_the_code_names_no_other():
    pages = {path.name for path in ROOT.glob("docs/*.md")}
    assert set(re.findall(r"(?m)^\| \[.*\]\(docs/(.*)\) \|", PAGES[ROOT / "README.md"])) == pages
    for folder in ("fishcount", "tests", "benchmarks", "examples"):
        for path in (ROOT / folder).rglob("*.py"):
            assert set(re.findall(r"docs/([\w-]+\.md)", path.read_text("utf-8"))) <= pages, path


def test_the_readme_has_the_first_terms_of_each_family():
    rows = re.findall(r"(?m)^\| `(\w+)` \|.*\| (1, [0-9, ]+) \|", PAGES[ROOT / "README.md"])
    assert rows == [(family, ", ".join(map(str, fishcount.count(family, size=5)))) for family in FAMILIES]


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("objects.md", BY_NAME),
        ("commands.md", [option for p in PARAMETERS for option in p.opts if option.startswith("--")]),
        ("python.md", fishcount.__all__),
    ],
)
def test_the_manual_is_complete(page, names):
    assert [name for name in names if f"`{name}" not in PAGES[ROOT / "docs" / page]] == []
