"""Joins the force rows of one kind of subject: one row for each subject, label and station."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
from attrs import define

from clausework.arrays import Array, Floats, Ints, Mask
from clausework.compiler.model import Fact
from clausework.errors import BadValue
from clausework.inputs.facts.columns import differ
from clausework.inputs.facts.rows import Reading, Rows
from clausework.messages import Message, some

# Stations closer than this many metres are one station.
STATION_STEP = 1e-6


@define
class ForceRows:
    """In order of subject, label and station. `value_origins` holds the origins that differ from their row's."""

    subjects: Ints
    labels: Ints
    cased: Mask
    stations: Floats
    origins: Ints
    values: dict[str, Floats]
    value_origins: dict[str, Ints]

    def keep(self, rows: Ints) -> None:
        self.subjects, self.labels, self.cased = self.subjects[rows], self.labels[rows], self.cased[rows]
        self.stations, self.origins = self.stations[rows], self.origins[rows]

    def refuse(self, bad: Mask, key: str, fault: BadValue, reading: Reading) -> None:
        reading.refuse(self.subjects[bad], self.value_origins.get(key, self.origins)[bad], key, fault)


def force_rows(tables: list[Rows], reading: Reading) -> ForceRows:
    rows = _gathered([rows for rows in tables if not rows.defaults], reading)
    _sort(rows)
    _merge(rows, reading)
    _refuse_mixtures(rows, reading)
    for force in reading.program.forces.values():
        if force.sides:
            _sign(force, rows, reading)
        if force.name in rows.values:
            values = rows.values[force.name]
            values[~_acts(values, force)] = 0.0
    _warn_of_unnamed(rows, reading)
    return rows


def _warn_of_unnamed(rows: ForceRows, reading: Reading) -> None:
    """Forces with no combination are a set of their own, though they may be meant to act in every combination."""
    if len(reading.combinations) == 1 or not (unnamed := (rows.labels == 0) & ~rows.cased).any():
        return
    acting = np.zeros(len(unnamed), bool)
    for name in rows.values.keys() & reading.program.forces.keys():
        acting |= rows.values[name] != 0
    both = np.intersect1d(rows.subjects[unnamed & acting], rows.subjects[~unnamed & ~rows.cased & acting])
    if len(both):
        ids = list(reading.ids)
        first = rows.origins[unnamed & acting & (rows.subjects == both[0])][0]
        reading.warnings.append(
            Message(
                "{}: the forces of {} that name no combination were checked alone, and not added to those that do; "
                "if they act together, give them the same `combination`",
                reading.origins.place(first),
                some(ids[subject] for subject in both),
            )
        )


def _acts(values: Floats, force: Fact) -> Mask:
    return (values > force.noise) | (values < -force.noise)


def _gathered(tables: list[Rows], reading: Reading) -> ForceRows:
    """Takes the forces out of `tables`, so that a large one is not held twice."""
    program = reading.program
    pieces = []
    for rows in tables:
        own = {key: rows.values.pop(key) for key in list(rows.values) if key != "station" and key not in program.facts}
        for key, values in rows.values.items():
            if key in program.facts and program.facts[key].varies and rows.own_combination.any():
                own[key] = np.where(rows.own_combination, values, math.nan)
        kept = np.zeros(len(rows.origins), bool)
        for values in own.values():
            kept |= ~np.isnan(values)
        pieces.append(_Piece(rows, own, kept))
    keys = dict.fromkeys(key for piece in pieces for key in piece.values)
    pieces = [piece for piece in pieces if piece.kept.any()] or pieces[:1]

    def joined(take: Callable[[_Piece], Array]) -> Array:
        arrays = [piece.of(take(piece)) for piece in pieces]
        return arrays[0] if len(arrays) == 1 else np.concatenate(arrays)

    def values_of(key: str) -> Array:
        return joined(lambda piece: piece.values.pop(key, None))

    cases, combinations = joined(lambda piece: piece.rows.cases), joined(lambda piece: piece.rows.combinations)
    stations = joined(lambda piece: piece.rows.values.pop("station", None))
    stations /= STATION_STEP
    np.multiply(np.round(stations, out=stations), STATION_STEP, out=stations)
    return ForceRows(
        subjects=joined(lambda piece: piece.rows.subjects),
        labels=np.maximum(labels := np.maximum(cases, combinations), 0, out=labels),
        cased=cases >= 0,
        stations=stations,
        origins=joined(lambda piece: piece.rows.origins),
        values={key: values_of(key) for key in keys},
        value_origins={},
    )


@define
class _Piece:
    """One table's share of the force rows."""

    rows: Rows
    values: dict[str, Floats]
    kept: Mask

    def of(self, column: Array) -> Array:
        if column is None:
            return np.full(self.kept.sum(), math.nan)
        return column if self.kept.all() else column[self.kept]


def _ties(rows: ForceRows, *, with_station: bool) -> tuple[Mask, Mask]:
    """Whether each row after the first has the same subject and label as the one before, and whether it should
    come before it."""
    same = np.ones(max(len(rows.subjects) - 1, 0), bool)
    earlier = ~same
    keys: list[Array] = [rows.subjects, rows.cased, rows.labels]
    for key in [*keys, _station_order(rows)] if with_station else keys:
        earlier |= same & (key[1:] < key[:-1])
        same &= key[1:] == key[:-1]
    return same, earlier


def _station_order(rows: ForceRows) -> Floats:
    absent = np.isnan(rows.stations)
    return np.where(absent, -1.0, rows.stations) if absent.any() else rows.stations


def _sort(rows: ForceRows) -> None:
    if _ties(rows, with_station=True)[1].any():
        order = np.lexsort((_station_order(rows), rows.labels, rows.cased, rows.subjects))
        rows.keep(order)
        for key, values in rows.values.items():
            rows.values[key] = values[order]


def _merge(rows: ForceRows, reading: Reading) -> None:
    """Rows for the same subject, label and station may come from several tables, but must agree."""
    new = np.append(True, ~_ties(rows, with_station=True)[0])
    if new.all():
        return
    starts, merged = np.flatnonzero(new), np.cumsum(new) - 1
    for key, values in rows.values.items():
        position = np.minimum.reduceat(np.where(np.isnan(values), len(values) - 1, np.arange(len(values))), starts)
        first = np.where(merged[position] == np.arange(len(starts)), values[position], math.nan)
        hint = "give each set of forces its own `combination`, `case` or `station`"
        rows.refuse(differ(first[merged], values), key, BadValue("an earlier row gives another value", hint), reading)
        rows.values[key], rows.value_origins[key] = first, rows.origins[position]
    rows.keep(starts)


def _refuse_mixtures(rows: ForceRows, reading: Reading) -> None:
    same, _ = _ties(rows, with_station=False)
    turns = np.append(False, (rows.subjects[1:] == rows.subjects[:-1]) & (rows.cased[1:] != rows.cased[:-1]))
    fault = BadValue("load cases and combined forces are both given", "put every force in a case, or none")
    rows.refuse(turns[: len(rows.subjects)], "", fault, reading)
    floating = np.append(same, False)[: len(rows.subjects)] & np.isnan(rows.stations)
    rows.refuse(floating, "", BadValue("this row has no station, but others of its case or combination do"), reading)


def _sign(force: Fact, rows: ForceRows, reading: Reading) -> None:
    """Folds a force's two sides, and its signed form, into one signed column."""
    assert force.sides is not None
    positive, negative, setting = force.sides
    reversed_ = reading.settings.get(setting) == negative.rpartition(".")[2]
    signs = {positive: 1.0, negative: -1.0, force.name: -1.0 if reversed_ else 1.0}
    given = {key: rows.values.pop(key) for key in signs if key in rows.values}
    if force.name in given and setting not in reading.settings:
        choices = " or ".join(f'"{side.rpartition(".")[2]}"' for side in (positive, negative))
        hint = f"write `{negative}` or `{positive}`, or set {setting} = {choices} under [project]"
        fault = BadValue(f"the sign of `{force.name}` could mean {positive} or {negative}", hint)
        given_first = np.cumsum(~np.isnan(given[force.name])) == 1
        rows.refuse(given_first & ~np.isnan(given[force.name]), force.name, fault, reading)
    total, origins = np.zeros(len(rows.subjects)), rows.origins
    for key, values in given.items():
        acting = _acts(values, force)
        fault = BadValue(
            f"only one of {positive}, {negative} and {force.name} can act at a time", "use two combinations"
        )
        rows.refuse(acting & (total != 0), key, fault, reading)
        np.multiply(values, signs[key], out=total, where=acting)
        if key in rows.value_origins:
            origins = np.where(acting, rows.value_origins.pop(key), origins)
    if given:
        rows.values[force.name], rows.value_origins[force.name] = total, origins
