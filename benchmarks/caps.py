"""For every route: ask for too much under `ulimit -v`, and run the size that the refusal offers.

Usage: caps.py [MEGABYTES [SECONDS [WORD]]]. It needs Linux, and fails if an offered size does not finish.
A WORD picks the lines that hold it. Two things differ from a user's run. Each request is held to the route of
its line, and the limit on time is SECONDS, since a lean route would take the whole hour to fill the cap.
"""

import atexit
import re
import resource
import subprocess
import sys
from pathlib import Path

from fishcount.cli import process
from fishcount.counting import planner
from fishcount.counting.planner import ROUTES
from fishcount.limits import cost

# The route, and a request without its size. Under "any", the planner chooses.
REQUESTS = """
any                 reduced --by internal
any                 general --by minimal
any                 selfdual --by magnitude
any                 general --by isolated --format table
any                 general --by minimal --double-check
any                 general --by isolated --format longtable
any                 oeis A242153 --format table --terms
any                 oeis A022493 --format table --terms
any                 asymptotics general
any                 sample general --seed 1
any                 sample general --seed 1 --as poset
any                 sample selfdual --seed 1
any                 sample rowfishburn --seed 1
any                 sample general --seed 1 --entries odd
any                 sample general --seed 1 --magnitude 30
any                 sample primitive --seed 1 --magnitude
paper_sum           general --by min,max
paper_sum           reduced --by size
paper_sum           reduced --by ones
paper_sum           primitive --by minimal --magnitude
enumeration         general --last --where magnitude=2 --method enumerate
l_series            rowfishburn
in_x_squared        selfdual
residues            general --mod 1000003
ascents             general --by magnitude
mirrored_magnitude  reduced --by magnitude --max-entry 9
boundary            selfdual --by maximal --entries odd
reduced_internal    reduced --by internal --max-entry 3
pairs               reduced --by classes
patterns            general --by classes
corner              selfdual --by isolated
blocks              general --by height
blocks              general --by trace
marked.theorem      stats primitive --of size --magnitude
marked.recurrence   general --by min,max --double-check
"""

TOO_MUCH = 10**8


def as_child(module, seconds, *arguments):
    """Run the command on this route, and report its peak address space on standard error."""
    usual = planner.choose_plan
    routes = [listed.route for listed in ROUTES if listed.module == module]

    def choose_plan(request, chooser):
        is_priced = usual(request, chooser).cost != cost.HOPELESS
        return (is_priced and routes and routes[0].plan(request, chooser)) or usual(request, chooser)

    planner.choose_plan, cost.MAX_SECONDS = choose_plan, float(seconds)
    atexit.register(lambda: sys.stderr.write(Path("/proc/self/status").read_text()))
    sys.argv[1:] = arguments
    process.main()


def capped(module, request, size, megabytes, seconds):
    def set_cap():
        resource.setrlimit(resource.RLIMIT_AS, (megabytes * 10**6,) * 2)

    option = [] if request[-1] in ("--magnitude", "--terms") else ["--size"]
    command = [sys.executable, __file__, "--child", module, seconds, *request, *option, str(size)]
    return subprocess.run(
        command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, preexec_fn=set_cap
    )


def main(megabytes="180", seconds="6", word=""):
    lines = [line.split() for line in REQUESTS.strip().splitlines()]
    failures = [f"no request for {r.module}" for r in ROUTES if r.module not in {line[0] for line in lines}]
    for module, *request in (line for line in lines if word in " ".join(line)):
        refused = capped(module, request, TOO_MUCH, int(megabytes), seconds)
        offer = re.search(r"(\d+) would fit", refused.stderr)
        run = capped(module, request, offer[1], int(megabytes), seconds) if offer else refused
        name = f"{module}: {' '.join(request)}"
        if not offer or run.returncode:
            failures.append(f"{name}: exit code {run.returncode}: {run.stderr.partition('Name:')[0].strip()}")
        else:
            peak = int(re.search(r"VmPeak:\s+(\d+)", run.stderr)[1]) * 1024 / 1e6
            print(f"{name}: offers {offer[1]}, which takes {peak:.0f} of {megabytes} MB", flush=True)
    sys.exit("\n".join(failures) or None)


if __name__ == "__main__":
    if sys.argv[1:2] == ["--child"]:
        as_child(*sys.argv[2:])
    else:
        main(*sys.argv[1:])
