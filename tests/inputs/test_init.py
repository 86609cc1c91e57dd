import pytest

import clausework
from exports import FORCES, force, s2k, sap
from support import cli

MODEL = sap([force("G", P=60), force("بار زنده", P=30)], G="Dead", **{"بار زنده": "Live"})


@pytest.mark.parametrize("code", [None, *(each.id for each in clausework.codes() if each.kind == "edition")])
def test_the_starter_of_each_edition_passes(code, tmp_path):
    project, _ = clausework.init(code=code, folder=tmp_path / "new job")
    results = clausework.check(project)
    assert (results.verdict, len(results), results.warnings) == ("pass", 2, ())
    assert [subject.id for subject in results if subject.rests_on] == []


def test_no_file_is_overwritten(tmp_path):
    (tmp_path / "members.csv").write_text("mine")
    ran = cli("init", "--code", "pub74", "--folder", tmp_path)
    assert (ran.status, [path.read_text() for path in tmp_path.iterdir()]) == (2, ["mine"])


def started(model, folder):
    (folder / "m.s2k").write_text(s2k(model), encoding="utf-8")
    assert cli("init", folder / "m.s2k", "--code", "pub74", "--folder", folder / "job").status == 0
    return folder / "job" / "project.toml"


def test_the_starter_of_an_export_runs_with_its_suggestions_too(tmp_path):
    project = started(MODEL, tmp_path)
    assert clausework.check(project)["1"].ratio == pytest.approx(0.6)
    text = project.read_text(encoding="utf-8")
    for start in ("combinations =", "[[override]]", 'where = { type = "beam" }', "Lb_top ="):
        text = text.replace(f"# {start}", start.replace('type = "beam"', 'id = "*"'))
    project.write_text(text, encoding="utf-8")
    assert clausework.check(project)["1"].ratio == pytest.approx(0.6)


def test_a_case_of_unknown_type_keeps_the_starter_incomplete(tmp_path):
    assert (
        clausework.check(
            started(MODEL | {"Load Pattern Definitions": MODEL["Load Pattern Definitions"][:1]}, tmp_path)
        ).verdict
        == "incomplete"
    )


def test_forces_alone_get_a_schedule_to_fill_in(tmp_path):
    project = started(
        {title: MODEL[title] for title in ("Program Control", "Load Pattern Definitions", FORCES)}, tmp_path
    )
    assert clausework.check(project).verdict == "incomplete"
    schedule = project.with_name("members.csv")
    schedule.write_text(schedule.read_text(encoding="utf-8").replace("1,,,", "1,PL 100x10,ST37,0.5"), encoding="utf-8")
    assert (clausework.check(project).verdict, clausework.check(project)["1"].ratio) == (
        "pass",
        pytest.approx(90 / 141.2158),
    )
