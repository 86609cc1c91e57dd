"""Ties, holes, shear and concentrated forces that once passed or failed wrongly, under each edition with the rule."""

import pytest

from support import check_one

AISC = ["aisc360-10", "aisc360-16", "aisc360-22"]
LIMIT_STATES = [*AISC, "topic10-1392"]
ASD = ["aisc-asd-1989", "gotevot-211"]
ALLOWABLE = [*ASD, "pub74"]
EVERY = [*LIMIT_STATES, *ALLOWABLE]


def hole(element, across, diameter):
    return {"along": 0, "across": f"{across} in", "diameter": f"{diameter} in"} | (
        {"element": element} if element else {}
    )


def rests_on(subject):
    return {each.fact for each in subject.rests_on}


def ratio_of(subject, title):
    return next(each.ratio for each in subject.checks if each.title == title)


def near(value):
    return pytest.approx(value, rel=0.005)


ANGLE = {"section": "L4X4X1/2", "steel": "A36", "L": "6 ft"}


@pytest.mark.parametrize("code", EVERY)
@pytest.mark.parametrize("bolts", [{"fastening": "bolts"}, {"bolts_per_line": 4}])
def test_a_bolted_tie_needs_its_holes(code, bolts):
    assert check_one(code, **ANGLE, **bolts, tension="40 kip").verdict == "incomplete"
    described = check_one(code, **ANGLE, **bolts, tension="40 kip", An="3.31 in2")
    assert (described.verdict, rests_on(described), list(described.warnings)) == ("pass", set(), [])


def test_one_bolt_across_fails_that_tie():
    tie = check_one("aisc360-16", **ANGLE, tension="120 kip", bolts_per_line=4, hole=[hole("long_leg", 2.5, 0.875)])
    assert tie.ratio == near(120 / (0.75 * 58 * 0.8 * (3.75 - 0.4375)))


@pytest.mark.parametrize("code", EVERY)
def test_a_tie_with_unknown_ends_rests_on_its_holes(code):
    plate = {
        "section": "PL 4x1 in",
        "steel": "A36",
        "L": "3 ft",
        "tension": "120 kip" if code in LIMIT_STATES else "80 kip",
    }
    assert check_one(code, **plate, An="2.5 in2").verdict == "fail"
    assert rests_on(check_one(code, **plate)) == {"An"}
    welded = check_one(code, **plate, fastening="welds")
    assert (welded.verdict, rests_on(welded)) == ("pass", set())


@pytest.mark.parametrize("code", [*LIMIT_STATES, *ASD])
def test_a_shape_with_unknown_ends_rests_on_its_shear_lag(code):
    tension = "215 kip" if code in LIMIT_STATES else "170 kip"
    tie = {"section": "W8X21", "steel": "A992", "L": "6 ft", "An": "6.16 in2", "tension": tension}
    assert rests_on(check_one(code, **tie)) == {"U"}
    assert rests_on(check_one(code, **tie, connected_by="all")) == set()


@pytest.mark.parametrize("code", LIMIT_STATES)
@pytest.mark.parametrize("more", [{}, {"connected_leg": "short", "bolts_per_line": 2, "connection_length": "3 in"}])
def test_holes_in_one_leg_bring_shear_lag(code, more):
    angle = {"section": "L6X4X1/2", "steel": "A572 Gr 50", "L": "10 ft", "hole": [hole("short_leg", 2.5, 0.875)]}
    assert check_one(code, **angle, **more, tension="155 kip").ratio == near(155 / (0.75 * 65 * 4.3125 * 2 / 4.75))


@pytest.mark.parametrize("code", EVERY)
def test_a_gusset_slots_a_tube(code):
    tube = {"section": "HSS6X6X3/8", "Fy": "50 ksi", "Fu": "62 ksi", "L": "10 ft", "gusset_thickness": "0.75 in"}
    assert check_one(code, **tube, tension="335 kip" if code in LIMIT_STATES else "220 kip").verdict == "fail"
    assert check_one(code, **tube, tension="50 kip").verdict == ("incomplete" if code in LIMIT_STATES else "pass")


@pytest.mark.parametrize("code", ["aisc360-16", "aisc360-22"])
@pytest.mark.parametrize("held", [{"connection_eccentricity": "0.606 in"}, {"connected_by": "web"}])
def test_longitudinal_welds_count_beside_an_eccentricity(code, held):
    welds = {"fastening": "longitudinal_welds", "connection_length": "10 in"}
    tie = check_one(code, section="C10X20", steel="A992", L="10 ft", tension="255 kip", **welds, **held)
    assert tie.ratio == near(255 / 201.6)


@pytest.mark.parametrize("code", [*LIMIT_STATES, *ASD])
def test_so_do_transverse_welds(code):
    welds = {"fastening": "transverse_welds", "connection_length": "10 in", "connection_eccentricity": "0.606 in"}
    assert check_one(code, section="C10X20", steel="A992", L="10 ft", tension="50 kip", **welds).verdict == "incomplete"


@pytest.mark.parametrize("code", EVERY)
def test_a_reaction_is_a_shear(code):
    end = {"bearing_length": "6 in", "end_stiffener_width": "6 in", "end_stiffener_thickness": "0.75 in"}
    beam = check_one(code, section="W12X26", steel="A992", L="6 ft", reaction="180 kip", **end)
    stress = 0.6 * 50 if code in LIMIT_STATES else 0.4 * 50
    assert ratio_of(beam, "Shear along the web") == near(180 / (stress * 12.2 * 0.23))


@pytest.mark.parametrize("code", EVERY)
def test_a_beam_lists_that_it_has_no_holes(code):
    beam = check_one(code, section="W18X50", steel="A992", Lb=0, Mx="100 kip*ft")
    assert any("no holes" in str(each) for each in beam.assumptions)


@pytest.mark.parametrize("code", ALLOWABLE + LIMIT_STATES)
@pytest.mark.parametrize(("section", "k"), [("WI 400x8+250x30+200x10", 1), ("WI 400x8+200x10+250x30", 3)])
def test_a_reaction_bears_on_the_bottom_flange(code, section, k):
    beam = check_one(code, section=section, Fy="2300 kgf/cm2", bearing_length="8 cm", reaction="15 tf")
    title, factor, spread = "Web yielding at the end", 1, 2.5
    if code in ALLOWABLE:
        title, factor, spread = (
            ("Web yielding at an end", 0.66, 2.5) if code in ASD else ("Web crippling at an end", 0.75, 1)
        )
    assert ratio_of(beam, title) == near(15000 / (factor * 2300 * 0.8 * (8 + spread * k)))


def test_bearing_stiffeners_count_under_publication_74():
    end = {"bearing_length": "8 cm", "end_stiffener_width": "17 cm", "end_stiffener_thickness": "12 mm"}
    assert check_one(section="IPE 400", steel="ST37", reaction="25 tf", Vy="25 tf", **end).verdict == "pass"
    load = {"point_load": "20 tf", "point_load_length": "20 cm", "point_load_distance": "5 m"}
    load |= {"load_stiffener_width": "25 cm", "load_stiffener_thickness": "15 mm"}
    girder = check_one(section="WI 1000x8+300x15", steel="ST37", L="10 m", Lb="2 m", Mx="50 tf*m", Vy="10 tf", **load)
    assert (girder.verdict, rests_on(girder)) == ("pass", set())


def test_a_uniform_load_buckles_the_edge_of_a_web():
    girder = {
        "section": "WI 1500x6+350x20",
        "steel": "ST37",
        "L": "8 m",
        "Lb": "2 m",
        "Mx": "16.5 tf*m",
        "Vy": "8.2 tf",
    }
    assert check_one(**girder, w_live="2 tf/m").ratio == near(20 / 0.6 / 22.5)
    assert check_one(**girder, w_live="2 tf/m", load_restraint="rotation").verdict == "pass"
    assert "w_live" in rests_on(check_one(**girder))


@pytest.mark.parametrize(("factored", "force"), [(True, 25.5), (False, 15)])
def test_a_factored_reaction_is_checked_at_its_working_value(factored, force):
    beam = {"section": "IPE 400", "steel": "ST37", "L": "6 m", "Lb": "1 m", "bearing_length": "10 cm"}
    forces = {"reaction": f"{force} tf", "Vy": f"{force} tf", "Mx": f"{force} tf*m"}
    result = check_one(**beam, **forces, plastic_design=True, factored=factored)
    assert (result.verdict, ratio_of(result, "Web crippling at an end")) == ("pass", near(0.72))


@pytest.mark.parametrize("code", ALLOWABLE)
@pytest.mark.parametrize("force", ["Vx", "Vy"])
def test_an_equal_angle_has_one_shear_strength(code, force):
    assert check_one(code, section="L4X4X1/4", steel="A36", **{force: "13.5 kip"}).ratio == near(20.25 / 14.4)


@pytest.mark.parametrize("code", ALLOWABLE)
def test_a_stocky_stem_yields_in_shear(code):
    assert check_one(code, section="WT8X13", Fy="50 ksi", Vy="36 kip").ratio == near(36 / (7.85 * 0.25 * 20))


@pytest.mark.parametrize("code", EVERY)
@pytest.mark.parametrize(
    ("section", "Vy"), [("BOX 60x0.375+18x1.5 in", "500 kip"), ("WI 60x0.375+18x1.5 in", "250 kip")]
)
def test_stiffeners_that_a_web_needs_are_checked(code, section, Vy):
    girder = {"section": section, "steel": "A36", "stiffener_spacing": "30 in", "Vy": Vy}
    assert check_one(code, **girder, stiffener_width="1 in", stiffener_thickness="0.125 in").verdict == "fail"
    unsized = check_one(code, **girder)
    assert unsized.verdict == "fail" or "stiffener_width" in rests_on(unsized)


@pytest.mark.parametrize("code", ASD)
def test_a_bare_column_is_held_to_eq_K1_9(code):
    beam = {"point_load_length": "0.75 in", "point_load_width": "10 in", "point_load_distance": "6 ft"}
    forces = {"flange_force": "260 kip", "panel_shear": "100 kip", "wind_or_earthquake": True}
    assert check_one(code, section="W14X176", steel="A36", **beam, **forces).ratio == near(346.7 / 307.8)


@pytest.mark.parametrize("code", ASD)
@pytest.mark.parametrize("width", [7, 5.278])
def test_a_pin_plate_counts_out_to_four_fifths_of_its_hole(code, width):
    pin = {"pin_diameter": "2 in", "pin_hole": "2.03 in", "pin_end_distance": "3.5 in"}
    link = check_one(code, section=f"PL {width}x0.75 in", steel="A36", L="3 ft", tension="48 kip", **pin)
    assert link.ratio == near(48 / (2.436 * 0.45 * 36))


FLANGE_HOLES = [hole(flange, across, 1.25) for flange in ("top_flange", "bottom_flange") for across in (1.25, 6.75)]
INNER_HOLES = [hole(flange, across, 1.25) for flange in ("top_flange", "bottom_flange") for across in (2.75, 5.25)]
WEB_HOLES = [hole("web", across, 1.25) for across in (2, 4, 6)]
# Each passes on its gross section, with this force at working level or one and a half times it.
HOLED = {
    "flanges about y": ("W8X31", "My", 20, "kip*ft", FLANGE_HOLES),
    "a web in shear": ("W8X31", "Vy", 30, "kip", WEB_HOLES),
    "flanges in shear": ("W8X31", "Vx", 60, "kip", FLANGE_HOLES + INNER_HOLES),
    "a plate about x": ("PL 6x1 in", "Mx", 10.5, "kip*ft", [hole(None, across, 1.6) for across in (1, 5)]),
    "an opening": ("W8X31", "Mx", 20, "kip*ft", [hole("web", 4, 5)]),
    "a tube": ("HSS8X8X1/2", "My", 20, "kip*ft", [hole("web", 4, 1)]),
}


@pytest.mark.parametrize("code", EVERY)
@pytest.mark.parametrize(("section", "force", "size", "unit", "holes"), HOLED.values(), ids=HOLED)
def test_holes_count_under_every_force(code, section, force, size, unit, holes):
    member = {
        "section": section,
        "steel": "A36",
        "Lb": 0,
        force: f"{size * (1.5 if code in LIMIT_STATES else 1)} {unit}",
    }
    assert check_one(code, **member).verdict == "pass"
    assert check_one(code, **member, hole=holes).verdict != "pass"


@pytest.mark.parametrize("code", ASD)
def test_flange_holes_reduce_the_weak_axis(code):
    beam = check_one(code, section="W8X31", steel="A36", Lb=0, My="20 kip*ft", hole=FLANGE_HOLES)
    assert beam.ratio == near(0.959 / (5 / 6 * 58 / 36 * 5.5 / 8))


@pytest.mark.parametrize("code", EVERY)
def test_a_net_area_alone_does_not_pass_a_beam(code):
    beam = {"section": "W18X50", "steel": "A992", "Lb": 0, "Mx": "230 kip*ft"}
    assert check_one(code, **beam, An="11.5 in2").verdict == "incomplete"
    assert check_one(code, **beam, An="14.3 in2").verdict == "pass"


def test_the_manual_rates_a_tie_on_its_net_area():
    tie = check_one("gotevot-211", section="PL 200x10", steel="A36", L="80 cm", An="15.6 cm2", tension="29 tf")
    assert tie.ratio == near(29000 / (15.6 * 0.6 * 2531))
