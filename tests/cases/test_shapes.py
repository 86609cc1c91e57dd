"""Angles, tees, tubes and pairs that once passed or failed wrongly. Figures are published, or calculated apart."""

from functools import cache

import pytest

import clausework
from support import check_many

AISC = ("aisc360-10", "aisc360-16", "aisc360-22")
EDITIONS = (*AISC, "topic10-1392")
US = {"E": "29000 ksi"}

STRUT = US | {"section": "L3X3X3/8", "steel": "A36", "L": "5 ft", "compression": "28 kip", "connected_leg": "long"}
PAIR = {"section": "2IPE180", "steel": "ST37", "web_spacing": "200 mm", "L": "3 m", "batten_spacing": "500 mm"}
PAIR |= {"batten_width": "250 mm", "batten_thickness": "12 mm", "second_order": True, "sway": False}
BENT_PAIR = PAIR | {"compression": "50 kN", "My": "50 kN*m"}
ANGLES = US | {"section": "2L4X4X1/2", "gap": "0.375 in", "Fy": "50 ksi", "L": "12 ft", "Lx": "6 ft", "sway": False}
ANGLES |= {"compression": "100 kip"}
COLUMN = US | {"section": "W14X48", "Fy": "50 ksi", "L": "20 ft", "Ly": "5 ft", "compression": "360 kip"}
TEE = US | {"section": "WT7X34", "steel": "A992", "L": "10 ft", "Mx": "25 kip*ft"}
TUBE = US | {"section": "SHS 100x4", "L": "3 m", "compression": "280 kN", "sway": False}


def diagram(name, moments, length, unit, **rest):
    stations = ({"station": f"{length * n / 2} {unit}", name: moment} for n, moment in enumerate(moments))
    return {"combination": {"a": [station | rest for station in stations]}}


MEMBERS = {
    "one bolt": STRUT | {"bolts_per_line": 1},
    "two bolts": STRUT | {"bolts_per_line": 2, "sway": False},
    "bolts unsaid": STRUT,
    "thin, one bolt": STRUT | {"section": "L3X3X1/4", "compression": "20 kip", "bolts_per_line": 1},
    "E.14B": STRUT | {"section": "L8X4X1/2", "steel": "A572 Gr 50", "compression": "85 kip"},
    "pair by stations": PAIR | diagram("My", ("50 kN*m", "0 kN*m", "-50 kN*m"), 3, "m", compression="50 kN"),
    "pair by end ratio": BENT_PAIR | {"M1_M2y": 1},
    "pair with its shear": BENT_PAIR | {"Vx": "33.33 kN"},
    "pair with no slope": BENT_PAIR,
    "wide stitches": ANGLES | {"stitch_spacing": "47 in"},
    "snug stitches": ANGLES | {"stitch_spacing": "66 in", "snug_stitches": True},
    "close stitches": ANGLES | {"stitch_spacing": "45 in"},
    "no stitches": ANGLES,
    "E.6": ANGLES
    | {"section": "2L5X3X1/4", "gap": "0.75 in", "L": "8 ft", "Lx": "8 ft", "stitch_spacing": "37 in"}
    | {"compression": "60 kip"},
    "slender flange": US | {"section": "HSS20X16X1/4", "Fy": "50 ksi", "Lb": 0, "Mx": "286 kip*ft"},
    "A500": TUBE | {"steel": "A500 Gr B"},
    "no grade": TUBE | {"Fy": "46 ksi"},
    "stated wall": TUBE | {"Fy": "46 ksi", "design_wall": 0.93},
    "A1085": TUBE | {"section": "HSS6X6X3/8", "steel": "A1085", "L": "10 ft", "compression": "290 kip"},
    "girts unsaid": COLUMN,
    "girts": COLUMN | {"brace_offset": "6.9 in"},
    "centred braces": COLUMN | {"brace_offset": 0, "sway": False},
    "tee": TEE | {"M1_M2x": 1},
    "tee by stations": {key: TEE[key] for key in TEE if key != "Mx"}
    | diagram("Mx", ("25 kip*ft", "0 kip*ft", "-25 kip*ft"), 10, "ft"),
    "thin tee": TEE | {"section": "WT7X15", "Mx": "18 kip*ft", "M1_M2x": 1},
    "slender box": {"section": "BOX 400x10+400x6", "steel": "ST37", "L": "4 m", "Mx": "10 tf*m"},
    "slender I": {"section": "WI 400x10+400x6", "steel": "ST37", "L": "4 m", "My": "1 tf*m"},
}


@cache
def under(code):
    return dict(zip(MEMBERS, check_many(list(MEMBERS.values()), code), strict=True))


def rests_on(result):
    return {each.fact: each for each in result.rests_on}


@pytest.mark.parametrize("code", EDITIONS)
@pytest.mark.parametrize("name", ["one bolt", "wide stitches", "snug stitches", "E.6", "girts", "tee", "thin tee"])
def test_it_fails(code, name):
    assert under(code)[name].verdict == "fail"


@pytest.mark.parametrize("code", EDITIONS)
@pytest.mark.parametrize("name", ["two bolts", "close stitches", "centred braces", "A1085"])
def test_a_sound_member_passes_and_rests_on_nothing(code, name):
    assert (under(code)[name].verdict, rests_on(under(code)[name])) == ("pass", {})


@pytest.mark.parametrize("code", EDITIONS)
@pytest.mark.parametrize(
    ("name", "fact", "stated"),
    [
        ("bolts unsaid", "bolts_per_line", "one bolt"),
        ("girts unsaid", "brace_offset", "girts"),
        ("pair with no slope", "M1_M2y", "pair by end ratio"),
        ("no grade", "design_wall", "stated wall"),
        ("no stitches", "stitch_spacing", None),
    ],
)
def test_a_pass_names_what_it_rests_on(code, name, fact, stated):
    results = under(code)
    other = rests_on(results[name])[fact]
    assert (results[name].verdict, other.verdict) == ("pass", "fail")
    if stated:
        assert other.ratio == pytest.approx(results[stated].ratio, rel=0.01)


@pytest.mark.parametrize("code", EDITIONS)
@pytest.mark.parametrize(
    ("name", "control"),
    [
        ("pair by stations", "pair with its shear"),
        ("pair by end ratio", "pair with its shear"),
        ("tee", "tee by stations"),
    ],
)
def test_one_structure_gets_one_answer(code, name, control):
    results = under(code)
    assert results[name].verdict == "fail"
    assert results[name].ratio == pytest.approx(results[control].ratio, rel=1e-3)


@pytest.mark.parametrize(
    ("name", "ratio", "codes"),
    [
        ("thin, one bolt", 1.2585, AISC[1:]),
        ("E.14B", 0.987, AISC[1:]),
        ("pair by stations", 1.62, AISC),
        ("slender flange", 0.9804, AISC),
        ("A500", 1.026, EDITIONS),
        ("A1085", 0.979, EDITIONS),
        ("thin tee", 1.533, AISC[1:]),
    ],
)
def test_its_ratio(name, ratio, codes):
    assert [under(code)[name].ratio for code in codes] == pytest.approx([ratio] * len(codes), rel=0.005)


@pytest.mark.parametrize("name", ["slender box", "slender I", "slender flange"])
def test_topic_10_admits_no_slender_flange(name):
    assert [under(code)[name].verdict for code in ("aisc360-10", "topic10-1392")] == ["pass", "incomplete"]


def test_sizing_takes_the_wall_from_the_steel():
    """SHS 100x4 carries this on its nominal wall, and not on 0.93 of it."""
    member = TUBE | {"id": "C1", "steel": "A500 Gr B"}
    sizing = clausework.size({"member": [member]}, "SHS", code="aisc360-22")
    assert sizing["C1"].section != "SHS 100x4"
    assert check_many([member | {"id": "0", "section": sizing["C1"].section}], "aisc360-22")["0"].verdict == "pass"
