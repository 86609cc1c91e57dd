"""`clausework compare`."""

from __future__ import annotations

import sys
from pathlib import Path
from typing import Any

import click

import clausework
from clausework.cli import options
from clausework.cli.options import EXIT_STATUS
from clausework.cli.output import Output
from clausework.progress import progress_bar


@click.command()
@click.option("--code", "codes", metavar="ID", multiple=True, required=True, help="An edition. Give two or more.")
@click.option("--method", metavar="NAME", multiple=True, help="Once, or once for each edition.")
@click.option("--loads", metavar="ID", multiple=True, help="Once, or once for each edition.")
@options.together(options.inputs, options.rules, options.units, options.output)
def compare(inputs: tuple[Path, ...], method: tuple[str, ...], loads: tuple[str, ...], **asked: Any) -> None:
    """Check one design under several editions.

    Each has its own combinations. The result says what changes, and why.
    """
    output = Output(asked)
    with progress_bar(sys.stderr):
        comparison = clausework.compare(inputs, method=method or None, loads=loads or None, **asked)
    output.give(comparison, dict.fromkeys(each for run in comparison.results.values() for each in run.warnings))
    sys.exit(EXIT_STATUS[comparison.verdict])
