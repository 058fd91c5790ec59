"""Confirm counts by a witness: a second route that repeats none of the first route's steps.

The witness works modulo a random prime. Where the counts are split by statistics, it marks each statistic
by a random residue, so that all the counts of one index go into one comparison. With the mark r, the
counts 1, 6, 7, 1 of `general --by magnitude` at size 4 are compared as r + 6 r^2 + 7 r^3 + r^4.

Under --by with no condition, the sum of each row is also compared with a plain count, which does not use
`series.ring`. docs/double-check.md lists what the two sides still share.

Some statistics, such as the height, have no second formula. The witness then confirms the sums over all their
values, and the first rows are compared with enumeration.
"""

import secrets
from collections import defaultdict
from collections.abc import Callable
from functools import cache, cached_property
from math import prod
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from fishcount.counting.planner import Planner
from fishcount.errors import DisagreementError
from fishcount.families.request import Counts, Request
from fishcount.families.statistics import MAGNITUDE, SIZE, Statistic
from fishcount.limits.cost import HOPELESS, Cost, largest_within
from fishcount.limits.work import Work
from fishcount.routes import enumeration
from fishcount.routes.residues import plain_count
from fishcount.routes.route import MARKING, UNFOLDING, Plan

PRIME_BITS = 62

# A witness that is slower than the first route gets this long, or twice the first's time if that is more.
PREFIX_SECONDS = 10

# The time for enumerating the first rows, where there is no second formula. It reaches size 8 or so.
ENUMERATION_SECONDS = 0.5

CountKey = tuple[int, ...]  # an index, and then values of statistics


class _Confirmation(NamedTuple):
    """The plans that confirm the counts up to the index `reach`."""

    reach: int
    witness: Plan
    row_sums: Plan | None

    @property
    def cost(self) -> Cost:
        return self.witness.cost.then(self.row_sums.cost) if self.row_sums else self.witness.cost


class DoubleCheck:
    """The two routes for a request, with the random prime and marks that they are compared under."""

    def __init__(self, request: Request, planner: Planner) -> None:
        self.prime = int(gmpy2.next_prime(2 ** (PRIME_BITS - 1) + secrets.randbits(PRIME_BITS - 2)))
        self.asked = request
        self._choose_routes(request, planner, summed_over=[])
        if request.weightless and not self.witnesses(request.last):
            self._choose_routes(self._split(), planner, summed_over=request.weightless)

    def _choose_routes(self, request: Request, planner: Planner, summed_over: list[Statistic]) -> None:
        """Settle the first route for `request`, and what its witness is to count."""
        self.request, self.summed_over = request, summed_over
        # Residues modulo M say nothing modulo the prime, so the first route works modulo both.
        plans = planner.plans(request._replace(modulus=request.modulus and request.modulus * self.prime))
        # A plan that fills the cells in both ways would leave no way for its witness.
        self.first = next(plan for plan in plans if not {MARKING, UNFOLDING} <= plan.rests_on)
        compared = [s for s in request.by if s not in summed_over]
        # The number of labellings depends on the size, so labelled counts keep the sizes apart. Every route
        # that takes marks rests on MARKING, so the witness of such a route keeps all statistics apart.
        apart = tuple(
            s for s in compared if (s == SIZE and request.cells.labelled) or MARKING in self.first.rests_on
        )
        self.marks = {s: 1 + secrets.randbelow(self.prime - 1) for s in compared if s not in apart}
        self.witness_request = request._replace(by=apart, modulus=self.prime, marks=tuple(self.marks.items()))
        self.planner = Planner("auto", planner.cores, planner.avoiding | self.first.rests_on, planner.memory)
        self.budget = max(PREFIX_SECONDS, 2 * self.first.cost.seconds)
        self._plans_up_to = cache(lambda last: self.planner.plans(self.witness_request.up_to(last)))

    def _split(self) -> Request:
        """The request split by each weightless statistic, even one under a condition, so that it adds up."""
        asked = self.asked
        # What those conditions imply for other statistics shortens an enumeration, but hinders a formula.
        # At magnitude 1 it may be all that bounds the size.
        is_needed = self.first.name == enumeration.NAME or asked.largest_magnitude() <= 1
        where = (asked.loosened() if is_needed else asked).where
        return asked._replace(
            by=tuple(dict.fromkeys([*asked.by, *asked.weightless])),
            where=tuple((statistic, span) for statistic, span in where if statistic.has_weights),
        )

    def witnesses(self, last: int) -> list[Plan]:
        """The plans up to this index that share no step or reading with the first route, quickest first."""
        plans = self._plans_up_to(last)
        if self.first.reads_request_itself:
            return plans
        return [plan for plan in plans if plan.reads_request_itself or plan.cost == HOPELESS]

    def first_rows(self) -> Request | None:
        """The request for the rows to enumerate as well, if no witness tells all the counts apart."""
        if not self.summed_over or self.first.name == enumeration.NAME:
            return None
        rows = self.request._replace(modulus=self.prime)
        last = largest_within(
            rows.last, lambda n: enumeration.enumeration_cost(rows.up_to(n)).seconds <= ENUMERATION_SECONDS
        )
        return rows.up_to(last) if last >= rows.first else None

    def row_sums(self, last: int) -> Plan | None:
        """The plain count up to this index, if the request's rows must add up to it."""
        if not (self.marks or self.witness_request.by) or self.request.where:
            return None
        plain = self.witness_request.up_to(last)._replace(by=(), marks=())
        return plain_count(plain, self.prime, self.planner.cores)

    @cached_property
    def _confirmation(self) -> _Confirmation:
        """The plans for all the indices, or for as many as the budget allows if it reaches a printed one.

        Exact terms by size, with no statistic and no condition, are always confirmed whole.
        """

        @cache
        def up_to(last: int) -> _Confirmation:
            return _Confirmation(last, self.witnesses(last)[0], self.row_sums(last))

        def within_budget(last: int) -> bool:
            return up_to(last).cost.seconds <= self.budget

        request = self.request
        plain = not (request.by or request.where or request.modulus or request.index == MAGNITUDE)
        if plain or within_budget(request.last) or not within_budget(request.first):
            return up_to(request.last)
        return up_to(max(largest_within(request.last, within_budget), request.first))

    @property
    def cost(self) -> Cost:
        if self.first.cost == HOPELESS:
            return HOPELESS
        enumerating = Cost(ENUMERATION_SECONDS * bool(self.summed_over), 0)
        return self.first.cost.then(self._confirmation.cost).then(enumerating)

    def run(self, work: Work) -> tuple[Counts, str]:
        """The counts, and a sentence on what was compared. Raises `DisagreementError` if a count differs."""
        if self.first.cost == HOPELESS:  # Such a request has no witness, and its plan only refuses.
            self.first.run(work)
        request, (reach, witness, row_sums) = self.request, self._confirmation
        counting, confirming, summing = work.split(
            self.first.cost.seconds, witness.cost.seconds, row_sums.cost.seconds if row_sums else 0
        )
        counts = self.first.run(counting)
        # An index past the last stays in, so that a route which strays there is caught.
        compared = {
            key: count % self.prime for key, count in counts.items() if not reach < key[0] <= request.last
        }
        self._require_equal(compared, self._marked, witness.run(confirming), witness.name)
        findings = [self._finding_of_witness(reach)]
        if row_sums:
            totals = row_sums.run(summing)
            self._require_equal(compared, lambda key: (key[:1], 1), totals, f"row sums by {row_sums.name}")
            findings.append("the sum of each row is the total that was counted apart")
        if rows := self.first_rows():
            early = {key: count for key, count in counts.items() if key[0] <= rows.last}
            enumerated = enumeration.count_by_enumeration(rows, Work())
            self._require_equal(early, lambda key: (key, 1), enumerated, enumeration.NAME)
            findings.append(f"each count of {self._indices(rows.last)} agrees with building all the objects")
        return self._as_asked(counts), f"Double-check: {'; and '.join(findings)}."

    def _as_asked(self, counts: Counts) -> Counts:
        """The counts under the user's modulus, and under the conditions that `_split` set aside."""
        asked, modulus = self.asked, self.asked.modulus
        if self.summed_over:
            spans = [(1 + self.request.by.index(s), span) for s, span in asked.where if s in self.summed_over]
            split, counts = counts, defaultdict(mpz)
            for key, count in split.items():
                if all(span.holds(key[at]) for at, span in spans):
                    counts[key[: 1 + len(asked.by)]] += count
        if modulus:
            counts = {key: count % modulus for key, count in counts.items()}
        return {key: count for key, count in counts.items() if count}

    def _marked(self, key: CountKey) -> tuple[CountKey, int]:
        """The witness's key that a count of the first route goes into, and the product of its marks."""
        index, *values = key
        value_of = dict(zip(self.request.by, values, strict=True))
        mark = prod(pow(residue, value_of[s], self.prime) for s, residue in self.marks.items())
        return (index, *(value_of[s] for s in self.witness_request.by)), mark

    def _require_equal(
        self,
        counts: Counts,
        goes_into: Callable[[CountKey], tuple[CountKey, int]],
        expected: Counts,
        second: str,
    ) -> None:
        """Add up the counts, each under the key and with the factor that `goes_into` gives, and compare."""
        found: Counts = defaultdict(mpz)
        for key, count in counts.items():
            total, factor = goes_into(key)
            found[total] += count * factor
        wrong = [key for key in {*found, *expected} if found[key] % self.prime != expected.get(key, 0)]
        if wrong:
            raise DisagreementError(
                f"the double-check failed at {self.request.index.name} {min(wrong)[0]}, where two "
                "calculations differ, so nothing was printed; run it again to rule out the hardware, and if "
                "it fails again report the command, with this: "
                f"{self.first.name} against {second}, modulo {self.prime}"
            )

    def _finding_of_witness(self, reach: int) -> str:
        """What the witness confirmed, in words, and what it did not."""
        indices, last = self._indices(reach), self.request.last
        if reach < last:
            indices = f"only {indices}, not {reach + 1} to {last}"
        same = (
            "a checksum of each row" if self.marks else "each of those" if self.summed_over else "each count"
        )
        agrees = f"a second, independent calculation agrees on {same}, modulo the random prime {self.prime}"
        if not self.summed_over:
            return f"confirmed {indices}: {agrees}"
        names = " and ".join(statistic.name for statistic in self.summed_over)
        return (
            f"partly confirmed {indices}: fishcount has no second formula for these counts, so it compared "
            f"their totals over all values of {names}; {agrees}"
        )

    def _indices(self, last: int) -> str:
        first = self.request.first
        return f"{self.request.index.name} {first}" + f" to {last}" * (first < last)
