"""Confirm counts by a second route, modulo a random prime.

Where the counts are split by statistics, each statistic is marked by a random residue, so that all
the counts of one index go into one comparison. A wrong count then escapes with a probability of
about its length in digits over 2^60.
"""

import secrets
from collections import defaultdict
from collections.abc import Callable
from functools import partial
from math import prod
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from fishcount.counting.limits import largest_within
from fishcount.counting.route_costs import cost_by
from fishcount.counting.routes import Route, count_by, counted_shape, effective_cells, fast_routes
from fishcount.errors import DisagreementError
from fishcount.families.cells import Cells
from fishcount.families.recurrences import SOURCES, by_recurrence
from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Shape
from fishcount.families.statistics import SIZE, Statistic
from fishcount.routes.costs import Cost
from fishcount.routes.marked.cost import marked_sum_cost, recurrence_cost
from fishcount.routes.marked.marking import Marking
from fishcount.routes.paper_sum.route import evaluate
from fishcount.routes.tally import nonzero
from fishcount.series.work import Work

PRIME_BITS = 62

# A second route that is slower than the first gets this long, or twice the first's time if that is more.
PREFIX_SECONDS = 10

_THEOREMS = {
    Shape.FISHBURN: "the sum of Theorem 2.1",
    Shape.SELF_DUAL: "the sum of Theorem 3.1",
    Shape.ROW_FISHBURN: "the sum R of Theorem 4.1",
}


class _Witness(NamedTuple):
    name: str
    counts: Callable[[Request, Work], Counts]
    cost: Callable[[Request], Cost]
    complete: bool  # whether it keeps pace with the first route at any size


class DoubleCheck:
    def __init__(self, request: Request, route: Route, cores: int) -> None:
        self.request, self.route = request, route
        self.prime = int(gmpy2.next_prime(2 ** (PRIME_BITS - 1) + secrets.randbits(PRIME_BITS - 2)))
        # The number of labellings depends on the size, so labelled counts keep it apart.
        kept = tuple(s for s in request.by if s == SIZE and request.cells.labelled)
        self.marks: dict[Statistic, int] = {
            s: 1 + secrets.randbelow(self.prime - 1) for s in request.by if s not in kept
        }
        self.whole_request = request._replace(by=kept, modulus=self.prime)
        self.witness = self._choose_witness(cores)
        self.first_cost = cost_by(route, self.first_request, cores)
        self.budget = max(PREFIX_SECONDS, 2 * self.first_cost.seconds)

    @property
    def first_request(self) -> Request:
        """Residues modulo M say nothing modulo the prime, so the first route works modulo both."""
        modulus = self.request.modulus
        return self.request._replace(modulus=modulus and modulus * self.prime)

    @property
    def cost(self) -> Cost:
        whole = self.witness.cost(self.whole_request)
        if whole.seconds <= self.budget or not self._may_stop_early():
            return whole
        return Cost(self.budget, whole.memory * self.budget / whole.seconds)

    def _within_budget(self, last: int) -> bool:
        return self.witness.cost(self.whole_request.up_to(last)).seconds <= self.budget

    def _may_stop_early(self) -> bool:
        """Only a prefix that reaches a printed count confirms anything."""
        return not self.witness.complete and self._within_budget(self.request.first)

    def _choose_witness(self, cores: int) -> _Witness:
        request, shape = self.request, self.request.shape

        def other_route(route: Route, complete: bool) -> _Witness:
            return _Witness(
                route.value, partial(count_by, route), partial(cost_by, route, cores=cores), complete
            )

        if not fast_routes(request._replace(modulus=self.prime)):
            return _Witness(SOURCES[shape], self._by_recurrence, recurrence_cost, complete=False)
        if counted_shape(request) is Shape.SELF_DUAL:
            if self.route in (Route.SUM, Route.ENUMERATION):
                return other_route(Route.RESIDUES, complete=True)
        elif self.route is not Route.MOMENTS:
            return other_route(Route.MOMENTS, complete=self.route is not Route.RESIDUES)
        elif effective_cells(request) in (Cells(), Cells(1)):
            return other_route(Route.RESIDUES, complete=True)
        return _Witness(
            _THEOREMS[shape], _by_theorem, marked_sum_cost, complete=self.route is not Route.RESIDUES
        )

    def _by_recurrence(self, request: Request, work: Work) -> Counts:
        marking = Marking(request, work)
        arguments = marking.arguments(
            {s: marking.ring.monomial(coefficient=mark) for s, mark in self.marks.items()}
        )
        return marking.counts(by_recurrence(request.shape, request.largest_magnitude(), work, *arguments))

    def confirm(self, counts: Counts, work: Work) -> str:
        """Say what was compared, or raise `DisagreementError`."""
        request, second = self.request, self.whole_request
        if self._may_stop_early():
            second = second.up_to(max(largest_within(request.last, self._within_budget), request.first))
        expected = self.witness.counts(second, work)
        found: Counts = defaultdict(mpz)
        for (index, *values), count in counts.items():
            if index <= second.last:
                pairs = list(zip(request.by, values, strict=True))
                weight = prod(pow(self.marks[s], value, self.prime) for s, value in pairs if s in self.marks)
                found[(index, *(value for s, value in pairs if s not in self.marks))] += count * weight
        found = nonzero(found, self.prime)
        routes = f"{self.route.value} against {self.witness.name}, modulo the random prime {self.prime}"
        if wrong := [key for key in found.keys() | expected.keys() if found.get(key) != expected.get(key)]:
            raise DisagreementError(
                f"the double-check failed at {request.index.name} {min(wrong)[0]} ({routes}), so nothing was "
                "printed; run it again to rule out the hardware, and report the command if it fails again"
            )
        span = f"{request.index.name} {request.first}" + f" to {second.last}" * (request.first < second.last)
        if second.last < request.last:
            span = f"only {span}, not {second.last + 1} to {request.last}"
        marked = ", with each statistic marked by a random residue" if self.marks else ""
        return f"Double-check: confirmed {span}: {routes}{marked}."


def _by_theorem(request: Request, work: Work) -> Counts:
    marking = Marking(request, work)
    return marking.counts(evaluate(request, marking.arguments({}), work))
