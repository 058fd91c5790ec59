"""Enumerated matrices, tallied by their statistics: what `verify` holds the formulas against."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import NamedTuple

from fishcount.families.request import Request
from fishcount.families.statistics import BY_NAME
from fishcount.limits.work import Work
from fishcount.routes.enumeration import count_by_enumeration

# Each coefficient, under the exponents of its monomial.
GeneratingFunction = Counter[tuple[int, ...]]


class MatrixKind(NamedTuple):
    """The statistics that some matrices share, under the paper's names."""

    n: int  # the index: size, reduced size or magnitude
    size: int
    classes: int
    mag: int
    max: int
    iso: int
    min: int
    diag: int = 0
    se: int = 0

    @property
    def int_(self) -> int:
        """The elements that are neither minimal nor maximal. Reading them off each matrix would be slow."""
        return self.size - self.max - self.iso - self.min

    @property
    def primitive(self) -> bool:
        return self.classes == self.size


class Census:
    """How many enumerated matrices there are of each kind."""

    def __init__(self, kinds: Iterable[tuple[MatrixKind, int]]) -> None:
        self.kinds = list(kinds)

    def where(self, condition: Callable[[MatrixKind], object]) -> "Census":
        return Census((kind, count) for kind, count in self.kinds if condition(kind))

    @property
    def nonempty(self) -> "Census":
        return self.where(lambda kind: kind.mag)

    @property
    def primitive(self) -> "Census":
        return self.where(lambda kind: kind.primitive)

    def by(self, exponents: Callable[[MatrixKind], tuple[int, ...]]) -> GeneratingFunction:
        """The generating function in which each matrix has these exponents."""
        coefficients: GeneratingFunction = Counter()
        for kind, count in self.kinds:
            coefficients[exponents(kind)] += count
        return coefficients


def take_census(request: Request, work: Work) -> Census:
    """Enumerate the request's matrices. The statistics diag and se are read off self-dual ones only."""
    fields = MatrixKind._fields[1:] if request.shape.is_mirrored else MatrixKind._fields[1:-2]
    counts = count_by_enumeration(request._replace(by=tuple(BY_NAME[name] for name in fields)), work)
    return Census((MatrixKind(*key), int(count)) for key, count in counts.items())
