"""Composite beams and plates that once passed wrongly, with their like under each edition that has the rule."""

import pytest

import clausework
from support import check_many, check_one, problems_of, values

AISC = ["aisc360-10", "aisc360-16", "aisc360-22"]
CYLINDER = [*AISC, "topic10-1392", "aisc-asd-1989", "gotevot-211"]
EVERY = [*CYLINDER, "pub74"]
CONCRETE = {"fc": "25 MPa", "fc_cube": "250 kgf/cm2"}
FLOOR = CONCRETE | {"section": "IPE 300", "steel": "ST37", "L": "6 m", "beam_spacing": "2 m", "slab_thickness": "10 cm"}
PROPPED = FLOOR | {"shored": True, "Mx": "2 tf*m"}


def beams(code, *records):
    return list(check_many(records, code, "composite_beam"))


def check_of(subject, title):
    return next(check for check in subject.checks if check.title == title)


def failed(subject):
    return {check.title for check in subject.checks if check.verdict == "fail"}


def reasons(subject):
    return " ".join(reason for check in subject.checks for reason in check.reasons)


def rests_on(subject):
    return {each.fact: each for each in subject.rests_on}


def without(record, name):
    return {key: value for key, value in record.items() if key != name}


def moments(**tf_m):
    return {"case": {name: {"Mx": f"{value} tf*m"} for name, value in tf_m.items()}}


@pytest.mark.parametrize("code", EVERY)
def test_a_sound_floor_rests_on_nothing(code):
    floor = FLOOR | {"Lb": "0 m", "stud_diameter": "19 mm", "stud_height": "76 mm", "connectors": 16}
    forces = {"case": {"D": {"Mx": "3 tf*m", "Vy": "2 tf"}, "L": {"Mx": "4.5 tf*m", "Vy": "3 tf"}}}
    (beam,) = beams(code, floor | forces | {"slab_thickness": "11 cm"})
    assert (beam.verdict, list(beam.rests_on), list(beam.warnings)) == ("pass", [], [])


@pytest.mark.parametrize("code", EVERY)
def test_an_edge_beam_is_held_to_its_own_width(code):
    """L/8 + 15 = 90 cm; in Publication 74, L/12 + 15 = 65 cm."""
    edge = PROPPED | {"slab": "one_side", "slab_edge": "15 cm"}
    limit = 65 if code == "pub74" else 90
    within, beyond = beams(code, edge | {"slab_width": f"{limit} cm"}, edge | {"slab_width": f"{limit + 1} cm"})
    assert (within.verdict, failed(beyond)) == ("pass", {"Effective width, by the span"})


@pytest.mark.parametrize("code", EVERY)
def test_a_width_with_no_span_rests_on_the_span(code):
    wide = PROPPED | {"slab_width": "160 cm"}
    spanned, bare = beams(code, wide, without(wide, "L"))
    assert (spanned.verdict, bare.verdict, rests_on(bare)["L"].verdict) == ("fail", "pass", "fail")


@pytest.mark.parametrize("code", AISC)
def test_studs_must_fit_on_a_deck(code):
    beam = {"section": "W24X76", "steel": "A992", "L": "20 ft", "beam_spacing": "10 ft", "slab_thickness": "7.5 in"}
    beam |= {"deck_height": "3 in", "rib_width": "6 in", "fc": "4 ksi", "stud_diameter": "0.75 in", "shored": True}
    beam |= {"Mx": "1300 kip*ft"}
    given, assumed, fitting = beams(
        code, beam | {"connectors": 54, "studs_per_rib": 1}, beam, beam | {"connectors": 30, "studs_per_rib": 3}
    )
    assert failed(given) == failed(assumed) == {"Studs that fit, at their least spacing"}
    assert failed(fitting) == {"Positive flexural strength"}


@pytest.mark.parametrize("code", EVERY)
def test_studs_must_fit_in_a_solid_slab(code):
    """Half of 6 m holds 300 / (6 x 1.6) + 1 = 32 rows."""
    beam = PROPPED | {"stud_diameter": "16 mm"}
    found = beams(
        code,
        beam | {"connectors": 32},
        beam | {"connectors": 33},
        beam | {"connectors": 33, "studs_per_rib": 2},
        beam | {"sum_Qn": "400 tf"},
    )
    assert [each.verdict for each in found] == ["pass", "fail", "pass", "fail"]


@pytest.mark.parametrize("code", EVERY)
def test_studs_are_counted_to_the_point_of_contraflexure(code):
    """The moment is zero 0.968 m from each end: 303 / 30 studs, and 97 / 30."""
    diagram = {0: -10, 1: 0.33, 2: 7.7, 4: 13.6, 6: 7.7, 7: 0.33, 8: -10}
    beam = FLOOR | {"L": "8 m", "beam_spacing": "2.5 m", "shored": True, "Lb_negative": "1 m", "stud_diameter": "20 mm"}
    beam |= {"rebar_area": "12 cm2", "rebar_Fy": "4000 kgf/cm2"}
    beam |= {"combination": {"a": [{"station": f"{x} m", "Mx": f"{M} tf*m"} for x, M in diagram.items()]}}
    spaced, counted = beams(
        code, beam | {"connector_spacing": "30 cm"}, beam | {"connectors": 10, "connectors_negative": 3}
    )
    assert spaced.ratio == pytest.approx(counted.ratio)
    assert failed(spaced) == failed(counted)
    if code == "pub74":
        assert spaced.ratio == pytest.approx(1.06, abs=0.005)
        assert "Connectors under negative moment" in failed(spaced)


@pytest.mark.parametrize("code", EVERY)
def test_a_pass_rests_on_connectors_that_are_not_counted(code):
    beam = PROPPED | {"stud_diameter": "16 mm"}
    (probe,) = beams(code, beam)
    (full,) = beams(code, beam | {"Mx": f"{2 * 0.98 / probe.ratio} tf*m"})
    assert (full.verdict, rests_on(full)["connectors"].verdict) == ("pass", "fail")


@pytest.mark.parametrize("code", EVERY)
def test_w_live_alone_checks_no_strength(code):
    beam = without(PROPPED, "Mx") | {"w_live": "1 tf/m"}
    alone, dead_only, held = beams(code, beam, beam | moments(D=2), beam | moments(D=2, L=4.5))
    assert [alone.verdict, dead_only.verdict, held.verdict] == ["incomplete", "incomplete", "pass"]
    assert "w_live" in reasons(alone)


@pytest.mark.parametrize("code", ["pub74", "topic10-1392"])
def test_a_project_cannot_loosen_the_codes_deflection(code):
    beam = FLOOR | {"section": "IPE 220", "steel": "ST52", "L": "10 m", "beam_spacing": "1.5 m", "shored": True}
    beam |= {"stud_diameter": "20 mm"} | moments(D=3, L=7.5)
    found = beams(code, beam, beam | {"live_deflection_limit": 240}, beam | {"live_deflection_limit": 720})
    own, loose, strict = (check_of(each, "Deflection under live load").ratio for each in found)
    assert (loose, strict) == pytest.approx((own, 2 * own))
    assert own == pytest.approx(1.22, abs=0.005) or code != "pub74"


@pytest.mark.parametrize(("code", "fc"), [("pub74", "200"), ("aisc-asd-1989", "160"), ("gotevot-211", "160")])
def test_finishes_may_load_the_concrete(code, fc):
    beam = {"section": "IPE 450", "steel": "ST52", "slab_thickness": "10 cm", "L": "6 m", "Lb": "0 m"}
    beam |= {"slab": "one_side", "beam_spacing": "2.5 m", "fc_cube" if code == "pub74" else "fc": f"{fc} kgf/cm2"}
    beam |= moments(D=10, SDL=14, L=17)
    unsaid, said = beams(code, beam, beam | {"dead_moment": "10 tf*m"})
    assert unsaid.verdict == "incomplete"
    assert "give dead_moment" in reasons(unsaid)
    assert "Concrete" in failed(said)
    assert said.ratio == pytest.approx(1.35, abs=0.005) or code != "pub74"


@pytest.mark.parametrize("code", ["aisc-asd-1989", "gotevot-211"])
def test_lightweight_concrete_changes_only_the_deflection(code):
    beam = {"section": "W24X55", "Fy": "50 ksi", "L": "30 ft", "slab_thickness": "4 in", "slab_width": "40 in"}
    beam |= {"fc": "3 ksi", "shored": True, "Mx": "400 kip*ft", "w_live": "1 kip/ft"}
    light, normal = beams(code, beam | {"concrete_density": "110 pcf"}, beam)
    assert (light.verdict, light.ratio) == ("fail", pytest.approx(1.13, abs=0.005))
    assert light.ratio == pytest.approx(normal.ratio)
    assert check_of(light, "Deflection under live load").ratio > check_of(normal, "Deflection under live load").ratio


JOIST = {"section": "IPE 180", "steel": "ST37", "L": "5 m", "Lb": "0 m", "beam_spacing": "1 m", "fc": "250 kgf/cm2"}
JOIST |= {"slab_thickness": "8 cm", "case": {"D": {"Mx": "1.25 tf*m", "Vy": "1 tf"}, "L": {"Mx": "0.625 tf*m"}}}


def test_topic_10_has_a_least_slab_and_its_own_numbers():
    sound, thin = beams("topic10-1392", JOIST | {"stud_diameter": "13 mm"}, JOIST | {"slab_thickness": "5 cm"})
    assert (sound.verdict, failed(thin)) == ("pass", {"Thickness of the slab"})
    titles = ["Positive flexural strength", "Shear in a composite beam", "Height of the studs"]
    found = [check_of(sound, title).clause for title in [*titles, "Deflection under live load"]]
    assert found == ["10-2-8-3", "10-2-8-4", "10-2-8-7", "10-2-10-2"]


@pytest.mark.parametrize("code", EVERY)
def test_total_deflection(code):
    """4.66 cm on the bare steel and 0.72 cm on the lower-bound 4244 cm4, against 700 / 240."""
    beam = JOIST | CONCRETE | {"L": "7 m"} | moments(D=2.45, L=1.225)
    beam |= {} if code == "topic10-1392" else {"total_deflection_limit": 240}
    straight, cambered = (
        check_of(each, "Deflection under dead and live load").ratio
        for each in beams(code, beam, beam | {"camber": "3 cm"})
    )
    assert straight == pytest.approx(1.84, abs=0.01 if code == "topic10-1392" else 0.12)
    assert straight - cambered == pytest.approx(3 / (700 / 240))


def test_the_guides_second_example_needs_fewer_studs_than_it_prints():
    """With its own Fy and table: (1701.4 - 1376.4) / (1953 - 1376.4) x 157.2 / 5.6 = 15.8, and not 22."""
    beam = {"section": "IPB 280", "Fy": "2400 kgf/cm2", "slab_thickness": "10 cm", "slab_width": "188 cm"}
    beam |= {"fc_cube": "300 kgf/cm2", "modular_ratio": 8.82, "stud_diameter": "20 mm", "Mx": "26.95 tf*m"}
    assert values(check_many([beam], "pub74", "composite_beam"), "N_least") == [16]


UPLIFT = {"column": "W10X49", "steel": "A36", "B": "16 in", "N": "16 in", "t": "2.5 in", "fc": "4 ksi"}
UPLIFT |= {"anchor_diameter": "0.75 in", "anchor_Fu": "58 ksi", "anchor_edge": "1.5 in", "anchorage_strength": "60 kip"}


@pytest.mark.parametrize("code", CYLINDER)
def test_an_even_number_of_anchors_may_be_the_whole_plates(code):
    base = UPLIFT | {"tension": "50 kip" if code in ("aisc-asd-1989", "gotevot-211") else "90 kip"}
    records = [base | {"anchors": 4}, base | {"anchors_per_row": 4}, base | {"anchors_per_row": 2}]
    vague, four, two = check_many(records, code, "base_plate")
    assert [vague.verdict, four.verdict, two.verdict] == ["pass", "pass", "fail"]
    assert rests_on(vague)["anchors_per_row"].ratio == pytest.approx(two.ratio)
    assert not four.rests_on
    assert two.ratio == pytest.approx(1.561, abs=0.001) or code not in AISC


def test_anchors_are_counted_once():
    (problem,) = problems_of({"base_plate": [UPLIFT | {"id": "B", "anchors": 4, "anchors_per_row": 2}]}, "aisc360-22")
    assert "keep one" in problem


def test_the_report_draws_the_rods(tmp_path):
    results = clausework.check({"base_plate": [UPLIFT | {"id": "B", "anchors": 4, "tension": "90 kip"}]}, "aisc360-22")
    clausework.write_report(results, tmp_path / "base.html")
    page = (tmp_path / "base.html").read_text(encoding="utf-8")
    figure = page[: page.index("2 rows of 4 rods")].rsplit("<svg", 1)[1]
    assert figure.count("<circle") == 8


@pytest.mark.parametrize("code", EVERY)
@pytest.mark.parametrize("column", ["BOX 400x400x20", "CHS 406.4x14.2"])
def test_a_thin_plate_bears_only_near_a_hollow_columns_walls(code, column):
    """Publication 74, under the box: 42^2 - 31.9^2 = 748 cm2 at 90 kgf/cm2 take 67 tf."""
    base = {"column": column, "steel": "ST37", "B": "42 cm", "N": "42 cm", "support_area": "10000 cm2"}
    base |= {"fc": "170 kgf/cm2", "fc_cube": "300 kgf/cm2", "compression": "150 tf"}
    thin, thick = check_many([base | {"t": "8 mm"}, base | {"t": "50 mm"}], code, "base_plate")
    assert "Bearing near the walls of a hollow column" in failed(thin)
    assert thick.verdict == "pass"
    if (code, column) == ("pub74", "BOX 400x400x20"):
        assert thin.ratio == pytest.approx(2.23, abs=0.005)


@pytest.mark.parametrize("code", EVERY)
def test_a_bearing_plate_takes_the_bottom_flanges_k(code):
    plate = CONCRETE | {"beam": "WI 400x8+250x30+200x10", "steel": "ST37", "support_area": "2000 cm2"}
    plate |= {"B": "22 cm", "N": "8 cm", "t": "38 mm", "reaction": "15 tf"}
    derived, given = check_many([plate, plate | {"beam_k": "1 cm"}], code, "bearing_plate")
    assert [check.ratio for check in derived.checks] == pytest.approx([check.ratio for check in given.checks])
    assert check_of(derived, "Web crippling").ratio == pytest.approx(1.21, abs=0.005) or code != "pub74"


def test_a_slender_web_on_a_bearing_plate_needs_stiffeners():
    plate = {"beam": "WI 1500x8+300x20", "steel": "ST37", "fc_cube": "300 kgf/cm2", "support_area": "5000 cm2"}
    end = check_one("pub74", "bearing_plate", **plate, B="32 cm", N="25 cm", t="45 mm", reaction="36 tf")
    assert end.verdict == "incomplete"
    assert "bearing stiffeners" in reasons(end)


@pytest.mark.parametrize(
    ("column", "size", "pressure", "load", "ratio"),
    [
        ({"column": "W14X90", "steel": "A36"}, ("28 in", "28 in", "1.5 in"), "500 psi", "383 kip", 1.62),
        ({"column": "ROD 150", "steel": "ST37"}, ("35 cm", "35 cm", "30 mm"), "50 kgf/cm2", "60 tf", 3.47),
        (
            {"column": "2UNP200", "toe_gap": "17 cm", "steel": "ST37"},
            ("28 cm", "38 cm", "12 mm"),
            "50 kgf/cm2",
            "50 tf",
            4.65,
        ),
    ],
    ids=["the course's example", "a round column", "a pair"],
)
def test_the_courses_bases(column, size, pressure, load, ratio):
    facts = column | dict(zip("NBt", size, strict=True)) | {"Fp": pressure, "compression": load}
    base = check_one("gotevot-211", "base_plate", **facts)
    assert (base.verdict, base.ratio) == ("fail", pytest.approx(ratio, abs=0.01))
