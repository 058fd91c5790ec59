"""The series y of a nonzero cell, built by the arithmetic of the ring."""

import gmpy2

from fishcount.families.cells import Cells
from fishcount.routes.second_reading import ArithmeticProgression, allowed_entries, last_entry
from fishcount.series.ring import Series


def cell_series(cells: Cells, a: Series, fold: int = 1) -> Series:
    """y, where the series `a` marks one element, or one in each of `fold` symmetric cells.

    Labelled cells need a ring whose modulus has no factor in common with the factorials.
    """
    if cells.given:
        above, below = (_polynomial(coefficients, a) for coefficients in cells.given.series)
        return above / below - 1
    entries = allowed_entries(cells)
    if cells.labelled:
        return _exponential(entries, a, fold)
    return sum((a**first * _geometric(a**step, terms) for first, step, terms in entries), 0 * a)


def weight_of_one(cells: Cells) -> int:
    """The coefficient of a in y."""
    if cells.given:
        above, below = cells.given.series
        return sum(above[1:2]) - sum(below[1:2])
    return sum(progression.includes(1) for progression in allowed_entries(cells))


def _polynomial(coefficients: tuple[int, ...], a: Series) -> Series:
    total = 0 * a
    for c in reversed(coefficients):
        total = total * a + c
    return total


def _geometric(ratio: Series, terms: int | None) -> Series:
    """1 + ratio + ratio^2 + ..., to so many terms. Doubling their number keeps a huge --max-entry cheap."""
    if terms is None:
        return 1 / (1 - ratio)
    total, power = ratio**0, ratio
    for bit in format(terms, "b")[1:]:
        total, power = total + total * power, power * power
        if bit == "1":
            total, power = total + power, power * ratio
        if not power:
            break
    return total


def _exponential(entries: list[ArithmeticProgression], a: Series, fold: int) -> Series:
    """The sum of a^k / k!^fold over the entries k."""
    assert a.ring.modulus
    total, term, k, last = 0 * a, a, 1, last_entry(entries)
    while term and (last is None or k <= last):
        if any(progression.includes(k) for progression in entries):
            total += term
        k += 1
        term = term * a * int(gmpy2.invert(k**fold, a.ring.modulus))
    return total
