"""Faults planted in the code that counts: the double-check must catch each one, whichever route is first."""

import sys
from functools import cache

import pytest

from fishcount.errors import DisagreementError
from fishcount.families import cells, formulas
from fishcount.families.cells import CellKind, Cells
from fishcount.families.entries import Entries
from fishcount.families.request import Request
from fishcount.families.spans import Span
from fishcount.families.statistics import CLASSES, MAGNITUDE, SIZE
from fishcount.limits.work import Work
from fishcount.routes import residues, second_reading, tally
from fishcount.routes.marked import marking
from fishcount.routes.marked.marking import Marking
from fishcount.series import dense, filling
from fishcount.series.ring import Ring
from tests.counting.support import checks_of, request_of
from tests.routes.support import enumerated


def changed(change):
    """The fault that applies a change to the right result."""
    return lambda right, *arguments, **keywords: change(right(*arguments, **keywords))


def one_more_at(place):
    return changed(lambda terms: [c + (at == min(place, len(terms) - 1)) for at, c in enumerate(terms)])


def lowered(*statistics):
    """Of the limits, these are one too low."""
    return changed(lambda limits: {s: limit - (s in statistics) for s, limit in limits.items()})


def without_last(terms):
    return terms[:-1] if len(terms) > 1 else terms


ONE_LESS = changed(lambda number: number - 1)
ONE_MORE_LAST = changed(lambda counts: counts and counts | {max(counts): counts[max(counts)] + 1})
MINIMAL = request_of("general --by minimal").by[0]

RANGES = ["general -n 6 --where magnitude=2..3", "rowfishburn -n 4 --where minimal=1..2"]
ENTRIES = ["general -n 6 --entries odd,2..3 --max-entry 5", "selfdual -n 6 --entries odd,2..3 --by minimal"]
BY_MAGNITUDE = ["primitive --magnitude 4", "selfdual --magnitude 3 --entries odd --max-entry 3 --by isolated"]
LABELLED = ["general -n 5 --labelled", "reduced -n 3 --labelled --by maximal"]
FILLED = ["general -n 6 --max-entry 2", "selfdual -n 6 --max-entry 2 --mod 1009"]
IN_THE_RING = [
    "primitive -n 6 --by magnitude",
    "general -n 6 --where minimal=2 --last",
    "general -n 5 --labelled --where isolated=1",
    "primitive --magnitude 4 --where size=7",
]

# For each fault: where it is, what it returns given the right function and the arguments, and some requests.
FAULTS = {
    # Conditions and ranges.
    "a span lacks its upper end": (Span, "holds", lambda right, s, k: right(s, k) and k != s.high, RANGES),
    "a span lacks its lower end": (Span, "holds", lambda right, s, k: right(s, k) and k != s.low, RANGES),
    "a span's range is one short": (Span, "up_to", changed(without_last), RANGES + ENTRIES),
    "a span's range has no step": (Span, "up_to", changed(lambda r: range(r.start, r.stop)), ENTRIES),
    "--from starts one late": (
        Request,
        "indices",
        changed(lambda r: r[1:]),
        ["general -n 6 --from 3", "reduced -n 4 --from 2 --mod 7"],
    ),
    "--from is ignored": (Request, "indices", changed(lambda r: range(r.stop)), ["general -n 6 --from 3"]),
    # Limits.
    "a condition's limit is low": (Request, "limits", lowered(MINIMAL), ["general -n 6 --where minimal=2"]),
    "the limit from ascents is low": (
        Request,
        "limits",
        lowered(MAGNITUDE),
        ["general -n 5 --where ascents=2"],
    ),
    "the limit from descents is low": (
        Request,
        "limits",
        lowered(CLASSES),
        ["general -n 6 --where descents=1,magnitude=3 --by classes"],
    ),
    "the limit from flats is low": (
        Request,
        "limits",
        lowered(SIZE),
        ["general --magnitude 2 --where flats=1 --by size"],
    ),
    "the largest magnitude is low": (Request, "largest_magnitude", ONE_LESS, ["general -n 5 --by magnitude"]),
    "the largest size is low": (Request, "largest", ONE_LESS, ["general -n 5 --by magnitude"]),
    "a region's capacity is low": (Request, "capacity", changed(lambda k: min(k, 1)), BY_MAGNITUDE),
    "the inner cells are left out": (
        Request,
        "has_cells_in",
        lambda right, request, region: region.name != "W",
        BY_MAGNITUDE,
    ),
    # Cells.
    "--entries loses a span": (Entries, "spans", changed(lambda spans: without_last(list(spans))), ENTRIES),
    "--max-entry 2 is taken for 3": (
        cells,
        "_spans",
        lambda right, c: right(Cells(3) if c == Cells(2) else c),
        FILLED,
    ),
    "a cell is of the wrong kind": (
        Cells,
        "kind",
        changed(lambda kind: CellKind.ANY_ENTRY if kind is CellKind.OTHER else kind),
        FILLED,
    ),
    "a rational form lacks a term": (
        Cells,
        "rational_form",
        changed(lambda f: f._replace(numerator=without_last(f.numerator))),
        FILLED,
    ),
    "a cell's total weight is low": (Cells, "total_weight", ONE_LESS, BY_MAGNITUDE),
    "a cell's weight is wrong": (Cells, "weights", one_more_at(2), [*FILLED, "general -n 4 --cell 1+2x"]),
    "a substitution is wrong": (Cells, "substitute", one_more_at(3), FILLED + LABELLED),
    "a product by a cell is wrong": (filling.Filling, "times", one_more_at(1), FILLED),
    "a division by a cell is wrong": (
        filling.Filling,
        "over_cell",
        one_more_at(3),
        ["general -n 5 --by isolated"],
    ),
    "the labellings are wrong": (
        filling.LabelledFilling,
        "times",
        one_more_at(1),
        ["general -n 5 --labelled --max-entry 2"],
    ),
    # The arithmetic that both sides use.
    "the ring's room is one short": (Ring, "room", ONE_LESS, IN_THE_RING),
    "the ring's bounds are one short": (
        Ring,
        "room_within_bounds",
        lambda right, ring, key: right(ring, key) - 1,
        IN_THE_RING,
    ),
    "the ring trims one term too many": (
        Ring,
        "trim",
        lambda right, ring, key, at, strip: right(
            ring, key, at, strip[: max(ring.room(key) - at - 1, 1 - at)]
        ),
        IN_THE_RING,
    ),
    "a product is one term short": (
        dense,
        "multiply",
        lambda right, a, b, length, *work: right(a, b, max(length - 1, 1), *work),
        IN_THE_RING,
    ),
    # Formulas and tallies.
    "the formula is wrong": (
        formulas,
        "V",
        changed(lambda Vs: (V + V * V if n == 2 else V for n, V in enumerate(Vs))),
        FILLED + LABELLED,
    ),
    "the tally is wrong": (tally, "tally", ONE_MORE_LAST, FILLED + RANGES),
    # The witness's own code.
    "the corollary is wrong": (residues, "_sum", changed(lambda packed: packed + 1), FILLED + LABELLED),
    "the factorials are wrong": (residues, "_factorials", one_more_at(3), LABELLED),
    "the count by magnitude is wrong": (residues, "_cell", one_more_at(0), BY_MAGNITUDE),
    "the marked cell is wrong": (marking, "cell_series", changed(lambda y: y + y * y), RANGES),
    "the marked tally is wrong": (Marking, "counts", ONE_MORE_LAST, RANGES),
    "the witness loses entries": (second_reading, "allowed_entries", changed(without_last), ENTRIES),
    "the witness's range is short": (
        second_reading,
        "values_in",
        changed(lambda p: p._replace(terms=1)),
        RANGES,
    ),
}


@pytest.fixture
def plant(monkeypatch):
    """Replaces a function or a property, also where it was imported by name."""
    caches = cells._spans, cells._filling

    def planted(owner, name, fault):
        found = vars(owner)[name]
        right = found.fget if isinstance(found, property) else found

        def wrong(*arguments, **keywords):
            return fault(right, *arguments, **keywords)

        modules = [module for path, module in list(sys.modules.items()) if path.startswith("fishcount.")]
        for holder in (owner, *(module for module in modules if vars(module).get(name) is found)):
            monkeypatch.setattr(holder, name, property(wrong) if isinstance(found, property) else wrong)
        for cached in caches:
            cached.cache_clear()

    yield planted
    for cached in caches:
        cached.cache_clear()


@cache
def confirmed_without_a_fault(request):
    """The counts by enumeration, which the double-check confirms whichever route is first."""
    for check in checks_of(request).values():
        assert check.run(Work())[0] == enumerated(request)
    return enumerated(request)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_fault_never_gets_a_wrong_count_confirmed(plant, fault):
    *place, lines = FAULTS[fault]
    requests = {line: request_of(line) for line in lines}
    right = {line: confirmed_without_a_fault(request) for line, request in requests.items()}
    plant(*place)
    caught = 0
    for line, request in requests.items():
        for route, check in checks_of(request).items():
            try:
                assert check.run(Work())[0] == right[line], (line, route)
            except DisagreementError:
                caught += 1
    assert caught


@pytest.mark.parametrize(
    ("fault", "line", "count"),
    [
        ("a span lacks its upper end", "general 8 --where magnitude=2..3 --last", "350"),
        ("a condition's limit is low", "general 8 --where minimal=2 --last", "1926"),
        ("the ring's room is one short", "primitive 20 --by magnitude", "20 20 1"),
    ],
)
def test_the_command_prints_nothing_under_a_fault(cli, plant, fault, line, count):
    line += " --method sum --double-check"
    assert cli(line).out.endswith(f"{count}\n")
    plant(*FAULTS[fault][:3])
    result = cli(line)
    assert (result.code, result.out) == (1, "")
    assert "double-check failed" in result.err


def test_the_row_sums_catch_a_ring_that_fails_both_sides_alike(plant):
    plant(Ring, "room", lambda right, ring, key=0: min(right(ring, key), 6))
    check = checks_of(request_of("primitive -n 7 --by magnitude"))["paper_sum"]
    with pytest.raises(DisagreementError, match=r"at size 6, .* row sums"):
        check.run(Work())
