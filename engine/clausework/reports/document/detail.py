"""Chooses the subjects that get a full calculation."""

from __future__ import annotations

from collections.abc import Sequence
from fnmatch import fnmatchcase

from clausework.errors import InputError, Problem, did_you_mean
from clausework.evaluation.scoring import VERDICTS
from clausework.results.records import SubjectResult
from clausework.results.run import Results, shown_ratio, worst_first


def chosen_ids(results: Results, detail: Sequence[str], limit: int) -> list[str]:
    """In the order of the input. A subject's own id outranks a keyword, and a keyword a pattern."""
    ids = [subject.id for subject in results]
    chosen: set[str] = set()
    for wanted in detail:
        if wanted in results._index:
            chosen.add(wanted)
        elif wanted in ("critical", "all", "none"):
            chosen.update(_critical(results, limit) if wanted == "critical" else ids if wanted == "all" else ())
        elif matches := [id for id in ids if fnmatchcase(id, wanted)]:
            chosen.update(matches)
        else:
            hint = did_you_mean(wanted, ids, "use critical, all, none, an id, or a pattern such as Story3/*")
            raise InputError(Problem(f"no subject matches `{wanted}`", hint=hint))
    return [id for id in ids if id in chosen]


def _critical(results: Results, limit: int) -> list[str]:
    """What fails, what is incomplete, then the worst of each section; or everything, if there is room."""
    ranked = worst_first(results)
    if len(ranked) <= limit:
        return [subject.id for subject in ranked]
    worst = set({(subject.kind, subject.section): subject.id for subject in reversed(ranked)}.values())
    critical = [subject for subject in ranked if subject.verdict != "pass" or subject.id in worst]
    # Where many fail, one section's failures must not crowd out the others', nor one calculation be printed twice.
    critical.sort(key=lambda subject: (-VERDICTS.index(subject.verdict), subject.id not in worst))
    distinct = set({_finding(subject): subject.id for subject in reversed(critical)}.values())
    critical.sort(key=lambda subject: subject.id not in distinct)
    return [subject.id for subject in critical[:limit]]


def _finding(subject: SubjectResult) -> object:
    check = subject.governing
    return subject.kind, subject.section, shown_ratio(subject), check and (check.citation, check.title, check.reasons)
