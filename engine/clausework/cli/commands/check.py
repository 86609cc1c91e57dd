"""`clausework check`."""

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
@options.together(options.inputs, options.basis, options.strict, options.output, options.detail)
def check(inputs: tuple[Path, ...], **asked: Any) -> None:
    """Check a design and give each subject's verdict.

    INPUT is a project file, a schedule, or an export of ETABS or SAP2000.
    """
    output = Output(asked)
    with progress_bar(sys.stderr):
        results = clausework.check(inputs, **asked)
    output.give(results, results.warnings)
    sys.exit(EXIT_STATUS[results.verdict])
