"""What a worker does for a long route: it proposes its channels, and submits it."""

from django.contrib import messages
from django.db import transaction
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from accounts.errors import Refused
from accounts.jobs.running import work
from accounts.models import Job, User
from projects import correspondence
from projects.assessment import ProjectStudy
from projects.filing import route_edits
from projects.filing.steps import Step, Steps, page_key
from projects.models import Project
from projects.workflow import drafts, submission


@work(gettext_lazy("Proposing channels for the route"))
def propose_channels(job: Job, *, project_id: int, version: int, carriers: int, anew: bool) -> None:
    assert job.by
    project = draft_of(project_id, version)
    design = project.design
    if anew:
        design = route_edits.without_new_channels(design)
    design = route_edits.with_proposals(project, design, carriers, job.show_percent)
    drafts.save(project=project, actor=job.by, version=version, design=design)
    job.messages = [report_on_channels(Steps(project))]


def report_on_channels(steps: Steps) -> tuple[int, str]:
    """The level and the text of the message that follows a proposal."""
    lacking = [link for link in steps.design.links if steps.lacking(Step.CHANNELS, link)]
    if not lacking:
        return messages.SUCCESS, _("Every hop has its channels.")
    message = ngettext(
        "%(count)s hop still has no channel: it is incomplete, or nothing is free.",
        "%(count)s hops still have no channel: they are incomplete, or nothing is free.",
        len(lacking),
    )
    return messages.WARNING, message % {"count": len(lacking)}


@work(gettext_lazy("Studying and submitting the route"))
def submit_route(job: Job, *, project_id: int, version: int) -> None:
    assert job.by
    project = _project(project_id)
    if project.is_editable and version == project.version:
        ProjectStudy(project).assess_all(job.show_percent)  # The submission reuses these.
    submission.submit(project=project, actor=job.by, version=version)
    if _send_typed_reply(project, job.by):
        job.messages = [(messages.SUCCESS, _("Message sent."))]
    job.next_url = reverse("projects:submitted", args=[project.pk])


@transaction.atomic
def _send_typed_reply(project: Project, actor: User) -> bool:
    """Send the reply that was typed on the check page, if there is one, and forget it."""
    project.lock()
    reply = project.typed.pop(page_key(Step.CHECK, None), {}).get("reply")
    if reply:
        project.save(update_fields=["typed"])
        correspondence.write(project=project, actor=actor, text=reply)
    return bool(reply)


def draft_of(pk: int, version: int) -> Project:
    """The project that a job was started for, unless it has been saved since."""
    project = _project(pk)
    if version != project.version:
        raise drafts.Stale(project)
    return project


def _project(pk: int) -> Project:
    project = Project.objects.filter(pk=pk).first()
    if project is None:
        raise Refused(_("This draft has just been deleted."))
    return project
