"""The time and memory that sampling takes, up to the first sample.

The constants are fitted to whole runs, like those of `routes.costs`.
"""

from math import log2

from fishcount.families.cells import CellKind
from fishcount.limits.cost import HOPELESS, HUGE, Cost
from fishcount.matrices.sampling.checkpoints import STEPS_PER_CHECKPOINT
from fishcount.matrices.sampling.columns import Column
from fishcount.matrices.sampling.population import Population

TERM_SECONDS = 1.3e-6  # to work out one coefficient of a tail, whatever its length
BIT_SECONDS = 2.8e-9  # and for each bit of the longest coefficients in its product
SHORT_FACTOR_SHARE = 0.6  # of that price by the bit, if the factor of the product is a short polynomial
CHECKPOINT_SHARE = 0.3  # of that price by the bit, if most tails are never multiplied out
TERM_BYTES = 70  # to store one coefficient, beside its digits
BIT_BYTES = 1 / 12.5  # to store its digits, for each of those bits; the average coefficient is half as long
THINNED_SHARE = 0.7  # of those bytes, which a thinned table keeps
POINTER_BYTES = 8  # for a zero in a list
SIZE_SECONDS = 7e-6  # for each unit of the size: to list a cell's series, and to try a column of that size
SIZE_BYTES = 550  # for each unit of the size: those series, and the lists that one product works on
PRODUCT_BIT_BYTES = 3  # for each bit of a packed tail, while it is multiplied
WIDEST_PER_BIT = 6  # the bits of the longest product, for each bit of an average packed tail
CHOICE_SECONDS = 1.5e-6  # to look at one choice of a column

CELL_SECONDS = 1.3e-6  # to draw one cell by magnitude alone, the matrices that are thrown away included
DIGIT_SECONDS = 1.2e-13  # and to divide it out of its column, for each row and each squared bit of an entry
CELL_BYTES = 430  # to hold that cell, in its column and in the matrix


def sampling_cost(population: Population, count: int) -> Cost:
    """The cost of preparing for so many samples, and of drawing the first."""
    size, magnitude = population.size, population.magnitude
    if max(size or 0, magnitude or 0) > HUGE:
        return HOPELESS
    if size is None:
        return _by_magnitude_alone(magnitude or 0, (population.cells.largest_entry or 0).bit_length())
    if magnitude is None:
        table = _of_any_magnitude(population, size, count)
    else:
        table = _of_magnitude(population, size, magnitude)
    return Cost(table.seconds + SIZE_SECONDS * size, table.memory + SIZE_BYTES * size, table.widest)


def _by_magnitude_alone(magnitude: int, entry_bits: int) -> Cost:
    cells = (magnitude + 1) ** 2 / 2
    each = CELL_SECONDS + DIGIT_SECONDS * magnitude * entry_bits**2
    return Cost(cells * each, cells * (CELL_BYTES + entry_bits / 2))


def _of_any_magnitude(population: Population, size: int, count: int) -> Cost:
    """There is a tail for each number of rows, and the tails shrink evenly from `size` terms to none."""
    cycle, tails = population.construction.cycle, _most_elements(population, size)
    bits = 2 / 3 * tails * log2(tails)  # The count is about tails!, and its length shrinks with the terms.
    time_share, kept = 1.0, float(len(cycle))
    if population.uses_checkpoints(count):
        time_share, kept = CHECKPOINT_SHARE, 1 / STEPS_PER_CHECKPOINT
    elif population.has_plain_tails:
        # The factor is a power of 1 - x for Fishburn matrices, and otherwise a power of q.
        is_short = (Column.FISHBURN in cycle) == (population.cells.kind(size + 1) is CellKind.ANY_ENTRY)
        time_share, kept = SHORT_FACTOR_SHARE if is_short else 1, THINNED_SHARE * kept
    return _table(tails, (size + 1) / 2, bits, time_share, kept)


def _of_magnitude(population: Population, size: int, magnitude: int) -> Cost:
    """There is a tail for each column and each number of free rows."""
    construction, cells, n, m = population.construction, population.cells, size + 1, magnitude + 1
    elements, rows = _most_elements(population, size), construction.rows_before(m)
    places = m * rows / 2
    # The length of binom(places + elements, elements), the ways to share the elements among the cells.
    bits = elements * log2(1 + places / elements) + places * log2(1 + elements / places)
    # A tail starts with a zero for each column to come, and with bounded entries it ends in zeros too.
    terms = max(n - construction.nonzero_before(m) * population.fold * cells.least_entry, n / 10)
    if cells.largest_entry and cells.largest_entry < n:
        bits = min(bits, places * cells.largest_entry.bit_length())
        terms = min(terms, m**2 / 4 * cells.largest_entry)
    tails = 2 * m if Column.ROW_FISHBURN in construction.cycle else places + m
    # The fillings of a column are kept beside the tails, and take about as much again.
    table = _table(tails, terms, bits / 3, time_share=1, kept=2)
    walk = CHOICE_SECONDS * n * min(rows, n / m)
    return Cost(table.seconds + walk, table.memory + POINTER_BYTES * tails * n, table.widest)


def _most_elements(population: Population, size: int) -> int:
    """One more than the most nonzero cells that a matrix can have, a symmetric pair counting as one."""
    return size // (population.fold * population.cells.least_entry) + 1


def _table(tails: float, terms: float, bits: float, time_share: float, kept: float) -> Cost:
    """The cost of so many products of `terms` coefficients, of up to `bits` bits on average.

    `kept` is how many series are stored for each product.
    """
    seconds = tails * terms * (TERM_SECONDS + time_share * BIT_SECONDS * bits)
    stored = kept * tails * terms * (TERM_BYTES + BIT_BYTES * bits)
    return Cost(seconds, stored + PRODUCT_BIT_BYTES * terms * bits, WIDEST_PER_BIT * terms * bits)
