"""A licence's renewal and its end."""

from datetime import date, timedelta

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import require_authority, require_signatory
from accounts.errors import Refused
from accounts.models import Operator, User
from channels import register
from channels.models import RegisterEvent, RuleSet
from channels.register.lock import lock_band
from channels.terms import last_day_of_term
from projects.keeping.selection import MOST_MAILED, by_operator, chosen_links, tell_operators
from projects.mail import desk_url, reviewers_for, tell
from projects.models import Project, ProjectRequest, Renewal, Ruling
from projects.workflow import pending_changes
from projects.workflow.reasons import required
from projects.workflow.states import impartial_authority, impartial_reviewer
from stations.models import Link, LinkVersion

# Earlier than this, renewals could be stacked into a licence without end.
RENEWAL_WINDOW = timedelta(days=730)


def overdue() -> QuerySet[LinkVersion]:
    """The licences that are past their end. They stay protected until they are revoked."""
    return LinkVersion.objects.current().filter(licence_ends_on__lt=timezone.localdate())


def holder_url(link: Link) -> str:
    """The address of the link's page for its holder."""
    return reverse("projects:link", args=[link.pk])


def renewable_from(version: LinkVersion) -> date | None:
    """The day on which a renewal can first be asked for, if that is still to come."""
    last_day = version.licence_ends_on
    if last_day and last_day > timezone.localdate() + RENEWAL_WINDOW:
        return last_day - RENEWAL_WINDOW
    return None


def renewed_until(link: Link) -> date:
    """The last day that a renewal would give.

    The new term follows on from the old one, or starts today if that is over or unknown.
    """
    first_day = timezone.localdate()
    old_last_day = _require_current_version(link).licence_ends_on
    if old_last_day and old_last_day >= first_day:
        first_day = old_last_day + timedelta(days=1)
    approval = Project.objects.last_approval_of(link)
    rule_set = approval.rule_set if approval else RuleSet.objects.default()
    return last_day_of_term(first_day, rule_set.licence_years)


@transaction.atomic
def request_renewal(*, link: Link, actor: User) -> Renewal:
    """Ask for a new term. Asking again returns the request that is pending."""
    operator = _begin_as_holder(link, actor)
    if renewable_from(_require_current_version(link)):
        raise Refused(_("A renewal can be asked for in the last two years of the licence."))
    renewal, is_new = Renewal.objects.get_or_create(
        link=link,
        state=Renewal.State.PENDING,
        defaults={"operator": operator, "requested_by": actor},
    )
    if is_new:
        tell(reviewers_for(operator), "renewal_to_decide", desk_url(renewal), renewal=renewal)
    return renewal


@transaction.atomic
def renew(*, renewal: Renewal, actor: User, reason: str = "") -> None:
    """Grant a renewal. Nothing on the air changes, so nothing is studied."""
    _begin_deciding(renewal, actor)
    link = renewal.link
    renewal.licence_ends_on = renewed_until(link)
    entry = register.Entry(
        link, register.design_of(_require_current_version(link)), renewal.licence_ends_on
    )
    register.write(entries=[entry], kind=RegisterEvent.Kind.RENEWED, actor=actor)
    _decide(renewal, Renewal.State.GRANTED, actor, reason.strip())


@transaction.atomic
def refuse_renewal(*, renewal: Renewal, actor: User, reason: str) -> None:
    _begin_deciding(renewal, actor)
    _decide(renewal, Renewal.State.REFUSED, actor, required(reason))


@transaction.atomic
def give_up(*, link: Link, actor: User, reason: str = "") -> None:
    """Take a link out of the register at its holder's wish."""
    operator = _begin_as_holder(link, actor)
    # A draft that the regulator requested is no obstacle: it cannot be deleted, and giving the
    # link up settles the request.
    changing = operator.projects.filter(holds__link=link)
    project = changing.exclude(requests__in=_unanswered_requests(link)).first()
    if project:
        raise Refused(
            _("Project “%(project)s” is changing this link. Withdraw or delete it first.")
            % {"project": project}
        )
    end(link, RegisterEvent.Kind.SURRENDERED, actor, reason.strip())
    tell(operator.members(), "given_up", holder_url(link), licence=link, actor=actor)


@transaction.atomic
def revoke(*, link: Link, actor: User, reason: str) -> None:
    """Take a link out of the register by the authority's decision."""
    lock_band()
    link.refresh_from_db()
    impartial_authority(actor, link.operator)
    end(link, RegisterEvent.Kind.REVOKED, actor, required(reason))
    ruling = Ruling.objects.issue_revocation(link=link, actor=actor)
    if link.operator:
        members, url = link.operator.members(), holder_url(link)
        tell(members, "revoked", url, licence=link, reason=reason, ruling=ruling)


@transaction.atomic
def revoke_several(*, links: QuerySet[Link], actor: User, reason: str) -> None:
    """Revoke all of these links or none, with one mail for each operator."""
    require_authority(actor)
    links = chosen_links(links, actor)
    reason = required(reason)
    link_ids = list(links.order_by("reference").values_list("pk", flat=True))
    register.remove_all(
        link_ids=link_ids, kind=RegisterEvent.Kind.REVOKED, actor=actor, reason=reason
    )
    close_pending(link_ids)
    rulings = {}
    for link in links:
        rulings[link.reference] = Ruling.objects.issue_revocation(link=link, actor=actor)
    for operator, references in by_operator(links).items():
        listed = [rulings[reference] for reference in references[:MOST_MAILED]]
        tell_operators({operator: references}, "links_revoked", reason=reason, rulings=listed)


def end(link: Link, kind: RegisterEvent.Kind, actor: User, reason: str, document: str = "") -> None:
    """Remove a link from the register, and close its pending renewals and requests.

    The caller holds the band's lock and has checked the permission.
    """
    _require_current_version(link)
    register.remove(link=link, kind=kind, actor=actor, reason=reason, document=document)
    close_pending([link.pk])


def close_pending(link_ids: list[int]) -> None:
    """End the renewals, requests and filed changes of links that their holder has just lost."""
    now = timezone.now()
    renewals = Renewal.objects.pending().filter(link__in=link_ids)
    renewals.update(state=Renewal.State.VOID, decided_at=now)
    ProjectRequest.objects.unanswered().filter(link__in=link_ids).update(cancelled_at=now)
    pending_changes.release(link_ids=link_ids)


def _unanswered_requests(link: Link) -> QuerySet[ProjectRequest]:
    return ProjectRequest.objects.unanswered().filter(link=link)


def _require_current_version(link: Link) -> LinkVersion:
    """The link's current version. Refuses if it is no longer licensed."""
    version = link.versions.current().first()
    if version is None:
        raise Refused(_("Link %(link)s is no longer licensed.") % {"link": link})
    return version


def _begin_as_holder(link: Link, actor: User) -> Operator:
    """Take the band's lock, check that the actor signs for the link's holder, and return it."""
    lock_band()
    link.refresh_from_db()
    if link.operator is None:
        raise PermissionDenied(_("This link's holder has no account here."))
    require_signatory(actor, link.operator)
    return link.operator


def _begin_deciding(renewal: Renewal, actor: User) -> None:
    """Check the reviewer, take the band's lock, and check that the renewal is still pending."""
    impartial_reviewer(actor, renewal.operator)
    lock_band()
    renewal.refresh_from_db()
    if renewal.state != Renewal.State.PENDING:
        raise Refused(_("This renewal has already been decided."))


def _decide(renewal: Renewal, state: Renewal.State, actor: User, reason: str) -> None:
    renewal.state, renewal.reason = state, reason
    renewal.decided_by, renewal.decided_at = actor, timezone.now()
    renewal.save()
    tell(renewal.operator.members(), "renewal_decided", holder_url(renewal.link), renewal=renewal)
