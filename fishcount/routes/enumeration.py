"""Counts from the matrices themselves, with each statistic read off by its definition."""

from collections import defaultdict
from math import prod

import gmpy2
from gmpy2 import mpz

from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Matrix
from fishcount.matrices.enumeration import matrices
from fishcount.routes.enumeration_costs import matrices_to_build
from fishcount.routes.tally import nonzero
from fishcount.series.work import Work

_OBJECTS_PER_REPORT = 2000


def count_by_enumeration(request: Request, work: Work) -> Counts:
    counts: Counts = defaultdict(mpz)
    indexed = ((value, matrix) for value in request.indices for matrix in matrices(request, value))
    for seen, (value, matrix) in enumerate(indexed, 1):
        key = (value, *[statistic.of(matrix) for statistic in request.by])
        counts[key] += _labellings(matrix) if request.cells.labelled else 1
        if seen % _OBJECTS_PER_REPORT == 0:
            work.advance(_OBJECTS_PER_REPORT / matrices_to_build(request))
    return nonzero(counts, request.modulus)


def _labellings(matrix: Matrix) -> mpz:
    entries = [entry for row in matrix for entry in row if entry]
    return gmpy2.fac(sum(entries)) // prod(map(gmpy2.fac, entries))
