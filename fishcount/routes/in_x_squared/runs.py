"""Stretches of consecutive summands: how two are joined, and how a short one is evaluated.

With s = N / D as in `basis`, and the factors f_i = (q^i - 1) / D, the sum is s H_0, where

    H_n = 1 + N f_(n+1) H_(n+1)

Applying that m times gives H_n = head + N^m f_(n+1) ... f_(n+m) H_(n+m). A `Stretch` holds the head, and the
product of the factors without its power of u. Each factor is a multiple of u^gap, where the gap is the least
nonzero entry that a cell may hold. For primitive matrices, with N = 1 + r, the first two summands are

    H_0 = (1 + u + r u) + N^2 u^2 (2 + u) H_2

so their stretch has even = 1 + u, odd = u and product = 2 + u.

A *run* is a stretch that is evaluated with no product of two long series. Write its factors as q^c q^d - 1,
for one large c and small d of either sign. Suppose that b(k) = q^(ck) F for k = 0, 1, 2, ..., where F is a
product of some of the factors. Then

    q^d b(k + 1) - b(k) = q^(ck) F (q^c q^d - 1)

is the same with one factor more. So a triangle of differences leads from the powers of q^c to all the
partial products, which stand at k = 0. For the factors q^3 - 1 and q^4 - 1, with c = 2:

                 b(0)                   b(1)             b(2)
    at first     1                      q^2              q^4
    d = 1        q^3 - 1                q^2 (q^3 - 1)
    d = 2        (q^3 - 1)(q^4 - 1)

The first line needs no product, since each coefficient of a power of q follows from the last few. For
q = 1 + u they are binomial coefficients. The other lines multiply only by a small power of q, which for a
packed series is a few shifts and additions.

Packed series cannot be divided. So with q = P / Q, a step is multiplied through by its denominator:

    d >= 0     P^d b(k + 1) - Q^d b(k)          the true difference times Q^d
    d < 0      Q^-d b(k + 1) - P^-d b(k)        the true difference times P^-d

and the division of each factor by D is left out likewise. To make up for that, the first line
is divided in advance by the denominators of all the steps. So each line holds its true values divided by the
denominators of the steps still to come, and the last line is true. For d = 1, 2 as above, the first line is
divided by Q^3 D^2, the second by Q^2 D, and the last by 1.
"""

from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from math import ceil
from operator import mul, sub
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from fishcount.limits.work import Work, big_product, side_by_side
from fishcount.routes.in_x_squared.basis import Basis, Bounds, times
from fishcount.series.dense import (
    ONE,
    ZERO,
    Coefficients,
    binomials,
    multiply,
    pack,
    product_bits,
    unpack,
    whole_words,
)


class Stretch(NamedTuple):
    """H_n = even + r odd + (u^gap N)^summands product H_(n+summands), with three series in u."""

    summands: int
    even: Coefficients
    odd: Coefficients
    product: Coefficients  # empty once no later summand can reach the wanted terms


def join(basis: Basis, early: Stretch, late: Stretch, length: int, work: Work) -> Stretch:
    """The stretch of the summands of both, where `late` follows `early`, with a head of `length` terms.

    The head is early's head + (u^gap N)^m early.product late's head, for the m summands of `early`.
    That takes two long products, and the product of the factors a third.
    """
    offset = basis.gap * early.summands
    reach = length - offset  # the terms of late's head that matter
    factors = early.product[: max(reach, 0)]
    if not factors:
        return early._replace(product=[])
    bits = max(product_bits(factors, part, reach) for part in (late.even, late.odd))
    bits = max(bits + ceil(basis.bits_per_N * early.summands), *map(mpz.bit_length, early.even + early.odd))
    slot = whole_words(bits + 2)  # One bit is for the addition of the heads, and one for a sign.

    pair = pack(late.even[:reach], slot), pack(late.odd[:reach], slot)
    with side_by_side(slot * reach):  # Other threads may run during these long additions.
        for _ in range(early.summands):
            pair = basis.times_N(*pair, slot)
    operands = [gmpy2.f_mod_2exp(part, slot * reach) for part in pair]
    tails = work.map(partial(big_product, pack(factors, slot)), operands)
    even, odd = (
        unpack(pack(head, slot) + (tail << (slot * offset)), slot, length, signed=basis.is_signed)
        for head, tail in zip((early.even, early.odd), tails, strict=True)
    )
    left = reach - basis.gap * late.summands
    product = multiply(factors, late.product, left) if left > 0 else []
    return Stretch(early.summands + late.summands, even, odd, product)


def evaluate_run(basis: Basis, bounds: Bounds, start: int, count: int, length: int) -> Stretch:
    """The stretch of `count` summands whose first factor has q^(start + 1), with up to `length` terms.

    >>> from fishcount.families.cells import PRIMITIVE
    >>> from fishcount.routes.in_x_squared.basis import basis_for
    >>> basis = basis_for(PRIMITIVE, 8)
    >>> [[int(c) for c in series] for series in evaluate_run(basis, Bounds(basis), 0, 2, 4)[1:]]
    [[1, 1, 0, 0], [0, 1, 0, 0], [2, 1]]
    """
    P, Q, D = basis.P, basis.Q, basis.D
    power_of_q = count * start + count * (count + 1) // 2  # in the product of all the factors
    if Q == D == [ONE]:  # Then the run is a polynomial, of at most the degree of q^power_of_q N^count.
        length = min(length, (power_of_q + count) * (len(P) - 1) + 1)
    # A step costs |d| passes for each series in its line, and the early lines are longest. Putting d = 0
    # a third of the way along makes the total about least.
    c = start + count // 3
    ds = range(start + 1 - c, start + count + 1 - c)
    # The powers of P and of Q in each step's denominator.
    P_below, Q_below = [max(-d, 0) for d in ds], [max(d, 0) for d in ds]
    powers = [
        _product_of_powers([(P, c * k - sum(P_below)), (Q, -c * k - sum(Q_below)), (D, -count)], length)
        for k in range(count + 1)
    ]
    widest = max(max(map(mpz.bit_length, power)) for power in powers)
    slot = whole_words(max(bounds.bits(power_of_q, count, length), widest))
    b = [pack(power, slot) for power in powers]
    del powers

    def scaled(packed: mpz, power_of_P: int, power_of_Q: int, power_of_D: int = 0) -> mpz:
        for polynomial, power in ((P, power_of_P), (Q, power_of_Q), (D, power_of_D)):
            for _ in range(power if len(polynomial) > 1 else 0):
                packed = times(polynomial, packed, slot)
                if packed.bit_length() > 1.1 * slot * length:  # Cutting costs a pass, so it waits.
                    packed = gmpy2.f_mod_2exp(packed, slot * length)
        return packed

    partial_products = []
    with side_by_side(slot * length):  # Other threads may run during these long additions.
        for step, (of_P, of_Q) in enumerate(zip(P_below, Q_below, strict=True)):
            # The true partial product is b(0) times the denominators that are still to come.
            partial_products.append(scaled(b[0], sum(P_below[step:]), sum(Q_below[step:]), count - step))
            # `later` takes the numerator of q^d, in which P and Q have each other's powers.
            b = [scaled(later, of_Q, of_P) - scaled(earlier, of_P, of_Q) for earlier, later in pairwise(b)]
        even = odd = ZERO
        for partial_product in reversed(partial_products):  # The head, by Horner's rule in N.
            even, odd = basis.times_N(even, odd, slot)
            even += partial_product
    head_even, head_odd, product = (
        unpack(each, slot, length, signed=basis.is_signed) for each in (even, odd, b[0])
    )
    return Stretch(count, head_even, head_odd, product[count * basis.gap :])


def _product_of_powers(powers: Sequence[tuple[Coefficients, int]], length: int) -> Coefficients:
    """`length` terms of the product f of some polynomials, each to an exponent of either sign.

    Its logarithmic derivative u f' / f is a quotient above / below of polynomials, and comparing the
    coefficients of below u f' = above f gives each term of f from the last few.
    """
    powers = [(polynomial, exponent) for polynomial, exponent in powers if len(polynomial) > 1 and exponent]
    if [polynomial for polynomial, _ in powers] == [[ONE, ONE]]:
        return binomials(powers[0][1], length)
    above, below = [ZERO], [ONE]
    for polynomial, exponent in powers:
        size = len(below) + len(polynomial) - 1
        derivative = [exponent * k * c for k, c in enumerate(polynomial)]
        above = [
            a + b
            for a, b in zip(multiply(above, polynomial, size), multiply(below, derivative, size), strict=True)
        ]
        below = multiply(below, polynomial, size)
    # n f(n) = sum_i (above(i) - (n - i) below(i)) f(n - i), over the lags i that occur.
    lags = [i for i in range(1, len(below)) if below[i] or above[i]]
    decrements, weights = [below[i] for i in lags], [above[i] + i * below[i] for i in lags]
    places, f = [-i for i in lags], [ZERO] * len(below) + [ONE]
    for n in range(1, length):
        weights = list(map(sub, weights, decrements))
        f.append(gmpy2.divexact(sum(map(mul, weights, map(f.__getitem__, places)), ZERO), n))
    return f[len(below) :]
