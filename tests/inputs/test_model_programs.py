"""ETABS's design forces and text models, ETABS 9, and STAAD."""

import pytest

import clausework
from buildings import beam, plates, uniform
from exports import titled, xlsx
from support import problems_of

AISC = "aisc360-16"
MP = 0.9 * 240 * plates("RAFTER")[3] / 1e6


def test_design_forces_are_those_for_strength(check_file):
    model = beam(6, uniform(6, 40))
    rows = [
        {key: value for key, value in row.items() if "Case" not in key} | {"Combo": "ULS-1"}
        for row in model.etabs_tables()["Element Forces - Beams"]
    ]
    results = check_file(*model.etabs({"Element Forces - Beams": [], "Design Forces - Beams": rows}), AISC)
    assert (results.verdict, results["Roof/B"].ratio, results.warnings) == ("pass", pytest.approx(0.495, abs=1e-3), ())


def test_etabs_9_is_known_and_asks_for_what_it_lacks(tmp_path):
    (path := tmp_path / "f.csv").write_text("Story,Column,Load,Loc,P,V2,V3,T,M2,M3\nROOF,C1,COMB1,0,50,0,0,0,0,0\n")
    units, sections = problems_of(path, "pub74")
    assert "states no units" in units and "Frame Assignments - Summary" in sections
    project = {"model": {"units": "kN, m"}, "defaults": {"member": {"section": "PL 100x10", "Fy": "250 MPa"}}}
    assert clausework.check([project, path], "pub74")["ROOF/C1"].ratio == pytest.approx(50 / 150)


E2K = """$ PROGRAM INFORMATION
  PROGRAM "ETABS" VERSION "19.1.0"
  UNITS "N" "MM" "C"
  STORY "Roof" HEIGHT 3000
  STORY "Base" ELEV 0
  MATERIAL "S" TYPE "Steel"
  MATERIAL "S" SYMTYPE "Isotropic" E 200000
  MATERIAL "S" FY 240 FU 370
  FRAMESECTION "RAFTER" MATERIAL "S" SHAPE "Steel I/Wide Flange" D 300 B 150 TF 10.7 TW 7.1
  SHELLPROP "S1" PROPTYPE "Slab" SLABTHICKNESS 150
  POINT "1" 0 0
  POINT "2" 6000 0
  POINT "3" 6000 2000
  POINT "4" 0 2000
  LINE "B" BEAM "1" "2" 0
  AREA "F1" FLOOR 4 "1" "2" "3" "4" 0 0 0 0
  POINTASSIGN "1" "Roof" RESTRAINT "UX UY UZ"
  POINTASSIGN "2" "Roof" RESTRAINT "UX UY UZ"
  LINEASSIGN "B" "Roof" SECTION "RAFTER" RELEASE "PINNED"
  AREAASSIGN "F1" "Roof" SECTION "S1"
  LOADPATTERN "DEAD" TYPE "Dead"
  LOADCASE "DEAD" TYPE "Linear Static"
  COMBO "ULS" TYPE "Linear Add"
  COMBO "ULS" DESIGN "Steel" COMBOTYPE "Strength"
  COMBO "ULS" LOADCASE "DEAD" SF 1.4
$ END OF MODEL FILE
"""


@pytest.mark.parametrize("name", ["m.e2k", "m.$et"])
def test_a_text_model_beside_its_forces(name, tmp_path):
    (model := tmp_path / name).write_text(E2K)
    forces = {"Element Forces - Beams": beam(6, uniform(6, 110)).etabs_tables()["Element Forces - Beams"]}
    (tmp_path / "f.xlsx").write_bytes(xlsx(*titled(forces)))
    (subject,) = clausework.check([model, tmp_path / "f.xlsx"], AISC)
    assert (subject.verdict, subject.ratio) == ("pass", pytest.approx(110 / MP))
    assert 'no table "Element Forces' in problems_of(model, AISC)[0]
    model.write_text(E2K.replace('BEAM "1" "2"', 'BEAM "1" "9"'))
    assert f"{name}:19: this line cannot be read" in problems_of(model, AISC)[0]


STEEL = {"defaults": {"member": {"section": "IPE300", "Fy": "240 MPa", "Lb": "0 m"}}}
HEADERS = ["Beam", "L/C", "Node", "Fx kN", "Fy kN", "Fz kN", "Mx kNm", "My kNm", "Mz kNm"]


def demand(subject, title, unit):
    return next(check for check in subject.checks if check.title == title).demand.to(unit).magnitude


def test_staads_pasted_end_forces(check_file):
    """Member 1 is a strut with end moments. Member 2 carries a load, whose moment its ends do not show."""
    rows = [[1, "5 1.4D", 1, 100, 15, 0, 0, 0, 40], [None, None, 2, -100, -15, 0, 0, 0, 20]]
    rows += [[2, "5 1.4D", 2, 0, 30, 0, 0, 0, 0], [None, None, 3, 0, 30, 0, 0, 0, 0]]
    beams = [["Beam", "Node A", "Node B", "Property", "Material", "Beta", "Length m"], [2, 2, 3, 1, "STEEL", 0, 6]]
    results = check_file(xlsx([HEADERS, *rows], beams), "s.xlsx", AISC, **STEEL)
    strut, loaded = results["1"], results["2"]
    assert (strut.verdict, demand(strut, "Flexural buckling", "kN")) == ("pass", pytest.approx(100))
    assert demand(strut, "Flexure about x", "kN*m") == pytest.approx(40)
    assert loaded.verdict == "incomplete" and "the moment there is missing" in loaded.checks[-1].reasons[0]


ANL = """     1. STAAD SPACE
     2. UNIT METER KN
     3. JOINT COORDINATES
     4. 1 0 0 0; 2 0 4 0
     5. MEMBER INCIDENCES
     6. 1 1 2
     7. MEMBER PROPERTY EUROPEAN
     8. 1 TABLE ST -
     9. IPE300
    10. SUPPORTS
    11. 1 FIXED
    12. LOAD 1 LOADTYPE DEAD TITLE D
    13. JOINT LOAD
    14. 2 FX 5 FY -20
    15. LOAD COMB 5 ULS
    16. 1 1.4
    17. PERFORM ANALYSIS
    18. PRINT MEMBER FORCES ALL
   MEMBER END FORCES    STRUCTURE TYPE = SPACE
   ALL UNITS ARE -- KN   METE     (LOCAL )
  MEMBER  LOAD  JT     AXIAL   SHEAR-Y  SHEAR-Z   TORSION     MOM-Y      MOM-Z
      1    1     1    -20.00      5.00     0.00      0.00      0.00      20.00
                 2     20.00     -5.00     0.00      0.00      0.00       0.00
"""


def test_staads_output_file(check_file, tmp_path):
    (post,) = check_file(ANL, "s.anl", AISC, defaults={"member": {"steel": "ST37"}})
    assert (post.section, demand(post, "Flexure about x", "kN*m")) == ("IPE 300", pytest.approx(28))
    assert "a cantilever, since no frame or support holds one end" in post.assumptions
    (tmp_path / "s.anl").write_text(ANL.replace("(LOCAL )", "(GLOBAL)"))
    assert "PRINT MEMBER FORCES" in problems_of(tmp_path / "s.anl", AISC)[0]


def test_another_programs_forces_are_named_as_such(tmp_path):
    (path := tmp_path / "f.csv").write_text(
        "LC,Member Label,Sec,Axial[k],y Shear[k],z Shear[k],Torque[k-ft]\n1,M1,1,2,0,0,0\n"
    )
    assert "from a program that is not read" in problems_of(path, AISC)[0]
