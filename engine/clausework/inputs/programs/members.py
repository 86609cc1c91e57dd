"""From a model's tables to members with their forces, and to an account of what was read."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable

import numpy as np
import polars as pl
from attrs import evolve, frozen

from clausework.arrays import Mask
from clausework.compiler.model import Edition, Program
from clausework.errors import InputError, Place, Problem
from clausework.inputs.facts.entries import Lookup
from clausework.inputs.files.text import plain
from clausework.inputs.programs.export import Export
from clausework.inputs.programs.facts import FrameFacts
from clausework.inputs.programs.force_rows import ForceTables
from clausework.inputs.programs.frames import ModelFrame, read_frames
from clausework.inputs.programs.layouts import FACTS, KIND, LAYOUTS
from clausework.inputs.programs.loads import Combiner, Definition, Loads
from clausework.inputs.programs.omissions import tell_of_bad_forces, tell_of_borrowed_units, tell_of_missing_tables
from clausework.inputs.programs.outputs import COMPONENTS, Outputs, labelled_rows
from clausework.inputs.programs.selection import Selection, select, type_of
from clausework.inputs.programs.shapes import ModelSection, model_section
from clausework.inputs.settings import Inputs, Remarks
from clausework.inputs.tables.load_types import marks_earned
from clausework.messages import Message, listing, some

# A combination's name, its factors, and the yes-or-no facts that hold in it.
Combined = tuple[str, dict[str, float], Iterable[str]]


@frozen(eq=False)
class Checking:
    """What the members are checked against. `combine` gives the combinations of some load cases."""

    edition: Edition
    standard: Edition
    method: str
    units: str
    combine: Callable[[dict[str, Place]], list[Combined]]

    @property
    def program(self) -> Program:
        return self.edition.programs[KIND]


def add_members(inputs: Inputs, checking: Checking, lookup: Lookup) -> None:
    """Adds the model's tables, notes and remarks to `inputs`, and its sections to `lookup`."""
    export = Export(inputs.model, inputs.setting("decimal"))
    _refuse_missing_tables(export, inputs, checking.edition)
    records = export.sections
    frames = _steel_frames(read_frames(export), export, inputs)
    missing = export.lacks("sections") if not records else Message("the export does not define it")
    names = dict.fromkeys(frame.section for frame in frames if frame.section)
    sections = {name: model_section(name, records.get(name), lookup.sections, missing) for name in names}
    lookup.own |= {plain(name): section.make for name, section in sections.items() if section.make}
    unassigned = ModelSection(gap=Message("the export has its forces, but assigns it no section"))
    own = [sections.get(frame.section or "", unassigned) for frame in frames]
    remarks = [inputs.remarks.setdefault(frame.id, Remarks()) for frame in frames]
    facts = FrameFacts(export, checking.program, checking.units)
    for frame, section, remark in zip(frames, own, remarks, strict=True):
        facts.add(frame, section, remark)
    tell_of_missing_tables(export, frames, inputs)
    _add_ratios(export, inputs)
    inputs.tables[:0] = facts.tables()
    if export.has("forces"):
        _add_forces(export, frames, np.array([section.turned for section in own]), inputs, checking)
    tell_of_borrowed_units(export, inputs)


def _refuse_missing_tables(export: Export, inputs: Inputs, edition: Edition) -> None:
    """A project or a schedule may give what the export lacks."""
    place = export.file
    if KIND not in edition.programs:
        raise InputError(Problem(f"{edition.id} has no rules for a {KIND}", place))
    given = {key.casefold() for table in inputs.tables for key in table.columns}
    forces = {
        name.casefold()
        for force in edition.programs[KIND].forces.values()
        for name in (force.name, *(force.sides or ()))
    }
    if export.rows("forces").is_empty() and not given & forces:
        raise InputError(export.lacks_forces())
    if not export.has("assignments") and FACTS["section"] not in given:
        raise InputError(
            Problem(
                export.lacks("assignments"), place, "or give each section in a schedule: `clausework init` writes one"
            )
        )


def _steel_frames(frames: list[ModelFrame], export: Export, inputs: Inputs) -> list[ModelFrame]:
    steel = [frame for frame in frames if not frame.made_of]
    program = " ".join(filter(None, (export.program.get("name"), export.program.get("version"))))
    read = dict.fromkeys(table.title or table.file for table in export.tables)
    others = Message("; {} others were not needed", len(inputs.model.other_tables)) if inputs.model.other_tables else ""
    inputs.notes.append(
        Message(
            "Read {} steel frames from {} tables of {}{}.", len(steel), len(read), program or Message("a model"), others
        )
    )
    for made_of, count in Counter(frame.made_of for frame in frames if frame.made_of).items():
        ids = some(frame.id for frame in frames if frame.made_of == made_of)
        inputs.notes.append(Message("Left out {} of {}, not steel: {}.", count, Message(made_of), ids))
    if not steel:
        raise InputError(Problem("the export has no steel frames", export.file))
    return steel


def _add_ratios(export: Export, inputs: Inputs) -> None:
    worst = export.rows("ratios").group_by("id").agg(pl.max_horizontal(list(LAYOUTS["ratios"].numbers)).max())
    for id, ratio in worst.rows():
        if id in inputs.remarks:
            inputs.remarks[id].model_ratio = ratio


def _add_forces(export: Export, frames: list[ModelFrame], turned: Mask, inputs: Inputs, checking: Checking) -> None:
    ids, labelled = [frame.id for frame in frames], labelled_rows(export)
    loads = Loads(export, labelled, checking.standard.loads)
    selection = select(loads, export, inputs, checking.standard, checking.method)
    outputs = Outputs(labelled.filter(~pl.col("case").is_in(loads.modes)), ids, loads.spectra, export)
    rows = ForceTables(outputs, turned)
    key = _add_rows(rows, selection, loads, outputs, inputs, checking) if len(outputs.frames) else "case"
    inputs.tables += [evolve(table, from_model=True) for table in rows.tables(key, ids, checking.program, export)]
    if rows.paired:
        inputs.notes.append(
            Message(
                "Max and Min forces are not simultaneous, so their worst pairing was checked, with no moment diagram."
            )
        )
    if outputs.interpolated:
        inputs.notes.append(
            Message("Where a load case lacks another's station, its forces were taken on a straight line.")
        )
    if absent := [name for name in COMPONENTS if not export.has("forces", name)]:
        selection.gaps.append(Message("the table of forces has no column {}", listing(absent, "or")))
    for number in np.unique(outputs.frames).tolist():
        inputs.remarks[ids[number]].gaps += selection.gaps
        if number in rows.absent:
            inputs.remarks[ids[number]].gaps.append(
                Message("the export lacks its forces under {}", some(rows.absent[number]))
            )
    tell_of_bad_forces(outputs, frames, inputs)


def _add_rows(
    rows: ForceTables, selection: Selection, loads: Loads, outputs: Outputs, inputs: Inputs, checking: Checking
) -> str:
    """Cases stay cases, for the evaluator to combine, unless one of them has a Max and a Min."""
    combiner = Combiner(outputs, loads)
    for name in selection.combinations:
        bounds = outputs.bounds(name, False) if name in outputs else combiner.made(loads.definitions[name])
        rows.add(name, bounds, _marks(name, loads, inputs, checking.standard))
    cases = {case: combiner.term(case) for case in selection.cases}
    if not any(bounds.two_sided for bounds in cases.values()):
        for case, bounds in cases.items():
            rows.add(case, bounds, everywhere=True)
        return "case" if cases else "combination"
    symmetric = {case for case, bounds in cases.items() if bounds.symmetric}
    seen = set()
    for name, factors, marks in checking.combine({case: (loads.cases | loads.combinations)[case] for case in cases}):
        terms = sorted((case, abs(factor) if case in symmetric else factor) for case, factor in factors.items())
        if (*terms, frozenset(marks)) not in seen:
            seen.add((*terms, frozenset(marks)))
            rows.add(name, combiner.made(Definition(terms=terms)), marks)
    return "combination"


def _marks(name: str, loads: Loads, inputs: Inputs, standard: Edition) -> frozenset[str]:
    factors = loads.factors(name) if name in loads.definitions and loads.is_sum(name) else {}
    return marks_earned(
        ((type_of(case, loads, inputs, standard), factor) for case, factor in factors.items()), standard
    )
