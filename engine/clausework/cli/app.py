"""Gathers the commands, and words the errors of their input."""

from __future__ import annotations

import io
import sys

import click

import clausework
from clausework.cli.commands import check, codes, compare, diff, explain, init, rules, section, size, table, test
from clausework.cli.crashes import OWN_FAILURE
from clausework.cli.options import BAD_INPUT, tell
from clausework.gc_tuning import tune_for_one_job
from clausework.reports.files import WriteError


class _Commands(click.Group):
    def list_commands(self, context: click.Context) -> list[str]:
        """In the order of their use, not of the alphabet."""
        return list(self.commands)


@click.group(
    cls=_Commands,
    commands=[
        *(check.check, explain.explain, compare.compare, size.size, diff.diff, table.table),
        *(test.test, codes.codes, rules.rules, section.section, init.init),
    ],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(clausework.__version__, message="%(prog)s %(version)s", help="Show the version.")
def app() -> None:
    """Checks steel designs against design codes, clause by clause.

    Exit status: 0 all pass, 1 something fails, 2 bad input, 3 nothing fails but something is incomplete,
    70 Clausework itself failed or could not write its output.
    """


def run(arguments: list[str] | None = None) -> None:
    if arguments is None:
        tune_for_one_job()
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    try:
        # Click's own `main` would end Ctrl-C and a closed pipe with status 1, which here means that something fails.
        with app.make_context("clausework", sys.argv[1:] if arguments is None else list(arguments)) as context:
            app.invoke(context)
            context.exit()
    except click.exceptions.Exit as ending:
        sys.exit(ending.exit_code)
    except click.ClickException as error:
        error.show()
        sys.exit(BAD_INPUT)
    except WriteError as error:
        tell("error: " + "; ".join(" ".join(str(problem).split()) for problem in error.problems))
        sys.exit(OWN_FAILURE)
    except clausework.InputError as error:
        for line in str(error).split("\n"):
            tell(line if line.startswith((" ", "...")) else f"error: {line}")
        sys.exit(BAD_INPUT)
