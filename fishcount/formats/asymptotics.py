"""A growth law and its constants, for people and for programs."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from typing import TYPE_CHECKING

from fishcount.analysis.asymptotics import FIXED_DIGITS, Asymptotics, Limit
from fishcount.errors import RequestError
from fishcount.formats.json_text import document
from fishcount.formats.latex import comments
from fishcount.symbolic.notations import display

if TYPE_CHECKING:
    from rich.console import Console

# The fields of a limit: each one's name in plain text and JSON, and its heading in the table.
_HEADINGS = {
    "closed-form": "limit",
    "status": "status",
    "constant": "in digits",
    "estimate": "extrapolated",
    "error": "estimated error",
    "digits": "digits that agree",
}


def _is_moderate(value: Decimal) -> bool:
    """Whether the value is written without an exponent."""
    return not value or abs(value.adjusted()) <= FIXED_DIGITS


def _written(value: Decimal) -> str:
    return format(value, "f" if _is_moderate(value) else "e")


def require_drawable(result: Asymptotics) -> None:
    """Refuse a plot whose limit is extreme, or whose ratios leave the range of a float."""
    for limit in (result.growth, result.primitive_fraction):
        if not _is_moderate(limit.constant) or max(limit.ratios.values()).adjusted() > 300:
            raise RequestError("these weights make the ratios too large or too small to draw; drop the plot")


def _fields(limit: Limit) -> dict[str, object]:
    values = (
        limit.closed_form,
        limit.status,
        _written(limit.constant),
        _written(limit.estimate),
        f"{limit.error:e}",
    )
    return dict(zip(_HEADINGS, (*values, limit.digits), strict=True))


def _approach(result: Asymptotics) -> list[tuple[int, str, str]]:
    """Up to six sizes, each twice the one before and ending at the last, with both ratios there."""
    sizes = [result.size >> halvings for halvings in range(5, -1, -1) if result.size >> halvings > 1]
    growth, fraction = result.growth.ratios, result.primitive_fraction.ratios
    return [(n, _written(growth[n]), _written(fraction[n])) for n in sizes]


def plain(result: Asymptotics) -> Iterator[str]:
    """A name and its value on each line."""
    yield f"objects {result.objects}\nsize {result.size}\nlaw {result.law}\n"
    for column, (prefix, limit) in enumerate(
        (("", result.growth), ("primitive-fraction-", result.primitive_fraction)), 1
    ):
        yield from (f"{prefix}{name} {value}\n" for name, value in _fields(limit).items())
        yield from (f"{prefix}ratio {row[0]} {row[column]}\n" for row in _approach(result))


def json(result: Asymptotics) -> Iterator[str]:
    head = {"objects": result.objects, "size": result.size, "law": result.law, **_fields(result.growth)}
    rows = (dict(zip(("size", "ratio", "primitive-fraction"), row, strict=True)) for row in _approach(result))
    fraction = _fields(result.primitive_fraction) | {"constant-pari": result.primitive_fraction.pari}
    for_pari = {"law-pari": result.law_pari, "constant-pari": result.growth.pari}
    return document(head | for_pari | {"primitive-fraction": fraction}, "rows", rows)


def latex(result: Asymptotics, command: str) -> Iterator[str]:
    """The law and both limits as displays, each with its status in a comment."""
    growth, fraction = result.growth, result.primitive_fraction
    yield comments(f"Growth of {result.objects}", command) + "% Needs \\usepackage{amsmath}.\n"
    yield f"% Status: {growth.status}\n{result.latex}"
    yield f"% The fraction of primitive objects. Status: {fraction.status}\n"
    yield display(rf"\frac{{\text{{primitive}}}}{{\text{{all}}}} \to {fraction.latex}")


def print_asymptotics(console: Console, result: Asymptotics) -> None:
    from rich.table import Column, Table
    from rich.text import Text

    from fishcount.formats.grid import Grid, print_grid, print_text

    print_text(console, f"Growth of {result.objects}", "bold")
    print_text(console, f"law(n) = {result.law}\n")
    rows = [(str(n), ratio, fraction) for n, ratio, fraction in _approach(result)]
    print_grid(console, Grid(("n", "count / law", "primitive / all"), rows))
    for heading, limit in (("count / law", result.growth), ("primitive / all", result.primitive_fraction)):
        print_text(console, f"\n{heading}", "bold")
        table = Table.grid(Column(style="cyan", overflow="fold"), Column(overflow="fold"), padding=(0, 2))
        unsettled = {"error": "unknown, because the ratios have not settled; raise --size"}
        for name, value in (_fields(limit) | (unsettled if limit.error.is_infinite() else {})).items():
            table.add_row(_HEADINGS[name], Text(str(value)))
        console.print(table)
