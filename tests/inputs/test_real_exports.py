"""Other people's exports, which are not part of the project. These tests are skipped where they are absent."""

import math
import os
from pathlib import Path

import pytest
from scipy.optimize import brentq

import clausework
from exports import FORCES, combined, force, s2k, titled, xlsx
from support import ROOT, cli, values

FOLDER = Path(os.environ.get("CLAUSEWORK_EXPORTS", ROOT.parent / "shared" / "exports"))
ETABS = FOLDER / "etabs22_three_storeys.xlsx"
pytestmark = pytest.mark.skipif(not FOLDER.is_dir(), reason="the real exports are not here")


@pytest.fixture(scope="module")
def three_storeys():
    return clausework.check(ETABS, "pub74")


def test_every_member_of_the_etabs_model_has_a_verdict(three_storeys):
    # The joists are too light for their 8 m, even with the deck on them.
    assert three_storeys.counts == {"pass": 54, "incomplete": 0, "fail": 15}
    assert {subject.section for subject in three_storeys if subject.verdict == "fail"} == {"150UB18.0"}


@pytest.fixture(scope="module")
def by_lrfd():
    return clausework.check(ETABS, "aisc360-16")


def ratio_of(subject, title):
    return next(check.ratio for check in subject.checks if check.title == title)


def test_the_deck_holds_a_joist_which_then_reaches_its_plastic_moment(by_lrfd):
    """150UB18.0, pin-ended over 8 m, with the export's midspan moments."""
    joist, (dead, live) = by_lrfd["Story3/B5"], (34.591e6, 53.333e6)
    assert any("`Deck1` lies on it" in each for each in joist.assumptions)
    assert ratio_of(joist, "Flexure about x") == pytest.approx(
        (1.2 * dead + 1.6 * live) / (0.9 * 300 * 135e3), rel=1e-3
    )
    sag = 5 * live * 8000**2 / (48 * 205_000 * 905e4)
    assert ratio_of(joist, "Deflection under live load") == pytest.approx(sag / (8000 / 360), rel=5e-3)


def test_an_edge_beam_gets_its_cb_though_its_stations_stop_at_the_columns(by_lrfd):
    assert values(by_lrfd, "Cb")[[subject.id for subject in by_lrfd].index("Story3/B1")] == pytest.approx(
        1.77, abs=0.01
    )


def test_the_frame_that_sap2000_designed():
    results = clausework.check(FOLDER / "sap27_frame" / "project.toml")
    apart = [subject for subject in results if abs(subject.ratio / subject.model_ratio - 1) > 0.05]
    assert len(apart) <= 22
    assert {subject.section for subject in apart} == {"LAC"}
    assert all("single angle" in subject.to_dict("si")["model_result"]["difference"] for subject in apart)


def top_storey_Ky():
    """The frames sway. One column meets a girder at the top, and two at the foot, in the alignment chart's equation."""
    top = (12_500 / 3) / (18_800 / 8)
    return brentq(
        lambda K: (2 * top**2 * (math.pi / K) ** 2 - 36) / (18 * top) - math.pi / K / math.tan(math.pi / K), 1.1, 5
    )


def test_a_column_by_hand(three_storeys):
    """310UC158 of 3 m at its top, under Dead + Live, in N and mm: fa/Fa + fbx/0.66Fy + fby/0.75Fy."""
    share = top_storey_Ky() * 3000 / 78.86 / math.sqrt(2 * math.pi**2 * 205_000 / 300)
    Fa = (1 - share**2 / 2) * 300 / (5 / 3 + 3 * share / 8 - share**3 / 8)
    ratio = 146_145 / 20_100 / Fa + 27.2405e6 / 2373.09e3 / 198 + 111.388e6 / 803.859e3 / 225
    assert three_storeys["Story3/C1"].ratio == pytest.approx(ratio, rel=1e-3)


def test_a_girder_by_hand(three_storeys):
    """410UB53.7 at midspan, one of six frames in 8 m. Its flange is just past compact."""
    Fb = 300 * (0.733 - 0.000167 * 178 / 21.8 * math.sqrt(300 / 0.0980665))
    girder = [subject.id for subject in three_storeys].index("Story3/B12")
    assert three_storeys["Story3/B12"].ratio == pytest.approx(134.082e6 / 933.0e3 / Fb, rel=1e-3)
    assert [values(three_storeys, name)[girder] for name in ("Lx", "model_Lb")] == pytest.approx([8, 8 / 6])


def test_the_same_two_by_lrfd(by_lrfd):
    """Under 1.2 Dead + 1.6 Live both reach their plastic moments, and B1 is 1. The column buckles as a whole, so
    the compression at its foot goes with the moments at its top."""
    results = by_lrfd
    Pc = 0.9 * 20_100 * 300 * 0.658 ** (300 / (math.pi**2 * 205_000 / (top_storey_Ky() * 3000 / 78.86) ** 2))
    column = 214_641 / (2 * Pc) + 38.909e6 / (0.9 * 300 * 2680e3) + 160.285e6 / (0.9 * 300 * 1230e3)
    assert results["Story3/C1"].ratio == pytest.approx(column, rel=1e-3)
    assert results["Story3/B12"].ratio == pytest.approx(192.966e6 / (0.9 * 300 * 1060e3), rel=1e-3)


@pytest.mark.parametrize(
    ("name", "table"),
    [
        ("sap19_canopy_model.xlsx", FORCES),
        ("sap20_many_shapes.s2k", FORCES),
        ("sap14_slash_decimals_excerpt.s2k", FORCES),
        ("sap_forces_hand_edited.xls", "Frame Section Assignments"),
    ],
)
def test_each_other_file_names_the_table_that_it_lacks(name, table):
    ran = cli("check", FOLDER / name, "--code", "pub74")
    assert ran.status == 2
    assert f'no table "{table}": tick it under File > Export' in ran.err


def test_hand_edited_forces_with_a_section_from_the_project():
    project = {"defaults": {"member": {"section": "BOX 200x200x10", "steel": "ST37", "L": "2.3 m"}}}
    results = clausework.check([project, FOLDER / "sap_forces_hand_edited.xls"], "pub74")
    (compression,) = [check for check in results["10 dia bar - 636"].checks if check.title == "Axial compression"]
    assert len(results) == 87
    assert compression.demand.to("MPa").magnitude == pytest.approx(138_369 / 7600)


def test_the_canopy_with_forces_from_another_file(tmp_path):
    cases = [force(case, frame="3", P=1e5) for case in ("DEAD", "SD", "Live", "W", "Wp")]
    (tmp_path / "f.s2k").write_text(s2k({FORCES: cases}))
    subject = clausework.check([FOLDER / "sap19_canopy_model.xlsx", tmp_path / "f.s2k"], "pub74")["3"]
    # 1.2 (DEAD + SD) + 1.6 Live governs, on 19,776 mm2 of Q345: the combinations with wind get a third more stress.
    assert subject.ratio == pytest.approx(4e5 / 19_776 / (0.6 * 345))


def test_the_iranian_model_with_its_slashes(tmp_path):
    tables = {"Frame Section Assignments": [{"Frame": "1", "AnalSect": "L80"}], FORCES: [combined("COMB1", P=8572.8)]}
    (tmp_path / "f.s2k").write_text(s2k(tables, "/"))
    results = clausework.check([FOLDER / "sap14_slash_decimals_excerpt.s2k", tmp_path / "f.s2k"], "pub74")
    assert results["1"].ratio == pytest.approx(8572.8 / 12.16 / (0.6 * 2350))


def test_staads_pasted_tables_with_a_section_from_the_project():
    project = {"defaults": {"member": {"section": "W14X90", "steel": "A992"}}}
    results = clausework.check([project, FOLDER / "staad_end_forces.xlsx"], "aisc360-16")
    (flexure,) = [check for check in results["1"].checks if check.title == "Flexure about x"]
    assert flexure.demand.to("kip*ft").magnitude >= 239.807


def test_a_text_model_beside_its_forces(tmp_path):
    rows = [
        {"Story": "R", "Beam": "B17", "Output Case": "Comb1", "Case Type": "Combination", "Station": x * 7.32 / 4}
        | {"P": 0, "V2": 25 * (x - 2), "V3": 0, "T": 0, "M2": 0, "M3": 91.5 * x * (4 - x) / 4}
        for x in range(5)
    ]
    (tmp_path / "f.xlsx").write_bytes(xlsx(*titled({"Element Forces - Beams": rows})))
    beam = clausework.check([FOLDER / "etabs2013_steel_frame.e2k", tmp_path / "f.xlsx"], "aisc-asd-1989")["R/B17"]
    # W24X55 under the deck, with Sx = 114 in3.
    assert beam.ratio == pytest.approx(91.5e6 / (114 * 25.4**3) / (0.66 * 344.74), rel=1e-3)
