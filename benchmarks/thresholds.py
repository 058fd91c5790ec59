"""Each tuned constant at its value (*) and at others, timed on a request that it affects."""

import timeit

import fishcount
from fishcount.counting import planner
from fishcount.limits import work
from fishcount.routes import ascents, in_x_squared, l_series, paper_sum
from fishcount.routes.in_x_squared import basis
from fishcount.routes.l_series import stirling
from fishcount.series import dense

TRIALS = [
    (dense, "SCHOOLBOOK_TERMS", (1, 8), lambda: fishcount.distribution("general", 18, by="min,max,int")),
    (dense, "TWO_CORE_BITS", (10**5, 10**7, 10**12), lambda: fishcount.count("general", 2500)),
    (work, "RELEASE_PRODUCT_BITS", (10**3, 10**6, 10**12), lambda: fishcount.count("selfdual", 1000)),
    (stirling, "TRIANGLE_TERMS", (100, 400, 2500), lambda: fishcount.count("general", 2500)),
    (l_series, "SCALE_PER_SIZE", (6, 24, 48), lambda: fishcount.count("general", 2500)),
    (stirling, "MOST_PIECES", (2, 3, 6), lambda: fishcount.count("general", 2500)),
    (stirling, "DOT_PRODUCT_TERMS", (0, 16), lambda: fishcount.count("general", 2500, start=2497)),
    (in_x_squared, "RUN", (4, 8, 32), lambda: fishcount.count("selfdual", 1500)),
    (in_x_squared, "STRETCH", (16, 32, 128, 1024), lambda: fishcount.count("selfdual", 1500)),
    (in_x_squared, "LONG_RUN_TERMS", (0, 100), lambda: fishcount.count("selfdual", 500, cell="(1-x)^-9")),
    (basis, "POLYNOMIAL_TERMS", (0,), lambda: fishcount.count("selfdual", 1000, max_entry=6)),
    (work, "RELEASE_SUM_BITS", (10**4, 10**12), lambda: fishcount.count("selfdual", 2000)),
    (ascents, "STEPS_PER_PACKING", (8, 72), lambda: fishcount.distribution("general", 250, by="magnitude")),
    (paper_sum, "FEW_POWERS", (0, 99), lambda: fishcount.count("rowfishburn", 32, where="minimal=4")),
    (planner, "FAST_FROM_SIZE", (0, 100), lambda: [fishcount.count("general", n) for n in range(60)]),
]


def main():
    for module, name, others, request in TRIALS:
        chosen, times = getattr(module, name), []
        for value in sorted((chosen, *others)):
            setattr(module, name, value)
            times.append(
                f"{value}{'*' * (value == chosen)}: {min(timeit.repeat(request, number=1, repeat=3)):.3f} s"
            )
        setattr(module, name, chosen)
        print(name, *times, sep="  ", flush=True)


if __name__ == "__main__":
    main()
