"""Writing a file so that it is either replaced whole or left as it was, even if a signal ends the process.

The result gathers in a temporary file beside the target, the draft, which is then renamed to the target. A
target that can be written but not replaced gets a copy of the draft instead, and a pipe or device needs none.

A signal ends the process while the command's thread is still at work, so no `finally` of that thread runs.
What must be undone, such as a draft, is therefore noted by `undone_afterwards`, for `undo_all` to find.
"""

import errno
import io
import os
import re
import stat
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from typing import BinaryIO, cast

from fishcount.errors import FileError
from fishcount.text import printable

_REMEDIES = {
    errno.ENOENT: "create its folder first, or choose another path",
    errno.EISDIR: "name a file inside it",
    errno.EACCES: "change its permissions or those of its folder, or choose another path",
    errno.EROFS: "choose a path on a writable disk",
    errno.ENOSPC: "free some space, or choose another disk",
    errno.EDQUOT: "free some space, or choose another disk",
}

# Held while a file is made or put in place, so that a signal never finds that step half done.
_LOCK = threading.RLock()

_pending: list[Callable[[], None]] = []


def require_writable(path: str) -> None:
    """Find out now what would stop the write after a long computation."""
    with _explained(path):
        if os.path.isdir(path) or not os.path.basename(path):
            raise OSError(errno.EISDIR, "it is a folder")
        with suppress(FileNotFoundError):
            os.stat(path)  # A name may be too long, or a link may loop.
            if not os.access(path, os.W_OK):
                raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        if not _is_stream(path):
            with _draft_of(os.path.realpath(path)):
                pass


@contextmanager
def replacing(path: str) -> Iterator[BinaryIO]:
    """A file to write to, whose content replaces that of `path` only if the block ends without an error.

    A symbolic link stays a link, and an existing file keeps its permissions. If the finished content
    cannot be put in place, as when a spreadsheet on Windows holds the file open, it gets another name.
    """
    with _explained(path):
        if _is_stream(path):
            with open(path, "ab") as stream:
                yield stream
            return
        target = os.path.realpath(path)
        with _draft_of(target) as (draft, beside):
            yield draft
            draft.flush()
            if beside:
                os.fsync(draft.fileno())
            try:
                if not beside:
                    _copy_in_place(draft, target)
                elif not _renamed(draft, target):
                    with open(draft.name, "rb") as source:
                        _copy_in_place(source, target)
            except OSError as error:
                if kept := _kept(draft, beside, target):
                    raise FileError(_kept_message(path, error, kept)) from None
                raise


@contextmanager
def undone_afterwards(undo: Callable[[], None]) -> Iterator[None]:
    """Call `undo` when the block ends, or when a signal ends the process first."""
    _pending.append(undo)
    try:
        yield
    finally:
        with _LOCK:
            _pending.remove(undo)
            undo()


def undo_all() -> None:
    """Undo every open block, the latest first. The process must end next, as the lock is never released."""
    _LOCK.acquire()
    for undo in reversed(_pending):
        with suppress(Exception):
            undo()


def _is_stream(path: str) -> bool:
    """Whether the path is a device, a pipe or an open descriptor, which can be written but not replaced."""
    if re.fullmatch(r"/dev/(stdout|stderr|fd/\d+)|/proc/self/fd/\d+", os.path.abspath(path)):
        return True
    return os.path.exists(path) and not os.path.isfile(path)


@contextmanager
def _draft_of(target: str) -> Iterator[tuple[BinaryIO, bool]]:
    """A temporary file that gathers the result, and whether it is in the target's folder."""
    with ExitStack() as stack:
        try:
            draft, beside = stack.enter_context(_temporary_beside(target)), True
        except OSError as error:
            if not _stays_in_place(target, error):
                raise
            draft, beside = stack.enter_context(_temporary_elsewhere()), False
        yield draft, beside


@contextmanager
def _temporary_beside(target: str) -> Iterator[BinaryIO]:
    """A new file in the target's folder, with the target's permissions. It is removed unless renamed."""
    path = os.path.join(os.path.dirname(target), f".fishcount-{os.urandom(6).hex()}.tmp")
    opened: list[BinaryIO] = []

    def remove() -> None:
        with suppress(OSError):
            for file in opened:
                file.close()  # Windows removes no open file.
        with suppress(OSError):
            os.remove(path)

    with undone_afterwards(remove):
        with _LOCK:
            opened.append(open(path, "xb"))  # noqa: SIM115
        with suppress(OSError):  # A container may have no name for the owner of a mounted file.
            old = os.stat(target)
            os.chmod(path, stat.S_IMODE(old.st_mode))
            if hasattr(os, "chown"):
                os.chown(path, old.st_uid, old.st_gid)
        yield opened[0]


def _temporary_elsewhere() -> BinaryIO:
    from tempfile import TemporaryFile

    try:
        return cast(BinaryIO, TemporaryFile())  # On Windows it is a wrapper of the file.
    except OSError:  # A read-only container has no folder to write in at all.
        return io.BytesIO()


def _renamed(draft: BinaryIO, target: str) -> bool:
    """Rename the draft to the target. False if the target can only be written in place."""
    with _LOCK:
        draft.close()
        try:
            os.replace(draft.name, target)
        except OSError as error:
            if _stays_in_place(target, error):
                return False
            raise
    return True


def _stays_in_place(target: str, error: OSError) -> bool:
    """Whether the error means that the target can be written but not replaced.

    That is so for a file that is mounted by itself, as by `docker -v`, or that is in a read-only folder.
    """
    causes = errno.EBUSY, errno.EXDEV, errno.EROFS, errno.EACCES, errno.EPERM
    return error.errno in causes and os.path.isfile(target)


def _copy_in_place(source: BinaryIO, target: str) -> None:
    """Overwrite the target. Any extra space is claimed first, so a full disk leaves the old content whole."""
    from shutil import copyfileobj

    size = source.seek(0, os.SEEK_END)
    with _LOCK:
        old_size = os.path.getsize(target)
        try:
            with open(target, "ab") as file:
                source.seek(old_size)
                copyfileobj(source, file)
        except OSError:
            os.truncate(target, old_size)
            raise
        with open(target, "r+b") as file:
            source.seek(0)
            copyfileobj(source, file)
            file.truncate(size)
            os.fsync(file.fileno())


def _kept(draft: BinaryIO, beside: bool, target: str) -> str | None:
    """Save a finished draft under a new name like the target's. Give that path, or None if it fails too."""
    from shutil import copyfileobj
    from tempfile import mkstemp

    folder, name = os.path.split(target)
    stem, ending = os.path.splitext(name)
    with _LOCK, suppress(OSError):
        descriptor, path = mkstemp(ending, f"{stem[:40]}-", folder if beside else None)
        try:
            with open(descriptor, "wb") as file:
                if not beside:
                    draft.seek(0)
                    copyfileobj(draft, file)
            if beside:
                os.replace(draft.name, path)
        except OSError:
            os.remove(path)
        else:
            return path
    return None


def _kept_message(path: str, error: OSError, kept: str) -> str:
    may_be_open = error.errno in (errno.EACCES, errno.EBUSY)
    remedy = "close any program that has the file open" if may_be_open else _remedy(error)
    return f"{_cause(path, error)}; the result is kept in '{printable(kept)}'; {remedy}, and move it there"


@contextmanager
def _explained(path: str) -> Iterator[None]:
    """Turn the system's error in writing this path into a message with a remedy."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise FileError(f"{_cause(path, error)}; {_remedy(error)}") from None


def _cause(path: str, error: OSError) -> str:
    return f"cannot write '{printable(path)}': {str(error.strerror or error).lower()}"


def _remedy(error: OSError) -> str:
    return _REMEDIES.get(error.errno or 0, "choose another path")
