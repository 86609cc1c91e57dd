"""Sets a result beside the analysis program's own."""

from __future__ import annotations

import math
import re
from collections.abc import Callable

from clausework.inputs.settings import ModelResult
from clausework.messages import Message, joined
from clausework.results.records import CheckResult, ProgramResult, SubjectResult

# Two ratios differ if they are this far apart, by amount or as a share of the program's.
MODEL_TOLERANCE = 0.05
# ETABS prints a ratio to three decimals, so less than this may be only its rounding.
_ROUNDING = 5e-4
_MOST_CAUSES = 2


def worst_ratio(subject: SubjectResult) -> float | None:
    """Infinite where the record's own is None for being unbounded."""
    return math.inf if subject.ratio is None and any(check.unbounded for check in subject.checks) else subject.ratio


def model_differs(subject: SubjectResult) -> bool:
    """Whether the analysis program's ratio is far from ours, or on the other side of 1."""
    ours, theirs = worst_ratio(subject), subject.model_ratio
    if ours is None or theirs is None:
        return False
    rounding = _ROUNDING if round(theirs, 3) == theirs else 0.0
    return abs(ours - theirs) > max(MODEL_TOLERANCE * min(theirs, 1), rounding) or (ours > 1) != (theirs > 1)


def program_result(subject: SubjectResult, own: ModelResult, used: Callable[[str], bool]) -> ProgramResult:
    """`used` says whether a fact played a part in the result."""
    difference = _likely_cause(subject, own, used) if model_differs(subject) else None
    return ProgramResult(own.status, own.message, own.combination, difference)


def _likely_cause(subject: SubjectResult, own: ModelResult, used: Callable[[str], bool]) -> Message:
    def size(check: CheckResult) -> float:
        return math.inf if check.unbounded else check.ratio or 0.0

    largest = max(subject.checks, key=size)
    if largest._rule and not largest._rule.reads_forces:
        return Message("the program's ratio is of strength alone, and ours is that of: {}", largest.title)
    causes = list(dict.fromkeys(words for fact, words in own.suspects if not fact or used(fact)))
    ours = re.sub(r" \(P m.*", "", largest.combination or "")
    if own.combination and ours and own.combination not in (ours, re.sub(r"-\d+$", "", ours)):
        causes.append(Message("another combination governs in the program"))
    unknown = Message("no cause was found in the model: compare the program's details with {}", largest.title)
    return joined(causes[:_MOST_CAUSES], "; ") if causes else unknown
