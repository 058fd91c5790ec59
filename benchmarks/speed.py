"""`make bench`: fishcount beside its peers, in one run. It fails if any terms disagree.

`speed.py headline` runs size 2500 beside PARI/GP instead, which needs minutes for each family.
`speed.py statistics` runs only the height, the trace and the ones, and `speed.py publishing` only
formula, draft and the printed programs.
"""

import importlib.util
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

from measure import FISHCOUNT, fishcount, measure

PEERS = Path(__file__).with_name("peers")
FIVE_STATISTICS = "mag,min,max,iso,int"
PROGRAMS = (
    "selfdual -n 30",
    "selfdual -n 30 --by magnitude",
    "general -n 30 --by height",
    "general -n 30 --by ones --labelled",
    "primitive --magnitude 30 --by size",
    "reduced -n 30 --by internal",
    "general -n 30 --by minimal,magnitude",
    "general -n 30 --by minimal,maximal,magnitude",
)


@cache
def pari(family, last):
    if not shutil.which("gp"):
        return None
    terms = f"{family}({last})"
    if family == "reduced":
        terms = f"my(r = 2 * rowfishburn({last})); r[1] = 1; r"
    return measure(["gp", "-q", "-s", "4G", PEERS / "horner.gp"], f"foreach((() -> {terms})(), a, print(a))")


def flint(family, last):
    if not importlib.util.find_spec("flint"):
        return None
    return measure([sys.executable, PEERS / "flint_horner.py", family, str(last)])


def compare(ours, name, peer, target=None, same_terms=True):
    if not peer:
        print(f"    {name}: missing")
        return
    if same_terms and ours.digest != peer.digest:
        sys.exit(f"the terms differ from those of {name}")
    ratio = peer.seconds / ours.seconds
    verdict = f" (target {target:.3g}: {'met' if ratio >= target else 'MISSED'})" if target else ""
    print(f"    {name}: {peer}; ratio {ratio:.2f}{verdict}{', the same terms' * same_terms}", flush=True)


def run(arguments, repeats=3, megabytes=None):
    ours = fishcount(arguments, repeats)
    verdict = (
        f" (under {megabytes} MB: {'met' if ours.megabytes < megabytes else 'MISSED'})" if megabytes else ""
    )
    print(f"{arguments}: {ours}{verdict}", flush=True)
    return ours


def headline():
    for family, goal in {"general": 300, "selfdual": 100}.items():
        compare(run(f"{family} -n 2500 -f lines", repeats=5), "PARI/GP", pari(family, 2500), goal)


def statistics():
    peer = shutil.which("gp") and measure(["gp", "-q", "-s", "2G", PEERS / "blocks.gp"], "by_height(100)")
    compare(run("general -n 100 --by height -f plain", megabytes=500), "PARI/GP", peer, 3)
    for family in ("general", "primitive", "rowfishburn"):
        run(f"{family} -n 300 --by trace", repeats=1)
    for family in ("general", "primitive", "rowfishburn", "selfdual", "reduced"):
        run(f"{family} -n 300 --by ones", repeats=1)


def publishing():
    small = run("selfdual -n 20", repeats=20)
    compare(run("formula selfdual", repeats=20), "a small count", small, same_terms=False)
    for line in ("selfdual", "selfdual --by magnitude", "general --by height", "general --by width"):
        run(f"draft {line}", repeats=1)
    for line in PROGRAMS if shutil.which("gp") else ():
        program = subprocess.check_output([FISHCOUNT, "formula", *line.split(), "-f", "pari"], text=True)
        print(f"the program for {line}: {measure(['gp', '-q', '-f'], program, limit=120)}", flush=True)


def main():
    print("A ratio is the peer's time over ours.\n")
    targets = {"general": 25, "primitive": 25, "rowfishburn": 35, "reduced": 35, "selfdual": 10}
    for family, target in targets.items():
        ours = run(f"{family} -n 1000 -f lines", repeats=5)
        compare(ours, "PARI/GP", pari(family, 1000), target)
        if family != "reduced":
            compare(ours, "python-flint", flint(family, 1000))

    imports = measure([sys.executable, "-c", "import click, gmpy2"], repeats=20)
    compare(run("selfdual -n 20", repeats=20), "import click, gmpy2", imports, 1 / 1.5, same_terms=False)

    for statistic in ("magnitude", "minimal"):
        ours = run(f"general -n 141 --by {statistic}")
        compare(ours, "PARI/GP general(700)", pari("general", 700), 1, same_terms=False)
    statistics()
    publishing()
    ours = run("stats general -n 500 --of minimal", repeats=1)
    compare(ours, "PARI/GP general(1000)", pari("general", 1000), 1, same_terms=False)
    compare(run("sample general -n 100 --count 1000"), "PARI/GP general(700)", pari("general", 700), 1, False)
    ours = run("sample selfdual -n 1000", repeats=1, megabytes=1000)
    compare(ours, "PARI/GP general(700)", pari("general", 700), 1 / 5, same_terms=False)
    for family in targets:
        bare = run(f"{family} -n 1000")
        compare(
            run(f"{family} -n 1000 --where isolated=0"), "the bare request", bare, 1 / 2, same_terms=False
        )
        for cell in ("--entries odd", "--cell (1+x)/(1-x)") if family != "primitive" else ():
            compare(run(f"{family} -n 1000 {cell}"), "the bare request", bare, 1 / 3, same_terms=False)
    for arguments in (
        "general -n 141 --where minimal=2",
        "selfdual -n 60 --by magnitude,maximal",
        f"general -n 25 --by {FIVE_STATISTICS}",
        "general --max-entry 2 -n 500",
        "primitive --magnitude 200",
        "general -n 10 --method enumerate",
        "verify",
    ):
        run(arguments, repeats=1)

    for family in targets:
        run(f"{family} -n 2500", repeats=1, megabytes=300)
    for family in ("general", "rowfishburn", "selfdual"):
        exact = run(f"{family} -n 5000 -f lines", repeats=1, megabytes=1000)
        if family == "general":
            compare(
                exact, "two plain triangles", measure([sys.executable, PEERS / "triangles.py", "5000"]), 2.5
            )
            compare(run("general -n 5000 --last", 1), "all terms", exact, same_terms=False)
            compare(run("general -n 5000 -f lines --jobs 1", 1), "all cores", exact)
        compare(run(f"{family} -n 5000 --mod 1000003"), "exact terms", exact, 5, same_terms=False)


if __name__ == "__main__":
    {"headline": headline, "statistics": statistics, "publishing": publishing}.get(
        "".join(sys.argv[1:]), main
    )()
