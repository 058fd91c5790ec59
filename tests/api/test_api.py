import re
import subprocess
import sys
from fractions import Fraction

import pytest
from gmpy2 import mpz

import fishcount
from tests.support import FISHBURN, PRIMITIVE, SELF_DUAL


class SageInteger:
    def __init__(self, value):
        self.value = value

    def __index__(self):
        return self.value


def test_the_public_names_are_a_promise():
    functions = ["asymptotics", "count", "distribution", "moments", "objects", "oeis_entries", "oeis_terms"]
    functions += ["check", "convert", "formula", "look_up", "sample", "triangle"]
    results = ["Asymptotics", "Check", "Formula", "Limit", "Match", "Moments", "Object", "OeisEntry"]
    errors = ["DisagreementError", "FishcountError", "LimitError", "ObjectError", "RequestError"]
    assert sorted(fishcount.__all__) == sorted(functions + results + errors)
    assert [getattr(fishcount, name).__name__ for name in fishcount.__all__] == fishcount.__all__
    assert not hasattr(fishcount, "make_request")


@pytest.mark.parametrize("integer", [int, mpz, SageInteger])
def test_any_integer_type_goes_in_and_plain_ones_come_out(integer):
    terms = fishcount.count("selfdual", size=integer(40), start=integer(0), jobs=integer(1))
    triangle = fishcount.distribution(
        "general", integer(3), by=["mag"], where={"iso": integer(1)}, mod=integer(9)
    )
    (moments,) = fishcount.moments("primitive", magnitude=integer(2), of="size", last=True)
    orders = fishcount.objects("general", integer(3), magnitude=integer(2), where={"iso": integer(1)})
    entry = fishcount.oeis_terms(integer(22493), integer(4))
    assert (terms, triangle, entry) == (SELF_DUAL, {(1, 1): 1, (3, 2): 1}, [1, 1, 2, 5])
    assert (moments.mean, [order.matrix for order in orders]) == (Fraction(5, 2), [((1, 1), (0, 1))])
    numbers = [*terms, *entry, *triangle.values(), *max(triangle), moments.count, moments.mean.numerator]
    assert set(map(type, numbers)) == {int}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: fishcount.count("general", -1), "size= is -1"),
        (
            lambda: fishcount.count("general", 5, start=9),
            "start=9 is past size=5; lower start= or raise size=",
        ),
        (lambda: fishcount.count("general", 5, start=1, last=True), "start= and last=True each say"),
        (lambda: fishcount.count("general", 10**6), "would fit, or force=True runs it anyway"),
        (lambda: fishcount.count("general", magnitude=5), "primitive=True or max_entry=K, or fix"),
        (lambda: fishcount.count("general", 5, magnitude=5), "as in size=10 where='magnitude=4'"),
        (lambda: fishcount.count("general", where="iso=1,iso=2"), "use by='isolated'"),
        (lambda: fishcount.count("general", where={"iso": -1}), "where['iso'] is -1"),
        (lambda: fishcount.count("general", cell="exp(x)"), "use labelled=True in place of cell=;"),
        (lambda: fishcount.distribution("general", by="mag,mag"), "by= names magnitude twice"),
        (lambda: fishcount.triangle("general", 0, by="mag", trim=True), "trim=True starts at row 1"),
        (lambda: fishcount.triangle("general", by="mag,iso"), "name one in by="),
        (lambda: fishcount.objects("general"), "give size=N, magnitude=N or both"),
        (lambda: next(fishcount.sample("general", 5, count=-1)), "count= is -1"),
        (lambda: fishcount.moments("general", of="mag", jobs=0), "jobs= is 0"),
        (lambda: fishcount.asymptotics("general", entries=2), "entries='1,3' or cell='1+x+x^3'"),
        (lambda: fishcount.oeis_terms("A45"), "; oeis_entries() lists all"),
        (lambda: fishcount.oeis_terms("A022493", 0), "terms= is 0"),
        (lambda: fishcount.check([1], "general", mod=1), "mod= is 1"),
        (
            lambda: fishcount.check([2], "general", start=2, to=1),
            "to=1 is before the first index, 2; raise to=",
        ),
    ],
)
def test_errors_are_value_errors_that_name_keywords(call, words):
    with pytest.raises(ValueError, match=re.escape(words)) as raised:
        call()
    assert isinstance(raised.value, fishcount.FishcountError)
    assert "--" not in str(raised.value)


@pytest.mark.parametrize("text", ["--size", "a --from 3", "it's --last", "a' --force", "x', --by"])
@pytest.mark.parametrize("keyword", ["family", "size", "cell", "method"])
def test_an_error_quotes_the_users_text_unchanged(keyword, text):
    with pytest.raises(fishcount.RequestError, match=re.escape(text)):
        fishcount.count(**{"family": "general", keyword: text})


def test_an_error_that_an_iterator_raises_names_keywords(monkeypatch):
    orders = fishcount.objects("general", 10**6)
    monkeypatch.setattr("fishcount.matrices.forms.room.available_memory", lambda *cores: 0)
    with pytest.raises(fishcount.LimitError) as raised:
        next(orders)
    assert "force=True" in str(raised.value)


@pytest.mark.parametrize("options", [{"size": 4.0}, {"size": "4"}, {"method": "guess"}, {"size": 10**9}])
def test_wrong_arguments(options):
    with pytest.raises(fishcount.FishcountError):
        fishcount.count("general", **options)


def test_check_takes_an_oeis_entry_or_a_request():
    assert fishcount.check(map(SageInteger, FISHBURN), 22493).terms == 15
    assert fishcount.check(PRIMITIVE[4:], "general", start=4, primitive=True)
    assert fishcount.check(FISHBURN[4:], "A022493", start=4)
    assert fishcount.check({(3, 2): 3, (3, 1): 1}, "general", by="magnitude")
    assert fishcount.check([1, 1, 2, 10, 122], "primitive", magnitude=4)  # A005321


def test_check_says_what_differs_and_is_then_false():
    wrong = fishcount.check([1, 1, 2, 6, 15, 54], "general")
    gap = fishcount.check({0: 1, 1: 1, 4: 15}, "A022493")
    shifted = fishcount.check(FISHBURN[1:], "A022493")
    assert (wrong.mismatches, gap.missing) == ({3: (6, 5), 5: (54, 53)}, [(2, 3)])
    assert shifted.matches == ("A022493 (general)", 1)
    assert not any([wrong, gap, shifted])


@pytest.mark.parametrize(
    ("terms", "sequence", "keywords", "words"),
    [
        ([], "general", {}, "no terms"),
        ("1, 1", "general", {}, "whole numbers"),
        ([1.0], "general", {}, "whole numbers"),
        ({(0, 0): 1}, "general", {}, "keys do not fit"),
        ({(): 1, 1: 1}, "general", {}, "keys do not fit"),
        ({10**30: 1}, "general", {}, "far past"),
        ([1], "A022493", {"mod": 5}, "leave out the keywords"),
        ([1], "selfdual --primitive", {}, "as keywords"),
    ],
)
def test_check_refuses_what_it_cannot_compare(terms, sequence, keywords, words):
    with pytest.raises(fishcount.RequestError, match=words):
        fishcount.check(terms, sequence, **keywords)


def test_it_loads_neither_click_nor_rich_and_changes_no_global_state():
    script = """if True:
        import decimal, gmpy2, random, signal, sys, threading
        def state():
            return (str(gmpy2.get_context()), decimal.getcontext().prec, random.getstate(), sys.stdout,
                    threading.active_count(), signal.getsignal(signal.SIGINT), sys.get_int_max_str_digits())
        before = state()
        from fishcount import *
        count("general", 900, double_check=True), asymptotics("selfdual"), moments("general", 5, of="mag")
        assert state() == before
        assert not {"click", "rich", "matplotlib"} & sys.modules.keys()
    """
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0
