"""Users' own packs and catalogs, and the branches that their examples reach."""

import json

import pytest

import clausework
from support import check_many, cli, problems_of, write_pack

TIE = {"section": "PL 100x10", "steel": "ST37", "tension": "7.2 tf"}
OFFICE = 'edition office "Office" amends pub74\namend clause 1.5.1.1\n  replace Ft = 0.50 * Fy\n'
HEADER = "name,shape,d [mm],bf [mm],tf [mm],tw [mm]"


def write_catalog(folder, kind, text):
    (folder / "catalogs" / kind).mkdir(parents=True, exist_ok=True)
    (folder / "catalogs" / kind / "own.csv").write_text(text, encoding="utf-8")
    return folder


def test_an_installed_pack_is_found_and_never_run(tmp_path, monkeypatch):
    (package := tmp_path / "office_rules").mkdir()
    (package / "__init__.py").write_text("raise SystemExit('imported')")
    write_catalog(write_pack(package, OFFICE), "steels", "name,Fy [kgf/cm2],Fu [kgf/cm2]\nMill,3000,4500\n")
    (record := tmp_path / "office_rules-1.dist-info").mkdir()
    (record / "METADATA").write_text("Name: office-rules\nVersion: 1\n")
    (record / "entry_points.txt").write_text("[clausework.rules]\noffice = office_rules\n")
    monkeypatch.syspath_prepend(tmp_path)
    assert check_many([TIE | {"steel": "Mill"}], "office")["0"].ratio == pytest.approx(720 / 1500)
    (record / "entry_points.txt").write_text("[clausework.rules]\noffice = office_rules.gone\n")
    assert "office_rules.gone" in problems_of({}, "pub74")[0]


def test_a_projects_own_catalogs(tmp_path):
    write_catalog(tmp_path / "own", "sections", HEADER.replace(",", ";") + "\nG 300;i;300;150;10;6\n;;;;;\n")
    member = '[[member]]\nid = "T"\nsection = "g300"\nsteel = "ST37"\ntension = "46.8 tf"\n'
    (tmp_path / "p.toml").write_text(f'[project]\ncode = "pub74"\nrules = ["own"]\n{member}')
    result = json.loads(cli("check", tmp_path / "p.toml", "--format", "json").out)
    assert result["subjects"][0]["ratio"] == pytest.approx(1000 / 1440)
    assert "own.csv" in [file["name"] for file in result["provenance"]["files"]]
    assert "4680 mm²" in cli("section", "G 300", "--rules", tmp_path / "own").out


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"{HEADER},Ix [mm4]\nG,i,300,150,10,6,7408", "Ix is 0.0001 times"),
        (f"{HEADER},Ixx [cm4]\nG,i,300,150,10,6,7408", "did you mean `Ix`"),
        (f"{HEADER},Cw [cm6]\nG,i,300,150,10,6,0", "Cw is 0 times"),
        (f"{HEADER}\nG,i,300,150,-10,6", "tf must be above zero"),
        (f"{HEADER}\nG,i,30,15,10,6", "too thick"),
        (f"{HEADER}\nG,i,300,150,10,", "needs the column 'tw'"),
        (f"{HEADER}\nG,i,300,150,10,7,5", "more cells"),
        (f"{HEADER}\nG,z,300,150,10,6", "not a shape"),
        ("name,shape,d,t\nG,pipe,100,5", "a length is expected"),
        ("shape,d [mm]\nrod,20", "column `name`"),
    ],
)
def test_a_slip_in_a_catalog_is_refused(text, words, tmp_path):
    ran = cli("test", write_catalog(tmp_path, "sections", text))
    assert (ran.status, words in ran.err, "own.csv:" in ran.err) == (2, True, True), ran.err


BRANCHES = """edition b "B"
subject bar, rod
  fact n "a number": number
clause 1 "One"
  source "none"
  for bar, rod
  sign_of(x) =
    | x > 0 -> 1
    | x < 0 -> -1
    | otherwise -> 0
  never(x) =
    | x > 0 -> 1
    | otherwise -> 2
  table steps(x) interpolated
    | 0 -> 0
    | 2 -> 1
    | 4 -> 3
  spare =
    | n > 100 -> steps(3)
    | otherwise -> steps(1)
  check sign_of(n) + sign_of(-n) + spare <= 5
  example "Both signs, from two calls" for rod
    given n = 1
    expect ratio = 0.1
"""


def test_branches_count_once_as_written(tmp_path):
    examples = clausework.run_examples(write_pack(tmp_path, BRANCHES))["b"]
    assert examples.branches == 9
    assert [(each.name, each.condition) for each in examples.unreached] == [
        ("sign_of", "otherwise"),
        ("never", "x > 0"),
        ("never", "otherwise"),
        ("steps", "4"),
        ("spare", "n > 100"),
    ]


def test_a_tie_names_facts(tmp_path):
    write_pack(tmp_path, 'edition t "T" amends pub74\nsubject member\n  tie Ann to section\n')
    assert "did you mean `An`" in problems_of({}, "t", rules=tmp_path)[0]
