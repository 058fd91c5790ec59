"""When two requests ask for the same counts, however they are spelt."""

from functools import lru_cache

from fishcount.families.cells import Cells
from fishcount.families.request import Request
from fishcount.families.statistics import Statistic

_DUALS = {"minimal": "maximal", "nonisolated-minimal": "nonisolated-maximal"}
_DUALS |= {dual: name for name, dual in _DUALS.items()}


@lru_cache(maxsize=512)  # Each search of the OEIS entries asks for all of theirs.
def essence(request: Request) -> tuple[object, ...]:
    """A value that is equal for requests with the same counts by definition or by duality.

    The range of the index and the modulus are left out.

    >>> from fishcount.families.request import make_request
    >>> one = make_request("primitive", where="minimal=2")
    >>> essence(one) == essence(make_request("general", 5, cell="1+t", where="maximal=2..2"))
    True
    """
    sides = (False, True) if request.shape.is_order else (False,)
    statistics = frozenset(
        (
            tuple(_name(statistic, dual) for statistic in request.by),
            frozenset((_name(statistic, dual), span) for statistic, span in request.where),
        )
        for dual in sides
    )
    return request.shape, request.index, request.cells.labelled, series_of(request.cells), statistics


def _name(statistic: Statistic, dual: bool) -> str:
    return _DUALS.get(statistic.name, statistic.name) if dual else statistic.name


def series_of(cells: Cells) -> object:
    """A value that two cells share just when they have the same series, labels aside."""
    from fishcount.series.parsing import MAX_DEGREE

    if not cells.given and any((span.high or span.low) > MAX_DEGREE for span in cells.spans):
        return cells.spans  # No given series is this long, and lowest terms would list every entry.
    return cells.rational_form()
