"""Says what an export lacks or has amiss, so that nothing is passed over in silence."""

from __future__ import annotations

import math

from clausework.inputs.programs.export import Export
from clausework.inputs.programs.frames import ModelFrame
from clausework.inputs.programs.layouts import LENGTHS, OVERWRITES
from clausework.inputs.programs.outputs import Outputs
from clausework.inputs.settings import Inputs
from clausework.messages import Message, listing, some

# The last station as a share of the length. End offsets shorten it, but only a slip of unit takes it beyond these.
_LEAST_SHARE, _MOST_SHARE = 0.1, 2.0
_NEEDED_OVERWRITES = ("major", "minor", "k_major", "k_minor")


def tell_of_missing_tables(export: Export, frames: list[ModelFrame], inputs: Inputs) -> None:
    if export.has("assignments") and (unknown := [frame.id for frame in frames if not frame.section]):
        inputs.warnings.append(Message("no section is assigned to {}", some(unknown)))
    if not export.has("steels") and export.has("assignments"):
        inputs.warnings.append(
            Message("the steel must come from a project or a schedule, as {}", export.lacks("steels"))
        )
    if not any(frame.length for frame in frames):
        inputs.warnings.append(
            Message("lengths must come from a project or a schedule, as {}", export.lacks("connectivity"))
        )
    elif unplaced := [frame.id for frame in frames if not frame.spans]:
        lacks = export.lacks("joints" if export.has("connectivity") else "connectivity")
        whose, why = (
            (Message("each frame"), Message("; {}", lacks))
            if len(unplaced) == len(frames)
            else (Message("each of {}", some(unplaced)), "")
        )
        risk = Message("which is unsafe where a member was drawn in pieces")
        inputs.warnings.append(Message("{} is taken as braced at both its ends, {}{}", whose, risk, why))
    if export.has("overwrites") and (
        unread := [key for key in _NEEDED_OVERWRITES if not export.has("overwrites", key)]
    ):
        facts = listing(((LENGTHS | OVERWRITES)[key] for key in unread), "or")
        inputs.warnings.append(
            Message("no known column of the design overwrites gives {}: give any in an [[override]]", facts)
        )
    if any(frame.spans for frame in frames):
        turned = "" if export.has("axes") else Message(" No local axes were exported, so none is taken as turned.")
        inputs.notes.append(
            Message(
                "Unbraced lengths run along frames in line, to a support or to a frame that holds them in that "
                "direction; such a frame is taken to hold both flanges, and slabs to hold neither.{}",
                turned,
            )
        )


def tell_of_borrowed_units(export: Export, inputs: Inputs) -> None:
    for units in dict.fromkeys(export.numbers.borrowed.values()):
        files = some(file for file, own in export.numbers.borrowed.items() if own == units)
        whence = Message("so those of another file's Program Control were taken: {}", units)
        inputs.warnings.append(
            Message("no units are stated in {}, {}; set `units` under [model] to say which", files, whence)
        )


def tell_of_bad_forces(outputs: Outputs, frames: list[ModelFrame], inputs: Inputs) -> None:
    ids = [frame.id for frame in frames]
    if unloaded := [id for id, last in zip(ids, outputs.last.tolist(), strict=True) if math.isnan(last)]:
        inputs.warnings.append(Message("the export has no forces for {}", some(unloaded)))
    for number, name in sorted(outputs.one_sided):
        inputs.remarks[ids[number]].gaps.append(
            Message("the export has only one of the Max and Min rows of `{}`", name)
        )
    for number, name in sorted(outputs.cut_short):
        inputs.remarks[ids[number]].gaps.append(
            Message("the export has its forces under `{}` over part of its length only", name)
        )
    if outputs.repeated:
        where = some(Message("{} under `{}`", ids[number], name) for number, name in sorted(outputs.repeated))
        inputs.warnings.append(
            Message("two rows give different moments at one station, and both were checked: {}", where)
        )
    partial = []
    for frame, first, last in zip(frames, outputs.first.tolist(), outputs.last.tolist(), strict=True):
        if not frame.length:
            continue
        if (share := last / frame.length) > _MOST_SHARE or (last > 1e-4 and share < _LEAST_SHARE):
            doubt = Message("the forces may be in other units, or of another model")
            inputs.remarks[frame.id].gaps.append(
                Message("its stations end at {} times its length: {}", format(share, ".3g"), doubt)
            )
        elif last - first < frame.length / 2:
            partial.append(frame.id)
    if partial:
        inputs.warnings.append(Message("the export has forces over less than half the length of {}", some(partial)))
