"""What a route is: a module with a function `plan`. The routes are listed in `counting.planner`."""

from collections.abc import Callable
from typing import NamedTuple, Protocol

from fishcount.families.request import Counts, Request
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work

# The steps that routes share. A witness and the route that it confirms rest on no common step.
FORMULA = "the sums G, S and R"  # families.formulas and series.sums
COROLLARY = "the corollaries in one variable"
RECURRENCE = "the recurrences in the magnitude"  # Lemmas 2.8 and 3.6
BLOCKS = "the open rows and their blocks"  # routes.blocks
UNFOLDING = "filling the cells afterwards, and the tally"  # Cells.filling, routes.unfolding and routes.tally
MARKING = "filling the cells first, and its own tally"  # routes.marked.marking
WEIGHTS = "the list of a cell's weights"  # Cells.weights


class Plan(NamedTuple):
    """How one route would answer one request."""

    name: str  # as the message of a double-check gives it
    rests_on: frozenset[str]  # the shared steps that `run` takes
    cost: Cost
    run: Callable[[Work], Counts]
    # Whether `run` finds its truncations, the allowed entries and the values that meet the conditions
    # without `Request.limits`, `Request.indices`, `Cells.spans`, `Span`'s methods or what rests on those.
    # One side of every double-check does.
    reads_request_itself: bool = False


class RouteChooser(Protocol):
    """What a route sees of the planner: the cores, and the best plan for a simpler request."""

    @property
    def cores(self) -> int: ...

    def best(self, request: Request) -> Plan | None: ...


class Route(Protocol):
    NAME: str  # part of the name of each of its plans

    def plan(self, request: Request, planner: RouteChooser) -> Plan | None:
        """The plan, or None if the route does not apply. Planning is quick, however large the request."""


class Uncertified(ArithmeticError):
    """A route could not certify its result. The argument is the step that failed, from its `rests_on`."""


def reduction(
    name: str, simpler: Plan | None, cost: Cost, finish: Callable[[Counts, Work], Counts]
) -> Plan | None:
    """A plan that runs `simpler`, the plan of a simpler request, and then `finish`, which costs `cost`."""
    if simpler is None:
        return None

    def count(work: Work) -> Counts:
        counting, finishing = work.split(simpler.cost.seconds, cost.seconds)
        return finish(simpler.run(counting), finishing)

    return Plan(f"{simpler.name}, {name}", simpler.rests_on | {UNFOLDING}, simpler.cost.then(cost), count)
