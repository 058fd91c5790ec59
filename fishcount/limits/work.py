"""How a computation runs: the user's `Settings`, and the `Work` that shares out its cores and its progress.

The cores are used by threads, which run side by side only while gmpy2 works on long numbers.
"""

from __future__ import annotations

import struct
import threading
import warnings
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import NamedTuple, SupportsIndex, TypeVar

import gmpy2
from gmpy2 import mpz

from fishcount.errors import LimitError
from fishcount.input.arguments import whole_number
from fishcount.limits.machine import available_cores

Item = TypeVar("Item")
Result = TypeVar("Result")

# Handing the interpreter to another thread costs about as much as a product, or a sum, of this size.
RELEASE_PRODUCT_BITS = 20_000
RELEASE_SUM_BITS = 1_000_000

# gmpy2 counts bits in a C long, which has 32 bits on Windows, and aborts the process past that.
MOST_BITS = 2 ** (8 * struct.calcsize("L")) - 2**16


def _warn(message: str) -> None:
    warnings.warn(message, RuntimeWarning, stacklevel=2)


class Settings(NamedTuple):
    """How to run a computation. No setting changes a result."""

    jobs: int | None = None
    force: bool = False
    progress: Callable[[float], None] | None = None
    warn: Callable[[str], None] = _warn

    @property
    def cores(self) -> int:
        return min(self.jobs or available_cores(), available_cores())

    def work(self) -> Work:
        return Work(self.cores, self.progress)

    def split(self, *weights: float) -> list[Settings]:
        """Settings for computations that run one after another, and share the progress by these weights."""
        total = sum(weights) or 1.0

        def part(before: float, weight: float) -> Settings:
            progress = self.progress
            return self._replace(
                progress=progress and (lambda done: progress((before + done * weight) / total))
            )

        return list(map(part, accumulate(weights, initial=0.0), weights))


def make_settings(jobs: SupportsIndex | None, force: bool) -> Settings:
    return Settings(None if jobs is None else whole_number(jobs, "--jobs", 1), bool(force))


def require_room(bits: float) -> None:
    """Refuse a number of more bits than gmpy2 holds. Only work that --force has let through gets here."""
    if bits > MOST_BITS:
        raise LimitError("this needs a number of over 2^32 bits, which gmpy2 cannot hold here; ask for less")


def big_product(a: mpz, b: mpz) -> mpz:
    """a * b, letting other threads run meanwhile, the one that handles Ctrl-C among them."""
    if a.bit_length() * b.bit_length() < RELEASE_PRODUCT_BITS**2:
        return a * b
    require_room(a.bit_length() + b.bit_length())
    with gmpy2.context(allow_release_gil=True):
        return a * b


def side_by_side(bits: int) -> gmpy2.context:
    """A context in which additions of numbers of this length let other threads run, if that pays."""
    return gmpy2.context(allow_release_gil=bits >= RELEASE_SUM_BITS)


class _Abandoned(Exception):
    """Unwinds a thread once another has failed or been interrupted."""


class _Run:
    """What all parts of one computation share."""

    def __init__(self, jobs: int, report: Callable[[float], None] | None) -> None:
        self.jobs = jobs
        self.report = report
        self.spare_cores = threading.Semaphore(jobs - 1)
        self.lock = threading.Lock()
        self.done = 0.0
        self.failure: BaseException | None = None


class Work:
    """A share of a computation. `report` is called with the fraction of the whole that is done."""

    def __init__(self, jobs: int = 1, report: Callable[[float], None] | None = None) -> None:
        self._run = _Run(jobs, report)
        self._share = 1.0

    @property
    def jobs(self) -> int:
        return self._run.jobs

    def split(self, *weights: float) -> list[Work]:
        """Parts of this work, with shares in proportion to the weights."""
        total = sum(weights) or 1.0
        parts = [Work.__new__(Work) for _ in weights]
        for part, weight in zip(parts, weights, strict=True):
            part._run, part._share = self._run, self._share * weight / total
        return parts

    def advance(self, fraction: float = 1.0) -> None:
        """Record that a further fraction of this part is done."""
        run = self._run
        if run.failure:
            raise _Abandoned
        if run.report:
            with run.lock:
                run.done += fraction * self._share
                run.report(min(run.done, 1.0))

    def map(self, function: Callable[[Item], Result], items: Sequence[Item]) -> list[Result]:
        """The function's result for each item, in order, computed on whichever cores are spare.

        The function may itself call `map`. The first exception in any thread stops them all, and is raised.
        """
        run = self._run
        results: dict[int, Result] = {}
        pending = list(enumerate(items))[::-1]
        helpers: list[threading.Thread] = []

        def take() -> tuple[int, Item] | None:
            with run.lock:
                return pending.pop() if pending and not run.failure else None

        def help_out() -> None:
            try:
                while task := take():
                    results[task[0]] = function(task[1])
            except BaseException as failure:
                run.failure = run.failure or failure
            finally:
                run.spare_cores.release()

        try:
            while task := take():
                while len(helpers) < len(pending) and run.spare_cores.acquire(blocking=False):
                    helpers.append(threading.Thread(target=help_out, daemon=True))
                    helpers[-1].start()
                results[task[0]] = function(task[1])
            if helpers:
                run.spare_cores.release()  # This core only waits now, so lend it.
                for helper in helpers:
                    helper.join()
                run.spare_cores.acquire()
        except BaseException as failure:
            run.failure = run.failure or failure
        if run.failure:
            raise run.failure
        return [results[position] for position in range(len(items))]

    def fold(
        self,
        prepare: Callable[[Item], Result],
        combine: Callable[[Result, Item, Result], Result],
        items: Sequence[Item],
        total: Result,
    ) -> Result:
        """The total after `total = combine(total, item, prepare(item))` for each item in turn.

        The items are combined strictly in order, while spare cores prepare those to come.
        """
        prepared: dict[int, Result] = {}
        lock, turn = threading.Lock(), 0

        def task(position: int) -> None:
            nonlocal total, turn
            ready = prepare(items[position])
            with lock:
                prepared[position], is_next = ready, position == turn
            # Whoever delivers the next item combines it, and all that are ready after it.
            while is_next:
                total = combine(total, items[turn], prepared.pop(turn))
                with lock:
                    turn += 1
                    is_next = turn in prepared

        self.map(task, range(len(items)))
        return total
