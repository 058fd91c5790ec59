"""Self-dual orders by magnitude, from two equations that need additions alone.

Let s be the series of a diagonal cell and q that of a symmetric pair, and T = t^2. Split the sum S+ of
Theorem 3.1, which counts the matrices with an empty corner, by the parity of the magnitude:

    S+ = O / t + E        O = sum_n T b_n        E = sum_n T (q^(n+1) - 1) b_n
    b_n = (T s)^n prod_{i=1..n} q^i (q^i - 1) / prod_{i=1..n+1} (1 + T (q^i - 1))

Putting sigma = T / (T + q (1 - T)) for T moves each factor of the denominator one place down. With the
recurrence between b_n and b_(n-1), that gives these equations, as docs/mathematics.md shows:

    q O(sigma) = T (1 + s E)        O(sigma) + E(sigma) = O + T E

Now sigma - T = -(1 - T) (q - 1) sigma. So with the divided difference D F = (F(sigma) - F) / (sigma - T),

    E = (q - 1) sigma D(O + E)        O = T (1 + s E) / q + (1 - T) (q - 1) sigma D O

Let x mark the index, and call the coefficient of x^n part n. The factor q - 1 has no constant term, so the
equations give each part of E, and then of O, from earlier parts. For `reduced --primitive`, where
q = s = 1 + x, part 0 is E = 0 and O = T. Then D T = 1 gives part 1: E = T, for the matrix [[1,0],[0,1]], and
O = T^2 - T + (1 - T) T = 0.

Time grows like n^3 additions of counts, and memory like n^2 counts.
"""

from collections.abc import Iterator

from gmpy2 import mpz

from fishcount.families.request import Counts, Request
from fishcount.families.shapes import Region
from fishcount.limits.cost import Cost
from fishcount.limits.work import Work
from fishcount.routes import costs
from fishcount.routes.route import UNFOLDING, Plan, RouteChooser
from fishcount.routes.unfolding import unfold, unfolding_cost
from fishcount.routes.unfolding.variables import Vector, cell_variable, is_twice, magnitude_variable
from fishcount.series.dense import ONE, Coefficients, reduce

NAME = "the equations in the magnitude"


def plan(request: Request, planner: RouteChooser) -> Plan | None:
    if not _applies(request):
        return None
    variables = [cell_variable(request, Region.Y).filled(), magnitude_variable(request)]
    pair = request.index.weights_in(request.shape)[Region.W]  # what a pair of elements adds to the index
    solving = _solving_cost(request, pair)
    unfolding = unfolding_cost(request, variables, (request.last + 1) ** 2 / pair, costs.count_bits(request))

    def count(work: Work) -> Counts:
        first, second = work.split(solving.seconds, unfolding.seconds)
        return unfold(request, variables, _terms(request, pair, first), second)

    return Plan(NAME, frozenset({UNFOLDING}), solving.then(unfolding), count)


def _applies(request: Request) -> bool:
    """Whether the request is for unlabelled self-dual orders, and t and x can mark all that it tracks.

    >>> from fishcount.families.request import make_request
    >>> [_applies(make_request("selfdual", by=by)) for by in ("ascents", "ascents,maximal", "descents")]
    [True, False, False]
    >>> _applies(make_request("selfdual", by="descents", primitive=True))
    True
    """
    if not request.shape.is_mirrored or request.cells.labelled or request.index.magnitude:
        return False
    needs_t = any(statistic.magnitude for statistic in request.tracked)
    return needs_t and _x_marks_all_elements(request)


def _x_marks_all_elements(request: Request) -> bool:
    """Whether one variable can mark each element: as x on the diagonal, and as x or x^2 in a pair."""
    last_column, interior, corner, diagonal = (cell_variable(request, region) for region in Region)
    if last_column != interior or corner != diagonal:
        return False  # The equations have one q and one s, so they cannot count `maximal` or `isolated`.
    if diagonal.further != diagonal.first and not request.cells.is_primitive:
        return False  # A cell's first element differs from its others, as it does for `descents`.
    return interior == diagonal or is_twice(request, interior, diagonal)


def _terms(request: Request, pair: int, work: Work) -> Iterator[tuple[Vector, mpz]]:
    """The terms of 1 + S = 1 + s S+ - t, which is Lemma 3.2, each under its powers of x and of t."""
    yield (0, 0), ONE
    for n, (s_O, s_E) in enumerate(_parts_times_s(request, pair, work)):
        # Part 0 of s O / t is t, which cancels the - t.
        yield from (((n, 2 * k - 1), count) for k, count in enumerate(s_O) if count and n)
        yield from (((n, 2 * k), count) for k, count in enumerate(s_E) if count)


def _parts_times_s(request: Request, pair: int, work: Work) -> Iterator[tuple[Coefficients, Coefficients]]:
    """The parts of s O and of s E, where x marks a diagonal element and x^pair a symmetric pair of them."""
    from fishcount.series.substitution import Multiplier, Substitution, T, plus, ratio_in_x

    length, modulus = request.last + 1, mpz(request.modulus) if request.modulus else None
    cell = request.cells.rational_form(length)
    s, q = ratio_in_x(*cell), ratio_in_x(*cell, power=pair)
    sigma = T / (T + q * (1 - T))
    # This is (q - 1) sigma, with no common factor. Dividing it by x lets it act on the part before.
    step = (T / (1 / (q - 1) + 1 - T)).over_x(1)
    D_of_sum, D_of_O = Substitution(sigma, length), Substitution(sigma, length)
    step_of_sum, step_of_O = Multiplier(step), Multiplier((1 - T) * step)
    s_of_E, s_of_O, T_over_q = Multiplier(s), Multiplier(s), Multiplier(T / q)

    even: Coefficients = []
    odd_step: Coefficients = []  # the part of (1 - T) (q - 1) sigma D O
    for n in range(length):
        s_E = s_of_E.next_part(even)
        odd = reduce(plus(T_over_q.next_part(s_E if n else [ONE]), odd_step), modulus)
        yield s_of_O.next_part(odd), s_E
        if n < request.last:
            even = reduce(step_of_sum.next_part(D_of_sum.divided_difference(plus(odd, even))), modulus)
            odd_step = step_of_O.next_part(D_of_O.divided_difference(odd))
        work.advance(((n + 1) ** 4 - n**4) / length**4)


# Estimates. They decide no count, and `routes.costs` says how their prices were fitted.

_STAGE_PASSES = 2  # of one stage of a substitution, besides those of the cell's series
_MARGIN_BITS = 3  # that the bound on a slot adds for each part
_CHAINS_HELD = 2.6  # the memory of two substitutions, and of the tails that a divided difference hands them
_RESIDUE_SHARE = 1 / 4  # of the counts' bits, which is what a slot needs under --mod


def _solving_cost(request: Request, pair: int) -> Cost:
    """The cost of the two divided differences, whose sigma has a denominator and takes further passes."""
    bits = costs.exact_bits(request)
    slot = (bits * _RESIDUE_SHARE if request.modulus else bits) + _MARGIN_BITS * request.last
    passes = _STAGE_PASSES + costs.passes(request.cells, request.last + 1)
    seconds, memory, _ = costs.substitution_cost(request.last + 1, pair, passes, slot, request.cells, pair)
    return Cost(2 * seconds, _CHAINS_HELD * memory)
