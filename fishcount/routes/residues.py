"""Plain counts modulo m, on residues throughout and without `series.ring`.

This route answers --mod by size, and is the usual witness of a double-check. For a witness, whose modulus is
a large prime, it gives every count with no statistic and no condition: labelled ones too, and those by
magnitude. The row sums of a distribution are held against those counts.

Let q be the series of a cell or of a symmetric pair, and s that of a diagonal cell, each with its constant
term 1. The counts by size or reduced size come from the corollaries in one variable:

    sum_n prod_{i=1..n} (1 - q^-i)        Fishburn: equation (1) and Corollary 2.3
    sum_n prod_{i=1..n} (q^i - 1)         row-Fishburn: Corollary 4.2
    s sum_n prod_{i=1..n} s (q^i - 1)     self-dual: Corollaries 3.3 and 3.5

The three are one sum, sum_n prod_{i=1..n} s (q^i - 1), if 1 is put for s in row-Fishburn matrices, and if in
Fishburn matrices -1 is put for s and q is inverted. Each summand costs one product of packed residues, or two
if q is long. Time grows like n^2.3 and memory like n.

The counts by magnitude come from the recurrences. With V_i = q^i - 1, each magnitude has a list F_1, F_2,
..., and its count is F_1. The next list is

    Fishburn, Lemma 2.8      F_i <- V_i (F_(i+1) - F_i)             from F_i = V_i at magnitude 1
    row-Fishburn             F_i <- V_i F_(i+1)                     likewise
    self-dual, Lemma 3.6     F_i <- V_i (q^i s F_(i+1) - F_i)       two magnitudes on, from 1 and from V_i

For primitive orders q is 2, and the lists are (1, 3, 7), (2, 12), (10). A self-dual count is s F_1, less 1 at
magnitude 1 (Lemma 3.2). Without labels q and s are numbers. With labels they are polynomials, whose variable
marks the size.
"""

from collections.abc import Iterator
from functools import partial
from itertools import accumulate, pairwise, repeat
from math import log2
from operator import mul

import gmpy2
from gmpy2 import mpz

from fishcount.families.cells import CellKind, Cells
from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region, Shape
from fishcount.families.statistics import REDUCED_SIZE
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.route import COROLLARY, RECURRENCE, WEIGHTS, Plan, RouteChooser
from fishcount.routes.second_reading import allowed_entries, last_entry
from fishcount.series.dense import ONE, ZERO, Coefficients, binomials, inverse
from fishcount.series.modular import Residues

NAME = "the paper's sum in one variable"
_NAME_BY_MAGNITUDE = "the recurrence on residues"


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    if request.by or request.where or request.moments_of or request.marks or not request.modulus:
        return None
    is_witness = request.marks is not None
    if not is_witness and (request.cells.labelled or request.index.magnitude):
        return None
    return plain_count(request, request.modulus, planner.cores)


def plain_count(request: Request, modulus: int, cores: int) -> Plan:
    """The plan for a request with no statistic or condition. Labels need a prime modulus above the size."""
    if request.index.magnitude:
        cost, run = _cost_by_magnitude(request, modulus), partial(_count_by_magnitude, request, mpz(modulus))
        return Plan(_NAME_BY_MAGNITUDE, frozenset({RECURRENCE}), cost, run, reads_request_itself=True)
    cost, run = _cost_by_size(request, modulus, cores), partial(_count_by_size, request, mpz(modulus))
    return Plan(NAME, frozenset({COROLLARY, WEIGHTS}), cost, run, reads_request_itself=True)


def _index_of_pair(request: Request) -> int:
    """What an element of an inner cell adds to the index: 2 if its mirror image counts too, or else 1."""
    return request.index.weights_in(request.shape)[Region.W]


def _needs_size_too(request: Request) -> bool:
    """Labels are shared out by size, so labelled counts by reduced size need both."""
    return request.cells.labelled and request.index == REDUCED_SIZE


def _count_by_size(request: Request, modulus: mpz, work: Work) -> Counts:
    """Compute the terms from index 0 on, in the way that suits the cell, and keep those asked for."""
    shape, pair, length = request.shape, _index_of_pair(request), request.last + 1
    cell = [ONE, *request.cells.weights(length)[1:]]
    if _needs_size_too(request):
        terms = _labelled_by_reduced_size(cell, modulus, work)
    elif request.cells.labelled:
        q = _at_power(_with_labels(cell, shape.fold, modulus), pair)
        terms = _terms(shape, _with_labels(cell, 1, modulus), q, length, modulus, work)
        terms = [term % modulus for term in map(mul, terms, _factorials(length, modulus))]
    elif pair == 1 and shape.swaps_v_and_y and cell[1:2] == [ONE] and not any(cell[2:]):
        # Primitive orders: the sum is short for any entries, and 1 + x is 1 / (1 - u) at u = x / (1 + x).
        terms = _at_x_over(_terms(shape, cell, [ONE] * length, length, modulus, work), 1, modulus)
    elif pair == 1 and not shape.swaps_v_and_y and set(cell) == {ONE}:
        # Any entries: here the sum is short for primitive cells, and 1 / (1 - x) is 1 + x / (1 - x).
        terms = _at_x_over(_terms(shape, [ONE, ONE], [ONE, ONE], length, modulus, work), -1, modulus)
    else:
        terms = _terms(shape, cell, _at_power(cell, pair), length, modulus, work)
    return {(n,): term for n, term in enumerate(terms) if term and n >= request.first}


def _labelled_by_reduced_size(cell: Coefficients, prime: mpz, work: Work) -> list[mpz]:
    """The labelled self-dual counts at each reduced size below the cell's length L.

    A matrix of reduced size n with d elements on the north-east diagonal has size 2n - d. Since d < L,
    one variable can tell both apart: the matrix gets the power x^(nL + d).
    """
    length = len(cell)
    s, q = (
        _at_power(_with_labels(cell, 1, prime), length + 1),
        _at_power(_with_labels(cell, 2, prime), length),
    )
    terms = _terms(Shape.SELF_DUAL, s, q, length**2, prime, work)
    labellings = _factorials(2 * length, prime)
    return [
        sum((terms[n * length + d] * labellings[2 * n - d] for d in range(n + 1)), ZERO) % prime
        for n in range(length)
    ]


def _terms(
    shape: Shape, s: Coefficients, q: Coefficients, length: int, modulus: mpz, work: Work
) -> list[mpz]:
    """The first coefficients of the shape's sum. Only the self-dual sum uses the given s."""
    residues, q = Residues(modulus, length + 2), q[:length]
    if shape.swaps_v_and_y:
        s, q = [-ONE], inverse(q, length, modulus)
    elif not shape.is_mirrored:
        s = [ONE]
    valuation = next((power for power, c in enumerate(q) if power and c), length)
    total = _sum(residues, s[:length], q, valuation, length, work)
    if shape.is_mirrored:
        total = residues.multiply(residues.pack(s), total, length)
    return residues.unpack(total, length)


def _sum(
    residues: Residues, s: Coefficients, q: Coefficients, valuation: int, length: int, work: Work
) -> mpz:
    """sum_n prod_{i=1..n} s (q^i - 1), packed, where x^valuation divides q - 1.

    The summands are cut into runs, which the cores work out side by side. Horner's rule joins the runs.
    """
    count = -(-length // valuation)
    packed_q, packed_s = residues.pack(q), residues.pack(s)
    minus_s = residues.pack(-c for c in s[valuation:])
    step = valuation * residues.slot
    cost = count * (count + 1) // 2

    def partial_sum(summands: tuple[int, int]) -> tuple[mpz, mpz]:
        """The sum over one run, and the product of its factors, leaving out the factors of earlier runs.

        The product is kept without the power of x that divides it.
        """
        start, stop = summands
        left = length - start * valuation
        s_q_n = residues.multiply(packed_s, residues.power(packed_q, start, left), left)
        total, product = ZERO, ONE
        for n in range(start, stop):
            total += product << (step * (n - start))
            s_q_n = residues.multiply(s_q_n, packed_q, left)
            left = max(left - valuation, 0)
            product = residues.multiply(product, (s_q_n >> step) + minus_s, left)
            work.advance((count - n) / cost)
        return residues.reduced(total), product

    # Summand n costs about count - n, and each core gets a few runs of equal cost.
    runs = 4 * work.jobs
    ends = list(pairwise(sorted({round(count * (1 - (1 - run / runs) ** 0.5)) for run in range(runs + 1)})))
    total = ZERO
    for (start, stop), (head, product) in reversed(list(zip(ends, work.map(partial_sum, ends), strict=True))):
        tail = residues.multiply(product, total, max(length - stop * valuation, 0))
        total = head + (tail << (step * (stop - start)))
    return total


def _at_x_over(terms: Coefficients, sign: int, modulus: mpz) -> Coefficients:
    """The series at x / (1 + sign x): a homogeneous Horner's rule, then one division."""
    length, residues = len(terms), Residues(modulus, len(terms) + 2)
    denominator = residues.pack([ONE, mpz(sign)])
    total = ZERO
    for power, term in enumerate(terms):
        total = residues.reduced(total * denominator + (term << (residues.slot * power)))
    reciprocal = residues.pack(c * sign**power for power, c in enumerate(binomials(1 - length, length)))
    return residues.unpack(residues.multiply(total, reciprocal, length), length)


def _count_by_magnitude(request: Request, prime: mpz, work: Work) -> Counts:
    """Run the recurrence, and add up each magnitude's polynomial with the labellings of each size."""
    shape, last, counts = request.shape, request.last, {0: ONE}
    if last:  # At magnitude 0 alone, the entries may have no bound.
        cell = _cell(request.cells)
        length = (len(cell) - 1) * last * (last + 1) // 2 + 1
        residues, labellings = Residues(prime, length), _factorials(length, prime)
        s = residues.pack(_with_labels(cell, 1, prime))
        q = residues.pack(_at_power(_with_labels(cell, shape.fold, prime), shape.fold))
        for magnitude, packed in _polynomials(shape, s, q, last, residues, length, work):
            counts[magnitude] = sum(map(mul, residues.unpack(packed, length), labellings), ZERO) % prime
    return {
        (magnitude,): count for magnitude, count in counts.items() if count and magnitude >= request.first
    }


def _cell(cells: Cells) -> Coefficients:
    """The weight of each entry from 0 on. Without labels the entry does not matter, so just their sum."""
    if cells.given:
        return [mpz(sum(cells.given.series.numerator))]
    entries = allowed_entries(cells)
    if not cells.labelled:
        return [mpz(1 + sum(progression.terms or 0 for progression in entries))]
    nonzero = range(1, (last_entry(entries) or 0) + 1)
    return [ONE, *(mpz(any(progression.includes(k) for progression in entries)) for k in nonzero)]


def _polynomials(
    shape: Shape, s: mpz, q: mpz, last: int, residues: Residues, length: int, work: Work
) -> Iterator[tuple[int, mpz]]:
    """Each magnitude from 1 to `last`, with its count as a packed polynomial of at most `length` terms."""
    times, minus = partial(residues.multiply, length=length), residues.difference
    depth = -(-last // shape.fold)
    powers = list(accumulate(repeat(q, depth), times))
    V = [minus(power, ONE) for power in powers]
    q_s = [times(power, s) for power in powers] if shape.is_mirrored else []

    def next_F(i: int, F: list[mpz]) -> mpz:
        later = times(q_s[i], F[i + 1]) if shape.is_mirrored else F[i + 1]
        return times(V[i], minus(later, F[i]) if shape.is_order else later)

    for first, F in enumerate([[ONE] * depth, V] if shape.is_mirrored else [V], 1):
        for magnitude in range(first, last + 1, shape.fold):
            yield magnitude, minus(times(s, F[0]), mpz(magnitude == 1)) if shape.is_mirrored else F[0]
            work.advance(2 * len(F) / (depth * (depth + 1) * shape.fold))
            F = [next_F(i, F) for i in range(len(F) - 1)]


def _factorials(count: int, modulus: mpz) -> list[mpz]:
    """0!, 1!, ..., count!, each modulo `modulus`."""
    return list(accumulate(map(mpz, range(1, count + 1)), lambda last, k: last * k % modulus, initial=ONE))


def _with_labels(cell: Coefficients, fold: int, prime: mpz) -> Coefficients:
    """The exponential series of `fold` symmetric cells: the weight of the entry k over k!^fold."""
    pairs = zip(cell, _factorials(len(cell), prime), strict=False)
    return [weight and weight * gmpy2.invert(factorial**fold, prime) for weight, factorial in pairs]


def _at_power(cell: Coefficients, power: int) -> Coefficients:
    """The series with x^power in place of x."""
    spread = [ZERO] * (power * len(cell))
    spread[::power] = cell
    return spread


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

# The mean time of a summand, whose series shorten as the sum goes on, over that of one whole product.
_SUMMAND_PRODUCTS = 0.26

# A summand takes so many times as long if q is a long series, and if it is a long series in x^2.
_LONG_CELL_SLOWDOWN = {1: 3.5, 2: 2.0}

# The bytes that the lists take for one term, and those that each core takes for one bit of its slot.
_TERM_BYTES, _BYTES_PER_BIT = 600, 8

_MOST_CORES = 2  # No gain is counted on from more.

# By magnitude: the calls that make one new F_i, beside the time of their arithmetic.
_STEP_SECONDS = 4e-6

# That arithmetic, as a multiple of one product of two whole polynomials.
_STEP_PRODUCTS = 0.5

# The lists of polynomials that are held at once, and the bytes of the unpacked lists for each of their terms.
_LISTS_HELD, _LIST_TERM_BYTES = 4, 300


def _cost_by_size(request: Request, modulus: int, cores: int) -> Cost:
    summands, pair = request.last + 2, _index_of_pair(request)
    terms = summands**2 if _needs_size_too(request) else summands
    slot = 2 * log2(modulus) + log2(8 * terms)
    is_short = pair == 1 and request.cells.kind(request.last + 1) is not CellKind.OTHER
    products = _SUMMAND_PRODUCTS * summands * (1 if is_short else _LONG_CELL_SLOWDOWN[pair])
    seconds = products * costs.product_seconds(terms * slot) / min(cores, _MOST_CORES)
    return Cost(seconds, terms * (_TERM_BYTES + _BYTES_PER_BIT * slot * cores), 2 * terms * slot)


def _cost_by_magnitude(request: Request, modulus: int) -> Cost:
    magnitudes = request.last + 1
    terms = request.largest_size() + 1 if request.cells.labelled else 1
    bits = terms * (2 * log2(modulus) + log2(8 * terms))
    seconds = magnitudes**2 / 2 * (_STEP_SECONDS + _STEP_PRODUCTS * costs.product_seconds(bits))
    return Cost(seconds, _LISTS_HELD * magnitudes * bits / 8 + terms * _LIST_TERM_BYTES, 2 * bits)
