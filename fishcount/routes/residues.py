"""Counts by size modulo any m, from the corollaries in one variable, on residues throughout.

    sum_n prod_{i=1..n} (1 - (1-x)^i)             Fishburn, any entries: equation (1)
    sum_n prod_{i=1..n} ((1+x)^i - 1)             row-Fishburn, primitive: Corollary 4.2
    z sum_n prod_{i=1..n} z (q^i - 1)             self-dual: Corollaries 3.3 and 3.5

Each summand costs one product of packed residues, so time grows like n^2.3 and memory like n.
"""

from itertools import pairwise

from gmpy2 import mpz

from fishcount.families.cells import Cells
from fishcount.families.shapes import Shape
from fishcount.series.residues import Residues
from fishcount.series.rows import ONE, ZERO, Row, binomials
from fishcount.series.work import Work


def terms_by_residues(shape: Shape, cells: Cells, last: int, modulus: int, work: Work) -> Row:
    """The counts at sizes 0 to `last`."""
    length = last + 1
    ring = Residues(modulus, length + 2)
    if shape is Shape.SELF_DUAL:
        z = cells.substitute([ONE, ONE], length + 2, None, Work())
        q = [z[power // 2] if power % 2 == 0 else ZERO for power in range(length + 2)]
        return ring.unpack(ring.multiply(ring.pack(z), _sum(ring, z, q, 2, length, work), length), length)
    sign = -ONE if shape is Shape.FISHBURN else ONE
    summing, filling = work.split(1, 0 if cells in (Cells(), Cells(1)) else 1)
    terms = ring.unpack(_sum(ring, [sign], [ONE, sign], 1, length, summing), length)
    if cells == Cells():
        return terms if shape is Shape.FISHBURN else _at_x_over(ring, terms, -1)
    primitive = _at_x_over(ring, terms, 1) if shape is Shape.FISHBURN else terms
    return cells.substitute(primitive, length, ring.modulus, filling)


def _sum(ring: Residues, z: Row, q: Row, valuation: int, length: int, work: Work) -> mpz:
    """sum_n prod_{i=1..n} z (q^i - 1), where x^valuation divides q - 1."""
    count = -(-length // valuation)
    packed_q, packed_z = ring.pack(q), ring.pack(z)
    minus_z = ring.pack(-c for c in z[valuation:])
    step = valuation * ring.slot
    cost = count * (count + 1) // 2

    def partial_sum(summands: tuple[int, int]) -> tuple[mpz, mpz]:
        """The sum and the product of these summands, without those before them or any power of x."""
        start, stop = summands
        left = length - start * valuation
        z_q_n = ring.multiply(packed_z, ring.power(packed_q, start, left), left)
        total, product = ZERO, ONE
        for n in range(start, stop):
            total += product << (step * (n - start))
            z_q_n = ring.multiply(z_q_n, packed_q, left)
            left = max(left - valuation, 0)
            product = ring.multiply(product, (z_q_n >> step) + minus_z, left)
            work.advance((count - n) / cost)
        return ring.reduced(total), product

    # Summand n costs about count - n, and each core gets a few runs of equal cost.
    runs = 4 * work.jobs
    ends = list(pairwise(sorted({round(count * (1 - (1 - run / runs) ** 0.5)) for run in range(runs + 1)})))
    total = ZERO
    for (start, stop), (head, product) in reversed(list(zip(ends, work.map(partial_sum, ends), strict=True))):
        tail = ring.multiply(product, total, max(length - stop * valuation, 0))
        total = head + (tail << (step * (stop - start)))
    return total


def _at_x_over(ring: Residues, terms: Row, sign: int) -> Row:
    """The series at x / (1 + sign x): a homogeneous Horner's rule, then one division."""
    length, denominator = len(terms), ring.pack([ONE, mpz(sign)])
    total = ZERO
    for power, term in enumerate(terms):
        total = ring.reduced(total * denominator + (term << (ring.slot * power)))
    reciprocal = ring.pack(c * sign**power for power, c in enumerate(binomials(1 - length, length)))
    return ring.unpack(ring.multiply(total, reciprocal, length), length)
