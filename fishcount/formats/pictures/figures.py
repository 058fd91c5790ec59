"""Pictures for a paper, through matplotlib. They use no window and none of pyplot's global state."""

from math import nan

from matplotlib.axes import Axes
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure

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
from fishcount.formats.pictures.style import ACCENT, INK, label_axes, legend_above, titled_figure, whole_ticks

# Among many values, those with less than this fraction of the largest share are left out of the frame.
FAINTEST = 1e-6
FEW_VALUES = 30

MOST_MARKED_POINTS = 60
MOST_SEPARATE_BARS = 80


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
    legend_above(axes)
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
    axes.yaxis.set_major_locator(whole_ticks())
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
    legend_above(axes)
    return figure


def approach(result: Asymptotics) -> Figure:
    """Two ratios against n, each with its limit: side by side, or one above the other in a tall figure."""
    figure = titled_figure(capitalised(result.objects), (9, 3.8), rf"\mathrm{{law}}(n) = {result.law_latex}")
    rows, columns = (1, 2) if figure.get_figwidth() > figure.get_figheight() else (2, 1)
    _ratio_and_limit(figure.add_subplot(rows, columns, 1), "count / law", result.growth)
    _ratio_and_limit(figure.add_subplot(rows, columns, 2), "primitive / all", result.primitive_fraction)
    return figure


def _ratio_and_limit(axes: Axes, name: str, limit: Limit) -> None:
    label_axes(axes, "n", name)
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
    legend_above(axes)


def _frame(title: str, x_label: str, y_label: str) -> tuple[Figure, Axes]:
    figure = titled_figure(title)
    axes = figure.add_subplot()
    label_axes(axes, x_label, y_label)
    return figure, axes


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
