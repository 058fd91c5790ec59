"""Growth laws."""

from fishcount.analysis.asymptotics import Asymptotics, asymptotics_of
from fishcount.counting.limits import make_settings
from fishcount.families.arguments import Number


def asymptotics(
    family: str, size: Number = None, *, primitive: bool = False, jobs: Number = None, force: bool = False
) -> Asymptotics:
    """The growth law, with its constant extrapolated from the terms up to `size`, by default 200.

    >>> print(round(asymptotics("general", 100).growth.estimate, 18))
    2.704332490062429595
    """
    return asymptotics_of(family, size, primitive, make_settings(jobs, force))
