"""Checks steel designs against design codes, clause by clause. The names in `__all__` are the public API."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from clausework.version import __version__

if TYPE_CHECKING:
    from clausework.api.checking import check, explain, format_results
    from clausework.api.reporting import refuse_bad_report, write_report
    from clausework.api.rules import codes, coverage, describe_rules, diff, run_examples, write_rules
    from clausework.api.sections import describe_section, section
    from clausework.api.starting import init
    from clausework.api.studies import compare, recipes, size, table
    from clausework.errors import InputError
    from clausework.results.records import CheckResult, SubjectResult
    from clausework.results.run import Results
    from clausework.studies.comparison import Comparison
    from clausework.studies.differences import Differences
    from clausework.studies.sizing import Sizing
    from clausework.studies.tables import DesignTable

# Each name is imported on first use, so that `--help` does not wait for numpy.
_MODULES = {
    "api.checking": ("check", "explain", "format_results"),
    "api.reporting": ("refuse_bad_report", "write_report"),
    "api.rules": ("codes", "coverage", "describe_rules", "diff", "run_examples", "write_rules"),
    "api.sections": ("describe_section", "section"),
    "api.starting": ("init",),
    "api.studies": ("compare", "recipes", "size", "table"),
    "errors": ("InputError",),
    "results.records": ("CheckResult", "SubjectResult"),
    "results.run": ("Results",),
    "studies.comparison": ("Comparison",),
    "studies.differences": ("Differences",),
    "studies.sizing": ("Sizing",),
    "studies.tables": ("DesignTable",),
}

__all__ = [
    "CheckResult",
    "Comparison",
    "DesignTable",
    "Differences",
    "InputError",
    "Results",
    "Sizing",
    "SubjectResult",
    "__version__",
    "check",
    "codes",
    "compare",
    "coverage",
    "describe_rules",
    "describe_section",
    "diff",
    "explain",
    "format_results",
    "init",
    "recipes",
    "refuse_bad_report",
    "run_examples",
    "section",
    "size",
    "table",
    "write_report",
    "write_rules",
]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
