"""`clausework diff`."""

from __future__ import annotations

from typing import Any

import click

import clausework
from clausework.cli import options
from clausework.cli.output import Output


@click.command()
@click.argument("old", metavar="A")
@click.argument("new", metavar="B")
@options.together(options.rules, options.output)
def diff(**asked: Any) -> None:
    """List what changed from edition A to edition B.

    That is the clauses added, repealed, renumbered and changed in meaning.
    """
    output = Output(asked)
    output.give(clausework.diff(**asked))
