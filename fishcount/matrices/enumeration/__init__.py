"""The matrices themselves, built from the definition with no formula.

The order is fixed: by magnitude, then by the sums of the four regions (`sums`), then cell by cell from
the last row up (`search`). The conditions of --where become conditions on those three stages, so no
matrix is built only to be thrown away, and the wait for the next one is polynomial in the size. Only a
condition on a statistic without weights, such as the height, is tested on each finished matrix.
"""

from collections.abc import Iterator

from fishcount.families.request import Request
from fishcount.families.shapes import Matrix
from fishcount.families.spans import Span
from fishcount.matrices.enumeration.search import Search
from fishcount.matrices.enumeration.sums import SpanOf, allowed_classes, magnitudes, region_sums


def matrices(request: Request, value: int) -> Iterator[Matrix]:
    """Each matrix of the request whose index has this value, once."""
    found = _search(request._replace(first=value, last=value).loosened())
    if tested := [(statistic, span) for statistic, span in request.where if not statistic.has_weights]:
        return (matrix for matrix in found if all(span.holds(s.of(matrix)) for s, span in tested))
    return found


def _search(request: Request) -> Iterator[Matrix]:
    """The matrices at the last index, for a request whose conditions are all on statistics with weights."""
    if not dict(request.where).get(request.index, Span(0)).holds(request.last):
        return
    conditions = _conditions(request)
    if all(span.holds(0) for span in conditions.values()):
        yield ()
    for magnitude in magnitudes(request, conditions):
        search = Search(request.shape, request.cells, magnitude)
        for sums in region_sums(request, magnitude, conditions):
            yield from search.matrices(sums, allowed_classes(request.shape, magnitude, sums, conditions))


def first_magnitude(request: Request) -> int:
    """The least magnitude that has room for a matrix at the request's last index, or 0 if none has."""
    request = request._replace(first=request.last).loosened()
    return next(magnitudes(request, _conditions(request)), 0)


def _conditions(request: Request) -> SpanOf:
    return dict(request.where) | {request.index: Span(request.last, request.last)}
