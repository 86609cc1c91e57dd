"""Tries sections on the subjects of one kind, lightest first, many pairs of subject and section in each run."""

from __future__ import annotations

import contextlib
import math

import numpy as np
from attrs import evolve, frozen

from clausework.arrays import Floats, Ints, Mask
from clausework.compiler.model import Fact
from clausework.errors import BadValue
from clausework.evaluation.evaluator import Evaluator
from clausework.evaluation.run import batches, evaluating
from clausework.evaluation.scoring import FAIL, INCOMPLETE, PASS, exceeds, scores
from clausework.evaluation.trials import repeated, with_columns
from clausework.evaluation.view import Design
from clausework.inputs.facts.model import Column
from clausework.inputs.facts.shaping import shaping_values
from clausework.preparation.job import Basis
from clausework.preparation.statics import with_statics
from clausework.results.verdicts import Verdicts
from clausework.sections.catalog import Sections
from clausework.sections.section import Section
from clausework.studies.candidates import weight_of
from clausework.studies.linking import verdicts_of_links
from clausework.tracing.dependencies import by_subject

# The section cannot go with the subject's other facts, as when a hole does not fit.
UNFIT, UNTRIED = FAIL + 1, FAIL + 2
SECTIONS_AT_ONCE = 16
# These bound a run's memory.
MOST_PAIRS, MOST_FORCES = 50_000, 2_000_000


@frozen(eq=False)
class Scores:
    """The worst verdict and the largest ratio, by group and candidate. A ratio that fails may be understated."""

    verdicts: Ints
    ratios: Floats


class Search:
    """`candidates` rise in weight. `fact` is the one that they are tried as."""

    def __init__(self, design: Design, basis: Basis, fact: Fact, candidates: list[Section], catalog: Sections) -> None:
        self.design, self.fact, self.candidates = design, fact, candidates
        self._basis = basis
        self._entries: list[Section] = []
        self._codes = self._shaped(catalog)
        column = design.column(fact)
        codes = np.nan_to_num(column.values, nan=-1).astype(int) if column else np.full(len(self._codes), -1)
        sections = [each if isinstance(each, Section) else None for each in (*design.entries(fact), None)]
        self.present = [sections[code] for code in codes]
        known = {_identity(entry): code for code, entry in enumerate(self._entries)}
        self._identities = np.array([*(known[_identity(entry)] for entry in self._entries), -2])
        self._present = np.array([known.get(_identity(each), -1) if each else -1 for each in sections])[codes]
        self._telling = np.zeros(len(codes), int)
        self._tied = [name for name in design.program.tied.get(fact.name, ()) if name in design.subjects.columns]

    def _shaped(self, catalog: Sections) -> Ints:
        """Each candidate as each subject's facts shape it (a pair by its gap): an index into the entries, or -1."""
        columns, count = self.design.subjects.columns, len(self.design.subjects.ids)
        options = shaping_values(self.fact, columns, self.design.program)
        keys = np.nan_to_num(np.column_stack([np.zeros(count), *options.values()]), nan=-1)
        variants, variant_of = np.unique(keys, axis=0, return_inverse=True)
        codes = np.full((len(variants), len(self.candidates)), -1, np.int32)
        for variant, (_, *values) in enumerate(variants.tolist()):
            given = {name: value for name, value in zip(options, values, strict=True) if value != -1}
            for position, candidate in enumerate(self.candidates):
                with contextlib.suppress(BadValue):
                    self._entries.append(catalog.find(candidate.name, given))
                    codes[variant, position] = len(self._entries) - 1
        return codes[variant_of.ravel()]

    def section(self, subject: int, candidate: int) -> Section | None:
        code = self._codes[subject, candidate]
        return self._entries[code] if code >= 0 else None

    def changes(self, owners: Ints, candidates: Ints) -> Mask:
        """Whether each candidate is another section than the one its subject has."""
        changed: Mask = self._identities[self._codes[owners, candidates]] != self._present[owners]
        return changed

    def trial(self, owners: Ints, candidates: Ints, origin: int = 0) -> Design:
        codes = self._codes[owners, candidates]
        column = Column(np.where(codes < 0, math.nan, codes), np.full(len(owners), origin), tuple(self._entries))
        return with_statics(with_columns(repeated(self.design, owners), {self.fact.name: column}))

    def untied(self, trial: Design, changed: Mask) -> Design:
        """Without the facts that were measured on the section that has been changed."""
        columns = {name: trial.subjects.columns[name] for name in self._tied}
        return with_columns(
            trial, {name: evolve(c, values=np.where(changed, math.nan, c.values)) for name, c in columns.items()}
        )

    def stale(self, trial: Design, changed: Mask) -> dict[str, Mask]:
        """Where a result would rest on a fact that was measured on another section."""
        given = {name: changed & ~np.isnan(trial.subjects.columns[name].values) for name in self._tied}
        if not any(mask.any() for mask in given.values()):
            return {}
        used = Verdicts(trial, self._basis, {}).findings.used_facts
        return {name: mask & used[name] for name, mask in given.items()}

    def run(self, groups: Ints, wanted: int) -> Scores:
        """`groups` numbers each subject's group, or is -1. A group's search ends once `wanted` sections pass."""
        shape = (groups.max() + 1, len(self.candidates))
        found = Scores(np.full(shape, UNTRIED, np.int8), np.full(shape, math.nan))
        weights = np.array([weight_of(candidate) for candidate in self.candidates])
        forces = max(sum(dense[:, 0].size for dense in block.forces.values()) for block in self.design.subjects.blocks)
        most = min(MOST_PAIRS, MOST_FORCES // max(forces, 1))
        searching, start = np.ones(shape[0], bool), 0
        while start < len(weights) and searching.any():
            subjects = np.flatnonzero((groups >= 0) & searching[groups])
            # A few subjects try everything at once, and sections of one weight are always tried together.
            last = min(start + max(SECTIONS_AT_ONCE, 4096 // len(subjects)), len(weights)) - 1
            stop = int(np.searchsorted(weights, weights[last], "right"))
            owners, candidates = np.repeat(subjects, stop - start), np.tile(np.arange(start, stop), len(subjects))
            found.verdicts[searching, start:stop] = PASS
            for first in range(0, len(owners), most):
                some = slice(first, first + most)
                verdicts, ratios = self._judge(owners[some], candidates[some])
                np.maximum.at(found.verdicts, (groups[owners[some]], candidates[some]), verdicts)
                np.fmax.at(found.ratios, (groups[owners[some]], candidates[some]), ratios)
            searching, start = (found.verdicts == PASS).sum(axis=1) < wanted, stop
        return found

    def _judge(self, owners: Ints, candidates: Ints) -> tuple[Ints, Floats]:
        """Most sections fail in the combination that failed the last one, and need not be run in the others."""
        design = self.untied(self.trial(owners, candidates), self.changes(owners, candidates))
        verdicts, ratios = np.full(len(owners), FAIL, np.int8), _ratios_in(design, self._telling[owners])
        if len(left := np.flatnonzero(~exceeds(ratios, design.ratio_limit))):
            verdicts[left], ratios[left] = self._judge_fully(owners[left], candidates[left])
        verdicts[(self._codes[owners, candidates] < 0) | _invalid(design)] = UNFIT
        return verdicts, ratios

    def _judge_fully(self, owners: Ints, candidates: Ints) -> tuple[Ints, Floats]:
        trial, changed = self.trial(owners, candidates), self.changes(owners, candidates)
        found = Verdicts(self.untied(trial, changed), self._basis, {})
        for outcome in found.outcomes.values():
            governs = (outcome.worst == found.ratios) & (found.ratios > trial.ratio_limit)
            self._telling[owners[governs]] = outcome.combination[governs]
        verdicts = found.verdicts
        for stale in self.stale(trial, changed).values():
            verdicts = np.where(stale & (verdicts == PASS), INCOMPLETE, verdicts)
        if self.design.peers and len(passing := np.flatnonzero(verdicts == PASS)):
            some = repeated(found.design, passing)
            verdicts[passing] = verdicts_of_links(self.design, some, owners[passing], self._basis)
        return verdicts, found.ratios


def _ratios_in(design: Design, combinations: Ints) -> Floats:
    """Each subject's largest ratio in one combination, or NaN if it has no others to be spared."""
    ratios = np.full(len(design.subjects.ids), math.nan)
    checks = [check for check in design.program.checks if check.strength == "check"]
    with evaluating():
        for batch in (batch for batch in batches(design) if batch.view.width > 1):
            subjects = batch.view.subjects
            evaluator = Evaluator(evolve(batch.view, picked=combinations[subjects]), batch)
            for check in checks:
                if (score := scores(evaluator, check)) is not None:
                    ratios[subjects] = np.fmax(ratios[subjects], np.fmax.reduce(score + np.zeros((1, 1, 1)), (0, 2)))
    return ratios


def _identity(section: Section) -> tuple[object, ...]:
    """The same under any of its names."""
    return section.shape, *section.values.values()


def _invalid(design: Design) -> Mask:
    invalid = np.zeros(len(design.subjects.ids), bool)
    with evaluating():
        for batch in batches(design):
            subjects = batch.view.subjects
            for line in design.program.invalid:
                invalid[subjects] |= by_subject(batch.value(line.when) > 0, len(subjects))
    return invalid
