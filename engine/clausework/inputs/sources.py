"""Reads whatever was handed in: project files, schedules, analysis exports, records and data frames."""

from __future__ import annotations

import os
from collections.abc import Iterator, Mapping
from pathlib import Path

from clausework.errors import InputError
from clausework.inputs.project import ProjectReader, read_project
from clausework.inputs.settings import Inputs


def read_inputs(sources: object) -> Inputs:
    """Projects come first, since they say how the tables are to be read."""
    inputs = Inputs()
    tables: list[tuple[object, str]] = []
    for position, source in enumerate(sources if isinstance(sources, list | tuple | Iterator) else [sources], start=1):
        found: list[object] = [source]
        if isinstance(source, Mapping):
            named = ProjectReader(f"project {position}", Path(), lambda _: 0, inputs).read(source)
            found = [table for path in named for table in _tables_of(path, inputs)]
        elif isinstance(source, str | os.PathLike):
            found = [*_tables_of(Path(source), inputs)]
        elif not hasattr(type(source), "columns"):
            raise TypeError(f"expected a path, a project as a dict, or a data frame, not {type(source).__name__}")
        tables += [(table, f"frame {position}") for table in found]
    for table, name in tables:
        # Imported here, so that a project with no tables never loads polars.
        from clausework.inputs.tabular import read_tabular

        try:
            read_tabular(table, name, inputs)
        except InputError as error:
            inputs.problems.extend(error.problems)
    return inputs


def _tables_of(path: Path, inputs: Inputs) -> list[Path]:
    """Reads a project and gives the tables that it names. Any other file is itself a table."""
    if path.resolve() in inputs.files:
        return []
    inputs.files.append(path.resolve())
    if path.suffix.lower() != ".toml":
        return [path]
    try:
        return [table for named in read_project(path, inputs) for table in _tables_of(named, inputs)]
    except InputError as error:
        inputs.problems.extend(error.problems)
        return []
