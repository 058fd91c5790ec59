"""The size that a minute reaches, for each family and statistic under --by, as a Markdown table.

Usage: minute.py [SECONDS]. Each size comes from a run of about so many seconds, carried on to a minute
along the route's own estimate. By default the run itself takes about a minute.
"""

import sys

from measure import fishcount

from fishcount.counting.planner import estimate
from fishcount.families.request import FAMILIES, make_request
from fishcount.families.statistics import STATISTICS
from fishcount.limits.cost import largest_within
from fishcount.limits.machine import available_cores


def reach(family, statistic, seconds):
    if statistic == FAMILIES[family].index or not statistic.is_defined_in(FAMILIES[family].shape):
        return ""

    def estimated(size):
        return estimate(make_request(family, size, by=statistic.name), cores=available_cores()).seconds

    size = largest_within(10**6, lambda n: estimated(n) <= seconds)
    slowness = fishcount(f"{family} -n {size} --by {statistic.name} --force").seconds / estimated(size)
    reached = largest_within(10**6, lambda n: slowness * estimated(n) <= 60)
    return str(round(reached, 2 - len(str(reached))))


def main(seconds=60):
    print("| `--by` |", " | ".join(f"`{family}`" for family in FAMILIES), "|")
    print("|" + " --- |" * (len(FAMILIES) + 1))
    for statistic in STATISTICS:
        sizes = (reach(family, statistic, float(seconds)) for family in FAMILIES)
        print(f"| `{statistic.name}` |", " | ".join(sizes), "|", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
