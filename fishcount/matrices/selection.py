"""Which objects `list` and `sample` are asked for, and the limit on the memory for one of them."""

from collections.abc import Iterator, Sequence
from typing import SupportsIndex

from gmpy2 import mpz

from fishcount.errors import RequestError
from fishcount.families.affordable import require_affordable_request
from fishcount.families.conditions import Conditions
from fishcount.families.entries import EntryList
from fishcount.families.naming import objects_of
from fishcount.families.request import Request, make_request
from fishcount.families.shapes import Matrix
from fishcount.families.spans import Span
from fishcount.families.statistics import CLASSES, MAGNITUDE
from fishcount.input.arguments import whole_number
from fishcount.limits.cost import HOPELESS, HUGE, Cost, fits
from fishcount.limits.machine import available_memory
from fishcount.limits.work import Settings
from fishcount.matrices.enumeration import first_magnitude, matrices
from fishcount.matrices.forms import Form
from fishcount.matrices.sparse import SparseMatrix

# Fitted to the peak memory of whole runs.
CELL_BYTES = 400  # for each cell on or above the diagonal: in the search's list, in the grid, and as text
NONZERO_CELL_BYTES = (
    1000  # for each nonzero cell: its level of the search, and its place in the sparse matrix
)
ROW_BYTES = 0.27  # for each row, in the set of rows and columns that each of those two holds as bits

# The next run may find a little less memory available, and must not refuse what this one suggested.
SUGGESTION_MARGIN = 1.05


def object_request(
    family: str,
    size: SupportsIndex | None,
    magnitude: SupportsIndex | None,
    primitive: bool,
    max_entry: SupportsIndex | None,
    entries: EntryList | None,
    where: Conditions = (),
) -> Request:
    """The request for the objects of exactly this size, this magnitude, or both."""
    if size is None and magnitude is None:
        raise RequestError("no size is given; give --size N, --magnitude N or both")
    index = magnitude if size is None else None
    request = make_request(
        family, size, index, last=True, primitive=primitive, max_entry=max_entry, where=where, entries=entries
    )
    if size is None or magnitude is None:
        return request
    conditions, value = dict(request.where), whole_number(magnitude, "--magnitude")
    if not conditions.get(MAGNITUDE, Span(0)).holds(value):
        raise RequestError("--magnitude and --where give the magnitude two values; keep one")
    return request._replace(where=tuple((conditions | {MAGNITUDE: Span(value, value)}).items()))


def objects_at(request: Request) -> str:
    """The request's objects in words, such as 'interval orders of size 5'."""
    comma = "," * bool(request.where or request.cells.entries)
    return f"{objects_of(request)}{comma} of {request.index.phrase} {mpz(request.last)}"


def objects_in(request: Request, settings: Settings, forms: Sequence[Form]) -> Iterator[Matrix]:
    """The request's matrices, to be written in these forms.

    The matrices stream, so a listing is refused only if its first one would not fit in memory.
    """

    def cost(priced: Request) -> Cost:
        return with_writing(one_matrix_cost(priced), forms, priced, is_suggestion=priced.last < request.last)

    # A size that is absurd for a count may be fine here: the first matrix of size n is [[n]].
    if not fits(cost(request), available_memory()):
        require_affordable_request(request, cost, settings)
    return matrices(request, request.last)


def one_matrix_cost(request: Request) -> Cost:
    """The memory that the search takes for the first matrix at the last index, which has the fewest rows."""
    magnitude = first_magnitude(request)
    if magnitude > HUGE:
        return HOPELESS
    cells = magnitude * (magnitude + 1) // 2
    nonzero = min(cells, request.largest(CLASSES))
    row_bytes = ROW_BYTES * magnitude
    return Cost(0, cells * (CELL_BYTES + row_bytes) + nonzero * (NONZERO_CELL_BYTES + row_bytes))


def with_writing(cost: Cost, forms: Sequence[Form], request: Request, is_suggestion: bool) -> Cost:
    """The cost, and the memory that the elements of one of the request's objects take in these forms.

    What was asked for is refused only if it cannot fit, so it is priced as an antichain, the cheapest order.
    What a refusal suggests must fit, so it is priced as two equal levels, which have the most covers.
    """
    if is_suggestion:
        half = request.largest_size() // 2 + 1
        order = SparseMatrix(2, {(1, 1): half, (2, 2): half})
    else:
        order = SparseMatrix(1, {(1, 1): 1 if request.index == MAGNITUDE else request.last})
    memory = sum(form.writing_memory(order) for form in forms)
    if memory > HOPELESS.memory:
        return HOPELESS
    return cost._replace(memory=(cost.memory + memory) * (SUGGESTION_MARGIN if is_suggestion else 1))
