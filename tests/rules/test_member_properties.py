"""What must hold for any member, whatever its section and edition."""

import math
import random

import numpy as np
import pytest

import clausework
from clausework.evaluation.scoring import PASS
from clausework.sections.catalog import shipped_sections
from support import EXAMPLES, check_many, check_one, values

AISC = ["aisc360-10", "aisc360-16", "aisc360-22"]
LIMIT_STATES = [*AISC, "topic10-1392"]
EDITIONS = ["pub74", "aisc-asd-1989", *LIMIT_STATES]
FORCES = ["compression", "tension", "Mx", "My", "Vx", "Vy"]
CATALOG = [row.name for row in shipped_sections().rows]
MADE_UP = [
    {"section": "PL 100x25"},
    {"section": "ROD 30"},
    {"section": "BOX 300x200x6"},
    {"section": "BOX 1200x6+600x6"},
    {"section": "WI 900x6+300x12"},
    {"section": "WI 600x10+300x25+200x12"},
    {"section": "2L4X3-1/2X3/8 LLBB", "gap": "10 mm"},
    {"section": "2L6X4X5/16 SLBB"},
    {"section": "2IPE 180", "web_spacing": "150 mm"},
    {"section": "2IPE 180", "web_spacing": "150 mm", "cover_width": "200 mm", "cover_thickness": "10 mm"},
    {"section": "2UNP 160", "gap": "10 mm"},
    {"section": "2UNP 160", "toe_gap": "0 mm"},
]


def load(force, kilonewtons):
    return {force: f"{kilonewtons} {'kN*m' if force.startswith('M') else 'kN'}"}


def sample(seed):
    """Members under one force each, as (section, length in m, force, its size in kN)."""
    chance = random.Random(seed)
    sections = [{"section": name} for name in chance.sample(CATALOG, 60)] + MADE_UP
    return [(section, chance.uniform(0.5, 9), chance.choice(FORCES), chance.uniform(1, 300)) for section in sections]


def in_si(members, scale=1):
    stresses = {"Fy": "345 MPa", "Fu": "450 MPa"}
    return [section | stresses | {"L": f"{L} m"} | load(force, size * scale) for section, L, force, size in members]


def ratios(results):
    return np.array([math.nan if subject.ratio is None else subject.ratio for subject in results])


@pytest.mark.parametrize("code", EDITIONS)
def test_every_section_gets_a_ratio_or_a_reason(code):
    sections = [{"section": name} for name in CATALOG] + MADE_UP
    steel = {"Fy": "345 MPa", "Fu": "450 MPa", "L": "1 m"}
    results = check_many([each | steel | load(force, 0.01) for force in FORCES for each in sections], code)
    # Making every member's record would take most of the time.
    (kind,) = results._kinds
    settled = (kind.verdicts == PASS) & (kind.ratios > 0) & (kind.ratios < math.inf)
    assert settled.mean() > 0.75
    for subject in map(kind.record, np.flatnonzero(~settled).tolist()):
        unfinished = [check for check in subject.checks if check.verdict == "incomplete"]
        for check in unfinished:
            assert check.clause and check.reasons and "not a number" not in " ".join(check.reasons), subject
        assert unfinished or 0 < subject.ratio < math.inf, subject


@pytest.mark.parametrize("code", LIMIT_STATES)
def test_more_load_never_lowers_a_ratio(code):
    members = sample(1)
    steps = [0.01, 0.3, 1, 1.01, 20]
    found = ratios(check_many([member for step in steps for member in in_si(members, step)], code))
    found = found.reshape(len(steps), -1)
    found = found[:, np.isfinite(found).all(axis=0)]
    assert found.shape[1] > 0.9 * len(members)
    assert (np.diff(found, axis=0) > 0).all()


@pytest.mark.parametrize("code", LIMIT_STATES)
def test_neither_the_units_nor_the_order_of_rows_changes_a_result(code):
    members, kip = sample(2), 4.4482216152605
    expected = check_many(in_si(members), code)
    stresses = {"Fy": f"{345 * 0.64516 / kip} ksi", "Fu": f"{450 / 0.0980665} kgf/cm2"}
    in_us = [
        section
        | stresses
        | {"L": f"{L / 0.3048} ft"}
        | {force: f"{size / kip / 0.0254} kip*in" if force.startswith("M") else f"{size / kip} kip"}
        for section, L, force, size in members
    ]
    found = list(check_many(in_us[::-1], code, units="us"))[::-1]
    assert ratios(found) == pytest.approx(ratios(expected), rel=1e-9, nan_ok=True)
    assert [subject.verdict for subject in found] == [subject.verdict for subject in expected]


@pytest.mark.parametrize("code", LIMIT_STATES)
def test_the_order_of_stations_changes_nothing(code):
    moments = {0: -90, 1.5: 20, 3: 60, 4.5: 45, 6: -30}
    rows = [{"station": f"{at} m", "Mx": f"{M} kN*m", "compression": "100 kN"} for at, M in moments.items()]
    beam = {"section": "IPB 200", "steel": "ST37", "L": "6 m", "second_order": False}
    results = check_many(
        [beam | {"combination": {"a": random.Random(seed).sample(rows, 5)}} for seed in range(4)], code
    )
    assert values(results, "Cb") == pytest.approx([12.5 * 90 / (2.5 * 90 + 3 * 20 + 4 * 60 + 3 * 45)] * 4)
    assert len(set(ratios(results))) == 1


def along(capacity, section, **facts):
    return capacity, [{"section": section, "L": f"{0.1 * 1.01**n} m", **facts} for n in range(600)]


def thinning(capacity, section, start):
    return capacity, [{"section": section.format(f"{start / 1.005**n:.4f}"), "L": "1 m"} for n in range(260)]


# A step of 1% in length, or 0.5% in thickness, moves no formula by more than 2.1%. The allowance beyond that is
# the largest jump that the printed equations themselves have where they meet.
SWEEPS = {
    "flexural buckling": (along("Pc", "W14X90"), 0),
    "a slender web in compression": (along("Pc", "W16X31"), 0),
    "a slender tube in compression": (along("Pc", "HSS12X8X3/16"), 0),
    "a tee in compression": (along("Pc", "WT7X15"), 0),
    "a double angle in compression": (along("Pc", "2L4X4X1/2", gap="10 mm"), 0),
    "lateral buckling": (along("Mcx", "W18X50", Cb=1.3), 0),
    "lateral buckling of a channel": (along("Mcx", "C15X33.9"), 0),
    "lateral buckling of a girder": (along("Mcx", "WI 900x10+300x20+250x16"), 0),
    "lateral buckling with a slender web": (along("Mcx", "WI 1500x9+400x25"), 0),
    "lateral buckling of a tube": (along("Mcx", "HSS20X4X1/2"), 0),
    "lateral buckling of a tee": (along("Mcx", "WT12X27.5"), 0),
    "lateral buckling of a bar": (along("Mcx", "PL 300x20"), 0.002),
    "lateral buckling of an angle": (along("Mc_major", "L4X4X1/4"), 0),
    "a flange in bending": (thinning("Mcx", "WI 400x10+300x{}", 18), 0),
    "a flange in bending about y": (thinning("Mcy", "WI 400x10+300x{}", 18), 0.015),
    "a web in bending": (thinning("Mcx", "WI 1000x{}+300x25", 14), 0),
    "a web in shear": (thinning("Vcy", "WI 600x{}+300x25", 14), 0.004),
}


@pytest.mark.parametrize("code", AISC[::2])
def test_no_capacity_jumps_at_a_branch_point(code):
    for title, ((capacity, members), own_jump) in SWEEPS.items():
        found = values(check_many([member | {"Fy": "345 MPa"} for member in members], code), capacity)
        steps = found[1:] / found[:-1] - 1
        assert steps.min() > -0.021 - own_jump, title
        assert steps.max() < 0.001 + own_jump, title


@pytest.mark.parametrize("code", EDITIONS)
def test_one_project_with_load_cases_runs_under_every_edition(code):
    results = clausework.check(EXAMPLES / "any-edition.toml", code)
    assert results.verdict == "pass"
    assert all(0.2 < subject.ratio < 1 and subject.governing.combination for subject in results)


@pytest.mark.parametrize("code", LIMIT_STATES)
def test_a_result_says_how_the_forces_were_taken(code):
    column = {"section": "W14X90", "steel": "A992", "L": "14 ft", "compression": "300 kip", "Mx": "200 kip*ft"}
    as_given, amplified = check_one(code, **column), check_one(code, **column, second_order=False)
    assert "hold second-order effects" in str(as_given.assumptions)
    assert "hold second-order effects" not in str(amplified.assumptions)
    assert amplified.value("B1x") > 1
    assert amplified.ratio > as_given.ratio


def test_an_unbraced_beam_buckles_sideways_by_every_route(tmp_path):
    """Design Examples v16 F.1-3B, with the moment given as combined, by load case, and in a schedule."""
    beam = {"section": "W18X50", "steel": "A992", "L": "17.5 ft", "Cb": 1.3}
    cases = {"D": {"Mx": "80 kip*ft"}, "L": {"Mx": "120 kip*ft"}}
    schedule = tmp_path / "beam.csv"
    schedule.write_text("id,section,steel,L [ft],Cb,Mx [kip*ft]\nB,W18X50,A992,17.5,1.3,288\n", encoding="utf-8")
    subjects = [*check_many([beam | {"Mx": "-288 kip*ft"}, beam | {"case": cases}], "aisc360-22")]
    for subject in [*subjects, *clausework.check(schedule, "aisc360-22")]:
        assert subject.ratio == pytest.approx(1, rel=0.005)
        assert (subject.governing.clause, subject.governing.equation) == ("F2", "F2-3")
