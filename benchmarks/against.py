"""This checkout beside an earlier commit, in one run. It fails if their outputs differ.

Usage: against.py COMMIT [REQUEST...]. A ratio is the earlier time, or memory, over ours.
"""

import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import measure

ROOT = Path(__file__).parent.parent

REQUESTS = """
selfdual -n 200 --by minimal
rowfishburn -n 200 --by maximal
reduced -n 100 --by maximal
general -n 130 --by internal
general -n 300 --by magnitude
general -n 500 --by classes
stats general -n 200 --last --labelled --of classes
selfdual -n 1000 --max-entry 2
selfdual -n 2500
check
"""


def main(commit, *requests):
    with tempfile.TemporaryDirectory() as earlier:
        archive = subprocess.run(
            ["git", "archive", commit, "fishcount"], cwd=ROOT, check=True, capture_output=True
        )
        subprocess.run(["tar", "x"], cwd=earlier, check=True, input=archive.stdout)
        subprocess.run([sys.executable, "-m", "compileall", "-q", earlier, ROOT / "fishcount"], check=True)
        for line in requests or REQUESTS.strip().splitlines():
            # `-m` takes the package from the current folder.
            command, theirs, ours = [sys.executable, "-m", "fishcount", *shlex.split(line)], [], []
            while len(ours) < 5 and sum(run.seconds for run in theirs + ours) < 20:
                theirs.append(measure(command, folder=earlier))
                ours.append(measure(command, folder=ROOT))
            old, new = min(theirs), min(ours)
            if old.digest != new.digest and not line.startswith("check"):
                sys.exit(f"{line}: the outputs differ")
            ratios = f"time {old.seconds / new.seconds:.2f}, memory {old.megabytes / new.megabytes:.2f}"
            print(f"{line}: {new}, beside {old}; {ratios}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
