"""A page that needs many links studied has a worker study them first, and shows the progress."""

from contextlib import suppress

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from accounts.jobs.running import work
from accounts.models import Job
from projects.assessment.project_study import ProjectStudy
from projects.models import Project
from projects.workflow import impartiality

MOST_HOPS_IN_A_REQUEST = 30  # a few seconds in a crowded region


def is_long(hop_count: int) -> bool:
    return hop_count > MOST_HOPS_IN_A_REQUEST


def takes_long(study: ProjectStudy) -> bool:
    """Whether too many of its links for one request have no stored study."""
    return is_long(len(study.design.links)) and is_long(study.unstudied_count())


def wait_for(request: HttpRequest, study: ProjectStudy) -> HttpResponse | None:
    """The way to a page that shows the study's progress, or `None` if the request can go on.

    It goes on after one wait, even if the register has moved again, so nobody waits for ever.
    """
    if not is_long(len(study.design.links)):
        return None
    has_waited = study_route.collect(request, project_id=study.project.pk)
    if has_waited or not takes_long(study):
        return None
    return study_route.start(request, request.get_full_path(), project_id=study.project.pk)


@work(_("Studying the route"))
def study_route(job: Job, *, project_id: int) -> None:
    """Store the studies of the revision that awaits a decision, or else of the working copy."""
    project = Project.objects.filter(pk=project_id).first()
    if project is None:
        return
    if not (project.is_undecided and project.revision):
        ProjectStudy(project).assess_all(job.show_percent)
        return
    ProjectStudy.of_revision(project.revision).assess_all(job.show_percent)
    if job.by:
        with suppress(PermissionDenied):  # The page says so. Here, only its study is wanted.
            impartiality.require_unaffected_by(job.by, project)
