"""Each short cut to the tails gives exactly what the plain way gives, and so does its fallback."""

from math import factorial, prod
from random import Random

import pytest
from gmpy2 import mpz

from fishcount.families.cells import ANY_ENTRY, PRIMITIVE, CellKind
from fishcount.families.shapes import Shape
from fishcount.limits.work import Work
from fishcount.matrices.sampling import checkpoints, products, tails
from fishcount.matrices.sampling.columns import CONSTRUCTIONS
from fishcount.matrices.sampling.products import CellSeries, times_binomial_power
from fishcount.matrices.sampling.samplers import BySize
from fishcount.matrices.sampling.tails import tails_of_any_magnitude

both_cells = pytest.mark.parametrize("cells", [ANY_ENTRY, PRIMITIVE], ids=["any entry", "primitive"])


def whole_table(shape, series):
    construction = CONSTRUCTIONS[shape]
    return tails.StoredTable(construction, tails_of_any_magnitude(construction, series, Work()))


def assert_same_matrices(shape, series, quick):
    """At the ends of the ranks, where the matrices are least usual, and at random ranks."""
    plain, other = (BySize(CONSTRUCTIONS[shape], series, one) for one in (whole_table(shape, series), quick))
    count, random = int(plain.count), Random(1)
    assert other.count == count
    for rank in map(mpz, [*(random.randrange(count) for _ in range(20)), 0, count - 2, count - 1]):
        assert other.unrank(rank) == plain.unrank(rank)


@pytest.mark.parametrize("jobs", [1, 2])
@pytest.mark.parametrize("seed", range(20))
def test_a_sliced_product_is_the_product(seed, jobs):
    random = Random(seed)
    terms, bits = random.randrange(2, 30), random.choice([1, 62, 63, 64, 300])
    # All ones and a single sign push every slot to its limit.
    extreme = seed % 3 == 0
    number = (lambda n: 2**n - 1) if extreme else random.getrandbits
    signs = [random.choice([1, -1])] if extreme else [1, -1, 0]
    factor = [mpz(number(bits) * random.choice(signs)) for _ in range(random.randrange(1, terms + 1))]
    tail = [mpz(number(200 * k) + 1 - extreme) for k in range(1, terms + 1)]
    length = terms + random.randrange(3)
    expected = [
        sum(c * tail[n - k] for k, c in enumerate(factor) if 0 <= n - k < terms) for n in range(length)
    ]
    assert products._Slices(factor, tail).product(length, Work(jobs)) == expected
    assert products.product([*factor, mpz(0)], [mpz(0), *tail], length + 1, Work(jobs)) == [0, *expected]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("exponent", [-70, -2, -1, 0, 1, 2, 70])
@pytest.mark.parametrize("terms", [1, 5, 64, 65, 150])
def test_pascals_rule_gives_the_product_with_a_binomial(terms, exponent, sign):
    random = Random(terms)
    power = [mpz(sign**k * prod(range(exponent, exponent - k, -1)) // factorial(k)) for k in range(terms)]
    growing = [mpz(random.getrandbits(9 * k + 1)) for k in range(terms)]
    # Equal terms whose signs never cancel push every lane to its limit.
    extreme = [mpz(2**40 - 1) * (sign if exponent > 0 else -sign) ** k for k in range(terms)]
    for series in growing, extreme, growing[::-1]:
        expected = [sum(power[k] * series[n - k] for k in range(n + 1)) for n in range(terms)]
        assert times_binomial_power(series, sign, exponent) == expected


@both_cells
@pytest.mark.parametrize("shape", Shape)
def test_the_tails_are_the_same_by_passes_by_binomials_and_by_any_series(monkeypatch, shape, cells):
    series = CellSeries(cells, 71, shape.fold)
    by_binomials = whole_table(shape, series).tails
    monkeypatch.setattr(products, "FEWEST_TERMS_FOR_PASSES", 0)
    assert whole_table(shape, series).tails == by_binomials
    series.kind = CellKind.OTHER
    assert whole_table(shape, series).tails == by_binomials


@both_cells
@pytest.mark.parametrize("size", [0, 1, 3, 4, 5, 41])
def test_checkpoints_give_every_coefficient_and_never_too_high_a_bound(cells, size):
    series = CellSeries(cells, size, 1)
    whole = whole_table(Shape.ROW_FISHBURN, series)
    quick = checkpoints.CheckpointTable(size, series.kind, Work())
    for turn in range(size + 1):
        for left in range(size - turn + 1):
            assert 0 <= quick.ways_at_least(turn, 0, left) <= quick.ways(turn, 0, left)
            assert quick.ways(turn, 0, left) == whole.ways(turn, 0, left)


@both_cells
@pytest.mark.parametrize("leading_terms", [1, 3, checkpoints.LEADING_TERMS])
def test_where_the_bound_decides_nothing_the_exact_number_does(monkeypatch, cells, leading_terms):
    monkeypatch.setattr(checkpoints, "LEADING_TERMS", leading_terms)
    series = CellSeries(cells, 50, 1)
    assert_same_matrices(Shape.ROW_FISHBURN, series, checkpoints.CheckpointTable(50, series.kind, Work()))


@both_cells
@pytest.mark.parametrize("shape", Shape)
def test_a_thinned_table_is_rebuilt_for_a_matrix_that_needs_a_dropped_term(shape, cells):
    series = CellSeries(cells, 80, shape.fold)
    thinned = tails.ThinnedTable(CONSTRUCTIONS[shape], series, Work())
    whole = whole_table(shape, series)
    assert thinned.tails[0][2][shape.fold] == 0 < whole.tails[0][2][shape.fold]
    assert_same_matrices(shape, series, thinned)
    assert thinned.tails == whole.tails


@both_cells
@pytest.mark.parametrize("shape", Shape)
def test_ordinary_samples_need_no_dropped_term(shape, cells):
    series, random = CellSeries(cells, 100, shape.fold), Random(2)
    thinned = tails.ThinnedTable(CONSTRUCTIONS[shape], series, Work())
    sampler, before = BySize(CONSTRUCTIONS[shape], series, thinned), thinned.tails
    for _ in range(30):
        sampler.unrank(mpz(random.randrange(int(sampler.count))))
    assert thinned.tails is before
