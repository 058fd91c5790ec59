"""Counts by the elements of the last column, alone or with the first row, from a first-order equation.

In the paper's sums the variable v of the last column stands inside the product, which makes them costly.
But at t = 1 each sum solves an equation between its values at two arguments, and that takes additions alone.

Let p be the series of a cell in the last column, c that of the corner, s that of the first row (in a
self-dual matrix, of the diagonal), and q that of any other cell, each with its constant term 1. Let

    H(p, Z) = sum_n Z^n prod_{i<n} (p q^i - 1)
    K(p, Z) = sum_n Z^n prod_{i<n} (1 - 1 / (p q^i))        G0(p) = K(p, s / q) / p

The heads of G and R are c s^n - 1, and in G the sum of the terms with the - 1 telescopes to - 1. So the
generating functions, with the empty matrix, are all of the form c A + B:

    1 + S = c H(p, s)        1 + R = c H(p, s) + 1 - H(p, 1)        1 + G = c G0(p)

Taking the first factor out of each product of H gives (1), and taking the last gives (2). Then (2) at Z = p
and (1) at Z = pq give (3). Likewise, the first factor of K gives (4), and its first and last together (5).

    (1)  H(p, Z) = 1 + Z (p - 1) H(pq, Z)                       used where Z is free of p
    (2)  (1 + Z) H(p, Z) = 1 + Z p H(p, Zq)
    (3)  (1 + p) H(p, p) = 1 + p^2 + p^3 q (p - 1) H(pq, pq)
    (4)  G0(p) = 1/p + q (1 - 1/p) G0(pq)                       if s = q
    (5)  G0(p) = 1 + q (p - 1)^2 G0(pq)                         if s = p

All but (2) read gamma F(p) = alpha + beta F(pq). There beta has the factor p - 1, which has no constant
term, so the terms of F of each total degree follow from those below.

The request must tell just two kinds of cell apart, besides the corner: those like the last column, marked by
v, and the others, marked by u. The solver's variables are x and T, with u = x and v = xT, so *part* d of the
solution holds the terms of total degree d, and the power of T is the degree of v. For
`reduced --primitive --by maximal`,

    p = 1 + v = 1 + xT        q = s = 1 + u = 1 + x        pq = 1 + x (T + 1 + xT)

so putting T + 1 + xT for T turns p into pq. Two things can vary:

- If any entry is allowed and no statistic counts classes, u and v mark elements and not cells:
  p = 1 / (1 - v) and q = 1 / (1 - u). Then neither needs filling afterwards.
- In `selfdual`, a symmetric pair has twice the size of a diagonal cell. Then u marks a diagonal element,
  s is the whole series of a cell at u, q is that series at u^2, and v = x^2 T.
"""

from collections.abc import Iterator
from typing import NamedTuple

from gmpy2 import mpz

from fishcount.families.cells import PRIMITIVE, CellKind
from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region, Shape
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.route import UNFOLDING, Plan, RouteChooser
from fishcount.routes.unfolding import unfold, unfolding_cost
from fishcount.routes.unfolding.variables import Variable, Vector, cell_variable, is_twice
from fishcount.series.dense import reduce
from fishcount.series.substitution import (
    Multiplier,
    Parts,
    Ratio,
    Substitution,
    T,
    X,
    parts_of,
    plus,
    ratio_in_x,
    times,
)

NAME = "the equation in the last column"

_ONE = X**0


class _Regions(NamedTuple):
    """What the cells of each region add to the tracked statistics, and how the equation marks them."""

    v: Variable  # the last column
    u: Variable  # the interior, or if `pairs_count_twice` the diagonal
    corner: Variable
    y_is_v: bool  # whether the first row, or the diagonal, is marked by v and not by u
    pairs_count_twice: bool  # whether an interior cell adds what two diagonal cells do
    any_entry: bool  # whether u and v both mark elements, with p = 1 / (1 - v)

    @property
    def degree_of_v(self) -> int:
        """The power of x in v, which is what a cell of the last column adds to the index: 1 or 2."""
        return self.v.first[0]

    @property
    def variables(self) -> list[Variable]:
        """The variables of the solution: u, v, and the corner's if it is like neither."""
        u = self.u.filled() if self.pairs_count_twice or self.any_entry else self.u
        corner = [] if self.corner in (self.u, self.v) else [self.corner]
        return [u, self.v.filled() if self.any_entry else self.v, *corner]


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    regions = _regions_of(request)
    if regions is None:
        return None
    solving, terms = _solving_cost(request, regions), _solution_terms(request, regions)
    unfolding = unfolding_cost(request, regions.variables, terms, costs.count_bits(request))

    def count(work: Work) -> Counts:
        first, second = work.split(solving.seconds, unfolding.seconds)
        return unfold(request, regions.variables, _terms(request, regions, first), second)

    return Plan(NAME, frozenset({UNFOLDING}), solving.then(unfolding), count)


def _regions_of(request: Request) -> _Regions | None:
    """How to mark the regions, or None if the request tells other things apart than the equations do."""
    v, w, corner, y = (cell_variable(request, region) for region in Region)
    if request.shape.swaps_v_and_y and v == w:
        v, y = y, v  # By duality, the first row is counted as the last column is.
    pairs_count_twice = is_twice(request, w, y)
    if any(s.magnitude for s in request.tracked) or v == w or not (pairs_count_twice or y in (v, w)):
        return None
    classes_matter = v.first != v.further or w.first != w.further
    any_entry = request.cells.kind(request.last + 1) is CellKind.ANY_ENTRY and not classes_matter
    return _Regions(v, y if pairs_count_twice else w, corner, y == v, pairs_count_twice, any_entry)


class _CornerForm(NamedTuple):
    """A generating function as c A + B, where neither A nor B depends on the corner's series c."""

    A: Parts
    B: Parts


class _Equations(NamedTuple):
    """The series of the cells, as ratios in x and T, of which only p and perhaps s depend on T.

    With p = 1 + xT and q = s = 1 + x, equation (1) is H(T) = 1 + (1 + x) xT H(T + 1 + xT):

    >>> equations = _Equations(1 + X * T, 1 + X, 1 + X, False, T + 1 + X * T, last=2, modulus=None)
    >>> [[int(c) for c in part] for part in equations.solved(Shape.SELF_DUAL, Work()).A]
    [[1], [0, 1], [0, 2, 1]]

    So three primitive self-dual matrices of reduced size 2 have an empty corner. Two of them have one nonzero
    cell in the last column, and the third has two.
    """

    p: Ratio
    q: Ratio
    s: Ratio
    s_equals_p: bool  # if not, s is free of T; and it equals q, unless the shape is self-dual
    sigma: Ratio  # what to put for T, to turn p into pq
    last: int  # the last part that is wanted
    modulus: mpz | None

    def solved(self, shape: Shape, work: Work) -> _CornerForm:
        """Parts 0 to `last` of the generating function of this shape."""
        if shape is Shape.ROW_FISHBURN:
            return self._row_fishburn(work)
        A = self._G0(work) if shape is Shape.FISHBURN else self._H_at_s(work)
        return _CornerForm(A, B=[[] for _ in A])

    def _G0(self, work: Work) -> Parts:
        p, q = self.p, self.q
        if self.s_equals_p:
            return self._solve(_ONE, q * (p - 1) ** 2, work)  # (5)
        return self._solve(1 / p, q * (1 - 1 / p), work)  # (4)

    def _H_at_s(self, work: Work) -> Parts:
        p, q = self.p, self.q
        if self.s_equals_p:
            # (3), whose gamma starts with 2. Residues cannot be halved, so it takes no modulus.
            return self._replace(modulus=None)._solve(1 + p**2, p**3 * q * (p - 1), work, gamma=1 + p)
        return self._solve(_ONE, self.s * (p - 1), work)  # (1)

    def _row_fishburn(self, work: Work) -> _CornerForm:
        first, second = work.split(1, 1 if self.s_equals_p else 0)
        H_at_1, one = self._solve(_ONE, self.p - 1, first), parts_of(_ONE, self.last)  # (1)
        B = [plus(a, b, -1) for a, b in zip(one, H_at_1, strict=True)]
        if self.s_equals_p:
            return _CornerForm(self._H_at_s(second), B)
        # By (2) with Z = 1, H(p, q) = (2 H(p, 1) - 1) / p, and that numerator is H(p, 1) - B.
        numerator = (plus(a, b, -1) for a, b in zip(H_at_1, B, strict=True))
        return _CornerForm(times(1 / self.p, numerator, self.modulus), B)

    def _solve(self, alpha: Ratio, beta: Ratio, work: Work, gamma: Ratio = _ONE) -> Parts:
        """The F with gamma F(T) = alpha + beta F(sigma)."""
        # x^delay divides beta, so part d of beta F(sigma) needs F only up to part d - delay.
        delay = beta.above.valuation()
        times_beta, over_gamma = Multiplier(beta.over_x(delay)), Multiplier(1 / gamma)
        substitution = Substitution(self.sigma, self.last + 1 - delay)
        F: Parts = []
        for d, right_side in enumerate(parts_of(alpha, self.last)):
            if d >= delay:
                right_side = plus(right_side, times_beta.next_part(substitution.at_sigma(F[d - delay])))
            F.append(reduce(over_gamma.next_part(right_side), self.modulus))
            work.advance(((d + 1) ** 4 - d**4) / (self.last + 1) ** 4)
        return F


def _equations(request: Request, regions: _Regions) -> _Equations:
    """The series p, q and s in the solver's x and T, and the substitution that turns p into pq."""
    v = X**regions.degree_of_v * T
    p, q = (1 / (1 - a) if regions.any_entry else 1 + a for a in (v, X))
    s = p if regions.y_is_v else q
    if regions.pairs_count_twice:
        cell = request.cells.rational_form(request.last + 1)
        s, q = ratio_in_x(*cell), ratio_in_x(*cell, power=2)
    v_in_pq = 1 - 1 / (p * q) if regions.any_entry else p * q - 1
    modulus = mpz(request.modulus) if request.modulus else None
    return _Equations(p, q, s, regions.y_is_v, v_in_pq.over_x(regions.degree_of_v), request.last, modulus)


def _terms(request: Request, regions: _Regions, work: Work) -> Iterator[tuple[Vector, mpz]]:
    """The terms of the generating function c A + B, each under its degrees in `regions.variables`."""

    def terms_of(parts: Parts, *corner: int) -> Iterator[tuple[Vector, mpz]]:
        for d, part in enumerate(parts):
            yield from (((d - regions.degree_of_v * k, k, *corner), c) for k, c in enumerate(part) if c)

    equations = _equations(request, regions)
    A, B = equations.solved(request.shape, work)
    if regions.corner == regions.v:
        A = times(equations.p, A, equations.modulus)
    elif regions.corner == regions.u:
        A = times(equations.s if regions.pairs_count_twice else equations.q, A, equations.modulus)
    else:  # The corner has a variable of its own, and c is 1 plus that variable.
        yield from terms_of(A, 1)
    yield from terms_of(list(map(plus, A, B)))  # A degree that is left out counts as 0.


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

# With any entry a stage works on longer, signed numbers.
_ANY_ENTRY_PASSES = 1.5

# The solutions that are held beside the stages. Row-Fishburn matrices take one more.
_SOLUTIONS_HELD = 2


def _solution_terms(request: Request, regions: _Regions) -> float:
    """About how many terms `_terms` gives. With a variable for the corner, A comes with it and without."""
    terms = (request.last + 1) ** 2 / 2 / regions.degree_of_v
    return 2 * terms if regions.corner in regions.variables[2:] else terms


def _solving_cost(request: Request, regions: _Regions) -> Cost:
    """The cost of the substitutions, which outweighs the rest of the solving."""
    solves = 2 if regions.y_is_v and not request.shape.is_order else 1
    passes = _ANY_ENTRY_PASSES if regions.any_entry else 1
    in_sigma, power = PRIMITIVE, 2 if regions.pairs_count_twice else 1
    if regions.pairs_count_twice and not regions.any_entry:  # Then sigma holds the whole series of a cell.
        in_sigma = request.cells
        passes += costs.passes(request.cells, request.last + 1)
    bits = costs.exact_bits(request, filled=False)
    # Residues save only on the counts, not on the powers of sigma.
    slot = bits / 2 if request.modulus else bits
    # In a Fishburn pattern, each cell of the last column but one needs another, for a column of its own.
    half_the_stages = request.shape is Shape.FISHBURN and not regions.any_entry and not regions.y_is_v
    spacing = regions.degree_of_v * (2 if half_the_stages else 1)
    seconds, memory, _ = costs.substitution_cost(request.last + 1, spacing, passes, slot, in_sigma, power)
    coefficients = (request.last + 1) ** 2 / 2 / spacing
    held = (_SOLUTIONS_HELD + (not request.shape.is_order)) * coefficients * (costs.NUMBER_BYTES + slot / 16)
    return Cost(solves * seconds, memory + held)
