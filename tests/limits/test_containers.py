import os

import pytest

from fishcount.limits.machine import available_cores, available_memory


@pytest.fixture
def system(tmp_path, monkeypatch):
    """The root of a system with 16 cores and 90 MB free, in which this process has these control groups."""
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(16), raising=False)

    def make(groups, files, free=90000):
        files = {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
        files |= {"proc/self/cgroup": groups, "proc/meminfo": f"MemAvailable:  {free} kB"}
        for name, text in files.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text + "\n")
        return str(tmp_path)

    return make


def version_1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": quota, f"{folder}/cpu.cfs_period_us": "100000"}


@pytest.mark.parametrize(
    ("groups", "files", "cores"),
    [
        ("0::/", {"cpu.max": "200000 100000"}, 2),
        ("0::/", {"cpu.max": "250000 100000"}, 3),
        ("0::/", {"cpu.max": "10000 100000"}, 1),
        ("0::/", {"cpu.max": "6400000 100000"}, 16),
        ("0::/", {"cpu.max": "max 100000"}, 16),
        ("0::/a/b", {"a/cpu.max": "200000 50000", "a/b/cpu.max": "800000 100000"}, 4),
        ("3:cpu,cpuacct:/a", version_1("cpu,cpuacct/a", "300000"), 3),
        ("3:cpuacct,cpu:/docker/abc\n0::/", version_1("cpu", "300000"), 3),
        ("3:cpu:/", version_1("cpu", "-1"), 16),
        ("3:cpuset:/a\n2:cpu:/", version_1("cpu/a", "100000"), 16),
        ("", {}, 16),
    ],
)
def test_a_quota_limits_the_cores(system, groups, files, cores):
    assert available_cores(system(groups, files)) == cores


@pytest.mark.parametrize(
    ("groups", "files"),
    [
        (
            "0::/",
            {
                "memory.max": "5000000",
                "memory.current": "5000000",
                "memory.stat": "active_anon 7\ninactive_file 1000000\nactive_file 2000000",
            },
        ),
        (
            "4:memory:/",
            {
                "memory/memory.limit_in_bytes": "5000000",
                "memory/memory.usage_in_bytes": "5000000",
                "memory/memory.stat": "active_file 7\ntotal_inactive_file 1000000\ntotal_active_file 2000000",
            },
        ),
    ],
)
def test_all_of_the_page_cache_is_free(system, groups, files):
    assert available_memory(root=system(groups, files)) == 3_000_000


@pytest.mark.parametrize(
    ("files", "left"),
    [
        ({"a/b/memory.max": "max", "a/b/memory.high": "4000000"}, 3_000_000),
        ({"a/b/memory.max": "9000000", "a/b/memory.high": "4000000"}, 3_000_000),
        ({"a/b/memory.max": "4000000", "a/b/memory.high": "9000000"}, 3_000_000),
        ({"a/b/memory.max": "4000000", "a/b/memory.high": "max"}, 3_000_000),
        ({"a/b/memory.max": "9000000", "a/memory.high": "4000000"}, 2_000_000),
        ({"a/b/memory.max": "max", "a/b/memory.high": "max"}, 90_000 * 1024),
    ],
)
def test_the_lowest_of_the_hard_and_soft_limits_holds(system, files, left):
    usage = {"a/memory.current": "2000000", "a/b/memory.current": "1000000"}
    assert available_memory(root=system("0::/a/b", files | usage)) == left


def test_reclaimable_slab_is_free(system):
    stat = "slab_unreclaimable 7\nslab_reclaimable 2000000\nslab 2000007\nactive_file 1000000"
    files = {"memory.max": "5000000", "memory.current": "5000000", "memory.stat": stat}
    assert available_memory(root=system("0::/", files)) == 3_000_000


def test_the_limit_of_an_unseen_parent_holds_in_version_1(system):
    files = {
        "memory/memory.limit_in_bytes": "9223372036854771712",
        "memory/memory.usage_in_bytes": "1000000",
        "memory/memory.stat": "hierarchical_memsw_limit 7\nhierarchical_memory_limit 4000000",
    }
    assert available_memory(root=system("4:memory:/pods/a", files)) == 3_000_000


def test_no_free_memory_is_not_taken_for_no_answer(system):
    assert available_memory(root=system("0::/", {}, free=0)) == 0
