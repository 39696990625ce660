"""What the check page lists: each hop's findings, and whatever stops the submission."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.forms import BoundField
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from channels.rules.findings import Finding, Level, Problem
from projects.dossier import AssessedLink
from projects.filing.forms.check import CheckForm, joined
from projects.filing.steps import HOP_STEPS, Step, Steps, step_of
from projects.summaries.comparison import Difference, compare_links
from projects.working_copy import ProjectLink

_TITLES = {
    Problem.BLOCKED: gettext_lazy("Blocked channel"),
    Problem.BLOCKED_BY_EARTH_STATION: gettext_lazy("Channel blocked by an earth station"),
    Problem.DUCTING: gettext_lazy("Interference in a duct"),
    Problem.NEIGHBOUR_OVER_LIMIT: gettext_lazy("A neighbour taken over the limit"),
    Problem.HIGH_LOW: gettext_lazy("High and low ends on one site"),
    Problem.OBSTRUCTED: gettext_lazy("Obstructed path"),
    Problem.CLEARANCE_UNCHECKED: gettext_lazy("Path not checked"),
    Problem.UNDER_TARGET: gettext_lazy("Availability under the target"),
    Problem.EXCESS_POWER: gettext_lazy("More power than needed"),
    Problem.EIRP_OVER_LIMIT: gettext_lazy("EIRP over the limit"),
    Problem.OTHER_SERVICE: gettext_lazy("A service other than public correspondence"),
    Problem.OUTSIDE_BRAZIL: gettext_lazy("A station outside Brazil"),
    Problem.GROUND_OFF_TERRAIN: gettext_lazy("Ground altitude unlike the terrain's"),
    Problem.WIDE_BEAM: gettext_lazy("Wide beam"),
    Problem.GAIN_OFF_CATALOGUE: gettext_lazy("Gain unlike the catalogue's"),
    Problem.BANDWIDTH_OFF_CATALOGUE: gettext_lazy("Bandwidth unlike the catalogue's"),
    Problem.HIGH_CAPACITY: gettext_lazy("High capacity"),
    Problem.WIDER_THAN_NEEDED: gettext_lazy("A wider channel than needed"),
    Problem.INTERLEAVED_NEEDLESSLY: gettext_lazy("Interleaved channel"),
}
_BLOCKS = (Problem.BLOCKED, Problem.BLOCKED_BY_EARTH_STATION)
_MENDED_AT_THE_BUDGET = (Problem.OBSTRUCTED, Problem.UNDER_TARGET, Problem.EXCESS_POWER)


class Stopper(NamedTuple):
    """Something that prevents submission."""

    words: str
    url: str = ""  # of the page that mends it, if one does


@dataclass(frozen=True)
class CheckItem:
    link: AssessedLink
    finding: Finding
    step: Step  # the page that mends it
    url: str

    @property
    def reason(self) -> str:
        return self.link.reasons.get(self.finding.key, "").strip()


@dataclass(frozen=True)
class CheckedHop:
    link: AssessedLink
    items: list[CheckItem]  # its errors and advice
    licence_differences: list[Difference]
    pages: list[tuple[Step, str]]  # each with its address

    @property
    def gravity(self) -> tuple[bool, bool, bool, bool]:
        assessment = self.link.assessment
        obstructed = any(warning.code == Problem.OBSTRUCTED for warning in assessment.warnings)
        return bool(assessment.errors), assessment.blocked, obstructed, bool(assessment.warnings)


@dataclass(frozen=True)
class WarningKind:
    """The warnings of one kind over the whole project, which one reason answers."""

    problem: Problem
    items: list[CheckItem]
    reason: BoundField

    @property
    def title(self) -> str:
        return title_of(self.problem)

    @property
    def answers(self) -> str:
        """Its warnings, as the form reads them back."""
        return " ".join(f"{item.link.key}:{item.finding.key}" for item in self.items)

    @property
    def has_outgrown_its_reason(self) -> bool:
        """Whether the reason shown was written before some of these warnings arose."""
        return bool(self.reason.value()) and not all(item.reason for item in self.items)


def find_stoppers(steps: Steps, links: Iterable[AssessedLink]) -> list[Stopper]:
    """What prevents submission and is mended elsewhere, with one line for each page."""
    stoppers = [Stopper(obstacle) for obstacle in steps.study.obstacles()]
    stoppers += unread_text_stoppers(steps)
    for link in links:
        hop_name = _("Hop %(name)s") % {"name": link.name}
        for step in Step:
            errors = [error for error in link.assessment.errors if step_of(error) == step]
            if errors:
                words = f"{hop_name} · {_summary(step, errors)}"
                stoppers.append(Stopper(words, _mending_url(steps, step, link)))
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


def check_hops(steps: Steps, links: Iterable[AssessedLink]) -> list[CheckedHop]:
    """A row for each hop, the gravest first and otherwise in the route's order."""
    hops = []
    for link in links:
        licence_differences = []
        if link.licensed:
            licence_differences = compare_links(link.licensed, link.design)
        items = []
        for finding in link.assessment.findings:
            if finding.level != Level.WARNING:
                items.append(_item(steps, link, finding))
        pages = [(step, _mending_url(steps, step, link)) for step in HOP_STEPS]
        hops.append(CheckedHop(link, items, licence_differences, pages))
    return sorted(hops, key=lambda hop: hop.gravity, reverse=True)


def warning_kinds(
    steps: Steps, links: Iterable[AssessedLink], form: CheckForm
) -> list[WarningKind]:
    """The project's warnings by kind, a blocked channel first. Each gets a field in the form."""
    items_by_problem: defaultdict[Problem, list[CheckItem]] = defaultdict(list)
    for link in links:
        for warning in link.assessment.warnings:
            items_by_problem[warning.code].append(_item(steps, link, warning))
    kinds = []
    for problem, items in items_by_problem.items():
        reason = form.reason_for(problem)
        written = joined(item.reason for item in items)
        if written:
            form.initial[reason.name] = written
        kinds.append(WarningKind(problem, items, reason))
    return sorted(kinds, key=lambda kind: kind.problem not in _BLOCKS)


def title_of(problem: Problem) -> str:
    return str(_TITLES.get(problem, problem.topic.label))


def _item(steps: Steps, link: AssessedLink, finding: Finding) -> CheckItem:
    step = Step.BUDGET if finding.code in _MENDED_AT_THE_BUDGET else step_of(finding)
    return CheckItem(link, finding, step, _mending_url(steps, step, link))


def _mending_url(steps: Steps, step: Step, link: ProjectLink | None = None) -> str:
    """The address of a page that leads back to the check page once it is saved."""
    return f"{steps.url(step, link)}?check"


def _summary(step: Step, errors: list[Finding]) -> str:
    if len(errors) == 1:
        [error] = errors
        return f"{error.place or step.label}: {error.message}"
    return _("%(page)s: %(count)s things to mend.") % {"page": step.label, "count": len(errors)}
