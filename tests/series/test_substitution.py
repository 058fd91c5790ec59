"""Series by parts and substitution into them, against the ring, which multiplies term by term."""

from gmpy2 import mpz
from hypothesis import given, settings
from hypothesis import strategies as st

from fishcount.series.ring import Bound, Ring
from fishcount.series.substitution import Substitution, T, X, monomials, times

PARTS = 9
RING = Ring(2, [Bound([1, 0], PARTS - 1), Bound([0, 1], 4 * PARTS)])
RATIOS = [
    T + 1 + X * T,
    T / (1 + X - X * T),
    (T + 1 - X * X) / (1 - X * (T + 999)),
    T * (1 - X) / (1 - X * T),
]

numbers = st.integers(-9, 9) | st.integers(-(10**60), 10**60)
series = st.lists(st.lists(numbers.map(mpz), max_size=6), min_size=PARTS, max_size=PARTS)


def in_ring(parts, t):
    return sum(
        (RING.monomial([d], c) * t**k for d, part in enumerate(parts) for k, c in enumerate(part)), 0 * t
    )


def ratio_in_ring(ratio):
    above, below = (
        sum(RING.monomial([lag, power], c) for lag, power, c in monomials(polynomial))
        for polynomial in (ratio.above, ratio.below)
    )
    return above / below


@settings(max_examples=40)
@given(series, st.sampled_from(RATIOS))
def test_a_product_a_substitution_and_a_divided_difference(parts, ratio):
    t, sigma = RING.variable(1), ratio_in_ring(ratio)
    F, F_at_sigma = in_ring(parts, t), in_ring(parts, sigma)
    assert in_ring(times(ratio, parts), t) == sigma * F
    assert in_ring(list(map(Substitution(ratio, PARTS).at_sigma, parts)), t) == F_at_sigma
    difference = in_ring(list(map(Substitution(ratio, PARTS).divided_difference, parts)), t)
    assert difference * (sigma - t) == F_at_sigma - F
