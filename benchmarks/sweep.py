"""Look for cliffs: every family, statistic, use and kind of cell at one size, slowest first.

Usage: sweep.py [SIZE [SECONDS]]. Each request is a whole process, and is stopped after so many seconds.
"""

import sys
from itertools import product

from measure import fishcount

from fishcount.counting.planner import has_formula
from fishcount.families.request import FAMILIES, make_request
from fishcount.families.statistics import statistics_of

CELLS = ("", "--primitive", "--max-entry 2", "--labelled")
USES = ("{family} --by {statistic}", "{family} --where {statistic}=4", "stats {family} --of {statistic}")


def requests(size):
    for (name, family), cells, use in product(FAMILIES.items(), CELLS, USES):
        for statistic in statistics_of(family.shape):
            if statistic == family.index or (family.primitive and cells != "--labelled"):
                continue
            if has_formula(make_request(name, by=statistic.name)):
                yield f"{use.format(family=name, statistic=statistic.name)} -n {size} {cells}".strip()


def main(size=120, limit=20):
    runs = {line: fishcount(f"{line} --force", limit=float(limit)) for line in requests(size)}
    for line, run in sorted(runs.items(), key=lambda item: -item[1].seconds)[:40]:
        print(
            f"{line}: {run}, {run.printed / 1e3:.0f} kB printed" if run.digest else f"{line}: over {limit} s"
        )
    quick = sum(run.seconds < 1 for run in runs.values())
    print(f"{quick} of {len(runs)} requests take under a second.")


if __name__ == "__main__":
    main(*sys.argv[1:])
