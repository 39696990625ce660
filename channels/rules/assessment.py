"""Everything that can be said of one link: its findings, its study, its budget and clearance."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from functools import partial

from channels.catalogue import Catalogue
from channels.design import LinkDesign
from channels.engineering.budget import LinkBudget
from channels.engineering.clearance import Clearance
from channels.engineering.ducting import ducts_of
from channels.models import RuleSet
from channels.plans.plan import named_carriers
from channels.rules import carriers, equipment, interference, path, power
from channels.rules.completeness import omissions
from channels.rules.findings import Finding, Level, in_order
from channels.rules.subject import Rule, Subject
from channels.study import Context, Snapshot, judge
from channels.study.results import Verdict
from channels.study.surroundings import can_be_studied

RULES: tuple[Rule, ...] = (*path.RULES, *equipment.RULES, *power.RULES, *carriers.RULES)


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """Revisions freeze it as JSON, and show it with no other source: default any new field."""

    findings: tuple[Finding, ...]
    verdict: Verdict | None  # None when no study was made
    budget: LinkBudget | None
    clearance: Clearance | None
    catalogue: Catalogue

    @property
    def errors(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == Level.ERROR]

    @property
    def warnings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.level == Level.WARNING]

    @property
    def blocked(self) -> bool:
        return self.verdict is not None and not self.verdict.free


def assess(
    design: LinkDesign,
    *,
    context: Context,
    day: date,
    licensed: LinkDesign | None = None,
    snapshot: Snapshot | None = None,
) -> Assessment:
    """Study a link and check every rule. One that cannot be studied always has an error."""
    link = Subject.of(design, rule_set=context.rule_set, day=day, licensed=licensed)
    if not (can_be_studied(design) and any(design.carriers())):
        return _assessment(link, [*omissions(design, licensed), *check(link)], verdict=None)
    snapshot = snapshot or Snapshot([design, licensed])
    verdict = judge(design, context, baseline=licensed, snapshot=snapshot)
    link = link.after(verdict)
    ducts = snapshot.consistently(
        partial(ducts_of, design, verdict, context=context, snapshot=snapshot, licensed=licensed)
    )
    findings = [
        *omissions(design, licensed),
        *check(link),
        *check_verdict(link, verdict),
        *interference.ducts_take_no_link_down(link, ducts),
        *interference.interleaved_is_needed(link, context, snapshot),
    ]
    return _assessment(link, findings, replace(verdict, ducts=ducts))


def assess_trial(
    design: LinkDesign,
    *,
    context: Context,
    day: date,
    snapshot: Snapshot,
    licensed: LinkDesign | None = None,
) -> Assessment:
    """Study a design that a search has found. Nothing counts as missing, and it has no totals."""
    link = Subject.of(design, rule_set=context.rule_set, day=day, licensed=licensed)
    verdict = judge(design, context, baseline=licensed, totals=False, snapshot=snapshot)
    link = link.after(verdict)
    return _assessment(link, [*check(link), *check_verdict(link, verdict)], verdict)


def assess_draft(
    design: LinkDesign, *, rule_set: RuleSet, day: date, licensed: LinkDesign | None = None
) -> Assessment:
    """Check a link quickly, as the designer types: no study, and nothing counts as missing."""
    link = Subject.of(design, rule_set=rule_set, day=day, licensed=licensed)
    return _assessment(link, check(link), verdict=None)


def check(link: Subject) -> Iterator[Finding]:
    return (finding for rule in RULES for finding in rule(link))


def check_verdict(link: Subject, verdict: Verdict) -> Iterator[Finding]:
    return (finding for rule in interference.RULES for finding in rule(link, verdict))


def _with_channel_names(findings: Iterable[Finding], link: Subject) -> Iterator[Finding]:
    for finding in findings:
        if finding.carriers:
            names = {carrier: name for name, carrier in named_carriers(link.design, link.rule_set)}
            yield replace(finding, channel_names=tuple(names.get(c, "") for c in finding.carriers))
        else:
            yield finding


def _assessment(link: Subject, findings: Iterable[Finding], verdict: Verdict | None) -> Assessment:
    return Assessment(
        findings=in_order(_with_channel_names(findings, link)),
        verdict=verdict,
        budget=link.budget,
        clearance=link.clearance,
        catalogue=link.catalogue,
    )
