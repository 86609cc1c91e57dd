import pytest

from clausework.sections.catalog import shipped_sections
from clausework.sections.pairs import pair_of
from support import check_one, problems_of

COVER = {"cover_width": 0.2, "cover_thickness": 0.01}


@pytest.mark.parametrize(
    ("part", "options", "short_legs", "iy_cm4"),
    [
        ("IPE 180", {"web_spacing": 0.15}, False, 2 * (101 + 23.9 * 7.5**2)),
        ("IPE 180", {"gap": 0.059}, False, 2 * (101 + 23.9 * 7.5**2)),
        ("IPE 180", {"web_spacing": 0.15, **COVER}, False, 2 * (101 + 23.9 * 7.5**2) + 2 * 20**3 / 12),
        ("UNP 160", {"gap": 0.01}, False, 2 * (85.3 + 24 * (1.84 + 0.5) ** 2)),
        ("UNP 160", {"toe_gap": 0.0}, False, 2 * (85.3 + 24 * (6.5 - 1.84) ** 2)),
        ("UNP 160", {"web_spacing": 0.1925}, False, 2 * (85.3 + 24 * (10 - 1.84) ** 2)),
        ("L 100x50x10", {"gap": 0.01}, True, 2 * (141 + 14.1 * (3.67 + 0.5) ** 2)),
    ],
)
def test_a_pair_agrees_with_a_hand_calculation_and_with_its_outline(part, options, short_legs, iy_cm4):
    pair = pair_of(shipped_sections().find(part), options, short_legs)
    values, outline = pair.values, pair.outline
    assert values["Iy"] == pytest.approx(iy_cm4 * 1e-8, rel=0.003)
    drawn = (outline.area, *outline.inertias[:2], outline.plastic()[0], outline.points[:, 1].max())
    assert [values[name] for name in ("A", "Ix", "Iy", "Zx", "y")] == pytest.approx(drawn, rel=0.015)


def test_short_legs_stand_upright():
    values = pair_of(shipped_sections().find("L 100x50x10"), {}, short_legs=True).values
    assert (values["d"], values["part_bf"], values["bf"]) == pytest.approx((0.05, 0.1, 0.2))


def test_a_pair_with_no_spacing_says_so():
    column = check_one(section="2IPE180", steel="ST37", L="3 m", compression="1 tf")
    assert column.verdict == "incomplete"
    assert any("web_spacing" in reason for check in column.checks for reason in check.reasons)


@pytest.mark.parametrize(
    ("facts", "cause"),
    [
        ({"section": "2IPE180", "web_spacing": "5 cm"}, "at least 91 mm"),
        ({"section": "2IPE180", "web_spacing": "15 cm", "gap": "1 cm"}, "give one of them"),
        ({"section": "2IPE180", "gap": "1 cm", "cover_width": "15 cm"}, "cover_thickness"),
        ({"section": "2IPE180", "gap": "20 cm", "cover_width": "15 cm", "cover_thickness": "1 cm"}, "too narrow"),
        ({"section": "UNP180", "cover_width": "15 cm"}, "takes cover plates"),
        ({"section": "2T 100"}, "come in pairs"),
    ],
)
def test_a_pair_that_cannot_be_built(facts, cause):
    (problem,) = problems_of({"member": [{"id": "C", **facts}]}, "pub74")
    assert cause in problem
