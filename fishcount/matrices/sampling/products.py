"""The series of a cell, and quick products of its powers with a tail, whose coefficients grow steadily.

The series has the term x^k if the cell may add k to the size. There are two ways to multiply.

In general, by slices. `series.dense.multiply` would pad every coefficient of both series to the length of the
longest one. Here the tail is first cut into slices of digits, and each slice is multiplied on its own. With
two decimal digits a slice:

    tail       3   41   592   6535   89793
    slice 0    3   41    92     35      93
    slice 1               5     65      97        times 100
    slice 2                              8        times 10000

The higher slices start later, so there is less to multiply, and the slices can share the cores.
By CPU time, that saves a tenth of a sample of `general` at size 1000, and nearly a quarter at size 1800.

By Pascal's rule, with additions alone, for a low power of a cell that is primitive or takes any entry.
To multiply by 1 + x is to add each coefficient to the next, and to divide by 1 - x is to take running sums.
A power takes one such pass for each unit of its exponent. One addition for each coefficient would spend most
of its time in Python, so the series is cut into lanes, which lie side by side in the digits of a few numbers:

                 lane 0   lane 1   lane 2
    numbers[0]     c0       c3       c6
    numbers[1]     c1       c4       c7
    numbers[2]     c2       c5       c8

Adding numbers[0] to numbers[1] now makes three of the additions at once. Only the last number must move, so
that c2 can be added to c3, and c5 to c6. Each lane runs one pass behind the lane before it, so that the
coefficient which it needs from that lane is ready. A lane is only as wide as its own coefficients need.
Nothing would notice a lane that overflowed into the next, so `_Lanes._widths` shows why none can.
"""

from bisect import bisect_right
from collections import deque
from collections.abc import Callable, Iterator
from itertools import accumulate, compress, pairwise, repeat
from math import isqrt
from operator import add, and_, iadd, isub, lshift, neg, rshift, sub

import gmpy2
from gmpy2 import mpz, xmpz

from fishcount.families.cells import CellKind, Cells
from fishcount.limits.work import Work, big_product
from fishcount.series.dense import ONE, ZERO, Coefficients, binomials, multiply, pack, unpack, whole_words

# A tail whose longest coefficient has fewer bits is multiplied whole. Cutting it costs more than it saves.
SLICED_BITS = 2000

# The slices shrink evenly, so this many keep two cores equally busy.
FEWEST_SLICES = 4

# More slices are cut if each is still this wide, and so many times as wide as the factor's coefficients.
SLICE_BITS = 1200
SLICE_TO_FACTOR = 4

# By CPU time, passes of Pascal's rule beat one product within these bounds. A product is cheaper if the
# power is a polynomial than if it is an endless series, and it can use two cores.
MOST_PASSES_FOR_POLYNOMIAL = 280
MOST_PASSES_FOR_SERIES = 400
FEWEST_TERMS_FOR_PASSES = 150

# More lanes mean fewer additions, but more to move. By CPU time, it is best to have sqrt(terms / this) lanes.
TERMS_PER_SQUARED_LANE = 16


class CellSeries:
    """The two series that the tails are made of, as far as x^size.

    s is the series of a single cell on the north-east diagonal of a self-dual matrix. q is the series of
    any other cell, in which each element adds `fold` to the size: 2 for a symmetric pair, or else 1.

    >>> cells = CellSeries(Cells(max_entry=2), size=5, fold=2)
    >>> [int(c) for c in cells.s], [int(c) for c in cells.q]
    ([1, 1, 1, 0, 0, 0], [1, 0, 1, 0, 1, 0])
    """

    def __init__(self, cells: Cells, size: int, fold: int) -> None:
        self.size, self.fold, self.kind = size, fold, cells.kind(size + 1)
        self.least = fold * cells.least_entry  # the least that a nonzero cell of q adds to the size
        self.most_columns = size // self.least  # of those that must be nonzero
        self.s = [ONE, *cells.weights(size + 1)[1:]]
        self.q = self._folded(self.s, size + 1)
        self._filling = cells.filling(size + 1)

    def length_after(self, nonzero_columns: int) -> int:
        """How many terms of a tail can still matter, once these columns have taken their least."""
        return max(self.size + 1 - nonzero_columns * self.least, 0)

    def times_s(self, series: Coefficients) -> Coefficients:
        """s * series, by additions, which is far quicker than a product."""
        return list(map(add, [ZERO, *self._filling.times(series)], series))

    def times_power(self, exponent: int, tail: Coefficients, work: Work) -> Coefficients:
        """q^exponent * tail, to as many terms as the tail has. The cell must be primitive or take any entry.

        Then q is 1 + x^fold or 1 / (1 - x^fold), so each power is that of a binomial.
        """
        sign, exponent = (1, exponent) if self.kind is CellKind.PRIMITIVE else (-1, -exponent)
        terms = -(-len(tail) // self.fold)
        most_passes = min(MOST_PASSES_FOR_POLYNOMIAL if exponent > 0 else MOST_PASSES_FOR_SERIES, terms)
        if terms >= FEWEST_TERMS_FOR_PASSES and abs(exponent) <= most_passes:
            result = tail[:]
            for start in range(self.fold):
                result[start :: self.fold] = times_binomial_power(tail[start :: self.fold], sign, exponent)
            return result
        power = binomials(exponent, terms)
        if sign < 0:
            power[1::2] = map(neg, power[1::2])
        return product(self._folded(power, len(tail)), tail, len(tail), work)

    def powers(self, first: Coefficients, base: Coefficients) -> list[Coefficients]:
        """first * base^i for i = 0, 1, ..., most_columns, each to `length_after(i)` terms."""
        powers, base = [padded(first, self.size + 1)], _trimmed(base)
        for length in map(self.length_after, range(1, self.most_columns + 1)):
            powers.append(padded(multiply(base, powers[-1], length), length))
        return powers

    def _folded(self, series: Coefficients, length: int) -> Coefficients:
        """Exactly `length` terms of the series with x^fold in place of x."""
        folded, terms = [ZERO] * length, -(-length // self.fold)
        folded[:: self.fold] = padded(series[:terms], terms)
        return folded


def product(factor: Coefficients, tail: Coefficients, length: int, work: Work | None = None) -> Coefficients:
    """Exactly `length` coefficients of factor * tail. The tail must have no negative coefficient.

    Zeros cost nothing at the start of the tail, or at the end of the factor.
    """
    zeros = next(compress(range(length), tail), length)
    factor, tail, rest = _trimmed(factor[: length - zeros]), tail[zeros:length], length - zeros
    if factor and tail and max(tail[-2:]).bit_length() >= SLICED_BITS:
        slices = _Slices(factor, tail)
        if slices.are_shorter:
            return [ZERO] * zeros + slices.product(rest, work or Work())
    return padded([ZERO] * zeros + multiply(factor, tail, rest, work), length)


def padded(series: Coefficients, length: int) -> Coefficients:
    return series + [ZERO] * (length - len(series))


def _trimmed(series: Coefficients) -> Coefficients:
    """A copy without the zeros at the end, which are found quickly even if they are most of the series."""
    return series[: next(compress(range(len(series), 0, -1), reversed(series)), 0)]


class _Slices:
    def __init__(self, factor: Coefficients, tail: Coefficients) -> None:
        self.factor, self.tail = factor, tail
        bits = list(accumulate(map(mpz.bit_length, tail), max))
        # A product with the factor adds at most so many bits to a coefficient, its sign included.
        growth = sum(map(abs, factor), ZERO).bit_length() + 1
        slices = max(bits[-1] // max(SLICE_BITS, SLICE_TO_FACTOR * growth), FEWEST_SLICES)
        self.slot = whole_words(-(-bits[-1] // slices) + growth)
        self.width = self.slot - growth
        # For the lowest bit of each slice, the first coefficient that reaches it.
        self.starts = {low: bisect_right(bits, low) for low in range(0, bits[-1], self.width)}
        lengths = [len(tail) - start for start in self.starts.values()]
        sliced_bits = self.slot * sum(length + min(length, len(factor)) for length in lengths)
        self.are_shorter = sliced_bits < bits[-1] * (len(tail) + len(factor))

    def product(self, length: int, work: Work) -> Coefficients:
        """The first `length` coefficients of factor * tail, which are at least as many as the tail has."""
        slot, packed_factor = self.slot, pack(self.factor, self.slot)
        # With this added to each coefficient of a product, none is negative and borrows from the next.
        bias = ONE << (slot - 1)
        packed_bias = gmpy2.pack([bias] * length, slot)

        def multiplied(low: int) -> Coefficients:
            """factor * (the slice from this bit up) * 2^low, from the slice's start on."""
            terms = length - self.starts[low]
            shifted = map(rshift, self.tail[self.starts[low] :], repeat(low))
            digits = gmpy2.pack(list(map(gmpy2.f_mod_2exp, shifted, repeat(self.width))), slot)
            packed = big_product(gmpy2.t_mod_2exp(packed_factor, terms * slot), digits)
            unbiased = map(sub, unpack(packed + packed_bias, slot, terms), repeat(bias))
            return list(map(lshift, unbiased, repeat(low)) if low else unbiased)

        def added(total: Coefficients, low: int, part: Coefficients) -> Coefficients:
            total[self.starts[low] :] = map(add, total[self.starts[low] :], part) if low else part
            return total

        return work.fold(multiplied, added, list(self.starts), [ZERO] * length)


def times_binomial_power(series: Coefficients, sign: int, exponent: int) -> Coefficients:
    """series * (1 + sign * x)^exponent, to as many terms as the series has. The sign is 1 or -1.

    >>> [int(c) for c in times_binomial_power([mpz(1), mpz(1), mpz(0), mpz(0)], -1, -2)]
    [1, 3, 5, 7]
    """
    if not exponent or not series:
        return series
    passes, divides = abs(exponent), exponent < 0
    # An xmpz changes in place, so a pass allocates nothing.
    step: Callable[[xmpz, mpz], object] = iadd if (sign < 0) == divides else isub
    lanes = _Lanes(series, exponent)
    numbers = [xmpz(0) for _ in range(lanes.depth)]
    # A pass goes up the numbers to divide, and down them to multiply.
    targets, sources = (numbers[1:], numbers[:-1]) if divides else (numbers[:0:-1], numbers[-2::-1])
    result: Coefficients = []
    handed_on = ZERO
    for time in range(passes + lanes.count - 1):
        if time < lanes.count:
            deque(map(iadd, numbers, lanes.starting(time)), maxlen=0)
        received = handed_on
        if divides:
            step(numbers[0], received)
            deque(map(step, targets, sources), maxlen=0)
            handed_on = lanes.moved_up(numbers[-1])
        else:
            handed_on = lanes.moved_up(numbers[-1])
            deque(map(step, targets, sources), maxlen=0)
            step(numbers[0], received)
        if time >= passes - 1:
            result += lanes.coefficients(time - passes + 1, numbers)
    return result[: len(series)]


class _Lanes:
    """Where each lane lies in the digits of the numbers. A coefficient may be negative."""

    def __init__(self, series: Coefficients, exponent: int) -> None:
        self.count = max(isqrt(len(series) // TERMS_PER_SQUARED_LANE), 1)
        self.depth = -(-len(series) // self.count)
        self.series = padded(series, self.count * self.depth)
        # The first lane runs on until the last has finished, so it makes a few passes too many.
        self.widths = self._widths(exponent + (self.count if exponent > 0 else -self.count))
        self.offsets = list(accumulate(self.widths, initial=0))
        self.masks = [(ONE << top) - (ONE << bottom) for bottom, top in pairwise(self.offsets)]
        # With half its range added to each lane, none is negative and borrows from the next.
        halves = [ONE << top - 1 for top in self.offsets[1:]]
        self.bias = sum(halves, ZERO)
        self.moved_bias = sum(map(lshift, halves[:-1], self.widths), ZERO)

    def _widths(self, exponent: int) -> list[int]:
        """For each lane, bits enough for its coefficients and their signs, up to the pass for this exponent.

        With c for the series and e for the exponent so far, coefficient n is the sum over k <= n of
        +-binom(e, k) c_(n-k). No |binom(e, k)| shrinks as e moves away from 0, so the last pass bounds all
        earlier ones. The bits of c and of the binomials are taken as running maxima, so the lane's last
        coefficient bounds all before it, those handed on by the previous lane among them. A term then has at
        most binomial_bits[k] + bits[end - k] bits. Adding up to len(c) terms takes the bits of that number
        more, and the sign takes one.
        """
        bits = list(accumulate(map(mpz.bit_length, self.series), max))
        binomial_bits = list(accumulate(map(mpz.bit_length, binomials(exponent, len(bits))), max))
        ends = range(self.depth - 1, len(bits), self.depth)
        return [max(map(add, binomial_bits, bits[end::-1])) + len(bits).bit_length() + 1 for end in ends]

    def starting(self, lane: int) -> Iterator[mpz]:
        """The lane's part of each number, before its first pass."""
        start = lane * self.depth
        return map(lshift, self.series[start : start + self.depth], repeat(self.offsets[lane]))

    def moved_up(self, number: xmpz) -> mpz:
        """The number with the coefficient of each lane but the last moved to the next lane."""
        parts = map(and_, repeat(self.bias + number), self.masks[:-1])
        return sum(map(lshift, parts, self.widths), -self.moved_bias)

    def coefficients(self, lane: int, numbers: list[xmpz]) -> Coefficients:
        """What the lane holds now."""
        bias, mask, offset, half = (
            self.bias,
            self.masks[lane],
            self.offsets[lane],
            ONE << self.widths[lane] - 1,
        )
        return [(((bias + number) & mask) >> offset) - half for number in numbers]
