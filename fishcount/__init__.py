"""Exact counts of interval orders and Fishburn matrices, from V. Jelínek's closed-form sums.

>>> import fishcount
>>> fishcount.count("general", size=7)
[1, 1, 2, 5, 15, 53, 217, 1014]

The names in `__all__` are the whole public interface.
"""

from typing import TYPE_CHECKING

from fishcount.errors import DisagreementError, FishcountError, LimitError, ObjectError, RequestError

if TYPE_CHECKING:
    from fishcount.analysis.asymptotics import Asymptotics, Limit
    from fishcount.api.asymptotics import asymptotics
    from fishcount.api.checking import Check, check
    from fishcount.api.counts import Moments, count, distribution, formula, moments, triangle
    from fishcount.api.objects import Object, convert, objects, sample
    from fishcount.api.oeis import Match, OeisEntry, look_up, oeis_entries, oeis_terms
    from fishcount.symbolic.formula import Formula

__version__ = "1.0.0"

__all__ = [
    "Asymptotics",
    "Check",
    "DisagreementError",
    "FishcountError",
    "Formula",
    "Limit",
    "LimitError",
    "Match",
    "Moments",
    "Object",
    "ObjectError",
    "OeisEntry",
    "RequestError",
    "asymptotics",
    "check",
    "convert",
    "count",
    "distribution",
    "formula",
    "look_up",
    "moments",
    "objects",
    "oeis_entries",
    "oeis_terms",
    "sample",
    "triangle",
]

# Loaded on first use, because the command line imports this package too and must start quickly.
_NAMES_IN = {
    "analysis.asymptotics": ("Asymptotics", "Limit"),
    "api.asymptotics": ("asymptotics",),
    "api.checking": ("Check", "check"),
    "api.counts": ("Moments", "count", "distribution", "formula", "moments", "triangle"),
    "api.objects": ("Object", "convert", "objects", "sample"),
    "api.oeis": ("Match", "OeisEntry", "look_up", "oeis_entries", "oeis_terms"),
    "symbolic.formula": ("Formula",),
}


def _load(name: str) -> object:
    from importlib import import_module

    for module, names in _NAMES_IN.items():
        if name in names:
            return getattr(import_module(f"fishcount.{module}"), name)
    raise AttributeError(f"module 'fishcount' has no attribute {name!r}")


if not TYPE_CHECKING:  # A type checker that saw this would accept every misspelt name.
    __getattr__ = _load


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
