"""Ctrl-C and a closed pipe, in real processes."""

import os
import signal
import subprocess
import sys

import pytest

from support import EXAMPLES, ROOT, write_pack

pytestmark = pytest.mark.skipif(os.name != "posix", reason="these are POSIX signals")

OFFICE = ROOT / "tests" / "reports" / "office"
POSTS = [OFFICE / "posts.toml", "--rules", OFFICE]
# The product itself, which sends itself Ctrl-C at the last moment before a file would take its name.
INTERRUPTED_AT = """
import os, signal, sys
name = sys.argv.pop(1)
signal.signal(signal.SIGINT, signal.default_int_handler)
def hook(event, values):
    if (event == "os.rename" and str(values[1]).endswith(name)) or (event == "import" and values[0] == name):
        os.kill(os.getpid(), signal.SIGINT)
sys.addaudithook(hook)
from clausework.cli import main
main()
"""


def interrupted(moment, arguments, folder):
    command = [sys.executable, "-c", INTERRUPTED_AT, moment, *arguments]
    ran = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    return ran.returncode, ran.stdout, ran.stderr


@pytest.mark.parametrize("module", ["click", "numpy"])
def test_ctrl_c_while_starting(module, tmp_path):
    assert interrupted(module, ["check", *POSTS], tmp_path) == (130, "", "")


WRITERS = [
    ["check", *POSTS],
    ["explain", *POSTS, "--id", "P1"],
    ["compare", *POSTS, "--code", "office", "--code", "copy", "--rules", "../copy"],
    ["size", EXAMPLES / "warehouse.toml", "--id", "B1", "--from", "IPE 360"],
    ["diff", "office", "office", "--rules", OFFICE],
    ["table", "A", "--code", "pub74", "--from", "IPE 200"],
    ["rules", "office", "--rules", OFFICE],
]


@pytest.mark.parametrize("arguments", WRITERS, ids=lambda arguments: arguments[0])
def test_ctrl_c_keeps_the_last_report(arguments, tmp_path):
    write_pack(tmp_path, 'edition copy "A copy" amends office', "copy")
    (folder := tmp_path / "reports").mkdir()
    (report := folder / "report.html").write_text("yesterday's")
    assert interrupted(report.name, [*arguments, "--report", report], folder) == (130, "", "")
    assert (list(folder.iterdir()), report.read_text()) == ([report], "yesterday's")


def test_ctrl_c_leaves_no_half_of_a_project(tmp_path):
    assert interrupted(".csv", ["init", "--code", "pub74"], tmp_path) == (130, "", "")
    assert not list(tmp_path.iterdir())


def test_ctrl_c_from_outside_while_output_waits():
    command = [sys.executable, "-m", "clausework", "rules", "pub74"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "pipesize": 4096}
    with subprocess.Popen(command, **pipes, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)) as run:
        run.stdout.read(1)
        run.send_signal(signal.SIGINT)
        assert (run.wait(60), run.stderr.read()) == (130, b"")


@pytest.mark.parametrize("arguments", [["--help"], ["--version"], ["rules", "pub74"]], ids=" ".join)
def test_a_closed_pipe(arguments):
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as pipe:
        command = [sys.executable, "-m", "clausework", *arguments]
        ran = subprocess.run(command, stdout=pipe, stderr=subprocess.PIPE, check=False)
    assert (ran.returncode, ran.stderr) == (141, b"")
