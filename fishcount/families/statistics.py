"""The statistics: each by its definition on a matrix, and most of them also by weights on the regions.

The minimal elements, say, are the sum of the first row. That row is the regions X and Y, so the weights
on (V, W, X, Y) are (0, 0, 1, 1). Enumeration reads the definitions and the generating functions read the
weights, so each tests the other.

No weights give the height, the width, the trace or the ones. Enumeration counts by such a statistic, unless
`counting.planner` lists a route that has a formula for it.
"""

from collections.abc import Callable
from functools import cache
from itertools import count
from operator import getitem, itemgetter
from typing import NamedTuple

from fishcount.errors import RequestError
from fishcount.families.shapes import Matrix, Region, Shape
from fishcount.text import did_you_mean, normal_form

# What one element adds to the statistic, in the regions V, W, X and Y.
RegionWeights = tuple[int, int, int, int]

_NONE: RegionWeights = (0, 0, 0, 0)
_LAST = itemgetter(-1)


class Statistic(NamedTuple):
    """A number that each matrix has. The first five fields define it, and the others are optional."""

    name: str
    aliases: tuple[str, ...]
    phrase: str  # for titles
    in_matrix: str  # the definition in words
    on_matrix: Callable[[Matrix], int]
    weights: RegionWeights | None = _NONE  # None if the statistic is defined on self-dual matrices only
    self_dual_weights: RegionWeights = _NONE
    classes: int = 0  # the multiple of the classes, which are the nonzero cells
    magnitude: int = 0  # the multiple of the magnitude
    constant: int = 0  # added for every matrix but the empty one
    orders_only: bool = False  # whether it is undefined on row-Fishburn matrices
    at_most: "Statistic | None" = None  # if it has no weights: a statistic with weights that it never exceeds

    def __repr__(self) -> str:
        return self.name

    @property
    def has_weights(self) -> bool:
        """Whether it is a weighted sum of the regions, the classes and the magnitude, plus a constant."""
        return bool(self.classes or self.magnitude) or self.self_dual_weights != _NONE

    def is_defined_in(self, shape: Shape) -> bool:
        return (shape.is_mirrored or self.weights is not None) and (shape.is_order or not self.orders_only)

    def weights_in(self, shape: Shape) -> RegionWeights:
        """What one element in each region adds to the statistic."""
        return self.weights if self.weights and not shape.is_mirrored else self.self_dual_weights

    def per_cell(self, shape: Shape, region: Region) -> int:
        """What a nonzero cell adds to the statistic, whatever its entry. A symmetric pair is two classes."""
        return self.classes * SIZE.weights_in(shape)[region]

    def of(self, matrix: Matrix) -> int:
        return self.on_matrix(matrix) if matrix else 0


def _size(matrix: Matrix) -> int:
    return sum(map(sum, matrix))


def _cells_with(entry: int, matrix: Matrix) -> int:
    cells = 0
    for row in matrix:  # A plain loop is quickest, and a listing measures every matrix.
        cells += row.count(entry)
    return cells


def _classes(matrix: Matrix) -> int:
    return len(matrix) ** 2 - _cells_with(0, matrix)


def _below_antidiagonal(matrix: Matrix) -> int:
    return sum(sum(row[len(matrix) - i :]) for i, row in enumerate(matrix))


def _antidiagonal(matrix: Matrix) -> int:
    return sum(row[-1 - i] for i, row in enumerate(matrix))


def _last_column(matrix: Matrix) -> int:
    return sum(map(_LAST, matrix))


def _height(matrix: Matrix) -> int:
    """Build a longest chain from its top: of the intervals that end before it, add one that starts last."""
    height, start = 0, len(matrix)
    for i in reversed(range(len(matrix))):
        if any(matrix[i][i:start]):
            height, start = height + 1, i
    return height


def _width(matrix: Matrix) -> int:
    """The most intervals that hold one point: those that start by it, less those that end before it."""
    width = held = 0
    for p, column in enumerate(zip(*matrix)):  # noqa: B905 (the rows are of one length, and `strict` is slow)
        held += sum(matrix[p])
        if held > width:
            width = held
        held -= sum(column)
    return width


# fmt: off
SIZE = Statistic(
    "size", (), "size", "the sum of all entries",
    _size, (1, 1, 1, 1), (2, 2, 1, 1))
MAGNITUDE = Statistic(
    "magnitude", ("mag", "dimension"), "magnitude", "the number of rows",
    len, magnitude=1)
CLASSES = Statistic(
    "classes", (), "classes of indistinguishable elements", "the number of nonzero entries",
    _classes, classes=1)
ISOLATED = Statistic(
    "isolated", ("iso",), "isolated elements", "the last entry of the first row",
    lambda m: m[0][-1], (0, 0, 1, 0), (0, 0, 1, 0))
ASCENTS = Statistic(
    "ascents", (), "ascents", "the number of rows after the first",
    lambda m: len(m) - 1, magnitude=1, constant=-1, orders_only=True)
DESCENTS = Statistic(
    "descents", (), "descents", "the number of nonzero entries less the number of rows",
    lambda m: _classes(m) - len(m), classes=1, magnitude=-1, orders_only=True)
FLATS = Statistic(
    "flats", (), "flat steps", "the sum of all entries less the number of nonzero entries",
    lambda m: _size(m) - _classes(m), (1, 1, 1, 1), (2, 2, 1, 1), classes=-1, orders_only=True)
REDUCED_SIZE = Statistic(
    "reduced-size", ("rs",), "reduced size", "the sum of the entries on or below the north-east diagonal",
    lambda m: _antidiagonal(m) + _below_antidiagonal(m), None, (1, 1, 1, 1))
HEIGHT = Statistic(
    "height", (), "height",
    "the length of a longest run of nonzero cells (each in a row past the column of the one before)",
    _height, orders_only=True, at_most=MAGNITUDE)
WIDTH = Statistic(
    "width", (), "width", "the maximum over p of the sum of the entries (i, j) with i <= p <= j",
    _width, orders_only=True, at_most=SIZE)
TRACE = Statistic(
    "trace", (), "trace", "the sum of the main diagonal",
    lambda m: sum(map(getitem, m, count())), at_most=SIZE)
ONES = Statistic(
    "ones", (), "entries equal to 1", "the number of entries equal to 1",
    lambda m: _cells_with(1, m), at_most=CLASSES)

STATISTICS = (
    SIZE,
    MAGNITUDE,
    Statistic("minimal", ("zeros",), "minimal elements", "the sum of the first row",
              lambda m: sum(m[0]), (0, 0, 1, 1), (1, 0, 1, 0)),
    Statistic("maximal", (), "maximal elements", "the sum of the last column",
              _last_column, (1, 0, 1, 0), (1, 0, 1, 0)),
    ISOLATED,
    Statistic("nonisolated-minimal", ("min",), "non-isolated minimal elements",
              "the sum of the first row without its last entry",
              lambda m: sum(m[0][:-1]), (0, 0, 0, 1), (1, 0, 0, 0)),
    Statistic("nonisolated-maximal", ("max",), "non-isolated maximal elements",
              "the sum of the last column without its first entry",
              lambda m: _last_column(m[1:]), (1, 0, 0, 0), (1, 0, 0, 0)),
    Statistic("internal", ("int",), "internal elements",
              "the sum of the entries outside the first row and the last column",
              lambda m: sum(sum(row[:-1]) for row in m[1:]), (0, 1, 0, 0), (0, 2, 0, 1)),
    CLASSES,
    Statistic("antidiagonal", ("diag",), "sum of the north-east diagonal without the corner",
              "the sum of the north-east diagonal without the corner",
              lambda m: _antidiagonal(m) - m[0][-1], None, (0, 0, 0, 1)),
    Statistic("southeast", ("se",), "sum of the south-east cells outside the last column",
              "the sum of the entries below the north-east diagonal and outside the last column",
              lambda m: _below_antidiagonal(m) - _last_column(m[1:]), None, (0, 1, 0, 0)),
    REDUCED_SIZE,
    ASCENTS,
    DESCENTS,
    FLATS,
    HEIGHT,
    WIDTH,
    TRACE,
    ONES,
)
# fmt: on

BY_NAME = {name: statistic for statistic in STATISTICS for name in (statistic.name, *statistic.aliases)}
_SHORT_ALIASES = {alias for statistic in STATISTICS for alias in statistic.aliases if len(alias) <= 4}
_BY_NORMAL_FORM = {normal_form(name): statistic for name, statistic in BY_NAME.items()}


@cache  # A listing asks once for each object.
def statistics_of(shape: Shape) -> tuple[Statistic, ...]:
    return tuple(statistic for statistic in STATISTICS if statistic.is_defined_in(shape))


def is_statistic(name: str) -> bool:
    return normal_form(name) in _BY_NORMAL_FORM


def find_statistic(name: str, shape: Shape, unusable: Statistic | None = None) -> Statistic:
    """The statistic with this name or alias, which must be defined for the shape.

    A refusal offers only statistics that would work: those of the shape, other than `unusable`.
    """
    statistic = _BY_NORMAL_FORM.get(normal_form(name))
    if statistic and statistic.is_defined_in(shape):
        return statistic
    usable = [other for other in statistics_of(shape) if other != unusable]
    choices = ", ".join(other.name for other in usable)
    if normal_form(name) == "diagonal":
        raise RequestError(
            f"{name!r} could mean two statistics: trace is the sum of the main diagonal, and diag, in a "
            "self-dual order, that of the north-east diagonal without the corner; name one of them"
        )
    if not statistic:
        # Next to a short alias lie the names of other statistics, such as rmin and diam.
        names = (word for word, other in BY_NAME.items() if other in usable)
        hint = did_you_mean(name, (word for word in names if word not in _SHORT_ALIASES))
        raise RequestError(f"there is no statistic {name!r}.{hint} Choose from {choices}")
    objects, families = ("", "general") if statistic.orders_only else ("self-dual ", "selfdual or reduced")
    raise RequestError(
        f"{statistic.name} is defined only for {objects}orders; ask it of {families}, "
        f"or choose from {choices}"
    )
