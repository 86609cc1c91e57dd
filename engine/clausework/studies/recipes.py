"""What a design table is to hold: from a recipe file, or from a caller's options."""

from __future__ import annotations

import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from attrs import evolve, field, frozen

from clausework.errors import BadValue, InputError, Place, Problem, did_you_mean, listed
from clausework.inputs.files.text import plain
from clausework.packs.registry import PackRegistry
from clausework.resources import shipped
from clausework.units import read_unit

FOLDER = "tables"
MOST_STEPS = 2000
_STEPS_BY_DEFAULT = 10

_AMOUNT = r"(-?\d*\.?\d+(?:e-?\d+)?)(?:\s*((?!(?:to|by|step)\b)[^\d\s.,-]\S*?))?"
_RANGE = re.compile(rf"{_AMOUNT}\s*(?:\bto\b|\.\.)\s*{_AMOUNT}(?:\s+(?:by|step)\s+{_AMOUNT})?")

Facts = Mapping[str, Any]


@frozen
class Level:
    """One value along an axis. It gives `facts` of its own, or else it is the value of the fact that the axis names."""

    text: str
    number: float | None = None
    unit: str = ""
    facts: Facts | None = None


@frozen
class Quantity:
    """A column of a table: a formula's value, or with `largest` its value once the forces that it reads (or those
    that it `scales`) are as large as the `checks` allow. It is left out of an edition that lacks what it `needs`."""

    name: str
    formula: str
    largest: bool = False
    scales: tuple[str, ...] = ()
    checks: tuple[str, ...] = ()
    given: Facts = field(factory=dict)
    kind: str | None = None
    needs: str | None = None
    hidden: bool = False


@frozen
class Recipe:
    """Each set of levels of the `pages` axes gets a table, in which one axis runs `across` and the others down."""

    id: str
    title: str
    quantities: tuple[Quantity, ...]
    code: str | None = None
    kind: str | None = None
    sections: tuple[str, ...] = ()
    axes: dict[str, tuple[Level, ...]] = field(factory=dict)
    given: Facts = field(factory=dict)
    pages: tuple[str, ...] = ()
    across: str | None = None
    rank: str | None = None
    curves: bool = False
    rules: str = ""
    note: str = ""

    def varied(self, given: Facts, over: Mapping[str, object]) -> Recipe:
        """A fact that is given narrows the axis of that name to one value."""
        over = {name: [value] for name, value in given.items() if name in self.axes} | dict(over)
        axes = self.axes | {name: self._levels(name, values) for name, values in over.items()}
        return evolve(
            self, axes=axes, given={key: value for key, value in {**self.given, **given}.items() if key not in axes}
        )

    def _levels(self, name: str, values: object) -> tuple[Level, ...]:
        named = {level.text: level for level in self.axes.get(name, ()) if level.facts is not None}
        levels = levels_of(name, values)
        for level in levels:
            if named and level.text not in named:
                raise InputError(
                    Problem(f"`{level.text}` is not a choice for {name}", hint=f"use {listed(named, 'or')}")
                )
        return tuple(named.get(level.text, level) for level in levels)


def levels_of(name: str, values: object) -> tuple[Level, ...]:
    """From `1 to 8 by 0.5 m`, `3, 4, 6 m`, `ST37, ST52`, a list of such, or names with the facts of each."""
    if isinstance(values, Mapping):
        return tuple(Level(label, facts=facts) for label, facts in values.items())
    texts = [plain(str(each)) for each in values] if isinstance(values, list | tuple) else [plain(str(values))]
    try:
        levels = tuple({level.text: level for text in texts for level in _levels_in(text)}.values())
    except BadValue as error:
        raise InputError(error.at(None, f"the values of {name}")) from None
    if not levels:
        raise InputError(Problem(f"no values are given for {name}", hint="write them like 1 to 8 by 0.5 m"))
    return levels


def _levels_in(text: str) -> list[Level]:
    if span := _RANGE.fullmatch(text):
        unit = span[2] or span[4] or span[6] or ""
        low, high, step = (_in_unit(span[index], span[index + 1], unit) for index in (1, 3, 5))
        step = step if span[5] else (high - low) / _STEPS_BY_DEFAULT
        if step <= 0 or not 0 <= (high - low) / step <= MOST_STEPS:
            raise BadValue(f"`{text}` must rise, in at most {MOST_STEPS} steps", "write it like 1 to 8 by 0.5 m")
        return [_amount(low + index * step, unit) for index in range(int((high - low) / step + 1e-9) + 1)]
    pieces = [piece.strip() for piece in text.split(",") if piece.strip()]
    amounts = [match for piece in pieces if (match := re.fullmatch(_AMOUNT, piece))]
    if not pieces or len(amounts) < len(pieces):
        return [Level(piece) for piece in pieces]
    unit = amounts[-1][2] or ""
    return [_amount(_in_unit(amount[1], amount[2], unit), unit) for amount in amounts]


def _in_unit(digits: str | None, own: str | None, unit: str) -> float:
    if not own or own == unit:
        return float(digits or 0)
    wanted = read_unit(unit or own)
    return float(digits or 0) * read_unit(own, wanted.dimension).factor / wanted.factor


def _amount(number: float, unit: str) -> Level:
    number = float(f"{number:.10g}")
    return Level(f"{number:.10g} {unit}".strip(), number, unit)


def recipe_files(registry: PackRegistry) -> dict[str, Path]:
    folders = [folder / FOLDER for folder in (shipped("catalogs"), *registry.catalogs)]
    return {file.stem: file for folder in folders for file in sorted(folder.glob("*.toml"))}


def find_recipe(name: str, registry: PackRegistry) -> Recipe:
    """By its path, its id, or the end of its id."""
    if name.endswith(".toml"):
        return read_recipe(Path(name))
    files = recipe_files(registry)
    found = [name] if name in files else [id for id in files if id.endswith(f"-{name}")]
    if len(found) != 1:
        hint = f"use {listed(found, 'or')}" if found else did_you_mean(name, files, "`clausework table` lists them")
        raise InputError(Problem(f"there is {'more than one' if found else 'no'} recipe `{name}`", hint=hint))
    return read_recipe(files[found[0]])


_RECIPE_KEYS = {"from": list, "over": dict, "given": dict, "pages": list, "curves": bool, "column": list}
_RECIPE_KEYS |= dict.fromkeys(("title", "code", "kind", "across", "rank", "rules", "note"), str)
_COLUMN_KEYS = {"scales": list, "checks": list, "given": dict, "hidden": bool}
_COLUMN_KEYS |= dict.fromkeys(("name", "value", "largest", "kind", "needs"), str)
_TYPE_NAMES = {list: "a list", dict: "a table", bool: "true or false", str: "text in quotes"}


def read_recipe(path: Path) -> Recipe:
    place = Place(str(path))
    try:
        content = _checked(tomllib.loads(path.read_text(encoding="utf-8-sig")), _RECIPE_KEYS)
        quantities = tuple(_quantity(_checked(each, _COLUMN_KEYS)) for each in content.pop("column", ()))
        axes = {name: levels_of(name, values) for name, values in content.pop("over", {}).items()}
        if not all(isinstance(level.facts, Mapping | None) for levels in axes.values() for level in levels):
            raise BadValue("each name along an axis takes its facts in braces")
    except (OSError, ValueError) as error:
        raise InputError(Problem(f"cannot read this recipe: {getattr(error, 'strerror', error)}", place)) from None
    except BadValue as error:
        raise InputError(error.at(place)) from None
    sections, pages = (_texts(content.pop(key, ())) for key in ("from", "pages"))
    return Recipe(
        path.stem, content.pop("title", path.stem), quantities, sections=sections, axes=axes, pages=pages, **content
    )


def _checked(content: object, keys: Mapping[str, type]) -> dict[str, Any]:
    if not isinstance(content, dict):
        raise BadValue("each column stands under its own [[column]]")
    for key, value in content.items():
        if key not in keys:
            raise BadValue(f"`{key}` is not a key here", did_you_mean(key, keys, f"use {listed(keys, 'or')}"))
        if not isinstance(value, keys[key]):
            raise BadValue(f"`{key}` takes {_TYPE_NAMES[keys[key]]}")
    return content


def _texts(items: Iterable[object]) -> tuple[str, ...]:
    return tuple(map(str, items))


def _quantity(column: dict[str, Any]) -> Quantity:
    largest = "largest" in column
    if largest == ("value" in column):
        raise BadValue("a column has either a `value` or a `largest`")
    formula = column.pop("largest" if largest else "value")
    scales, checks = (_texts(column.pop(key, ())) for key in ("scales", "checks"))
    return Quantity(column.pop("name", formula), formula, largest, scales, checks, **column)
