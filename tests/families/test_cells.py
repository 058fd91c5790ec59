from itertools import permutations, product, repeat
from math import comb, factorial, prod

import pytest
from gmpy2 import mpz

import fishcount
from fishcount.families.request import make_request
from fishcount.limits.work import Work
from fishcount.routes.marked.marking import cell_series
from fishcount.series.dense import ONE, ZERO
from fishcount.series.ring import Bound, Ring
from tests.support import FISHBURN, PRIMITIVE, SELF_DUAL, assert_refused

HUGE = "1" + "0" * 5000


@pytest.mark.parametrize(
    ("options", "weights"),
    [
        ({"entries": "1,2,5"}, "110010000"),
        ({"entries": "1, 3 .. 6"}, "101111000"),
        ({"entries": "2.."}, "011111111"),
        ({"entries": "..2,8.."}, "110000011"),
        ({"entries": "ODD"}, "101010101"),
        ({"entries": "even,1,7"}, "110101110"),
        ({"entries": "odd,4..9"}, "101111111"),
        ({"entries": "odd", "max_entry": 6}, "101010000"),
        ({"entries": "2..", "primitive": True}, "000000000"),
        ({"entries": [9, range(2, 5), "7"]}, "011100101"),
        ({"entries": range(1, 8, 3)}, "100100100"),
        ({"entries": f"3..{HUGE}"}, "001111111"),
        ({"entries": f"1,{HUGE}"}, "100000000"),
        ({"cell": "(1+x)/(1-x)"}, "222222222"),
        ({"cell": "1/(1-x)^2 - x^9"}, "234567899"),
    ],
    ids=lambda value: str(value)[:40],
)
def test_the_three_forms_of_a_cell_have_its_weights(options, weights):
    cells, expected = make_request("general", **options).cells, [0, *map(int, weights)]
    series = cell_series(cells, Ring(1, [Bound([1], 9)]).variable(0)).coefficients()
    assert cells.weights(10) == expected
    assert [series.get((k,), 0) for k in range(10)] == expected
    for length in range(1, 11):
        assert cells.substitute([ZERO, ONE], length, None, Work()) == expected[:length]
    x = Ring(1, [Bound([1], 9)]).variable(0)
    for length in [10] if HUGE in str(options) else [10, None]:
        form = cells.rational_form(length)
        above, below = (sum(c * x**power for power, c in polynomial) for polynomial in form)
        assert above / below == 1 + sum(weight * x**entry for entry, weight in enumerate(expected))


@pytest.mark.parametrize(
    ("entries", "series"),
    [
        ("1..4", "1+x+x^2+x^3+x^4"),
        ("odd", "1+x/(1-x^2)"),
        ("odd,6..", "1+x+x^3+x^5/(1-x)"),
        ("even,1..3", "1+x+x^3+x^2/(1-x^2)"),
    ],
)
def test_the_exact_rational_form_is_in_lowest_terms(entries, series):
    listed, given = make_request("general", entries=entries), make_request("general", cell=series)
    assert listed.cells.rational_form() == given.cells.rational_form()


@pytest.mark.parametrize("size", [8, 40])
def test_cells_that_only_rescale_give_known_terms(size):
    def terms(family, **options):
        return fishcount.count(family, size, **options)[:9]

    assert terms("general", cell="1/(1-x)") == FISHBURN[:9]
    assert terms("general", cell="1-3x") == [(-3) ** n * a for n, a in enumerate(PRIMITIVE[:9])]
    assert terms("general", entries="even") == [FISHBURN[n // 2] * (1 - n % 2) for n in range(9)]
    assert terms("selfdual", entries="even") == [SELF_DUAL[n // 2] * (1 - n % 2) for n in range(9)]
    assert terms("selfdual", cell="1") == [1] + [0] * 8


def test_a_cell_may_be_a_list_of_coefficients():
    doubled = [2**n * count for n, count in enumerate(PRIMITIVE[:7])]
    for cell in [1, 2], (1, mpz(2), 0, 0), range(1, 3), iter([1, 2]):
        assert fishcount.count("general", 6, cell=cell) == doubled
    assert fishcount.count("general", 8, cell=[1] * 9) == FISHBURN[:9]
    assert fishcount.count("general", 2, cell=[1]) == [1, 0, 0]
    assert fishcount.distribution("general", 2, by="magnitude", last=True, cell=[1, 2, -3]) == {
        (2, 1): -3,
        (2, 2): 4,
    }
    assert fishcount.moments("general", 2, of="magnitude", cell=[1, 2, 4])[2].mean == 1.5
    assert fishcount.asymptotics("general", 30, cell=[1, 2, 1]) == fishcount.asymptotics(
        "general", 30, cell="1+2x+x^2"
    )


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ([], "must begin with 1"),
        ([2, 1], "must begin with 1"),
        ([1, 0.5], "not the float '0.5'"),
        (["1", "2"], "not the str '1'"),
        ({1, 2}, "type set"),
        ({1: 2}, "type dict"),
        (b"1+x", "type bytes"),
        (3, "type int"),
        (repeat(1), "over 1001 coefficients"),
        ([1, 10**5000], "over 600 digits"),
    ],
    ids=range(10),
)
def test_a_bad_list_of_coefficients_is_refused(cell, words):
    with pytest.raises(fishcount.RequestError, match=words):
        fishcount.count("general", 3, cell=cell)


def is_interval_order(less, points):
    chains = product(less, repeat=2)
    return all((a, d) in less or (c, b) in less for (a, b), (c, d) in chains) and all(
        (a, a) not in less for a in points
    )


def test_labelled_self_dual_orders_are_those_isomorphic_to_their_duals():
    for n in range(5):
        pairs, found = list(permutations(range(n), 2)), 0
        for chosen in product((0, 1), repeat=len(pairs)):
            less = {pair for pair, bit in zip(pairs, chosen, strict=True) if bit}
            found += is_interval_order(less, range(n)) and any(
                less == {(image[b], image[a]) for a, b in less} for image in permutations(range(n))
            )
        assert fishcount.count("selfdual", n, labelled=True)[-1] == found
    assert fishcount.count("selfdual", 30, labelled=True)[:8] == [1, 1, 3, 13, 103, 941, 13101, 199865]


def test_labelled_orders_by_reduced_size_share_their_labels_by_size():
    def labellings(matrix):
        entries = [entry for row in matrix for entry in row]
        return factorial(sum(entries)) // prod(map(factorial, entries))

    expected = [sum(labellings(order.matrix) for order in fishcount.objects("reduced", n)) for n in range(6)]
    assert fishcount.count("reduced", 26, labelled=True)[:6] == expected


def test_a_negative_weight_is_seen_once_a_matrix_can_hold_it(cli):
    line = "stats general --of classes --last --cell 1/(1-x)-2x^140 -n"
    assert cli(f"{line} 139").code == 0
    assert_refused(cli(f"{line} 140"), "entry 140 a negative weight")
    assert_refused(cli(f"stats general --of classes --cell (1+x)^900/(1-999x) -n {HUGE}"), "would take")


def test_by_magnitude_a_cell_counts_for_its_total_weight():
    # At magnitude 2 both diagonal cells are nonzero, and the corner is free.
    assert fishcount.count("general", magnitude=2, cell="1+2x+x^3") == [1, 3, 3 * 3 * 4]
    assert fishcount.count("general", magnitude=2, entries="1,4..6") == [1, 4, 4 * 4 * 5]
    assert fishcount.count("general", magnitude=2, where="flats=3")[2] == comb(4, 1) + comb(5, 2)


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("general --entries 0,1", "0 is always allowed"),
        ("general --entries 5..3", "smaller number first"),
        ("general --entries 1;2", "'1;2'"),
        ("general --entries -2", "1 or more"),
        ("general --entries ,", "is empty"),
        ("general --cell 1+x --max-entry 2", "drop those"),
        ("primitive --cell 1+2x", "ask for general"),
        ("general --magnitude 3 --entries odd", "infinitely many"),
        ("general --magnitude 3 --cell 1/(1-2x)", "a polynomial"),
        ("stats general --cell 1+x-x^3 --of minimal", "entry 3 a negative weight"),
    ],
)
def test_bad_cells_are_refused(cli, line, words):
    assert_refused(cli(line), words)
