"""A user's pack keeps its meaning, whatever a later release adds."""

import shutil

import pytest

import clausework
from clausework.packs import registry
from support import ROOT, write_pack

TIE = {"member": [{"id": "T", "section": "PL 100x10", "steel": "ST37", "L": "0.5 m", "tension": "12 tf"}]}
JOINT = {
    **{"id": "J", "d": "1 in", "grade": "A490", "planes": 2, "t": "0.5 in", "steel": "A36", "Vx": "-50 kip"},
    **{
        "left": "-3 in",
        "bottom": "-1.5 in",
        "top": "1.5 in",
        "bolt": [{"x": f"{x} in", "y": "0 in"} for x in (0, 4, 8)],
    },
}
OFFICE = 'edition office "Ours" amends pub74\n'
CLAUSE = 'clause OF1 "Ours"\n  source "Manual"\n  for member\n'


@pytest.fixture
def release(tmp_path, monkeypatch):
    """A copy of the shipped rules, which a test may change as a later release would."""
    folder = shutil.copytree(ROOT / "rules", tmp_path / "shipped")
    monkeypatch.setattr(registry, "shipped", lambda _: folder)
    return folder


def ratios(tmp_path, text):
    (tmp_path / "own").mkdir()
    subject = clausework.check(TIE, "office", rules=write_pack(tmp_path / "own", OFFICE + text))["T"]
    return {check.title: check.ratio for check in subject.checks}


def test_an_amendment_for_one_subject_changes_no_other(tmp_path):
    text = 'edition office "Ours" amends aisc360-22\nsubject gusset\n  replace Rt_yield = 2 * Fy * Ag\n'
    rules = write_pack(tmp_path, text + "  replace Rt_rupture = 2 * Fu * Ae\n")
    subject = clausework.check({"bolt_group": [JOINT]}, "office", rules=rules)["J"]
    assert (subject.verdict, round(subject.ratio, 3)) == ("fail", 1.268)


def test_a_let_hides_a_name_in_its_clause_alone(tmp_path):
    found = ratios(tmp_path, CLAUSE + '  let Ft = 2 * Ft\n  check ft <= Ft "Ours"\n')
    assert (found["Tension"], found["Ours"]) == pytest.approx((1200 / 1440, 1200 / 2880))


def test_a_let_that_changes_nothing_is_refused(tmp_path):
    with pytest.raises(clausework.InputError, match="write `replace` in place of `let`"):
        ratios(tmp_path, "amend clause 1.5.1.1\n  let Ft = 0.5 * Fy\n")


def test_a_replacement_may_use_the_old_value(tmp_path):
    assert ratios(tmp_path, "amend clause 1.5.1.1\n  replace Ft = Ft / 2\n")["Tension"] == pytest.approx(1200 / 720)


def test_a_pack_keeps_an_id_that_a_release_ships_later(tmp_path):
    text = 'edition allowable-stress "Ours" amends pub74\namend clause 1.5.1.1\n  replace Ft = 0.5 * Fy\n'
    assert clausework.check(TIE, "allowable-stress", rules=write_pack(tmp_path, text))["T"].ratio == pytest.approx(1)


@pytest.mark.parametrize("own", ["let Rq = 0.5", "Rq = 0.5"])
@pytest.mark.parametrize("added", ['fact Rq "a factor": number, default 3', "Rq = 3"])
def test_a_name_that_a_release_adds_leaves_each_its_own(tmp_path, release, own, added):
    later = f'subject member\n  {added}\nclause 9.9 "Later"\n  source "S"\n  for member\n  check Rq <= 4\n'
    (release / "pub74" / "later.rules").write_text(later)
    found = ratios(tmp_path, f"{CLAUSE}  {own}\n  check Rq <= 1\n")
    assert (found["Ours"], found["Later"]) == (0.5, 0.75)


def test_a_clause_number_that_a_release_adds_leaves_both(tmp_path, release):
    (release / "pub74" / "later.rules").write_text('clause OF1 "Later"\n  source "S"\n  for member\n  check 3 <= 4\n')
    found = ratios(tmp_path, CLAUSE + "  check 1 <= 2\n")
    assert (found["Ours"], found["Later"]) == (0.5, 0.75)


def test_a_kind_that_a_release_adds_leaves_the_users(tmp_path, release):
    later = 'subject peg "Later"\n  fact x "x": length\nclause 9.9 "L"\n  source "S"\n  for peg\n  check x <= 1 [m]\n'
    (release / "pub74" / "later.rules").write_text(later)
    own = 'subject peg "Ours"\n  fact x "x": number\nclause P "P"\n  source "S"\n  for peg\n  check x <= 4\n'
    (tmp_path / "own").mkdir()
    rules = write_pack(tmp_path / "own", OFFICE + own)
    assert clausework.check({"peg": [{"id": "P", "x": 1}]}, "office", rules=rules)["P"].ratio == 0.25


def test_a_renumbered_clause_answers_to_its_old_number(tmp_path, release):
    file = release / "pub74" / "1.5.1.1-tension-and-shear.rules"
    old = 'clause 1.5.1.1 "Tension"\n'
    file.write_text(file.read_text().replace(old, 'clause 1.5.1.0 "Tension"\n  formerly 1.5.1.1\n'))
    assert ratios(tmp_path, "amend clause 1.5.1.1\n  replace Ft = 0.5 * Fy\n")["Tension"] == pytest.approx(1)
