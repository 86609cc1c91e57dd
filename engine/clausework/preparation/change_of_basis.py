"""Guards forces that were written for one method or load standard, when an option chooses another."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from attrs import frozen

from clausework.compiler.model import Edition
from clausework.errors import InputError, Place, Problem
from clausework.evaluation.view import Design
from clausework.inputs.settings import Remarks
from clausework.messages import Message
from clausework.preparation.combinations import assumed_choices, largest_factor
from clausework.preparation.job import Job

NOT_ACROSS_METHODS = (
    "allowable stresses go with service loads and strengths with factored loads, and a combined force does not say "
    "how much of it is dead or live"
)


@frozen(eq=False)
class Intended:
    """The method and the load standard that the forces were written for, where that is known."""

    method: str | None = None
    standard: Edition | None = None


def guard_basis(job: Job, intended: Intended, *, method_asked: bool, loads_asked: bool) -> None:
    """A change that was asked for by name gets a warning. One that only follows from the edition lets nothing pass
    that it may favour."""
    other_method = intended.method not in (None, job.basis.method)
    before = intended.standard if intended.standard and intended.standard.id != job.basis.standard.id else None
    combined = next(already_combined(job), None) if other_method or before else None
    if combined and other_method:
        _across_methods(job, combined, str(intended.method), method_asked)
    elif combined and before:
        words = Message(
            "Forces that were already combined for {} were not combined again by {}.", before.id, job.basis.standard.id
        )
        (job.inputs.warnings if loads_asked else job.inputs.notes).append(words)
    if before and job.loading.cases and not job.inputs.combinations:
        _across_levels(job, before, loads_asked)


def already_combined(job: Job) -> Iterator[tuple[Message, Place, str]]:
    """What is combined, where, and how to undo that."""
    for _, place in job.inputs.combinations.values() if job.loading.cases else ():
        yield Message("the forces are already combined by the project's own factors"), place, "leave [combinations] out"
    # A reader combines an export's spectrum cases itself, but by the edition's load standard.
    standard = {combination.name for combination in job.loading.combinations}
    for subjects in (design.subjects for design in job.designs):
        foreign = np.array([*(name not in standard for name in subjects.combinations), True])
        for block in (block for block in subjects.blocks if not block.cased):
            for subject in block.subjects[subjects.loaded[block.subjects] & foreign[block.labels].any(axis=1)][:1]:
                what = Message("the forces of {} are already combined", subjects.ids[subject])
                yield what, job.origins.place(subjects.origins[subject]), "give them by load case (D, L, W, ...)"


def _across_methods(job: Job, combined: tuple[Message, Place, str], intended: str, asked: bool) -> None:
    (what, place, remedy), basis = combined, job.basis
    before, now = intended.upper(), basis.method.upper()
    if asked:
        words = Message("{}: {}, for {}, but were checked unchanged by {}, as asked", place, what, before, now)
        job.inputs.warnings.append(words)
        return
    message = f"{what}, for {before}, but {basis.edition.id} would check them by {now}: {NOT_ACROSS_METHODS}"
    keep = f"add --method {intended}, or " if intended in basis.edition.methods else ""
    hint = f"{keep}{remedy}; if they are meant for {now}, say so with --method {basis.method}"
    raise InputError(Problem(message, place, hint))


def _across_levels(job: Job, before: Edition, asked: bool) -> None:
    """Two standards may take one number for different things, such as snow at service or at strength level."""
    now, method = job.basis.standard, job.basis.method
    for load in dict.fromkeys(job.loading.cases.values()):
        cases = {case: type for case, type in job.loading.cases.items() if type == load}
        old, new = (assumed_choices(job.loading_facts, cases, standard, method) for standard in (before, now))
        for name in (name for name in old if new.get(name, old[name]) != old[name]):
            words = Message(
                "the {} loads are taken as {} = {} by {}, but as {} by {}, and loads are never converted",
                *(load, name, old[name], before.id, new[name], now.id),
            )
            if asked or _raises(job, cases, before):
                job.inputs.warnings.append(words)
                continue
            words = Message("{}; say which standard they are for, with --loads", words)
            job.inputs.warnings.append(words)
            for id in (id for design in job.designs for id in _carrying(design, load)):
                job.inputs.remarks.setdefault(id, Remarks()).gaps.append(words)


def _raises(job: Job, cases: dict[str, str], before: Edition) -> bool:
    """Whether the new standard puts the larger factor on a load, by each method that both have."""
    now = job.basis.standard
    factors = [
        [largest_factor(job.loading_facts, cases, standard, method) for standard in (before, now)]
        for method in now.methods
        if method in before.methods
    ]
    return bool(factors) and all(old is not None and new is not None and new > old for old, new in factors)


def _carrying(design: Design, load: str) -> Iterator[str]:
    """The subjects on which a type of load may act."""
    subjects, loading = design.subjects, design.loading
    of_load = loading.of_type(load)[:, 0] > 0
    holding = {each.name for each in loading.combinations if load in map(loading.cases.get, each.factors)}
    labelled = np.array([name in holding for name in subjects.combinations])
    for block in subjects.blocks:
        # A subject with no forces of its own may take them from another.
        acts = ~subjects.loaded[block.subjects]
        if block.cased:
            for forces in block.forces.values():
                acts |= forces[:, :, of_load].any(axis=(0, 2))
        else:
            acts |= labelled[block.labels].any(axis=1)
        yield from (subjects.ids[subject] for subject in block.subjects[acts])
