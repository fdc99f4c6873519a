"""Whatever stops `export`, `rate` or `init`, earlier output stays whole and nothing is left."""

import json
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support import EXAMPLES, need_program

import pgsgeom
from pgsgeom._files import staged_folder, write_text

RACK = EXAMPLES / "rack-service.toml"
SUFFIXES = ["csv", "dxf", "step", "svg", "stl", "xyz", "xlsx", "pdf"]
#: Each command, up to the name of its output, by that name.
WRITERS = {
    **{f"part.{suffix}": ["export", RACK, "-o"] for suffix in SUFFIXES},
    "bevel.step": ["export", EXAMPLES / "bevel.toml", "-o"],
    "curves.csv": ["rate", RACK, "--curves"],
    "report.html": ["rate", RACK, "--report"],
    "design.toml": ["init", "--force"],
}
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and permissions")


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def process(*arguments, before=(), **options):
    command = [*before, sys.executable, "-m", "pgsgeom", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, **options)


@posix_only
@pytest.mark.parametrize("name", WRITERS)
def test_a_full_disk(name, tmp_path, cli, monkeypatch):
    import resource

    import matplotlib.font_manager  # noqa: F401 (its cache must not be the file that is cut short)

    monkeypatch.setattr(sys, "dont_write_bytecode", True)  # Python would keep a cut .pyc
    (tmp_path / name).write_bytes(b"earlier")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, limits[1]))
    try:
        done = cli(*WRITERS[name], tmp_path / name)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert done.code == 2 and f"cannot write to {tmp_path}: " in done.err and not done.out
    assert contents(tmp_path) == {name: b"earlier"}


@pytest.mark.parametrize("name", ["part.step", "curves.csv", "design.toml"])
def test_ctrl_c_once_the_data_is_written(name, tmp_path, cli, monkeypatch):
    (tmp_path / name).write_bytes(b"earlier")
    monkeypatch.setattr(os, "fsync", lambda _: signal.raise_signal(signal.SIGINT))
    assert cli(*WRITERS[name], tmp_path / name).code == 130
    assert cli(*WRITERS[name], tmp_path / "new" / "folders" / name).code == 130
    assert contents(tmp_path) == {name: b"earlier"}


def write_set(folder):
    with staged_folder(folder) as stage:
        for name in "abc":
            write_text(stage / name, "new")


def before_replacing(goal, action, monkeypatch):
    replace = Path.replace

    def hooked(source, target):
        if target == goal:
            action()
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", hooked)


def test_ctrl_c_waits_until_a_set_of_files_is_whole(tmp_path, monkeypatch):
    before_replacing(tmp_path / "b", lambda: signal.raise_signal(signal.SIGINT), monkeypatch)
    with pytest.raises(KeyboardInterrupt):
        write_set(tmp_path)
    assert contents(tmp_path) == dict.fromkeys("abc", b"new")


def test_a_file_held_open_by_another_program_undoes_the_set(tmp_path, monkeypatch):
    def refuse():
        raise PermissionError(13, "Access is denied")

    for name in "ac":
        (tmp_path / name).write_bytes(b"earlier")
    before_replacing(tmp_path / "c", refuse, monkeypatch)
    with pytest.raises(pgsgeom.OutputError, match="close any program"):
        write_set(tmp_path)
    assert contents(tmp_path) == dict.fromkeys("ac", b"earlier")


@posix_only
@pytest.mark.parametrize(("name", "locked"), [("part.dxf", "."), ("design.toml", "design.toml")])
def test_a_read_only_folder_or_file(name, locked, tmp_path):
    as_user = []
    if os.geteuid() == 0:  # root may write anywhere, unless it gives that right up
        as_user = [need_program("setpriv"), "--bounding-set=-dac_override"]
    (tmp_path / name).write_bytes(b"earlier")
    (tmp_path / locked).chmod(0o555)
    done = process(*WRITERS[name], tmp_path / name, before=as_user)
    (tmp_path / locked).chmod(0o755)
    assert done.returncode == 2 and done.stderr.startswith("error: cannot write to")
    assert contents(tmp_path) == {name: b"earlier"}


def test_rate_writes_both_files_or_neither(tmp_path, cli):
    (tmp_path / "file").write_bytes(b"earlier")
    done = cli("rate", RACK, "--curves", tmp_path / "a.csv", "--report", tmp_path / "file/a.html")
    assert done.code == 2 and "it is a file, not a folder" in done.err
    assert contents(tmp_path) == {"file": b"earlier"}


@pytest.mark.parametrize("command", [["export", "-o"], ["rate", "--curves"]])
def test_the_design_is_never_overwritten(command, tmp_path, cli):
    design = shutil.copy(RACK, tmp_path / "design.txt")
    done = cli(command[0], design, command[1], tmp_path / "." / "design.txt")
    assert done.code == 2 and "same file as the design" in done.err
    assert contents(tmp_path) == {"design.txt": RACK.read_bytes()}


@posix_only
def test_links_and_permissions_stay_and_a_pipe_is_not_replaced(tmp_path):
    real, link, pipe = (tmp_path / name for name in ("real", "link", "pipe"))
    real.touch(0o600)
    link.symlink_to(real)
    write_text(link, "new")
    assert link.is_symlink() and real.read_text() == "new" and real.stat().st_mode & 0o777 == 0o600
    os.mkfifo(pipe)
    with pytest.raises(pgsgeom.OutputError, match="not a plain file"):
        write_text(pipe, "new")
    assert pipe.is_fifo()


@pytest.mark.parametrize("name", ["curves.csv", "report.html", "design.toml"])
def test_paths_with_spaces_and_other_scripts(name, tmp_path, cli):
    folder = tmp_path / "도면 (Größe 2)"
    folder.mkdir()
    design = shutil.copy(RACK, folder / "설계 [1].toml")
    command = [design if word is RACK else word for word in WRITERS[name]]
    done = cli(*command, folder / f"결과 {name}")
    assert done.code < 2 and f"결과 {name}" in done.out
    assert (folder / f"결과 {name}").stat().st_size > 1000


def test_a_console_without_greek_letters_still_gets_the_rating():
    done = process("rate", RACK, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert "Rating: " in done.stdout and not done.stderr


@pytest.mark.parametrize("name", ["rack-service", "internal-gear-pair", "bevel"])
def test_the_same_input_gives_the_same_json(name, cli):
    arguments = "rate", EXAMPLES / f"{name}.toml", "--json"
    other = process(*arguments, env=os.environ | {"PYTHONHASHSEED": "1", "LC_ALL": "C"})
    assert json.loads(other.stdout)["geometry"] and other.stdout == cli(*arguments).out
