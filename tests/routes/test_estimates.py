"""No estimate decides a count."""

import ast
from functools import cache
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages

import pytest

import fishcount.routes
from fishcount.counting.planner import ROUTES
from fishcount.families.request import make_request
from fishcount.limits.work import Work
from fishcount.routes import costs
from tests.routes.support import count_by, plan_by

MODULES = [import_module(m.name) for m in walk_packages(fishcount.routes.__path__, "fishcount.routes.")]

REQUESTS = [
    make_request("general", 30),
    make_request("general", 9, by="magnitude", mod=1009),
    make_request("general", 8, by="height"),
    make_request("general", 6, by="height,trace"),
    make_request("general", 8, by="isolated", max_entry=2),
    make_request("general", 7, by="minimal,ones"),
    make_request("general", magnitude=3, where="size<=6", labelled=True),
    make_request("rowfishburn", 7, by="internal", where="minimal<=5", entries="odd"),
    make_request("selfdual", 30, mod=1009),
    make_request("selfdual", 10, by="magnitude"),
    make_request("selfdual", 10, by="maximal", max_entry=3),
    make_request("selfdual", 10, by="ones"),
    make_request("reduced", 6, by="internal"),
    make_request("reduced", 6, by="maximal", labelled=True),
    make_request("selfdual", 8, where="minimal=2", mod=2**61 - 1)._replace(marks=()),
    make_request("primitive", magnitude=4, mod=2**61 - 1)._replace(marks=()),
]


@cache
def estimates_in(module):
    """The names of the functions and the prices under the module's comment `# Estimates`."""
    source = Path(module.__file__).read_text("utf-8")
    body = ast.parse(source if module is costs else "".join(source.partition("\n# Estimates")[1:])).body
    targets = (target for node in body if isinstance(node, ast.Assign) for target in node.targets)
    prices = [node.id for target in targets for node in ast.walk(target) if isinstance(node, ast.Name)]
    return [node.name for node in body if isinstance(node, ast.FunctionDef)] + prices


def all_set_to(number, value):
    """The value with this number in place of each of its own."""
    if isinstance(value, dict):
        return dict.fromkeys(value, number)
    if isinstance(value, tuple):
        return tuple.__new__(type(value), (all_set_to(number, part) for part in value))
    return number


def spoil_estimates(monkeypatch, number):
    """Make every price this number, and every estimate too, wherever it was imported by name."""
    running = []

    def spoilt(estimate):
        def call(*arguments, **keywords):
            running.append(estimate)
            value = estimate(*arguments, **keywords)
            running.pop()
            # Helpers of an estimate are left to work, as some give it places or lists.
            return value if running else all_set_to(number, value)

        return call

    for module in MODULES:
        for name in estimates_in(module):
            right = getattr(module, name)
            wrong = (
                spoilt(getattr(right, "__wrapped__", right)) if callable(right) else all_set_to(number, right)
            )
            for holder in MODULES:
                if holder is module or (callable(right) and getattr(holder, name, None) is right):
                    monkeypatch.setattr(holder, name, wrong)


@pytest.mark.parametrize("route", [listed.module for listed in ROUTES])
def test_with_nonsense_for_every_estimate_the_counts_stay(route, monkeypatch):
    requests = [r for r in REQUESTS if (route != "enumeration" or r.last < 7) and plan_by(route, r)]
    assert requests
    plans = {request: plan_by(route, request) for request in requests}
    right = {request: plan.run(Work()) for request, plan in plans.items()}
    for number in (1, 3):
        with monkeypatch.context() as patch:
            spoil_estimates(patch, number)
            for request in requests:
                assert plan_by(route, request).cost != plans[request].cost
                assert count_by(route, request, Work()) == right[request], request


def test_each_route_sets_its_estimates_apart():
    assert all(estimates_in(listed.route) for listed in ROUTES)
