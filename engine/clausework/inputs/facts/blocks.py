"""Lays force rows out as dense blocks, so that numpy's broadcasting computes each value at its own level."""

from __future__ import annotations

import math

import numpy as np

from clausework.arrays import Array, Floats, Ints
from clausework.errors import BadValue
from clausework.inputs.facts.forces import ForceRows
from clausework.inputs.facts.model import Block, Parts
from clausework.inputs.facts.rows import Reading

MOST_EXACT_SIZES = 8
# With fewer labels than this, subjects lie side by side in memory, so that numpy's inner loops stay long.
FEW_LABELS = 16


def blocks_of(rows: ForceRows, parts: dict[str, Parts], reading: Reading) -> list[Block]:
    """A group is one subject's rows for one label."""
    count = len(reading.ids)
    changes = np.logical_or.reduce([key[1:] != key[:-1] for key in (rows.subjects, rows.labels, rows.cased)])
    starts = np.flatnonzero(np.append(True, changes)[: len(rows.subjects)])
    sizes, owners = np.diff(np.append(starts, len(rows.subjects))), rows.subjects[starts]
    groups = np.bincount(owners, minlength=count)
    first_group = np.cumsum(groups) - groups
    depth: Ints = np.zeros(count, np.int64)
    cased = np.zeros(count, bool)
    np.maximum.at(depth, owners, sizes)
    cased[owners] = rows.cased[starts]
    width = np.where(cased, len(reading.cases), _rounded_up(groups))
    depth = _rounded_up(depth)
    shape = np.zeros(count, np.int64)
    for feature in (cased, width, depth, *(part.counts for part in parts.values())):
        if np.any(feature != feature[0]):
            shape = np.unique(shape * (int(feature.max()) + 1) + feature, return_inverse=True)[1]
    blocks = []
    for number in range(int(shape.max()) + 1):
        subjects = np.flatnonzero(shape == number)
        first = subjects[0]
        if not groups[first]:
            blocks.append(Block(subjects, False, np.zeros((len(subjects), 1), np.int32), 1))
            continue
        group = first_group[subjects, None] + np.minimum(np.arange(width[first]), groups[subjects, None] - 1)
        if cased[first]:
            group = _in_case_order(group, np.minimum(rows.labels[starts], width[first] - 1))
        index = np.minimum(np.arange(depth[first], dtype=np.int32)[:, None, None], sizes[group] - 1, dtype=np.int32)
        index += starts[group]
        index[:, group < 0] = -1
        blocks.append(_block(subjects, bool(cased[first]), index, rows, reading, last=number == shape.max()))
    return blocks


def _rounded_up(sizes: Ints) -> Ints:
    """Many different sizes would make many small blocks, so then they are padded to powers of two."""
    if np.count_nonzero(np.bincount(sizes)) <= MOST_EXACT_SIZES:
        return sizes
    return np.where(sizes > 0, 2 ** np.ceil(np.log2(np.maximum(sizes, 1))), 0).astype(np.int64)


def _in_case_order(group: Ints, cases: Ints) -> Ints:
    ordered = np.full(group.shape, -1)
    np.put_along_axis(ordered, cases[group], group, axis=1)
    return ordered


def _block(subjects: Ints, cased: bool, index: Ints, rows: ForceRows, reading: Reading, last: bool) -> Block:
    """The `last` block lets go of each force once it is laid out."""

    def dense(values: Array, absent: float) -> Array:
        laid = np.empty(index.shape, values.dtype)
        for own, line in zip(index, laid, strict=True):
            values.take(own, out=line, mode="wrap")
        if cased:
            laid[index < 0] = absent
        if cased or index.shape[2] >= FEW_LABELS:
            return laid
        return np.ascontiguousarray(laid.transpose(0, 2, 1)).transpose(0, 2, 1)

    forces = reading.program.forces
    origins = dense(rows.origins, -1)
    stations = dense(rows.stations, math.nan) if not np.isnan(rows.stations).all() else None
    if cased and stations is not None:
        stations = _shared_stations(stations, subjects, origins, reading)
    elif stations is not None and (stations == stations[:, :, :1]).all():
        stations = stations[:, :, :1].copy()
    own = {key: laid for key, laid in rows.value_origins.items() if laid is not rows.origins}
    keys = list(rows.values)
    take = rows.values.pop if last else rows.values.__getitem__
    return Block(
        subjects=subjects,
        cased=cased,
        labels=rows.labels[index[0]],
        depth=len(index),
        forces={key: laid for key in forces if key in keys and (laid := dense(take(key), 0.0)).any()},
        varying={
            key: laid
            for key, values in rows.values.items()
            if key not in forces and (not np.isnan(laid := dense(values, math.nan)).all() or not cased)
        },
        origins={key: dense(own[key], -1) if key in own else origins for key in (*keys, "station")},
        stations=stations,
    )


def _shared_stations(stations: Floats, subjects: Ints, origins: Ints, reading: Reading) -> Floats:
    """Cases add up station by station. A case with no stations holds at all of them."""
    shared: Floats = np.fmax.reduce(stations, axis=2, keepdims=True)
    bad = np.flatnonzero((stations < shared).any(axis=(0, 2)))
    fault = BadValue("its load cases are given at different stations", "give every case at the same stations")
    reading.refuse(subjects[bad], origins[0, bad].max(axis=1, initial=0), "station", fault)
    return shared
