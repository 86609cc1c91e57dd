"""Ordinary input that could be taken for something else is read rightly, or gets a message."""

import pytest

import clausework
from support import check_one, cli, problems_of

# A plate of 10 cm2 at 0.6 x 2400 kgf/cm2 carries 14.4 tf.
TIE = {"section": "PL 100x10", "steel": "ST37", "L": "20 cm"}
COLUMN = {"section": "IPB 550", "steel": "ST37", "L": "3.5 m", "Kx": 1.5, "Ky": 1.5, "Cmx": 0.85}
POST = "id,section,steel,L [in],Ly [in],Kx,compression [tf]\nA,IPB 100,ST37,{},{},{},1\n"


@pytest.mark.parametrize(("typed", "inches"), [("9/8", 1.125), ('5/4"', 1.25), ("3/2 in", 1.5), ("7/4", 1.75)])
@pytest.mark.parametrize("other", ["3/4", "0.75"])
def test_an_improper_fraction_of_an_inch(typed, inches, other, check_file):
    subject = check_file(POST.format(typed, other, 1).replace(",", "\t"))["A"]
    assert subject.ratio == check_file(POST.format(inches, 0.75, 1).replace(",", "\t"))["A"].ratio


@pytest.mark.parametrize("cells", [("17/16", 1, 1), ("11/2", 1, 1), ("3/10", 1, 1), (9.5, 1, "3/2"), (9.5, 1, "4/3")])
def test_a_slash_that_may_be_either_is_refused(cells, check_file):
    with pytest.raises(clausework.InputError, match="is ambiguous"):
        check_file(POST.format(*cells))


@pytest.mark.parametrize(("unit", "warnings"), [("kN", 1), ("lbf", 1), ("kip", 0)])
def test_k_under_another_unit_may_mean_thousands(unit, warnings, check_file):
    results = check_file(f"id,section,steel,L [m],tension [{unit}]\nA,PL 100x10,ST37,0.2,0.7k\n")
    assert ["k was read as kips" in warning for warning in results.warnings] == [True] * warnings


@pytest.mark.parametrize("names", [("D+L", "D + L"), ("ULS 1", "uls1")])
def test_a_combination_is_one_whatever_its_spaces(names):
    """The guide's column C4, which is at 0.955 under both forces."""
    rows = dict(zip(names, ({"compression": "200 tf"}, {"Mx": "18 tf*m"}), strict=True))
    assert round(check_one(**COLUMN, combination=rows).ratio, 3) == 0.955


def test_forces_with_and_without_a_combination_get_a_warning(check_file):
    results = check_file(
        "id,combination,tension [tf]\nA,ULS,7\nB,ULS,7", member=[{"id": "A", **TIE, "tension": "9 tf"}]
    )
    (warning,) = results.warnings
    assert "the forces of A that name no combination were checked alone" in warning


WELDS = "id,size [mm],electrode,line.x1 [cm],line.y1 [cm],line.x2 [cm],line.y2 [cm],{},Vy [tf]\n"
BOLTS = "id,grade,d [mm],bolt.x [cm],bolt.y [cm],{},Vy [tf]\n"


@pytest.mark.parametrize(
    ("head", "parts"),
    [(WELDS, ["W,8,E60,0,0,0,25", "W,8,E60,5,0,5,25"]), (BOLTS, ["B,A325,20,0,0", "B,A325,20,0,8"])],
    ids=["welds", "bolts"],
)
@pytest.mark.parametrize(("label", "names"), [("combination", ("heavy", "light")), ("case", ("D", "L"))])
def test_parts_that_are_repeated_beside_each_set_of_forces_count_once(head, parts, label, names, check_file):
    first, second = ([f"{part},{name},{force}" for part in parts] for name, force in zip(names, (9, 2), strict=True))
    bare = ",".join([parts[0][0], *[""] * parts[0].count(","), names[1], "2"])
    once, twice = (
        next(iter(check_file(head.format(label) + "\n".join(first + rows), code="aisc360-22")))
        for rows in ([bare], second)
    )
    assert once.ratio and (twice.ratio, twice.verdict) == (once.ratio, once.verdict)


def test_columns_that_fit_two_kinds_alike_are_refused(check_file):
    head = "id,beam,angle,steel,L [cm],size [mm],electrode,support_thickness [mm],reaction [tf]"
    with pytest.raises(clausework.InputError, match=r"fit web_angles and seat_angle alike.*\n.*`kind` column"):
        check_file(f"{head}\nS1,I 240,L 100x100x10,ST37,15,8,E60,12,4.5")


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [("span", "30 ft", "`L`"), ("w_dead", "0.45 klf", "case.D"), ("udl", "5 kN/m", "case.D"), ("lbb", "1 m", "`Lb`")],
)
def test_a_hint_goes_by_the_value_too(key, value, words):
    (problem,) = problems_of({"member": [{"id": "A", key: value}]}, "aisc360-22")
    assert words in problem.partition("hint:")[2]
    assert "`An`" not in problem


def test_no_hint_is_better_than_a_wrong_one():
    assert "hint" not in problems_of({"member": [{"id": "A", "paint": "red"}]}, "aisc360-22")[0]


def test_a_column_of_loads_is_not_left_out(check_file):
    with pytest.raises(clausework.InputError, match=r"`udl` is not a fact.*\n.*in its load case"):
        check_file("id,section,steel,udl [kN/m],tension [tf]\nA,PL 100x10,ST37,5,1")


@pytest.mark.parametrize("code", ["pub74", "aisc360-22"])
def test_a_case_that_cannot_be_combined_is_an_error_and_no_crash(code):
    (problem,) = problems_of({"member": [{"id": "A", **TIE, "case": {"Wx.": {"tension": "1 tf"}}}]}, code)
    assert "the type of the load case `Wx.` is not known" in problem


def test_a_part_among_the_defaults_is_named():
    project = {"defaults": {"bolt_group": {"bolt": [{"x": 0, "y": 0}]}}, "bolt_group": [{"id": "A"}]}
    assert "`bolt` holds several values" in "".join(problems_of(project, "aisc360-22"))


@pytest.mark.parametrize(
    ("setting", "path"),
    [
        (r'tables = ["\\no-server\jobs\s.csv"]', "//no-server/jobs/s.csv"),
        (r'tables = ["\\\\no-server\\jobs\\s.csv"]', "//no-server/jobs/s.csv"),
        (r'rules = ["C:\Office\packs"]', "C:/Office/packs"),
        ('rules = [\n  "new\\tables\\",  # "ours"\n]', "new/tables"),
        (r'rules = "new\rules"', "new/rules"),
    ],
)
def test_windows_paths(setting, path, check_file):
    with pytest.raises(clausework.InputError) as caught:
        check_file(f"[project]\n{setting}\n", "project.toml")
    assert f"{path}: " in str(caught.value).replace("\\", "/")


def test_wildcards_that_the_shell_left(tmp_path):
    for name in ("A", "B", "~$A"):
        (tmp_path / f"{name}.csv").write_text(f"id,section,steel,L [m],tension [tf]\n{name},PL 100x10,ST37,0.2,1")
    ran = cli("check", tmp_path / "*.csv", "--code", "pub74", "--format", "csv")
    assert [line.split(",")[0] for line in ran.out.splitlines()] == ["id", "A", "B"]
