#!/usr/bin/env bash
# A CI job: fail if your program's terms differ from the OEIS values.
set -euo pipefail

# Stands for your own program. This one counts primitive row-Fishburn matrices by dimension.
your_program() {
    awk 'BEGIN { a = 1; for (n = 0; n <= 9; n++) { printf "%d %.0f\n", n, a; a *= 2 ^ (n + 1) - 1 } }'
}

# fishcount itself against the published values
fishcount check < /dev/null | tail -n 1
# Your terms against fishcount. Under --strict any stray line, such as a crash message, fails the job,
# and with --to so does a program that stops early.
your_program | fishcount check --strict --as A005329 --to 9
