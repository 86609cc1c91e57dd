"""What ETABS and SAP2000 call their tables and columns, and what each is to the rules.

Titles and headers are compared in lower case, with nothing but letters and digits.
"""

from __future__ import annotations

import re

from attrs import field, frozen

# A frame is this kind of subject. Local axis 3 is x, and P is positive in tension.
KIND = "member"
FORCES = {"P": "P", "M3": "Mx", "M2": "My", "V2": "Vy", "V3": "Vx", "T": "T"}
LENGTHS = {"major": "Lx", "minor": "Ly", "ltb": "Lb", "twist": "Lz"}
OVERWRITES = {
    "Fy": "Fy",
    "k_major": "Kx",
    "k_minor": "Ky",
    "k_ltb": "Kz",
    "cm_major": "Cmx",
    "cm_minor": "Cmy",
    "cb": "Cb",
}
FACTS = {"length": "L", "section": "section", "gap": "gap", "net_area": "An", "Fy": "Fy", "Fu": "Fu", "E": "E"}
CANTILEVER: dict[str, object] = {"ends_x": "fixed_free", "ends_y": "fixed_free", "cantilever": True}
# What a schedule must give in place of a table that was not exported.
SCHEDULE_COLUMNS = {"assignments": "section", "steels": "steel", "connectivity": "L [m]"}
UPSIDE_DOWN: dict[str, object] = {"positive_Mx": "bottom"}
NO_DIAGRAM = "envelope"
# The method whose combinations are factored, as the programs' design preferences name it, and the other one.
FACTORED, UNFACTORED = "lrfd", "asd"
# The programs' types of load that the rules know by another word.
LOAD_WORDS = {"reducelive": "live", "reduciblelive": "live", "rooflive": "roof"}
DRIFT_ONLY = ("seismicdrift", "quakedrift")

NOTHING = ["", "N/A", "N.A.", "Program Determined", "Default"]


def squeezed(text: str | None) -> str:
    return re.sub(r"[^a-z0-9]", "", (text or "").lower())


@frozen
class Layout:
    """`titles` is a pattern. A table with no title is known by having all the fields of one of its `signatures`.
    `texts` gives each field's headers, the preferred first; `numbers` gives its dimension before them. In a `lenient`
    table, a word where a number belongs means that there is none."""

    titles: str
    signatures: tuple[str, ...]
    texts: dict[str, str]
    numbers: dict[str, str] = field(factory=dict)
    lenient: bool = False
    etabs: str = ""
    sap: str = ""


_FRAME = {
    "key": "uniquename frame",
    "storey": "story",
    "label": "label beam column brace beambay columnbay bracebay",
}
_JOINT = {"name": "uniquename joint"}
_COMPONENTS = {
    "P": "force p",
    "V2": "force v2",
    "V3": "force v3",
    "T": "moment t",
    "M2": "moment m2",
    "M3": "moment m3",
}

LAYOUTS = {
    "forces": Layout(
        "elementforces(frames|columns|beams|braces)|(column|beam|brace)forces",
        ("case station P", "case station M3"),
        {
            **_FRAME,
            "case": "outputcase loadcasecombo loadcase",
            "case_type": "casetype",
            "step": "steptype",
            "step_number": "stepnumber stepnum",
            "element": "element frameelem",
            "location": "location",
        },
        {"station": "length station", "element_station": "length elemstation", **_COMPONENTS},
        etabs="Element Forces - Columns, - Beams and - Braces",
        sap="Element Forces - Frames",
    ),
    "ratios": Layout(
        "steeldesign1summarydata.*|steelframedesignsummary.*|steelframesummary.*",
        ("key ratio", "label ratio"),
        _FRAME,
        {
            "ratio": "number ratio pmmratio",
            "shear_major": "number vmajorratio vmajratio",
            "shear_minor": "number vminorratio vminratio",
        },
        lenient=True,
    ),
    "overwrites": Layout(
        "overwritessteeldesign.*|steelframe(design)?overwrites.*",
        ("major minor",),
        _FRAME,
        {
            "major": "number xlmajor unbracedlengthratiomajor lratiomajor lmajor",
            "minor": "number xlminor unbracedlengthratiominor unbracedlengthratiominorltb lratiominor lminor",
            "ltb": "number xlltb unbracedlengthratioltb lratioltb lltb",
            "k_major": "number k2major xkmajor kmajor effectivelengthfactork2major effectivelengthfactorkmajor"
            " effectivelengthfactor2major",
            "k_minor": "number k2minor xkminor kminor effectivelengthfactork2minor effectivelengthfactorkminor"
            " effectivelengthfactor2minor",
            "k_ltb": "number kltb effectivelengthfactorkltb",
            "cm_major": "number cmmajor momentcoefficientcmmajor",
            "cm_minor": "number cmminor momentcoefficientcmminor",
            "cb": "number cb bendingcoefficientcb",
            "net_ratio": "number arearatio netareatototalarearatio",
            "Fy": "stress fy yieldstressfy",
            **{name: f"any {name.lower()}" for name in ("RLLF", "B1Major", "B1Minor", "B2Major", "B2Minor")},
            **{name: f"any {name.lower()}" for name in ("Pnc", "Pnt", "Mn3", "Mn2", "Vn2", "Vn3", "DCLimit")},
        },
        lenient=True,
    ),
    "assignments": Layout(
        "framesectionassignments|frameassignments(sectionproperties|sections|summary|materialoverwrites)",
        ("key analysed", "key assigned", "label analysed", "label assigned"),
        {
            **_FRAME,
            "assigned": "sectionproperty sectprop",
            "analysed": "analsect analysissection analysissect",
            "designed": "designsect designsection",
            "material": "matprop materialoverwrite material",
            "type": "designtype",
        },
        {"length": "length length"},
        etabs="Frame Assignments - Summary",
        sap="Frame Section Assignments",
    ),
    "connectivity": Layout(
        "connectivityframe|(beam|column|brace)objectconnectivity",
        ("start end",),
        {**_FRAME, "start": "jointi uniquepti", "end": "jointj uniqueptj", "curved": "iscurved curvetype"},
        {"length": "length length"},
        etabs="Beam, Column and Brace Object Connectivity",
        sap="Connectivity - Frame",
    ),
    "axes": Layout(
        "framelocalaxesassignments1typical|frameassignmentslocalaxes",
        ("key angle advanced",),
        {**_FRAME, "advanced": "advanceaxes"},
        {"angle": "number angle"},
    ),
    "insertion": Layout(
        "frameinsertionpointassignments|frameassignmentsinsertionpoint",
        ("key mirrored",),
        {**_FRAME, "mirrored": "mirror3"},
    ),
    "joints": Layout(
        "jointcoordinates|pointobjectconnectivity",
        ("name x y z",),
        _JOINT,
        {"x": "length globalx xorr x", "y": "length globaly y", "z": "length globalz z"},
        etabs="Point Object Connectivity",
        sap="Joint Coordinates",
    ),
    "restraints": Layout(
        "jointrestraintassignments|jointassignmentsrestraints",
        (),
        {**_JOINT, "x": "u1 ux", "y": "u2 uy", "z": "u3 uz"},
    ),
    "sections": Layout(
        "framesectionproperties01general|framesections|framesectionpropertydefinitions(summary|steel.*|concrete(?!.*reinf).*)",
        ("name shape A", "name shape d"),
        {"name": "sectionname name", "material": "material", "shape": "shape", "from_file": "fromfile"},
        {
            "d": "length t3 totaldepth depth outsidediameter diameter",
            "b": "length t2 topflangewidth totalwidth flangewidth width",
            "tf": "length tf topflangethickness flangethickness horizontallegthickness",
            "tw": "length tw webthickness webthicknessatflange wallthickness verticallegthickness stemthickness",
            "b_bottom": "length t2b bottomflangewidth",
            "tf_bottom": "length tfb bottomflangethickness",
            "gap": "length dis backtobackdistance",
            "one_width": "length widthofsingleangle widthofasingleangle widthofsinglechannel widthofasinglechannel",
            "r": "length filletradius cornerradius cornerrad",
            "A": "area area",
            "J": "inertia torsconst j",
            "Ix": "inertia i33",
            "Iy": "inertia i22",
            "Sx": "modulus s33 s33pos s33top",
            "Sx_other": "modulus s33neg s33bot",
            "Sy": "modulus s22 s22pos s22left",
            "Sy_other": "modulus s22neg s22right",
            "Zx": "modulus z33",
            "Zy": "modulus z22",
            "Cw": "warping cw",
        },
        etabs="Frame Section Property Definitions (the summary and each steel shape)",
        sap="Frame Section Properties 01 - General",
    ),
    "steels": Layout(
        "materialproperties(03a)?steel(data)?",
        ("name Fy Fu",),
        {"name": "material name"},
        {"Fy": "stress fy", "Fu": "stress fu"},
        etabs="Material Properties - Steel Data",
        sap="Material Properties 03a - Steel Data",
    ),
    "moduli": Layout(
        "materialproperties(02)?basicmechanicalproperties", ("name E",), {"name": "material"}, {"E": "stress e1"}
    ),
    "concretes": Layout("materialproperties(03b)?concrete(data)?", (), {"name": "material name"}),
    "materials": Layout(
        "materialproperties((01)?general|summary)",
        ("name type symmetry",),
        {"name": "material name", "type": "type", "symmetry": "symtype"},
    ),
    "combinations": Layout(
        "(load)?combinationdefinitions|loadcombinations",
        ("name term factor",),
        {
            "name": "comboname name",
            "type": "combotype type",
            "term": "casename loadname loadcasecombo",
            "use": "steeldesign",
        },
        {"factor": "number scalefactor sf"},
        etabs="Load Combination Definitions",
        sap="Combination Definitions",
    ),
    "design_combinations": Layout(
        "steel(frame)?designloadcombinationdata", (), {"name": "comboname", "use": "combotype"}
    ),
    "case_loads": Layout(
        "casestatic1loadassignments|loadcasedefinitions(non)?linearstatic|loadcasesstaticlinear",
        ("name pattern",),
        {"name": "case name", "pattern": "loadname"},
    ),
    "cases": Layout(
        "loadcasedefinitions(summary)?|loadcasessummary",
        ("name type load",),
        {"name": "case name", "type": "type", "load": "designtype"},
    ),
    "patterns": Layout(
        "loadpatterndefinitions|loadpatterns",
        ("name load self_weight",),
        {"name": "loadpat name", "load": "designtype type", "self_weight": "selfwtmult selfweightmultiplier"},
    ),
    "preferences": Layout(
        "preferencessteeldesign.*|steelframe(design)?preferences.*", (), {"method": "provision designprovision"}
    ),
    "program": Layout(
        "programcontrol",
        ("name units",),
        {"name": "programname", "version": "version", "units": "currunits", "code": "steelcode stlfrmcode"},
    ),
}
