"""Subjects that contain other subjects."""

import pytest

import clausework
from support import check_one, problems_of, write_pack

PACK = """
edition hangers "Hangers" amends aisc360-22

subject hanger
  fact rod_section "the rod": section, inline
  fact grade "its steel": steel
  fact drop "its length": length
  fact bolted "whether it is bolted": boolean, default false
  force load "hanging load": force
  force sideways "side load": force
  contains rod "The rod": member with section = rod_section, steel = grade, L = drop, tension = load
  contains bolts: bolt_group with Vy = 2 * load when bolted
"""
# Quicker to compile, where the clauses do not matter.
SMALL = PACK.replace("aisc360-22", "pub74")
HANGER = {"id": "H", "rod_section": "ROD 20", "grade": "A36", "drop": "1 m", "load": "40 kN"}
BOLTS = {"d": "20 mm", "grade": "A325M", "t": "10 mm", "steel": "A36", "bolt": [{"x": "0 mm", "y": "0 mm"}]}


@pytest.fixture(scope="module")
def rules(tmp_path_factory):
    return write_pack(tmp_path_factory.mktemp("rules"), PACK)


def hanger(rules, **more):
    return clausework.check({"hanger": [HANGER | more]}, "hangers", rules=rules)["H"]


def test_a_component_has_the_checks_of_its_kind(rules):
    subject, alone = hanger(rules), check_one("aisc360-22", section="ROD 20", steel="A36", L="1 m", tension="40 kN")
    assert subject.ratio == pytest.approx(40e3 / (0.9 * 248.2 * 314.16), rel=1e-3)
    assert [(c.title, c.ratio) for c in subject.checks] == [(f"The rod: {c.title}", c.ratio) for c in alone.checks]


def test_the_parent_takes_the_worst_verdict(rules):
    subject = hanger(rules, bolted=True, bolts=BOLTS, load="60 kN")
    alone = check_one("aisc360-22", "bolt_group", Vy="120 kN", **BOLTS)
    assert (subject.verdict, subject.ratio) == ("fail", alone.ratio)
    assert subject.governing.title.startswith("bolts: ")


def test_a_missing_fact_of_a_component_goes_by_its_full_name(rules):
    subject = hanger(rules, bolted=True)
    assert subject.verdict == "incomplete"
    assert any("bolts." in reason or "bolt" in reason for check in subject.checks for reason in check.reasons)


def test_a_force_that_reaches_no_component_is_unchecked(rules):
    assert hanger(rules, sideways="1 kN").governing.title == "Unchecked force sideways"


@pytest.mark.parametrize(
    ("formula", "forces", "unchecked"),
    [
        ("max(load, 0)", {"load": "-500 kN"}, "load"),
        ("max(load, 0)", {}, None),
        ("picked", {"sideways": "900 kN"}, "sideways"),
    ],
)
def test_a_force_is_checked_only_on_the_rows_that_pass_it_on(tmp_path, formula, forces, unchecked):
    text = (
        SMALL.replace("tension = load", f"tension = {formula}")
        + "  picked = | drop > 0 -> load | otherwise -> sideways\n"
    )
    titles = [check.title for check in hanger(write_pack(tmp_path, text), **forces).checks if check.verdict != "pass"]
    assert titles == [f"Unchecked force {unchecked}"] * bool(unchecked)


POST = {"section": "W8X31", "steel": "A992", "L": "6 m"}


@pytest.fixture(scope="module")
def propped(tmp_path_factory):
    return write_pack(tmp_path_factory.mktemp("rules"), PACK + "  contains post: member\n")


def test_a_component_with_no_force_is_incomplete(propped):
    assert hanger(propped, post=POST).governing.title == "post: Nothing was checked"


def test_a_component_takes_the_projects_sign_and_defaults(propped):
    project = {"project": {"positive_axial": "compression"}, "defaults": {"member": {"Kx": 2, "Ky": 2}}}
    project |= {"hanger": [HANGER | {"post": POST | {"P": "600 kN"}}], "member": [{"id": "M", "P": "600 kN", **POST}]}
    results = clausework.check(project, "hangers", rules=propped)
    assert results["H"].ratio == results["M"].ratio > 3


def test_a_diff_lists_only_the_new_kind(tmp_path):
    (change,) = clausework.diff("pub74", "hangers", rules=write_pack(tmp_path, SMALL)).changes
    assert len(change.lines) == 9


def test_a_value_out_of_the_components_range_is_incomplete(rules):
    assert hanger(rules, drop="-1 m").verdict != "pass"


def test_a_component_is_explained_and_reported(rules, tmp_path):
    results = clausework.check({"hanger": [HANGER | {"bolted": True, "bolts": BOLTS}]}, "hangers", rules=rules)
    assert "The rod: " in clausework.explain(results, "H")
    clausework.write_report(results, tmp_path / "r.html")
    assert "The rod" in (tmp_path / "r.html").read_text(encoding="utf-8")


def test_a_parent_is_sized_by_its_components_checks(rules):
    beam = HANGER | {"rod_section": "W14X90", "load": "900 kN"}
    alone = {"id": "H", "section": "W14X90", "steel": "A36", "L": "1 m", "tension": "900 kN"}
    sized = clausework.size({"hanger": [beam]}, "W", "hangers", rules=rules)["H"]
    assert sized.section == clausework.size({"member": [alone]}, "W", "aisc360-22")["H"].section != "W14X90"


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("contains other: hanger", "would contain itself"),
        ("contains other: membr", "there is no subject `membr`"),
        ("contains other: member with Lq = drop", "has no fact or force `Lq`"),
        ("contains other: member with L = load", "length"),
    ],
)
def test_a_bad_component_names_its_line(tmp_path, line, message):
    problem = problems_of({"hanger": [HANGER]}, "hangers", rules=write_pack(tmp_path, f"{SMALL}  {line}\n"))[0]
    assert message in problem
    assert "edition.rules:13" in problem
