"""What all public functions share: the help on their keywords, errors that name keywords, and the bar."""

import functools
import inspect
import re
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import ParamSpec, TypeVar

from fishcount.counting.planner import METHODS
from fishcount.errors import FishcountError
from fishcount.families.request import DEFAULT_SIZE, FAMILIES
from fishcount.families.statistics import BY_NAME, STATISTICS
from fishcount.input.arguments import Number
from fishcount.limits.progress import Bar
from fishcount.limits.work import Settings, make_settings

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")

KEYWORDS = {
    "family": f"One of {', '.join(FAMILIES)}.",
    "size": f"The last size, which for reduced is the reduced size; {DEFAULT_SIZE} if no range is given.",
    "magnitude": "The last magnitude, to index by the matrix's dimension; the entries then need a bound.",
    "start": "The first index.",
    "last": "Give the last index alone.",
    "by": "The statistics that split each count, as a name or a list of names.",
    "of": "The statistic whose mean and variance are taken.",
    "trim": "Leave out the margins that hold only zeros, as the OEIS does. The rows then start at index 1.",
    "primitive": "Entries at most 1: no two elements are indistinguishable.",
    "max_entry": "Entries at most this number.",
    "labelled": "Labelled elements.",
    "labeled": "The same as labelled.",
    "entries": "The nonzero entries allowed, as [1, range(3, 7)] or '1,3..6' or 'odd'.",
    "cell": "The series of one cell, whose coefficient of x^k is the weight of the entry k: text such as "
    "'(1+x)/(1-x)', a SymPy expression, or a polynomial's coefficients from x^0 up.",
    "where": "Only objects with these values of statistics, as {'isolated': 0, 'minimal': range(2, 6)} or "
    "'isolated=0, minimal>=2'.",
    "mod": "Counts modulo this number.",
    "method": f"One of {', '.join(METHODS)}: the fastest one, the paper's sum, or matrices one by one.",
    "double_check": "Confirm by a second calculation, or else raise DisagreementError.",
    "jobs": "The cores to use; all by default.",
    "force": "Run past the limits on time and memory.",
    "progress": "Show a bar on standard error once the call has lasted a second.",
}

_FLAGS = ("last", "trim", "primitive", "labelled", "double_check", "force")

# An option with any value that follows it, or else text in quotes, which may itself hold quotes.
_OPTION_OR_QUOTE = re.compile(
    r"""
    (?<![\w-]) --(?P<option>[a-z][a-z-]+)
        (?: [ ] (?P<value> '[^']*' | "[^"]*" | [\w-]+ (?: (?:=|,|\.\.) \w+ )* ) )?
    | (?<!\w) (?P<quote>['"]) .*? (?P=quote) (?!\w) (?: [^'"]* (?<!\s) (?P=quote) (?!\w) )*
    """,
    re.VERBOSE,
)


def public(function: Callable[Parameters, Result]) -> Callable[Parameters, Result]:
    """Make a function's errors name keywords, and add to its docstring those that it does not explain."""

    @functools.wraps(function)
    def call(*args: Parameters.args, **keywords: Parameters.kwargs) -> Result:
        with keywords_in_errors():
            return function(*args, **keywords)

    call.__doc__ = _with_help(inspect.getdoc(function) or "", list(inspect.signature(function).parameters))
    return call


def _with_help(docstring: str, parameters: list[str]) -> str:
    """The docstring, and then each parameter that has no line `name: ...` in it."""
    unexplained = [name for name in parameters if name in KEYWORDS and f"\n{name}: " not in docstring]
    lines = [f"{name}: {KEYWORDS[name]}" for name in unexplained]
    if {"by", "of", "where"} & set(parameters):
        names = (s.name + f" ({', '.join(s.aliases)})" * bool(s.aliases) for s in STATISTICS)
        lines += ["", f"Statistics: {', '.join(names)}."]
    wrapped = (textwrap.fill(line, 100, subsequent_indent="    ", break_on_hyphens=False) for line in lines)
    return "\n".join([docstring, "", *wrapped])


@contextmanager
def keywords_in_errors() -> Iterator[None]:
    try:
        yield
    except FishcountError as error:
        error.args = (with_keywords(str(error)),)
        raise


def with_keywords(message: str) -> str:
    """A message of the command line, with keywords in place of its options. Text in quotes is the user's.

    >>> print(with_keywords("--from 9 is past '--size'; raise --size, or try --force or --by minimal"))
    start=9 is past '--size'; raise size=, or try force=True or by='minimal'
    """
    message = _OPTION_OR_QUOTE.sub(
        lambda m: _keyword(m["option"], m["value"]) if m["option"] else m[0], message
    )
    return message.replace("; 'fishcount oeis' lists", "; oeis_entries() lists")


def _keyword(option: str, following: str | None) -> str:
    """The option as a keyword. What follows it is its value, or else the next word of the sentence."""
    keyword = "start" if option == "from" else option.replace("-", "_")
    if following and keyword not in _FLAGS:
        if re.fullmatch(r"""['"].*|[A-Z]|-?[0-9]+""", following):
            return f"{keyword}={following}"
        if keyword == "where" and following in BY_NAME:
            return f"where[{following!r}]"
        if following in (*BY_NAME, *METHODS, "odd", "even") or re.search(r"[=,.]", following):
            return f"{keyword}={following!r}"
    return f"{keyword}={'True' * (keyword in _FLAGS)}" + (f" {following}" if following else "")


@contextmanager
def running(jobs: Number, force: bool, progress: bool, title: str = "Counting") -> Iterator[Settings]:
    """The settings for a block of work, with a bar of this title if `progress` asks for one."""
    settings = make_settings(jobs, force)
    if not progress:
        yield settings
        return
    bar = Bar(title)
    bar.start()
    try:
        yield settings._replace(progress=bar.report)
        bar.report(1.0)
    finally:
        bar.close()
