"""Projects that a reviewer or the authority asks of an operator (2.3.1 e)."""

from contextlib import suppress
from datetime import date

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.errors import Refused
from accounts.models import Operator, User
from projects.mail import tell
from projects.models import Project, ProjectRequest
from projects.workflow.drafts import open_change, open_draft
from projects.workflow.reasons import required
from projects.workflow.states import State, impartial_reviewer
from stations.models import Link


@transaction.atomic
def request_project(
    *, operator: Operator, actor: User, reason: str, deadline: date, link: Link | None = None
) -> ProjectRequest:
    """Ask an operator for a project, and open its draft unless one already changes the link."""
    impartial_reviewer(actor, operator)
    reason = required(reason)
    if deadline <= timezone.localdate():
        raise Refused(_("The deadline must be after today."))
    # The operator's row is locked so that the second of two clicks finds the first's request.
    Operator.objects.select_for_update(no_key=True).get(pk=operator.pk)
    asked = {"link": link, "reason": reason, "deadline": deadline, "requested_by": actor}
    duplicate = ProjectRequest.objects.unanswered().filter(operator=operator, **asked).first()
    if duplicate:
        return duplicate
    return _ask(ProjectRequest(operator=operator, **asked))


def ask_again(project: Project) -> None:
    """Renew the requests that a project was for: withdrawing or lapsing does not answer them."""
    for request in project.requests.standing():
        request.pk = request.answered_at = None  # Saving it now makes an unanswered copy.
        with suppress(Refused):  # Its link has gone, or another project is changing it.
            _ask(request)


@transaction.atomic
def cancel(*, request: ProjectRequest, actor: User) -> None:
    """Cancel a request. Its draft stays, as an ordinary one that the operator may delete."""
    impartial_reviewer(actor, request.operator)
    unanswered = ProjectRequest.objects.unanswered().filter(pk=request.pk)
    if not unanswered.update(cancelled_at=timezone.now()):
        raise Refused(_("This request has already been answered or cancelled."))
    request.refresh_from_db()
    url = request.project.get_absolute_url() if request.project else ""
    tell(request.operator.members(), "request_cancelled", url, asked=request)


def _ask(request: ProjectRequest) -> ProjectRequest:
    """Save the request with a draft that answers it, and tell the operator."""
    operator, link, asker = request.operator, request.link, request.requested_by
    project = _draft_for(link, operator, asker) if link else open_draft(operator, asker, None)
    request.project = project
    request.save()
    tell(operator.members(), "requested", project.get_absolute_url(), asked=request)
    return request


def _draft_for(link: Link, operator: Operator, actor: User) -> Project:
    """The draft that already changes the link, or a new one."""
    if link.operator_id != operator.pk:
        raise Refused(_("%(reference)s belongs to another holder.") % {"reference": link})
    changing = Project.objects.filter(operator=operator, holds__link=link)
    project = changing.select_for_update(no_key=True, of=["self"]).first()
    if project and project.state != State.DRAFT:
        raise Refused(
            _("Project %(protocol)s is already changing this link. Ask for changes in it instead.")
            % {"protocol": project.protocol}
        )
    return project or open_change(link, operator, actor)
