"""A condition picks the right matrices in the same order, and the search does not wander between them."""

import sys
from hashlib import sha256
from itertools import islice
from random import Random

import pytest

from fishcount.families.request import FAMILIES, make_request
from fishcount.families.statistics import statistics_of
from fishcount.matrices.enumeration import matrices, search

SIZES = {"general": 6, "selfdual": 9, "reduced": 4, "rowfishburn": 5}
CELLS = [{}, {"primitive": True}, {"max_entry": 2}]

# Calls of Python functions. A search that wanders passes this number long before size 30.
MOST_STEPS = 100_000


class TooManySteps(Exception):
    pass


def first_few(family, size, how_many=2, **options):
    """The first matrices of a listing. Raises `TooManySteps` if one of them takes over `MOST_STEPS`."""
    steps, found = 0, []

    def count_step(frame, event, argument):
        nonlocal steps
        steps += 1
        if steps > MOST_STEPS:
            raise TooManySteps(options)

    listing, earlier = matrices(make_request(family, size, **options), size), sys.gettrace()
    sys.settrace(count_step)
    try:
        for matrix in islice(listing, how_many):
            steps = 0
            found.append(matrix)
    finally:
        sys.settrace(earlier)
    return found


def listed(family, size, **options):
    return list(matrices(make_request(family, size, **options), size))


@pytest.mark.parametrize("family", SIZES)
@pytest.mark.parametrize("cells", [*CELLS, {"entries": "1,3"}], ids=str)
def test_conditions_filter_the_plain_listing(family, cells):
    size, random, statistics = SIZES[family], Random(1), statistics_of(FAMILIES[family].shape)
    everything = [(m, {s.name: s.of(m) for s in statistics}) for m in listed(family, size, **cells)]
    wheres = [{s.name: range(value, value + 1)} for s in statistics for value in range(size + 1)]
    for _ in range(60):
        chosen = random.sample([*statistics, *(s for s in statistics if s.classes)], random.choice([1, 2, 3]))
        wheres.append({s.name: range(random.randrange(4), 12, random.choice([1, 2, 3])) for s in chosen})
    for where in wheres:
        expected = [m for m, values in everything if all(values[name] in where[name] for name in where)]
        assert listed(family, size, where=where, **cells) == expected, where


@pytest.mark.parametrize(
    ("family", "size", "digest"),
    [
        ("general", 7, "79c76ee62bdf"),
        ("primitive", 8, "47fc85561011"),
        ("selfdual", 10, "e44714074e57"),
        ("reduced", 5, "42395b061fef"),
        ("rowfishburn", 6, "63f9e3847a60"),
    ],
)
def test_the_order_is_the_released_one(family, size, digest):
    assert sha256(repr(listed(family, size)).encode()).hexdigest()[:12] == digest


@pytest.mark.parametrize("family", SIZES)
@pytest.mark.parametrize("cells", CELLS, ids=str)
def test_no_condition_makes_a_long_wait(family, cells):
    random = Random(2)
    for statistic in (s for s in statistics_of(FAMILIES[family].shape) if s.has_weights):
        for value in range(random.randrange(5), 31, 2 if statistic.classes else 5):
            where = f"{statistic.name}{random.choice(['=', '=', '<=', '>='])}{value}"
            first_few(family, 30, where=where, **cells)


def test_an_impossible_condition_ends_at_once():
    """The size 50 has room for 45 descents only at a magnitude of up to 5, which has 15 cells."""
    assert first_few("general", 50, where="descents=45") == []


def test_a_range_with_a_step_is_not_met_by_trying_every_matrix():
    (matrix,) = first_few("primitive", 40, 1, where={"magnitude": 15, "minimal": range(0, 40, 12)})
    assert (len(matrix), sum(matrix[0])) == (15, 12)


@pytest.fixture
def without_quick_tests(monkeypatch):
    """Then every partial matrix is entered, and only the remembered dead ends cut the search short."""
    monkeypatch.setattr(search.Cover, "has_elements", lambda *_: True)


@pytest.mark.parametrize("family", SIZES)
@pytest.mark.parametrize("where", ["", "classes=5"])
@pytest.mark.parametrize("most", [search.MOST_DEAD_ENDS, 3])
def test_a_remembered_dead_end_hides_no_matrix(request, monkeypatch, family, where, most):
    expected = listed(family, SIZES[family], where=where)
    request.getfixturevalue("without_quick_tests")
    monkeypatch.setattr(search, "SMALL_DEAD_END", -1)
    monkeypatch.setattr(search, "MOST_DEAD_ENDS", most)
    assert listed(family, SIZES[family], where=where) == expected


def test_remembering_dead_ends_is_what_bounds_the_search(monkeypatch, without_quick_tests):
    """With a single element in each row, only the diagonal fills every column."""
    diagonal = tuple(tuple(int(i == j) for j in range(11)) for i in range(11))
    assert first_few("general", 11, where="magnitude=11") == [diagonal]
    monkeypatch.setattr(search, "SMALL_DEAD_END", MOST_STEPS)
    with pytest.raises(TooManySteps):
        first_few("general", 11, where="magnitude=11")
