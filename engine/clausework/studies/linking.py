"""Judges trial sections by the subjects that link to them, such as the joints of a member."""

from __future__ import annotations

import math

import numpy as np
from attrs import evolve

from clausework.arrays import Ints
from clausework.evaluation.trials import repeated, with_columns
from clausework.evaluation.view import Design
from clausework.inputs.facts.model import Column, Parts
from clausework.preparation.job import Basis
from clausework.preparation.links import as_peers, pairs
from clausework.preparation.statics import with_statics
from clausework.results.verdicts import Verdicts


def verdicts_of_links(design: Design, trial: Design, owners: Ints, basis: Basis) -> Ints:
    """The nth subject of the `trial` stands in for subject `owners[n]` of the design. Gives the worst verdict of
    those that link straight to it, whose other links lead where they did."""
    worst, kind = np.zeros(len(owners), np.int8), design.program.kind
    everyone = {name: each.design for name, each in design.peers.targets.items()} if design.peers else {}
    for other in everyone.values():
        links = [np.stack(pair) for fact, *pair in pairs(other) if fact.type.target == kind]
        linking, named = np.unique(np.hstack(links), axis=1) if links else np.zeros((2, 0), int)
        found = [(at, each) for at, owner in enumerate(owners.tolist()) for each in linking[named == owner].tolist()]
        if found:
            trials, subjects = np.array(found).T
            peers = as_peers(everyone | {kind: _with_trials(design, trial, owners)})[kind].peers
            copies = _relinked(repeated(other, subjects), kind, owners[trials], len(design.subjects.ids) + trials)
            np.maximum.at(worst, trials, Verdicts(evolve(copies, peers=peers), basis, {}).verdicts)
    return worst


def _with_trials(design: Design, trial: Design, owners: Ints) -> Design:
    """The design's own subjects, and then the trial's."""
    count, columns = len(design.subjects.ids), {}
    for name, new in trial.subjects.columns.items():
        old = design.subjects.columns.get(name) or Column(np.full(count, math.nan), np.full(count, -1))
        values = np.concatenate([old.values, new.values + len(old.entries)])
        columns[name] = Column(values, np.concatenate([old.origins, new.origins]), old.entries + new.entries)
    return with_statics(with_columns(repeated(design, np.concatenate([np.arange(count), owners])), columns))


def _relinked(design: Design, kind: str, old: Ints, new: Ints) -> Design:
    """Each subject's links to its `old` subject of that kind lead to its `new` one."""

    def moved(columns: dict[str, Column], rows: Ints, owners: Ints) -> dict[str, Column]:
        found = {}
        for name, column in columns.items():
            values = column.values[rows]
            if (fact := design.program.facts.get(name)) and fact.type.target == kind:
                values = np.where(values == old[owners], new[owners], values)
            found[name] = Column(values, column.origins[rows], column.entries)
        return found

    every, parts = np.arange(len(old)), {}
    for name, part in design.subjects.parts.items():
        owners, starts = every.repeat(part.counts), np.cumsum(part.counts) - part.counts
        rows = part.starts[owners] + np.arange(len(owners)) - starts[owners]
        parts[name] = Parts(starts, part.counts, moved(part.columns, rows, owners))
    columns = moved(design.subjects.columns, every, every)
    return evolve(design, subjects=evolve(design.subjects, columns=columns, parts=parts))
