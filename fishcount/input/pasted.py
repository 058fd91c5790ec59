"""What stands around the numbers in pasted text: prompts, names of types, LaTeX and delimiters.

Each is recognised here alone, so that `check`, `convert` and the look-up agree on it.
"""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence

from fishcount.input.characters import rewritten
from fishcount.input.decoding import Line

# A prompt takes one space with it, so that the columns of what follows stay in line.
_PROMPT = re.compile(
    r"""\s*(?: (?:[A-Za-z][\w.:()]{0,30} | (?:\([0-9:]+\)\ )?gp\ ?)>(?=\s|$) | gp\ ?>  # gap>, julia>, gp >
             | >{1,3}(?![0-9=>]) | >>>                        # R, Maple, Magma and Python, or a mail's quote
             | \?(?=\s*$|\s+(?![\s+])|[a-z]\w*[ (=])          # PARI/GP
             | sage: | In\ ?\[[0-9]+\]:=? | \(%i[0-9]+\)      # Sage, IPython, Mathematica and Maxima
             | (?:[\w.-]+@\S{1,200}?)?\$(?=\s|$)(?![^$]*\$(?![\w({]))  # a shell, as against LaTeX's $ x $
         )\ ?""",
    re.VERBOSE,
)
# Python's and Sage's dots, and R's plus, as against a plus that continues a series.
_CONTINUATION = re.compile(r"\s*(?:\.{3,4}:?|\+(?!\s*(?:[0-9]*[ *]?[a-z](?:\^|\*\*)|O[(\[])))(?:\s|$)")
# The label of an answer in PARI/GP, IPython, Mathematica and Maxima.
ANSWER = re.compile(r"^\s*(?:%[0-9]+ ?=|Out ?\[[0-9]+\](?://\w+)? ?[=:]|\(%o[0-9]+\)(?:/[TR]/)?)")

_TYPE_OF_NUMBER = re.compile(
    r"\b(?:f?mpz|Integer|ZZ|big|BigInt|(?:np\.|numpy\.)?(?:u?int|float)[0-9]+)\((-?[0-9][0-9.e+-]*)\)"
)
_TYPE_OF_LIST = re.compile(
    r"""(?<![\w.])(?:(?:np\.|numpy\.)?array|[Ll]ist|Vec|Vecsmall|[Vv]ector|[Mm]atrix|Mat|c|Any|BigInt|U?Int[0-9]*)
        (?=\(\[|[(\[]\s*(?:$|-?[0-9]+[L.]?\s*,))
      | (?:,\s*|\ )?(?:dtype=[\w.'<]+(?=\))|shape=\([0-9,\ ]*\))""",
    re.VERBOSE,
)

LATEX_ARGUMENT = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]{0,200}\}){0,200}\}){0,400}\}"
LATEX_COMMENT = re.compile(r"(?<!(?<!\\)\\)%.*")
LATEX_ROW_END = re.compile(
    r"\\\\\*?(?:\[[-0-9. ]*[a-z\\]{2,20}\])?|\\(?:cr|tabularnewline|end(?:first|last)?(?:head|foot))\b"
)
LATEX_THOUSANDS = re.compile(r"(?<=[0-9])(?:\\[,; ]|\{,\}|~|\\thinspace ?)(?=[0-9]{3}(?![0-9]))")
_LATEX = (
    (LATEX_COMMENT.pattern, ""),
    (LATEX_ROW_END.pattern, r"\\cr "),
    (r"\\begin\{\w*matrix\*?\}(?:\[[lcr]\])?", r"\\begin{matrix}"),
    (rf"\\begin\{{(?:tabular[x*]|tabulary)\}}{LATEX_ARGUMENT}", r"\\begin{tabular}"),  # without its width
    (rf"\\begin\{{(?:tabular|longtable|array)\}}(?:\[[a-z]\])?\s*{LATEX_ARGUMENT}", r"\\begin{matrix}"),
    (r"\\end\{(?:\w*matrix|tabular[xy]?|longtable|array)\*?\}", r"\\end{matrix}"),
    (r"\\(?:begin|end)\{(?!matrix\})[a-z*]+\}(?:\[[a-zA-Z!]*\])?", ""),
    (r"\\(?:hline|(?:top|mid|bottom)rule)\b", r"\\hline "),
    (r"\\[dt]?frac\{([0-9]+)\}\{([0-9]+)\}", r"\1/\2"),
    (r"\\[lcvd]?dots[bc]?\b", "..."),
    (r"\\[,;:!\s]|~|\\q?quad\b", " "),
    (r"\\(?:left|right|displaystyle)\b|\\[][()]|\$", ""),
)

_GROUPED = r"-?[0-9]{1,3}(?:,[0-9]{3})*"
_MARK_IN_A_NAME = re.compile(r"[^\W\d]\w{0,40} ?[;|&] ?[^\W\d]")


def after_prompts(lines: Iterable[Line]) -> Iterator[tuple[Line, str]]:
    """Yield each line, none of which is blank, with what is left of it after all its prompts.

    >>> [rest for _, rest in after_prompts([Line(1, ">>> ... 0 1"), Line(2, "1 1"), Line(3, "gap> gap> ")])]
    ['0 1', '1 1', '']
    """
    in_gp = typing = below_a_list = False  # `typing` is whether the line above had a prompt.
    for line in lines:
        text, end = line.text, 0
        # A lone ? stands for an unknown term, unless it ends a session of PARI/GP.
        if not text[0].isdigit() and (text.strip() != "?" or in_gp or below_a_list):
            while prompt := _PROMPT.match(text, end) or ((typing or end) and _CONTINUATION.match(text, end)):
                end = prompt.end()
        in_gp, typing = in_gp or "?" in text[:end] or text[0] == "%", end > 0
        if text[end:].strip():
            below_a_list = text[-1] in "])"
        yield line, text[end:]


def without_types(text: str) -> str:
    """
    >>> without_types("array([ZZ(1), np.int64(2)], dtype=object)")
    '([1, 2])'
    """
    return _TYPE_OF_LIST.sub("", _TYPE_OF_NUMBER.sub(r"\1", text))


def plain_latex(text: str) -> str:
    r"""The text with one spelling for an array, a row's end and a rule, and without spacing or dollars.

    >>> print(plain_latex(r"$\left(\begin{array}{cc} \toprule 1 &\,\frac{1}{2} \\[2pt] \end{array}\right)$"))
    (\begin{matrix} \hline  1 & 1/2 \cr  \end{matrix})
    """
    return rewritten(text, _LATEX)


def delimiter_of(texts: Sequence[str]) -> str | None:
    """The one character that separates the fields of these lines, or None for white space.

    >>> delimiter_of(["R&D,1,2", "M&A,3,4"]), delimiter_of(["0,5;1", "2;3"]), delimiter_of(["7 1,014"])
    (',', ';', None)
    """
    for delimiter in ";|\t&":
        if all(delimiter in text.strip(" ").rstrip(";") for text in texts) and any(
            delimiter in _MARK_IN_A_NAME.sub("", text.strip().rstrip(";")) for text in texts
        ):
            return delimiter
    if all(";" in text for text in texts) and not any("," in text for text in texts):
        return ";"
    # Commas may also group thousands, after indices and spaces or in a column of their own.
    grouped = re.compile(rf"\s*(?:[0-9]+\s+)*{_GROUPED}\s*")
    if "," not in texts[0] and all(map(grouped.fullmatch, texts)):
        return None
    spaced = re.compile(rf"\s*[0-9]+\s+(?:-?[0-9]+|{_GROUPED})\s*")
    if 2 * sum(spaced.fullmatch(text) is not None for text in texts) >= len(texts):
        return None
    return next((delimiter for delimiter in ",;" if any(delimiter in text for text in texts)), None)


def fields_of(text: str, delimiter: str | None) -> list[str]:
    """The fields of a line, without their quotes. Bars at both edges of the line are a table's frame."""
    if delimiter == "|" and text.strip().startswith("|") and text.strip().endswith("|"):
        text = text.strip()[1:-1]
    if '"' not in text:
        return [field.strip() for field in text.split(delimiter)]
    if not delimiter:
        return [field.strip('"') or field for field in re.findall(r'"[^\W\d][^"]*"(?!\S)|\S+', text)]
    # The csv module refuses long fields, so runs of digits wait outside.
    digits = iter(re.findall("[0-9]+", text))
    try:
        fields = next(csv.reader([re.sub("[0-9]+", "0", text)], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return [text]
    return [re.sub("0", lambda _: next(digits), field).strip() for field in fields]


def words_in(text: str) -> list[str]:
    """The fields of a line that are not empty, where every delimiter counts, and white space too."""
    return re.findall(r'[^\s,;|"]+', text)


def trimmed(fields: list[str]) -> list[str]:
    """The row without the empty fields that pad its end."""
    end = len(fields)
    while end and not fields[end - 1]:
        end -= 1
    return fields[:end]
