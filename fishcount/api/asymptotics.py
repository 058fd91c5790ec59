"""The public function for growth laws."""

from fishcount.analysis.asymptotics import DEFAULT_SIZE, Asymptotics, asymptotics_of
from fishcount.api.calls import public, running
from fishcount.families.cell_options import CellOption
from fishcount.families.entries import EntryList
from fishcount.families.request import make_request
from fishcount.input.arguments import Number


@public
def asymptotics(
    family: str,
    size: Number = None,
    *,
    primitive: bool = False,
    max_entry: Number = None,
    labelled: bool = False,
    labeled: bool = False,
    entries: EntryList | None = None,
    cell: CellOption | None = None,
    jobs: Number = None,
    force: bool = False,
    progress: bool = False,
) -> Asymptotics:
    """A family's growth law, with its constant extrapolated from the terms.

    size: The last size whose term is used; 200 by default.

    >>> print(round(asymptotics("general", 100).growth.estimate, 18))
    2.704332490062429595
    >>> asymptotics("rowfishburn", 20, cell="(1+x)/(1-x)").law
    'n! (24/pi^2)^n'
    """
    request = make_request(
        family,
        DEFAULT_SIZE if size is None else size,
        primitive=primitive,
        max_entry=max_entry,
        labelled=labelled or labeled,
        entries=entries,
        cell=cell,
    )
    with running(jobs, force, progress) as settings:
        return asymptotics_of(request, settings)
