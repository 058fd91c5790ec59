"""Windows, by simulation."""

import errno
import io
import os
import re
import sys
from pathlib import Path

import pytest

from fishcount import text
from fishcount.cli import files, process
from tests.support import assert_refused, posix_only, shell


@pytest.fixture(autouse=True)
def _simulated(monkeypatch):
    for module in (process, text):
        monkeypatch.setattr(module, "on_windows", lambda: True)


class ClosedPipe(io.StringIO):
    def write(self, text):
        raise OSError(errno.EINVAL, "Invalid argument")


@pytest.mark.parametrize("line", ["general", "general -f table", "list general 3", "--help"])
def test_a_closed_pipe_is_silent(cli, monkeypatch, line):
    monkeypatch.setattr(sys, "stdout", ClosedPipe())
    assert cli(line) == (141, "", "")


def test_elsewhere_the_same_error_is_reported(cli, monkeypatch):
    monkeypatch.setattr(process, "on_windows", lambda: False)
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
    assert list(process.expanded(arguments)) == arguments


@pytest.mark.parametrize(
    ("word", "written"),
    [
        (r"C:\Python\python.exe", r"C:\Python\python.exe"),
        (r"C:\Program Files\a.csv", r'"C:\Program Files\a.csv"'),
        ("1+x^2", '"1+x^2"'),
        ("it's", '"it\'s"'),
        ('a "b"', r'"a \"b\""'),
        ("my folder\\", r'"my folder\\"'),
        ("", '""'),
    ],
)
def test_a_word_is_quoted_for_cmd_and_powershell(word, written):
    assert text.shell_word(word) == written


def test_suggestions_have_double_quotes(cli):
    assert_refused(cli("general 5", "my terms.csv"), '--output "my terms.csv"')
    assert_refused(cli("general 5 minimal>=2"), '--where "minimal>=2"')
    assert_refused(cli("general 5 --where minimal"), '--where "minimal>=2"')


@pytest.mark.parametrize("folder_is_writable", [True, False])
def test_a_result_is_kept_if_its_file_is_held_open(cli, monkeypatch, tmp_path, folder_is_writable):
    def deny(*_):
        raise PermissionError(errno.EACCES, "Access is denied")

    def unless_held(function, place):
        return lambda *given: (deny if str(given[place]).endswith("out.txt") else function)(*given)

    Path("out.txt").write_text("precious")
    monkeypatch.setattr(os, "replace", unless_held(os.replace, 1))
    monkeypatch.setattr(os, "truncate", deny)
    monkeypatch.setattr(files, "open", unless_held(open, 0), raising=False)
    if not folder_is_writable:
        monkeypatch.setattr(files, "_temporary_beside", deny)
        monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    result = cli("general -n 3 -o out.txt")
    assert_refused(result, "cannot write 'out.txt'", "close any program")
    kept = Path(re.search(r"kept in '(.*\.txt)'", result.err)[1])
    assert kept.read_text() == "0 1\n1 1\n2 2\n3 5\n"
    assert Path("out.txt").read_text() == "precious"
    assert sorted(os.listdir()) == sorted(["out.txt", kept.name])


@posix_only
def test_ctrl_break_leaves_no_draft(tmp_path):
    """SIGUSR1 stands in for SIGBREAK, and comes while the result is being written."""
    (tmp_path / "run.py").write_text("""
import os, signal, time
from fishcount.cli import files, process
signal.SIGBREAK = signal.SIGUSR1
files._renamed = lambda *_: (os.kill(os.getpid(), signal.SIGBREAK), time.sleep(60))
process.main()
""")
    assert shell(f"'{sys.executable}' run.py general 3 -o out.txt", tmp_path).code > 128
    assert os.listdir(tmp_path) == ["run.py"]
