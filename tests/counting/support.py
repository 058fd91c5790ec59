"""Double-checks whose first route is chosen by the test, and not by the planner."""

from contextlib import suppress
from math import inf
from typing import NamedTuple

from fishcount.counting.double_check import DoubleCheck
from fishcount.counting.planner import ROUTES
from fishcount.families.request import make_request
from fishcount.routes.route import MARKING, UNFOLDING
from tests.routes.support import plan_by


class OneRoute(NamedTuple):
    """A planner that knows a single route."""

    module: str
    cores: int = 1
    avoiding: frozenset = frozenset()
    memory: float = inf

    def plans(self, request):
        plan = plan_by(self.module, request)
        if plan is None or {MARKING, UNFOLDING} <= plan.rests_on:
            raise NotAnsweredError
        return [plan]


class NotAnsweredError(Exception):
    pass


def request_of(line):
    """The request of a command line such as 'general -n 6 --max-entry 2 --last'."""
    family, *options = line.replace(" -n ", " --size ").replace("--from", "--start").split("--")
    keywords = {}
    for name, *value in map(str.split, options):
        keywords[name.replace("-", "_")] = (
            (int(*value) if value[0].isdigit() else value[0]) if value else True
        )
    return make_request(family.strip(), **keywords)


def checks_of(request):
    """A double-check for each route that can be the first, by the route's module."""
    checks = {}
    for listed in ROUTES:
        with suppress(NotAnsweredError):
            checks[listed.module] = DoubleCheck(request, OneRoute(listed.module))
    return checks
