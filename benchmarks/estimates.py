"""The estimates against measured runs. Time should be right within a factor of 3, and memory never low."""

import re
import shlex

from measure import fishcount

from fishcount.cli.commands import stats
from fishcount.cli.commands.count import command_for
from fishcount.cli.options import Counted
from fishcount.counting.planner import estimate
from fishcount.families.request import FAMILIES
from fishcount.families.statistics import BY_NAME
from fishcount.limits.cost import MEMORY_MARGIN
from fishcount.limits.machine import available_cores

REQUESTS = """
general -n 4000
rowfishburn -n 6000 --last
selfdual -n 3000
selfdual -n 2000 --entries odd
selfdual -n 1100 --cell (1-x)^-4
selfdual -n 420 --labelled
general -n 9000 --mod 1000003
selfdual -n 10000 --mod 7
general -n 2500 --max-entry 2
general -n 2000 --labelled
general -n 1000 --method sum
general -n 10 --method enumerate
selfdual -n 14 --by magnitude --method enumerate
primitive --magnitude 700
rowfishburn --magnitude 1200 --max-entry 2
primitive --magnitude 220 --by minimal
primitive --magnitude 100 --by size
general -n 400 --by magnitude
general -n 400 --by descents
general -n 1500 --where descents=2
general -n 450 --by minimal
rowfishburn -n 300 --by internal --max-entry 2
selfdual -n 700 --by maximal
general -n 900 --by classes
reduced -n 4000 --where isolated=0
general -n 30 --by mag,min,max,iso,int
selfdual -n 70 --by magnitude,maximal
selfdual -n 500 --by magnitude
reduced -n 160 --by internal
reduced -n 300 --by magnitude
reduced -n 100 --labelled --by maximal
selfdual -n 200 --by southeast
reduced -n 100 --by antidiagonal,maximal
rowfishburn -n 100 --labelled --by minimal,internal
rowfishburn -n 800 --where minimal=2
stats general -n 550 --of minimal
stats selfdual -n 500 --of magnitude
stats primitive --magnitude 350 --of size
stats general -n 1200 --of classes --labelled
"""


def estimated(line):
    name, *arguments = shlex.split(line)
    if name == "stats":
        request = Counted.from_options(stats.command.options_in(arguments)).request(arguments[0])
        request = request._replace(moments_of=BY_NAME[arguments[arguments.index("--of") + 1]])
    else:
        request = Counted.from_options(command_for(FAMILIES[name]).options_in(arguments)).request(name)
    return estimate(request, re.search(r"--method (\w+)|$", line)[1] or "auto", available_cores())


def main():
    # Estimating comes first, because a child's peak memory is at least that of this process.
    costs = {line: estimated(line) for line in REQUESTS.strip().splitlines()}
    idle = fishcount("general -n 0", repeats=3)
    for line, cost in costs.items():
        run = fishcount(line)
        time = (cost.seconds + idle.seconds) / run.seconds
        memory = (MEMORY_MARGIN * cost.memory / 1e6 + idle.megabytes) / run.megabytes
        flag = "" if 1 / 3 <= time <= 3 and 1 <= memory <= 6 else "  OUTSIDE"
        print(f"{line}: {run}; estimate / measured: time {time:.2f}, memory {memory:.2f}{flag}", flush=True)


if __name__ == "__main__":
    main()
