"""A new OEIS entry in the internal format. A line that cannot be given truthfully is left out."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import accumulate, islice

from gmpy2 import mpz

from fishcount.analysis.asymptotics import growth_law
from fishcount.counting.planner import answer, estimate
from fishcount.errors import RequestError
from fishcount.families.cells import ANY_ENTRY
from fishcount.families.naming import command_of
from fishcount.families.request import Counts, Request, make_request
from fishcount.families.spans import Span
from fishcount.families.statistics import MAGNITUDE, Statistic
from fishcount.families.triangle import from_row_1, trimmed
from fishcount.formats.bfile import MOST_DIGITS
from fishcount.formats.json_text import dumps
from fishcount.limits.cost import largest_within
from fishcount.limits.work import Settings
from fishcount.matrices.enumeration import matrices
from fishcount.oeis.catalogue import half_of, oeis_catalogue, oeis_entry_for, sequences_in
from fishcount.routes.enumeration import weigher
from fishcount.series.rational import Rational
from fishcount.symbolic.expression import Definition, names
from fishcount.symbolic.formula import plain_text, program_of
from fishcount.symbolic.notations import OEIS
from fishcount.symbolic.sums import GeneratingFunction, x

A_NUMBER = "A000000"

# In characters: the OEIS's room for the terms when joined by ", ", and for those of the lines %S and %T.
DATA_LENGTH, LINE_LENGTH = 260, 69
# A triangle ends with a whole row, unless that leaves it shorter than this.
LEAST_LENGTH_IN_WHOLE_ROWS = 220
LEAST_TERMS = 4  # that the OEIS takes

QUICK_SECONDS = 1.0  # the longest count that is made for the terms, or for the b-file, by the estimates
MOST_B_FILE_TERMS = 10_000
MOST_EXAMPLES = 8  # matrices, or rows of a triangle
LEAST_ALIKE = 8  # terms in common with an OEIS entry, for a warning

PAPER = (
    'Vít Jelínek, <a href="https://doi.org/10.1016/j.jcta.2011.11.010">Counting general and self-dual '
    "interval orders</a>, J. Combin. Theory Ser. A 119 (2012), no. 3, 599-614; "
    '<a href="https://arxiv.org/abs/1106.2261">arXiv:1106.2261</a> [math.CO], 2011.'
)

Rows = list[list[mpz]]  # one for each index; in a list of counts, each has one term


class Draft:
    """The OEIS entry for a request with at most one statistic, from the request's first index on."""

    def __init__(self, request: Request, settings: Settings) -> None:
        rows = _quick_rows(request, settings, lambda rows: _lengths(rows)[-1] > DATA_LENGTH)
        whole = sum(length <= DATA_LENGTH for length in _lengths(rows))
        in_whole_rows = whole and _lengths(rows)[whole - 1] >= LEAST_LENGTH_IN_WHOLE_ROWS
        last = request.first + min(whole - bool(in_whole_rows), len(rows) - 1)

        self.request = request._replace(last=last)
        counts, confirmation = answer(_with_rows_above(self.request), settings, double_check=True)
        self.confirmation = str(confirmation)
        self.first_column, self.rows = _laid_out(self.request, counts)
        self.whole_request = request._replace(last=request.first + max(whole, 1) - 1)
        terms = [[term] for row in self.rows for term in row]
        self.terms = [term for (term,), end in zip(terms, _lengths(terms), strict=True) if end <= DATA_LENGTH]
        if len(self.terms) < LEAST_TERMS:
            raise _too_few_terms()

    def lines(self) -> Iterator[str]:
        function = None
        with suppress(RequestError):  # No sum gives these counts.
            function = GeneratingFunction(self.request)
        first_above_1 = next((place for place, term in enumerate(self.terms, 1) if abs(term) > 1), 1)
        command = command_of(self.whole_request, trim=bool(self.request.by))
        texts = {
            "I": [""],
            **self._data(),
            "N": [self._name()],
            "C": [*self._as_matrices(), f"Computed by: fishcount {command}"],  # `check` reads the last
            "H": [PAPER],
            "F": [*self._generating_function(function), *self._growth()],
            "e": self._triangle_begins() if self.request.by else self._objects(),
            "o": self._program(function),
            "Y": self._related(),
            "K": [self._keywords()],
            "O": [f"{mpz(self.request.first)},{first_above_1}"],
        }
        return (f"%{letter} {A_NUMBER} {text}".rstrip() + "\n" for letter in texts for text in texts[letter])

    def _data(self) -> dict[str, list[str]]:
        rest, lines = ",".join(map(str, self.terms)), {}
        for letter in "STU":
            end = (
                len(rest)
                if letter == "U" or len(rest) <= LINE_LENGTH
                else rest.rfind(",", 0, LINE_LENGTH) + 1
            )
            end = end or rest.find(",") + 1 or len(rest)  # A term is never broken.
            lines[letter], rest = [rest[:end]] * bool(rest), rest[end:]
        return lines

    def _name(self) -> str:
        request, cells = self.request, self.request.cells
        adjectives = "labeled " * cells.labelled + "primitive " * (cells.max_entry == 1)
        having = [_having(statistic, "k") for statistic in request.by]
        having += [_having(statistic, _in_words(span)) for statistic, span in request.where]
        text = f"{adjectives}{request.family.objects} of {request.index.phrase} n"
        text += f" with {' and '.join(having)}" * bool(having)
        if cells.entries or (cells.max_entry or 0) > 1:
            each = "the size of each class of indistinguishable elements"
            text += (
                f", in which {each if request.shape.is_order else 'each nonzero entry'} is {self._allowed()}"
            )
        if cells.given:
            text += f", weighted by the series {_in_x(cells.given.series)}"
        if request.modulus:
            text += f", modulo {mpz(request.modulus)}"
        if not request.by:
            return f"Number of {text}."
        d, low = self._last_column_less_n(), self.first_column
        columns = f"k >= {low}" if d is None else f"{low} <= k <= n" + f"{d:+}" * bool(d)
        rows = f"n >= {mpz(request.first)}"
        return f"Triangle read by rows: T(n,k) is the number of {text}, {rows}, {columns}."

    def _allowed(self) -> str:
        """The nonzero entries that the cell allows, such as 'odd and at most 5'."""
        entries, bound = self.request.cells.entries, self.request.cells.max_entry
        listed = [_in_words(span) for span in entries.intervals] if entries else []
        listed += [("even", "odd")[entries.parity]] if entries and entries.parity is not None else []
        return " and ".join(filter(None, [" or ".join(listed), f"at most {mpz(bound)}" if bound else ""]))

    def _last_column_less_n(self) -> int | None:
        """The d for which row n ends at k = n + d, if the rows show one and no condition ends that later."""
        request = self.request
        ends = {
            self.first_column + len(row) - 1 - n for n, row in zip(request.indices, self.rows, strict=True)
        }
        far = 10**9
        if len(ends) > 1 or request.modulus or request.up_to(far).largest(request.by[0]) < far + min(ends):
            return None
        return min(ends)

    def _keywords(self) -> str:
        sign = "sign" if min(self.terms) < 0 else "nonn"
        if not self.request.by:
            return sign
        grows_by_one = len(self.rows[0]) == 1 and self._last_column_less_n() is not None
        return f"{sign},{'tabl' if grows_by_one else 'tabf'}"

    def _as_matrices(self) -> Iterator[str]:
        """The same counts as matrices."""
        request, cells, shape = self.request, self.request.cells, self.request.shape
        entries = "0's and 1's" if cells.max_entry == 1 else "nonnegative integers"
        rules = [f"no zero row{' or column' * shape.is_order}"]
        rules += ["symmetry about the north-east diagonal"] * shape.is_mirrored
        if cells.entries or (cells.max_entry or 0) > 1:
            rules.append(f"each nonzero entry {self._allowed()}")
        values = [(request.index, "n"), *((statistic, "k") for statistic in request.by)]
        values += [(statistic, _in_words(span)) for statistic, span in request.where]
        statistics = " and ".join(f"{statistic.in_matrix} is {value}" for statistic, value in values)
        modulo = f", modulo {mpz(request.modulus)}," if request.modulus else ""
        yield (
            f"{self._term} counts{modulo} the upper-triangular square matrices of {entries} "
            f"with {' and '.join(rules)}, in which {statistics}."
        )
        if cells.labelled:
            yield "Each matrix counts as many times as the multinomial coefficient of its entries."
        if cells.given:
            pairs = ", taking one of each symmetric pair" * shape.is_mirrored
            series = _in_x(cells.given.series)
            yield f"Each matrix counts as the product of [x^j] ({series}) over its entries j{pairs}."

    @property
    def _term(self) -> str:
        return "T(n,k)" if self.request.by else "a(n)"

    def _generating_function(self, function: GeneratingFunction | None) -> Iterator[str]:
        if function is None:
            return
        yield plain_text(function)
        if self.request.by or self.request.first:
            labellings = (
                "" if not function.exponential_in else "/n!" if function.exponential_in == x else "/k!"
            )
            monomial, first = "x^n" + "*y^k" * len(self.request.by) + labellings, mpz(self.request.first)
            yield f"{self._term} is the coefficient of {monomial} in that series, for n >= {first}."

    def _growth(self) -> Iterator[str]:
        request = self.request
        if request.by or request.where or request.modulus or request.index == MAGNITUDE:
            return
        with suppress(RequestError):  # The cell has no growth law.
            law = growth_law(request)
            formula, parts = law.with_parts
            (C,) = names("C")
            constant = Definition(C, law.constant.formula)
            unproved = "" if law.constant.status.startswith("proved") else "Conjecture: "
            yield f"{unproved}a(n) ~ {OEIS.where(C * formula, [*parts, constant])}."

    def _triangle_begins(self) -> Iterator[str]:
        rows = [list(map(str, row)) for row in self.rows[:MOST_EXAMPLES]]
        widths = [max(len(row[k]) for row in rows if row[k:]) for k in range(max(map(len, rows)))]
        yield "Triangle begins:"
        yield from ("  " + ", ".join(map(str.rjust, row, widths)) + ";" for row in rows)
        yield "  ..."

    def _objects(self) -> Iterator[str]:
        """The matrices of the last of the first few indices that has only a few."""
        request, shown = self.request, None
        for n, (count,) in islice(zip(request.indices, self.rows, strict=True), MOST_EXAMPLES):
            if request.modulus or abs(count) > 10 * MOST_EXAMPLES:
                break
            found = list(islice(matrices(request, n), MOST_EXAMPLES + 1))
            if len(found) > MOST_EXAMPLES:
                break
            shown = (n, count, found) if n and found else shown
        if shown:
            n, count, found = shown
            weight = weigher(request.up_to(n))
            weighted = any(weight(matrix) != 1 for matrix in found)
            yield f"a({n}) = {count} counts these matrices{', each as often as is shown' * weighted}:"
            yield from (
                f"  {dumps(matrix)}".replace(", ", ",") + f": {mpz(weight(matrix))}" * weighted
                for matrix in found
            )

    def _program(self, function: GeneratingFunction | None) -> Iterator[str]:
        if function:
            first, *rest = program_of(function)
            yield from (f"(PARI) {first}", *rest)

    def _related(self) -> Iterator[str]:
        request = self.request
        sums = oeis_entry_for(request._replace(by=())) if request.by and not request.modulus else None
        plain = request._replace(by=(), where=())
        bases = [plain, plain._replace(cells=ANY_ENTRY), make_request("general"), half_of(plain) or plain]
        found = [sequence.a_number for sequence in sequences_in(request)]
        found += [record.a_number for record in map(oeis_entry_for, bases) if record]
        if sums:
            yield f"Row sums give {sums.a_number}."
        if others := sorted({*map(str, found)} - {sums and sums.a_number}):
            yield f"Cf. {', '.join(others)}."

    def duplicate(self) -> str | None:
        """A warning if the counts are an OEIS entry of our table, or a multiple of one."""
        request, advice = self.request, "so add to that entry rather than submit a new one"
        if request.modulus and (record := oeis_entry_for(request)):
            return f"these are the residues of OEIS {record.a_number}"
        if record := oeis_entry_for(request):
            return f"these counts are OEIS {record.a_number}, {advice}"
        if (half := half_of(request)) and (record := oeis_entry_for(half)):
            return f"after reduced size 0, these counts are twice OEIS {record.a_number}, {advice}"
        for record in oeis_catalogue().values():
            if factor := _factor(self.terms, record.published):
                multiple = f"{factor} times " * (factor != 1) + f"OEIS {record.a_number}"
                return f"the terms of this draft agree with {multiple}, but perhaps for the first few"
        return None

    def b_file_command(self, settings: Settings) -> str:
        """The command for the most indices that are quick, and whose terms the OEIS takes."""
        too_long = mpz(10) ** MOST_DIGITS

        def fitting(rows: Rows) -> int:
            ends = accumulate(map(len, rows))
            past = (
                end > MOST_B_FILE_TERMS or max(map(abs, row)) >= too_long
                for row, end in zip(rows, ends, strict=True)
            )
            return next((at for at, is_past in enumerate(past) if is_past), len(rows))

        request = self.request
        rows = _quick_rows(request, settings, lambda rows: fitting(rows) < len(rows))
        longest = request._replace(last=max(request.first + fitting(rows) - 1, request.last))
        return f"fishcount {command_of(longest, trim=bool(request.by))} --format bfile --output b000000.txt"

    @property
    def search_address(self) -> str:
        """A search for some terms after the first, since OEIS entries differ in how they start."""
        return "https://oeis.org/search?q=" + ",".join(
            map(str, self.terms[1:][: 24 if self.request.by else 12])
        )


def _quick_rows(request: Request, settings: Settings, are_enough: Callable[[Rows], bool]) -> Rows:
    """The rows from the first index on, until they are enough or the next would not be quick."""

    def up_to(further: int) -> Request:
        return _with_rows_above(request._replace(last=request.first + further))

    def is_quick(further: int) -> bool:
        return estimate(up_to(further), cores=settings.cores).seconds <= QUICK_SECONDS

    if not is_quick(0):
        raise _too_few_terms()
    further = 0
    while True:
        wanted = max(3 * further // 2, LEAST_TERMS)
        further = wanted if is_quick(wanted) else largest_within(wanted, is_quick)
        counts = answer(up_to(further), settings).counts
        _, rows = _laid_out(request._replace(last=request.first + further), counts)
        if further < wanted or are_enough(rows):
            return rows


def _too_few_terms() -> RequestError:
    return RequestError(
        f"an OEIS entry needs {LEAST_TERMS} terms within {DATA_LENGTH} characters, and these counts are too "
        "long or too slow for that; lower --from, or choose smaller counts"
    )


def _with_rows_above(request: Request) -> Request:
    return from_row_1(request) if request.by else request


def _laid_out(request: Request, counts: Counts) -> tuple[int, Rows]:
    """The first column, and the rows."""
    if not request.by:
        return 0, [[counts.get((n,), mpz())] for n in request.indices]
    _, first_column, rows = trimmed(counts, request.indices)
    return first_column, rows


def _lengths(rows: Rows) -> list[int]:
    """The characters up to the end of each row, when the terms are joined by ", "."""
    return [end - 2 for end in accumulate(sum(len(str(term)) + 2 for term in row) for row in rows)]


def _factor(terms: list[mpz], published: list[mpz]) -> mpz | None:
    """The whole number by which the terms are a multiple of the published ones, after a few of either."""
    for ours, theirs in ((1, 0), (1, 1), (1, 2), (2, 0), (2, 1), (1, 3)):
        pairs = list(zip(terms[ours:], published[theirs:], strict=False))
        factor = next((a // b for a, b in pairs if b), None)
        if len(pairs) >= LEAST_ALIKE and factor and all(a == factor * b for a, b in pairs):
            return factor
    return None


def _having(statistic: Statistic, value: str) -> str:
    """Such as 'k minimal elements' for a number of things, and 'magnitude k' for any other statistic."""
    is_plural = re.search(r"s\b", statistic.phrase) and not statistic.phrase.startswith("sum")
    if not is_plural:
        return f"{statistic.phrase} {value}"
    things = statistic.phrase
    if value in ("1", "at least 1", "at most 1"):
        things = re.sub(r"(ie|(?<=ss)e)?s\b", lambda ending: "y" * (ending[1] == "ie"), things, count=1)
    return f"{value} {things.replace('entr', 'matrix entr')}"


def _in_words(span: Span) -> str:
    if span.only is not None:
        return str(span)
    if span.high is None:
        return f"at least {mpz(span.low)}"
    return f"from {mpz(span.low)} to {mpz(span.high)}" if span.low else f"at most {mpz(span.high)}"


def _in_x(series: Rational) -> str:
    """The series of --cell with the OEIS's stars for products."""
    return re.sub(r"(?<=\d)x", "*x", str(series))
