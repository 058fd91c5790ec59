"""The pictures of --plot-file, through matplotlib. They use no window and none of pyplot's global state.

There are four: the `distribution` of counts, the `means` of a statistic, the `approach` of ratios to their
limits, and the `object_figure` of one order or matrix. Each is made and saved under `figure_style`: the
user's matplotlibrc decides how it looks, but may not break it.
"""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from math import nan
from textwrap import wrap

from matplotlib import matplotlib_fname, rc_context, rcParams, rcParamsDefault
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.ticker import MaxNLocator

from fishcount.analysis.asymptotics import Asymptotics, Limit
from fishcount.families.naming import capitalised, objects_of, title_of
from fishcount.families.request import Counts, Request
from fishcount.formats.moments import MomentListing
from fishcount.formats.pictures.curves import (
    Shares,
    last_shares,
    logarithms,
    means_and_deviations,
    settled_ratios,
)
from fishcount.matrices.sparse import SparseMatrix

INK, ACCENT = "#1f4e79", "#c0504d"
POINTS_PER_INCH = 72

# The mean width of a letter in a title, as a share of the font's size, with some room to spare.
LETTER_WIDTH = 0.58
MOST_TITLE_LINES = 4

# Among many values, those with less than this fraction of the largest share are left out of the frame.
FAINTEST = 1e-6
FEW_VALUES = 30

MOST_MARKED_POINTS = 60
MOST_SEPARATE_BARS = 80

SIDE_INCHES = 6.4  # of the picture of one object
MARGIN_INCHES = 1.2  # about what the title, the ticks and the labels take of each side

# Up to so many elements or rows, each has room for a mark of its own.
FEW_ELEMENTS = 40
# Past so many elements a picture could not tell them apart, and a vector file would be huge.
MANY_ELEMENTS = 5000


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


def distribution(request: Request, counts: Counts) -> Figure:
    """The growth of the counts, a histogram or a heat map, for no, one or two statistics."""
    if not request.by:
        return _growth(request, counts)
    shares = last_shares(request, counts)
    if len(shares) >= FEW_VALUES:
        faintest = FAINTEST * max(shares.values())
        shares = {values: share for values, share in shares.items() if share >= faintest}
    title = f"{capitalised(objects_of(request))}, at {request.index.phrase} {request.last}"
    if len(request.by) == 2:
        return _heat_map(title, request, shares)
    return _histogram(title, request, {k: share for (k,), share in shares.items()})


def _growth(request: Request, counts: Counts) -> Figure:
    figure, axes = _frame(title_of(request), request.index.phrase, r"$\log_{10}$ of the count")
    points = logarithms(counts)
    _curve(axes, list(points), list(points.values()))
    _show_from_zero(axes, max(points.values(), default=0))
    if not points:
        axes.text(0.5, 0.5, "every count is 0", ha="center", transform=axes.transAxes)
        axes.set_xlim(request.first - 0.5, request.last + 0.5)
    return figure


def _histogram(title: str, request: Request, shares: dict[int, float]) -> Figure:
    """A bar for each value, with the mean and a band of one standard deviation around it."""
    figure, axes = _frame(title, request.by[0].phrase, "share of the objects")
    mean = sum(k * share for k, share in shares.items())
    deviation = sum((k - mean) ** 2 * share for k, share in shares.items()) ** 0.5
    axes.bar(
        list(shares), list(shares.values()), color=INK, width=0.8 if len(shares) < MOST_SEPARATE_BARS else 1
    )
    axes.axvline(mean, color=ACCENT, lw=1, label=f"mean {mean:.2f}")
    if len(shares) > 1:
        low, high = max(mean - deviation, min(shares)), min(mean + deviation, max(shares))
        axes.axvspan(
            low, high, color=ACCENT, alpha=0.15, lw=0, zorder=0, label=f"standard deviation {deviation:.2f}"
        )
    else:
        axes.set_xlim(mean - 0.9, mean + 0.9)
    _legend_above(axes)
    return figure


def _heat_map(title: str, request: Request, shares: Shares) -> Figure:
    """A square for each pair of values, coloured by the logarithm of its share."""
    figure, axes = _frame(title, request.by[0].phrase, request.by[1].phrase)
    xs, ys = (range(min(values), max(values) + 1) for values in zip(*shares, strict=True))
    largest = max(shares.values())
    image = axes.imshow(
        [[shares.get((x, y), nan) for x in xs] for y in ys],
        origin="lower",
        extent=(xs[0] - 0.5, xs[-1] + 0.5, ys[0] - 0.5, ys[-1] + 0.5),
        aspect="auto",
        interpolation="nearest",
        # The scale spans at least a factor of ten, so that it has a range even if all shares are equal.
        norm=LogNorm(min(*shares.values(), largest / 10), largest),
    )
    axes.yaxis.set_major_locator(_whole_ticks())
    figure.colorbar(image, label="share of the objects\n(blank if none or very few)")
    return figure


def means(listing: MomentListing) -> Figure:
    """The mean against the index, in a band of one standard deviation that stops at 0, as statistics do."""
    request = listing.request
    figure, axes = _frame(capitalised(objects_of(request)), request.index.phrase, listing.statistic.phrase)
    curve = means_and_deviations(listing.moments)
    indices = [n for n, _, _ in curve]
    lows = [max(mean - deviation, 0) for _, mean, deviation in curve]
    highs = [mean + deviation for _, mean, deviation in curve]
    _curve(axes, indices, [mean for _, mean, _ in curve], "mean")
    if len(indices) == 1:  # A band over a single index would have no width.
        indices_of_band, lows, highs = [indices[0] - 0.1, indices[0] + 0.1], lows * 2, highs * 2
    else:
        indices_of_band = list(map(float, indices))
    axes.fill_between(
        indices_of_band, lows, highs, color=INK, alpha=0.18, lw=0, label="one standard deviation"
    )
    _show_from_zero(axes, max(highs))
    _legend_above(axes)
    return figure


def approach(result: Asymptotics) -> Figure:
    """Two ratios against n, each with its limit: side by side, or one above the other in a tall figure."""
    figure = _titled_figure(capitalised(result.objects), (9, 3.8), rf"\mathrm{{law}}(n) = {result.law_latex}")
    rows, columns = (1, 2) if figure.get_figwidth() > figure.get_figheight() else (2, 1)
    _ratio_and_limit(figure.add_subplot(rows, columns, 1), "count / law", result.growth)
    _ratio_and_limit(figure.add_subplot(rows, columns, 2), "primitive / all", result.primitive_fraction)
    return figure


def _ratio_and_limit(axes: Axes, name: str, limit: Limit) -> None:
    _label_axes(axes, "n", name)
    ratios = dict(settled_ratios(limit))
    _curve(axes, list(ratios), list(map(float, ratios.values())))
    # Unlike axhline, a plotted line counts as data, and so the margins keep it clear of the axis.
    axes.plot(
        [min(ratios), max(ratios)],
        [float(limit.constant)] * 2,
        color=ACCENT,
        ls="--",
        lw=1,
        label=f"limit {limit.constant:.7g}",
    )
    axes.margins(y=0.12)
    axes.ticklabel_format(axis="y", useOffset=False)
    _legend_above(axes)


def object_figure(title: str, matrix: SparseMatrix, is_order: bool) -> Figure:
    """An order's intervals, or else the cells of the matrix. An order of few elements gets a low figure."""
    height = min(1.6 + min(matrix.size, FEW_ELEMENTS) / 4, SIDE_INCHES) if is_order else SIDE_INCHES
    figure = _titled_figure(title, inches=(SIDE_INCHES, height))
    axes = figure.add_subplot()
    axes.set_xlim(0.5, max(matrix.magnitude, 1) + 0.5)
    axes.yaxis.set_major_locator(_whole_ticks())
    width_points, height_points = (
        max(inches - MARGIN_INCHES, 0.5) * POINTS_PER_INCH for inches in figure.get_size_inches()
    )
    if is_order:
        _draw_intervals(axes, matrix, height_points)
    else:
        _draw_matrix(axes, matrix, min(width_points, height_points))
    if not matrix.entries:
        axes.set(xticks=[], yticks=[])
    return figure


def _draw_intervals(axes: Axes, matrix: SparseMatrix, height_points: float) -> None:
    """A bar for each element from the top down, numbered as in the form `intervals`.

    Past MANY_ELEMENTS elements, a bar stands for a whole class of indistinguishable ones.
    """
    each_element = matrix.size <= MANY_ELEMENTS
    _label_axes(axes, "point", "element" if each_element else "class of indistinguishable elements")
    intervals = matrix.intervals() if each_element else sorted(matrix.entries)
    few = len(intervals) <= FEW_ELEMENTS
    # Among many, a bar overhangs its ends, so that the bar of a single point still shows.
    overhang = 0 if few else 0.4
    bars = [((i - overhang, y), (j + overhang, y)) for y, (i, j) in enumerate(intervals, 1)]
    width = min(0.7 * height_points / max(len(bars), 1), 2)
    axes.add_collection(
        LineCollection(bars, colors=INK, linewidths=width, rasterized=len(bars) > MANY_ELEMENTS)
    )
    if few:
        ends = [end for bar in bars for end in bar]
        axes.plot(
            [x for x, _ in ends],
            [y for _, y in ends],
            "o",
            color=INK,
            markersize=min(0.7 * height_points / max(len(bars), 1), 5),
        )
        axes.vlines(range(1, matrix.magnitude + 1), 0.5, len(bars) + 0.5, color="0.9", lw=0.8, zorder=0)
    axes.set_ylim(max(len(bars), 1) + 0.5, 0.5)


def _draw_matrix(axes: Axes, matrix: SparseMatrix, side_points: float) -> None:
    """A square for each nonzero cell, with its entry written in it where there is room."""
    _label_axes(axes, "column", "row")
    axes.spines[["top", "right"]].set_visible(True)
    m = max(matrix.magnitude, 1)
    side = max(0.85 * side_points / m, 1.5 if len(matrix.entries) <= MANY_ELEMENTS else 0)
    numbered = m <= FEW_ELEMENTS and max(matrix.entries.values(), default=0) < 100
    edges = [k + 0.5 for k in range(m + 1)]
    axes.stairs(edges[1:], edges, baseline=0.5, fill=True, color="0.95")  # the cells that may be nonzero
    for label, color, is_one in (("entry 1", INK, True), ("larger entry", ACCENT, False)):
        if cells := [cell for cell, entry in matrix.entries.items() if (entry == 1) == is_one]:
            rows, columns = zip(*cells, strict=True)
            axes.scatter(
                columns,
                rows,
                side**2,
                color,
                marker="s",
                lw=0,
                label=label,
                rasterized=len(cells) > MANY_ELEMENTS,
            )
    if numbered:
        for (i, j), entry in matrix.entries.items():
            axes.text(j, i, str(entry), color="white", ha="center", va="center", size=min(0.6 * side, 14))
    else:
        _legend_above(axes, marker_scale=8 / side)
    axes.set(ylim=(m + 0.5, 0.5), aspect="equal")


def _frame(title: str, x_label: str, y_label: str) -> tuple[Figure, Axes]:
    figure = _titled_figure(title)
    axes = figure.add_subplot()
    _label_axes(axes, x_label, y_label)
    return figure, axes


def _titled_figure(title: str, inches: tuple[float, float] = (6.4, 4), formula: str = "") -> Figure:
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


def _label_axes(axes: Axes, x_label: str, y_label: str) -> None:
    """Name both axes, put the ticks of x on whole numbers, and open the frame at the top and the right."""
    axes.set(xlabel=x_label, ylabel=y_label)
    axes.xaxis.set_major_locator(_whole_ticks())
    axes.spines[["top", "right"]].set_visible(False)


def _whole_ticks() -> MaxNLocator:
    return MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1)


def _legend_above(axes: Axes, marker_scale: float = 1) -> None:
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


def _curve(axes: Axes, indices: list[int], values: list[float], label: str | None = None) -> None:
    marker = "." if len(indices) < MOST_MARKED_POINTS else ""
    axes.plot(indices, values, color=INK, marker=marker, label=label)
    if len(indices) == 1:
        axes.set_xlim(indices[0] - 0.9, indices[0] + 0.9)


def _show_from_zero(axes: Axes, highest: float) -> None:
    """Keep negative ticks off an axis whose values cannot be negative, even if all of them are 0."""
    if axes.get_ylim()[0] < 0:
        top = highest or 1
        axes.set_ylim(-0.03 * top, 1.05 * top)  # A value of 0 stays clear of the axis.
