"""Whether the planner takes the quickest route: every plan that applies, on a broad sample of requests.

Usage: plans.py [REQUESTS [SEED]]. Each request is drawn at random, and gets the size at which the chosen plan
is estimated to take one of a few times. All its plans then run in this process. A rival is stopped once it
has taken as long as the best so far, since it can no longer be the best.
"""

import gc
import sys
from contextlib import suppress
from math import inf
from random import Random
from time import perf_counter

from fishcount.counting.planner import FAST_FROM_SIZE, Planner
from fishcount.errors import RequestError
from fishcount.families.naming import command_of
from fishcount.families.request import FAMILIES, make_request
from fishcount.families.statistics import statistics_of
from fishcount.limits.cost import largest_within
from fishcount.limits.machine import available_cores
from fishcount.limits.work import Work

ESTIMATED_SECONDS = (0.3, 0.6, 1.5)
COUNTED_FROM_SECONDS = 0.2
CELLS = [{}] * 4 + [{"primitive": True}] * 2 + [{"labelled": True}] * 2
CELLS += [{"max_entry": 2}, {"max_entry": 2}, {"entries": "odd"}, {"cell": "(1+x)/(1-x)"}]


class OutOfTime(Exception):
    pass


def random_request(random):
    """A request at size 1, with any family, cell and use of one or two statistics."""
    family = random.choice(list(FAMILIES.values()))
    # The other statistics leave little choice of route.
    statistics = [s for s in statistics_of(family.shape) if s.has_weights and s != family.index]
    first, second = random.sample(statistics, 2)
    condition = first.name + random.choice(["=0", "=2", "=4", "=10", "<=20", ">=3"])
    uses = [{}, {"of": first}, {"of": first}, *[{"by": first.name}] * 4, *[{"where": condition}] * 3]
    uses += [{"by": [first.name, second.name]}, {"by": second.name, "where": condition}]
    options = random.choice(uses) | ({} if family.primitive else random.choice(CELLS))
    moments_of = options.pop("of", None)
    if not moments_of and random.random() < 0.1:
        options["mod"] = 1_000_003
    request = make_request(family.name, 1, last=random.random() < 0.1, **options)
    return request._replace(moments_of=moments_of)


def requests_with_rivals(count, seed, planner):
    """Requests that at least two routes answer, each at a size where the choice matters."""
    random = Random(seed)
    while count:
        with suppress(RequestError):
            small, seconds = random_request(random), random.choice(ESTIMATED_SECONDS)

            def at(size, small=small):
                return small._replace(last=size, first=small.first * size)

            size = largest_within(20_000, lambda n, most=seconds: planner.best(at(n)).cost.seconds <= most)
            if size >= FAST_FROM_SIZE and len(planner.plans(at(size))) > 1:
                count -= 1
                yield at(size)


def timed(plan, cores, limit):
    """The plan's time, or infinity if it passes the limit."""

    def stop_in_time(_):
        if perf_counter() - start > limit:
            raise OutOfTime

    gc.collect()
    start = perf_counter()
    with suppress(OutOfTime):
        plan.run(Work(cores, stop_in_time if limit < inf else None))
        return perf_counter() - start
    return inf


def name_of(request):
    stats = f"stats --of {request.moments_of.name} " if request.moments_of else ""
    return stats + command_of(request)


def main(count=200, seed=1):
    planner, ratios = Planner(cores=available_cores()), []
    for request in requests_with_rivals(int(count), int(seed), planner):
        chosen, *rivals = planner.plans(request)
        ours = best = timed(chosen, planner.cores, inf)
        winner = chosen
        for rival in rivals:
            # One estimated at a hundred times the best may not even reach its first report in time.
            if rival.cost.seconds < 100 * best and (seconds := timed(rival, planner.cores, best)) < best:
                best, winner = seconds, rival
        if ours > COUNTED_FROM_SECONDS:
            ratios.append(ours / best)
            if ours > 1.5 * best:
                print(
                    f"{name_of(request)}: {chosen.name} {ours:.2f} s, {winner.name} {best:.2f} s", flush=True
                )
    within = sum(ratio <= 1.5 for ratio in ratios)
    print(f"Of {len(ratios)} requests that take over {COUNTED_FROM_SECONDS} s, {within} are within 1.5 times")
    print(
        f"the best plan ({within / len(ratios):.1%}; target 95%). The worst is {max(ratios):.2f} (target 3)."
    )


if __name__ == "__main__":
    main(*sys.argv[1:])
