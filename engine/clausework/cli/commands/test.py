"""`clausework test`."""

from __future__ import annotations

import sys
from collections import Counter
from pathlib import Path

import click

import clausework
from clausework.cli import options


@click.command()
@click.argument("targets", metavar="[ID or DIR]...", nargs=-1)
@click.option("--mutate", is_flag=True, help="List the changes to the rules that no example notices.")
@options.rules
def test(targets: tuple[str, ...], mutate: bool, rules: tuple[Path, ...]) -> None:
    """Load rules and run their examples.

    With none named, all are run. Of those named, the branches that no example reaches are listed, and the
    translations that are missing or stale. With --mutate, a .rules file may be named, to change only what it holds.
    """
    failed = 0
    for id, examples in clausework.run_examples(*targets, rules=rules, mutate=mutate).items():
        failing = [example for example in examples if example.failures]
        for example in failing:
            print(f'{example.place}: example "{example.title}"', *example.failures, sep="\n  ")
        for remark in (*examples.notices, *examples.unreached, *examples.translations) if targets else ():
            print(remark)
        tally = f"{len(examples) - len(failing)} of {len(examples)} examples pass" if examples else "loads"
        if examples and (total := examples.branches):
            reached = total - len(examples.unreached)
            tally += f", and reach {reached} of {total} branches ({100 * reached // total}%)"
        for state, count in Counter(each.state for each in examples.translations).items():
            tally += f"; {state} translations: {count}"
        for change in examples.unnoticed:
            print(change)
        print(f"{id}: {tally}")
        if mutate:
            print(f"{id}: {_noticed(examples.changes, len(examples.unnoticed))}")
        failed += len(failing)
    sys.exit(1 if failed else 0)


def _noticed(changes: int, unnoticed: int) -> str:
    if not changes:
        return "nothing to change"
    noticed = changes - unnoticed
    return f"{noticed} of {changes} changes noticed ({1000 * noticed // changes / 10}%)"
