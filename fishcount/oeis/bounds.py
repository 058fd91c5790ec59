"""OEIS entries that vary the bound on the entries: parts of an array A(n, k).

A(n, k) counts the matrices of magnitude n with entries at most k. Such a matrix is a primitive one with
any of 1..k in each nonzero cell. So if P(n, d) primitive matrices of magnitude n have size d, then

    A(n, k) = sum_d P(n, d) k^d

One request for the triangle P therefore serves every bound, 0 included. For example, the primitive Fishburn
matrices of magnitude 2 have sizes 2 and 3, so A(2, k) = k^2 + k^3, and A(2, 3) = 36.
"""

from math import log2

from gmpy2 import mpz

from fishcount.families.cells import PRIMITIVE, Cells
from fishcount.families.essence import essence
from fishcount.families.naming import capitalised
from fishcount.families.request import Counts, Request
from fishcount.families.statistics import SIZE
from fishcount.families.triangle import triangle
from fishcount.limits.cost import Cost, require_affordable
from fishcount.limits.work import Settings
from fishcount.oeis.sequences import Ray, Sequence, Triangle, row_holding
from fishcount.routes import costs
from fishcount.series.dense import ZERO, Coefficients


class BoundSequence(Sequence):
    """The request is by magnitude, for a family that is not self-dual. The numbering picks keys (n, k)."""

    @property
    def _part(self) -> Triangle | Ray:
        assert isinstance(self.numbering, Triangle | Ray)
        return self.numbering

    def _filled_in(self, template: str) -> str:
        """The template with the magnitude and the bound of a term, as in 'magnitude 3, at most n'."""
        if isinstance(self._part, Ray):
            return template.format(magnitude=self._part.index_text, bound="n")
        return f"{template.format(magnitude='n', bound='k')}, {self._part.remark}"

    @property
    def name(self) -> str:
        options = self._filled_in("--magnitude {magnitude} --max-entry {bound}")
        return f"{self.a_number} ({self.request.family.name} {options})"

    @property
    def description(self) -> str:
        objects = capitalised(self.request.family.objects)
        words = self._filled_in(objects + " of magnitude {magnitude} with entries at most {bound}")
        return f"{words}, by n" if isinstance(self._part, Ray) else words

    @property
    def command(self) -> str:
        """A counting command takes one bound, so only `oeis` prints these terms."""
        return f"fishcount oeis {self.a_number} --terms N"

    def is_all_of(self, request: Request) -> bool:
        return False

    def remark_on(self, request: Request) -> str | None:
        bound = request.cells.largest_entry
        if bound is None or essence(request) != essence(self.request._replace(cells=Cells(bound))):
            return None
        if not isinstance(self._part, Ray):
            return f"where these counts are the column k = {mpz(bound)}"
        magnitude = self._part.index_at(bound)
        if request.first <= magnitude <= request.last:
            return f"where a({mpz(bound)}) is the count at magnitude {magnitude}"
        return None

    def request_for(self, first: int, last: int) -> Request:
        start, end = self._part.indices_of(first, last, self.offset)
        return self.request._replace(cells=PRIMITIVE, by=(SIZE,), first=start, last=end)

    def picking_cost(self, first: int, last: int) -> Cost:
        """An estimate for evaluating one polynomial for each term."""
        request, terms = self.request_for(first, last), last - first + 1
        largest_bound = last if isinstance(self._part, Ray) else row_holding(last)
        degree = request.last * (request.last + 1) / 2 + 1
        bits = degree * log2(largest_bound + 2)
        # Over the magnitudes from 0 on, the average degree is at most a third of the largest.
        share = 1 / 3 if request.first == 0 else 1
        horner = 2 * costs.additions_seconds(share * degree, share * bits)
        each = Cost(horner + costs.TABLE_TERM, costs.TABLE_TERM_BYTES + share * bits / 8)
        return Cost(terms * each.seconds, terms * each.memory, bits)

    def terms(self, first: int, last: int, settings: Settings) -> list[mpz]:
        # The triangle may be small however many terms there are, so its own limit is not enough.
        require_affordable(
            "--terms", last - first + 1, lambda terms: self.cost(first, first + max(terms, 1) - 1), settings
        )
        return super().terms(first, last, settings)

    def terms_in(self, counts: Counts, first: int, last: int) -> list[mpz]:
        magnitudes = self.request_for(first, last).indices
        P = dict(zip(magnitudes, triangle(counts, magnitudes), strict=True))
        return [_evaluated(P[n], k) for n, k in self._part.keys_of(first, last, self.offset)]


def _evaluated(polynomial: Coefficients, k: int) -> mpz:
    """The polynomial at k, by Horner's rule."""
    value = ZERO
    for coefficient in reversed(polynomial):
        value = value * k + coefficient
    return value
