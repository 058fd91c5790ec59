"""Estimates of time and memory: the prices of the basic steps, and the size of a request's numbers.

A route's own estimates end its module, under a comment that starts with `# Estimates`, and its prices come
first there. Nothing here or under that comment decides a count: an estimate only chooses between ways to the
same counts, refuses the hopeless, and moves the progress bar. Truncations and the widths of slots are exact,
and stand with the code that counts.

An estimate is judged from a request's size alone, so it is quick however large the request. For its time a
factor of 2 or 3 is near enough, but its memory must not be low.

Each estimate is a formula for the steps that a route takes, and the prices are its constants. They were
fitted to the time and peak memory of whole runs, on the machine in docs/performance.md, and times are for
one core. No script derives them. To refit one, change it until these agree:

    benchmarks/estimates.py     each estimate, with a measured run
    benchmarks/plans.py         the route that is chosen, with the one that is quickest
    benchmarks/caps.py          the size that a refusal offers, with what runs under a cap on memory
"""

from collections.abc import Iterable, Sequence
from math import log2

from fishcount.families.cells import Cells
from fishcount.families.request import Request
from fishcount.families.shapes import Region
from fishcount.families.statistics import Statistic
from fishcount.limits.cost import HUGE, Cost
from fishcount.series.dense import SCHOOLBOOK_TERMS

CALL = 2.5e-6  # Python's overhead for one operation on a list of coefficients
PACKED_TERM = 5.8e-7  # packing and unpacking one coefficient of a product
PLAIN_TERM = 1e-7  # adding one coefficient of a list
PLAIN_BIT = 3e-11  # and for each of its bits
TABLE_TERM = 2.2e-6  # putting one count in a dictionary
TABLE_TERM_BYTES = 350  # the memory for that count's key and place, besides its digits
NUMBER_BYTES = 100  # the memory for a number in a list, besides its digits

TWO_CORES = 1.4  # how much sooner a second core finishes, where only big products run side by side

_SCHOOLBOOK_ADDITIONS = 6  # the time for one pair of terms of a schoolbook product, in additions
_SPLITTING_SHARE = 0.24  # a summand of binary splitting costs this many full products, over length^(1/4)
_SPLITTING_WITH_DENOMINATORS = 2.2  # how many times more the sum G costs, whose summands divide
_STAGE_SECONDS = 2.5e-6  # Python's overhead for one step of one stage of a substitution
_STAGE_SLACK = 1.6  # the stages' numbers keep growing, and so leave gaps in the heap
_MOST_PARTS = 5000  # more take over an hour, and a cell's series to that length would slow the planning
_TEXT_BYTES_PER_BIT = 0.4  # a digit is 3.3 bits, and the estimate of the bits may be a quarter low
_NUMBERS_PER_MOMENT = 9  # three sums, then a mean and a variance as fractions, the last twice as long
_VALID_SHARE = 0.66  # the bits of a count, as a share of the bits of all ways to put the elements in cells


def speedup(cores: int) -> float:
    """How much sooner a route finishes on these cores, if it runs its big products side by side."""
    return TWO_CORES if cores > 1 else 1


def product_seconds(bits: float) -> float:
    """GMP's time to multiply two numbers of this length.

    In nanoseconds for each word, Toom-Cook takes 4.5 words^0.46. The FFT takes 36 log2(words) - 100, and at
    least 200.
    """
    words = bits / 64 + 1
    return 1e-9 * words * min(4.5 * float(words**0.46), max(36 * log2(words) - 100, 200))


def additions_seconds(terms: float, bits: float) -> float:
    """The time to add so many coefficients of this length, one by one."""
    return terms * (PLAIN_TERM + PLAIN_BIT * bits)


def strip_product_seconds(long: float, short: float, bits: float) -> float:
    """The time to multiply two lists with these numbers of coefficients, where a result has so many bits."""
    short = max(min(short, long), 1)
    if short <= SCHOOLBOOK_TERMS:
        return 2 * CALL + _SCHOOLBOOK_ADDITIONS * additions_seconds(long * short, bits)
    return 3 * CALL + long * PACKED_TERM + long / short * product_seconds(short * bits)


def splitting_seconds(request: Request, summands: float, length: float, bits: float) -> float:
    """The time of `series.sums.sum_by_splitting`, whose products are mostly far narrower than the result."""
    weight = request.index.weights_in(request.shape)[Region.W]  # A pair of weight 2 spreads each factor out.
    products = weight * (_SPLITTING_WITH_DENOMINATORS if request.shape.swaps_v_and_y else 1)
    product = _SPLITTING_SHARE * strip_product_seconds(length, length, bits) / float(length**0.25)
    return summands * products * (product + _SCHOOLBOOK_ADDITIONS * additions_seconds(length, bits))


def substitution_cost(parts: int, spacing: int, passes: float, slot: float, cells: Cells, power: int) -> Cost:
    """The cost of a `series.substitution` whose series gains a power of T every `spacing` parts.

    Its sigma holds the series of these cells at x^power. On average half of the stages are at work, each on
    a third of the most slots. At the end a stage has half of the most, in each part that it remembers.
    """
    stages = parts / spacing
    step = _STAGE_SECONDS + passes * stages / 3 * slot * PLAIN_BIT
    A, B = cells.rational_form(min(parts, _MOST_PARTS))
    remembered = 1 + power * (B[-1][0] + max(A[-1][0], B[-1][0]))  # the degrees of sigma in x
    widest_slot = slot + stages * log2(sum(abs(c) for _, c in (*A, *B)))  # with room for the powers of sigma
    memory = remembered * stages * (NUMBER_BYTES + _STAGE_SLACK * stages / 2 * widest_slot / 8)
    return Cost(parts * stages / 2 * step, memory)


def passes(cells: Cells, length: float) -> float:
    """The additions for each coefficient, to multiply a list of this length by the series of a cell."""
    known = int(min(length, 2000))  # Building the filling for a longer list would slow the planning.
    quick = cells.filling(known).passes
    # With labels, each allowed entry takes a product, and an endless list of them goes on past `known`.
    return quick if quick < known / 100 or not cells.labelled else quick * length / known / 6


def priced_size(request: Request) -> int:
    """The largest size of a matrix that matters, as far as a price can depend on it.

    The planner refuses a request if a statistic that it tracks can pass HUGE. The size alone may pass it
    untracked, as in `--magnitude 3` with a huge `--max-entry`, and the counts are then quick all the same.
    """
    return min(request.largest_size(), HUGE)


def count_bits(request: Request, filled: bool = True) -> float:
    """About the bits of the largest count, or with `filled` false of the largest count of patterns."""
    shape, magnitude, size = request.shape, max(request.largest_magnitude(), 1), priced_size(request)
    sizes, elements = shape.region_sizes(magnitude), size / shape.fold + 1
    by_region = (_choice_bits(sizes[r], min(request.capacity(r, magnitude), size)) for r in Region)
    bits = _VALID_SHARE * min(_choice_bits(sum(sizes), elements), sum(by_region))
    if request.cells.labelled and filled:
        bits += shape.fold * elements * log2(elements)
    if request.cells.given:
        bits += min(elements, sum(sizes)) * _weight_bits(request.cells)
    if request.index.magnitude:
        bits /= 3  # Their length grows as the square of the index, and the work is spread evenly.
    return min(bits, 2 * log2(request.modulus)) if request.modulus else bits


def mean_bits(request: Request, largest: float) -> float:
    """The bits of an average count, where `largest` is what `count_bits` gives.

    That is half of the largest. By magnitude, `count_bits` gives only a third of the largest.
    """
    return largest * (1.5 if request.index.magnitude else 0.5)


def exact_bits(request: Request, filled: bool = True) -> float:
    """`count_bits` for a route that applies the conditions and the modulus only at its end."""
    return count_bits(request._replace(where=(), modulus=None), filled)


def _choice_bits(cells: float, elements: float) -> float:
    """About log2 binom(cells + elements, elements), the ways to put the elements in the cells."""
    if not cells or not elements:
        return 1
    return elements * log2(1 + cells / elements) + cells * log2(1 + elements / cells)


def _weight_bits(cells: Cells) -> float:
    """The bits that one element's share of the weights of `--cell` may add to a count."""
    assert cells.given
    terms = (term for polynomial in cells.given.series for term in enumerate(polynomial))
    return max((log2(abs(c)) / power for power, c in terms if power and c), default=0)


def volume(request: Request, axes: Iterable[tuple[float, int]]) -> float:
    """About how many points of a box the index leaves, given each axis's length and its weight in the index.

    The k-th longest axis that the index counts gets a k-th of the index, so that k long axes give about
    n^k / k!, the volume of a simplex. An axis that the index does not count is half used.
    """
    points, sharing = 1.0, 0
    for length, weight in sorted(axes, reverse=True):
        if weight and not request.index.magnitude:
            sharing += 1
            points *= 1 + min(length, request.last / weight / sharing)
        else:
            points *= 1 + length / 2
    return points


def table_size(request: Request, statistics: Sequence[Statistic] | None = None) -> float:
    """About how many combinations of values these statistics take, by default the tracked ones."""
    independent = (statistics or request.tracked)[:5]  # Five statistics determine most others.
    return volume(request, ((request.largest(statistic), 1) for statistic in independent))


def printed_share(request: Request) -> float:
    """The share of the indices from 0 to the last that the request asks for."""
    return (request.last - request.first + 1) / (request.last + 1)


def output_cost(request: Request, as_table: bool = False) -> Cost:
    """The cost of holding the counts and printing them. Each index is printed, even with no object.

    A table also holds the text of every count, to line up its columns.
    """
    indices = request.last - request.first + 1
    counts = max(table_size(request, [request.index, *request.by]) * printed_share(request), indices)
    bits = mean_bits(request, count_bits(request))
    held = TABLE_TERM_BYTES + bits / 8 + (TABLE_TERM_BYTES + _TEXT_BYTES_PER_BIT * bits if as_table else 0)
    if request.moments_of:
        held *= _NUMBERS_PER_MOMENT
    return Cost(counts * (TABLE_TERM + 2 * product_seconds(bits)), counts * held)
