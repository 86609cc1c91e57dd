"""A crash and a failed write are no verdicts, and nothing that is written replaces an input."""

import os
import subprocess
import sys

import pytest
import typst

import clausework
from exports import xlsx
from support import EXAMPLES, cli, write_pack

GUIDE = EXAMPLES / "guide-members.toml"
TIES = [["id", "section", "steel", "L [m]", "tension [tf]"], ["A", "IPE 200", "ST37", 0.5, 7.2]]
COMMANDS = {
    "check": ["check", GUIDE],
    "explain": ["explain", GUIDE, "--id", "C1"],
    "size": ["size", GUIDE, "--from", "IPE"],
    "compare": ["compare", GUIDE, "--code", "aisc-asd-1989"],
    "diff": ["diff", "pub74", "pub74"],
    "table": ["table", "A"],
    "codes": ["codes"],
    "describe_rules": ["rules", "pub74"],
    "describe_section": ["section", "IPE 200"],
    "init": ["init"],
}


class Panic(BaseException):
    pass


@pytest.mark.parametrize("function", COMMANDS)
@pytest.mark.parametrize("error", [ZeroDivisionError("two\nlines"), Panic("in a library"), MemoryError()], ids=repr)
def test_a_crash_is_one_line(function, error, monkeypatch):
    def crash(*_, **__):
        raise error

    monkeypatch.setattr(clausework, function, crash)
    ran = cli(*COMMANDS[function])
    assert (ran.status, ran.out, ran.err.count("\n"), "no verdict" in ran.err) == (70, "", 1, True)


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="there is no device that is always full")
@pytest.mark.parametrize("arguments", [["check", GUIDE], ["--help"], ["rules", "pub74"]], ids=lambda a: a[0])
def test_a_full_disk_under_stdout(arguments):
    with open("/dev/full", "w") as full:
        command = [sys.executable, "-m", "clausework", *arguments]
        ran = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (ran.returncode, ran.stderr) == (70, "error: the output cannot be written: No space left on device\n")


@pytest.mark.parametrize("name", ["r" * 300 + ".html", "file/r.html", "folder.html"], ids=lambda name: name[:12])
def test_a_report_that_cannot_be_written_does_not_cost_the_verdicts(name, tmp_path):
    (tmp_path / "file").write_text("")
    (tmp_path / "folder.html").mkdir()
    ran = cli("check", GUIDE, "--detail", "none", "--report", tmp_path / name)
    assert (ran.status, ran.err.count("\n"), "cannot be written" in ran.err) == (70, 1, True)
    assert "PASS" in ran.out


@pytest.mark.parametrize("name", ["none/../s.xlsx", "link.xlsx", "none/../link.xlsx", "here/s.xlsx", "hard.xlsx"])
@pytest.mark.parametrize(
    "command",
    [["check"], ["explain", "--id", "A"], ["size", "--from", "IPE 200"], ["compare", "--code", "aisc-asd-1989"]],
    ids=lambda command: command[0],
)
def test_no_spelling_of_a_path_replaces_an_input(name, command, tmp_path):
    (schedule := tmp_path / "s.xlsx").write_bytes(content := xlsx(TIES))
    (project := tmp_path / "p.toml").write_text('[project]\ntables = ["s.xlsx"]')
    (tmp_path / "link.xlsx").symlink_to(schedule)
    (tmp_path / "here").symlink_to(tmp_path)
    (tmp_path / "hard.xlsx").hardlink_to(schedule)
    ran = cli(*command, project, "--code", "pub74", "--report", tmp_path / name)
    assert (ran.status, "one of the input files" in ran.err, schedule.read_bytes()) == (2, True, content)


@pytest.mark.parametrize("command", [["rules", "own"], ["diff", "pub74", "own"], ["table", "A", "--code", "own"]])
def test_a_link_does_not_lead_a_report_to_the_rules(command, tmp_path):
    write_pack(tmp_path, text := 'edition own "Ours" amends pub74')
    (tmp_path / "r.html").symlink_to(rules := tmp_path / "pack" / "edition.rules")
    ran = cli(*command, "--rules", tmp_path, "--report", tmp_path / "r.html")
    assert (ran.status, "is a link to" in ran.err, rules.read_text()) == (2, True, text)


def test_init_overwrites_nothing_through_a_folder_that_is_not_there(tmp_path):
    (mine := tmp_path / "members.csv").write_text("mine")
    ran = cli("init", "--code", "pub74", "--folder", tmp_path / "none" / "..")
    assert (ran.status, mine.read_text()) == (2, "mine")


@pytest.mark.parametrize(("id", "blank"), [("柱 C1", True), ("تیر Ø1 ستون", False)])
def test_a_letter_that_no_font_has_gets_a_warning(id, blank, tmp_path, monkeypatch):
    compile = typst.compile
    monkeypatch.setattr(typst, "compile", lambda *given, **more: compile(*given, **more, ignore_system_fonts=True))
    (tmp_path / "s.xlsx").write_bytes(xlsx([TIES[0], [id, *TIES[1][1:]]]))
    ran = cli("check", tmp_path / "s.xlsx", "--code", "pub74", "--report", tmp_path / "r.pdf")
    assert (ran.status, "no installed font" in ran.err) == (0, blank)
