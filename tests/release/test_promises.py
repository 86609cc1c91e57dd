"""What was written against a release keeps working. Each folder here is named for a released commit, and is never
edited, except to record a wrong result that has been corrected."""

import json
from pathlib import Path

import pytest

import clausework
from clausework.compiler.loader import load_pack
from clausework.language import syntax
from clausework.packs import first_release
from clausework.packs.registry import PackRegistry
from release import surface
from support import cli, own_examples, write_pack

RELEASE = Path(__file__).parent / "caaf93e"
SURFACE, RESULTS, NAMES = (
    json.loads((RELEASE / f"{name}.json").read_text(encoding="utf-8")) for name in ("surface", "results", "names")
)


def test_functions_take_what_they_took():
    assert set(SURFACE["exports"]) <= set(clausework.__all__)
    today = surface.functions()
    for name, released in SURFACE["functions"].items():
        positional = [each for each in released if each[1] == "POSITIONAL_OR_KEYWORD"]
        assert today[name][: len(positional)] == positional, name
        assert all(each in today[name] for each in released), name
        assert all("empty" not in each[2] for each in today[name] if each not in released), name


def test_commands_take_their_flags():
    today = surface.flags()
    for command, released in SURFACE["flags"].items():
        assert released.items() <= today[command].items(), command
        assert not any(required for flag, (required, *_) in today[command].items() if flag not in released), command


def test_results_keep_their_attributes_fields_and_columns():
    samples = surface.samples(RELEASE / "projects")
    for name, released in SURFACE["attributes"].items():
        assert set(released) <= set(surface.attributes(samples[name])), name
    for name, released in SURFACE["json"].items():
        assert set(released) <= surface.json_fields(samples[name].to_dict()), name
        assert samples[name].to_dict()["format"] == 1
    for name, released in SURFACE["csv"].items():
        header = clausework.format_results(samples[name], "csv").split("\n")[0].split(",")
        assert header[: len(released)] == released, name


@pytest.mark.parametrize(
    ("row", "status"), [("ST37,1,1", 0), ("ST37,1,99", 1), ("no such steel,1,1", 2), (",1,1", 3)], ids=str
)
def test_exit_statuses(tmp_path, row, status):
    (tmp_path / "ties.csv").write_text(f"id,section,steel,L [m],tension [tf]\nT1,ROD 30,{row}\n")
    assert cli("check", tmp_path / "ties.csv", "--code", "pub74").status == status


@pytest.mark.parametrize("project", RESULTS)
def test_projects_give_their_results(project):
    results = clausework.check(RELEASE / "projects" / project, RESULTS[project]["code"])
    found = {subject.id: [subject.verdict, subject.ratio and round(subject.ratio, 6)] for subject in results}
    assert found == RESULTS[project]["subjects"]


@pytest.mark.parametrize("id", NAMES)
def test_an_amendment_can_name_what_it_could(id):
    registry = PackRegistry()
    edition = load_pack(registry.packs[id], registry, ())
    assert set(NAMES[id]["equations"]) <= {now for written in edition.equations.values() for now in written.values()}
    for kind, names in NAMES[id]["subjects"].items():
        assert set(names.split()) <= set(edition.programs[kind].names), kind


@pytest.mark.parametrize("id", NAMES)
def test_a_clause_still_holds_its_values_and_checks(id):
    registry = PackRegistry()
    clauses = load_pack(registry.packs[id], registry, ()).clauses
    for key, (values, titles) in NAMES[id]["clauses"].items():
        number, kinds, _ = (piece.strip() for piece in key.split("|"))
        same = [each for each in clauses if number in (each.name, *each.aliases)]
        same = [each for each in same if not kinds or set(kinds.replace(",", " ").split()) & set(each.subjects)]
        lines = [line for each in same for line in each.lines]
        assert same, key
        assert set(values) <= {line.name for line in syntax.of_type(lines, syntax.Definition)}, key
        titles = [title for title in titles if not first_release.is_closed_gap(title)]
        assert set(titles) <= {str(line.text) for line in syntax.of_type(lines, syntax.Check)}, key


@pytest.mark.parametrize("pack", sorted((RELEASE / "packs").iterdir()), ids=lambda pack: pack.name)
def test_amendments_load_and_their_examples_pass(pack):
    examples = own_examples(pack)
    assert examples
    assert [each for each in examples if each.failures] == []


def test_an_amendment_may_still_drop_a_gap_that_has_been_closed(tmp_path):
    text = 'edition ours "Ours" amends pub74\namend clause 1.18.2.5\n  drop check "diagonal lacing"\n'
    tie = {"id": "T", "section": "PL 100x10", "steel": "ST37", "L": "0.5 m", "tension": "7.2 tf"}
    assert clausework.check({"member": [tie]}, "ours", rules=write_pack(tmp_path, text))["T"].ratio == pytest.approx(
        0.5
    )
