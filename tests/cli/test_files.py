"""Files that can be written but not replaced."""

import errno
import os
import tempfile
from pathlib import Path

import pytest

from fishcount.cli import files
from tests.support import assert_refused, posix_only, shell

pytestmark = posix_only


def failing(number):
    def fail(*_):
        raise OSError(number, os.strerror(number))

    return fail


@pytest.fixture(params=["mounted", "in a read-only folder", "in a read-only container"])
def _mounted(request, monkeypatch):
    monkeypatch.setattr(os, "replace", failing(errno.EBUSY))
    if "read-only" in request.param:
        monkeypatch.setattr(files, "_temporary_beside", failing(errno.EROFS))
    if "container" in request.param:
        monkeypatch.setattr(tempfile, "TemporaryFile", failing(errno.ENOENT))


@pytest.mark.usefixtures("_mounted")
@pytest.mark.parametrize("old", ["", "old\n", "old\n" * 100])
def test_a_mounted_file_is_written_in_place(cli, old):
    Path("out.txt").write_text(old)
    assert cli("general -n 3 -o out.txt") == (0, "", "")
    assert Path("out.txt").read_text() == "0 1\n1 1\n2 2\n3 5\n"
    assert os.listdir() == ["out.txt"]


@pytest.mark.usefixtures("_mounted")
def test_so_is_a_picture(cli):
    Path("out.png").touch()
    assert cli("general -n 3 --plot-file out.png").code == 0
    assert Path("out.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.usefixtures("_mounted")
def test_an_unfinished_result_leaves_a_mounted_file_alone(tmp_path):
    def write_half():
        with files.replacing(str(tmp_path / "out.txt")) as file:
            file.write(b"half")
            raise MemoryError

    (tmp_path / "out.txt").write_text("precious")
    with pytest.raises(MemoryError):
        write_half()
    assert (tmp_path / "out.txt").read_text() == "precious"


def test_a_new_file_in_a_read_only_folder_is_refused_before_any_work(cli, monkeypatch):
    monkeypatch.setattr(files, "_temporary_beside", failing(errno.EROFS))
    assert_refused(cli("selfdual -n 9000 -o out.txt"), "read-only", "writable")


def test_a_real_mount_on_a_disk_that_fills_up(tmp_path):
    mount = (
        "mkdir -p disk; mount -t tmpfs -o size=16k none disk && touch out disk/a && mount --bind disk/a out"
    )
    if shell(f"unshare -rm sh -c '{mount}'", tmp_path).code:
        pytest.skip("needs a mount namespace")
    script = f"{mount}; fishcount general 1 -o out; fishcount general 300 -o out; cat disk/a"
    result = shell(f"unshare -rm sh -c '{script}'", tmp_path)
    assert result.out == "0 1\n1 1\n"
    assert result.err.count("Error") == result.err.count("free some space") == 1
