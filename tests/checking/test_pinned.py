"""What the reader accepts, held to the letter, so that no change alters it unnoticed.

Each line of `pinned.tsv` has an input as a JSON string, what --as expects of it, and its verdict. Many
inputs are odd on purpose: on each, some condition of the reader decides. The verdicts were recorded from
the reader, so they show that it is unchanged, and the other tests that it is right. Edit one only on purpose.
"""

import json
from pathlib import Path

import pytest

from fishcount.checking.terms import GivenTerm, Reading, Wanted
from fishcount.errors import FileError
from tests.checking.test_reading import read

PINNED = Path(__file__).with_name("pinned.tsv")


def written(value):
    """A term is written as in 3@2,1=5: its line, its key and its value."""
    if isinstance(value, GivenTerm):
        return f"{value.line}@{','.join(map(str, value.key))}={value.value}"
    if isinstance(value, list | frozenset) or type(value) is tuple:
        return " ".join(map(written, sorted(value) if isinstance(value, frozenset) else value))
    return str(tuple(value) if isinstance(value, tuple) else value)


def verdict(text, wanted):
    keys, _, a_number = wanted.partition(" ")
    try:
        reading = read(text.encode(), Wanted(int(keys), a_number or None))
    except FileError as error:
        return f"refused: {error}"
    said = {name: value for name, value in reading._asdict().items() if value != getattr(Reading([]), name)}
    return "; ".join(f"{name}: {written(value)}".rstrip() for name, value in said.items())


def test_every_pinned_input_has_its_verdict():
    pinned = [line.split("\t") for line in PINNED.read_text("utf-8").splitlines()]
    assert len(pinned) > 300
    now = {(text, wanted): verdict(json.loads(text), wanted) for text, wanted, _ in pinned}
    assert now == {(text, wanted): expected for text, wanted, expected in pinned}


def test_a_very_long_line_is_no_title():
    assert "line 1: " in verdict("word " * 5000 + "\n1, 1, 2", "1")


@pytest.mark.parametrize("form", ["\\[{}\\]", "{}, \\ldots"])
def test_latex_is_noticed_at_either_end_of_a_long_line(form):
    assert len(read(form.format(", ".join(["15"] * 2000)).encode()).terms) == 2000
