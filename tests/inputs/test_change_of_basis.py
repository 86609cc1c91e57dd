"""An option never takes a project's forces to another method or load standard in silence."""

import pytest

import clausework

# The plate yields at 24 tf.
TIE = {"id": "T", "section": "PL 100x10", "steel": "ST37", "L": "20 cm"}
COMBINED = {"member": [{**TIE, "tension": "18 tf"}]}
OWN = {"member": [{**TIE, "case": {"D": {"tension": "18 tf"}}}], "combinations": {"own": {"D": 1}}}
RUNS = {
    "check": lambda project, **options: clausework.check(project, **options),
    "size": lambda project, **options: clausework.size(project, "IPE 200", **options).results,
}


def loaded(load, **settings):
    cases = {"D": {"tension": "5 tf"}, load: {"tension": "3 tf"}}
    return {"project": settings, "member": [{**TIE, "case": cases}, {**TIE, "id": "dead", "case": {"D": cases["D"]}}]}


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize("forces", [COMBINED, OWN], ids=["combined", "own"])
@pytest.mark.parametrize(("own", "code"), [("aisc-asd-1989", "aisc360-22"), ("aisc360-22", "pub74")])
def test_another_edition_does_not_change_the_method(run, forces, own, code):
    with pytest.raises(clausework.InputError, match=r"already combined.*would check them by (.|\n)*--method"):
        RUNS[run]({"project": {"code": own}, **forces}, code=code)


def test_nor_does_a_comparison_of_two_others():
    with pytest.raises(clausework.InputError, match="for ASD, but aisc360-16 would check them by LRFD"):
        clausework.compare({"project": {"code": "pub74"}, **COMBINED}, ["aisc360-16", "aisc360-22"])


def test_the_method_may_be_kept():
    results = clausework.check({"project": {"code": "aisc-asd-1989"}, **COMBINED}, "aisc360-22", method="asd")
    assert (results["T"].ratio, results.warnings) == (pytest.approx(18 * 1.67 / 24), ())
    assert "were not combined again" in results.notes[0]


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize("settings", [{"code": "pub74"}, {"code": "aisc360-22", "method": "ASD"}, {"method": "asd"}])
def test_a_method_that_is_asked_for_gets_a_warning(run, settings):
    (warning,) = RUNS[run]({"project": settings, **COMBINED}, code="aisc360-22", method="lrfd").warnings
    assert "for ASD, but were checked unchanged by LRFD" in warning


@pytest.mark.parametrize("forces", [COMBINED, OWN], ids=["combined", "own"])
def test_a_load_standard_that_cannot_be_applied_gets_a_warning(forces):
    (warning,) = clausework.check({"project": {"code": "aisc360-22"}, **forces}, loads="asce7-10").warnings
    assert "for asce7-22 were not combined again by asce7-10" in warning


@pytest.mark.parametrize(
    ("load", "own", "code"),
    [("S", "aisc360-16", "aisc360-22"), ("W", "pub74", "aisc360-22"), ("E", "pub74", "topic10-1392")],
)
def test_a_load_does_not_change_its_level_and_pass(load, own, code):
    runs = [
        clausework.check(loaded(load, code=own), code),
        clausework.compare(loaded(load, code=own), [code]).results[code],
        clausework.compare(loaded(load), [own, code]).results[code],
    ]
    for results in runs:
        assert [subject.verdict for subject in results] == ["incomplete", "pass"]
        assert f"the {load} loads are taken as" in results.warnings[0]


@pytest.mark.parametrize(("load", "code"), [("S", "aisc360-16"), ("W", "topic10-1392"), ("E", "pub74")])
def test_a_level_that_only_overstates_the_load_gets_a_warning(load, code):
    results = clausework.check(loaded(load, code="aisc360-22"), code)
    assert (results.verdict, len(results.warnings)) == ("pass", 1)
    assert "strength by asce7-22, but as service" in results.warnings[0]


@pytest.mark.parametrize("settings", [{"code": "aisc360-16"}, {"code": "aisc360-22", "loads": "asce7-16"}])
def test_a_level_that_is_asked_for_gets_a_warning(settings):
    results = clausework.check(loaded("S", **settings), loads="asce7-22")
    assert results.verdict == "pass"
    assert "snow_level = service by asce7-16, but as strength by asce7-22" in results.warnings[0]


@pytest.mark.parametrize(
    ("load", "options"),
    [("L", {"code": "pub74"}), ("W", {"code": "aisc360-22"}), ("S", {"code": "aisc360-22", "loads": "asce7-16"})],
)
def test_load_cases_that_keep_their_meaning_move_freely(load, options):
    results = clausework.check(loaded(load, code="aisc360-16"), **options)
    assert (results.verdict, results.warnings) == ("pass", ())


def test_a_recipes_forces(tmp_path):
    lines = ['title = "T"', 'code = "pub74"', 'from = ["IPE 200"]', "[given]", 'steel = "ST37"', 'tension = "9 tf"']
    (recipe := tmp_path / "ties.toml").write_text("\n".join([*lines, "[[column]]", 'name = "A"', 'value = "A"']))
    with pytest.raises(clausework.InputError, match="are for ASD, but the table is by LRFD"):
        clausework.table(code="aisc360-22", recipe=str(recipe))
    table = clausework.table(code="aisc360-22", recipe=str(recipe), method="lrfd")
    assert "are for ASD" in clausework.format_results(table)
