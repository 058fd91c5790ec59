"""The growth laws of the paper's Section 5, and how well each is established.

The functions work at the precision of the current gmpy2 context.
"""

from collections.abc import Callable
from typing import NamedTuple

from gmpy2 import const_pi as pi
from gmpy2 import exp, fac, log, mpfr, sqrt


class ClosedForm(NamedTuple):
    text: str
    value: Callable[[], mpfr]
    status: str


class Law(NamedTuple):
    """The count at size n is about constant * law(n)."""

    text: str
    at: Callable[[int], mpfr]
    constant: ClosedForm
    primitive_fraction: ClosedForm
    root: int = 1  # count / law expands in powers of n^(-1/root)

    def primitive_constant(self) -> ClosedForm:
        whole, part = self.constant, self.primitive_fraction
        status = (
            whole.status
            if whole.status == part.status
            else f"{whole.status}; the second factor is {part.status}"
        )
        return ClosedForm(f"({whole.text}) ({part.text})", lambda: whole.value() * part.value(), status)


def _delta() -> mpfr:
    return 6 / pi() ** 2


_SINCE_PROVED = "proved by Bringmann, Li and Rhoades, as OEIS A158691 records; the paper's Conjecture 5.3"


def _row_fishburn(factor: int) -> Law:
    return Law(
        "n! (12/pi^2)^n",
        lambda n: fac(n) * (2 * _delta()) ** n,
        ClosedForm(
            f"{factor} sqrt(2) e^(pi^2/24) / pi^2",
            lambda: factor * sqrt(2) * exp(pi() ** 2 / 24) / pi() ** 2,
            _SINCE_PROVED,
        ),
        ClosedForm("e^(-pi^2/12)", lambda: exp(-(pi() ** 2) / 12), _SINCE_PROVED),
    )


_GENERAL = Law(
    "n! (6/pi^2)^n sqrt(n)",
    lambda n: fac(n) * _delta() ** n * sqrt(n),
    # Fact 5.1 misprints the power of pi as -5/2.
    ClosedForm(
        "12 sqrt(3) e^(pi^2/12) / pi^(5/2)",
        lambda: 12 * sqrt(3) * exp(pi() ** 2 / 12) / sqrt(pi()) ** 5,
        "proved (Fact 5.1)",
    ),
    ClosedForm("e^(-pi^2/6)", lambda: exp(-(pi() ** 2) / 6), "proved (Fact 5.2)"),
)

_PROBABLY_PROVED = (
    "Conjecture 5.4, probably a theorem by now: see Hwang and Jin, arXiv:1911.06690, which we have not read"
)

_SELF_DUAL = Law(
    "sqrt(n) (d n/e)^(n/2) 2^sqrt(d n), where d = 6/pi^2",
    lambda n: sqrt(n) * sqrt(_delta() * n / exp(1)) ** n * exp(log(2) * sqrt(_delta() * n)),
    ClosedForm(
        "6 e^(pi^2/24 - 1/4 + 3 ln(2)^2/(2 pi^2)) / pi^(3/2)",
        lambda: 6 * exp((pi() ** 2 - 6) / 24 + 3 * log(2) ** 2 / (2 * pi() ** 2)) / sqrt(pi()) ** 3,
        f"{_PROBABLY_PROVED}; the paper gives ten digits, and the closed form is only matched numerically",
    ),
    ClosedForm("e^(-pi^2/12) / 2", lambda: exp(-(pi() ** 2) / 12) / 2, _PROBABLY_PROVED),
    root=2,
)

LAWS = {
    "general": _GENERAL,
    "primitive": _GENERAL,
    "selfdual": _SELF_DUAL,
    "reduced": _row_fishburn(12),
    "rowfishburn": _row_fishburn(6),
}
