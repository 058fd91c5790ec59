"""Orders by size and magnitude, as ascent sequences. Primitive orders are those with no level step.

The length of the sequence is the size, and its ascents are the magnitude less one. Let a(n, m, l) count
those of length n and magnitude m that end in the letter l < m. A next letter j steps down or up:

    a(n + 1, m, j) = sum_{l > j} a(n, m, l) + sum_{l < j} a(n, m - 1, l)       and l = j too for a level step

So 0 leads to 00 and 01, and those to 000, 001, 010, 011 and 012: one order of size 3 has the magnitude 1,
three have 2, and one has 3.

The counts for all m are packed in one integer, so with running sums the n^3/6 states take about 3 n^2
additions of such integers. Memory is that of one size.
"""

from collections.abc import Iterator
from itertools import chain, takewhile
from math import ceil, isqrt, log2

import gmpy2
from gmpy2 import mpz

from fishcount.families.cells import CellKind
from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region, Shape
from fishcount.families.statistics import DESCENTS, SIZE
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.route import UNFOLDING, Plan, RouteChooser
from fishcount.routes.unfolding import unfold
from fishcount.routes.unfolding.variables import Vector, cell_variable, magnitude_variable
from fishcount.series.dense import ONE, ZERO, Coefficients, pack, reduce, unpack

NAME = "ascent sequences"

# Slots are made wide enough for so many steps. Measured with `benchmarks/thresholds.py`.
STEPS_PER_PACKING = 24


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    """For orders by size and statistics of the magnitude, primitive or with any entries."""
    of_cells = [statistic for statistic in request.tracked if not statistic.magnitude]
    if request.shape is not Shape.FISHBURN or of_cells != [SIZE] or request.tracked == [SIZE]:
        return None
    # With level steps, the length and the ascents no longer tell the descents.
    level_steps = (
        request.cells.kind(request.largest_size() + 1) is CellKind.ANY_ENTRY
        and DESCENTS not in request.tracked
    )
    if not level_steps and not request.cells.is_primitive:
        return None
    variables = [cell_variable(request, Region.X).filled(), magnitude_variable(request)]

    def count(work: Work) -> Counts:
        return unfold(request, variables, _triangle(request, level_steps, work), Work())

    return Plan(NAME, frozenset({UNFOLDING}), _cost(request, level_steps), count)


def _magnitudes(request: Request, level_steps: bool, n: int) -> range:
    """The magnitudes m that matter at size n.

    Without level steps, n is at most m (m + 1) / 2, and the descents n - m never fall as a sequence goes on.
    """
    least = 1 if level_steps else max((isqrt(8 * n - 7) + 1) // 2, n - request.limits.get(DESCENTS, n))
    return range(least, max(min(n, request.largest_magnitude()) + 1, least))


def _triangle(request: Request, level_steps: bool, work: Work) -> Iterator[tuple[Vector, mpz]]:
    """The counts by size and magnitude. by_letter[l] packs a(n, m, l), from the largest m down."""
    yield (0, 0), ONE
    modulus = mpz(request.modulus) if request.modulus else None
    steps = list(
        takewhile(bool, (_magnitudes(request, level_steps, n) for n in range(1, request.largest_size() + 1)))
    )
    cost = sum(n * sum(magnitudes) for n, magnitudes in enumerate(steps, 1))
    by_letter, slot, top = [ONE], 1, 1
    for n, magnitudes in enumerate(steps, 1):
        if (n - 1) % STEPS_PER_PACKING == 0:
            lists = [reduce(unpack(each, slot, each.bit_length() // slot + 1), modulus) for each in by_letter]
            # A step multiplies the sum of all counts by at most the number of letters.
            letters = min(n + STEPS_PER_PACKING, steps[-1].stop)
            slot = sum(chain(*lists), ONE).bit_length() + ceil(STEPS_PER_PACKING * log2(letters))
            by_letter = [pack(counts, slot) for counts in lists]
        if n > 1:
            by_letter = _next_letter(by_letter, slot, magnitudes, magnitudes[-1] > top, level_steps)
        top = magnitudes[-1]
        counts = unpack(sum(by_letter, ZERO), slot, len(magnitudes))
        yield from (((n, m), count) for m, count in zip(reversed(magnitudes), counts, strict=True))
        work.advance(n * sum(magnitudes) / cost)


def _next_letter(
    by_letter: Coefficients, slot: int, magnitudes: range, grows: bool, level_steps: bool
) -> Coefficients:
    """The packed counts by last letter for sequences one letter longer, by the recurrence above.

    `above` and `below` are its two running sums. Slots count down from the largest magnitude. So if that
    `grows`, a step down moves a count up by one slot; if it stays, a step up moves a count down by one.
    """
    above = sum(by_letter, ZERO)
    below, result = ZERO, []
    for letter, ending_here in zip(range(magnitudes[-1]), chain(by_letter, [ZERO]), strict=False):
        down = above if level_steps else above - ending_here
        above = above - ending_here if level_steps else down
        both = below + (down << slot) if grows else down + (below >> slot)
        # A letter is at most the number of ascents.
        result.append(gmpy2.f_mod_2exp(both, slot * min(magnitudes[-1] - letter, len(magnitudes))))
        below = gmpy2.f_mod_2exp(below + ending_here, slot * (magnitudes[-1] - letter))
    return result


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

_STATE_SECONDS = 2e-8  # one state's share of the repacking

# Repacking at the last size holds each state three times: packed, unpacked and packed anew.
_STATE_BYTES, _BYTES_PER_BIT = 250, 1.1
_SIZE_BYTES = 200  # for the range of magnitudes at each size


def _cost(request: Request, level_steps: bool) -> Cost:
    """Each size costs about what the size two thirds of the way does."""
    size = costs.priced_size(request)
    slot = costs.count_bits(request) + 8 * STEPS_PER_PACKING  # A step adds about 8 bits.
    magnitudes = _magnitudes(request, level_steps, max(2 * size // 3, 1))
    letters = magnitudes.stop
    states = letters * min(magnitudes.stop - magnitudes.start, letters / 2)
    seconds = size * (letters * costs.CALL + states * (_STATE_SECONDS + costs.PLAIN_BIT * slot))
    return Cost(seconds, states * (_STATE_BYTES + _BYTES_PER_BIT * slot) + size * _SIZE_BYTES)
