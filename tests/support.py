"""Expected values from outside the code under test, and real processes."""

import os
import re
import subprocess
import sys
import sysconfig
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parent.parent

# OEIS A022493, A138265 and A158691 (CC BY-SA 4.0).
FISHBURN = [1, 1, 2, 5, 15, 53, 217, 1014, 5335, 31240, 201608, 1422074, 10886503, 89903100, 796713190]
PRIMITIVE = [1, 1, 1, 2, 5, 16, 61, 271, 1372, 7795, 49093, 339386, 2554596]
ROW_FISHBURN = [1, 1, 3, 12, 61, 380, 2815, 24213, 237348, 2612681, 31915787]

# From Corollaries 3.5 and 3.3, by another program. They are in no entry of our table.
# fmt: off
SELF_DUAL = [
    1, 1, 2, 3, 7, 13, 33, 72, 197, 488, 1430, 3924, 12239, 36552, 120664, 387201, 1346162, 4597048,
    16759601, 60458893, 230275409, 872421592, 3460245721, 13703254834, 56437194502, 232722211974,
    992790607917, 4248917840263, 18733493432085, 82983837700760, 377401178738357, 1726260064442593,
    8083963737127867, 38103494678566971, 183445839358613453, 889416181662791401, 4395985305702034622,
    21888701626773910544, 110922680413809267707, 566416964209552351577, 2939524438132037690102,
]
PRIMITIVE_SELF_DUAL = [
    1, 1, 1, 2, 3, 6, 13, 29, 72, 181, 497, 1376, 4098, 12298, 39237, 126176, 427416, 1460133, 5216018,
    18801995, 70455192, 266530040, 1043150627, 4123078474, 16794378596, 69099676507, 292045945469,
    1246941419054, 5454222915048, 24101931754408, 108862423501197, 496728534270327, 2312238198340404,
    10872290303917238, 52067738727344969, 251845553065897278, 1238926181931184960, 6154669644038747295,
    31058322478520668812, 158241612303472931330, 818113826657201135351,
]
# fmt: on

ENVIRONMENT = {
    **{k: v for k, v in os.environ.items() if k not in ("COLUMNS", "LINES", "FORCE_COLOR")},
    "PATH": sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"],
    "PYTHONIOENCODING": "utf-8",
    "TERM": "xterm",
}

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs a POSIX shell, signals or terminals")


class Result(NamedTuple):
    code: int
    out: str
    err: str


def assert_refused(result, *words):
    """One message that has these words, exit code 2, and no result."""
    assert (result.code, result.out) == (2, "")
    assert result.err.startswith("Error: ")
    assert result.err.count("\n") == 1
    for word in words:
        assert word in result.err


def shell(script, cwd=None):
    done = subprocess.run(
        ["bash", "-c", script], cwd=cwd, env=ENVIRONMENT, capture_output=True, encoding="utf-8", timeout=120
    )
    return Result(done.returncode, done.stdout, done.stderr)


def on_terminal(script, columns=80, cwd=None):
    """The exit code, and all that a terminal of this width is sent, without escape sequences."""
    import pty

    ours, theirs = pty.openpty()
    with open(ours, "rb", buffering=0) as terminal:
        subprocess.run(["stty", "cols", str(columns), "rows", "24"], stdin=theirs, check=True)
        with subprocess.Popen(
            ["bash", "-c", script], cwd=cwd, env=ENVIRONMENT, stdin=theirs, stdout=theirs, stderr=theirs
        ) as process:
            os.close(theirs)
            sent = b""
            with suppress(OSError):
                while chunk := terminal.read(65536):
                    sent += chunk
    return process.returncode, re.sub(r"\x1b\[[0-9;?]*[a-zA-Z]|\r", "", sent.decode())
