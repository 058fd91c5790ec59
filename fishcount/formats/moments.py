"""Means and variances: decimals for people, exact fractions for programs."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from gmpy2 import mpq, mpz

from fishcount.analysis.moments import Moment
from fishcount.families.naming import capitalised, command_of, objects_of
from fishcount.families.request import Request
from fishcount.families.statistics import Statistic
from fishcount.formats import latex as tex
from fishcount.formats.json_text import document
from fishcount.formats.latex import overflow_warning
from fishcount.formats.listing import describe

DEFAULT_PLACES = 12
NO_MEAN = "none"


class MomentListing(NamedTuple):
    request: Request
    statistic: Statistic
    moments: list[Moment]
    places: int | None

    @property
    def title(self) -> str:
        subject = f"{capitalised(self.statistic.phrase)} of {objects_of(self.request)}"
        return f"{subject}: mean and variance by {self.request.index.phrase}"

    @property
    def command(self) -> str:
        digits = "" if self.places is None else f" --digits {self.places}"
        return f"fishcount stats {command_of(self.request)} --of {self.statistic.name}{digits}"

    @property
    def header(self) -> list[str]:
        return [self.request.index.name, "mean", "variance"]

    def rows(self, places: int | None, absent: str = NO_MEAN) -> list[list[str]]:
        """The index, mean and variance as text: decimals with so many places, or else exact fractions."""

        def shown(value: mpq | None) -> str:
            return absent if value is None else str(value) if places is None else decimal(value, places)

        return [[str(moment.at), shown(moment.mean), shown(moment.variance)] for moment in self.moments]

    def decimals(self) -> list[list[str]]:
        return self.rows(DEFAULT_PLACES if self.places is None else self.places)


def decimal(value: mpq, places: int) -> str:
    """A fraction that is not negative as a decimal with so many places, rounded exactly, half upward.

    >>> decimal(mpq(841, 122), 3), decimal(mpq(1, 200), 2), decimal(mpq(5, 2), 0)
    ('6.893', '0.01', '3')
    """
    scaled = (2 * value.numerator * mpz(10) ** places + value.denominator) // (2 * value.denominator)
    digits = str(scaled).zfill(places + 1)
    return f"{digits[:-places]}.{digits[-places:]}" if places else digits


def plain(listing: MomentListing) -> Iterator[str]:
    return (" ".join(row) + "\n" for row in listing.rows(listing.places))


def csv(listing: MomentListing) -> Iterator[str]:
    return (",".join(row) + "\n" for row in [listing.header, *listing.rows(None, absent="")])


def json(listing: MomentListing) -> Iterator[str]:
    rows = (
        dict(zip(listing.header, (moment.at, mean or None, variance or None), strict=True))
        for moment, (_, mean, variance) in zip(listing.moments, listing.rows(None, absent=""), strict=True)
    )
    return document(describe(listing.request) | {"of": listing.statistic.name}, "rows", rows)


def latex(listing: MomentListing) -> Iterator[str]:
    yield tex.comments(listing.title, listing.command)
    yield from tex.tabular(listing.header, listing.decimals())


def latex_warning(listing: MomentListing) -> str | None:
    """A message if the format `latex` would run off the page."""
    return overflow_warning(listing.header, listing.decimals(), index=listing.request.index.name)


def longtable(listing: MomentListing) -> Iterator[str]:
    yield tex.comments(listing.title, listing.command)
    yield from tex.longtable(listing.header, listing.decimals())


WRITERS: dict[str, Callable[[MomentListing], Iterator[str]]] = {
    "plain": plain,
    "csv": csv,
    "json": json,
    "latex": latex,
    "longtable": longtable,
}
