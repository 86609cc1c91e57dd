"""Beams as a user would give them. Each force is a capacity from AISC's Manual or Design Examples, so each ratio is 1.

We did not have the books: the figures are from a model's memory or quoted from STAAD's verification pages.
"""

import pytest

from support import check_many, check_one

# Table 3-2, at 50 ksi: phi Mpx, phi Mrx (kip*ft), Lr (ft) and phi Vnx (kip).
TABLE_3_2 = {
    "W30X90": (1060, 643, 20.9, 374),
    "W24X62": (574, 344, 14.4, 306),
    "W24X55": (503, 299, 13.9, 252),
    "W21X44": (358, 214, 13.0, 217),
    "W18X35": (249, 151, 12.3, 159),
    "W16X26": (166, 101, 11.2, 106),
    "W14X99": (646, 412, 45.3, 207),
    "W14X90": (574, 375, 42.5, 185),
    "W12X65": (356, 231, 35.1, 142),
    "W12X14": (65.3, 39.1, 7.73, 64.3),
    "W10X33": (146, 91.9, 21.8, 84.7),
    "W8X31": (114, 72.2, 24.8, 68.4),
}
# The 9th edition's selection table, at 36 ksi: MR (kip*ft), and Lu (ft), up to which 0.60 Fy holds.
SELECTION_1989 = {
    "W24X55": (226, 7.5),
    "W21X44": (162, 7.0),
    "W18X50": (176, 11.0),
    "W16X36": (112, 8.8),
    "W14X90": (283, 34.0),
    "W12X26": (66, 9.4),
}
GIRDER = "WI 33x0.3125+12x1.5 in"
EXAMPLES = {
    "aisc360-10": [
        ("F.2-1A", "C15X33.9", 36, {"Lb": 0, "Mx": "137 kip*ft"}),
        ("F.6", "HSS3-1/2X3-1/2X1/8", 46, {"Mx": "6.67 kip*ft"}),
        ("F.7B", "HSS10X6X3/16", 46, {"Mx": "57.0 kip*ft"}),
        ("F.10", "WT5X6", 50, {"Lb": 0, "Mx": "7.32 kip*ft"}),
        ("F.12", "BAR 5x3 in", 36, {"Lb": "6 ft", "Mx": "50.7 kip*ft"}),
        ("G.3", "L5X3X1/4", 36, {"Vy": "24.3 kip"}),
        ("G.4", "HSS6X4X3/8", 46, {"Vy": "85.9 kip"}),
        ("G.5", "HSS16.000X0.375", 42, {"L": "32 ft", "Vy": "195 kip"}),
        ("G.7", "C9X20", 36, {"Vx": "42.5 kip"}),
        ("G.8A", GIRDER, 36, {"Vy": "119 kip"}),
    ],
    "aisc360-16": [
        ("F.1-2B", "W18X50", 50, {"Lb": "11.7 ft", "Cb": 1.01, "Mx": "304.7 kip*ft"}),
        ("F.7B", "HSS10X6X3/16", 50, {"L": "21 ft", "Cb": 1.14, "Mx": "59.7 kip*ft"}),
        # It prints 45.4, with the lost width off both flanges. Off the compressed one alone, the axis moves 0.151 in:
        # 0.9 x 50 x (54.4 - 0.200 x 3.913^2 - 5.17 x 0.151^2) / 4.151 / 12.
        ("F.8B", "HSS8X8X3/16", 50, {"Mx": "46.3 kip*ft"}),
        ("G.4", "HSS6X4X3/8", 50, {"Vy": "93.6 kip"}),
        ("G.6", "W21X48", 50, {"Vx": "189 kip"}),
        ("G.8A", GIRDER, 36, {"Vy": "149 kip"}),
        ("H.1B", "W14X99", 50, {"L": "14 ft", "Mx": "642 kip*ft"}),
        ("H.1B, about y", "W14X99", 50, {"My": "311 kip*ft"}),
        ("H.4", "W10X33", 50, {"L": "14 ft", "Cb": 1.14, "Mx": "137 kip*ft"}),
    ],
}


def ratios(beams, code):
    subjects = check_many(beams, code)
    assert "incomplete" not in [subject.verdict for subject in subjects]
    return [subject.ratio for subject in subjects]


@pytest.mark.parametrize("code", ["aisc360-10", "aisc360-16", "aisc360-22"])
def test_table_3_2(code):
    beams = [
        {"section": section, "steel": "A992", **force}
        for section, (Mp, Mr, Lr, Vn) in TABLE_3_2.items()
        for force in ({"Lb": 0, "Mx": f"{Mp} kip*ft"}, {"L": f"{Lr} ft", "Mx": f"{-Mr} kip*ft"}, {"Vy": f"{-Vn} kip"})
    ]
    assert ratios(beams, code) == pytest.approx([1] * len(beams), rel=0.01)


@pytest.mark.parametrize("code", EXAMPLES)
def test_design_examples(code):
    beams = [{"section": section, "Fy": f"{Fy} ksi", **facts} for _, section, Fy, facts in EXAMPLES[code]]
    found = dict(zip((example[0] for example in EXAMPLES[code]), ratios(beams, code), strict=True))
    assert found == pytest.approx(dict.fromkeys(found, 1), rel=0.01)


def test_the_selection_table_of_1989():
    beams = [
        {"section": section, "steel": "A36", "Lb": f"{Lb} ft", "Mx": f"{moment} kip*ft"}
        for section, (MR, Lu) in SELECTION_1989.items()
        for Lb, moment in ((0, MR), (Lu, MR * 0.60 / 0.66))
    ]
    assert ratios(beams, "aisc-asd-1989") == pytest.approx([1] * len(beams), rel=0.01)


@pytest.mark.parametrize("code", ["aisc360-22", "aisc-asd-1989"])
def test_a_gain_from_end_moments_says_that_both_ends_are_braced(code):
    beam = check_one(code, section="W18X50", steel="A992", L="25 ft", M1_M2x=0, Mx="50 kip*ft")
    assert "both ends are braced" in str(beam.assumptions)


def test_a_very_long_tube_is_warned_of_in_2010_and_fails_later():
    tube = {"section": "BOX 20x0.5+3x0.5 in", "Fy": "50 ksi", "L": "120 ft", "Mx": "400 kip*ft"}
    assert "may buckle sideways" in str(check_one("aisc360-10", **tube).to_dict("us"))
    assert check_one("aisc360-16", **tube).verdict == "fail"
