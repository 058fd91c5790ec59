from math import comb

import pytest
from gmpy2 import mpz
from hypothesis import given
from hypothesis import strategies as st

from fishcount.limits.work import Work
from fishcount.series import dense
from fishcount.series.modular import Residues

edges = st.builds(
    lambda sign, bits, less: sign * (2**bits - less),
    st.sampled_from([1, -1]),
    st.integers(0, 200),
    st.integers(0, 1),
)
coefficients = st.one_of(st.integers(-3, 3), st.integers(-(2**300), 2**300), edges).map(mpz)
any_row = st.lists(coefficients, max_size=14)


def schoolbook(a, b, length):
    return [sum(x * b[n - i] for i, x in enumerate(a) if 0 <= n - i < len(b)) for n in range(length)]


def padded(row, length):
    return row + [0] * (length - len(row))


@given(any_row, any_row, st.integers(1, 30), st.booleans())
def test_product_is_the_schoolbook_one(a, b, length, on_two_cores):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(dense, "TWO_CORE_BITS", 0)
        product = dense.multiply(a, b, length, Work(2) if on_two_cores else None)
    assert padded(product, length) == schoolbook(a, b, length)


@pytest.mark.parametrize("terms", [dense.SCHOOLBOOK_TERMS, dense.SCHOOLBOOK_TERMS + 1, 7, 8, 15])
@pytest.mark.parametrize("sign", [1, -1])
def test_fullest_slots_do_not_overflow(terms, sign):
    a, b = [mpz(2**64 - 1)] * terms, [mpz(sign * (2**64 - 1))] * terms
    assert dense.multiply(a, b, 2 * terms - 1) == schoolbook(a, b, 2 * terms - 1)


@given(any_row, st.integers(1, 20))
def test_inverse_times_row_is_one(tail, length):
    row = [mpz(1), *tail]
    assert schoolbook(row, dense.inverse(row, length), length) == padded([1], length)


def test_binomials_of_either_sign():
    assert dense.binomials(5, 9) == [comb(5, k) for k in range(6)]
    assert dense.binomials(-3, 6) == [(-1) ** k * comb(k + 2, 2) for k in range(6)]


@given(any_row, any_row, st.one_of(st.integers(2, 40), st.integers(2, 2**200)))
def test_packed_residues_multiply_as_integers_do(a, b, modulus):
    ring = Residues(modulus, 14)
    product = ring.multiply(ring.pack(a), ring.pack(b), 14)
    assert ring.unpack(product, 14) == [c % modulus for c in schoolbook(a, b, 14)]


@pytest.mark.parametrize("modulus", [2, 7, 2**20 - 1, 2**61 - 1])
def test_the_largest_representatives_do_not_overflow(modulus):
    ring = Residues(modulus, 15)
    a, b = [mpz(2 * modulus - 1)] * 15, [mpz(4 * modulus - 1)] * 15
    product = ring.multiply(dense.pack(a, ring.slot), dense.pack(b, ring.slot), 15)
    assert ring.unpack(product, 15) == [c % modulus for c in schoolbook(a, b, 15)]
