"""Self-dual counts by size: Corollaries 3.3 and 3.5 as one sum in x^2.

    sum_n z^(n+1) prod_{i=1..n} (q^i - 1)        z = 1 + x,        q = 1 + x^2         (primitive)
                                                 z = 1 / (1 - x),  q = 1 / (1 - x^2)   (any entries)

Both are computed in y = q - 1, where the coefficients are smallest and none is negative. With
r = x, or r = x q, each series is a pair (even, odd) that means even + r odd, and z acts on pairs by
shifts and additions. A short run of factors is a polynomial in q with few terms, so it is a
combination of binomial rows and needs no product. Runs merge into blocks by binary splitting, and
Horner's rule joins the blocks. Time grows like n^3.2 and memory like n^2 log n.
"""

from collections import Counter
from functools import partial
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from fishcount.families.cells import Cells
from fishcount.series.rows import ONE, ZERO, Row, binomials, multiply, pack, product_bits, unpack
from fishcount.series.work import Work, big_product

# Measured with `benchmarks/thresholds.py`.
RUN = 8
BLOCK = 64


class Block(NamedTuple):
    """It turns the sum H of all later summands into even + r odd + (y z)^summands product H."""

    summands: int
    even: Row
    odd: Row
    product: Row


# For each power k of Q, the coefficients of a polynomial in q.
_Polynomial = Counter[tuple[int, int]]


def self_dual_terms(primitive: bool, first: int, last: int, work: Work) -> Row:
    """The counts at sizes `first` to `last`."""
    length = last // 2 + 1
    run = _run_polynomials(primitive)

    def block(start: int, count: int) -> Block:
        if count == RUN:
            return _evaluate_run(run, start, length - start)
        half = count // 2
        if start + half >= length:
            return block(start, half)
        return _join(block(start, half), block(start + half, half), length - start, primitive, Work())

    def reported_block(start: int) -> Block:
        result = block(start, BLOCK)
        work.advance((length - start) ** 2 / cost)
        return result

    starts = range(0, length, BLOCK)[::-1]
    cost = 1.5 * sum((length - start) ** 2 for start in starts)
    total = Block(0, [ZERO], [ZERO], [])
    batch = 2 * work.jobs
    for at in range(0, len(starts), batch):
        for start, head in zip(starts[at:], work.map(reported_block, starts[at : at + batch]), strict=False):
            total = _join(head, total, length - start, primitive, work)
            work.advance(0.5 * (length - start) ** 2 / cost)

    slot = max(map(mpz.bit_length, total.even + total.odd)) + 3
    pair = _times_z(pack(total.even, slot), pack(total.odd, slot), slot, primitive)
    if not primitive:
        pair = pair[0], pair[1] + (pair[1] << slot)  # From r = x q to x.
    terms = [ZERO] * (last + 1)
    for parity in (0, 1):
        wanted = (last - parity) // 2 + 1
        if wanted and 2 * (wanted - 1) + parity >= first:
            row = unpack(pair[parity], slot, wanted)
            cells = Cells(1 if primitive else None)  # y is the series of one pair of cells, in x^2.
            terms[parity::2] = cells.substitute(row, wanted, None, Work(), (first - parity + 1) // 2)
    return terms[first:]


def _times_z(even: mpz, odd: mpz, slot: int, primitive: bool) -> tuple[mpz, mpz]:
    """On packed rows. Either z = 1 + r with r^2 = y, or z = q + r with r^2 = q y."""
    if primitive:
        return even + (odd << slot), even + odd
    shifted = odd << slot
    half = even + shifted
    return half + (half << slot), half + odd


def _run_polynomials(primitive: bool) -> tuple[_Polynomial, _Polynomial, _Polynomial]:
    """The even part, odd part and product of the factors Q q^j - 1 for j = 1, ..., RUN."""

    def times(polynomial: _Polynomial, *terms: tuple[int, int, int]) -> _Polynomial:
        result: _Polynomial = Counter()
        for coefficient, power_of_Q, power_of_q in terms:
            result.update(
                {(k + power_of_Q, d + power_of_q): coefficient * c for (k, d), c in polynomial.items()}
            )
        return result

    lift = 0 if primitive else 1
    even: _Polynomial = Counter()
    odd: _Polynomial = Counter()
    product = Counter({(0, 0): 1})
    for j in range(RUN, 0, -1):
        new_even, new_odd = times(even, (1, 0, lift)), times(odd, (1, 0, lift))
        new_even.update(times(odd, (1, 0, lift + 1), (-1, 0, lift)))
        new_odd.update(even)
        even, odd, product = (times(part, (1, 1, j), (-1, 0, 0)) for part in (new_even, new_odd, product))
        even[0, 0] += 1
    return even, odd, product


def _evaluate_run(run: tuple[_Polynomial, ...], start: int, length: int) -> Block:
    """Set Q = q^start and q = 1 + y."""
    monomials = sorted({monomial for polynomial in run for monomial, c in polynomial.items() if c})
    degree = max(start * k + d for k, d in monomials)
    terms = min(length + RUN, degree + 1)
    # Coefficient by coefficient, q^i - 1 <= q^i and each part of z^n is at most 3^n q^n.
    slot = gmpy2.comb(degree + 2 * RUN, min(terms, degree // 2 + RUN)).bit_length() + 2 * RUN
    totals = [ZERO] * len(run)
    power, current = ONE, (-1, 0)
    for k, d in monomials:
        if k != current[0]:
            power = pack(binomials(start * k + d, terms), slot)
        else:
            for _ in range(d - current[1]):
                power += power << slot
        current = k, d
        for place, polynomial in enumerate(run):
            if coefficient := polynomial[k, d]:
                totals[place] += power * coefficient
    even, odd, product = (unpack(total, slot, terms) for total in totals)
    return Block(RUN, even[:length], odd[:length], product[RUN:])


def _join(early: Block, late: Block, length: int, primitive: bool, work: Work) -> Block:
    """The summands of both blocks. The product is left out once no summand can follow."""
    count, inner = early.summands, length - early.summands
    if inner <= 0:
        return early._replace(product=[])
    # Each z multiplies the largest coefficient by at most 2, or 4: see `_times_z`.
    growth = (1 if primitive else 2) * count
    factors = early.product[:inner]
    slot = 1 + max(
        growth + product_bits(factors, late.even, inner),
        growth + product_bits(factors, late.odd, inner),
        *map(mpz.bit_length, early.even + early.odd),
    )
    pair = pack(late.even[:inner], slot), pack(late.odd[:inner], slot)
    for _ in range(count):
        pair = _times_z(*pair, slot, primitive)
    operands = [gmpy2.f_mod_2exp(part, slot * inner) for part in pair]
    even, odd = (
        unpack(pack(head, slot) + (tail << (slot * count)), slot, length)
        for head, tail in zip(
            (early.even, early.odd),
            work.map(partial(big_product, pack(factors, slot)), operands),
            strict=True,
        )
    )
    product = multiply(factors, late.product, inner - late.summands) if inner > late.summands else []
    return Block(count + late.summands, even, odd, product)
