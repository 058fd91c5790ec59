import pytest

from fishcount.counting.planner import answer
from fishcount.families.request import make_request
from fishcount.limits.work import Settings
from fishcount.oeis.catalogue import caption_of, half_of, oeis_entry_for

UNKNOWN = "These counts are not in fishcount's table of OEIS entries."


@pytest.mark.parametrize(
    ("family", "options", "caption"),
    [
        ("general", {"cell": "1/(1-t)"}, "OEIS A022493."),
        ("general", {"entries": "1,2,3.."}, "OEIS A022493."),
        ("general", {"entries": "1"}, "OEIS A138265."),
        ("general", {"entries": "odd", "max_entry": 2}, "OEIS A138265."),
        ("general", {"where": "flats=0"}, "OEIS A138265."),
        ("general", {"entries": "1..", "labelled": True}, "OEIS A079144."),
        ("general", {"cell": "1+x/(1-x^2)"}, "OEIS A289317."),
        ("general", {"entries": "1,3,odd"}, "OEIS A289317."),
        ("general", {"cell": "1+2x/(1-x)", "mod": 7}, "OEIS A289312, modulo 7."),
        ("rowfishburn", {"cell": "(1-x^3)/(1-x)"}, "OEIS A207433."),
        ("rowfishburn", {"cell": "1/(1-x+x^2)"}, "OEIS A207386."),
        ("primitive", {"where": "zeros=2"}, "OEIS A194530, with a(n) at size n + 2."),
        ("primitive", {"where": "maximal=2", "magnitude": 5}, "OEIS A005330, which starts at magnitude 2."),
        ("general", {"where": "descents=2..2", "start": 5}, "OEIS A241872."),
        ("general", {"by": "flats"}, "OEIS A242153.\nSee also OEIS A242164, with a(n) = T(2n, n)."),
        ("general", {"by": "ascents"}, "OEIS A137251, without the terms at k = n."),
        (
            "general",
            {"by": "maximal"},
            "OEIS A175579, without row 0 and column 0.\nSee also OEIS A357309, with a(n) = T(2n, n).",
        ),
        (
            "general",
            {"magnitude": 2, "cell": "1+x+x^2"},
            "OEIS A289314.\nSee also OEIS A369336, where a(2) is the count at magnitude 2.\n"
            "See also OEIS A369415, where these counts are the column k = 2.",
        ),
        (
            "general",
            {"magnitude": 4, "max_entry": 7},
            "See also OEIS A369415, where these counts are the column k = 7.\n"
            "See also OEIS A369423, where a(7) is the count at magnitude 3.",
        ),
        ("general", {"magnitude": 0}, UNKNOWN),
        ("general", {"magnitude": 4, "entries": "1,7"}, UNKNOWN),
        ("general", {"magnitude": 4, "max_entry": 7, "labelled": True}, UNKNOWN),
        ("rowfishburn", {"magnitude": 4, "max_entry": 7}, UNKNOWN),
        ("general", {"entries": "odd", "labelled": True}, UNKNOWN),
        ("general", {"entries": "odd", "max_entry": 10**30}, UNKNOWN),
        ("general", {"entries": "2,odd"}, UNKNOWN),
        ("general", {"where": "descents=2..3"}, UNKNOWN),
        ("primitive", {"where": "minimal=2,maximal=2"}, UNKNOWN),
        ("selfdual", {"where": "flats=1"}, UNKNOWN),
    ],
)
def test_a_caption_is_true_of_the_table_however_it_is_asked_for(family, options, caption):
    assert caption_of(make_request(family, **options)) == caption


def test_a_triangle_is_not_its_central_terms():
    assert oeis_entry_for(make_request("general", by="descents")).a_number == "A238858"


@pytest.mark.parametrize("options", [{}, {"entries": "odd"}, {"by": "minimal"}, {"where": "maximal=2"}])
def test_reduced_is_twice_its_half(options):
    request = make_request("reduced", 5, start=1, **options)
    whole, half = (answer(r, Settings(), "enumerate").counts for r in (request, half_of(request)))
    assert whole == {key: 2 * count for key, count in half.items()}


def test_the_caption_of_reduced_names_its_half_and_misleads_no_check(cli):
    table = cli("reduced -n 8 -f table").out
    assert table.endswith("After reduced size 0, twice OEIS A158691.\n")
    assert cli("check -", stdin=table).code == 0
    assert cli("check -", stdin=cli("reduced -n 3 -f table").out).code == 0
    assert "twice" not in cli("reduced -n 4 --labelled -f table").out


def test_the_caption_of_a_trimmed_triangle_says_whether_the_oeis_lays_it_out_so(cli):
    table = cli("general -n 5 --by magnitude --trim -f table").out
    assert "\nOEIS A137251.\n" in table
    assert "not compared" not in cli("check -", stdin=table).out
    assert "\nOEIS A242153, in another layout.\n" in cli("general -n 5 --by classes --trim -f table").out
