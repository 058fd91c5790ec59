"""Fill the cells where the entries equal to 1 are counted.

The series of a nonzero cell is w a + l, where w is the weight of the entry 1, and l is the series of the
larger entries. Of d cells, k hold 1 in binom(d, k) w^k ways, and `fill` fills the other d - k with l.
Until its cells are filled, a term counts each of them among the ones. With (size, ones) tracked:

    before                  k = 2           k = 1                   k = 0
    1 at (2, 2), degree 2   1 at (2, 2)     2 at (2, 1), degree 1   1 at (2, 0), degree 2
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import perm
from operator import mul

import gmpy2
from gmpy2 import mpz

from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region
from fishcount.families.statistics import ONES, SIZE
from fishcount.limits.work import Work
from fishcount.routes.unfolding.fill import KeyedCounts, degree_key, fill, label_weights
from fishcount.routes.unfolding.variables import Variable, Vector, own_variable
from fishcount.series.dense import ZERO, Coefficients, reduce
from fishcount.series.filling import Filling, add_multiple
from fishcount.series.ring import pack_key, unpack_key

# Several values of k are filled together, and share the powers of l, while they have no more terms than this.
TERMS_AT_ONCE = 100_000


def fill_with_ones(
    table: KeyedCounts, request: Request, unfilled: Sequence[Variable], work: Work
) -> KeyedCounts:
    """The table with the first of the unfilled variables filled."""
    variable, tracked, w = unfilled[0], request.tracked, request.cells.weight_of_one
    degree_unit, ones_per_cell = degree_key(len(tracked), unfilled), variable.first[tracked.index(ONES)]
    ones_unit = ones_per_cell * pack_key(own_variable(request, ONES).first)
    labels_per_cell = variable.first[tracked.index(SIZE)] if request.cells.labelled else 0
    merged: dict[int, mpz] = defaultdict(mpz)
    for key, count in table:
        merged[key] += count
    # By degree: each term, with its index and with the labels that the cells filled earlier have taken.
    terms, weights = defaultdict(list), label_weights(request, unfilled)
    for key, count in merged.items():
        fields = unpack_key(key, len(tracked) + len(unfilled))
        terms[fields[-1]].append((key, count, fields[0], sum(map(mul, fields, weights))))

    def with_ones(ks: Iterable[int]) -> KeyedCounts:
        """The terms in which k of the variable's cells hold 1, with the degree of its other cells."""
        for k, d in ((k, d) for k in ks for d in terms if d >= k):
            ways, change = gmpy2.comb(d, k) * w**k, k * degree_unit + (d - k) * ones_unit
            room = request.last - (d - k) * variable.further[0]  # Each larger entry has a further element.
            for key, count, index, labels in terms[d]:
                if index <= room:
                    if labels_per_cell:
                        count *= perm(labels + k * labels_per_cell, k * labels_per_cell)
                    yield key - change, count * ways

    larger = request._replace(cells=request.cells.without_one())
    ks = range(min(max(terms, default=0), request.largest(ONES) // ones_per_cell) + 1 if w else 1)
    step = TERMS_AT_ONCE // (len(merged) + 1) + 1
    batches = [ks[at : at + step] for at in ks[::step]]
    for batch, part in zip(batches, work.split(*[1] * len(batches)), strict=True):
        if any(variable.further):
            yield from fill(with_ones(batch), larger, unfilled, part)
        else:  # No statistic counts these elements, so l is a number.
            ways = request.cells.total_weight() - w
            yield from ((key % degree_unit, c * ways ** (key // degree_unit)) for key, c in with_ones(batch))
            part.advance()


def with_single_cells_filled(request: Request, patterns: Counts, work: Work) -> Iterator[tuple[Vector, mpz]]:
    """Fill the cells of the north-east diagonal in self-dual patterns, which are by index and by such cells.

    Let x mark the index and y the ones, and let a symmetric pair add f to the index. A diagonal cell is
    u + l(x) with u = w x y, and a pair is v = w x^f y^2 + l(x^f). So u^2 = w x^(2-f) (v - l(x^f)), and no
    higher power of u than the first is ever needed. That saves a whole index. The terms come with their
    powers of v, x and x y.
    """
    f, w = request.index.weights_in(request.shape)[Region.W], request.cells.weight_of_one
    single, modulus = request.cells.without_one().filling(request.last + 1), request.modulus
    pair = Filling(
        *([(f * power, c) for power, c in terms] for terms in (single.numerator, single.denominator))
    )
    by_singles = defaultdict(list)
    for (index, singles), count in patterns.items():
        by_singles[singles].append(((index - singles) // f, count))

    def row(pairs: int, u: int) -> Coefficients:
        """The series in x beside v^pairs u^u, as far as the diagonal cells still to come leave room."""
        if (pairs, u) not in rows:
            rows[pairs, u] = [ZERO] * (request.last + 1 - f * pairs - u - singles)
        return rows[pairs, u]

    rows: dict[tuple[int, int], Coefficients] = {}
    most = max(by_singles, default=0)
    for singles in reversed(range(most + 1)):  # Horner's rule in u + l(x)
        before, rows = rows, {}
        for (pairs, u), series in before.items():
            series = reduce(series, mpz(modulus or 0))
            add_multiple(row(pairs, u), 1, 1, single.times(series))
            if u:
                add_multiple(row(pairs + 1, 0), 2 - f, w, series)
                add_multiple(row(pairs, 0), 3 - f, -w, pair.times([*series, ZERO]))
            else:
                add_multiple(row(pairs, 1), 0, 1, series)
        for pairs, count in by_singles[singles]:
            row(pairs, 0)[0] += count
        rows = {key: series for key, series in rows.items() if series}
        work.advance(1 / (most + 1))
    for (pairs, u), series in rows.items():
        yield from (((pairs, power, u), c * w**u) for power, c in enumerate(series) if c)
