"""Where Windows differs. This module is tested by simulation only."""

import errno
import os
from collections.abc import Iterable, Iterator

from fishcount.text import on_windows


def is_closed_pipe(error: OSError) -> bool:
    """Whether this error in writing to standard output means that the reader has gone."""
    return isinstance(error, BrokenPipeError) or (on_windows() and error.errno == errno.EINVAL)


def expanded(arguments: Iterable[str]) -> Iterator[str]:
    """The arguments with ~ and wildcards expanded, which on Windows is left to each program.

    A pattern that matches no file stays as it is.
    """
    if not on_windows():
        yield from arguments
        return
    from glob import glob

    for argument in map(os.path.expanduser, arguments):
        pattern = argument.replace("[", "[[]")  # On Windows a bracket is an ordinary character.
        is_pattern = "*" in argument or "?" in argument
        yield from (is_pattern and sorted(glob(pattern, recursive=True))) or [argument]
