"""A request in words, and as the command line that asks for it."""

from gmpy2 import mpz

from fishcount.families.request import Request
from fishcount.families.spans import Span
from fishcount.families.statistics import MAGNITUDE
from fishcount.text import shell_word


def index_option(request: Request) -> str:
    return "--magnitude" if request.index == MAGNITUDE else "--size"


def objects_of(request: Request) -> str:
    """What is counted, such as 'primitive interval orders with isolated = 0'."""
    cells, bound = request.cells, request.cells.max_entry
    adjectives = "labelled " * cells.labelled + "primitive " * (bound == 1)
    conditions = [f"the cell {cells.given.text}"] if cells.given else []
    if cells.entries:
        listed = str(cells.entries)
        conditions.append(f"{listed} entries" if listed.isalpha() else f"entries {listed}")
    if bound and bound > 1:
        conditions.append(f"entries at most {mpz(bound)}")
    conditions += [f"{statistic.name} {_relation(span)}" for statistic, span in request.where]
    return adjectives + request.family.objects + (f" with {_listed(conditions)}" if conditions else "")


def title_of(request: Request) -> str:
    """The request as the title of a table or picture.

    >>> from fishcount.families.request import make_request
    >>> title_of(make_request("selfdual", max_entry=2, by="iso", mod=5))
    'Self-dual interval orders with entries at most 2, by size and isolated elements, modulo 5'
    """
    objects = objects_of(request)
    by = _listed([statistic.phrase for statistic in (request.index, *request.by)])
    modulo = f", modulo {mpz(request.modulus)}" if request.modulus else ""
    return f"{capitalised(objects)}{',' * (' with ' in objects)} by {by}{modulo}"


def command_of(request: Request, last: str | None = None, trim: bool = False) -> str:
    """The command line that asks for the request, with `last` in place of the last index if given."""
    words, bound = [request.family.name], request.cells.max_entry
    if bound and not request.family.primitive:
        words.append("--primitive" if bound == 1 else f"--max-entry {mpz(bound)}")
    if request.cells.entries:
        words.append(f"--entries {request.cells.entries}")
    if request.cells.given:
        words.append(f"--cell {shell_word(request.cells.given.text, always_quoted=True)}")
    if request.cells.labelled:
        words.append("--labelled")
    if request.by:
        words.append("--by " + ",".join(statistic.name for statistic in request.by))
    if request.where:
        words.append("--where " + ",".join(f"{s.name}={span}" for s, span in request.where))
    if request.modulus:
        words.append(f"--mod {mpz(request.modulus)}")
    if trim:
        words.append("--trim")
    if request.first != (1 if trim else 0):
        words.append(f"--from {mpz(request.first)}")
    return " ".join([*words, index_option(request), last or str(mpz(request.last))])


def _relation(span: Span) -> str:
    """A condition as a title writes it, such as '= 2..5' or '>= 3'."""
    if span.step > 1 or span.only is not None or (span.low and span.high):
        return f"= {span}"
    return f">= {mpz(span.low)}" if span.high is None else f"<= {mpz(span.high)}"


def capitalised(text: str) -> str:
    return text[0].upper() + text[1:]


def _listed(items: list[str]) -> str:
    return " and ".join([", ".join(items[:-1]), items[-1]] if len(items) > 1 else items)
