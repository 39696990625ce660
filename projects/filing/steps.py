"""The pages of a draft, in order, and which of them still lack something."""

from dataclasses import dataclass
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from channels.engineering.budget import is_a_hop
from channels.rules.completeness import omissions
from channels.rules.declaration import declaration_findings
from channels.rules.findings import Finding, Problem, Topic
from projects.assessment import ProjectStudy
from projects.models import Project
from projects.working_copy import ProjectLink


class Step(models.TextChoices):
    START = "start", _("Start")
    STATIONS = Topic.STATIONS.value, Topic.STATIONS.label
    EQUIPMENT = Topic.EQUIPMENT.value, Topic.EQUIPMENT.label
    CHANNELS = Topic.CHANNELS.value, Topic.CHANNELS.label
    BUDGET = "budget", _("Link budget")
    ROUTE = "route", _("Route")
    EMITTERS = "emitters", _("Emitters found in the field")
    DECLARATION = Topic.DECLARATION.value, Topic.DECLARATION.label
    CHECK = "check", _("Check and submit")


class Aspect(models.TextChoices):
    """What a designer sets out to change. The triggers come from what really differs."""

    POSITION = "position", _("The place of a station")
    ANTENNAS = "antennas", _("An antenna: its model, gain or height")
    RADIOS = "radios", _("The radios, or their power")
    CHANNELS = "channels", _("The channels: more carriers, or others")


HOP_STEPS = (Step.STATIONS, Step.EQUIPMENT, Step.CHANNELS, Step.BUDGET)
ASPECTS = "aspects"  # in `Project.typed`, beside each page's unread text
_STEPS_FOR = {
    Aspect.POSITION: {Step.STATIONS, Step.BUDGET},
    Aspect.ANTENNAS: {Step.EQUIPMENT, Step.BUDGET},
    Aspect.RADIOS: {Step.EQUIPMENT, Step.BUDGET},
    Aspect.CHANNELS: {Step.CHANNELS},
}


@dataclass(frozen=True)
class Stop:
    step: Step
    url: str
    done: bool


def page_key(step: Step, link: ProjectLink | None) -> str:
    return f"{step}-{link.key}" if link and step in HOP_STEPS else step.value


class Steps:
    def __init__(self, project: Project) -> None:
        self.project, self.design, self.study = project, project.design, ProjectStudy(project)

    @property
    def is_change(self) -> bool:
        return any(link.link_id for link in self.design.links)

    @cached_property
    def aspects(self) -> list[Aspect]:
        return [aspect for aspect in Aspect if aspect in self.project.typed.get(ASPECTS, ())]

    @property
    def first_link(self) -> ProjectLink | None:
        return next(iter(self.design.links), None)

    def url(self, step: Step, link: ProjectLink | None = None) -> str:
        key = [link.key] if link and step in HOP_STEPS else []
        return reverse(f"projects:filing_{step}", args=[self.project.pk, *key])

    def order(self, link: ProjectLink | None) -> list[Step]:
        """A change shows only the pages that it is about."""
        hop_steps = set(HOP_STEPS) if link else set()
        if link and link.link_id and self.aspects:
            hop_steps = {step for aspect in self.aspects for step in _STEPS_FOR[aspect]}
            hop_steps |= {step for step in HOP_STEPS if self.lacking(step, link)}
        has_route = not self.is_change or len(self.design.links) > 1
        wanted = {Step.START, *hop_steps, Step.DECLARATION, Step.CHECK}
        return [step for step in Step if step in wanted or (step == Step.ROUTE and has_route)]

    def stops(self, link: ProjectLink | None, current: Step) -> list[Stop]:
        link = link or self.first_link
        shown = {*self.order(link), current}
        return [
            Stop(step, self.url(step, link), self._is_done(step, link))
            for step in Step
            if step in shown
        ]

    def after(self, step: Step, link: ProjectLink | None) -> str:
        link = link or self.first_link
        later = list(Step)[list(Step).index(step) + 1 :]
        return self.url(next(each for each in self.order(link) if each in later), link)

    def resume(self) -> str:
        """Where work is left to do."""
        unasked = self.is_change and ASPECTS not in self.project.typed
        if (unasked and not self.project.protocol) or self.lacking(Step.START):
            return self.url(Step.START)
        unfinished = [
            (link, steps) for link in self.design.links if (steps := self.unfinished(link))
        ]
        if len(unfinished) == 1:
            return self.url(unfinished[0][1][0], unfinished[0][0])
        if unfinished or not self.design.links:
            return self.url(Step.ROUTE)
        if self.is_change and all(k.design == self.study.licensed(k) for k in self.design.links):
            return self.after(Step.START, None)
        return self.url(Step.DECLARATION if self.lacking(Step.DECLARATION) else Step.CHECK)

    def unfinished(self, link: ProjectLink) -> list[Step]:
        return [step for step in HOP_STEPS if self.lacking(step, link) or self.unread(step, link)]

    def lacking(self, step: Step, link: ProjectLink | None = None) -> list[Finding]:
        if step == Step.DECLARATION:
            return list(declaration_findings(self.design.declaration))
        links = [link] if link and step in HOP_STEPS else self.design.links
        return [
            finding
            for each in links
            for finding in omissions(each.design, self.study.licensed(each))
            if step_of(finding) == step
        ]

    def unread(self, step: Step, link: ProjectLink | None = None) -> dict[str, str]:
        return self.project.typed.get(page_key(step, link), {})

    def pages_with_unread_text(self) -> list[tuple[Step, ProjectLink | None]]:
        pages: list[tuple[Step, ProjectLink | None]] = [
            (step, link) for link in self.design.links for step in HOP_STEPS
        ]
        pages += [(step, None) for step in Step if step not in HOP_STEPS]
        return [page for page in pages if self.unread(*page)]

    def _is_done(self, step: Step, link: ProjectLink | None) -> bool:
        if step == Step.ROUTE:
            return not any(map(self.unfinished, self.design.links))
        if step == Step.BUDGET:
            return link is not None and not self.unfinished(link)
        if step == Step.STATIONS and link and link.design.b.position and not is_a_hop(link.design):
            return False
        is_open_ended = step in (Step.EMITTERS, Step.CHECK)
        return not (is_open_ended or self.lacking(step, link) or self.unread(step, link))


def step_of(finding: Finding) -> Step:
    """The page on which a finding is mended."""
    about_service = finding.code in (Problem.NO_SERVICE, Problem.OTHER_SERVICE)
    return Step.START if about_service else Step(finding.topic.value)
