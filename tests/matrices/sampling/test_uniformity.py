"""Each object of `list` comes from exactly one rank, and each rank is as likely as any other."""

from collections import Counter
from fractions import Fraction
from hashlib import shake_256
from itertools import product

import pytest
from gmpy2 import mpz

import fishcount
from fishcount.families.request import FAMILIES
from fishcount.limits.work import Work
from fishcount.matrices.sampling.drawing import population_of
from fishcount.matrices.sampling.samplers import chance
from fishcount.matrices.selection import object_request

LARGEST = {"general": 6, "primitive": 7, "selfdual": 8, "reduced": 4, "rowfishburn": 5}


def population(family, size=None, magnitude=None, max_entry=None, entries=None):
    return population_of(object_request(family, size, magnitude, False, max_entry, entries))


def listed(family, **options):
    return sorted(one.matrix for one in fishcount.objects(family, **options))


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(
    ("cells", "further"),
    [
        ({}, 0),
        ({"max_entry": 1}, 1),
        ({"max_entry": 2}, 0),
        ({"entries": "odd"}, 0),
        ({"entries": "2.."}, 4),
        ({"entries": "2,5"}, 6),
    ],
    ids=str,
)
def test_every_rank_gives_another_object_of_the_list(family, cells, further):
    for size in range(LARGEST[family] + further + 1):
        expected = listed(family, size=size, **cells)
        for magnitude in [None, *range(2 * size + 2)]:
            wanted = [matrix for matrix in expected if magnitude in (None, len(matrix))]
            drawn_from = population(family, size, magnitude, **cells)
            if drawn_from.is_plainly_empty:
                assert not wanted
            else:
                sampler = drawn_from.sampler(1, Work())
                assert sorted(sampler.unrank(mpz(rank)).dense() for rank in range(sampler.count)) == wanted


@pytest.mark.parametrize("family", ["general", "selfdual", "reduced", "rowfishburn"])
@pytest.mark.parametrize("cells", [{}, {"primitive": True}, {"entries": "2,3,7.."}], ids=str)
def test_the_ranks_are_as_many_as_the_objects_at_a_large_size(family, cells):
    by_magnitude = fishcount.distribution(family, 40, last=True, by="magnitude", **cells)
    options = {"max_entry": 1} if "primitive" in cells else cells
    assert population(family, 40, **options).sampler(1, Work()).count == sum(by_magnitude.values())
    assert population(family, 40, 13, **options).sampler(1, Work()).count == by_magnitude[40, 13]


@pytest.mark.parametrize("family", ["general", "selfdual", "rowfishburn"])
@pytest.mark.parametrize(
    ("largest", "cells"),
    [(4, {"max_entry": 1}), (3, {"entries": "2,5"}), (2, {"entries": "odd,6", "max_entry": 7})],
)
def test_by_magnitude_every_object_comes_from_one_set_of_draws(family, largest, cells):
    for magnitude in range(largest + 1):
        sampler, bounds = population(family, None, magnitude, **cells).sampler(1, Work()), []
        sampler.attempt(lambda bound: bounds.append(bound) or mpz(0))  # noqa: B023
        all_draws = [iter(draws) for draws in product(*map(range, bounds))]
        attempts = [sampler.attempt(lambda _, draws=draws: mpz(next(draws))) for draws in all_draws]
        kept = sorted(matrix.dense() for matrix in attempts if matrix is not None)
        assert kept == listed(family, magnitude=magnitude, **cells)
        assert 4 * len(kept) > len(attempts)


@pytest.mark.parametrize("bound", [1, 2, 3, 5, 8, 9])
def test_chance_favours_no_number(bound):
    below = chance(bound)
    seen = Counter(below(mpz(bound)) for _ in range(1000 * bound))
    assert sorted(seen) == list(range(bound))
    assert all(850 < times < 1150 for times in seen.values())


def test_chance_is_the_stated_hash():
    below = chance(7)
    assert below(mpz(2) ** 800) == int(shake_256(b"7:0").hexdigest(100), 16)
    assert below(mpz(2) ** 12) == int(shake_256(b"7:1").hexdigest(2)[:3], 16)


@pytest.mark.parametrize("family", ["general", "selfdual", "reduced", "rowfishburn"])
def test_the_mean_magnitude_at_size_100(family):
    exact = fishcount.moments(family, 100, last=True, of="magnitude")[0]
    drawn = list(fishcount.sample(family, 100, count=200, seed=1))
    mean = Fraction(sum(len(one.matrix) for one in drawn), len(drawn))
    assert (mean - exact.mean) ** 2 < 4**2 * exact.variance / len(drawn)
    assert {one.statistics[FAMILIES[family].index.name] for one in drawn} == {100}


def test_the_small_case_of_the_manual():
    sampler = population("rowfishburn", 3, max_entry=1).sampler(1, Work())
    assert sampler.table.tails[0][:4] == [[1, 1, 2, 7], [1, 2, 7], [1, 3], [1]]
    built = [sampler.unrank(mpz(rank)).dual().dense() for rank in range(7)]
    assert [(rows[0][1], rows[1][1]) for rows in built] == [(1, 0), (0, 1)] * 3 + [(1, 1)]
    assert [row[2] for row in built[5]] == [0, 0, 1]
