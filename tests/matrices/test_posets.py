"""The matrices against the orders that they stand for, by brute force."""

from functools import cache
from itertools import combinations, permutations

import pytest

from fishcount.families.request import make_request
from fishcount.families.statistics import BY_NAME
from fishcount.matrices.enumeration import matrices
from fishcount.matrices.sparse import sparse

sizes = pytest.mark.parametrize("size", range(1, 7))


@cache
def orders(size):
    """Each matrix with its relation, as the pairs (a, b) with a below b."""
    found = {}
    for matrix in matrices(make_request("general", size), size):
        spans = sparse(matrix).intervals()
        assert len(spans) == size
        found[matrix] = frozenset(
            (a, b) for a in range(size) for b in range(size) if spans[a][1] < spans[b][0]
        )
    return found


@cache
def canonical(below, size):
    return min(tuple(sorted((p[a], p[b]) for a, b in below)) for p in permutations(range(size)))


@sizes
def test_each_is_an_order_with_no_induced_two_plus_two(size):
    for below in orders(size).values():
        assert all(a != b for a, b in below)
        assert all((a, d) in below for a, b in below for c, d in below if b == c)
        assert all((a, d) in below or (c, b) in below for a, b in below for c, d in below)


@sizes
def test_distinct_matrices_give_orders_that_are_not_isomorphic(size):
    assert len({canonical(below, size) for below in orders(size).values()}) == len(orders(size))


@sizes
def test_an_order_is_its_own_dual_exactly_when_its_matrix_is(size):
    self_dual = {
        matrix
        for matrix, below in orders(size).items()
        if canonical(below, size) == canonical(frozenset((b, a) for a, b in below), size)
    }
    assert self_dual == set(matrices(make_request("selfdual", size), size))


@sizes
def test_statistics_mean_what_the_paper_says(size):
    self_dual = set(matrices(make_request("selfdual", size), size))
    for matrix, below in orders(size).items():
        elements = set(range(size))
        down = [frozenset(a for a, b in below if b == e) for e in range(size)]
        up = [frozenset(b for a, b in below if a == e) for e in range(size)]
        minimal, maximal = {e for e in elements if not down[e]}, {e for e in elements if not up[e]}
        subsets = [set(s) for k in range(1, size + 1) for s in combinations(range(size), k)]
        related = [(s, sum(a in s and b in s for a, b in below)) for s in subsets]
        twins = list(zip(down, up, strict=True))
        apart = [elements - down[e] - up[e] for e in range(size)]
        expected = {
            "height": max((s for s, pairs in related if 2 * pairs == len(s) * (len(s) - 1)), key=len),
            "width": max((s for s, pairs in related if not pairs), key=len),
            # An element is drawn as a point just when those that it is not related to form an antichain.
            "trace": {e for e in elements if not any({a, b} <= apart[e] for a, b in below)},
            "ones": {e for e in elements if twins.count(twins[e]) == 1},
            "size": elements,
            "magnitude": set(down),
            "minimal": minimal,
            "maximal": maximal,
            "isolated": minimal & maximal,
            "min": minimal - maximal,
            "max": maximal - minimal,
            "internal": elements - minimal - maximal,
            "classes": set(zip(down, up, strict=True)),
        }
        if matrix in self_dual:
            # Duality swaps the numbers of elements below and above, and fixes the diagonal.
            expected["antidiagonal"] = {e for e in elements if len(down[e]) == len(up[e]) > 0}
            expected["southeast"] = {e for e in elements if len(down[e]) > len(up[e]) > 0}
            expected["reduced-size"] = {e for e in elements if len(down[e]) >= len(up[e])}
        assert {name: BY_NAME[name].of(matrix) for name in expected} == {
            n: len(s) for n, s in expected.items()
        }
