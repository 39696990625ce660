"""What surrounds the form on every page of a draft: its steps, its hops and what staff ask."""

from dataclasses import dataclass
from typing import Any

from projects.filing.steps import Step, Steps
from projects.models import Project, Review
from projects.workflow.states import State
from projects.working_copy import ProjectLink


@dataclass(frozen=True)
class HopSwitch:
    """The place of a hop in its route, and the same page of the hops on either side."""

    number: int
    total: int
    previous_url: str
    next_url: str


def frame_context(steps: Steps, step: Step, link: ProjectLink | None) -> dict[str, Any]:
    """The values that page.html shows."""
    project = steps.project
    return {
        "project": project,
        "step": step,
        "stops": steps.tabs(link, step),
        "hop_switch": _hop_switch(steps, step, link),
        "changes_requested": _request_for_changes(project),
        "project_requests": list(project.requests.unanswered()),
    }


def _hop_switch(steps: Steps, step: Step, link: ProjectLink | None) -> HopSwitch | None:
    links = steps.design.links
    if link is None or len(links) == 1:
        return None
    index = links.index(link)
    previous_url = next_url = ""
    if index > 0:
        previous_url = steps.url(step, links[index - 1])
    if index + 1 < len(links):
        next_url = steps.url(step, links[index + 1])
    return HopSwitch(index + 1, len(links), previous_url, next_url)


def _request_for_changes(project: Project) -> Review | None:
    if project.state == State.CHANGES_REQUESTED and project.revision:
        return project.revision.review
    return None
