"""`clausework section`."""

from __future__ import annotations

from pathlib import Path

import click

import clausework
from clausework.cli import options


@click.command()
@click.argument("name", metavar="NAME", nargs=-1, required=True)
@click.option("--gap", metavar="LENGTH", help="Between the parts of a pair; channels stand back to back.")
@click.option("--toe-gap", metavar="LENGTH", help="Between the flange tips of a pair, face to face.")
@click.option("--web-spacing", metavar="LENGTH", help="Between the middles of a pair's webs.")
@click.option("--cover-width", metavar="LENGTH", help="Of the plate on each face of a pair.")
@click.option("--cover-thickness", metavar="LENGTH", help="Of that plate.")
@options.together(options.units, options.rules)
def section(name: tuple[str, ...], units: str | None, rules: tuple[Path, ...], **sizes: str | None) -> None:
    """Show a section's properties. NAME is such as IPB 300 or PL 100x25."""
    given = {key: size for key, size in sizes.items() if size}
    print(clausework.describe_section(" ".join(name), units or "si", rules=rules, **given), end="")
