"""Says what an export lacks or has amiss, so that nothing is passed over in silence."""

from __future__ import annotations

import math

from clausework.errors import listed
from clausework.inputs.programs.export import Export
from clausework.inputs.programs.frames import ModelFrame
from clausework.inputs.programs.layouts import LENGTHS, OVERWRITES
from clausework.inputs.programs.outputs import Outputs
from clausework.inputs.programs.selection import some
from clausework.inputs.settings import Inputs

# The last station as a share of the length. End offsets shorten it, but only a slip of unit takes it beyond these.
_LEAST_SHARE, _MOST_SHARE = 0.1, 2.0
_NEEDED_OVERWRITES = ("major", "minor", "k_major", "k_minor")


def tell_of_missing_tables(export: Export, frames: list[ModelFrame], inputs: Inputs) -> None:
    if export.has("assignments") and (unknown := [frame.id for frame in frames if not frame.section]):
        inputs.warnings.append(f"no section is assigned to {some(unknown)}")
    if not export.has("steels") and export.has("assignments"):
        inputs.warnings.append(f"the steel must come from a project or a schedule, as {export.lacks('steels')}")
    if not any(frame.length for frame in frames):
        inputs.warnings.append(f"lengths must come from a project or a schedule, as {export.lacks('connectivity')}")
    elif unplaced := [frame.id for frame in frames if not frame.spans]:
        lacks = export.lacks("joints" if export.has("connectivity") else "connectivity")
        whose, why = ("each frame", f"; {lacks}") if len(unplaced) == len(frames) else (f"each of {some(unplaced)}", "")
        risk = "which is unsafe where a member was drawn in pieces"
        inputs.warnings.append(f"{whose} is taken as braced at both its ends, {risk}{why}")
    if export.has("overwrites") and (
        unread := [key for key in _NEEDED_OVERWRITES if not export.has("overwrites", key)]
    ):
        facts = listed(((LENGTHS | OVERWRITES)[key] for key in unread), "or")
        inputs.warnings.append(f"no known column of the design overwrites gives {facts}: give any in an [[override]]")
    if any(frame.spans for frame in frames):
        turned = "" if export.has("axes") else " No local axes were exported, so none is taken as turned."
        inputs.notes.append(
            "Unbraced lengths run along frames in line, to a support or to a frame that holds them in that "
            f"direction; such a frame is taken to hold both flanges, and slabs to hold neither.{turned}"
        )


def tell_of_borrowed_units(export: Export, inputs: Inputs) -> None:
    for units in dict.fromkeys(export.numbers.borrowed.values()):
        files = some(file for file, own in export.numbers.borrowed.items() if own == units)
        whence = f"so those of another file's Program Control were taken: {units}"
        inputs.warnings.append(f"no units are stated in {files}, {whence}; set `units` under [model] to say which")


def tell_of_bad_forces(outputs: Outputs, frames: list[ModelFrame], inputs: Inputs) -> None:
    ids = [frame.id for frame in frames]
    if unloaded := [id for id, last in zip(ids, outputs.last.tolist(), strict=True) if math.isnan(last)]:
        inputs.warnings.append(f"the export has no forces for {some(unloaded)}")
    for number, name in sorted(outputs.one_sided):
        inputs.remarks[ids[number]].gaps.append(f"the export has only one of the Max and Min rows of `{name}`")
    for number, name in sorted(outputs.cut_short):
        inputs.remarks[ids[number]].gaps.append(
            f"the export has its forces under `{name}` over part of its length only"
        )
    if outputs.repeated:
        where = some(f"{ids[number]} under `{name}`" for number, name in sorted(outputs.repeated))
        inputs.warnings.append(f"two rows give different moments at one station, and both were checked: {where}")
    partial = []
    for frame, first, last in zip(frames, outputs.first.tolist(), outputs.last.tolist(), strict=True):
        if not frame.length:
            continue
        if (share := last / frame.length) > _MOST_SHARE or (last > 1e-4 and share < _LEAST_SHARE):
            doubt = "the forces may be in other units, or of another model"
            inputs.remarks[frame.id].gaps.append(f"its stations end at {share:.3g} times its length: {doubt}")
        elif last - first < frame.length / 2:
            partial.append(frame.id)
    if partial:
        inputs.warnings.append(f"the export has forces over less than half the length of {some(partial)}")
