"""Text that comes from users: matching it against known names, and showing it safely."""

import os
import re
from collections.abc import Iterable

SHORTEST_ABBREVIATION = 3
# One slip away from a shorter name lies another word: inv is no misspelling of int.
SHORTEST_MISSPELT = 4
# After so many equal letters, two others at the end still make the same word: minimum and minimal.
SHORTEST_STEM = 5


def normal_form(name: str) -> str:
    """The name without what people vary: case, hyphens, underscores and spaces."""
    return "".join(name.lower().replace("-", " ").replace("_", " ").split())


def did_you_mean(name: str, choices: Iterable[str], prefix: str = "") -> str:
    """A space and a question that offers the one choice which `name` misspells or abbreviates.

    A wrong suggestion is worse than none, so a mere likeness gives "", and so does a tie.

    >>> did_you_mean("sise", ["size", "last"], "--"), did_you_mean("perm", ["permutation", "poset"])
    (' Did you mean --size?', ' Did you mean permutation?')
    >>> did_you_mean("rmin", ["min", "minimal"]), did_you_mean("mat", ["matrix", "matching"])
    ('', '')
    """
    typed = normal_form(name)
    matches = {
        choice
        for choice in choices
        if _abbreviates(typed, normal_form(choice)) or _misspells(typed, normal_form(choice))
    }
    return f" Did you mean {prefix}{matches.pop()}?" if len(matches) == 1 else ""


def _abbreviates(typed: str, choice: str) -> bool:
    return typed == choice or (len(typed) >= SHORTEST_ABBREVIATION and choice.startswith(typed))


def _misspells(typed: str, choice: str) -> bool:
    """Whether one letter is missing, extra or wrong, two neighbours are swapped, or only the ending differs.

    Two slips already turn internal into external, and a slip in the first letter turns last into fast.
    """
    if len(choice) < SHORTEST_MISSPELT or typed[:1] != choice[:1]:
        return False
    same = next((at for at, (a, b) in enumerate(zip(typed, choice, strict=False)) if a != b), None)
    if same is None:
        return abs(len(typed) - len(choice)) == 1
    ours, theirs = typed[same:], choice[same:]
    swapped = ours[1:2] + ours[:1] + ours[2:]
    has_other_ending = same >= SHORTEST_STEM and len(ours) == len(theirs) == 2
    return theirs in (ours[1:], swapped) or theirs[1:] in (ours, ours[1:]) or has_other_ending


def printable(text: str) -> str:
    r"""The text with control characters spelt out, so that it cannot act on a terminal.

    >>> print(printable("b\x1b[2J.txt"))
    b\x1b[2J.txt
    """
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def quoted(text: str, most: int = 40) -> str:
    """Enough of the text to find it by, for a message."""
    return f"'{printable(text if len(text) <= most else text[:most] + '...')}'"


def on_windows() -> bool:
    return os.name == "nt"


def shell_word(word: str, always_quoted: bool = False) -> str:
    """The word as one argument of a command that we suggest or record, in quotes if the shell needs them.

    On Windows those are double quotes, the only ones that both cmd and PowerShell know.
    """
    plain = r"[\w+=:./\\-]+" if on_windows() else r"[\w@%+=:,./-]+"
    if re.fullmatch(plain, word, re.ASCII) and not always_quoted:
        return word
    if on_windows():  # Backslashes are doubled only before a quote, the closing one included.
        return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', r"\"") + '"'
    return "'" + word.replace("'", "'\"'\"'") + "'"


def plural(number: int, noun: str) -> str:
    return f"{number} {noun}" + "s" * (number != 1)
