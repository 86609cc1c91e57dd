"""Members under the allowable-stress editions. Each figure was calculated apart from the rules."""

import pytest

from support import check_many, check_one, problems_of

ALLOWABLE = ["pub74", "aisc-asd-1989", "gotevot-211"]
each_edition = pytest.mark.parametrize("code", ALLOWABLE)


def along(length, unit, force, moments, **constant):
    """One combination, at evenly spaced stations."""
    step = length / (len(moments) - 1)
    return {"a": [{"station": f"{n * step} {unit}", force: each, **constant} for n, each in enumerate(moments)]}


def resting(subject):
    return {each.fact: each.ratio for each in subject.rests_on}


def reasons(subject):
    return " ".join(reason for check in subject.checks for reason in check.reasons)


COLUMN = {"section": "IPB 200", "steel": "ST37", "L": "5 m", "sway": False}
REVERSED = along(5, "m", "My", ["2.2 tf*m", "0 tf*m", "-2.2 tf*m"], compression="35 tf")
UNIFORM = along(5, "m", "My", ["2.2 tf*m"] * 3, compression="35 tf")
W10 = {"section": "W10X49", "steel": "A36", "sway": False}
BRACED_AT_MIDDLE = W10 | {"Lx": "32 ft", "Ly": "16 ft", "compression": "130 kip", "My": "20 kip*ft"}
BIAXIAL = W10 | {"L": "16 ft", "M1_M2y": -1, "compression": "106 kip", "Mx": "10 kip*ft", "My": "15 kip*ft"}
LOADED = {"section": "IPE 400", "steel": "ST37", "L": "8 m", "M1_M2x": 0, "Mx": "12 tf*m", "Vy": "3.5 tf"}
POINT = {"point_load": "6.5 tf", "point_load_length": "15 cm", "point_load_distance": "4 m"}
GIRDER = {"section": "WI 24x0.5+12x1+8x0.75 in", "steel": "A992", "L": "20 ft"}
PIECE = {"section": "W18X35", "steel": "A992", "L": "10 ft", "Ly": "30 ft", "Mx": "100 kip*ft"}
PAIR = {"section": "2IPE180", "steel": "ST37", "web_spacing": "200 mm", "L": "3 m", "sway": False}
BATTENED = PAIR | {"batten_spacing": "500 mm", "batten_width": "100 mm", "batten_thickness": "8 mm"}
SWAYING = ["30 kN*m", "0 kN*m", "-30 kN*m"]
POST = {"section": "HSS6X6X1/4", "Fy": "46 ksi", "L": "14 ft", "compression": "15 kip", "Mx": "10 kip*ft"}

# A design, the same design said in another way, and their verdict.
SAME = {
    "Cm from stations": (COLUMN | {"combination": REVERSED}, COLUMN | {"combination": REVERSED, "M1_M2y": 1}, "pass"),
    "Cm between braces": (
        BRACED_AT_MIDDLE | {"L": "32 ft", "M1_M2y": 1},
        BRACED_AT_MIDDLE | {"L": "16 ft", "M1_M2y": 0},
        "fail",
    ),
    "a load in one plane": (BIAXIAL | {"transverse_load": "fixed_ends"}, BIAXIAL | {"Cmx": 0.85}, "fail"),
    "a point load": (LOADED | POINT, LOADED | POINT | {"Cb": 1}, "fail"),
    "the far end": (
        GIRDER | {"Mx": "300 kip*ft", "M1_M2x": 0.9, "Cb": 1},
        GIRDER | {"Cb": 1, "combination": along(20, "ft", "Mx", ["300 kip*ft", "15 kip*ft", "-270 kip*ft"])},
        "fail",
    ),
    "Lb from Ly": (PIECE, PIECE | {"Lb": "30 ft"}, "fail"),
    "shear in battens": (
        BATTENED | {"combination": along(3, "m", "My", SWAYING, compression="50 kN")},
        BATTENED | {"compression": "50 kN", "My": "30 kN*m", "Vx": "20 kN"},
        "fail",
    ),
    "a cantilever in a braced frame": (
        POST | {"cantilever": True, "sway": False},
        POST | {"Kx": 2.1, "Ky": 2.1, "sway": True},
        "fail",
    ),
}


@each_edition
@pytest.mark.parametrize("name", SAME)
def test_two_ways_of_saying_it_agree(code, name):
    *designs, verdict = SAME[name]
    one, other = check_many(designs, code)
    assert (one.verdict, other.verdict) == (verdict, verdict)
    assert one.ratio == pytest.approx(other.ratio)


@pytest.mark.parametrize(
    ("code", "design", "ratio"),
    [
        ("pub74", SAME["Cm from stations"][0], 0.922),
        ("pub74", COLUMN | {"combination": UNIFORM}, 1.52),
        ("pub74", LOADED | POINT, 1.62),
        ("aisc-asd-1989", SAME["Cm between braces"][0], 1.06),
        ("aisc-asd-1989", SAME["a load in one plane"][0], 1.055),
    ],
)
def test_their_ratios(code, design, ratio):
    assert check_one(code, **design).ratio == pytest.approx(ratio, rel=0.003)


@each_edition
def test_an_end_ratio_that_the_stations_deny_is_refused(code):
    member = COLUMN | {"id": "C", "M1_M2y": 1, "combination": UNIFORM}
    assert "M1_M2y" in problems_of({"member": [member]}, code)[0]


@pytest.mark.parametrize(("factor", "said"), [(1, {}), (1.7, {"factored": True})])
def test_the_last_hinge_is_checked_with_its_axial_force(factor, said):
    """213 / 469 + 0.6 x 1081 / ((1 - 213 / 8222) x 854), at service load."""
    forces = {"compression": f"{18 * factor} tf", "Mx": f"{12.5 * factor} tf*m"}
    member = COLUMN | {"section": "IPE 400", "L": "6 m", "M1_M2x": 0, "plastic_design": True, "plastic_hinge": False}
    subject = check_one("pub74", **member, **forces, **said)
    assert (subject.verdict, subject.ratio) == ("fail", pytest.approx(1.234, rel=0.003))


PURLIN = {"section": "W8X18", "steel": "A36", "Lb": 0, "Mx": "9.466 kip*ft", "My": "2.536 kip*ft"}


def test_the_manual_takes_a_purlin_as_loaded_on_its_top_flange():
    unsaid, centred = check_many([PURLIN, PURLIN | {"top_flange_loaded": False}], "gotevot-211")
    assert (unsaid.verdict, unsaid.ratio) == ("fail", pytest.approx(1.157, rel=0.002))
    assert resting(unsaid) == {"top_flange_loaded": pytest.approx(0.685, rel=0.002)}
    assert (centred.verdict, centred.rests_on) == ("pass", ())


@pytest.mark.parametrize("code", ["pub74", "aisc-asd-1989"])
def test_other_editions_do_when_told(code):
    """7.473 / 23.76 + 20.02 / 27."""
    assert check_one(code, **PURLIN, top_flange_loaded=True).ratio == pytest.approx(1.056, rel=0.002)


@pytest.mark.parametrize("code", ["aisc360-22", "topic10-1392"])
def test_strength_design_gives_the_top_flange_half_the_weak_axis_strength(code):
    """9.466 / (0.9 x 36 x 17.0 / 12) + 2.536 / (0.9 x 36 x 4.66 / 24)."""
    assert check_one(code, **PURLIN, top_flange_loaded=True).ratio == pytest.approx(0.609, rel=0.003)


@pytest.mark.parametrize(("code", "Fb"), [("pub74", 21.6), ("aisc-asd-1989", 23.76), ("gotevot-211", 23.76)])
def test_a_lintel_bends_about_its_leg(code, Fb):
    subject = check_one(code, section="L4X4X1/2", steel="A36", Lb=0, Mx="42 kip*in")
    assert (subject.verdict, subject.ratio) == ("pass", pytest.approx(42 / 1.96 / Fb, rel=0.002))


@each_edition
def test_a_column_that_may_be_laced_never_simply_passes(code):
    column = {"section": "2C10X20", "web_spacing": "10 in", "steel": "A36", "L": "20 ft"}
    light, heavy = check_many([column | {"compression": f"{load} kip"} for load in (157, 220)], code)
    assert light.ratio == pytest.approx(0.79, abs=0.005)
    if code == "pub74":
        assert light.verdict == "incomplete"
        assert "lacing" in reasons(light)
    else:
        assert light.verdict == "pass"
        assert "lacing" in resting(light)
    assert heavy.verdict == "fail"


@each_edition
def test_battens_rest_on_a_moment_whose_gradient_is_not_given(code):
    subject = check_one(code, **BATTENED | {"batten_thickness": "12 mm"}, compression="50 kN", My="25 kN*m")
    assert subject.verdict == "pass"
    assert "Vx" in resting(subject)


@each_edition
def test_a_tee_in_reverse_curvature_is_checked_with_its_stem_in_compression(code):
    """WT7X15, whose stem has d/t = 25.6: Qs is about 0.61, and fb = 7 x 12 / 3.55."""
    tee = {"section": "WT7X15", "steel": "A992", "L": "5 ft", "Mx": "7 kip*ft"}
    single, double = check_many([tee | {"M1_M2x": -1}, tee | {"M1_M2x": 1}], code)
    assert (single.verdict, double.verdict) == ("pass", "fail")
    assert double.ratio == pytest.approx(84 / 3.55 / (30 * 0.61), rel=0.01)


@each_edition
def test_uplift_compresses_the_bottom_flange(code):
    forces = {"gravity": {"Mx": "70 kip*ft"}, "uplift": {"Mx": "-30 kip*ft"}}
    beam = {"section": "W16X26", "steel": "A992", "L": "28 ft", "combination": forces}
    both, top = check_many([beam | {"Lb": 0}, beam | {"Lb_top": 0}], code)
    assert (both.verdict, top.verdict) == ("pass", "fail")
    assert resting(both)["Lb_bottom"] == pytest.approx(top.ratio)


@each_edition
def test_a_uniform_live_load_is_carried(code):
    beam = {"section": "W18X35", "steel": "A992", "L": "12 ft", "Lb": 0}
    dead = {"case": {"D": {"Mx": "50.6 kip*ft"}}}
    designs = [beam | {"w_live": "10 klf"}, beam | dead | {"w_live": "7 klf"}, beam | {"w_live": "1 klf"}]
    assert [subject.verdict for subject in check_many(designs, code)] == ["fail", "fail", "incomplete"]


@each_edition
def test_k_is_not_1_for_a_column_that_may_sway(code):
    column = {"section": "W10X49", "steel": "A36", "L": "16 ft", "compression": "200 kip"}
    unsaid, braced, amplified = check_many([column, column | {"sway": False}, column | {"B2x": 1.4}], code)
    assert (unsaid.verdict, list(resting(unsaid))) == ("pass", ["Ky"])
    assert (braced.verdict, braced.rests_on) == ("pass", ())
    assert amplified.verdict == "incomplete"


@pytest.mark.parametrize("code", ALLOWABLE[1:])
def test_a_column_braced_about_y_rests_on_the_braces_stopping_its_twist(code):
    column = {"section": "W18X35", "steel": "A992", "L": "20 ft", "Ly": "5 ft", "sway": False, "compression": "160 kip"}
    unsaid, free = check_many([column, column | {"Lz": "20 ft"}], code)
    assert (unsaid.verdict, free.verdict) == ("pass", "fail")
    assert resting(unsaid) == {"Lz": pytest.approx(free.ratio)}


@pytest.mark.parametrize("code", ALLOWABLE[1:])
def test_battens_do_not_loosen_their_own_limit(code):
    """As one piece Kl/r is 240 / 3.49 = 68.8, so the parts may reach 51.6. They are at 67 / 1.26 = 53.2."""
    battens = {"batten_spacing": "67 in", "batten_width": "8 in", "batten_thickness": "0.5 in"}
    pair = {"section": "2W8X21", "web_spacing": "8 in", "steel": "A36", "L": "20 ft", "compression": "20 kip"}
    failed = [check.title for check in check_one(code, **pair, **battens).checks if check.verdict == "fail"]
    assert failed == ["Slenderness between battens"]


@each_edition
def test_stitches_that_are_not_described_are_an_assumption(code):
    strut = {"section": "2L4X4X1/2X3/8", "steel": "A36", "L": "8 ft", "sway": False, "compression": "50 kip"}
    assert list(resting(check_one(code, **strut))) == ["stitch_spacing"]


@each_edition
def test_a_stated_offset_bends_a_tie(code):
    tie = {"section": "L4X4X1/2", "steel": "A36", "L": "4 ft", "U": 1, "An": "3.75 in2", "tension": "50 kip"}
    centred, offset = check_many([tie, tie | {"ex": "-1.5 in", "ey": "0.8 in"}], code)
    assert (centred.verdict, offset.verdict) == ("pass", "fail")


STEEL = {"steel": "ST37", "sway": False}
SOUND = [
    {"section": "IPB 200", "L": "4 m", "compression": "70 tf"},
    {"section": "IPB 200", "L": "4 m", "Ly": "2 m", "Lz": "2 m", "compression": "85 tf"},
    {"section": "IPE 300", "L": "6 m", "Lb": 0, "Mx": "8 tf*m", "Vy": "5.3 tf", "w_live": "1 tf/m"},
    {"section": "IPE 300", "L": "6 m", "Lb": "3 m", "Cb": 1.3, "Mx": "7.5 tf*m", "Vy": "5 tf"},
    {"section": "IPB 240", "L": "4 m", "Cmx": 0.6, "Cb": 1.75, "compression": "70 tf", "Mx": "6 tf*m"},
    {"section": "SHS 100x5", "L": "3 m", "compression": "17 tf"},
    {"section": "2L 100x100x10", "gap": "10 mm", "L": "3 m", "stitch_spacing": "1 m", "compression": "30 tf"},
    {"section": "L 100x100x10", "L": "2 m", "connected_leg": "long", "gusset_thickness": "1 cm", "compression": "5 tf"},
    BATTENED | {"compression": "45 tf", "batten_spacing": "400 mm", "batten_thickness": "10 mm"},
]


@each_edition
def test_sound_designs_pass_and_rest_on_nothing(code):
    results = check_many([STEEL | design for design in SOUND], code)
    assert [(each.verdict, each.rests_on, each.warnings) for each in results] == [("pass", (), ())] * len(SOUND)
