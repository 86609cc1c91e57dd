"""`clausework init`."""

from __future__ import annotations

import shlex
from pathlib import Path

import click

import clausework
from clausework.cli import options
from clausework.cli.options import tell


@click.command()
@click.argument("exports", metavar="[EXPORT]...", nargs=-1, type=Path, callback=options.expanded)
@click.option("--folder", metavar="DIR", type=Path, default=".", help="Where to write.")
@options.together(options.code, options.rules)
def init(exports: tuple[Path, ...], code: str | None, folder: Path, rules: tuple[Path, ...]) -> None:
    """Write a starter project.

    It is for an EXPORT of ETABS or SAP2000, or else comes with a sample schedule. No file is overwritten.
    """
    written = clausework.init(exports, code, folder=folder, rules=rules)
    for path in written:
        print(path)
    tell(f"now run: clausework check {shlex.quote(str(written[0]))}")
