"""Writes a project to start from."""

from __future__ import annotations

import csv
import io
import json
import os
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path
from string import Template

from clausework.api.basis import Folders, basis_of, registry_of
from clausework.errors import InputError, Place, Problem
from clausework.inputs.settings import Inputs
from clausework.inputs.sources import read_inputs
from clausework.preparation.job import Basis
from clausework.reports.files import real_path, write_whole
from clausework.units import SYSTEMS

PROJECT, SCHEDULE = "project.toml", "members.csv"
_TEMPLATES = Path(__file__).parent / "starters"

File = str | os.PathLike[str]


def init(
    exports: File | Iterable[File] = (), code: str | None = None, *, folder: File = ".", rules: Folders = ()
) -> list[Path]:
    """Writes a starter project in `folder`, for the `exports` of an analysis model or else with a sample schedule.

    Without `code` it names the newest edition. Returns the files written; if any exists, none is.
    """
    paths = [Path(path) for path in ([exports] if isinstance(exports, str | os.PathLike) else exports)]
    inputs, registry, folder = read_inputs(paths), registry_of(rules), Path(folder)
    if inputs.problems:
        raise InputError(*inputs.problems)
    if paths and not inputs.model.tables:
        raise InputError(Problem("this holds no table of an ETABS or SAP2000 model", Place(str(paths[0]))))
    editions = [pack for pack in registry.packs.values() if pack.kind == "edition"]
    basis = basis_of(inputs, registry, code=code or max(editions, key=lambda pack: pack.year).id)
    texts = _for_export(inputs, basis, [_relative(path, folder) for path in paths]) if paths else _sample(basis)
    given_rules = [rules] if isinstance(rules, str | os.PathLike) else rules
    folders = [_relative(Path(each), folder) for each in given_rules]
    settings = f"code = {_quoted(basis.edition.id)}\nmethod = {_quoted(basis.method)}"
    settings += f"\nrules = {_quoted(folders)}" if folders else ""
    texts[PROJECT] = f"[project]\nname = {_quoted(folder.resolve().name)}\n{settings}\n{texts[PROJECT]}"
    return _written({folder / name: text for name, text in texts.items()})


def _quoted(value: object) -> str:
    return json.dumps(value, ensure_ascii=False)


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), folder.resolve())).as_posix()
    except ValueError:
        return path.resolve().as_posix()


def _template(name: str, **values: str) -> str:
    return Template((_TEMPLATES / name).read_text(encoding="utf-8")).substitute(values)


def _sample(basis: Basis) -> dict[str, str]:
    project = _template("sample.toml", tables=_quoted([SCHEDULE]), **SYSTEMS[basis.units])
    return {PROJECT: project, SCHEDULE: _template(f"{basis.units}.csv")}


def _for_export(inputs: Inputs, basis: Basis, tables: list[str]) -> dict[str, str]:
    # Imported here, since it loads polars.
    from clausework.inputs.programs.survey import survey

    found, texts = survey(inputs, basis.standard), {}
    if found.lacking:
        schedule = io.StringIO()
        rows = [["id", *found.lacking], *([id, *[""] * len(found.lacking)] for id in found.ids)]
        csv.writer(schedule, lineterminator="\n").writerows(rows)
        # The mark tells Excel that the file is UTF-8.
        texts[SCHEDULE] = "\ufeff" + schedule.getvalue()
    project = _template(
        "model.toml",
        tables=_quoted([*tables, *texts]),
        types=", ".join(basis.standard.loads),
        cases="".join(f"{_quoted(case)} = {_quoted(type)}\n" for case, type in found.cases.items()),
        combinations=_quoted(found.combinations),
        id=_quoted(found.ids[0]),
        length=SYSTEMS[basis.units]["length"],
    )
    return {PROJECT: project, **texts}


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def _written(files: dict[Path, str]) -> list[Path]:
    if taken := [path for path in files if os.path.lexists(real_path(path.parent) / path.name)]:
        raise InputError(
            *(
                Problem(
                    "this file exists, so nothing was written", Place(str(path)), "choose another folder with --folder"
                )
                for path in taken
            )
        )
    # A project without its tables is of no use, and would stand in the way of the next try.
    with ExitStack() as undo:
        for path, text in files.items():
            undo.callback(_remove, real_path(path))
            write_whole(path, text.encode())
        undo.pop_all()
    return list(files)
