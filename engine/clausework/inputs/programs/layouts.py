"""What ETABS and SAP2000 call their tables and columns, and what each is to the rules.

Titles and headers are compared in lower case, with nothing but letters and digits.
"""

from __future__ import annotations

import re

from attrs import field, frozen

# A frame is this kind of subject. Local axis 3 is x, and P is positive in tension.
KIND, COMPOSITE = "member", "composite_beam"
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
    "b2_major": "B2x",
    "b2_minor": "B2y",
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

NOTIONAL = "notional"
FREEDOMS = ("x", "y", "z", "rx", "ry", "rz")
# Marks the header of a column that the layout does not know.
OTHER = "?"

NOTHING = ["", "N/A", "N.A.", "Program Determined", "Default"]


def squeezed(text: str | None) -> str:
    return re.sub(r"[^a-z0-9]", "", (text or "").lower())


@frozen
class Layout:
    """`titles` is a pattern. A table with no title is known by having all the fields of one of its `signatures`.
    `texts` gives each field's headers, the preferred first; `numbers` gives its dimension before them. In a `lenient`
    table, a word where a number belongs means that there is none. A table of `settings` keeps its other columns."""

    titles: str
    signatures: tuple[str, ...]
    texts: dict[str, str]
    numbers: dict[str, str] = field(factory=dict)
    lenient: bool = False
    settings: bool = False
    etabs: str = ""
    sap: str = ""


_FRAME = {
    "key": "uniquename frame",
    "storey": "story",
    "label": "label beam column brace beambay columnbay bracebay line",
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

_CASE = {"case": "outputcase loadcasecombo loadcase load", "step": "steptype"}
_STOREY = {"storey": "story", **_CASE}
_AREA = {"name": "uniquename area"}
_FORCE_ROW = {
    **_FRAME,
    **_CASE,
    "case_type": "casetype",
    "step_number": "stepnumber stepnum",
    "element": "element frameelem",
    "location": "location",
}
_FORCES = {"station": "length station loc", "element_station": "length elemstation", **_COMPONENTS}
_DEFLECTION = {
    "check_deflection": "checkdefl checkdeflection considerdeflection considerdefl consdefl",
    "deflection_type": "defltype deflectiontype deflectionchecktype relativedeflection",
}
_LIMITS = {
    "ratio_limit": "number dclimit dcratiolimit sratiolimit srlimit demandcapacityratiolimit stressratiolimit",
    "live_ratio": "number llrat llratio liveloadlimitl lllimit lldeflectionlimit",
    "total_ratio": "number totalrat totalratio totallimitl totallimit totaldeflectionlimit tldeflectionlimit",
    "live_length": "length llabs liveloadlimitabs lldeflectionlimitabs",
    "total_length": "length totalabs totallimitabs tldeflectionlimitabs",
}
_SPRING = {axis: f"any u{n} u{axis} stiffnessu{axis} stiffu{axis}" for n, axis in enumerate("xyz", start=1)}

LAYOUTS = {
    "forces": Layout(
        "elementforces(frames|columns|beams|braces)|(column|beam|brace)forces",
        ("case station P", "case station M3"),
        _FORCE_ROW,
        _FORCES,
        etabs="Element Forces - Columns, - Beams and - Braces",
        sap="Element Forces - Frames",
    ),
    "design_forces": Layout(
        "designforces(columns|beams|braces)|(column|beam|brace)designforces",
        ("case station P", "case station M3"),
        _FORCE_ROW | {"case": "combo"},
        _FORCES,
    ),
    "ratios": Layout(
        "steeldesign1summarydata.*|steelframedesignsummary.*|steelframesummary.*",
        ("key ratio", "label ratio"),
        {
            **_FRAME,
            "section": "designsect designsection",
            "status": "status",
            "combination": "combo pmmcombo",
            "error": "errmsg error errors",
            "warning": "warnmsg warning warnings",
        },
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
        {**_FRAME, "section": "designsect designsection currentdesignsection", **_DEFLECTION},
        {
            "major": "number xlmajor unbracedlengthratiomajor lratiomajor lmajor",
            "minor": "number xlminor unbracedlengthratiominor unbracedlengthratiominorltb lratiominor lminor",
            "ltb": "number xlltb unbracedlengthratioltb lratioltb lltb ltb unbracedlengthratiolateraltorsionalbuckling",
            "k_major": "number k2major xkmajor kmajor effectivelengthfactork2major effectivelengthfactorkmajor"
            " effectivelengthfactor2major effectivelengthfactormajor",
            "k_minor": "number k2minor xkminor kminor effectivelengthfactork2minor effectivelengthfactorkminor"
            " effectivelengthfactor2minor effectivelengthfactorminor",
            "k_ltb": "number kltb effectivelengthfactorkltb effectivelengthfactorltb",
            "cm_major": "number cmmajor momentcoefficientcmmajor momentcoefficientmajor",
            "cm_minor": "number cmminor momentcoefficientcmminor momentcoefficientminor",
            "cb": "number cb bendingcoefficientcb bendingcoefficient",
            "net_ratio": "number arearatio netareatototalarearatio netarearatio",
            "Fy": "stress fy yieldstressfy yieldstress",
            **{
                f"b2_{axis}": f"number b2{axis} ds{axis} swaymomentfactorb2{axis} swaymomentfactor{axis}"
                for axis in ("major", "minor")
            },
            **_LIMITS,
        },
        lenient=True,
        settings=True,
    ),
    "assignments": Layout(
        "framesectionassignments|frameassignments(sectionproperties|sections|summary|materialoverwrites)"
        "|framedesignprocedures|frameassignments(frame)?designprocedures?",
        ("key analysed", "key assigned", "label analysed", "label assigned"),
        {
            **_FRAME,
            "assigned": "sectionproperty sectprop",
            "analysed": "analsect analysissection analysissect",
            "designed": "designsect designsection",
            "material": "matprop materialoverwrite material",
            "type": "designtype linetype",
            "procedure": "designprocedure designproc",
        },
        {"length": "length length", "angle": "number axisangle"},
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
    "releases": Layout(
        "framereleaseassignments(1general)?|frameassignments(frame)?releases(andpartialfixity)?",
        ("m3i m3j",),
        {**_FRAME, **{name + end: name + end for name in ("p", "m2", "m3") for end in "ij"}},
    ),
    "offsets": Layout(
        "frameoffsetalonglengthassignments|frameassignmentsendlengthoffsets",
        ("key i j",),
        _FRAME,
        {"i": "length offseti lengthi", "j": "length offsetj lengthj"},
    ),
    "composites": Layout(
        "compositebeam(design)?(summary|overwrites).*",
        (),
        {**_FRAME, "studs": "studlayout totalstuds numberofstuds numberstuds studs"},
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
        {**_JOINT, "x": "u1 ux", "y": "u2 uy", "z": "u3 uz", "rx": "r1 rx", "ry": "r2 ry", "rz": "r3 rz"},
    ),
    "springs": Layout(
        "jointspringassignments1uncoupled|jointassignmentssprings",
        (),
        {**_JOINT, "property": "springproperty springprop spring"},
        _SPRING,
        lenient=True,
    ),
    "spring_properties": Layout(
        "springpropertydefinitionspoint|pointsprings?properties", (), {"name": "name"}, _SPRING, lenient=True
    ),
    "constraints": Layout(
        "jointconstraintassignments",
        ("name constraint type",),
        {**_JOINT, "constraint": "constraint", "type": "type"},
    ),
    "diaphragms": Layout("jointassignmentsdiaphragms", (), {**_JOINT, "diaphragm": "diaphragm"}),
    "areas": Layout(
        "connectivityarea|(floor|wall|nullarea)objectconnectivity",
        ("name a b c",),
        {**_AREA, **{corner: f"uniquept{n} joint{n}" for n, corner in enumerate("abcd", start=1)}},
    ),
    "area_sections": Layout(
        "areasectionassignments|areaassignmentssectionproperties",
        (),
        {**_AREA, "section": "sectionproperty sectprop section", "type": "propertytype proptype"},
    ),
    "area_axes": Layout(
        "arealocalaxesassignments1typical|areaassignmentslocalaxes", (), _AREA, {"angle": "number angle"}, lenient=True
    ),
    "openings": Layout("areaassignmentsopenings?", (), {**_AREA, "opening": "opening isopening"}),
    "slabs": Layout(
        "(deck|slab)propertydefinitions|areasectionproperties",
        (),
        {"name": "name section", "type": "decktype", "material": "slabmaterial material"},
        {
            "thickness": "length slabdepth slabthickness thickness",
            "rib_height": "length ribdepth",
            "rib_top": "length ribwidthtop",
            "rib_bottom": "length ribwidthbottom ribwidthbot",
            "stud_diameter": "length shearstuddiameter",
            "stud_height": "length shearstudheight",
            "stud_Fu": "stress shearstudtensilestrength",
        },
        lenient=True,
    ),
    "storeys": Layout("storydefinitions|storydata", (), {"name": "name story"}, {"height": "length height"}, True),
    "displacements": Layout(
        "jointdisplacements",
        (),
        {**_JOINT, **_STOREY, "label": "label"},
        {"x": "length ux u1", "y": "length uy u2", "z": "length uz u3"},
        lenient=True,
    ),
    "storey_forces": Layout(
        "storyforces|storyshears", (), _STOREY, {"P": "force p", "x": "force vx", "y": "force vy"}, lenient=True
    ),
    "storey_drifts": Layout(
        "storydrifts", (), {**_STOREY, "direction": "direction item"}, {"drift": "number drift"}, lenient=True
    ),
    "storey_stiffness": Layout(
        "storystiffness",
        (),
        _STOREY,
        {"x": "force shearx", "y": "force sheary", "drift_x": "length driftx", "drift_y": "length drifty"},
        lenient=True,
    ),
    "tapers": Layout(
        "framesectionproperties05nonprismatic|framesectionpropertydefinitionsnonprismatic",
        (),
        {"name": "sectionname name", "start": "startsect startsection", "end": "endsect endsection"},
        {"share": "number varlength"},
        lenient=True,
    ),
    "sections": Layout(
        "framesectionproperties01general|framesections|framesectionproperties|"
        ""
        "framesectionpropertydefinitions(summary|steel.*|concrete(?!.*reinf).*)",
        ("name shape A", "name shape d"),
        {"name": "sectionname name", "material": "material", "shape": "shape", "from_file": "fromfile"},
        {
            "d": "length t3 totaldepth depth outsidediameter diameter",
            "b": "length t2 widthtop topflangewidth totalwidth flangewidth width",
            "tf": "length tf thicktop topflangethickness flangethickness horizontallegthickness",
            "tw": "length tw webthick webthickness webthicknessatflange wallthickness"
            " verticallegthickness stemthickness",
            "b_bottom": "length t2b widthbot bottomflangewidth",
            "tf_bottom": "length tfb thickbot bottomflangethickness",
            "gap": "length dis backtobackdistance",
            "one_width": "length widthofsingleangle widthofasingleangle widthofsinglechannel widthofasinglechannel",
            "r": "length filletradius cornerradius cornerrad",
            "A": "area area",
            "J": "inertia torsconst j torsionj",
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
        "materialproperties(02)?basicmechanicalproperties",
        ("name E",),
        {"name": "material"},
        {"E": "stress e1", "weight": "unit_weight unitweight"},
    ),
    "concretes": Layout(
        "materialproperties(03b)?concrete(data)?", (), {"name": "material name"}, {"fc": "stress fc"}, lenient=True
    ),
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
        "(steel(frame)?|composite(beam)?)designloadcombinationdata",
        (),
        {"name": "comboname", "use": "combotype", "design": "designtype"},
    ),
    "case_loads": Layout(
        "casestatic1loadassignments|loadcasedefinitions(non)?linearstatic|loadcasesstaticlinear",
        ("name pattern",),
        {
            "name": "case name",
            "pattern": "loadname",
            "geometry": "geometricnonlinearity geononlin geometricnonlinearityoption",
            "start": "nonlinearcase nonlincase initialcondition",
        },
        {"factor": "number loadsf scalefactor"},
        lenient=True,
    ),
    "nonlinear": Layout("casestatic4nonlinearparameters", (), {"name": "case", "geometry": "geononlin"}),
    "p_delta": Layout("pdeltaoption(s|definition)?", (), {"method": "automationmethod automethod method"}),
    "cases": Layout(
        "loadcasedefinitions(summary)?|loadcasessummary",
        ("name type load",),
        {"name": "case name", "type": "type", "load": "designtype", "start": "initialcond"},
    ),
    "patterns": Layout(
        "loadpatterndefinitions|loadpatterns",
        ("name load self_weight",),
        {"name": "loadpat name", "load": "designtype type", "self_weight": "selfwtmult selfweightmultiplier"},
    ),
    "preferences": Layout(
        "preferencessteeldesign.*|steelframe(design)?preferences.*",
        (),
        {
            "method": "provision designprovision desprov",
            "analysis": "amethod analmethod analysismethod",
            "order": "somethod som secondordermethod",
            "reduction": "srmethod srm stiffnessreductionmethod",
            "code": "code designcode",
            **_DEFLECTION,
        },
        {
            "lateral_factor": "number latfactor lateralfactor",
            "rho": "number systemrho designsystemrho rho",
            "SDS": "number systemsds designsystemsds sds",
            **_LIMITS,
        },
        lenient=True,
        settings=True,
    ),
    "program": Layout(
        "programcontrol",
        ("name units",),
        {"name": "programname", "version": "version", "units": "currunits", "code": "steelcode stlfrmcode"},
    ),
}
# Without one of these the check goes on, and only misses what the table would have added.
OPTIONAL = (
    *("ratios", "offsets", "slabs", "area_axes", "storeys", "displacements", "tapers", "concretes"),
    *("storey_forces", "storey_drifts", "storey_stiffness"),
)
