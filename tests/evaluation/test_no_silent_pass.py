import pytest

import clausework
from support import check_many, check_one, write_pack

COLUMN = {"section": "IPB 300", "steel": "ST37", "L": "3 m", "compression": "10 tf"}


def reasons(subject):
    return " ".join(reason for check in subject.checks for reason in check.reasons)


@pytest.mark.parametrize("missing", ["section", "steel", "L", "compression"])
def test_a_missing_fact_is_named(missing):
    subject = check_one(**{key: value for key, value in COLUMN.items() if key != missing})
    assert subject.verdict == "incomplete"
    assert (f"{missing} (" if missing != "compression" else "no force is given") in reasons(subject)


def test_a_missing_fact_spoils_only_the_checks_that_need_it():
    subject = check_one(section="IPB 300", steel="ST37", Mx="1 tf*m", Vy="15.18 tf")
    assert [check.verdict for check in subject.checks] == ["pass", "incomplete"]
    assert (subject.verdict, subject.ratio) == ("incomplete", pytest.approx(0.5))


def test_fail_comes_before_incomplete():
    assert check_one(section="IPB 300", steel="ST37", Mx="1 tf*m", Vy="100 tf").verdict == "fail"


def test_torsion_is_neglected_openly_or_not_at_all():
    small, large = check_many([{**COLUMN, "T": "10 kgf*m"}, {**COLUMN, "T": "-1 tf*m"}])
    assert (small.verdict, large.verdict) == ("pass", "incomplete")
    assert any("T (torsion) is neglected" in assumption for assumption in small.assumptions)
    assert "no clause of this edition checks T" in reasons(large)


def test_solver_noise_is_no_force():
    subject = check_one(section="IPE 300", steel="ST37", L="20 m", Lb=0, Mx="1 tf*m", compression="6.8e-31 kN")
    assert [check.title for check in subject.checks] == ["Bending about x"]


@pytest.mark.parametrize(
    ("facts", "reason"),
    [
        ({"section": "T 100", "L": "5 m", "Mx": "10 kgf*m"}, "braced at more than"),
        ({"section": "SHS 100x4", "reaction": "1 tf"}, "checks reaction"),
        ({"section": "PL 300x120", "tension": "1 tf"}, "no Fy (yield stress) for ST37 at this size"),
    ],
)
def test_what_no_clause_covers(facts, reason):
    subject = check_one(steel="ST37", **facts)
    assert subject.verdict == "incomplete"
    assert reason in reasons(subject)


def test_fa_above_the_euler_stress_fails_with_no_ratio():
    subject = check_one(**{**COLUMN, "L": "14 m", "compression": "100 tf", "My": "5 tf*m"})
    assert (subject.verdict, subject.governing.equation, subject.governing.ratio) == ("fail", "1.6-1a", None)


def test_stability_takes_the_largest_moments_wherever_they_act():
    loads = {"compression": "100 tf", "Mx": "5 tf*m", "My": "2 tf*m"}
    apart = [{"station": 0, **loads, "My": 0}, {"station": "3 m", **loads, "Mx": 0}]
    facts = {"section": "IPB 300", "steel": "ST37", "L": "3 m"}
    assert check_one(**facts, combination={"a": apart}).ratio == pytest.approx(check_one(**facts, **loads).ratio)


def test_only_defaults_that_were_used_are_listed():
    names = {words.split(" = ")[0] for words in check_one(**COLUMN, Kx=1, U=0.9).assumptions}
    assert names == {"Lx", "Ly", "Ky", "E", "secondary", "wind_or_earthquake", "plastic_design"}
    assert check_one(**COLUMN, U=0.9).unused == ("U",)


@pytest.mark.parametrize(
    ("lines", "verdict", "reason"),
    [
        ("c = sqrt(-a)\ncheck abs(N) <= c * 1 [kN]", "incomplete", "c cannot be computed"),
        ("c = max(1, sqrt(-a))^0\ncheck abs(N) <= c * 1 [kN]", "incomplete", "c cannot be computed"),
        ("check abs(N) <= 9 [kN] / (a - 1)", "incomplete", "not finite"),
        ("check N <= 9 [kN]", "incomplete", "negative"),
        ("check abs(N) <= -9 [kN]", "fail", ""),
        ("c =\n| a > 2 -> 9 [kN]\ncheck abs(N) <= c", "incomplete", "no case of c applies"),
        ("c =\n| b > 2 -> 9 [kN]\n| otherwise -> 8 [kN]\ncheck abs(N) <= c", "incomplete", "b (b) is not given"),
        ("check abs(N) <= 9 [kN] when b > 2", "incomplete", "b (b) is not given"),
        ("check abs(N) <= 9 [kN] when a > 2", "incomplete", "no clause of this edition checks N"),
        ("check abs(N) <= 9 [kN]\nrequire b < 2", "incomplete", "b (b) is not given"),
        ("c =\n| a > 2 -> b * sqrt(-a) * 1 [kN]\n| otherwise -> 9 [kN]\ncheck abs(N) <= c", "pass", ""),
        ("check abs(N) <= 9 [kN]\nrequire b < 2 or a == 1\nadvise a > 5", "pass", ""),
    ],
)
def test_faults_in_rules(lines, verdict, reason, tmp_path):
    subject = 'subject bar\nfact a "a": number\nfact b "b": number\nforce N "N": force\n'
    write_pack(tmp_path, f'edition t "T"\n{subject}clause 1 "C"\nsource "s"\nfor bar\nanswers N\n{lines}')
    result = check_many([{"a": 1, "N": "-1 kN"}], "t", "bar", rules=tmp_path)["0"]
    assert result.verdict == verdict
    assert reason in reasons(result)


def test_a_pair_with_no_spacing_keeps_its_name_and_says_what_it_needs():
    pair = {"id": "C", "section": "2IPE180", "steel": "ST37", "L": "3 m", "compression": "20 tf"}
    subject = clausework.check({"member": [pair]}, "pub74")["C"]
    assert (subject.section, subject.verdict) == ("2IPE 180", "incomplete")
    assert subject.governing.reasons[0] == "2IPE 180 needs gap, toe_gap or web_spacing"


def test_each_subject_is_told_only_what_it_lacks():
    column = {key: value for key, value in COLUMN.items() if key != "L"}
    results = check_many([column, column | {"Lx": "3 m"}, column | {"Ly": "3 m"}])
    told = [subject.governing.reasons[0].partition("; ")[2] for subject in results]
    assert told == [f"{names} would follow from it" for names in ("Lx and Ly", "Ly", "Lx")]


def test_advice_that_is_not_met_gives_the_value_before_its_limit(tmp_path):
    rules = 'edition t "T"\n  uses steel\nclause 1 "Long"\n  source "s"\n  for member\n  advise L >= 4 [m]\n'
    (subject,) = check_many([COLUMN], "t", rules=write_pack(tmp_path, rules))
    assert subject.warnings == ("1: Long (3000 mm against 4000 mm)",)
