"""What work will cost, judged from its size alone, and the prices of the basic steps.

Prices are seconds on one core of the machine in docs/performance.md. `benchmarks/estimates.py`
holds the estimates against measured runs.
"""

from collections.abc import Iterator
from math import log2
from typing import NamedTuple

# Nothing so large is ever affordable, and floats hold its powers.
HUGE = 10**15

CALL = 2.5e-6  # handling one row
PACKED_TERM = 5.8e-7  # packing and unpacking one coefficient of a product
PLAIN_TERM = 3.6e-7  # one operation on a coefficient
PLAIN_BIT = 4.7e-11  # and for each of its bits
TABLE_ENTRY = 2.2e-6  # one count in a dictionary
ENTRY_BYTES = 450  # and its key


class Cost(NamedTuple):
    seconds: float
    memory: float  # in bytes, beyond that of the interpreter

    def then(self, other: "Cost") -> "Cost":
        return Cost(self.seconds + other.seconds, max(self.memory, other.memory))


def product_seconds(bits: float) -> float:
    """GMP's time for two numbers of this length: Toom-Cook at first, then the FFT."""
    limbs = bits / 64 + 1
    return 1e-9 * limbs * min(4.5 * float(limbs**0.46), max(36 * log2(limbs) - 100, 200))


def decimal_seconds(bits: float) -> float:
    """GMP's time to write a number in decimal."""
    return 5.5 * product_seconds(bits)


def additions_seconds(terms: float, bits: float) -> float:
    return terms * (PLAIN_TERM + PLAIN_BIT * bits)


def row_product_seconds(long: float, short: float, bits: float) -> float:
    """For rows of these lengths, with products of this many bits."""
    short = min(short, long)
    if short <= 3:
        return CALL + 2 * additions_seconds(long * short, bits)
    packed = long / short * product_seconds(short * bits)
    return 3 * CALL + long * PACKED_TERM + packed


def choice_bits(cells: float, elements: float) -> float:
    """About log2 binom(cells + elements, elements): the length of a count of ways to fill the cells."""
    if min(cells, elements) <= 0:
        return 1
    return elements * log2(1 + cells / elements) + cells * log2(1 + elements / cells)


def samples(low: float, high: float) -> Iterator[tuple[float, float]]:
    """A few of the integers from low to high, each with how many it stands for."""
    count = int(high - low + 1)
    points = min(count, 4)
    for point in range(points):
        yield low - 0.5 + (point + 0.5) * count / points, count / points
