"""A short run of summands, evaluated with no product of long rows.

With P_j the product of (q^i - 1) / D over the run's first j factors, i = s + 1, ..., s + j, let

    b(j, k) = q^(k (s + j + 1)) P_j,        so that        b(j + 1, k) = q^k (b(j, k + 1) - b(j, k)) / D.

The b(0, k) are powers of q, whose coefficients follow one from another. A triangle of differences then
gives every P_j = b(j, 0). Division is what packed rows cannot do, so the powers of q start out divided
by all the Q and D to come, and each step multiplies by the common denominator.
"""

from collections.abc import Sequence
from operator import mul, sub
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from fishcount.routes.in_x_squared.basis import Basis, times
from fishcount.series.rows import ONE, ZERO, Row, binomials, multiply, pack, unpack


class Block(NamedTuple):
    """It turns the sum H of all later summands into even + r odd + (u^gap z D)^summands product H."""

    summands: int
    even: Row
    odd: Row
    product: Row


def evaluate_run(basis: Basis, start: int, count: int, gap: int, length: int) -> Block:
    """The summands from `start` on, to this many terms. Each factor is a multiple of u^gap."""
    P, Q, D = basis.P, basis.Q, basis.D
    degree = count * start + count * (count + 1) // 2
    if Q == D == [ONE]:
        length = min(length, (degree + count) * (len(P) - 1) + 1)
    slot = basis.bits(degree, count, length)

    def repeatedly(polynomial: Row, power: int, packed: mpz) -> mpz:
        for _ in range(power if len(polynomial) > 1 else 0):
            packed = times(polynomial, packed, slot)
            if packed.bit_length() > 1.1 * slot * length:
                packed = gmpy2.f_mod_2exp(packed, slot * length)
        return packed

    def Q_to_come(j: int) -> int:
        return (count - j) * (count - j - 1) // 2

    exponents = (k * (start + 1) for k in range(count + 1))
    b = [_packed_powers([(P, e), (Q, -e - Q_to_come(0)), (D, -count)], length, slot) for e in exponents]
    products = []
    for j in range(count):
        products.append(repeatedly(D, count - j, repeatedly(Q, Q_to_come(j), b[0])))
        b = [
            repeatedly(P, k, repeatedly(Q, count - j - 1 - k, difference))
            for k, difference in enumerate(map(sub, b[1:], b))
        ]
    even = odd = ZERO
    for product in reversed(products):
        even, odd = basis.times_z(even, odd, slot)
        even += product
    rows = (unpack(packed, slot, length, signed=basis.is_signed) for packed in (even, odd, b[0]))
    return Block(count, next(rows), next(rows), next(rows)[count * gap :])


def _packed_powers(powers: Sequence[tuple[Row, int]], length: int, slot: int) -> mpz:
    row = _product_of_powers(
        [(polynomial, e) for polynomial, e in powers if len(polynomial) > 1 and e], length
    )
    return pack(row, slot)


def _product_of_powers(powers: Sequence[tuple[Row, int]], length: int) -> Row:
    """Its logarithmic derivative is a quotient N / M of polynomials, and M f' = N f gives a recurrence."""
    if [polynomial for polynomial, _ in powers] == [[ONE, ONE]]:
        return binomials(powers[0][1], length)
    M, N = [ONE], [ZERO]
    for polynomial, exponent in powers:
        size = len(M) + len(polynomial) - 1
        derivative = [exponent * k * c for k, c in enumerate(polynomial)]  # Times u, as N is.
        N = [a + b for a, b in zip(multiply(N, polynomial, size), multiply(M, derivative, size), strict=True)]
        M = multiply(M, polynomial, size)
    # n f(n) = sum_i (N(i) - (n - i) M(i)) f(n - i), over the lags i that occur.
    lags = [i for i in range(1, len(M)) if M[i] or N[i]]
    steps, factors = [M[i] for i in lags], [N[i] + i * M[i] for i in lags]
    places, f = [-i for i in lags], [ZERO] * len(M) + [ONE]
    for n in range(1, length):
        factors = list(map(sub, factors, steps))
        f.append(gmpy2.divexact(sum(map(mul, factors, map(f.__getitem__, places)), ZERO), n))
    return f[len(M) :]
