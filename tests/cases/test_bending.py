"""Lengths, sway, moment diagrams and serviceability that once passed wrongly, under each edition with the rule."""

import pytest

import clausework
from members import AISC, EVERY, LIMIT_STATES, check, near, rests_on
from support import check_one


def failing_at(subject):
    return subject.ratio if subject.verdict == "fail" else subject.verdict


@pytest.mark.parametrize("code", LIMIT_STATES)
@pytest.mark.parametrize("tip", [{"cantilever": True}, {"ends_x": "fixed_free"}])
@pytest.mark.parametrize(
    "forces",
    [
        {"second_order": False, "compression": "24 kip", "Mx": "20 kip*ft"},
        {"case": {"L": {"compression": "15 kip", "Mx": "12.5 kip*ft"}}},
    ],
)
def test_a_cantilever_sways_in_a_braced_frame(code, tip, forces):
    assert check(code, "HSS6X6X1/4", "A500 Gr C", L="14 ft", sway=False, **tip, **forces).verdict == "incomplete"


@pytest.mark.parametrize("code", AISC)
def test_a_cantilever_with_no_compression_needs_no_b2(code):
    beam = check(code, "W18X35", L="4 ft", cantilever=True, case={"L": {"Mx": "-100 kip*ft"}})
    assert (beam.verdict, beam.ratio, rests_on(beam)) == ("pass", near(160 / 249.4), {})


@pytest.mark.parametrize("code", LIMIT_STATES)
@pytest.mark.parametrize("load", [{"w_live": "0.3 kip/ft"}, {"transverse_load": "pinned_ends"}])
def test_an_end_ratio_under_load_earns_the_cb_of_a_parabola(code, load):
    """Design Example F.1-3B gives 288 kip*ft."""
    beam = check(code, "W18X50", L="35 ft", Lb="17.5 ft", M1_M2b=0, Mx="340 kip*ft", **load)
    assert failing_at(beam) == near(340 / 288)


SWAYING = {"L": "14 ft", "sway_x": True, "sway_y": False, "compression": "200 kip", "Mx": "100 kip*ft"}


@pytest.mark.parametrize("code", LIMIT_STATES)
@pytest.mark.parametrize(
    ("facts", "verdict"),
    [
        ({"Kx": 2, "B2x": 2.5}, "incomplete"),
        ({"Kx": 2, "B2x": 2.5, "second_order": True}, "incomplete"),
        ({"Kx": 2, "B2x": 1.5}, "pass"),
        ({"B2x": 2.5, "reduced_stiffness": True}, "pass"),
        ({"B2x": 1.05}, "pass"),
        ({"B2x": 1.15}, "incomplete"),
        ({"B2x": 1.15, "Kx": 1}, "incomplete"),
        ({"B2x": 1.05, "Kx": 0.8}, "incomplete"),
    ],
)
def test_the_limits_of_the_effective_length_method(code, facts, verdict):
    assert check(code, "W14X90", **SWAYING, **facts).verdict == verdict


@pytest.mark.parametrize("code", EVERY)
@pytest.mark.parametrize(
    "sign",
    [
        {"B2x": 1.4},
        {"Mx_sway": "8 kip*ft"},
        {"story_load": "2000 kip", "story_shear_x": "50 kip", "story_drift_x": "1 in"},
    ],
)
def test_a_sign_of_sway_denies_k_of_1(code, sign):
    assert check(code, "W10X49", L="16 ft", compression="25 kip", Mx="8 kip*ft", **sign).verdict == "incomplete"


@pytest.mark.parametrize("code", EVERY)
def test_k_of_1_rests_on_the_frame_being_braced(code):
    column = {"L": "12 ft", "compression": "290 kip"}
    assert "Ky" in rests_on(check(code, "W10X49", **column))
    braced = check(code, "W10X49", **column, sway=False)
    assert (braced.verdict, rests_on(braced), braced.warnings) == ("pass", {}, ())


@pytest.mark.parametrize("code", EVERY)
def test_lb_is_not_shorter_than_ly(code):
    piece = {"L": "10 ft", "Lx": "30 ft", "Ly": "30 ft", "Mx": "150 kip*ft"}
    assert failing_at(check(code, "W18X35", **piece)) == near(check(code, "W18X35", **piece, Lb="30 ft").ratio)
    assert code not in AISC or check(code, "W18X35", **piece).ratio == near(3.81)


ROOF = {"L": "28 ft", "Cb": 1.14, "combination": {"gravity": {"Mx": "80 kip*ft"}, "uplift": {"Mx": "-45 kip*ft"}}}


@pytest.mark.parametrize("code", EVERY)
def test_each_flange_has_its_own_length(code):
    free = check(code, "W16X26", L="28 ft", Cb=1.14, Mx="45 kip*ft").ratio
    assert code not in AISC or free == near(1.625)
    assert rests_on(check(code, "W16X26", **ROOF, Lb=0)) == {"Lb_bottom": near(free)}
    for lengths in ({"Lb_top": 0}, {"Lb_top": 0, "Lb_bottom": "28 ft"}, {"Lb": 0, "Lb_bottom": "28 ft"}):
        assert failing_at(check(code, "W16X26", **ROOF, **lengths)) == near(free)
    held = check(code, "W16X26", **ROOF, Lb_top=0, Lb_bottom="2 ft")
    assert (held.verdict, rests_on(held)) == ("pass", {})


def test_uplift_in_load_cases_frees_the_bottom_flange():
    cases = {"D": {"Mx": "25 kip*ft"}, "Lr": {"Mx": "45 kip*ft"}, "W": {"Mx": "-95 kip*ft"}}
    assert rests_on(check("aisc360-22", "W16X26", L="30 ft", Lb=0, case=cases)) == {"Lb_bottom": near(72.5 / 22.3)}


@pytest.mark.parametrize("code", EVERY)
@pytest.mark.parametrize(
    ("forces", "moment"), [({"case": {"D": {"Mx": "50.6 kip*ft"}}}, 348.7), ({"Mx": "60 kip*ft"}, 288), ({}, 288)]
)
def test_a_live_load_is_checked_for_strength(code, forces, moment):
    beam = check(code, "W18X35", L="12 ft", Lb=0, w_live="10 klf", **forces)
    assert beam.verdict != "pass"
    assert code not in LIMIT_STATES or failing_at(beam) == near(moment / 249.4)


@pytest.mark.parametrize("code", LIMIT_STATES)
@pytest.mark.parametrize("said", [{}, {"second_order": True}, {"second_order": False}])
def test_load_cases_are_first_order(code, said):
    """0.669 + 8 / 9 x 2.12 x 9.8 / 32.14."""
    cases = {"D": {"compression": "20 kip", "My": "3.5 kip*ft"}, "L": {"compression": "15 kip", "My": "3.5 kip*ft"}}
    assert failing_at(check(code, "W8X24", L="20 ft", case=cases, **said)) == near(1.243)


@pytest.mark.parametrize("code", LIMIT_STATES)
def test_combined_forces_rest_on_their_order(code):
    column = check(code, "W8X24", L="20 ft", sway=False, compression="48 kip", My="9.8 kip*ft")
    assert rests_on(column) == {"second_order": near(1.243)}


def test_design_example_h4_as_load_cases():
    cases = {
        "D": {"compression": "5 kip", "Mx": "15 kip*ft", "My": "2 kip*ft"},
        "L": {"compression": "15 kip", "Mx": "45 kip*ft", "My": "6 kip*ft"},
    }
    assert check("aisc360-22", "W10X33", L="14 ft", Cb=1.14, case=cases).ratio == near(0.979)


def test_girts_on_one_flange_are_named():
    column = check("aisc360-22", "W18X35", L="20 ft", Ly="5 ft", sway=False, compression="160 kip")
    assert rests_on(column) == {"brace_offset": near(160 / 105.6)}


@pytest.mark.parametrize("code", LIMIT_STATES)
@pytest.mark.parametrize(
    ("section", "length", "moment", "ratio"),
    [("WT7X15", 10, 18, 1), ("WI 24x0.5+12x1+8x0.75 in", 20, 600, 0.9), ("WI 72x0.375+18x1.25+14x1 in", 30, 900, 0.9)],
)
def test_reverse_curvature_is_checked_at_the_far_end(code, section, length, moment, ratio):
    line = [{"station": f"{length * x} ft", "Mx": f"{moment * (1 - (1 + ratio) * x)} kip*ft"} for x in (0, 0.5, 1)]
    stated = check(code, section, L=f"{length} ft", Mx=f"{moment} kip*ft", M1_M2x=ratio)
    assert stated.ratio == near(check(code, section, L=f"{length} ft", combination={"a": line}).ratio)


def test_the_far_end_of_a_girder_fails():
    girder = check("aisc360-22", "WI 24x0.5+12x1+8x0.75 in", L="20 ft", Mx="600 kip*ft", M1_M2x=0.9)
    assert failing_at(girder) == near(540 / 294.8)


@pytest.mark.parametrize("code", EVERY)
@pytest.mark.parametrize(("fact", "moment"), [("M1_M2x", "Mx"), ("M1_M2y", "My"), ("M1_M2b", "Mx")])
def test_an_end_ratio_that_the_stations_deny_is_an_error(code, fact, moment):
    uniform = [{"station": f"{x} ft", moment: "10 kip*ft"} for x in (0, 5, 10)]
    with pytest.raises(clausework.InputError, match="another ratio of the end moments"):
        check(code, "W10X49", L="10 ft", combination={"a": uniform}, **{fact: 1})
    assert check(code, "W10X49", L="10 ft", combination={"a": uniform}, **{fact: -1}).verdict == "pass"


JOIST = {"section": "IPE 200", "steel": "ST37", "L": "7 m", "Lb": 0}
JOIST_LOADS = {"case": {"D": {"Mx": "2.45 tf*m"}, "L": {"Mx": "0.919 tf*m"}}}


def test_topic_10_limits_the_total_deflection():
    """5 x 5.5 x 700^4 / (384 x 2.039e6 x 1943) = 4.34 cm, against 700 / 240."""
    loaded = check_one("topic10-1392", **JOIST, **JOIST_LOADS, w_live="150 kgf/m")
    assert (failing_at(loaded), loaded.governing.clause) == (near(1.488), "10-2-10-2")
    assert rests_on(check_one("topic10-1392", **JOIST, **JOIST_LOADS)) == {"total_deflection": near(1.488)}


@pytest.mark.parametrize("code", LIMIT_STATES)
def test_vibration_is_not_ignored(code):
    beam = check_one(code, **JOIST, **JOIST_LOADS, vibration=True)
    assert failing_at(beam) == ("incomplete" if code in AISC else near(5 / 3.16))


def test_topic_10_has_its_own_modulus_and_clause_numbers():
    strut = {"section": "IPE 200", "Fy": "235 MPa", "L": "4 m", "compression": "137 kN", "drift": "1 mm"}
    checked = check_one("topic10-1392", **strut)
    assert checked.ratio == near(0.991)
    assert "10-2-10-3" in {each.clause for each in checked.checks}


@pytest.mark.parametrize("code", EVERY)
@pytest.mark.parametrize(("load", "seismic"), [("E", True), ("L", False)])
def test_what_was_not_checked_is_said(code, load, seismic):
    beam = {"id": "B", **JOIST, "case": {"D": {"Mx": "1 tf*m"}, load: {"Mx": "0.2 tf*m"}}}
    said = " ".join(clausework.check({"member": [beam]}, code).not_checked)
    assert ("deflection" in said, "connections" in said, "seismic" in said) == (True, True, seismic)
