"""What all figures share. The user's matplotlibrc decides how they look, but may not break them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from textwrap import wrap

from matplotlib import matplotlib_fname, rc_context, rcParams, rcParamsDefault
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.ticker import MaxNLocator

INK, ACCENT = "#1f4e79", "#c0504d"
POINTS_PER_INCH = 72

# The mean width of a letter in a title, as a share of the font's size, with some room to spare.
LETTER_WIDTH = 0.58
MOST_TITLE_LINES = 4


@contextmanager
def figure_style() -> Iterator[None]:
    """The settings under which a figure is made and saved."""
    given = _set_by_user()
    with rc_context():
        if "pdf.fonttype" not in given:
            rcParams["pdf.fonttype"] = 42  # TrueType; many journals refuse the default, Type 3.
        if not given & {"savefig.dpi", "figure.dpi"}:
            rcParams["savefig.dpi"] = 200
        if "figure.titlesize" not in given:
            rcParams["figure.titlesize"] = (
                rcParams["axes.titlesize"] if "axes.titlesize" in given else 1.1 * rcParams["font.size"]
            )
        if rcParams["text.usetex"]:
            _leave_out_tex()
        rcParams["svg.image_inline"] = True  # A picture is one file, with no links to others.
        rcParams["text.parse_math"] = True  # Our labels have formulas between dollars.
        yield


def _set_by_user() -> set[str]:
    """The names of the settings in the matplotlibrc. In matplotlib's own file they are all comments."""
    with open(matplotlib_fname(), encoding="utf-8", errors="replace") as file:
        return set(re.findall(r"(?m)^\s*([\w.]+)\s*:", file.read()))


def _leave_out_tex() -> None:
    """LaTeX may be missing, and our labels are no LaTeX. matplotlib cannot find TeX's fonts either."""
    rcParams.update(rcParamsDefault.find_all(r"^font\.(serif|sans-serif|monospace)|^text\.usetex"))
    if not set(rcParams["font.family"]) <= {"serif", "sans-serif", "monospace"}:
        rcParams["font.family"] = "serif"


def titled_figure(title: str, inches: tuple[float, float] = (6.4, 4), formula: str = "") -> Figure:
    """An empty figure of this size, or of the matplotlibrc's, with each line of the title wrapped to fit.

    A `formula` in LaTeX makes the last line of the title, and is never broken.
    """
    figure = Figure(figsize=None if "figure.figsize" in _set_by_user() else inches, layout="constrained")
    font_size = FontProperties(size=rcParams["figure.titlesize"]).get_size_in_points()
    letters = max(int(figure.get_figwidth() * POINTS_PER_INCH / (LETTER_WIDTH * font_size)), 10)
    lines = [_evenly_wrapped(line, letters) for line in title.splitlines()]
    figure.suptitle("\n".join([*lines, f"${formula}$"] if formula else lines))
    return figure


def _evenly_wrapped(text: str, letters: int) -> str:
    """The text in as few lines as fit, of like lengths, so that no word is left alone on the last."""
    lines = wrap(text, letters, max_lines=MOST_TITLE_LINES, placeholder="...")
    for narrower in range(letters - 1, 0, -1):
        candidate = wrap(text, narrower, break_long_words=False, break_on_hyphens=False)
        if len(candidate) == len(lines) and all(len(line) <= letters for line in candidate):
            lines = candidate
    return "\n".join(lines)


def label_axes(axes: Axes, x_label: str, y_label: str) -> None:
    """Name both axes, put the ticks of x on whole numbers, and open the frame at the top and the right."""
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.xaxis.set_major_locator(whole_ticks())
    axes.spines[["top", "right"]].set_visible(False)


def whole_ticks() -> MaxNLocator:
    return MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)


def legend_above(axes: Axes, marker_scale: float = 1) -> None:
    """Outside the frame, where the legend can cover nothing. A narrow figure gets one item a line."""
    figure = axes.figure
    assert isinstance(figure, Figure)
    has_room = figure.get_figwidth() * POINTS_PER_INCH > 32 * rcParams["font.size"]
    axes.legend(
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=2 if has_room else 1,
        frameon=False,
        borderaxespad=0.2,
        handlelength=1.4,
        handletextpad=0.5,
        markerscale=marker_scale,
    )
