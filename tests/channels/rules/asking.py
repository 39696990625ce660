"""Short ways to ask what the rules find."""

from dataclasses import replace
from datetime import date

from channels.models import RuleSet
from channels.rules.assessment import assess, assess_draft
from channels.rules.findings import Problem
from channels.study.context import Context
from tests.builders import ANALOG, hop

DAY = date(2026, 3, 2)


def norm(slug="norma-04-79", **limits):
    rule_set = RuleSet.objects.get(slug=slug)
    for name, value in limits.items():
        setattr(rule_set, name, value)
    return rule_set


def drafted(design, licensed=None, *, day=DAY, **limits):
    return assess_draft(design, rule_set=norm(**limits), day=day, licensed=licensed)


def assessed(design, licensed=None, *, leave_out=(), **limits):
    left_out = frozenset(("licensed", link.reference) for link in leave_out)
    context = Context(rule_set=norm(**limits), leave_out=left_out)
    return assess(design, context=context, day=DAY, licensed=licensed)


def having(code, assessment):
    """Its findings with this code, each of which must go into words."""
    findings = [finding for finding in assessment.findings if finding.code == Problem(code)]
    assert all(finding.message and finding.way_out for finding in findings)
    return findings


def found(code, design, licensed=None, **options):
    return having(code, drafted(design, licensed, **options))


def analog(*carriers, **values):
    return hop(*carriers, equipment=replace(ANALOG, **values))


def with_end(design, side, **values):
    return replace(design, **{side: replace(getattr(design, side), **values)})


def with_radio(design, **values):
    first, *others = design.systems
    first = replace(first, equipment=replace(first.equipment, **values))
    return replace(design, systems=(first, *others))


def with_carriers(design, *carriers):
    first, *others = design.systems
    return replace(design, systems=(replace(first, carriers=carriers), *others))
