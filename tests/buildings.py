"""Small buildings with a place in space, written in the layouts of both SAP2000 and ETABS. In kN and m."""

import math
from dataclasses import dataclass, field

from exports import UNITS, s2k, titled, xlsx

# Depth, width, flange and web: the plates of an IPE 300 and of an HEB 200.
SHAPES = {"RAFTER": (0.3, 0.15, 0.0107, 0.0071), "POST": (0.2, 0.2, 0.015, 0.009)}
COMPONENTS = ("P", "V2", "V3", "T", "M2", "M3")
PINNED, FIXED, SIDEWAYS = "XYZ", "XYZxyz", "XY"
ETABS_UNITS = (
    UNITS
    | dict.fromkeys(("X", "Y", "Z", "Ux", "Uy", "Uz", "Height", "Slab Depth", "Rib Depth", "Rib Width Top"), "m")
    | dict.fromkeys(("Rib Width Bottom", "Shear Stud Diameter", "Shear Stud Height", "Drift X", "Drift Y"), "m")
    | dict.fromkeys(("VX", "VY", "Shear X", "Shear Y"), "kN")
    | dict.fromkeys(("Fc", "Shear Stud Tensile Strength"), "kN/m2")
    | {"S22": "m3", "Z33": "m3", "Z22": "m3"}
)


def plates(name):
    """A, Ix, Iy, Zx and Zy in mm, calculated apart from the product."""
    d, b, tf, tw = (1000 * size for size in SHAPES[name])
    h = d - 2 * tf
    Ix, Iy = (b * d**3 - (b - tw) * h**3) / 12, (2 * tf * b**3 + h * tw**3) / 12
    return 2 * b * tf + h * tw, Ix, Iy, b * tf * (d - tf) + tw * h**2 / 4, tf * b**2 / 2 + h * tw**2 / 4


def uniform(length, moment, stations=5, **more):
    """A simple span."""
    shares = [n / (stations - 1) for n in range(stations)]
    return [
        (s * length, {"M3": 4 * moment * s * (1 - s), "V2": 4 * moment * (2 * s - 1) / length, **more}) for s in shares
    ]


def straight(length, first=0.0, last=0.0, **more):
    shear = (first - last) / length
    return [(s * length, {"M3": first + (last - first) * s, "V2": shear, **more}) for s in (0, 0.25, 0.5, 0.75, 1)]


@dataclass
class Frame:
    start: tuple
    end: tuple
    section: str = "RAFTER"
    forces: dict = field(default_factory=dict)
    pinned: bool = False
    angle: float = 0

    def __post_init__(self):
        if isinstance(self.forces, list):
            self.forces = {"ULS": self.forces}


@dataclass
class Model:
    """Every load that is not one of the `cases` is one of the `combinations`."""

    frames: dict
    supports: dict
    areas: list = field(default_factory=list)
    cases: dict = field(default_factory=lambda: {"DEAD": "Dead"})
    combinations: dict = field(default_factory=lambda: {"ULS": {"DEAD": 1.4}})

    @property
    def joints(self):
        points = [point for frame in self.frames.values() for point in (frame.start, frame.end)]
        points += [point for area in self.areas for point in area]
        return {point: f"J{number}" for number, point in enumerate(dict.fromkeys(points))}

    def _forces(self, who, case, kind):
        loads = [load for frame in self.frames.values() for load in frame.forces] or ["ULS"]
        return [
            {**who(name), case: load, kind: "LinStatic" if load in self.cases else "Combination", "Station": float(at)}
            | dict.fromkeys(COMPONENTS, 0.0)
            | {key: float(value) for key, value in values.items()}
            for name, frame in self.frames.items()
            for load in dict.fromkeys(loads)
            for at, values in frame.forces.get(load) or straight(math.dist(frame.start, frame.end))
        ]

    def _restraints(self, key, names):
        return [
            {key: self.joints[point]} | {n: "Yes" if way in held else "No" for n, way in zip(names, FIXED, strict=True)}
            for point, held in self.supports.items()
        ]

    def _shared(self, who):
        hinges = dict.fromkeys(("M2I", "M3I", "M2J", "M3J"), "Yes")
        return {
            "Material Properties - Steel Data": [{"Material": "S", "Fy": 240e3, "Fu": 370e3}],
            "Material Properties - Basic Mechanical Properties": [{"Material": "S", "E1": 200e6}],
            "Frame Assignments - Releases": [who(name) | hinges for name, each in self.frames.items() if each.pinned],
        }

    def sap_tables(self):
        def who(name):
            return {"Frame": name}

        joints, shared = self.joints, list(self._shared(who).values())
        return {
            "Program Control": [{"ProgramName": "SAP2000", "CurrUnits": "KN, m, C"}],
            "Material Properties 03a - Steel Data": shared[0],
            "Material Properties 02 - Basic Mechanical Properties": shared[1],
            "Frame Release Assignments 1 - General": shared[2],
            "Frame Section Properties 01 - General": _sections("SectionName", "I/Wide Flange"),
            "Frame Section Assignments": [{"Frame": n, "AnalSect": f.section} for n, f in self.frames.items()],
            "Frame Local Axes Assignments 1 - Typical": [who(n) | {"Angle": f.angle} for n, f in self.frames.items()],
            "Connectivity - Frame": [
                who(name) | {"JointI": joints[f.start], "JointJ": joints[f.end]} for name, f in self.frames.items()
            ],
            "Joint Coordinates": [
                {"Joint": n, "GlobalX": x, "GlobalY": y, "GlobalZ": z} for (x, y, z), n in joints.items()
            ],
            "Joint Restraint Assignments": self._restraints("Joint", ("U1", "U2", "U3", "R1", "R2", "R3")),
            "Connectivity - Area": [
                {"Area": f"A{number}"} | {f"Joint{n}": joints[point] for n, point in enumerate(area, 1)}
                for number, area in enumerate(self.areas)
            ],
            "Load Pattern Definitions": [{"LoadPat": name, "DesignType": type} for name, type in self.cases.items()],
            "Load Case Definitions": [{"Case": name, "Type": "LinStatic"} for name in self.cases],
            "Combination Definitions": [
                {"ComboName": name, "CaseName": case, "ScaleFactor": factor, "SteelDesign": "Strength"}
                for name, terms in self.combinations.items()
                for case, factor in terms.items()
            ],
            "Element Forces - Frames": self._forces(who, "OutputCase", "CaseType"),
        }

    def etabs_tables(self):
        joints = self.joints
        return self._shared(label) | {
            "Frame Section Property Definitions - Summary": _sections("Name", "Steel I/Wide Flange"),
            "Frame Assignments - Summary": [
                label(name) | {"Analysis Section": f.section, "Axis Angle": f.angle} for name, f in self.frames.items()
            ],
            "Beam Object Connectivity": [
                label(name) | {"UniquePtI": joints[f.start], "UniquePtJ": joints[f.end]}
                for name, f in self.frames.items()
            ],
            "Point Object Connectivity": [{"UniqueName": n, "X": x, "Y": y, "Z": z} for (x, y, z), n in joints.items()],
            "Joint Assignments - Restraints": self._restraints("UniqueName", ("UX", "UY", "UZ", "RX", "RY", "RZ")),
            "Floor Object Connectivity": [
                {"Unique Name": f"A{number}"} | {f"UniquePt{n}": joints[point] for n, point in enumerate(area, 1)}
                for number, area in enumerate(self.areas)
            ],
            "Load Pattern Definitions": [{"Name": name, "Type": type} for name, type in self.cases.items()],
            "Load Case Definitions - Summary": [{"Name": name, "Type": "Linear Static"} for name in self.cases],
            "Load Combination Definitions": [
                {"Name": name, "Load Name": case, "SF": factor}
                for name, terms in self.combinations.items()
                for case, factor in terms.items()
            ],
            "Steel Design Load Combination Data": [
                {"Design Type": "Steel Frame", "Combo Type": "Strength", "Combo Name": name}
                for name in self.combinations
            ],
            "Element Forces - Beams": self._forces(label, "Output Case", "Case Type"),
        }

    def sap(self, more=None):
        return s2k(self.sap_tables() | (more or {})), "m.s2k"

    def etabs(self, more=None):
        return xlsx(*titled(self.etabs_tables() | (more or {}), ETABS_UNITS)), "m.xlsx"


def label(name):
    return {"Story": "Roof", "Label": name}


def _sections(key, shape):
    sizes = {name: dict(zip(("t3", "t2", "tf", "tw"), each, strict=True)) for name, each in SHAPES.items()}
    return [{key: name, "Material": "S", "Shape": shape, **own} for name, own in sizes.items()]


def beam(length, forces, **more):
    return Model(
        {"B": Frame((0, 0, 3), (length, 0, 3), forces=forces)}, {(0, 0, 3): PINNED, (length, 0, 3): PINNED}, **more
    )


def post(height, forces, **more):
    frames = {"C": Frame((0, 0, 0), (0, 0, height), "POST", forces)}
    return Model(frames, {(0, 0, 0): PINNED, (0, 0, height): SIDEWAYS}, **more)
