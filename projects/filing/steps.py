"""The pages of a draft, in order, and which of them still lack something."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from django.db import models
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from channels.engineering.hop_path import is_a_hop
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
    """What a designer says they will change in a licensed link. It only selects the pages shown."""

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
class StepTab:
    """One entry in the row of steps above a draft's pages."""

    step: Step
    url: str
    done: bool


def page_key(step: Step, link: ProjectLink | None) -> str:
    """The key under which `Project.typed` keeps a page's unread text."""
    if link and step in HOP_STEPS:
        return f"{step}-{link.key}"
    return step.value


def step_of(finding: Finding) -> Step:
    """The page on which a finding is mended."""
    if finding.code in (Problem.NO_SERVICE, Problem.OTHER_SERVICE):
        return Step.START
    return Step(finding.topic.value)


class Steps:
    """The way through one draft: its pages, their addresses, and what each still lacks."""

    def __init__(self, project: Project) -> None:
        self.project = project
        self.design = project.design
        self.study = ProjectStudy(project)

    @property
    def is_change(self) -> bool:
        """Whether the draft changes a licensed link."""
        return any(link.link_id for link in self.design.links)

    @cached_property
    def aspects(self) -> list[Aspect]:
        """What the designer ticked as the things to change."""
        ticked = self.project.typed.get(ASPECTS, ())
        return [aspect for aspect in Aspect if aspect in ticked]

    @property
    def first_link(self) -> ProjectLink | None:
        return next(iter(self.design.links), None)

    def url(self, step: Step, link: ProjectLink | None = None) -> str:
        args = [self.project.pk]
        if link and step in HOP_STEPS:
            args.append(link.key)
        return reverse(f"projects:filing_{step}", args=args)

    def tabs(self, link: ProjectLink | None, current: Step) -> list[StepTab]:
        """The row of steps. It has the current page even if that is off the usual way."""
        link = link or self.first_link
        shown = self._steps_on_the_way(link) | {current}
        tabs = []
        for step in Step:
            if step in shown:
                tabs.append(StepTab(step, self.url(step, link), self._is_done(step, link)))
        return tabs

    def url_after(self, current: Step, link: ProjectLink | None = None) -> str:
        """The address of the page that follows this one."""
        link = link or self.first_link
        on_the_way = self._steps_on_the_way(link)
        all_steps = list(Step)
        for step in all_steps[all_steps.index(current) + 1 :]:
            if step in on_the_way:
                return self.url(step, link)
        return self.url(Step.CHECK)

    def url_to_resume(self) -> str:
        """The address of the first page on which work is left to do."""
        is_new_change = self.is_change and not self.project.protocol
        must_tick_aspects = is_new_change and ASPECTS not in self.project.typed
        if must_tick_aspects or self.lacking(Step.START):
            return self.url(Step.START)

        unfinished_links = [link for link in self.design.links if self.unfinished(link)]
        if len(unfinished_links) == 1:
            [link] = unfinished_links
            return self.url(self.unfinished(link)[0], link)
        if unfinished_links or not self.design.links:
            return self.url(Step.ROUTE)

        if self.is_change and self.study.is_as_licensed():
            return self.url_after(Step.START)
        if self.lacking(Step.DECLARATION):
            return self.url(Step.DECLARATION)
        return self.url(Step.CHECK)

    def unfinished(self, link: ProjectLink) -> list[Step]:
        """The hop's pages that lack a value or hold unread text."""
        return [step for step in HOP_STEPS if self.lacking(step, link) or self.unread(step, link)]

    def lacking(self, step: Step, link: ProjectLink | None = None) -> list[Finding]:
        """A finding for each value that a page still lacks."""
        if step == Step.DECLARATION:
            return list(declaration_findings(self.design.declaration))
        links = self.design.links
        if link and step in HOP_STEPS:
            links = (link,)
        lacking = []
        for each in links:
            for finding in omissions(each.design, self.study.licensed(each)):
                if step_of(finding) == step:
                    lacking.append(finding)
        return lacking

    def unread(self, step: Step, link: ProjectLink | None = None) -> dict[str, str]:
        """The text typed on a page that could not be read as a value, by field."""
        return self.project.typed.get(page_key(step, link), {})

    def pages_with_unread_text(self) -> Iterator[tuple[Step, ProjectLink | None]]:
        for link in self.design.links:
            for step in HOP_STEPS:
                if self.unread(step, link):
                    yield step, link
        for step in Step:
            if step not in HOP_STEPS and self.unread(step):
                yield step, None

    def _steps_on_the_way(self, link: ProjectLink | None) -> set[Step]:
        """The pages that "Continue" leads through."""
        steps = {Step.START, Step.DECLARATION, Step.CHECK}
        if link:
            steps |= self._hop_steps(link)
        if not self.is_change or len(self.design.links) > 1:
            steps.add(Step.ROUTE)
        return steps

    def _hop_steps(self, link: ProjectLink) -> set[Step]:
        """A new link has every page. A change has those it is about, and any that lack a value."""
        if not (link.link_id and self.aspects):
            return set(HOP_STEPS)
        steps = {step for step in HOP_STEPS if self.lacking(step, link)}
        for aspect in self.aspects:
            steps |= _STEPS_FOR[aspect]
        return steps

    def _is_done(self, step: Step, link: ProjectLink | None) -> bool:
        if step in (Step.EMITTERS, Step.CHECK):  # They have nothing to complete.
            return False
        if step == Step.ROUTE:
            return not any(self.unfinished(each) for each in self.design.links)
        if step == Step.BUDGET:
            return link is not None and not self.unfinished(link)
        if step == Step.STATIONS and link and link.design.b.position and not is_a_hop(link.design):
            return False
        return not (self.lacking(step, link) or self.unread(step, link))
