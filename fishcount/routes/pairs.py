"""Self-dual orders by any one statistic, with the symmetric pairs and the diagonal counted apart.

Some requests need three numbers of a matrix. With k pairs of elements and d elements on the north-east
diagonal, it has reduced size k + d but takes 2k + d labels, so labelled counts need k, d and the statistic.
Three numbers are also needed for the descents, and for `southeast` by size, which tell three kinds of cell
apart. The paper's sum and `routes.unfolding` can count these, but they handle each of the n^3 terms by
itself. This route works on whole lists, in three steps:

1. `_patterns` counts the patterns of nonzero cells with an empty corner, by the sum S+ of Theorem 3.1.
2. `_filled_pairs` gives the symmetric pairs their elements.
3. `_filled_diagonal` does so for the diagonal and the corner, and the labels are then shared out.

Take `reduced --labelled --by maximal`, and the pattern [[1,0],[0,1]], which is one pair in the last column.
Filling that pair with 2 elements gives [[2,0],[0,2]]: 2 pairs of elements, 2 maximal elements, and
4! / 2!^2 = 6 labellings. One element in the corner then makes the reduced size 3, the maximal elements 3, and
the labellings binom(5, 1) 6 = 30.

With q = 1 + w for a symmetric pair, p = 1 + v for one in the last column, and s = 1 + z for a diagonal cell,

    S+ = sum_n s^n C_n

and C_n is free of s. Each C_n is kept as series in w, one for each value of a third number, its *key*:

    the key                          C_n
    none, so always 0                prod_{i=1..n} (q^i - 1)
    the cells of the last column     prod_{i<n} (p q^i - 1), by the power of v
    the magnitude                    t b_n (1 + t (q^(n+1) - 1)), by the power of t

where b_n = prod_{i=1..n} t^2 q^i (q^i - 1) / prod_{i=1..n+1} (1 + t^2 (q^i - 1)).

A series in w is held as one integer, its value at w = 2^slot, and cut short by keeping its low bits. Only
the final coefficients, which count patterns, need to fit in a slot.

Time grows like n^4 operations on counts, and memory like n^3 counts.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from itertools import accumulate, pairwise

import gmpy2
from gmpy2 import mpz

from fishcount.families.cells import Cells
from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region, Shape
from fishcount.families.statistics import Statistic
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.route import FORMULA, UNFOLDING, Plan, RouteChooser
from fishcount.routes.tally import tally
from fishcount.series.dense import (
    ONE,
    ZERO,
    Coefficients,
    binomials,
    multiply,
    pack,
    transposed,
    unpack,
    without_trailing_zeros,
)
from fishcount.series.filling import Substituter, add_multiple

NAME = "the sum by pairs and diagonal"

# For each key, a series in w as the power that it starts at, and the packed coefficients from there on.
_SeriesByKey = dict[int, tuple[int, mpz]]
_Summands = Callable[[int, int], Iterator[_SeriesByKey]]  # takes the most pairs and the slot

# Cutting a packed series takes as long as adding to it, so the shift cuts only once in so many passes.
_PASSES_PER_CUT = 8

# Counts by the value of the statistic so far, which may be negative until every cell is filled.
_Distribution = dict[int, mpz]

# Counts by the pairs of elements, then by the nonzero diagonal cells, then by the value.
_PairTable = dict[int, dict[int, _Distribution]]


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    # The route shares out the labels itself, so the tally has no need of the size.
    tallied = request._replace(cells=request.cells._replace(labelled=False))
    if not request.shape.is_mirrored or request.index.magnitude or len(tallied.tracked) != 2:
        return None
    if request.cells.given:  # --cell may make counts negative, and only those from 0 up are packed here.
        return None
    if request.cells.is_primitive:  # There is nothing to fill, and so nothing to gain.
        return None
    statistic = tallied.tracked[1]
    if not (request.cells.labelled or statistic.classes or _needs_key(request, statistic)):
        return None  # Two numbers of a matrix are enough, and the paper's sum is then quicker.

    def count(work: Work) -> Counts:
        return tally(tallied, _counts_by(statistic, request, work))

    return Plan(NAME, frozenset({FORMULA, UNFOLDING}), _cost(request, statistic), count)


def _needs_key(request: Request, statistic: Statistic) -> bool:
    """Whether the patterns must be told apart by their magnitude, or by the cells of their last column."""
    weights = statistic.weights_in(request.shape)
    return bool(statistic.magnitude) or weights[Region.V] != weights[Region.W]


class _Adds:
    """What the parts of a self-dual matrix add to one statistic."""

    def __init__(self, statistic: Statistic) -> None:
        # For each pair of elements in the last column or the interior, and each element of the diagonal.
        self.last_column, self.interior, self.corner, self.diagonal = statistic.weights_in(Shape.SELF_DUAL)
        # For each nonzero pair of cells, and each nonzero diagonal cell or corner.
        self.pair_cell, self.diagonal_cell = (
            statistic.per_cell(Shape.SELF_DUAL, region) for region in (Region.W, Region.Y)
        )
        self.magnitude, self.constant = statistic.magnitude, statistic.constant

    @property
    def summands(self) -> _Summands:
        """The patterns, keyed by what else the statistic needs of them."""
        if self.last_column != self.interior:
            return _by_last_column
        return _by_magnitude if self.magnitude else _with_no_key


def _counts_by(statistic: Statistic, request: Request, work: Work) -> Iterator[tuple[tuple[int, int], mpz]]:
    """The counts by the index and the statistic."""
    adds, cells, last = _Adds(statistic), request.cells, request.last
    pair = request.index.weights_in(request.shape)[Region.W]  # what a pair of elements adds to the index
    counting, filling, finishing = work.split(1, 2, 1)

    def most_pairs(diagonal: int) -> int:
        return (last - diagonal) // pair

    by_diagonal = _patterns(adds.summands, most_pairs, adds.corner == adds.diagonal, counting)
    table = _filled_pairs(by_diagonal, most_pairs, adds, cells, filling)
    by_value = [[ZERO] * (2 * last + 1) for _ in range(last + 1)]  # for each index
    if cells.labelled:  # The labels depend on the pairs, so each number of pairs goes by itself.
        for pairs, by_cells in table.items():
            for d, first, counts in _filled_diagonal({0: by_cells}, last - pair * pairs + 1, adds, cells):
                add_multiple(by_value[pair * pairs + d], first, gmpy2.comb(2 * pairs + d, d), counts)
            finishing.advance(1 / len(table))
    else:
        by_start = {pair * pairs: by_cells for pairs, by_cells in table.items()}
        for index, first, counts in _filled_diagonal(by_start, last + 1, adds, cells):
            add_multiple(by_value[index], first, 1, counts)
        finishing.advance()
    by_value[0] = [ONE]  # There the sum has the matrix [[0]], of magnitude 1, in place of the empty one.
    for index, counts in enumerate(by_value):
        yield from (((index, value), count) for value, count in enumerate(counts) if count)


# Step 1. Here `pairs` are nonzero pairs of cells, so their number is the degree in v and w together.


def _patterns(
    summands: _Summands, most_pairs: Callable[[int], int], corner: bool, work: Work
) -> list[dict[int, Coefficients]]:
    """The numbers of patterns: result[diagonal cells][key][pairs], where `pairs` is the power of w.

    `most_pairs` gives the most pairs that are wanted beside so many diagonal cells. With `corner`, the
    corner is one more diagonal cell, so the sum is s S+.

    >>> table = _patterns(_with_no_key, lambda diagonal: 2 - diagonal, False, Work())
    >>> [[int(count) for count in by_key[0]] for by_key in table]  # 1 + s w + s^2 w (2w + w^2)
    [[1, 1, 2], [0, 1], []]
    """
    pairs = most_pairs(0)
    slot = _slot(pairs)
    summing, shifting = work.split(1, 1)
    by_key: dict[int, dict[int, tuple[int, mpz]]] = defaultdict(dict)
    for n, summand in enumerate(summands(pairs, slot)):
        for key, series in summand.items():
            by_key[key][n + corner] = series
        summing.advance(1 / (pairs + 1))
    table: list[dict[int, Coefficients]] = []
    keys = len(by_key)
    while by_key:
        key, by_power_of_s = by_key.popitem()
        for diagonal, by_pairs in enumerate(_by_power_of_z(by_power_of_s, most_pairs, slot)):
            if diagonal == len(table):
                table.append({})
            table[diagonal][key] = by_pairs
        shifting.advance(1 / keys)
    return table


def _with_no_key(pairs: int, slot: int) -> Iterator[_SeriesByKey]:
    """C_0, C_1, ..., where C_n starts at w^n."""
    product = ONE
    for n in range(pairs + 1):
        yield {0: (n, product)}
        product = _product(product, _power_of_q(n + 1, pairs, slot) >> slot, pairs - n, slot)


def _by_last_column(pairs: int, slot: int) -> Iterator[_SeriesByKey]:
    """C_0, C_1, ..., from C_(n+1) = q^n (1 + v) C_n - C_n. The part of C_n with v^k starts at w^(n-k)."""
    by_power_of_v = [ONE]
    for n in range(pairs + 1):
        yield {k: (n - k, packed) for k, packed in enumerate(by_power_of_v)}
        q_n, length = _power_of_q(n, pairs, slot), pairs - n + 1
        by_power_of_v = [
            (_product((one_v_fewer << slot) + same, q_n, length, slot) - same) >> slot
            for one_v_fewer, same in pairwise([ZERO, *by_power_of_v, ZERO])
        ]


def _by_magnitude(pairs: int, slot: int) -> Iterator[_SeriesByKey]:
    """C_0, C_1, ..., whose parts of magnitude 2j and 2j + 1 start at w^j.

    With V = q^(n+1) - 1, the even part of C_n is t^2 V b_n, and the odd part is t b_n. The definition of
    b_n gives b_n = q^n (the even part of C_(n-1)) - (the even part of C_n), one power of t^2 at a time.
    """
    earlier: _SeriesByKey = {0: (0, ONE)}  # For n = 0, the rule holds with 1 as the even part before.
    for n in range(pairs + 1):
        q_n, V_over_w = _power_of_q(n, pairs, slot), _power_of_q(n + 1, pairs, slot) >> slot
        summand, even = {}, ZERO
        for j in range(n, pairs + 1):
            _, earlier_even = earlier.get(2 * j, (j, ZERO))
            odd = _product(earlier_even, q_n, pairs - j + 1, slot) - even
            summand[2 * j + 1] = j, odd
            if j < pairs:
                even = _product(odd, V_over_w, pairs - j, slot)
                summand[2 * j + 2] = j + 1, even
        yield summand
        earlier = summand


def _by_power_of_z(
    by_power_of_s: dict[int, tuple[int, mpz]], most_pairs: Callable[[int], int], slot: int
) -> Iterator[Coefficients]:
    """Put 1 + z for s. Each pass of running sums divides by s - 1, and leaves the next coefficient over."""
    start = min(at for at, _ in by_power_of_s.values())
    falling = [ZERO] * (max(by_power_of_s) + 1)
    for power, (at, packed) in by_power_of_s.items():
        falling[-1 - power] = packed << (slot * (at - start))
    for diagonal in range(len(falling)):
        length = most_pairs(diagonal) + 1 - start
        if length <= 0:
            return
        if diagonal % _PASSES_PER_CUT == 0:
            falling = [gmpy2.f_mod_2exp(packed, slot * length) for packed in falling]
        *falling, remainder = accumulate(falling)
        yield without_trailing_zeros([ZERO] * start + unpack(remainder, slot, length))


def _slot(pairs: int) -> int:
    """Enough bits for any number of patterns with up to so many pairs: those of 2 S+ at v = w and z = 1."""
    total = [ONE]
    for i in range(pairs, 0, -1):
        total = [ONE, *(2 * c for c in multiply(binomials(i, pairs + 1)[1:], total, pairs - i + 1))]
    # The coefficients of each q^n must fit too, and have up to n bits.
    return max(max(total).bit_length(), pairs + 1) + 1


def _power_of_q(n: int, pairs: int, slot: int) -> mpz:
    return pack(binomials(n, pairs + 1), slot)


def _product(a: mpz, b: mpz, length: int, slot: int) -> mpz:
    """The first `length` terms of the product of two packed series."""
    bits = slot * length
    return gmpy2.f_mod_2exp(gmpy2.f_mod_2exp(a, bits) * gmpy2.f_mod_2exp(b, bits), bits)


# Steps 2 and 3. Once their cells are filled, `pairs` are pairs of elements.


def _filled_pairs(
    by_diagonal: list[dict[int, Coefficients]],
    most_pairs: Callable[[int], int],
    adds: _Adds,
    cells: Cells,
    work: Work,
) -> _PairTable:
    """Fill the pairs of the `_patterns`, whose list is used up. A labelled count has the pairs' labels."""
    # With labels, one pair of elements takes two.
    fill = cells.filling(most_pairs(0) + 1, fold=2).substituter(most_pairs(0) + 1)
    with_keys = _last_column_and_interior if adds.last_column != adds.interior else _all_pairs_alike
    table: _PairTable = defaultdict(lambda: defaultdict(dict))
    whole = sum((most_pairs(diagonal) + 1) ** 3 for diagonal in range(len(by_diagonal)))
    while by_diagonal:
        by_key = by_diagonal.pop()
        diagonal = len(by_diagonal)
        length, of_diagonal = most_pairs(diagonal) + 1, adds.diagonal_cell * diagonal
        for pairs, value, count in with_keys(by_key, length, adds, fill, cells.labelled):
            table[pairs][diagonal][value + of_diagonal] = count
        work.advance(length**3 / whole)
    return table


def _last_column_and_interior(
    by_key: dict[int, Coefficients], length: int, adds: _Adds, fill: Substituter, labelled: bool
) -> Iterator[tuple[int, int, mpz]]:
    """(pairs, value, count), from patterns keyed by the cells of the last column. The interior goes first."""
    lengths = range(length, 0, -1)  # Each pair in one of the two regions leaves one fewer for the other.
    interiors = fill([by_key.get(key, []) for key in range(length)], lengths)
    for interior, counts in enumerate(fill(transposed(interiors), lengths)):
        for in_column, count in enumerate(counts):
            if count:
                if labelled:
                    count *= gmpy2.comb(2 * (interior + in_column), 2 * in_column)
                yield interior + in_column, adds.interior * interior + adds.last_column * in_column, count


def _all_pairs_alike(
    by_key: dict[int, Coefficients], length: int, adds: _Adds, fill: Substituter, labelled: bool
) -> Iterator[tuple[int, int, mpz]]:
    """(pairs, value, count), from patterns keyed by the magnitude or by nothing."""
    by_value: dict[int, Coefficients] = defaultdict(lambda: [ZERO] * length)
    for key, by_cells in by_key.items():
        for pair_cells, count in enumerate(by_cells):
            if count:
                value = adds.magnitude * key + adds.constant + adds.pair_cell * pair_cells
                by_value[value][pair_cells] = count
    values = sorted(by_value)
    filled = fill([by_value[value] for value in values], [length] * len(values))
    for value, counts in zip(values, filled, strict=True):
        for pairs, count in enumerate(counts):
            if count:
                yield pairs, value + adds.interior * pairs, count


def _filled_diagonal(
    by_start: dict[int, dict[int, _Distribution]], length: int, adds: _Adds, cells: Cells
) -> Iterator[tuple[int, int, Coefficients]]:
    """Fill the diagonal and the corner. Yields each position, its least value, and the counts from there.

    The counts of by_start[start][diagonal cells] stand at the position `start`, and each element moves them
    one position on, up to `length`. A whole distribution is packed in one integer, and is filled as a single
    count would be. That leaves each count in its slot, although an element changes its value. So the meaning
    of a slot depends on the position:

        while the diagonal is filled     slot j has the value  lowest + j + adds.diagonal * position
        while the corner is filled       slot j has the value  lowest + j - room + adds.corner * position

    Between the two, the slots move up by room + drift * position, and `room` keeps that from being negative.
    For `maximal`, only the corner's elements count, so the drift is -1.
    """
    lowest = min(
        min(counts) - adds.diagonal * start
        for start, by_cells in by_start.items()
        for counts in by_cells.values()
    )
    drift = adds.diagonal - adds.corner
    room = max(-drift, 0) * length

    def filled(slot: int) -> Coefficients:
        """With the slot 0, each distribution is its total."""
        polynomials = {
            start: [
                _packed(by_cells.get(diagonal, {}), lowest + adds.diagonal * start, slot)
                for diagonal in range(max(by_cells) + 1)
            ]
            for start, by_cells in by_start.items()
        }
        series = cells.substitute(polynomials, length, None, Work())
        if not drift:  # The corner was one of the diagonal cells.
            return series
        moved = [packed << (slot * (room + drift * position)) for position, packed in enumerate(series)]
        return cells.filling(length).times_cell(moved)

    largest = max(max(counts.values()) for by_cells in by_start.values() for counts in by_cells.values())
    slot = max(largest, *filled(0)).bit_length()
    for position, packed in enumerate(filled(slot)):
        if not packed:
            continue
        empty = (gmpy2.bit_scan1(packed) or 0) // slot
        counts = unpack(packed >> (slot * empty), slot, packed.bit_length() // slot + 1 - empty)
        yield position, lowest + empty - room + adds.corner * position, counts


def _packed(counts: _Distribution, lowest: int, slot: int) -> mpz:
    if not slot or not counts:
        return sum(counts.values(), ZERO)
    return pack([counts.get(value, ZERO) for value in range(lowest, max(counts) + 1)], slot)


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

_TERM_SECONDS = 4e-6  # to carry one term of the table through the three steps
_LABELLED_PRODUCT_SECONDS = 1e-7  # to multiply a count by the ways to label its elements, and add it
_PRODUCT_BIT_SECONDS = 7e-11  # and for each bit of the result
_PACKED_BIT_SECONDS = 1e-10  # without labels, for each bit of a count in the packed additions of one degree
_PASS_BIT_SECONDS = 2e-11  # and for each bit in each pass of the filling
_TERM_BYTES, _BYTES_PER_BIT = 270, 1 / 5  # for a term of the table, and for each bit of the largest count
# The share of that work that is left if the patterns have no key, so that the diagonal is most of it.
_SHARE_WITHOUT_KEY = 0.3
_CLASSES_SHARE = 0.35  # and if the pairs must be told apart by their cells even so


def _cost(request: Request, statistic: Statistic) -> Cost:
    """The table has a term for each number of pairs, of diagonal cells, and value of the statistic."""
    pairs = request.last / request.index.weights_in(request.shape)[Region.W] + 1
    terms, bits = pairs**2 * (request.last + 1) / 6, costs.exact_bits(request)
    if request.cells.labelled:
        each = _LABELLED_PRODUCT_SECONDS + _PRODUCT_BIT_SECONDS * bits
    else:
        each = (_PACKED_BIT_SECONDS + _PASS_BIT_SECONDS * costs.passes(request.cells, pairs)) * bits
    memory = terms * (_TERM_BYTES + _BYTES_PER_BIT * bits)
    if not _needs_key(request, statistic):
        terms *= _CLASSES_SHARE if statistic.classes else _SHARE_WITHOUT_KEY
        memory *= 1 if statistic.classes else _SHARE_WITHOUT_KEY
    # A term takes one operation for each lower degree, and the mean degree is a third of the highest.
    return Cost(terms * (_TERM_SECONDS + pairs / 3 * each), memory)
