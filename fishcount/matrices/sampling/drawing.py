"""The samples that the command `sample` and the function `sample` ask for.

A request gives a `Population` of matrices, which picks the sampler that suits it. Samples stream, so the
limits apply to the work that comes before the first one is written.
"""

from collections.abc import Callable, Iterator, Sequence
from math import log2
from typing import NamedTuple, SupportsIndex

from gmpy2 import mpz

from fishcount.errors import LimitError, RequestError
from fishcount.families.cells import CellKind, Cells
from fishcount.families.entries import Entries
from fishcount.families.request import Request
from fishcount.families.shapes import Region
from fishcount.families.spans import Span
from fishcount.families.statistics import MAGNITUDE
from fishcount.input.arguments import whole_number
from fishcount.limits.cost import HOPELESS, HUGE, Cost, fits, require_affordable, within_memory
from fishcount.limits.machine import available_memory
from fishcount.limits.work import Settings, Work
from fishcount.matrices.forms import Form
from fishcount.matrices.sampling.checkpoints import STEPS_PER_CHECKPOINT, CheckpointTable
from fishcount.matrices.sampling.columns import CONSTRUCTIONS, Column, Construction
from fishcount.matrices.sampling.products import CellSeries
from fishcount.matrices.sampling.samplers import ByMagnitude, BySize, chance, fresh_seed
from fishcount.matrices.sampling.tails import (
    StoredTable,
    Table,
    ThinnedTable,
    tails_of_any_magnitude,
    tails_of_magnitude,
)
from fishcount.matrices.selection import objects_at, with_writing
from fishcount.matrices.sparse import SparseMatrix
from fishcount.matrices.totals import common_divisor

Sampler = BySize | ByMagnitude

# Checkpoints make the table cheaper and each sample dearer. By CPU time, they pay for one sample for each
# so much of the size, but never for more than the second number.
SIZE_PER_CHECKPOINT_SAMPLE = 150
MOST_CHECKPOINT_SAMPLES = 10


class Population(NamedTuple):
    """The matrices to draw from. At least one of the size and the magnitude is fixed."""

    construction: Construction
    cells: Cells
    size: int | None  # or the reduced size
    magnitude: int | None
    fold: int  # what an element adds to that size, unless it lies in a single cell

    @property
    def unit(self) -> int:
        """A common divisor of the entries. The tails are short if sizes are counted in this unit."""
        return 1 if self.size is None else common_divisor(self.cells)

    def in_units(self) -> "Population":
        """The same matrices in the same order, with every entry divided by the unit."""
        unit = self.unit
        if self.size is None or unit == 1:
            return self
        spans = tuple(Span(span.low // unit, span.high and span.high // unit) for span in self.cells.spans)
        return self._replace(cells=Cells(entries=Entries(spans)), size=self.size // unit)

    @property
    def least_size(self) -> int:
        """No matrix but the empty one has a smaller size."""
        columns = self.construction.nonzero_before(self.magnitude or 0)
        return max(columns * self.fold, 1) * self.cells.least_entry

    @property
    def is_plainly_empty(self) -> bool:
        """Whether it takes no work to see that there is no matrix: the size does not suit the rest."""
        if self.size is None:
            return False
        if self.size % self.unit or 0 < self.size < self.least_size:
            return True
        if self.magnitude is None:
            return False
        if not self.size:
            return self.magnitude > 0
        largest = self.size if self.cells.largest_entry is None else self.cells.largest_entry
        return self.size > largest * self.magnitude * (self.magnitude + 1) // 2

    @property
    def has_plain_tails(self) -> bool:
        """Whether the magnitude is free, and the cell is primitive or may hold any entry."""
        return (
            self.size is not None
            and self.magnitude is None
            and self.cells.kind(self.size + 1) is not CellKind.OTHER
        )

    def uses_checkpoints(self, count: int) -> bool:
        """Whether so many samples are drawn from a `CheckpointTable`."""
        return (
            Column.ROW_FISHBURN in self.construction.cycle
            and self.has_plain_tails
            and count <= min((self.size or 0) // SIZE_PER_CHECKPOINT_SAMPLE, MOST_CHECKPOINT_SAMPLES)
        )

    def sampler(self, count: int, work: Work) -> Sampler:
        """The quickest sampler for so many samples. The count does not change which samples they are."""
        if self.size is None:
            return ByMagnitude(self.construction, self.magnitude or 0, self.cells)
        cells = CellSeries(self.cells, self.size, self.fold)
        return BySize(self.construction, cells, self._table(cells, count, work))

    def _table(self, cells: CellSeries, count: int, work: Work) -> Table:
        construction = self.construction
        if self.magnitude is not None:
            return StoredTable(construction, tails_of_magnitude(construction, self.magnitude, cells, work))
        if self.uses_checkpoints(count):
            return CheckpointTable(cells.size, cells.kind, work)
        if self.has_plain_tails:
            return ThinnedTable(construction, cells, work)
        return StoredTable(construction, tails_of_any_magnitude(construction, cells, work))


def population_of(request: Request) -> Population:
    """The request's matrices at its last index. The request may have no condition but on the magnitude."""
    construction = CONSTRUCTIONS[request.shape]
    if request.index == MAGNITUDE:
        return Population(construction, request.cells, None, request.last, 1)
    magnitude = dict(request.where)[MAGNITUDE].only if request.where else None
    fold = request.index.weights_in(request.shape)[Region.W]
    return Population(construction, request.cells, request.last, magnitude, fold)


def seed_from(seed: SupportsIndex | None) -> int:
    """The seed that the user gave, or a fresh one."""
    return fresh_seed() if seed is None else whole_number(seed, "--seed")


def samples_of(
    request: Request, count: SupportsIndex, seed: int, settings: Settings, forms: Sequence[Form]
) -> Iterator[SparseMatrix]:
    """So many independent uniform samples, to be written in these forms.

    Any refusal is raised, and the table is built, before this function returns.
    """
    count, population = whole_number(count, "--count"), population_of(request)
    if not population.is_plainly_empty:
        settings = _affordable(request, count, forms, settings)
        sampler = population.in_units().sampler(count, settings.work())
        if not sampler.is_empty:
            return _samples(sampler, count, seed, population.unit)
    raise RequestError(
        f"there are no {objects_at(request)}; ask for another size or magnitude, or allow more entries"
    )


def _samples(sampler: Sampler, count: int, seed: int, unit: int) -> Iterator[SparseMatrix]:
    """The samples of a seed, with the sampler's entries multiplied by the unit."""
    below = chance(seed)
    for _ in range(count):
        while (matrix := sampler.attempt(below)) is None:
            pass
        if unit > 1:
            matrix = matrix._replace(entries={cell: unit * entry for cell, entry in matrix.entries.items()})
        yield matrix


def _affordable(request: Request, count: int, forms: Sequence[Form], settings: Settings) -> Settings:
    """The settings to draw with, on fewer cores if memory is short.

    Work that is past the limits is refused, with a smaller size or magnitude that is within them.
    """
    asked = population_of(request)

    def cost(population: Population) -> Cost:
        index = population.magnitude if population.size is None else population.size
        drawing = _sampling_cost(population.in_units(), count)
        return with_writing(drawing, forms, request.up_to(index or 0), is_suggestion=population != asked)

    settings = within_memory(lambda cores: cost(asked), settings)
    memory = available_memory(settings.cores)
    if not fits(cost(asked), memory):
        _refuse(asked, cost, memory, settings)
    return settings


def _refuse(asked: Population, cost: Callable[[Population], Cost], memory: int, settings: Settings) -> None:
    """Raise `LimitError` with the option to lower, unless --force lets the work go ahead."""
    size, magnitude = asked.size, asked.magnitude or 0
    if size is None:
        require_affordable("--magnitude", magnitude, lambda m: cost(asked._replace(magnitude=m)), settings)
    elif size < magnitude**2:  # With only one of the two made smaller, there might be no matrix.
        require_affordable(
            "with the size in proportion, --magnitude",
            magnitude,
            lambda m: cost(asked._replace(size=size * m // magnitude, magnitude=m)),
            settings,
        )
    elif settings.force or fits(cost(asked._replace(size=asked.least_size)), memory):
        require_affordable("--size", size, lambda n: cost(asked._replace(size=n)), settings)
    else:
        raise LimitError(
            "this would take too much time or memory, and so would the least size that it allows, "
            f"{mpz(asked.least_size)}; allow a smaller entry{' or magnitude' * (magnitude > 1)}, "
            "or --force tries it anyway"
        )


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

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


def _sampling_cost(population: Population, count: int) -> Cost:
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
