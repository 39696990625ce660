"""What the check page lists: each hop's findings, and whatever stops the submission."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.forms import BoundField
from django.utils.translation import gettext as _

from channels.rules.findings import Finding, Level
from projects.dossier import AssessedLink
from projects.filing.forms.project import ReasonsForm, reason_field_name
from projects.filing.steps import HOP_STEPS, Step, Steps, step_of
from projects.summaries.comparison import Difference, compare_links
from projects.working_copy import ProjectLink


class Stopper(NamedTuple):
    """Something that prevents submission."""

    words: str
    url: str = ""  # of the page that mends it, if one does


@dataclass(frozen=True)
class CheckItem:
    finding: Finding
    url: str  # of the page that mends it
    reason: BoundField | None  # only for a warning


@dataclass(frozen=True)
class CheckedHop:
    link: AssessedLink
    items: list[CheckItem]
    licence_differences: list[Difference]
    pages: list[tuple[Step, str]]  # each with its address


def find_stoppers(steps: Steps, links: Iterable[AssessedLink]) -> list[Stopper]:
    """Everything that prevents submission, with one line for a page however much it lacks."""
    stoppers = [Stopper(obstacle) for obstacle in steps.study.obstacles()]
    stoppers += unread_text_stoppers(steps)
    for link in links:
        hop_name = _("Hop %(name)s") % {"name": link.name}
        for step in Step:
            errors = [error for error in link.assessment.errors if step_of(error) == step]
            if errors:
                words = f"{hop_name} · {_summary(step, errors)}"
                stoppers.append(Stopper(words, _mending_url(steps, step, link)))
    undeclared = steps.lacking(Step.DECLARATION)
    if undeclared:
        words = _summary(Step.DECLARATION, undeclared)
        stoppers.append(Stopper(words, _mending_url(steps, Step.DECLARATION)))
    return stoppers


def unread_text_stoppers(steps: Steps) -> list[Stopper]:
    """One for each other page that holds text which could not be read as a value."""
    message = _("“%(page)s” holds text that is not a value yet. Correct it or clear it.")
    stoppers = []
    for step, link in steps.pages_with_unread_text():
        if step != Step.CHECK:
            words = message % {"page": step.label}
            stoppers.append(Stopper(words, _mending_url(steps, step, link)))
    return stoppers


def check_hop(steps: Steps, link: AssessedLink, form: ReasonsForm) -> CheckedHop:
    """A hop's part of the page. It adds a field to the form for each of the hop's warnings."""
    items = []
    for finding in link.assessment.findings:
        reason = None
        if finding.level == Level.WARNING:
            name = reason_field_name(link.key, finding.key)
            form.add_reason_field(name)
            written = link.reasons.get(finding.key) or _earlier_reason(link, finding)
            form.initial.setdefault(name, written)
            reason = form[name]
        items.append(CheckItem(finding, _mending_url(steps, step_of(finding), link), reason))
    licence_differences = []
    if link.licensed:
        licence_differences = compare_links(link.licensed, link.design)
    pages = [(step, _mending_url(steps, step, link)) for step in HOP_STEPS]
    return CheckedHop(link, items, licence_differences, pages)


def _mending_url(steps: Steps, step: Step, link: ProjectLink | None = None) -> str:
    """The address of a page that leads back to the check page once it is saved."""
    return f"{steps.url(step, link)}?check"


def _summary(step: Step, errors: list[Finding]) -> str:
    if len(errors) == 1:
        [error] = errors
        return f"{error.place or step.label}: {error.message}"
    return _("%(page)s: %(count)s things to mend.") % {"page": step.label, "count": len(errors)}


def _earlier_reason(link: AssessedLink, warning: Finding) -> str:
    """The reason given for the same kind of warning before its figures changed, if there is one."""
    current_keys = {finding.key for finding in link.assessment.findings}
    for key, reason in link.reasons.items():
        code, _dash, _figures_digest = key.rpartition("-")
        if code == warning.code and key not in current_keys:
            return reason
    return ""
