"""Options as commands receive them: typed, and in groups where several commands share them.

A command's function names what it needs. A parameter whose type is one of the groups gets that group,
with defaults for the options that the command lacks. Any other gets the option of its own name.
"""

from collections.abc import Mapping
from typing import NamedTuple, get_type_hints

import click

from fishcount.cli.words import place_words, rejoined
from fishcount.families.request import Request, make_request


class Counted(NamedTuple):
    """What is counted. The fields are keywords of `make_request`, which validates them."""

    size: int | None = None
    magnitude: int | None = None
    start: int | None = None
    last: bool = False
    primitive: bool = False
    max_entry: int | None = None
    labelled: bool = False
    entries: str | None = None
    cell: str | None = None
    by: tuple[str, ...] = ()
    where: tuple[str, ...] = ()
    mod: int | None = None

    def request(self, family: str) -> Request:
        return make_request(family, **self._asdict())


class Destination(NamedTuple):
    """Where the result goes, and in which form."""

    format: str | None = None
    offset: int | None = None
    output: str | None = None
    plot: bool = False
    plot_file: str | None = None


class Run(NamedTuple):
    """How to run. None of it changes a result."""

    jobs: int | None = None
    quiet: bool = False
    force: bool = False


class Command(click.Command):
    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        rest = super().parse_args(ctx, rejoined(args))
        if not ctx.resilient_parsing:
            place_words(ctx)
        return rest

    def invoke(self, ctx: click.Context) -> None:
        assert self.callback
        hints = get_type_hints(self.callback)
        del hints["return"]
        self.callback(
            **{
                name: kind(**_among(kind._fields, ctx.params))
                if kind in (Counted, Destination, Run)
                else ctx.params[name]
                for name, kind in hints.items()
            }
        )

    def counted_by(self, arguments: list[str]) -> Counted:
        """What these arguments ask for, without running the command."""
        return Counted._make(self._values_of(Counted._field_defaults, arguments))

    def destination_by(self, arguments: list[str]) -> Destination:
        return Destination._make(self._values_of(Destination._field_defaults, arguments))

    def _values_of(self, defaults: Mapping[str, object], arguments: list[str]) -> list[object]:
        given = self.make_context(self.name, arguments, help_option_names=[]).params
        return [given.get(name, default) for name, default in defaults.items()]


def _among(names: tuple[str, ...], given: Mapping[str, object]) -> dict[str, object]:
    return {name: given[name] for name in names if name in given}
