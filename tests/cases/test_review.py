"""Stated loads, ends, limits and connections that a member's forces once hid, under each edition with the rule."""

import pytest

from members import AISC, EVERY, LIMIT_STATES, check, near, rests_on
from support import check_one

every = pytest.mark.parametrize("code", EVERY)


def incomplete_for(subject, words):
    return subject.verdict == "incomplete" and any(words in why for each in subject.checks for why in each.reasons)


def shear(subject):
    return next(each.ratio for each in subject.checks if each.title == "Shear along the web")


HOGGING = [{"cantilever": True}, {"ends_x": "fixed_free"}, {"ends_x": "fixed_fixed"}, {"transverse_load": "fixed_ends"}]


@every
@pytest.mark.parametrize("ends", HOGGING)
def test_a_hogging_moment_may_be_typed_as_a_size(code, ends):
    def beam(moment, **held):
        return check(code, "W16X26", L="18 ft", Mx=f"{moment} kip*ft", **ends, **held)

    assert (beam(80, Lb_top=0).verdict, beam(80, Lb_top=0).ratio) == ("fail", near(beam(-80, Lb_top=0).ratio))
    assert "Lb_bottom" in rests_on(beam(80, Lb=0))
    braced = beam(80, Lb_top=0, Lb_bottom=0)
    assert (braced.verdict, rests_on(braced)) == ("pass", {})


@every
def test_a_cantilever_that_lifts_keeps_its_sign(code):
    beam = check(code, "W16X26", L="18 ft", cantilever=True, Lb_top=0, positive_Mx="top", Mx="80 kip*ft")
    assert beam.verdict == "pass"


@every
def test_the_moment_must_hold_a_point_load(code):
    def beam(**more):
        load = {"point_load": "12 kip", "point_load_length": "6 in", "point_load_distance": "10 ft"}
        return check(code, "W16X26", L="20 ft", Lb=0, load_restraint="both_flanges", **load, **more)

    # P L / 4 = 60 kip ft.
    assert incomplete_for(beam(), "leaves out point_load")
    assert incomplete_for(beam(Mx="15 kip*ft"), "leaves out point_load")
    assert incomplete_for(beam(Mx="40 kip*ft", transverse_load="pinned_ends"), "leaves out point_load")
    assert "transverse_load" in rests_on(beam(Mx="40 kip*ft"))
    assert (beam(Mx="60 kip*ft").verdict, rests_on(beam(Mx="60 kip*ft"))) == ("pass", {})


@every
@pytest.mark.parametrize("force", ["Vy", "Vx"])
def test_a_cantilever_with_a_shear_has_a_moment(code, force):
    assert incomplete_for(check(code, "W8X18", L="10 ft", cantilever=True, **{force: "12 kip"}), "at its root")


@every
def test_w_live_counts_beside_a_hogging_moment(code):
    # 14 x 10^2 / 8 = 175 kip ft, against 158 allowed; factored, 280 against 249.
    assert check(code, "W18X35", L="10 ft", Lb=0, w_live="14 kip/ft", Mx="-10 kip*ft").verdict == "fail"


@pytest.mark.parametrize("code", AISC)
def test_w_live_brings_its_shear(code):
    beam = check(code, "W18X35", L="4 ft", Lb=0, w_live="60 kip/ft", Mx="200 kip*ft")
    assert shear(beam) == near(1.6 * 60 * 4 / 2 / 159.3)


@every
def test_w_live_counts_in_a_beam_column(code):
    forces = {"compression": "330 kip" if code in LIMIT_STATES else "200 kip", "Mx": "5 kip*ft"}
    column = check(code, "W10X49", L="10 ft", sway=False, second_order=True, w_live="7 kip/ft", **forces)
    assert incomplete_for(column, "less than that of w_live")


@every
@pytest.mark.parametrize(
    "facts",
    [
        {"L": "2.5 ft", "transverse_load": "pinned_ends"},
        {"L": "1.25 ft", "ends_x": "fixed_free"},
        {"L": "2.5 ft", "M1_M2x": 1, "Vy": "155 kip"},
    ],
)
def test_the_shear_is_at_least_that_of_statics(code, facts):
    assert shear(check(code, "W18X35", Mx="240 kip*ft", **facts)) == near(shear(check(code, "W18X35", Vy="192 kip")))


@every
@pytest.mark.parametrize(("section", "face"), [("C8X11.5", "web"), ("WT5X11", "flanges")])
def test_a_strut_that_is_joined_by_one_face_is_not_concentric(code, section, face):
    def strut(force, **more):
        return check(code, section, "A36", L="5 ft", sway=False, compression=f"{force} kip", **more)

    force = 55 if code in LIMIT_STATES else 38
    assert strut(force).verdict == "pass"
    assert incomplete_for(strut(force, connected_by=face), "joined by one face")
    assert strut(5, connected_by=face).verdict == "pass"


@every
@pytest.mark.parametrize("limit", ["live_deflection_limit", "total_deflection_limit", "drift_limit"])
def test_a_stated_limit_is_not_dropped(code, limit):
    facts = {"L": "12 ft", "sway": False, "compression": "20 kip", limit: 360}
    assert incomplete_for(check(code, "W10X49", Mx="20 kip*ft", **facts), limit)
    assert check(code, "W10X49", **facts).verdict == "pass"


@pytest.mark.parametrize("code", AISC)
@pytest.mark.parametrize("lengths", [{"Kx": 1, "Ky": 1}, {"reduced_stiffness": True}])
def test_b2_of_1_rests_on_a_braced_frame(code, lengths):
    case = {"D": {"compression": "100 kip"}, "L": {"compression": "100 kip"}, "W": {"Mx": "100 kip*ft"}}
    assert "sway" in rests_on(check(code, "W10X49", L="14 ft", case=case, **lengths))
    assert rests_on(check(code, "W10X49", L="14 ft", case=case, sway=False, **lengths)) == {}


@pytest.mark.parametrize("code", AISC)
def test_a_beam_is_not_as_long_as_its_story_is_high(code):
    story = {"story_load": "3000 kip", "story_shear_x": "100 kip", "story_drift_x": "1 in"}
    assert "story_height" in rests_on(check(code, "W18X50", L="30 ft", Lb=0, Mx="330 kip*ft", **story))


@pytest.mark.parametrize("code", LIMIT_STATES)
@pytest.mark.parametrize("ends", ["pinned_guided", "fixed_guided"])
def test_a_guided_end_sways_in_a_braced_frame(code, ends):
    forces = {"second_order": False, "compression": "24 kip", "Mx": "20 kip*ft"}
    assert incomplete_for(check(code, "HSS6X6X1/4", "A500 Gr C", L="14 ft", ends_x=ends, sway=False, **forces), "B2x")


@every
def test_a_cb_above_1_on_a_free_tip_warns(code):
    beam = check(code, "W16X26", L="15 ft", cantilever=True, Cb=1.67, Mx="-30 kip*ft")
    assert any("free tip" in warning for warning in beam.warnings)


@pytest.mark.parametrize(("code", "force"), [*((code, 160) for code in AISC), ("aisc-asd-1989", 110)])
def test_a_plate_may_be_welded_along_its_edges(code, force):
    def tie(**more):
        return check(code, "PL 4x1 in", "A572 Gr 50", tension=f"{force} kip", **more)

    assert "U" in rests_on(tie(An="4 in2"))
    assert rests_on(tie(An="4 in2", U=1)) == rests_on(tie(An="3.6 in2")) == {}


@every
@pytest.mark.parametrize(("held", "sign", "missing"), [("Lb_top", "-", "Lb_bottom"), ("Lb_bottom", "", "Lb_top")])
def test_a_failure_names_the_flange_that_is_not_described(code, held, sign, missing):
    beam = check(code, "W16X26", L="30 ft", Mx=f"{sign}60 kip*ft", **{held: 0})
    (guess,) = beam.rests_on
    assert (beam.verdict, guess.fact) == ("fail", missing)
    assert f"{missing[3:]} flange" in guess.otherwise


@every
def test_a_bearing_length_asks_for_its_reaction(code):
    assert incomplete_for(
        check(code, "W16X26", L="10 ft", Lb=0, Mx="60 kip*ft", bearing_length="2 in"), "give reaction"
    )


@every
def test_a_flat_tie_is_checked_in_tension(code):
    line = [{"x1": 0, "y1": y, "x2": "10 in", "y2": y} for y in (0, "4 in")]
    facts = {"size": "0.3125 in", "electrode": "E70", "t": "0.375 in", "steel": "A36", "support_thickness": "0.75 in"}
    weld = check_one(code, "weld_group", flat_tie=True, line=line, Vx="90 kip", **facts)
    (ratio,) = (each.ratio for each in weld.checks if "flat bar" in each.title and each.ratio)
    assert ratio == near(90 / ((0.9 if code in LIMIT_STATES else 0.6) * 36 * 1.5))


def test_holes_in_one_leg_count_that_leg_until_the_bolts_are_described():
    def tie(force, **more):
        hole = [{"element": "short_leg", "along": 0, "across": "2.5 in", "diameter": "0.875 in"}]
        return check("aisc360-22", "L6X4X1/2", "A572 Gr 50", L="10 ft", tension=f"{force} kip", hole=hole, **more)

    rupture = 0.75 * 65 * 4.3125
    assert tie(205).ratio == near(205 / (rupture * 2 / 4.75))
    assert tie(205, bolts_per_line=4).ratio == near(205 / (rupture * 0.8))
    assert "connection_length" in rests_on(tie(155))
