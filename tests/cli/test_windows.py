"""Windows, by simulation."""

import errno
import io
import sys
from pathlib import Path

import pytest

from fishcount.cli import windows
from tests.support import assert_refused


@pytest.fixture(autouse=True)
def _simulated(monkeypatch):
    monkeypatch.setattr(windows, "on_windows", lambda: True)


class ClosedPipe(io.StringIO):
    def write(self, text):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize("line", ["general", "general -f table", "list general 3", "--help"])
def test_a_closed_pipe_is_silent(cli, monkeypatch, line):
    monkeypatch.setattr(sys, "stdout", ClosedPipe())
    assert cli(line) == (141, "", "")


def test_elsewhere_the_same_error_is_reported(cli, monkeypatch):
    monkeypatch.setattr(windows, "on_windows", lambda: False)
    monkeypatch.setattr(sys, "stdout", ClosedPipe())
    assert_refused(cli("general"), "cannot write")


@pytest.mark.parametrize("pattern", ["*.txt", "?[1].txt"])
def test_wildcards_are_expanded_in_order(cli, pattern):
    Path("b[1].txt").write_text("1, 1, 2, 5, 15, 54\n")
    Path("a[1].txt").write_text("1, 1, 2, 5, 15, 53\n")
    result = cli(f"check {pattern} --as general")
    assert result.code == 1
    assert result == cli("check a[1].txt b[1].txt --as general")


def test_what_matches_no_file_stays():
    arguments = ["general", "--cell", "(1-x)**-3", "missing-*.txt", "", "-"]
    assert list(windows.expanded(arguments)) == arguments
