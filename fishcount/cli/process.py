"""The process around a command: its arguments, signals, closed pipes, full disks and exit code.

The command runs on a second thread, because Python handles signals only between the main thread's steps, and
one big product can take many seconds. What differs on Windows is tested by simulation only.
"""

import errno
import gc
import io
import os
import signal
import sys
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from typing import TextIO

import click

from fishcount.cli.files import undo_all
from fishcount.cli.group import fishcount
from fishcount.cli.hints import usage_message
from fishcount.cli.messages import complain
from fishcount.errors import DisagreementError, FishcountError, ObjectError
from fishcount.limits.machine import share_one_heap
from fishcount.text import on_windows

DISAGREES, REFUSED, PIPE_CLOSED = 1, 2, 141


def main() -> None:
    """The installed command: set up the streams and signals, run the command line, and exit with its code."""
    if "_FISHCOUNT_COMPLETE" in os.environ:
        fishcount.main(prog_name="fishcount")
    sys.stdout, sys.stderr = _dependable(sys.stdout), sys.stderr or io.StringIO()
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):  # The last is Ctrl-Break on Windows.
        # A signal that is ignored, as under nohup, stays ignored.
        if hasattr(signal, name) and signal.getsignal(getattr(signal, name)) is not signal.SIG_IGN:
            signal.signal(getattr(signal, name), _stop)
    # Allocate 8 MB and free it. glibc then reuses freed blocks up to that size, and no longer returns each
    # to the system, so GMP causes far fewer page faults.
    bytes(8 * 2**20)
    share_one_heap()
    codes: list[int] = []
    worker = threading.Thread(target=lambda: codes.append(run(sys.argv[1:])), daemon=True)
    worker.start()
    while worker.is_alive():
        worker.join(0.1)
    try:
        sys.stdout.flush()
    except OSError:
        # The rest of the buffer can never be written. Discard it, or Python would print an error at exit.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    gc.freeze()  # The garbage collection at exit would take a tenth of a small request's time.
    sys.exit(codes[0] if codes else REFUSED)


def run(arguments: Sequence[str]) -> int:
    """Run a command line, and give its exit code."""
    try:
        try:
            with fishcount.make_context("fishcount", list(expanded(arguments))) as context:
                fishcount.invoke(context)
        finally:
            sys.stdout.flush()
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.UsageError as error:
        complain(usage_message(error))
    except FishcountError as error:
        complain(str(error))
        return DISAGREES if isinstance(error, DisagreementError | ObjectError) else REFUSED
    except MemoryError:
        complain("the memory ran out; ask for less, or free some")
    except OSError as error:
        if _is_closed_pipe(error):
            return PIPE_CLOSED
        complain(f"cannot write the output: {error.strerror}; free some space, or send it elsewhere")
    else:
        return 0
    return REFUSED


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


def _is_closed_pipe(error: OSError) -> bool:
    """Whether this error in writing to standard output means that the reader has gone."""
    return isinstance(error, BrokenPipeError) or (on_windows() and error.errno == errno.EINVAL)


def _dependable(stream: TextIO | None) -> TextIO:
    """The stream with LF line ends, and a buffer even under PYTHONUNBUFFERED, which hides a short write."""
    if stream is None:
        complain("standard output is closed; redirect it to a file, or to the null device")
        sys.exit(REFUSED)
    buffer = open(stream.fileno(), "wb", closefd=False)  # noqa: SIM115
    return io.TextIOWrapper(buffer, stream.encoding, "backslashreplace", "\n", line_buffering=stream.isatty())


def _stop(number: int, _frame: object) -> None:
    undo_all()
    os._exit(128 + number)
