"""Exact counts of interval orders and Fishburn matrices, from V. Jelínek's closed-form sums.

>>> import fishcount
>>> fishcount.count("general", size=7)
[1, 1, 2, 5, 15, 53, 217, 1014]

The names in `__all__` are the whole public interface.
"""

from typing import TYPE_CHECKING

from fishcount.errors import DisagreementError, FishcountError, LimitError, RequestError

if TYPE_CHECKING:
    from fishcount.analysis.asymptotics import Asymptotics, Limit
    from fishcount.api.asymptotics import asymptotics
    from fishcount.api.counts import Moments, count, distribution, moments
    from fishcount.api.objects import Object, objects
    from fishcount.api.oeis import OeisEntry, oeis_entries, oeis_terms

__version__ = "0.1.0"

__all__ = [
    "Asymptotics",
    "DisagreementError",
    "FishcountError",
    "Limit",
    "LimitError",
    "Moments",
    "Object",
    "OeisEntry",
    "RequestError",
    "asymptotics",
    "count",
    "distribution",
    "moments",
    "objects",
    "oeis_entries",
    "oeis_terms",
]


def __getattr__(name: str) -> object:
    # Loaded on first use, because the command line imports this package too and must start quickly.
    if name not in __all__:
        raise AttributeError(f"module 'fishcount' has no attribute {name!r}")
    from importlib import import_module

    modules = "api.counts", "api.objects", "api.oeis", "api.asymptotics", "analysis.asymptotics"
    return next(
        getattr(m, name) for m in (import_module(f"fishcount.{m}") for m in modules) if hasattr(m, name)
    )


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
