"""The paper's results, one by one, against matrices built from the definition.

The matrices are enumerated once, and tallied by their statistics in a `Census`. A result is then checked by
expanding its formula as a truncated series, and comparing each coefficient with the census.

The bijection for Theorem 4.1 is checked on each matrix instead. A map with a left inverse is one-to-one. If
it also takes the self-dual matrices of reduced size n into the pairs of a flag and a row-Fishburn matrix of
size n, and they are as many as those pairs, it is a bijection.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial, reduce
from typing import NamedTuple, SupportsIndex

from fishcount.analysis import printed
from fishcount.families import formulas, recurrences
from fishcount.families.request import Request, make_request
from fishcount.families.shapes import Matrix
from fishcount.families.statistics import BY_NAME
from fishcount.input.arguments import whole_number
from fishcount.limits.cost import Cost, require_affordable
from fishcount.limits.work import Settings, Work
from fishcount.matrices.enumeration import matrices
from fishcount.matrices.forms import rowfishburn
from fishcount.matrices.sparse import SparseMatrix, sparse
from fishcount.routes.enumeration import count_by_enumeration, enumeration_cost
from fishcount.series.ring import Bound, Ring, Series
from fishcount.series.sums import sum_in_order

DEFAULT_SIZE = 7

# Below this size, a recurrence has no step to check.
LEAST_SIZE = 3

# The work on one matrix, in units of enumerating it: reading its statistics, and mapping it there and back.
CENSUS_FACTOR = 3.5
BIJECTION_FACTOR = 6

_MATRICES_PER_REPORT = 1000

_LAST_COLUMN, _CORNER, _DIAGONAL, _FIRST_ROW = (
    BY_NAME[name].of for name in ("maximal", "iso", "diag", "min")
)

# Each coefficient, under the exponents of its monomial.
GeneratingFunction = Counter[tuple[int, ...]]


class Outcome(NamedTuple):
    """One line of the report."""

    result: str  # its name in the paper
    subject: str  # what was enumerated, in a few words
    compared: str  # what was held against what
    coefficients: int  # how many things were compared
    first_difference: str | None
    note: str = ""
    unit: str = "coefficients"  # what those things are


class MatrixKind(NamedTuple):
    """The statistics that some matrices share, under the paper's names."""

    n: int  # the index: size, reduced size or magnitude
    size: int
    classes: int
    mag: int
    max: int
    iso: int
    min: int
    diag: int = 0
    se: int = 0

    @property
    def int_(self) -> int:
        """The elements that are neither minimal nor maximal. Reading them off each matrix would be slow."""
        return self.size - self.max - self.iso - self.min

    @property
    def primitive(self) -> bool:
        return self.classes == self.size


class Census:
    """How many enumerated matrices there are of each kind."""

    def __init__(self, kinds: Iterable[tuple[MatrixKind, int]]) -> None:
        self.kinds = list(kinds)

    def where(self, condition: Callable[[MatrixKind], object]) -> "Census":
        return Census((kind, count) for kind, count in self.kinds if condition(kind))

    @property
    def nonempty(self) -> "Census":
        return self.where(lambda kind: kind.mag)

    @property
    def primitive(self) -> "Census":
        return self.where(lambda kind: kind.primitive)

    def by(self, exponents: Callable[[MatrixKind], tuple[int, ...]]) -> GeneratingFunction:
        """The generating function in which each matrix has these exponents."""
        coefficients: GeneratingFunction = Counter()
        for kind, count in self.kinds:
            coefficients[exponents(kind)] += count
        return coefficients


def verify(size: SupportsIndex | None, settings: Settings) -> list[Outcome]:
    """Enumerate up to the size, and check each result in the paper's order.

    The bijection comes last. It stops one size earlier, or it would take as long as all the rest.
    """
    last = DEFAULT_SIZE if size is None else whole_number(size, "--size", LEAST_SIZE)

    def costs(last: int) -> list[Cost]:
        jobs = [(CENSUS_FACTOR, request) for request in _requests(last)]
        jobs.append((BIJECTION_FACTOR, make_request("reduced", last - 1)))
        plain = ((factor, enumeration_cost(request)) for factor, request in jobs)
        return [Cost(factor * cost.seconds, cost.memory) for factor, cost in plain]

    require_affordable("--size", last, lambda smaller: reduce(Cost.then, costs(smaller)), settings)
    *parts, mapping = settings.work().split(*(cost.seconds for cost in costs(last)))
    orders, by_magnitude, self_dual, self_dual_by_magnitude, reduced, rows = map(
        _take_census, _requests(last), parts
    )
    return [
        *_sections_1_and_2(orders, by_magnitude),
        *_section_3(self_dual, self_dual_by_magnitude),
        *_section_4(reduced, rows),
        _bijection(rows.where(lambda m: m.n < last), mapping),
    ]


def _requests(size: int) -> list[Request]:
    """What to enumerate. Self-dual orders are few, and go further; by magnitude there are soon too many."""
    return [
        make_request("general", size),
        make_request("primitive", magnitude=min(size, 5)),
        make_request("selfdual", 3 * size // 2),
        make_request("selfdual", magnitude=min(size, 6), primitive=True),
        make_request("reduced", size),
        make_request("rowfishburn", size),
    ]


def _take_census(request: Request, work: Work) -> Census:
    """Enumerate the request's matrices. The statistics diag and se are read off self-dual ones only."""
    fields = MatrixKind._fields[1:] if request.shape.is_mirrored else MatrixKind._fields[1:-2]
    counts = count_by_enumeration(request._replace(by=tuple(BY_NAME[name] for name in fields)), work)
    return Census((MatrixKind(*key), int(count)) for key, count in counts.items())


def _sections_1_and_2(orders: Census, by_magnitude: Census) -> Iterator[Outcome]:
    """The results on all interval orders. X is the paper's variable x of the corner cell."""
    nonempty = orders.nonempty
    ns, (x,) = _variables(orders, 1)
    _, (r, s) = _variables(orders, 1, 0)
    ks, (u,) = _variables(by_magnitude, 1)
    _, (w, v, X, y, t) = _variables(orders, 1, 1, 1, 1, 0)
    by_minimal = orders.by(lambda m: (m.size, m.min + m.iso))
    by_maximal = nonempty.by(lambda m: (m.size, m.max + m.iso))

    def by_all(census: Census) -> GeneratingFunction:
        return census.by(lambda m: (m.int_, m.max, m.iso, m.min, m.mag))

    def G(k: int) -> GeneratingFunction:
        return orders.primitive.where(lambda m: m.mag == k).by(lambda m: (m.max, m.int_, m.iso, m.min))

    def step(k: int) -> tuple[Series, Series]:
        here, at_sigma = (
            _evaluated(G(k), (v, w, X, y)),
            _evaluated(G(k), (v + w + v * w, w, X + y + X * y, y)),
        )
        return recurrences.LEMMA_2_8.step(at_sigma, here, v, y), _evaluated(G(k + 1), (v, w, X, y))

    # fmt: off
    yield _outcome("Equation (1)", "orders by size",
                   (printed.equation_1(ns, x), orders.by(lambda m: (m.size,))))
    yield _outcome("Equation (2)", "orders by size and minimal elements",
                   (printed.equation_2(ns, r, s), by_minimal))
    yield _outcome("Equation (3)", "orders by size and minimal elements",
                   (printed.equation_3(ns, r, s), by_minimal))
    yield _outcome("Theorem 2.1", "primitive orders in all five variables",
                   (formulas.fishburn(_total(t), t, v, w, X, y), by_all(nonempty.primitive)))
    yield _outcome("Corollary 2.3", "primitive orders by size",
                   (printed.corollary_2_3(ns, x), nonempty.primitive.by(lambda m: (m.size,))))
    yield _outcome("Corollary 2.4", "primitive orders by magnitude",
                   (printed.corollary_2_4(ks, u), by_magnitude.nonempty.by(lambda m: (m.mag,))))
    yield _outcome("Corollary 2.5", "orders in all five variables",
                   (printed.corollary_2_5(ns, t, v, w, X, y), by_all(nonempty)))
    yield _outcome("Corollary 2.6", "orders by size and maximal elements",
                   (printed.corollary_2_6(ns, r, s), by_maximal))
    yield _outcome("Lemma 2.7", "orders by size and maximal elements",
                   (printed.lemma_2_7(ns, r, s), by_maximal))
    yield _outcome("Lemma 2.8", "each G_(k+1) from G_k", *map(step, ns[1:]),
                   compared="the recurrence on each enumerated G_k against the enumerated G_(k+1)")
    # fmt: on


def _section_3(orders: Census, by_magnitude: Census) -> Iterator[Outcome]:
    """The results on self-dual orders, by size and by magnitude."""
    primitive = orders.nonempty.primitive
    with_corner = primitive.where(lambda m: m.iso)
    ns, (x,) = _variables(orders, 1)
    ks, (u,) = _variables(by_magnitude, 1)
    _, (w, v, X, z, t) = _variables(orders, 1, 1, 1, 1, 0)
    # In S+ the corner is unmarked, so we multiply by `corner`. Its V and W mark pairs, and so weigh 2.
    _, (W, V, corner, Z, T) = _variables(orders, 2, 2, 1, 1, 0)

    def S_plus(k: int, first: Series) -> Series:
        cells = with_corner.where(lambda m: m.mag == k).by(lambda m: (m.max, m.se, m.diag))
        return corner * _evaluated(cells, (first, W, Z))

    def step(k: int) -> tuple[Series, Series]:
        at_sigma, here = S_plus(k, V + W + V * W), S_plus(k, V)
        return recurrences.LEMMA_3_6.step(at_sigma, here, V, Z), S_plus(k + 2, V)

    # fmt: off
    yield _outcome("Theorem 3.1", "primitive self-dual orders with a corner",
                   (corner * printed.theorem_3_1(ns, T, V, W, Z),
                    with_corner.by(lambda m: (m.se, m.max, 1, m.diag, m.mag))))
    yield _outcome("Lemma 3.2", "primitive self-dual orders in all variables",
                   (formulas.self_dual(_total(t), t, v**2, w**2, X, z),
                    primitive.by(lambda m: (2 * m.se, 2 * m.max, m.iso, m.diag, m.mag))))
    yield _outcome("Corollary 3.3", "primitive self-dual orders by size",
                   (printed.corollary_3_3(ns, x), orders.primitive.by(lambda m: (m.size,))))
    yield _outcome("Corollary 3.4", "by magnitude, with its misprint corrected",
                   (printed.corollary_3_4(ks, u), by_magnitude.nonempty.by(lambda m: (m.mag,))),
                   compared="its corrected sum against enumerated primitive self-dual orders by magnitude",
                   note="the paper misprints 2^binom(n+2,2) as 2^binom(2n+2,2)")
    yield _outcome("Corollary 3.5", "self-dual orders by size",
                   (printed.corollary_3_5(ns, x), orders.by(lambda m: (m.size,))))
    yield _outcome("Lemma 3.6", "each S+_(k+2) from S+_k", *map(step, ns[1:]),
                   compared="the recurrence on each enumerated S+_k against the enumerated S+_(k+2)")
    # fmt: on


def _section_4(reduced: Census, rows: Census) -> Iterator[Outcome]:
    """The results on self-dual orders by reduced size, and on row-Fishburn matrices."""
    reduced, rows = reduced.nonempty, rows.nonempty
    ns, (x,) = _variables(rows, 1)
    _, (w, v, X, y, t) = _variables(rows, 1, 1, 1, 1, 0)
    both = [(reduced, rows), (reduced.primitive, rows.primitive)]

    sums = printed.corollary_4_2, printed.corollary_4_2_primitive

    def by_last_column(census: Census) -> GeneratingFunction:
        return census.by(lambda m: (m.n, m.max + m.iso))

    def with_diagonal(census: Census) -> Census:
        return census.where(lambda m: m.diag + m.iso)

    def by_size(census: Census) -> GeneratingFunction:
        return census.by(lambda m: (m.n,))

    # fmt: off
    yield _outcome("Theorem 4.1, first claim", "matrices by last column",
                   *((by_last_column(half), by_last_column(row)) for dual, row in both
                     for half in (with_diagonal(dual), dual.where(lambda m: not m.diag + m.iso))),
                   compared="enumerated self-dual matrices with a zero diagonal, and with a nonzero one, "
                            "against enumerated row-Fishburn matrices, by last column")
    yield _outcome("Theorem 4.1, second claim", "the diagonal as first row",
                   *((with_diagonal(dual).by(lambda m: (m.n, m.max, m.diag, m.iso)),
                      row.by(lambda m: (m.n, m.max, m.min, m.iso))) for dual, row in both),
                   (formulas.row_fishburn(_total(t), t, v, w, X, y),
                    rows.primitive.by(lambda m: (m.int_, m.max, m.iso, m.min, m.mag))),
                   compared="enumerated self-dual matrices by (max, diag, iso) against enumerated "
                            "row-Fishburn matrices by (max, min, iso), and those against the sum R")
    yield _outcome("Corollary 4.2", "row-Fishburn and self-dual matrices",
                   *((factor * formula(ns, x), by_size(census))
                     for formula, pair in zip(sums, both, strict=True)
                     for factor, census in zip((2, 1), pair, strict=True)),
                   compared="its sums against enumerated row-Fishburn matrices, "
                            "and twice them against self-dual ones")


def _variables(census: Census, *weights: int) -> tuple[range, list[Series]]:
    """The range of summands that matter, and a variable of each weight, truncated where the census ends."""
    last = max(kind.n for kind, _ in census.kinds)
    ring = Ring(len(weights), [Bound(weights, last)])
    return range(last + 2), [ring.variable(place) for place in range(len(weights))]


def _total(variable: Series) -> formulas.Sum:
    return partial(sum_in_order, variable.ring, work=Work())


def _coefficients(side: Series | GeneratingFunction) -> GeneratingFunction:
    return (
        Counter({key: int(c) for key, c in side.coefficients().items()}) if isinstance(side, Series) else side
    )


def _outcome(
    result: str,
    subject: str,
    *pairs: tuple[Series | GeneratingFunction, Series | GeneratingFunction],
    compared: str = "",
    note: str = "",
) -> Outcome:
    """Compare the two sides of each pair, coefficient by coefficient. Comparing nothing is a failure.

    Unless `compared` says otherwise, the sides are the result's sum and the enumerated `subject`.
    """
    total, differences = 0, []
    for left, right in (map(_coefficients, pair) for pair in pairs):
        keys = sorted(left.keys() | right.keys())
        total += len(keys)
        differences += [
            f"{left[key]} against {right[key]} at exponents {key}" for key in keys if left[key] != right[key]
        ]
    return Outcome(
        result,
        subject,
        compared or f"its sum against enumerated {subject}",
        total,
        differences[0] if differences else None if total else "nothing to compare",
        note,
    )


def _evaluated(polynomial: GeneratingFunction, arguments: Sequence[Series]) -> Series:
    """The polynomial, with a series put for each of its variables."""
    terms = (count * printed.Product(map(pow, arguments, key)) for key, count in polynomial.items())
    return printed.Sum(arguments[0] ** 0 * term for term in (0, *terms))
    # fmt: on


def _bijection(rows: Census, work: Work) -> Outcome:
    counts = {n: count for (n,), count in rows.nonempty.by(lambda m: (m.n,)).items()}
    mapped, first_fault = _map_all(counts, work)
    compared = (
        f"each self-dual matrix to reduced size {max(counts)} against its image and the way back, "
        "by entries and last column, and under a true flag by (diag, iso) against (min, iso)"
    )
    subject = f"all to reduced size {max(counts)}"
    return Outcome("Theorem 4.1, bijection", subject, compared, mapped, first_fault, unit="matrices")


def _map_all(row_fishburn_counts: Mapping[int, int], work: Work) -> tuple[int, str | None]:
    """Map each self-dual matrix there and back, at each reduced size whose row-Fishburn count is given.

    Give how many were mapped, and the first fault if there is one.
    """
    request = make_request("reduced", max(row_fishburn_counts))
    total, first_fault, all_pairs = 0, None, 2 * sum(row_fishburn_counts.values())
    for n, count in sorted(row_fishburn_counts.items()):
        mapped = 0
        for order in matrices(request, n):
            mapped += 1
            if not first_fault and (fault := _fault_on(order)):
                first_fault = f"{fault} for {[list(row) for row in order]}"
            if mapped % _MATRICES_PER_REPORT == 0:
                work.advance(_MATRICES_PER_REPORT / all_pairs)
        if not first_fault and mapped != 2 * count:
            first_fault = f"{mapped} images against {2 * count} pairs at size {n}"
        total += mapped
    return total, first_fault


def _fault_on(order: Matrix) -> str | None:
    """What the bijection gets wrong on one self-dual matrix, or None."""
    given = sparse(order)
    image = rowfishburn.to_row_fishburn(given)
    if not _is_row_fishburn(image.matrix):
        return "the image is no row-Fishburn matrix"
    on_or_below = (entry for (i, j), entry in given.entries.items() if i + j > given.magnitude)
    if sorted(on_or_below) != sorted(image.matrix.entries.values()):
        return "the entries change"
    matrix, corner, diagonal = image.matrix.dense(), _CORNER(order), _DIAGONAL(order)
    if image.diagonal != bool(corner or diagonal):
        return "the flag is wrong"
    if _LAST_COLUMN(matrix) != _LAST_COLUMN(order):
        return "the sum of the last column changes"
    if image.diagonal and (_CORNER(matrix), _FIRST_ROW(matrix)) != (corner, diagonal):
        return "the diagonal does not become the first row"
    if rowfishburn.from_row_fishburn(image) != given:
        return "the way back gives another matrix"
    return None


def _is_row_fishburn(matrix: SparseMatrix) -> bool:
    nonzero_rows = {i for i, _ in matrix.entries}
    is_triangular = all(i <= j <= matrix.magnitude for i, j in matrix.entries)
    return is_triangular and nonzero_rows == set(range(1, matrix.magnitude + 1))
