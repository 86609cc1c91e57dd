"""Built-up and named sections. Each figure is published, or was calculated apart from the product."""

import pytest

from clausework.errors import BadValue
from clausework.sections.catalog import shipped_sections
from support import check_many

EDITIONS = ["aisc360-10", "aisc360-16", "aisc360-22", "topic10-1392", "pub74", "aisc-asd-1989", "gotevot-211"]
COVER = {"cover_width": 0.2, "cover_thickness": 0.01}
SIDES = {"side_width": 0.18, "side_thickness": 0.008}
find = shipped_sections().find


@pytest.mark.parametrize(
    ("name", "A", "Ix", "J"),
    [
        ("RHS 200x100x8 HF", 44.8, 2234, 1804),
        ("RHS 200x100x8 CF", 43.2, 2091, 1811),
        ("150x150x5 HFSHS", 28.7, 1002, 1550),
        ("CHS 169x5", 25.76, 866.9, 1733.8),
        ("457x191x67 UB", 85.5, 29400, 37.1),
        ("UKC 254x254x73", 93.1, 11400, 57.6),
        ("PFC 200x90x30", 37.9, 2520, 18.3),
    ],
)
def test_properties_agree_with_the_tables(name, A, Ix, J):
    values = find(name).values
    assert [values["A"] * 1e4, values["Ix"] * 1e8, values["J"] * 1e8] == pytest.approx([A, Ix, J], rel=0.012)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("IPE 300", COVER),
        ("3IPE180", {"web_spacing": 0.12}),
        ("3IPE180", {"gap": 0.0, **COVER, **SIDES}),
        ("2IPE180", {"web_spacing": 0.15, **SIDES}),
        ("CROSS WI 400x10+200x15", {}),
    ],
)
def test_summed_properties_agree_with_the_outline(name, options):
    section = find(name, options)
    outline = section.outline
    drawn = [outline.area, *outline.inertias[:2], outline.plastic()[0], outline.turned(1.5707963).plastic()[0]]
    assert [section.values[key] for key in ("A", "Ix", "Iy", "Zx", "Zy")] == pytest.approx(drawn, rel=0.005)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("SHS 100x90x4", {}, "not square"),
        ("RHS 100x50x30", {}, "too thick"),
        ("CROSS IPB 200", {}, "would meet"),
        ("3UNP100", {}, "not a known section"),
        ("IPE 300", {"cover_width": 0.2}, "cover_thickness"),
        ("2IPE300", {"gap": 0.0, **SIDES}, "reach both flanges"),
    ],
)
def test_an_impossible_section_is_refused(name, options, words):
    with pytest.raises(BadValue, match=words):
        find(name, options)


PLATES = {"cover_width": "200 mm", "cover_thickness": "10 mm"}
MEMBERS = [
    {"section": "IPE 300", **PLATES},
    {"section": "3IPE180", "gap": 0, **PLATES},
    {"section": "2IPE180", "web_spacing": "150 mm", **PLATES, "side_width": "180 mm", "side_thickness": "8 mm"},
    {"section": "2IPE180", "gap": "100 mm", "lacing": "single", "lacing_bar": "PL 50x8", "lacing_spacing": "200 mm"},
    {"section": "CROSS IPE 400"},
    {"section": "RHS 200x100x8 HF"},
    {"section": "UB 305x165x54"},
]
FORCES = {"compression": "1 tf", "tension": "1 tf", "Mx": "0.1 tf*m", "My": "0.1 tf*m", "Vy": "0.5 tf", "Vx": "0.5 tf"}


@pytest.mark.parametrize("code", EDITIONS)
def test_every_new_shape_carries_each_light_force(code):
    records = [
        {**member, "steel": "ST37", "L": "3 m", force: size} for member in MEMBERS for force, size in FORCES.items()
    ]
    subjects = check_many(records, code)
    faults = [
        (record, [reason for check in subject.checks for reason in check.reasons])
        for record, subject in zip(records, subjects, strict=True)
        if subject.verdict != "pass"
    ]
    assert not faults


@pytest.mark.parametrize("code", EDITIONS)
def test_a_section_that_no_edition_covers_is_incomplete_for_that_reason(code):
    kinds = {"CPE 180": "castellated", "2CPE18": "castellated", "Z 180x2": "cold-formed", "800S162-54": "cold-formed"}
    records = [{"section": name, "steel": "ST37", "L": "3 m", "Mx": "1 tf*m"} for name in kinds]
    for subject, kind in zip(check_many(records, code), kinds.values(), strict=True):
        assert subject.verdict == "incomplete"
        assert all(kind in reason for check in subject.checks for reason in check.reasons)


def test_a_filled_beam_carries_the_weight_of_its_fill():
    """1.4 x 469 kgf/m is the same load as 1.4 x 4.6 kN/m."""
    beam = {"section": "BOX 400x400x10", "steel": "ST37", "L": "10 m", "filled": True, "fc": "25 MPa"}
    beam |= {"concrete_density": "2400 kg/m3"}
    loads = [{"case": {"D": {"w": "10 kN/m"}}}, {"case": {"D": {"w": "14.6 kN/m"}}, "self_weight": False}]
    weighed, stated = check_many([beam | each for each in loads], "aisc360-10")
    assert weighed.verdict == "pass"
    assert weighed.ratio == pytest.approx(stated.ratio, rel=0.001)
