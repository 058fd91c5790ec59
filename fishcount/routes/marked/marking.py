"""Substitute, then sum: each of the paper's variables becomes the series of a cell.

A statistic is marked either by a variable of the ring or by a given series, such as 1 + e.
"""

from collections.abc import Mapping
from math import prod

import gmpy2
from gmpy2 import mpz

from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region
from fishcount.families.statistics import CLASSES, MAGNITUDE, SIZE, Statistic
from fishcount.routes.tally import tally, tracked_statistics
from fishcount.series.ring import Bound, Ring, Series
from fishcount.series.work import Work


class Marking:
    """The ring for a request. With `moments`, its last variable is an e with e^(moments + 1) = 0."""

    def __init__(self, request: Request, work: Work, moments: int = 0) -> None:
        self.request = request
        # Rows run along the index, or else along a statistic that is likely to be large.
        self.tracked = sorted(tracked_statistics(request), key=lambda s: (s == MAGNITUDE, s == CLASSES))
        if self.tracked[0] == MAGNITUDE:
            self.tracked.insert(0, _UNUSED)
        variables = len(self.tracked) + bool(moments)
        limits = {self.tracked.index(statistic): limit for statistic, limit in request.limits.items()}
        if moments:
            limits[variables - 1] = moments
        bounds = [
            Bound([int(at == place) for at in range(variables)], limit) for place, limit in limits.items()
        ]
        modulus = request.modulus
        if request.cells.labelled and not modulus:
            modulus = _modulus_above_labelled_counts(request, moments)
        self.ring = Ring(variables, bounds, modulus, work)

    def arguments(self, marks: Mapping[Statistic, Series]) -> list[Series]:
        """t, v, w, x and y (or z), with the given marks beside those of the ring's variables."""
        one = self.ring.monomial()
        marked = [*((s, self.ring.variable(place)) for place, s in enumerate(self.tracked)), *marks.items()]
        arguments = [prod((mark for statistic, mark in marked if statistic == MAGNITUDE), start=one)]
        for region in Region:
            element = cell = one
            for statistic, mark in marked:
                power = mark ** statistic.weights_in(self.request.shape)[region]
                element, cell = (element, cell * power) if statistic == CLASSES else (element * power, cell)
            exists = self.request.has_cells_in(region)
            arguments.append(cell * self.request.cells.series(element) if exists else 0 * one)
        return arguments

    def counts(self, nonempty: Series) -> Counts:
        coefficients = (1 + nonempty).coefficients()
        if self.request.cells.labelled:
            assert self.ring.modulus
            size = self.tracked.index(SIZE)
            for exponents in coefficients:
                coefficients[exponents] = (
                    coefficients[exponents] * gmpy2.fac(exponents[size]) % self.ring.modulus
                )
        return tally(self.request, self.tracked, coefficients)


# Holds variable 0 when only the magnitude is tracked: t must stay off the rows, which a division inverts.
_UNUSED = MAGNITUDE._replace(name="unused")


def _modulus_above_labelled_counts(request: Request, moments: int) -> int:
    """A power of a prime above the size, so that e^a - 1 exists, and so large that residues are exact.

    Each of the n labels picks one of the cells of a matrix of magnitude m, and a statistic is at most n.
    """
    size, magnitude = request.largest_size(), request.largest_magnitude()
    ceiling = (magnitude + 1) * (size + 1) ** moments * mpz(magnitude * (magnitude + 1) // 2) ** size
    prime = gmpy2.next_prime(max(size, 2**16))
    return int(prime ** (ceiling.bit_length() // (prime.bit_length() - 1) + 1))
