"""The tails of row-Fishburn matrices with any entries, or primitive ones, for a few large samples.

No row of such a matrix is ever needy, so one sample looks up only a coefficient or two of each tail. Hence
most tails are never multiplied out. Each is kept as head + factor * (a later tail, the checkpoint), where the
head and the factor are polynomials in q with few terms. If C(3) is a checkpoint, then

    C(2) = 1   + (q^3 - 1) C(3)
    C(1) = q^2 + (q^5 - q^3 - q^2 + 1) C(3)

A checkpoint is a series in y = q - 1, in which the powers of q are short polynomials. For primitive matrices
y is x. With any entries y = x / (1 - x), and the coefficient of x^r in a series f is that of y^r in
q^(r-1) f.
"""

from collections import Counter
from operator import add, mul
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from fishcount.families.cells import CellKind
from fishcount.limits.work import Work
from fishcount.matrices.sampling.products import product
from fishcount.matrices.sampling.tails import Table
from fishcount.series.dense import ONE, ZERO, Coefficients, binomials
from fishcount.series.filling import add_multiple

# One tail in so many is multiplied out. Each further step saves products, but gives the factors more terms.
STEPS_PER_CHECKPOINT = 4

# The terms of a coefficient fall off like 1 / k!, so this many leave out under a billionth of their sum.
LEADING_TERMS = 32

# A polynomial in q, as the coefficient of each power.
_InQ = dict[int, int]


class _Tail(NamedTuple):
    """head + factor * checkpoint. As series in y, none of the three has a negative coefficient."""

    head: _InQ
    factor: _InQ
    steps: int  # from this tail to the checkpoint; y^steps divides the factor
    checkpoint: Coefficients

    def before(self, cells: int) -> "_Tail":
        """1 + (q^cells - 1) * this tail, which is the tail before a column of so many cells."""
        head = _times_nonzero_column(self.head, cells)
        head[0] = head.get(0, 0) + 1
        return _Tail(head, _times_nonzero_column(self.factor, cells), self.steps + 1, self.checkpoint)

    def multiplied_out(self, length: int, work: Work) -> "_Tail":
        """The same tail as a checkpoint of `length` terms."""
        multiplied = product(_in_y(self.factor, length), self.checkpoint, length, work)
        return _Tail({}, {0: 1}, 0, list(map(add, _in_y(self.head, length), multiplied)))


class CheckpointTable(Table):
    """Works out each coefficient as it is looked up."""

    has_quick_bound = True

    def __init__(self, size: int, kind: CellKind, work: Work) -> None:
        self.kind = kind
        tails = [_Tail({}, {0: 1}, 0, [ONE])]
        steps = work.split(*(length**2 for length in range(2, size + 2)))
        for i, step in zip(reversed(range(size)), steps, strict=True):
            tail = tails[-1].before(i + 1)
            tails.append(
                tail.multiplied_out(size + 1 - i, step) if tail.steps == STEPS_PER_CHECKPOINT else tail
            )
            step.advance()
        self.tails = tails[::-1]

    def ways(self, turn: int, needy: int, size: int) -> mpz:
        return self._coefficient(self.tails[turn], size, terms=size + 1)

    def ways_at_least(self, turn: int, needy: int, size: int) -> mpz:
        """The leading terms of the sum for `ways`. No term is negative, so they are a lower bound."""
        return self._coefficient(self.tails[turn], size, terms=min(LEADING_TERMS, size + 1))

    def _coefficient(self, tail: _Tail, size: int, terms: int) -> mpz:
        """The tail's coefficient of x^size, from so many terms of its factor."""
        shift = size - 1 if size and self.kind is CellKind.ANY_ENTRY else 0
        head = sum((c * gmpy2.comb(power + shift, size) for power, c in tail.head.items()), ZERO)
        factor = _in_y(tail.factor, terms, shift)[tail.steps :]
        return sum(map(mul, factor, tail.checkpoint[size - tail.steps :: -1]), head)


def _times_nonzero_column(polynomial: _InQ, cells: int) -> _InQ:
    """(q^cells - 1) * polynomial."""
    result = Counter({power + cells: c for power, c in polynomial.items()})
    result.subtract(polynomial)
    return {power: c for power, c in result.items() if c}


def _in_y(polynomial: _InQ, length: int, shift: int = 0) -> Coefficients:
    """The first `length` coefficients of q^shift * polynomial, as a series in y."""
    series: Coefficients = [ZERO] * length
    row: Coefficients = []
    for power in sorted(polynomial):
        if power - 1 in polynomial:  # The powers come in runs, and Pascal's rule is quicker than dividing.
            row = list(map(add, [*row, ZERO], [ZERO, *row]))[:length]
        else:
            row = binomials(power + shift, length)
        add_multiple(series, 0, polynomial[power], row)
    return series
