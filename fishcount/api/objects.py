"""Single objects for Python: listed, drawn at random, and converted between forms."""

import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, Literal, SupportsIndex, overload

from fishcount.api.calls import keywords_in_errors, public, running
from fishcount.brief import brief_number, brief_repr
from fishcount.families.conditions import Conditions
from fishcount.families.entries import EntryList
from fishcount.families.shapes import Matrix, Shape
from fishcount.families.statistics import statistics_of
from fishcount.input.arguments import Number
from fishcount.limits.work import Settings, make_settings
from fishcount.matrices.forms import Form, FormValue, find_form, find_readable_form, intervals, matrix
from fishcount.matrices.forms.reading import order_from, second_reading
from fishcount.matrices.forms.room import require_room
from fishcount.matrices.sampling.drawing import samples_of, seed_from
from fishcount.matrices.selection import object_request, objects_in
from fishcount.matrices.sparse import SparseMatrix, sparse

# A notebook shows a matrix whole up to this magnitude. Of a larger one it shows the four corners.
MOST_SHOWN = 20
CORNER = 6


@dataclass(frozen=True)
class Object:
    """An order or a row-Fishburn matrix. Its matrix determines the rest, and so gives its hash."""

    matrix: Matrix
    statistics: dict[str, int] = field(hash=False)
    intervals: list[tuple[int, int]] | None = field(hash=False)  # None for a row-Fishburn matrix

    __repr__ = brief_repr

    def _repr_latex_(self) -> str:
        return f"${_matrix_in_latex(self.matrix)}$"

    @property
    def self_dual(self) -> bool:
        return sparse(self.matrix).is_self_dual

    @property
    def primitive(self) -> bool:
        return sparse(self.matrix).is_primitive


@public
def objects(
    family: str,
    size: Number = None,
    *,
    magnitude: Number = None,
    primitive: bool = False,
    max_entry: Number = None,
    entries: EntryList | None = None,
    where: Conditions = (),
    force: bool = False,
) -> Iterator[Object]:
    """Each object of exactly this size, or magnitude, or both. They are built as they are asked for.

    size: The objects' size, which for reduced is the reduced size.
    magnitude: The dimension of their matrices.

    >>> [order.intervals for order in objects("general", 2)]
    [[(1, 1), (1, 1)], [(1, 1), (2, 2)]]
    """
    request = object_request(family, size, magnitude, primitive, max_entry, entries, where)
    settings = make_settings(None, force)
    found = objects_in(request, settings, _forms(request.shape))
    return _objects(map(sparse, found), request.shape, settings)


@public
def sample(
    family: str,
    size: Number = None,
    count: SupportsIndex = 1,
    seed: Number = None,
    *,
    magnitude: Number = None,
    primitive: bool = False,
    max_entry: Number = None,
    entries: EntryList | None = None,
    jobs: Number = None,
    force: bool = False,
    progress: bool = False,
) -> Iterator[Object]:
    """Objects drawn independently and exactly uniformly.

    size: The objects' size, which for reduced is the reduced size.
    magnitude: The dimension of their matrices.
    count: How many to draw.
    seed: A whole number. The same seed gives the same objects, here and on the command line.

    >>> [(order.statistics["size"], order.self_dual) for order in sample("selfdual", 100, count=2, seed=1)]
    [(100, True), (100, True)]
    """
    request = object_request(family, size, magnitude, primitive, max_entry, entries)
    with running(jobs, force, progress, "Preparing") as settings:
        drawn = samples_of(request, count, seed_from(seed), settings, _forms(request.shape))
    return _objects(drawn, request.shape, settings)


_ListForm = Literal["matrix", "intervals", "ascent", "permutation", "matching"]
_DictForm = Literal["poset", "rowfishburn"]
_TextForm = Literal["digraph6", "dot"]


@overload
def convert(
    value: object, source: str, target: _DictForm, dual: bool = ..., *, force: bool = ...
) -> dict[str, Any]: ...
@overload
def convert(value: object, source: str, target: _TextForm, dual: bool = ..., *, force: bool = ...) -> str: ...
@overload
def convert(
    value: object, source: str, target: _ListForm, dual: bool = ..., *, force: bool = ...
) -> list[Any]: ...
@overload
def convert(value: object, source: str, target: str, dual: bool = ..., *, force: bool = ...) -> FormValue: ...
@public
def convert(value: object, source: str, target: str, dual: bool = False, *, force: bool = False) -> FormValue:
    """An order in another form: lists, a `dict` for poset and rowfishburn, a `str` for digraph6 and dot.

    The value is of the same kinds, any other nested sequence, text, or an `Object`, whose form is matrix.
    `ObjectError` says why a value that is well formed is no such object.

    >>> convert([0, 1, 0, 2, 2], "ascent", "permutation")
    [3, 1, 2, 5, 4]
    >>> convert([(0, 0.5), (1, 2), (1, 3)], "intervals", "poset", dual=True)
    {'size': 3, 'covers': [[1, 3], [2, 3]]}
    >>> convert(next(objects("reduced", 2)), "matrix", "rowfishburn")
    {'diagonal': True, 'matrix': [[2]]}
    """
    source_form, target_form = find_readable_form(source), find_form(target)
    if isinstance(value, Object):
        # Its matrix is the same order in whichever form is named. Only rowfishburn means something else.
        value, source_form = value.matrix, source_form if source_form.NAME == "rowfishburn" else matrix
    order = order_from(value, source_form, dual)
    if doubt := second_reading(value, source_form):
        warnings.warn(doubt, stacklevel=3)  # past the wrapper of `public`
    require_room(order, [target_form], make_settings(None, force))
    return target_form.from_matrix(order)


def _forms(shape: Shape) -> list[Form]:
    """The forms that an `Object` of this shape holds."""
    return [matrix, intervals] if shape.is_order else [matrix]


def _objects(matrices: Iterable[SparseMatrix], shape: Shape, settings: Settings) -> Iterator[Object]:
    with keywords_in_errors():  # This runs after the public function has returned.
        for one in matrices:
            require_room(one, _forms(shape), settings)
            dense = one.dense()
            statistics = {statistic.name: statistic.of(dense) for statistic in statistics_of(shape)}
            yield Object(dense, statistics, one.intervals() if shape.is_order else None)


def _matrix_in_latex(rows: Matrix) -> str:
    """The matrix as an `array`, since amsmath's own matrices have at most ten columns."""
    magnitude = len(rows)
    is_whole = magnitude <= MOST_SHOWN
    shown = [*range(magnitude)] if is_whole else [*range(CORNER), None, *range(-CORNER, 0)]

    def entry(i: int | None, j: int | None) -> str:
        if i is None:
            return r"\ddots" if j is None else r"\vdots"
        if j is None:
            return r"\cdots"
        number = brief_number(rows[i][j])
        return number if number.isdigit() else rf"\text{{{number}}}"

    body = r" \\ ".join(" & ".join(entry(i, j) for j in shown) for i in shown)
    dimensions = "" if is_whole else rf"_{{{magnitude} \times {magnitude}}}"
    return rf"\left(\begin{{array}}{{{'r' * max(len(shown), 1)}}} {body} \end{{array}}\right){dimensions}"
