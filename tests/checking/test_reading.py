import gzip
import io
import json
import textwrap

import pytest
from gmpy2 import mpz
from hypothesis import given, settings
from hypothesis import strategies as st

from fishcount.checking import files
from fishcount.checking.reading import reader
from fishcount.checking.reading.typography import in_ascii
from fishcount.checking.terms import Wanted
from fishcount.cli.commands.oeis import _terms_in
from fishcount.errors import FileError
from fishcount.formats.counts import WRITERS
from fishcount.formats.listing import Listing
from tests.support import FISHBURN, assert_refused

PAIRS = list(enumerate(FISHBURN))
COMMAS = ", ".join(map(str, FISHBURN))
B_FILE = "".join(f"{n} {a}\n" for n, a in PAIRS)


def table(row, above=""):
    return above + "".join(row.format(n=n, a=a) + "\n" for n, a in PAIRS)


def hard_wrapped(text, width, end="\n"):
    return end.join(text[at : at + width] for at in range(0, len(text), width))


WITH_INDICES = {
    "comments": "# A note, 2026\n\n" + B_FILE.replace("5 53\n", "5 53  # five\n\n# half way\n") + "\n\n",
    "aligned": table("  {n:3}  {a:12}  "),
    "tabs": table("{n}\t{a}"),
    "tabs and spaces": B_FILE.replace("5 53", "5\t53"),
    "no-break spaces": table("{n}\u00a0{a}"),
    "full-width digits": B_FILE.replace("0", "\uff10"),
    "fenced json": "```json\n" + json.dumps({"rows": [{"n": n, "count": a} for n, a in PAIRS]}) + "\n```",
    "csv": table("{n},{a}"),
    "csv with a title": table("{n},{a}", "26 Fishburn numbers, computed in 2026,\n,\nn,a(n)\n"),
    "csv with a date": table("{n},{a}", "2026-12-21\nn,a(n)\n"),
    "a header on each page": table("{n},{a}", "n,a(n)\n").replace("5,53", "n,a(n)\n5,53"),
    "quoted": table('"{n}","{a}"', '"size","count"\n'),
    "semicolons": table("{n};{a}", "sep=;\nGr\u00f6\u00dfe;Anzahl\n"),
    "empty columns": table(",{n},{a},,"),
    "trailing commas": table("{n},{a},"),
    "remarks": table("{n},{a},checked", "n,a(n),remark\n"),
    "swapped": table("{a},{n}", "count,size\n"),
    "thousands": table('{n},"{a:,}"'),
    "thousands after a space": table("{n} {a:,}"),
    "thousands with spaces": table("{n};{a:,}").replace(",", "\u202f"),
    "thousands with points": table("{n};{a:,}").replace(",", "."),
    "decimals": table("{n}.0,{a}.00"),
    "three decimals": table("{n} {a}.000"),
    "text fields": table('{n},="{a}"'),
    "markdown": table("| {n} | {a} |", "| n | a(n) |\n|---|---|\n"),
    "assignments": table("a({n}) = {a}"),
    "python pairs": str(PAIRS),
    "pari pairs": table("[{n}, {a}]"),
    "oeis page": f"A022493\nFishburn numbers: degree n; 2+2.\n85\n{COMMAS}\n"
    "(list; graph; refs)\nOFFSET\n0,3\nCOMMENTS\n1, 2",
    "internal": f"%I A022493 #9\n%S A022493 1,1,2,5,\n%T A022493 15,53,\n"
    f"%U A022493 {COMMAS[20:]}\n%N A022493 x\n%O A022493 0,3\n",
}
WITHOUT_INDICES = {
    "lines": table("{a}"),
    "lines with a header": table("{a}", "count\n"),
    "lines with thousands": table("{a:,}"),
    "lines with commas": table("{a},"),
    "spaces": COMMAS.replace(",", ""),
    "tabs": COMMAS.replace(", ", "\t"),
    "semicolons": COMMAS.replace(",", ";"),
    "ellipsis": COMMAS + ", ...",
    "full stop": COMMAS + ".",
    "wrapped": textwrap.fill(COMMAS, 30),
    "wrapped anywhere": hard_wrapped(COMMAS, 40),
    "wrapped without commas": textwrap.fill(COMMAS, 42).replace(",\n", "\n"),
    "oeis line": f"{COMMAS} (list; graph; refs; listen)",
    "stripped": "A022493 ," + COMMAS.replace(" ", "") + ",",
    "pari": f"? vector(15, n, a(n - 1))\ntime = 3 ms.\n%1 = [{COMMAS}]\n? ",
    "pari column": f"[{COMMAS}]~",
    "pari wrapped anywhere": hard_wrapped(f"%12 = [{COMMAS}]", 23),
    "mathematica": "In[1]:= Table[a[n], {n, 0, 14}]\n\nOut[1]= {"
    + textwrap.fill(COMMAS, 40).replace("\n", " \\\n")
    + "}",
    "mathematica kernel": "Out[1]= {"
    + COMMAS.replace("201608", "201\\\n \n>    608").replace("53, ", "53,\n\n>   ")
    + "}",
    "maple": f"> seq(a(n), n = 0 .. 14);\n   {COMMAS}".replace("201608", "2016\\\n   08"),
    "maple assignment": f"L := [{COMMAS}]:",
    "python": f">>> terms\n[{COMMAS}]\n>>> ",
    "python source": "terms = [\n" + table("    {a},") + "]\n",
    "python tuple": f"({COMMAS})",
    "gmpy2": str(list(map(mpz, FISHBURN))),
    "sage": "sage: [a(n) for n in range(15)]\n[" + COMMAS.replace(" ", "\n ") + "]",
    "sage input": f"sage: L = [{COMMAS}]",
    "triangle": "1\n1, 2\n5, 15, 53\n217, 1014, 5335, 31240\n201608, 1422074, 10886503, 89903100, 796713190",
    "nested": str([FISHBURN[:1], FISHBURN[1:3], FISHBURN[3:6], FISHBURN[6:10], FISHBURN[10:]]),
}


def read(data, *wanted):
    return reader.read(files.lines_of(io.BytesIO(data), in_ascii), *wanted)


def keyed(data):
    return [(*term.key, term.value) for term in read(data).terms]


@pytest.mark.parametrize("layout", WITH_INDICES)
def test_layouts_with_indices(layout):
    assert keyed(WITH_INDICES[layout].encode()) == PAIRS


@pytest.mark.parametrize("layout", WITHOUT_INDICES)
def test_layouts_without_indices(layout):
    assert keyed(WITHOUT_INDICES[layout].encode()) == [(a,) for a in FISHBURN]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends_keep_the_line_numbers(encoding, line_end):
    data = f"# Jel\u00ednek, \u00e0 la\n{B_FILE}".replace("\n", line_end).encode(encoding)
    assert [(term.line, *term.key, term.value) for term in read(data).terms] == [
        (n + 2, n, a) for n, a in PAIRS
    ]


def test_a_first_column_of_ones_is_no_index():
    assert keyed(b"1\n1, 1\n1, 3, 1\n1, 6, 7, 1\n") == [(a,) for a in (1, 1, 1, 1, 3, 1, 1, 6, 7, 1)]


def test_a_legacy_comment_cannot_end_a_line():
    assert keyed("# wait\u2026 99 100\n5 53\n".encode("cp1252")) == [(5, 53)]


def test_negative_terms_and_any_first_index():
    assert keyed("-1 \u22123\n0 -7\n1 +2\n".encode()) == [(-1, -3), (0, -7), (1, 2)]


@pytest.mark.parametrize("answer", [">>> f({n})\n{a}\n", "%{n} = {a}\n", "? f({n})\n%{n} = {a}\n"])
def test_single_answers_of_either_sign_form_one_list(answer):
    terms = [1, -1, 1, -2, 5, -16]
    session = "".join(answer.format(n=n, a=a) for n, a in enumerate(terms, 1))
    assert keyed(session.encode()) == [(a,) for a in terms]


@pytest.mark.parametrize(
    "form", ["7 {}", 'n,a\n7,"{}"', '{{"rows": [{{"n": 7, "count": {}}}]}}', "[(6, 1), (7, {})]"]
)
def test_very_long_terms(form):
    term = mpz(7) ** 200_000
    assert keyed(form.format(term).encode())[-1] == (7, term)


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "no terms"),
        (b"# only words\nn,a(n)\n[]\n", "no terms"),
        (b"0 1\n1 2.7E+11\n", "line 2: '2.7E\\+11' is in scientific notation"),
        (b"0;1\n1;2,7E+11\n", "line 2: .* scientific"),
        (b"[1, 1, 2.7e11]", "scientific"),
        (b"0 1\n1 1\n2 2.5\n", "line 3: '2.5' is not a whole number"),
        (b"0 1\n1 1\n2 2O\n", "line 3: '2O' is not a whole number"),
        (b"0,1\n1,1\n2,#VALUE!\n", "line 3"),
        (b"0 1\n1 1\n2 ####\n", "line 3"),
        (b"0,1\n1,\n2,2\n", "line 2"),
        (b"1, 1,, 5", "missing"),
        (b"0;1.014\n1;15.000\n", "thousands or decimals"),
        (b"0 1\n1 1\n2\n3 5\n", "line 3: .* ambiguous"),
        (b"6 217\n7 1 014\n8 5 335\n9 31 240\n", "line 2: .* ambiguous"),
        (b"5,53\n6,217\n7,1,014\n8,5,335\n9,31,240\n", "line 3: .* ambiguous"),
        (b"0 1\nlost\n2 2\n", "line 2: 'lost' stands among the terms"),
        (b"[1, 1, 2]\n[1, 1, 1, 2, 5]\n", "more than one list"),
        (b"%S A000001 1,1\n%S A000002 1,2\n", "several OEIS entries"),
        (b'{"rows": [{"n": 0, "count": "1"},', "broken or cut off"),
        (b'{"rows": [{"size": 0, "mean": "1"}]}', "no counts"),
        (b'{"format-version": 2, "rows": []}', "later release"),
        (b"PK\x03\x04" + b"1 2\n" * 9, "binary"),
        (bytes(range(256)), "binary"),
        (B_FILE.encode() * 99 + b"\0", "binary"),
    ],
)
def test_what_cannot_be_read_names_its_cause(data, words):
    with pytest.raises(FileError, match=words):
        read(data)


def test_an_endless_stream_is_refused(monkeypatch):
    monkeypatch.setattr(files, "MAX_NUMBERS", 1000)

    class Endless(io.RawIOBase):
        def read(self, size):
            return b"1\n" * (size // 2)

    with pytest.raises(FileError, match="too large"):
        files.lines_of(Endless(), in_ascii)


def test_too_many_numbers_need_force():
    data = b"1," * (files.MAX_NUMBERS + 1)
    with pytest.raises(FileError, match="--force"):
        read(data)
    assert files.lines_of(io.BytesIO(data), in_ascii, force=True) == [(1, data.decode())]


@given(
    st.lists(st.one_of(st.integers(0, 20), st.integers(0, 10**80)), min_size=1, max_size=12),
    st.integers(0, 999),
)
def test_what_we_write_reads_back(values, first):
    counts = {(n,): mpz(value) for n, value in enumerate(values, first)}
    listing = Listing("Title", "fishcount general", {}, ("size",), range(first, first + len(values)), counts)
    for name, writer in WRITERS.items():
        expected = (
            [(value,) for value in values] if name in ("terms", "lines") else list(enumerate(values, first))
        )
        assert keyed("".join(writer(listing)).encode()) == expected


PIECES = [
    *"0123456789,;\t\n\n  []{}()\"'\\#%-.=|&",
    "%S ",
    "a(",
    "E+",
    "n\\k",
    "count",
    "---",
    '{"rows":',
    "\\begin{tabular}\n",
    "? ",
    "OFFSET",
    "\u00b2",
    "\u0663",
]


@settings(max_examples=1500)
@given(
    st.one_of(
        st.binary(max_size=60),
        st.lists(st.sampled_from(PIECES), max_size=25).map(lambda p: "".join(p).encode()),
    )
)
def test_arbitrary_bytes_give_terms_or_a_message(data):
    try:
        outcome = read(data).terms
    except FileError as error:
        outcome = str(error).isprintable() and ";" in str(error)
    assert outcome


TITLES = [
    "Table 1",
    "Mon Dec 21 15:17:51 UTC 2026",
    "Generated 21 December 2026 by terms.py v1.2",
    "Table 3.1: Values of f_n for 0 <= n <= 14",
    "The first 15 Fishburn numbers (Zagier 2001)",
    "Source: https://oeis.org/A022493",
    "Done in 3.2s",
    "Process finished with exit code 0",
    "  0.000012 seconds (3 allocations: 1.2 KiB)",
    "  ***   Warning: new stack size = 16000000 (15.259 Mbytes).",
    "user@host:~$ ",
]
NEVER_HARMLESS = [
    "l 2",
    "l",
    "Total 99",
    "The next term is 99",
    "a(5) is 99",
    "mine 1 1 2 9",
    "N/A",
    "#DIV/0!",
    "#WERT!",
    "Err:502",
    "Segmentation fault (core dumped)",
    "Error, (in f) too many levels of recursion",
    "zsh: killed     python terms.py",
    "$Aborted",
    "^C",
]


@pytest.mark.parametrize("body", [B_FILE, COMMAS + "\n", table("{a}")], ids=["b-file", "list", "column"])
@pytest.mark.parametrize("text", TITLES)
def test_titles_and_captions_are_harmless(text, body):
    assert keyed(f"{text}\n{body}{text}\n".encode()) == keyed(body.encode())


@pytest.mark.parametrize("at", [0, 7, 15])
@pytest.mark.parametrize("text", NEVER_HARMLESS)
def test_damage_is_refused_wherever_it_stands(text, at):
    lines = B_FILE.splitlines()
    with pytest.raises(FileError, match=f"line {at + 1}: "):
        read("\n".join([*lines[:at], text, *lines[at:]]).encode())


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"version https://git-lfs.github.com/spec/v1\noid sha256:3df5\nsize 75\n", "LFS .*git lfs pull"),
        (b"\n<!DOCTYPE html>\n<html><body><pre>0 1</pre></body></html>", "web page.* raw file"),
        (b"1\n1\n...\n53\n", "line 4: terms are left out"),
        (b"1, 1, ..., 53", "leaves terms out"),
        (b"[1] 1 1 2\n[5] 5 15\n", r"line 2: .* should start with \[4\]"),
        (b"n,0,1,2\na,1,1\n", "line 2: .* one term under each index"),
        (b"n,1,2\n1,1,\n2,1,1\n3,,\n", "line 4: .* without terms"),
        (b"1 1 1\n2 1 1\n? 2 9\n", "line 3"),
        (b"1 + x + 3/2*x^2", "factorials"),
        (b"1 + x + 2*y^2", "letter"),
        (b"1 + x + O(x^999999999)", "do not fit"),
        (b'{"seq": [1, 1, 3], "denominators": [1, 1, 2]}', "denominator"),
        (b'{"seq": [1, 1], "more": [9, 9]}', "more than one list"),
        (b'{"rows": [{"n": 0, "count": "9", "count": "1"}]}', "twice"),
        (b'{"rows": [{"n": 0, "count": "1"}]}\n1 9 9', "line 2"),
        (b'{"query": "id:A9", "count": 0, "results": null}', "no result"),
        (b'{"data": "1,1,2", "mine": [1, 1, 3]}', "more than one list"),
        (b'{"n": [0, 1], "count": [null, null]}', "no terms beside it"),
        (b"A000001 ,1,\nA000002 ,2,\n", "pick one with --as"),
        (b"offset 0\noffset 1\n1, 1, 2", "line 2: its offset"),
        (b"7.9671319e+08", "scientific"),
        (b"(*\n 1, 1, 2\n*)", "no terms: .* line 2, .* in a comment"),
        (b"Poly(2*x**2 + x + 1, x)", "no terms: .* line 1, .* not understood"),
        (b"n,a\n\x1f0,\x1f1\n\x1f1,\x1f1", r"line 2 .* U\+001F"),
        (b"0 1\n1 1//2", "line 2: .1//2. is not a whole"),
        (b"1.358836180945243000e+16", "scientific"),
        (b"1.0145e+03", "scientific"),
    ],
)
def test_more_that_is_refused_with_its_cause(data, words):
    with pytest.raises(FileError, match=words):
        read(data)


def test_gzip_is_unpacked():
    packed = gzip.compress(B_FILE[:20].encode()) + gzip.compress(B_FILE[20:].encode())
    assert keyed(packed) == PAIRS
    with pytest.raises(FileError, match="gzip data is damaged or cut off"):
        read(packed[:-9])


def test_the_limits_hold_for_the_unpacked_size(monkeypatch):
    monkeypatch.setattr(files, "MAX_BYTES", 10**6)
    with pytest.raises(FileError, match="too large"):
        read(gzip.compress(b"1" * 3 * 10**6))


def test_the_other_entries_of_stripped_do_not_count_against_the_limit(monkeypatch):
    monkeypatch.setattr(files, "MAX_NUMBERS", 1000)
    data = "".join(f"A{n:06} ,{n},1,2,3,4,5,6,7,\n" for n in range(500)).encode()
    reading = read(data, Wanted(a_number="A000321"))
    assert [term.value for term in reading.terms] == [321, 1, 2, 3, 4, 5, 6, 7]


GREETING = "# Greetings from The On-Line Encyclopedia of Integer Sequences! http://oeis.org/\n\n"
FOUND = "Showing 1-1 of 1\n\n%I A022493 #9\n%S A022493 1,1,2,5,15,\n%T A022493 53,217\n%O A022493 0,3\n"


@pytest.mark.parametrize("query", ["seq:1,1,2,5", "seq:2,5,15", "id:a022493", "fishburn 2+2"])
def test_a_reply_of_the_oeis_is_its_entry_and_not_its_query(cli, query):
    reply = f"{GREETING}Search: {query}\n{FOUND}\n# Content is available under a licence\n"
    assert (keyed(reply.encode()), read(reply.encode()).skipped) == (PAIRS[:7], ())
    assert cli("oeis", reply) == cli("oeis 1,1,2,5,15,53,217")


@pytest.mark.parametrize("result", ["No results.", "Too many results. Please narrow search.", ""])
def test_a_reply_of_the_oeis_without_an_entry_is_refused(cli, result):
    reply = f"{GREETING}Search: seq:1,1,2,5\n{result}\n"
    assert_refused(cli("check - --as A022493", stdin=reply), "no terms")
    assert_refused(cli("oeis", reply), "no terms")


@pytest.mark.parametrize(
    "address",
    [
        "https://oeis.org/A022493",
        "oeis.org/A022493/internal",
        "http://www.oeis.org/A022493/b022493.txt",
        "https://oeis.org/search?fmt=text&q=id%3AA022493&go=Search",
    ],
)
def test_an_address_stands_for_its_a_number(cli, address):
    assert cli(f"oeis {address} 4 -f terms") == (0, "1, 1, 2, 5\n", "")


@pytest.mark.parametrize(
    "text",
    [
        "sage: [ZZ(53), ZZ(217), ZZ(1014)]",
        "Out[3]: array([  53,  217, 1014], dtype=int64)",
        "mpz(53), mpz(217), mpz(1014)  # three",
        r"$\left(53,\ 217,\ 1\,014, \ldots\right)$",
    ],
)
def test_check_and_the_look_up_read_the_same_notation(text):
    assert _terms_in(text) == [term.value for term in read(text.encode()).terms] == [53, 217, 1014]


def test_a_draft_records_its_command():
    draft = "%S {0} 1,1,2\n%C {0} Computed by: fishcount general --size 2\n%O {0} 0,3"
    assert read(draft.format("A000000").encode()).command == "fishcount general --size 2"
    assert read(draft.format("A022493").encode()).command is None


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("0 1 \\\\ 9 was tried\n1 1// short\n2 2", []),
        ("0 1\n1 1\nCommand: fishcount general 2 999\n2 2", [3]),
        (
            "3\u00d72 DataFrame\n Row │ n  a\n     │ Int64  BigInt\n──┼──\n 1 │ 0  1\n 2 │ 1  1\n 3 │ 2  2",
            [1],
        ),
        ("shape: (3, 2)\n│ n ┆ a │\n│ --- ┆ --- │\n│ i64 ┆ i64 │\n│ 0 ┆ 1 │\n│ 1 ┆ 1 │\n│ 2 ┆ 2 │", [1]),
        ('{"schema": {}, "data": []}\n0 1\n1 1\n2 2', []),
        ("%e A022493 0 1\n%e A022493\n%e A022493 1 1\n%e A022493 2 2", []),
    ],
)
def test_what_stands_among_the_terms(text, named):
    assert keyed(text.encode()) == PAIRS[:3]
    assert [skipped.line for skipped in read(text.encode()).skipped] == named
