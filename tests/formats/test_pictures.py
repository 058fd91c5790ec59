import json
import re
import sys
from math import exp, pi
from pathlib import Path
from xml.etree import ElementTree

import pytest
from matplotlib import rc_context, rcParamsDefault
from matplotlib.figure import Figure
from matplotlib.image import imread

from tests.support import FISHBURN, PRIMITIVE, assert_refused, posix_only, shell


def test_bars_are_in_proportion_to_the_counts(cli):
    bars = cli("general -n 4 --by mag --plot").out.splitlines()[-4:]
    assert [line.split()[1] for line in bars] == ["6.67%", "40.00%", "46.67%", "6.67%"]
    assert [round(7 * line.count("█") / bars[2].count("█")) for line in bars] == [1, 6, 7, 1]


@pytest.mark.parametrize(
    "line",
    [
        "primitive --magnitude 50 --last --by minimal",
        "stats general 40 --of minimal",
        "stats general 0 --of mag",
        "asymptotics general 60",
    ],
)
def test_a_chart_keeps_out_of_a_format_for_programs(cli, line):
    result = cli(f"{line} --plot -f json")
    assert json.loads(result.out)["rows"]
    assert result.err.strip()
    assert result.err in cli(f"{line} --plot").out


@pytest.fixture
def drawn(cli, monkeypatch):
    """Runs a command with --plot-file, and gives the figure that it saved."""
    saved, save = [], Figure.savefig
    monkeypatch.setattr(Figure, "savefig", lambda self, *a, **k: (save(self, *a, **k), saved.append(self)))

    def call(line, name="a.png"):
        assert cli(line, "--plot-file", name) == cli(line)
        return saved.pop()

    return call


def test_growth_is_the_logarithm_of_each_count(drawn):
    (axes,) = drawn("general 14").axes
    assert list(axes.lines[0].get_xdata()) == list(range(15))
    assert 10 ** axes.lines[0].get_ydata() == pytest.approx(FISHBURN)


def test_counts_beyond_the_range_of_floats_are_drawn(drawn):
    # Magnitude 1 has one matrix for each entry, and here the entry 1 weighs 10^400.
    (axes,) = drawn(f"general --magnitude 1 --cell 1+{10**400}x").axes
    assert list(axes.lines[0].get_ydata()) == pytest.approx([0, 400])
    (axes,) = drawn(f"general --magnitude 1 --cell 1+{10**400}x+{3 * 10**400}x^2 --by size").axes
    assert [bar.get_height() for bar in axes.containers[0]] == pytest.approx([0.25, 0.75])


def test_a_histogram_has_the_shares_and_their_mean(drawn):
    figure = drawn("general 4 --by magnitude")
    (axes,) = figure.axes
    bars = {round(bar.get_center()[0]): 15 * bar.get_height() for bar in axes.containers[0]}
    assert bars == pytest.approx({1: 1, 2: 6, 3: 7, 4: 1})  # A137251
    assert axes.lines[0].get_xdata()[0] == pytest.approx(38 / 15)
    assert (axes.get_xlabel(), axes.get_ylabel()) == ("magnitude", "share of the objects")
    assert figure.get_suptitle() == "Interval orders, at size 4"


def test_a_heat_map_has_each_share_in_its_place(drawn):
    # The five orders on three elements, as (magnitude, minimal): (1, 3), (2, 1), (2, 2) twice, and (3, 1).
    image = drawn("general 3 --by magnitude,minimal").axes[0].images[0]
    assert (image.origin, list(image.get_extent())) == ("lower", [0.5, 3.5, 0.5, 3.5])
    assert (5 * image.get_array().filled(0)).round(9).tolist() == [[0, 1, 1], [0, 2, 0], [1, 0, 0]]


def test_the_band_of_the_means_is_one_deviation_wide_and_stops_at_zero(drawn):
    # The five orders on three elements have 3, 1, 0, 0 and 0 isolated ones, and those on two have 2 and 0.
    (axes,) = drawn("stats general 3 --from 2 --of isolated").axes
    assert axes.lines[0].get_xydata().round(9).tolist() == [[2, 1], [3, 0.8]]
    corners = {(x, round(y, 9)) for x, y in axes.collections[0].get_paths()[0].vertices}
    assert corners == {(2, 0), (2, 2), (3, 0), (3, round(0.8 + (2 - 0.8**2) ** 0.5, 9))}


def test_the_band_of_a_histogram_stops_at_the_least_value(drawn):
    (axes,) = drawn("general 3 --by isolated").axes
    band = axes.patches[-1].get_window_extent().transformed(axes.transData.inverted())
    assert list(band.intervalx) == pytest.approx([0, 0.8 + (2 - 0.8**2) ** 0.5])


def test_the_approach_shows_the_ratios_and_a_limit_clear_of_the_frame(drawn):
    growth, fraction = drawn("asymptotics general 20").axes
    assert fraction.lines[0].get_xydata()[9].tolist() == pytest.approx([10, PRIMITIVE[10] / FISHBURN[10]])
    # The paper's Fact 5.2.
    assert list(fraction.lines[1].get_ydata()) == pytest.approx([exp(-(pi**2) / 6)] * 2)
    for axes in (growth, fraction):
        low, high = axes.get_ylim()
        assert 0.08 < (axes.lines[1].get_ydata()[0] - low) / (high - low) < 0.92


@pytest.mark.parametrize(
    "line",
    [
        "general 10 --by magnitude",
        "stats selfdual 10 --of isolated",
        "asymptotics selfdual 60",
        "sample rowfishburn 80 --seed 1",
    ],
)
def test_a_legend_is_in_the_figure_and_covers_nothing(drawn, line):
    figure = drawn(line)
    figure.draw_without_rendering()
    (title,) = figure.texts
    for axes in figure.axes:
        legend = axes.get_legend().get_window_extent()
        assert not legend.overlaps(axes.get_window_extent())
        assert not legend.overlaps(title.get_window_extent())
        assert all(figure.bbox.contains(*corner) for corner in legend.corners())


@pytest.mark.parametrize(
    "line",
    ["general 0", "general 3 --where iso=7", "general 0 --by mag,minimal", "stats general 1 --last --of mag"],
)
def test_the_smallest_pictures_have_ticks_only_at_possible_values(drawn, line):
    axes = drawn(line).axes[0]
    for axis in (axes.xaxis, axes.yaxis):
        low, high = axis.get_view_interval()
        assert min(tick for tick in axis.get_ticklocs() if low <= tick <= high) >= 0


def test_the_ending_chooses_the_kind_of_file_and_a_pdf_has_no_type_3_font(drawn):
    for name in ("a.PNG", "a.svg", "a.pdf"):
        drawn("general 3", name)
    assert imread("a.PNG").shape[:2] == (800, 1280)
    assert ElementTree.parse("a.svg").getroot().tag.endswith("}svg")
    assert set(re.findall(rb"/Subtype /(\w*Type\d)", Path("a.pdf").read_bytes())) == {
        b"Type0",
        b"CIDFontType2",
    }


@pytest.mark.parametrize(
    ("settings", "line", "pixels"),
    [
        ("figure.figsize: 3, 2.5\nsavefig.dpi: 50", "asymptotics general 20", (125, 150)),
        ("figure.figsize: 3, 2.5", "sample general 5", (500, 600)),
        ("figure.dpi: 100", "general 5", (400, 640)),
    ],
)
def test_the_size_and_dpi_of_a_matplotlibrc_are_followed(cli, settings, line, pixels):
    Path("matplotlibrc").write_text(settings)
    with rc_context(fname="matplotlibrc"):  # In a new process, importing matplotlib would load it.
        assert cli(f"{line} --plot-file a.png").err == ""
    assert imread("a.png").shape[:2] == pixels


def test_without_matplotlib_it_says_how_to_install_it_before_any_work(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    assert_refused(
        cli("selfdual -n 9000 --plot-file a.png"),
        "-m pip install matplotlib",
        "pipx inject",
        "uv pip install",
    )


def test_what_cannot_be_drawn_is_refused(cli):
    assert_refused(cli("general --plot"), "--by magnitude")
    assert_refused(cli("general --by mag --mod 5 --plot"), "--mod")
    assert_refused(cli("general --by mag,min,max --plot-file a.png"), "at most two")
    assert_refused(cli("general --cell 1+x-x^3 --by mag --plot"), "entry 3", "negative weight")
    assert_refused(cli("general -n 9000 --cell 1-x --plot-file a.png"), "negative weight")
    assert_refused(cli("general --plot-file a.jpg"), ".png")
    assert_refused(cli("general --plot-file a.png -o ./a.png"), "same file")
    assert "nothing to plot" in cli("general -n 3 --by mag --where iso=2 --plot").err


@posix_only
@pytest.mark.parametrize(
    "setup",
    [
        "export MPLBACKEND=module://matplotlib_inline.backend_inline",
        "export MPLBACKEND=inline",
        r"printf 'text.usetex: True\nfont.family: serif\nfont.serif: Computer Modern\n' > matplotlibrc",
        r"printf 'text.usetex: True\nfont.family: Helvetica\nbackend: module://missing\n' > matplotlibrc",
    ],
)
def test_settings_meant_for_other_programs_do_no_harm(tmp_path, setup):
    # With this path there is no LaTeX.
    line = f"PATH= '{sys.executable}' -m fishcount general 1 --plot-file a.png"
    assert shell(f"{setup}; {line}", tmp_path) == (0, "0 1\n1 1\n", "")
    assert imread(tmp_path / "a.png").shape[:2] == (800, 1280)


@posix_only
def test_no_switch_of_a_matplotlibrc_breaks_a_picture(tmp_path):
    """Every switch is turned the other way. The heat map has an image, and formulas on its scale."""
    switches = (f"{name}: {not value}" for name, value in rcParamsDefault.items() if isinstance(value, bool))
    (tmp_path / "matplotlibrc").write_text("\n".join([*switches, "svg.fonttype: none"]))
    assert shell("fishcount general 8 --by min,max --plot-file a.svg", tmp_path).code == 0
    assert {path.name for path in tmp_path.iterdir()} == {"a.svg", "matplotlibrc"}
    picture = ElementTree.parse(tmp_path / "a.svg").getroot()
    links = [image.get("{http://www.w3.org/1999/xlink}href") for image in picture.iterfind(".//{*}image")]
    assert {link[:5] for link in links} == {"data:"}
    shown = "".join(picture.itertext())
    assert "share of the objects" in shown
    assert "$" not in shown


def test_the_law_in_a_title_is_typeset(cli):
    assert cli("asymptotics selfdual 80 --plot-file a.svg").code == 0
    picture = Path("a.svg").read_text(encoding="utf-8")
    assert re.search(r"<!-- \$\\mathrm\{law\}\(n\) = .*\\sqrt\{n\}.*\$ -->", picture)
