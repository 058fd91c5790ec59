"""Every layout, written and read back: right, wrong and damaged."""

import io
from functools import cache
from operator import itemgetter
from random import Random

import pytest

from fishcount.checking.check import check_reading, read_file
from fishcount.checking.reading import reader
from fishcount.checking.terms import Reading
from fishcount.cli.commands.check import parse_subject
from fishcount.errors import FileError, FishcountError
from fishcount.limits.work import Settings
from tests.checking.written import LAYOUTS

every_layout = pytest.mark.parametrize("layout", LAYOUTS)


@pytest.fixture(autouse=True, scope="module")
def _no_hints():
    """They take most of the time, and come after the verdict."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("fishcount.checking.check.hint", lambda *_: None)
        yield


subject_of = cache(parse_subject)


def checked(text, what):
    reading = read_file("file", io.BytesIO(text.encode()), subject_of(what), strict=False, force=False)
    return check_reading("file", reading, subject_of(what), False, parse_subject, Settings())


def passes(text, what):
    try:
        return checked(text, what).agrees
    except FishcountError:
        return False


def choosers(layout, count):
    """One function that takes the first of its options, and others that choose at random, by a fixed seed."""
    return [itemgetter(0), *[Random(layout).choice] * (count - 1)]


@every_layout
def test_the_right_terms_pass(layout):
    write, what, terms, lengths = LAYOUTS[layout]
    for choose in choosers(layout, 3):
        length = choose(lengths)
        text = write(list(map(str, terms[:length]))).replace("\n", choose(["\n", "\r\n"]))
        check = checked(text, what)
        assert check.agrees, text
        assert [term.value for term in check.comparison.terms if term.value] == terms[:length], text


@every_layout
def test_one_changed_digit_never_passes(layout):
    write, what, terms, lengths = LAYOUTS[layout]
    for choose in choosers(layout, 8):
        texts = list(map(str, terms[: choose(lengths)]))
        at = choose(range(len(texts)))
        place = choose(range(len(texts[at])))
        digit = (int(texts[at][place]) + choose(range(1, 10))) % 10
        texts[at] = f"{texts[at][:place]}{digit}{texts[at][place + 1 :]}"
        assert not passes(write(texts), what), write(texts)


@every_layout
def test_a_damaged_term_never_passes(layout):
    write, what, terms, lengths = LAYOUTS[layout]
    texts = list(map(str, terms[: lengths[1]]))
    for at in (0, len(texts) // 2, len(texts) - 1):
        for damage in ("NaN", "null", "#NUM!", "#####", "l", "?", "2.7E+11"):
            text = write([*texts[:at], damage, *texts[at + 1 :]])
            assert not passes(text, what), text


@every_layout
def test_a_failure_or_more_numbers_never_pass(layout):
    write, what, terms, lengths = LAYOUTS[layout]
    text = write(list(map(str, terms[: lengths[1]]))).rstrip("\n")
    for extra in (
        "Killed",
        "MemoryError",
        "  ***   the PARI stack overflows !",
        "1, 1, 2, 99",
        "a(3) = 99",
        "#REF!",
    ):
        for whole in (f"{extra}\n{text}", f"{text}\n\n{extra}"):
            assert not passes(whole, what), whole


def test_a_layout_cannot_drop_text_silently(monkeypatch):
    def careless(passage, ledger, wanted):
        return [Reading([ledger.term(text.split()[:2], at) for at, text in passage.lines[:2]])]

    monkeypatch.setattr(reader, "LAYOUTS", (careless,))
    assert passes("0 1\n1 1\n", "A022493")
    for text, line in (("0 1\n1 1\n2 9\n", 3), ("0 1 9\n1 1\n", 1)):
        with pytest.raises(FileError, match=f"line {line}: .* not read in full"):
            checked(text, "A022493")


def test_words_that_nothing_accounts_for_are_refused(monkeypatch):
    monkeypatch.setattr(reader.prose, "skip_caption", lambda line, ledger: None)
    with pytest.raises(FileError, match=r"line 3: .* not read in full"):
        checked("0 1\n1 1\nthen it ended\n", "A022493")
