from pathlib import Path

import pytest
from gmpy2 import mpz

from fishcount.formats.bfile import length_notice
from fishcount.formats.listing import Listing
from tests.support import assert_refused


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("-n 3 --offset 1", "1 1\n2 1\n3 2\n4 5\n"),
        ("-n 3 --offset -2", "-2 1\n-1 1\n0 2\n1 5\n"),
        ("-n 4 --from 3 --offset 0", "0 5\n1 15\n"),
        ("-n 2 --where iso=2 --offset 7", "7 0\n8 0\n9 1\n"),
        ("-n 2 --from 1 --by magnitude --offset 1", "1 0\n2 1\n3 0\n4 1\n5 1\n"),
        pytest.param("-n 0 --offset " + "9" * 5000, "9" * 5000 + " 1\n", id="huge"),
    ],
)
def test_an_offset_numbers_the_first_term(cli, options, expected):
    assert cli(f"general {options} -f bfile") == (0, expected, "")


@pytest.mark.parametrize("options", ["", "-f terms", "-f json", "-o a.csv"])
def test_only_a_bfile_has_an_offset(cli, options):
    assert_refused(cli(f"selfdual -n 9000 --offset 0 {options}"), "--format bfile")


@pytest.mark.parametrize(
    ("line", "last"),
    [
        ("general -n 500", 488),  # where the b-file of A022493 ends
        ("general -n 489 --from 488", 488),
        ("general -n 500 --from 400 --offset -100", -12),
        ("oeis A022493 --terms 495", 488),
    ],
)
def test_a_bfile_with_terms_too_long_for_the_oeis_is_written_whole(cli, line, last):
    result = cli(f"{line} -f bfile -o b.txt")
    assert (result.code, result.err.count("\n")) == (0, 1)
    assert result.err.endswith(f" {last}.\n")
    terms = [row.split()[1] for row in Path("b.txt").read_text().splitlines()]
    assert terms == cli(line.split(" --offset")[0], "-f", "lines").out.split()


@pytest.mark.parametrize(
    "line", ["general -n 488 -f bfile", "general -n 500 -f lines", "general -n 500 --mod 7 -f bfile"]
)
def test_within_the_limit_nothing_is_said(cli, line):
    assert cli(line)[::2] == (0, "")


def test_no_index_is_named_if_none_is_within_the_limit(cli):
    assert "the first term" in cli("general -n 489 --last -f bfile").err


@pytest.mark.parametrize("sign", [1, -1])
def test_a_triangle_counts_its_terms_and_a_sign_is_no_digit(sign):
    limit = mpz(10) ** 1000
    counts = {(1, 1): sign * (limit - 1), (2, 1): sign * limit, (2, 2): mpz(1)}
    assert length_notice(Listing("", "", {}, ("size", "magnitude"), range(3), counts)).endswith(" 3.")
