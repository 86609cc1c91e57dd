"""Whatever is done to a sample, each reader either reads it or refuses it in its own words."""

import contextlib
import math
import random
import shutil
import traceback

import pytest

import clausework
from clausework.errors import BadValue
from clausework.inputs.tables.values import read_quantity
from clausework.packs import registry
from clausework.sections.catalog import shipped_sections
from clausework.units import DIMENSIONS, LENGTH
from exports import combination, force, s2k, sap
from mutations import mutants
from support import EXAMPLES, ROOT

QUANTITIES = [
    "3.5 m",
    "1,250.5 mm",
    "12'-6 1/2\"",
    "-2.4e3 kgf/cm2",
    "۱۲/۵ tf*m",
    "3/4 in",
    "5 kN·m",
    "2 [cm^4]",
    "30°",
]
SECTIONS = [
    *("IPE 180", "HE260B", "1/2 IPE30", "W14x90", "2L4X3-1/2X3/8X3/8LLBB", "HSS6X.500", "CHS 88,9x4", "2UNP08"),
    *("PL 100x25", "ROD 3/4", "WI 400x8+200x12+150x10", "BOX 300x200x10", "BOX 30x1+20x2 cm", "Pipe 6 Sch 40"),
]
MODEL = sap(
    [force("DEAD", P=30.5), force("DEAD", station=0.5, P=30.5), force("LIVE", P=44.5), force("LIVE", station=0.5, P=4)],
    combination("C1", DEAD=1, LIVE=1),
    DEAD="Dead",
    LIVE="Live",
)


@pytest.fixture(autouse=True)
def shipped_packs_are_listed_once(monkeypatch):
    listed, packs_in = registry.packs_in(ROOT / "rules"), registry.packs_in
    monkeypatch.setattr(registry, "installed_folders", list)
    monkeypatch.setattr(registry, "packs_in", lambda folder: listed if folder.name == "rules" else packs_in(folder))


def assert_survives(read, samples, count, refusal=clausework.InputError):
    crashes, outcomes = {}, set()
    for text in mutants(samples, count):
        try:
            read(text)
            outcomes.add("read")
        except refusal:
            outcomes.add("refused")
        except Exception as error:
            frames = [each for each in traceback.extract_tb(error.__traceback__) if str(ROOT) in each.filename]
            changed = [line[:200] for line in text.split("\n") if not any(line in sample for sample in samples)]
            crashes[f"{frames[-1].filename}:{frames[-1].lineno}"] = f"{error!r:.200} from {changed}"
    assert not crashes, "\n".join(f"{place}: {crash}" for place, crash in crashes.items())
    assert outcomes == {"read", "refused"}


def texts_of(*paths):
    return [path.read_text(encoding="utf-8") for path in paths]


def checking(path, *others, code=None):
    def check(text):
        path.write_text(text, encoding="utf-8")
        clausework.format_results(clausework.check([*others, path], code), "json")

    return check


def test_rule_files(tmp_path, monkeypatch):
    monkeypatch.setattr("clausework.compiler.cache.cached", lambda sources, compile, *variant: compile())

    def run(text):
        (tmp_path / "edition.rules").write_text(text, encoding="utf-8")
        for id in clausework.run_examples(tmp_path):
            clausework.describe_rules(id, [tmp_path])

    good = ROOT / "tests" / "language" / "good"
    samples = texts_of(good / "formulas.rules", good / "parts.rules", ROOT / "tests/reports/office/edition.rules")
    assert_survives(run, samples, 100)


def test_quantities():
    def read(text):
        for dimension in ("length", "stress", "moment"):
            with contextlib.suppress(BadValue):
                return math.floor(read_quantity(text, DIMENSIONS[dimension]))
        return read_quantity(text, DIMENSIONS["angle"])

    assert_survives(read, QUANTITIES, 1000, BadValue)


def test_a_quantity_is_read_as_written_or_refused():
    chance, read = random.Random(0), 0
    for _ in range(1000):
        value = round(chance.uniform(-1, 1) * 10 ** chance.randint(0, 7), places := chance.choice((1, 2, 4)))
        group, mark = chance.choice([("", "."), ("", ","), (",", "."), (".", ","), (" ", ","), ("", "/")])
        unit, metres = chance.choice([("m", 1), ("mm", 0.001), ("ft", 0.3048), ("CM", 0.01)])
        text = f"{value:,.{places}f}".translate({ord(","): group, ord("."): mark}) + chance.choice(("", " ")) + unit
        with contextlib.suppress(BadValue):
            assert read_quantity(text, LENGTH) == pytest.approx(value * metres, rel=1e-12), text
            read += 1
    assert read > 950


def test_section_names():
    def find(name):
        properties = shipped_sections().find(name, {"gap": 0.01}).values
        assert all(0 < properties[key] < math.inf for key in ("A", "Ix", "Iy"))

    assert_survives(find, SECTIONS, 150, BadValue)


def test_project_files(tmp_path):
    for table in EXAMPLES.glob("*.csv"):
        shutil.copy(table, tmp_path)
    samples = texts_of(*(EXAMPLES / f"{name}.toml" for name in ("warehouse", "staggered-holes")))
    assert_survives(checking(tmp_path / "project.toml"), samples, 25)


@pytest.mark.parametrize(("damaged", "whole"), [("members", "forces"), ("forces", "members")])
def test_schedules(damaged, whole, tmp_path):
    others = {"defaults": {"member": {"steel": "ST37"}}}, EXAMPLES / f"warehouse-{whole}.csv"
    check = checking(tmp_path / "schedule.csv", *others, code="pub74")
    assert_survives(check, texts_of(EXAMPLES / f"warehouse-{damaged}.csv"), 12)


def test_s2k_files(tmp_path):
    assert_survives(checking(tmp_path / "model.s2k", code="pub74"), [s2k(MODEL)], 15)


@pytest.mark.parametrize("text", ["5'1", "5 ft 1", "3m1", "3 m/1", "3 m kg0"])
def test_a_stray_digit_is_not_dropped(text):
    with pytest.raises(BadValue):
        read_quantity(text, LENGTH)


@pytest.mark.parametrize(
    ("whole", "damaged", "words"),
    [
        ("P=44.5", "P=4 445", "not Key=Value"),
        ("P=44.5", "P=44.5 P=400", "a key twice"),
        ("CaseName=LIVE", "", "names no load case"),
    ],
)
def test_no_part_of_an_s2k_row_is_dropped(whole, damaged, words, tmp_path):
    with pytest.raises(clausework.InputError, match=rf"model\.s2k:\d+: .*{words}"):
        checking(tmp_path / "model.s2k", code="pub74")(s2k(MODEL).replace(whole, damaged))
