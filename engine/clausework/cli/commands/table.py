"""`clausework table`."""

from __future__ import annotations

from typing import Any

import click

import clausework
from clausework.cli import options
from clausework.cli.options import tell
from clausework.cli.output import Output

_RANGES = "'L=1 to 8 by 0.5 m' or steel=ST37,ST52. The last runs across."


def _facts(context: click.Context, option: click.Parameter, pairs: tuple[str, ...]) -> dict[str, str]:
    facts: dict[str, str] = {}
    for pair in pairs:
        name, _, value = map(str.strip, pair.partition("="))
        if not name or not value or name in facts:
            raise click.BadParameter(f"write each fact once, like 'L=3 m', and not {pair!r}")
        facts[name] = value
    return facts


@click.command()
@click.argument("values", metavar="[VALUE]...", nargs=-1)
@click.option("--recipe", metavar="ID", help="A ready table, or a recipe's file.")
@click.option("--largest", metavar="FORCE", multiple=True, help="The largest value of a force that passes every check.")
@options.sections(required=False)
@click.option("--over", metavar="FACT=RANGE", multiple=True, callback=_facts, help=_RANGES)
@click.option("--given", metavar="FACT=VALUE", multiple=True, callback=_facts, help="A fact. May be repeated.")
@click.option("--kind", metavar="KIND", help="By default, the first that has rules.")
@click.option("--curves", is_flag=True, help="In a report, draw curves in place of numbers.")
@options.together(options.code, options.method, options.rules, options.units, options.output)
def table(**asked: Any) -> None:
    """Tabulate any value of the rules over sections and ranges.

    A VALUE is a name or a formula, such as Fa or 'Fa * A'. With no value or recipe, the recipes are listed.
    """
    wanted = any(asked[name] for name in ("values", "largest", "recipe", "sections", "over", "given", "report"))
    output = Output(asked)
    if wanted:
        output.give(clausework.table(**asked))
        return
    for id, title in clausework.recipes(asked["rules"]).items():
        print(f"{id:14}  {title}")
    tell("now run: clausework table --recipe ID")
