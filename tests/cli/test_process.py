"""The installed command, as a real process."""

import os
import re
import select
import shlex
import signal
import subprocess
import sys
from contextlib import contextmanager

import pytest

from fishcount.cli import progress
from fishcount.cli.process import main
from tests.support import ENVIRONMENT, SELF_DUAL, assert_refused, on_terminal, posix_only, shell

pytestmark = posix_only

SIGNALS = pytest.mark.parametrize(("number", "code"), [(signal.SIGINT, 130), (signal.SIGTERM, 143)])
HIDE_CURSOR, SHOW_CURSOR = b"\x1b[?25l", b"\x1b[?25h"
PATIENCE_SECONDS = 120  # Only a test that fails waits so long.


@pytest.fixture
def old(tmp_path):
    """An existing output file, which must be all that is there afterwards, and unchanged."""
    path = tmp_path / "old.txt"
    path.write_text("precious\n")
    yield path
    assert list(tmp_path.iterdir()) == [path]
    assert path.read_text() == "precious\n"


@pytest.mark.parametrize("command", ["fishcount", f"'{sys.executable}' -m fishcount"])
def test_a_pipe_gets_plain_lines(command):
    assert shell(f"{command} selfdual --size 40") == (
        0,
        "".join(f"{n} {a}\n" for n, a in enumerate(SELF_DUAL)),
        "",
    )


@pytest.mark.parametrize("columns", [25, 40, 80])
def test_a_terminal_gets_a_table_with_every_digit(columns):
    code, shown = on_terminal("fishcount selfdual --size 40", columns)
    assert code == 0
    assert shown.startswith("Self-dual interval orders")
    assert max(map(len, shown.splitlines())) <= columns
    assert re.sub(r"\D", "", shown) == "".join(f"{n}{a}" for n, a in enumerate(SELF_DUAL))
    assert len({len(line) for line in shown.splitlines() if line[-1:].isdigit()}) == 1


@pytest.mark.parametrize(
    "line",
    [
        "general -n 600",
        "general -n 600 -f table",
        "general -n 600 -o /dev/stdout",
        "list general -n 30",
        "list general -n 30 -f table",
    ],
)
def test_head_is_silent(line):
    result = shell(f"fishcount {line} | head -n 1; exit ${{PIPESTATUS[0]}}")
    assert (result.code, result.out.count("\n"), result.err) == (141, 1, "")


@pytest.mark.parametrize("line", ["general -n 3", "--help"])
def test_a_pipe_closed_before_the_last_flush_is_silent(line):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run(
        ["fishcount", *line.split()], stdout=writer, stderr=subprocess.PIPE, env=ENVIRONMENT
    )
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


@contextmanager
def started(line, stderr):
    """A process that Ctrl-C would reach, even if the tests themselves run in the background."""
    with subprocess.Popen(
        ["fishcount", *shlex.split(line)],
        env=ENVIRONMENT,
        stdin=subprocess.PIPE,
        stderr=stderr,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            yield process
        finally:
            process.kill()


def read_until(pattern, terminal):
    """All that the terminal has been sent by the time that it matches."""
    sent = b""
    while not re.search(pattern, sent):
        assert select.select([terminal], [], [], PATIENCE_SECONDS)[0], sent
        sent += os.read(terminal, 65536)
    return sent


@SIGNALS
def test_long_work_shows_a_bar_and_a_signal_stops_it_without_a_trace(old, number, code):
    ours, theirs = os.openpty()
    with open(ours, "rb"), open(theirs, "wb"), started(f"selfdual -n 9000 -o '{old}'", theirs) as process:
        assert HIDE_CURSOR in read_until(rb"Counting .*\d%", ours)
        process.send_signal(number)
        assert b"Traceback" not in read_until(re.escape(SHOW_CURSOR), ours)
        assert process.wait(PATIENCE_SECONDS) == code


@SIGNALS
def test_a_signal_in_the_middle_of_a_write_leaves_no_trace(old, number, code):
    # convert writes as it reads. The pipe holds little, so once it has taken all this, the writing has begun.
    with started(f"convert ascent matrix -o '{old}'", subprocess.PIPE) as process:
        process.stdin.write((b"0,1,2,3,4".ljust(199) + b"\n") * 10_000)
        process.stdin.flush()
        (draft,) = set(old.parent.iterdir()) - {old}
        assert draft.stat().st_size
        process.send_signal(number)
        assert (process.wait(PATIENCE_SECONDS), process.stderr.read()) == (code, b"")


@pytest.mark.parametrize("format_", ["plain", "table"])
def test_a_failed_write_leaves_the_old_file(old, format_):
    assert_refused(
        shell(f"ulimit -f 4; fishcount general -n 300 -f {format_} -o '{old}'"), "cannot write", "old.txt"
    )


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
@pytest.mark.parametrize("line", ["-n 3 > /dev/full", "-n 300 -f table > /dev/full", "-n 3 -o /dev/full"])
def test_a_full_disk_gets_a_message(line):
    assert_refused(shell(f"fishcount general {line}"), "free some space")


def test_output_respects_links_and_permissions(tmp_path):
    script = """echo old > real; chmod 640 real; ln -s real link; fishcount general -n 1 -o link
        umask 077; fishcount general -o new"""
    assert shell(script, tmp_path).code == 0
    assert (tmp_path / "link").is_symlink()
    assert (tmp_path / "real").read_text() == "0 1\n1 1\n"
    assert [(tmp_path / name).stat().st_mode & 0o777 for name in ("real", "new")] == [0o640, 0o600]


def test_a_read_only_file_is_not_replaced(cli, old, monkeypatch):
    old.chmod(0o444)
    if os.geteuid() == 0:  # Root may write anything, so ask as its owner would.
        monkeypatch.setattr(os, "access", lambda path, mode: bool(os.stat(path).st_mode & 0o200))
    assert_refused(cli("general -o old.txt"), "permission denied")


def test_dev_stdout_is_written_to_and_not_replaced(tmp_path):
    shell("echo first > log; fishcount general -n 1 -o /dev/stdout >> log; echo last >> log", tmp_path)
    assert (tmp_path / "log").read_text() == "first\n0 1\n1 1\nlast\n"


@pytest.mark.parametrize(
    ("options", "is_terminal", "bars"), [("", True, 1), ("--quiet", True, 0), ("", False, 0)]
)
def test_only_a_terminal_gets_a_bar_and_not_under_quiet(cli, monkeypatch, options, is_terminal, bars):
    made = []
    monkeypatch.setattr(progress._Bar, "run", lambda bar: made.append(bar))
    monkeypatch.setattr(sys.stderr, "isatty", lambda: is_terminal)
    assert (cli(f"general 5 {options}").code, len(made)) == (0, bars)


def test_an_ascii_terminal_gets_ascii():
    assert "o--o" in on_terminal("PYTHONIOENCODING=ascii fishcount list general -n 3")[1]


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("se", ["selfdual"]),
        ("general --by mag,iso", ["mag,isolated"]),
        ("general --where cl", ["classes="]),
        ("general --entries 2,o", ["2,odd"]),
        ("general --where iso=..2,fl", ["iso=..2,flats="]),
        ("general --format l", ["lines", "latex", "longtable"]),
        ("stats r", ["reduced", "rowfishburn"]),
        ("oeis A13", ["A137251", "A137252", "A138265"]),
        ("check --as a02", ["A022493", "A027637", "A027871"]),
    ],
)
def test_completion(capsys, monkeypatch, typed, offered):
    monkeypatch.setenv("COMP_WORDS", f"fishcount {typed}")
    monkeypatch.setenv("COMP_CWORD", str(len(typed.split())))
    monkeypatch.setenv("_FISHCOUNT_COMPLETE", "bash_complete")
    with pytest.raises(SystemExit):
        main()
    assert capsys.readouterr().out.split() == [f"plain,{word}" for word in offered]


def test_the_installed_command_completes():
    variables = "COMP_WORDS='fishcount oeis A1382' COMP_CWORD=2 _FISHCOUNT_COMPLETE=bash_complete"
    assert shell(f"{variables} fishcount").out == "plain,A138265\n"
