"""How many cores, and how much more memory, this process may use.

The system, the container and `ulimit` may each set a limit, and the least one holds. A container sets its
limits through Linux control groups.
"""

import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

# Assumed on a system that answers none of the questions below.
_FALLBACK_BYTES = 4 * 2**30

# The address space that a thread reserves for its stack, and in glibc for a heap of its own.
_USUAL_STACK_BYTES = 8 * 2**20
_HEAP_BYTES = 64 * 2**20
_M_ARENA_MAX = -8  # the setting of glibc's mallopt for the number of heaps
_threads_share_a_heap = False

# For the modules that load later, and for what the allocators hold without using it.
_SPARE_BYTES = 16 * 2**20


def available_cores(root: str = "/") -> int:
    visible = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(visible, _least_quota(root) or visible)


@cache
def _least_quota(root: str) -> int | None:
    return min(_quotas(root), default=None)


def _quotas(root: str) -> Iterator[int]:
    """The quota of processor time of each control group, in cores, rounded up.

    Under `docker --cpus` all of the machine's cores are still visible, and only the quota tells the limit.
    """
    for group in _groups_of("cpu", root):
        if group.version == 1:
            quota, period = group.read("cpu.cfs_quota_us"), group.read("cpu.cfs_period_us")
        else:
            quota, _, period = group.read("cpu.max").partition(" ")
        if quota.isdigit() and period.isdigit() and int(period):
            yield -(-int(quota) // int(period))


def available_memory(threads: int = 1, root: str = "/") -> int:
    """The bytes that this process may still take, if it runs so many threads. Tests give another `root`."""
    return max(
        min(_free_in_system(root), *_left_in_containers(root), *_left_under_limits(threads), sys.maxsize), 0
    )


def _free_in_system(root: str) -> int:
    if sys.platform == "win32":
        import ctypes

        status = (ctypes.c_uint64 * 8)(64)  # MEMORYSTATUSEX, whose first field is its length.
        if ctypes.windll.kernel32.GlobalMemoryStatusEx(status):
            return int(status[2])
    elif (free := _field(_read_system_file(root, "proc/meminfo"), "MemAvailable")) is not None:
        return free
    else:
        with suppress(ValueError, OSError):
            return os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") * 3 // 4
    return _FALLBACK_BYTES


def _left_in_containers(root: str) -> Iterator[int]:
    """The bytes left under the limit of each control group of this process. Caches count as free."""
    for group in _groups_of("memory", root):
        stat = group.read("memory.stat")
        if group.version == 1:
            # The second is the least limit of the groups above, which a container cannot see for itself.
            limits = [group.number("memory.limit_in_bytes"), _field(stat, "hierarchical_memory_limit")]
            usage, caches = (
                group.number("memory.usage_in_bytes"),
                ["total_active_file", "total_inactive_file"],
            )
        else:
            # Past memory.max the process is killed, and past memory.high it is slowed to a crawl.
            limits = [group.number("memory.max"), group.number("memory.high")]
            usage, caches = (
                group.number("memory.current"),
                ["active_file", "inactive_file", "slab_reclaimable"],
            )
        if usage is not None:
            cached = sum(_field(stat, name) or 0 for name in caches)
            yield from (limit - usage + cached for limit in limits if limit is not None)


def _left_under_limits(threads: int) -> Iterator[int]:
    """The bytes left under `ulimit -v` and `ulimit -d`, which also count what a thread merely reserves."""
    for limit, used in _ulimits():
        left = limit - (_field(_read_system_file("/proc/self/status"), used) or 0)
        # Work.map starts a thread for each further core, and others while those wait. One draws the progress.
        stacks, heaps = 2 * (threads - 1) + 1, 0 if _threads_share_a_heap else threads - 1
        yield left - stacks * _stack_bytes() - heaps * _HEAP_BYTES - _SPARE_BYTES


def _ulimits() -> list[tuple[int, str]]:
    """The limits on memory that `ulimit` has set, each with the line of /proc/self/status that it bounds."""
    if sys.platform == "win32":
        return []
    import resource

    kinds = (resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")
    limits = ((resource.getrlimit(kind)[0], used) for kind, used in kinds)
    return [(limit, used) for limit, used in limits if limit != resource.RLIM_INFINITY]


def _stack_bytes() -> int:
    """The stack of a new thread, which is as large as `ulimit -s` allows the first."""
    if sys.platform == "win32":
        return _USUAL_STACK_BYTES
    import resource

    limit, _ = resource.getrlimit(resource.RLIMIT_STACK)
    return _USUAL_STACK_BYTES if limit == resource.RLIM_INFINITY else limit


def share_one_heap() -> None:
    """Under a `ulimit`, have glibc give new threads no heaps of their own, which would waste address space.

    This holds for the whole process, so it is for the command and not for the library.
    """
    global _threads_share_a_heap
    if _ulimits():
        with suppress(ImportError, OSError, AttributeError):  # Only glibc has such heaps, and the function.
            import ctypes

            _threads_share_a_heap = bool(ctypes.CDLL(None).mallopt(_M_ARENA_MAX, 1))


class _Group(NamedTuple):
    """A control group, of version 1 or 2, and the folder of its files."""

    version: int
    folder: str

    def read(self, name: str) -> str:
        return _read_system_file(self.folder, name).strip()

    def number(self, name: str) -> int | None:
        """The number in this file of the group, unless the file is missing or says "max"."""
        text = self.read(name)
        return int(text) if text.isdigit() else None


def _read_system_file(*path: str) -> str:
    """The text of the file, or "" on a system that has no such file."""
    try:
        with open(os.path.join(*path), encoding="ascii", errors="replace") as file:
            return file.read()
    except OSError:
        return ""


def _groups_of(controller: str, root: str) -> Iterator[_Group]:
    """The group of this process and all groups above it, because the limits of each apply."""
    for line in _read_system_file(root, "proc/self/cgroup").splitlines():
        controllers, _, path = line.partition(":")[2].partition(":/")
        if controllers and controller not in controllers.split(","):
            continue
        parts = path.split("/") if path else []
        # Version 1 has a folder for each controller, or for several, as in cpu,cpuacct.
        for top in {controllers, controller} if controllers else {""}:
            for depth in range(len(parts) + 1):
                yield _Group(
                    1 if controllers else 2, os.path.join(root, "sys/fs/cgroup", top, *parts[:depth])
                )


def _field(text: str, name: str) -> int | None:
    """The bytes on the line of a system file that starts with this name, if there is such a line."""
    match = re.search(rf"^{name}:?\s+(\d+)( kB)?", text, re.MULTILINE)
    return int(match[1]) * (1024 if match[2] else 1) if match else None
