"""The estimated cost of some work, and its refusal if it would not fit in memory or would take too long.

The refusal comes before the work starts: GMP aborts the whole process when memory runs out, so there is no
finding out by trying.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from fishcount.errors import LimitError
from fishcount.limits import work
from fishcount.limits.machine import available_memory
from fishcount.limits.work import Settings

MAX_SECONDS = 3600

# Estimates of memory are fitted to runs of seconds. This factor is for larger runs, and for other allocators.
MEMORY_MARGIN = 1.3

# A size is offered for this share of the memory, so that it is still accepted if a little less is free then.
_OFFERED_SHARE = 0.97

# No size past this one is ever affordable, so none is priced. Floats hold the powers of those up to it.
HUGE = 10**15


class Cost(NamedTuple):
    seconds: float
    memory: float  # in bytes, beyond that of the interpreter; it errs high, since running out is fatal
    widest: float = 0  # the bits of the longest integer

    def then(self, other: "Cost") -> "Cost":
        """The cost of this work followed by the other, which may begin while this still holds its memory."""
        return Cost(self.seconds + other.seconds, self.memory + other.memory, max(self.widest, other.widest))


# Stands in for the estimate of work whose size is past HUGE.
HOPELESS = Cost(1e100, 1e100)


def fits(cost: Cost, memory: float) -> bool:
    """Whether work of this cost is within the limits, given so many bytes of available memory."""
    return (
        cost.seconds <= MAX_SECONDS
        and cost.memory * MEMORY_MARGIN <= memory
        and cost.widest <= work.MOST_BITS
    )


def is_affordable(cost: Cost, settings: Settings) -> bool:
    """Whether work of this cost is within the limits now, on the cores of these settings."""
    return fits(cost, available_memory(settings.cores))


def largest_within(high: int, holds: Callable[[int], bool]) -> int:
    """The largest n <= high for which `holds` is true, or 0. Doubling first is quick for a huge `high`."""
    low = 0
    while 2 * low + 1 <= high and holds(2 * low + 1):
        low = 2 * low + 1
    high = min(high, 2 * low)
    while low < high:
        middle = (low + high + 1) // 2
        low, high = (middle, high) if holds(middle) else (low, middle - 1)
    return low


def within_memory(cost_on: Callable[[int], Cost], settings: Settings) -> Settings:
    """The settings with as many cores as the memory has room for, since each thread holds its own numbers."""

    def has_room(cores: int) -> bool:
        return cost_on(cores).memory * MEMORY_MARGIN <= available_memory(cores)

    if settings.cores == 1 or has_room(settings.cores):
        return settings
    return settings._replace(
        jobs=largest_within(settings.cores, has_room) or (settings.cores if settings.force else 1)
    )


def require_affordable(
    option: str, value: int, cost_at: Callable[[int], Cost], settings: Settings, start: int = 0
) -> None:
    """Raise `LimitError` unless the work for this value of the option is within the limits.

    `cost_at` gives the cost for any value up to HUGE, so that the refusal can name a value that would
    fit. `start` is the value of --from, if the user gave one.
    """
    if settings.force and value <= HUGE:
        return
    memory = available_memory(settings.cores)

    cost = cost_at(value) if value <= HUGE else HOPELESS
    if fits(cost, memory):
        return

    can_be_offered = cache(lambda smaller: fits(cost_at(smaller), memory * _OFFERED_SHARE))
    fitting = largest_within(min(value, HUGE), lambda smaller: can_be_offered(_two_leading_digits(smaller)))
    fitting = _two_leading_digits(fitting)
    remedy = f"{option} {fitting} would fit" + " with --last in place of --from" * (fitting < start)
    if cost.widest > work.MOST_BITS and fits(cost._replace(widest=0), memory):
        raise LimitError(
            f"this would take a number of over 2^32 bits, which gmpy2 cannot hold here; {remedy}"
        )
    if cost.seconds >= HOPELESS.seconds:
        raise LimitError(f"this would take more than any machine has, even with --force; {remedy}")
    raise LimitError(f"this would take {_excess(cost, memory)}; {remedy}, or --force runs it anyway")


def _two_leading_digits(number: int) -> int:
    """The number rounded down, as 1278 is to 1200."""
    unit: int = 10 ** max(len(str(number)) - 2, 0)
    return number // unit * unit


def _excess(cost: Cost, memory: int) -> str:
    """What the work needs, and the limit that it passes."""
    if cost.seconds > MAX_SECONDS:
        and_memory = f" and {amount(cost.memory)} of memory" * (cost.memory > 1e6)
        return f"{_duration(cost.seconds)}{and_memory}, and the limit is about an hour"
    time_and = f"{_duration(cost.seconds)} and " * (cost.seconds >= 1)
    return (
        f"{time_and}up to {amount(cost.memory * MEMORY_MARGIN)} of memory, and {amount(memory)} is available"
    )


def _duration(seconds: float) -> str:
    units = ("seconds", 1), ("minutes", 60), ("hours", 3600), ("days", 86400), ("years", 31_557_600)
    return "about " + _in_units(seconds, units) if seconds < 3e13 else "over a million years"


def amount(size: float) -> str:
    """A number of bytes in words, such as '1.7 GB'."""
    return _in_units(size, (("MB", 1e6), ("GB", 1e9), ("TB", 1e12))) if size < 1e18 else "over a million TB"


def _in_units(value: float, units: tuple[tuple[str, float], ...]) -> str:
    name, unit = next((pair for pair in reversed(units) if value >= 1.5 * pair[1]), units[0])
    return f"{float(f'{value / unit:.2g}'):g} {name}"
