"""Undoing a mistaken approval: its new links leave, and its changed ones are as they were."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.errors import Refused
from accounts.models import User
from channels import register
from channels.design import End, LinkDesign
from channels.models import Claim, RegisterEvent
from channels.register.lock import lock_band
from channels.study import Snapshot, judge
from channels.study.context import ClaimKey, Context, OtherLink
from projects import licences
from projects.mail import tell
from projects.models import Project
from projects.workflow import notices, transitions
from projects.workflow.reasons import required
from projects.workflow.states import Action
from projects.workflow.waivers import Conflicts, conflicts_in, waive
from stations.models import Link, LinkEnd, LinkVersion


@dataclass(frozen=True)
class _Undoing:
    link: Link
    now: LinkDesign
    restored: register.Entry | None  # None for a link that the approval made


def conflicts(project: Project) -> Conflicts:
    """Others may since have been given what the earlier versions had."""
    return _conflicts(project, _undoings(project))


@transaction.atomic
def annul(
    *, project: Project, actor: User, reason: str, waiver: str = "", shown: Iterable[ClaimKey] = ()
) -> None:
    lock_band()
    transitions.begin(project, Action.ANNUL, actor)
    reason = required(reason)
    undoings = _undoings(project)
    for undoing in undoings:
        if (later := Project.objects.last_approval_of(undoing.link)) and later != project:
            raise Refused(
                _("Project %(protocol)s has changed link %(link)s since. Annul that one first.")
                % {"protocol": later.protocol, "link": undoing.link}
            )
    waived = waive(_conflicts(project, undoings), waiver, shown)

    kind, protocol = RegisterEvent.Kind.ANNULLED, project.protocol
    for undoing in undoings:
        if undoing.restored is None:
            licences.end(undoing.link, kind, actor, reason, protocol)
    entries = _off_shared_stations([each.restored for each in undoings if each.restored])
    register.write(entries=entries, kind=kind, actor=actor, document=protocol, reason=reason)
    transitions.finish(project, Action.ANNUL, actor, reason, waived)
    url = project.get_absolute_url()
    tell(project.operator.members(), "annulled", url, project=project, reason=reason)
    notices.tell_outcome(project)


def _undoings(project: Project) -> list[_Undoing]:
    """A link that has left the register since stays out. A renewal since stays in force."""
    undoings = []
    for granted in LinkVersion.objects.filter(event__in=project.register_events()):
        versions = granted.link.versions.with_design()
        if (current := versions.current().first()) is None:
            continue
        restored = None
        if earlier := versions.filter(number=granted.number - 1).first():
            renewed = current.licence_ends_on != granted.licence_ends_on
            ends_on = (current if renewed else earlier).licence_ends_on
            restored = register.Entry(granted.link, register.design_of(earlier), ends_on)
        undoings.append(_Undoing(granted.link, register.design_of(current), restored))
    return undoings


def _conflicts(project: Project, undoings: list[_Undoing]) -> Conflicts:
    restored = [
        OtherLink(each.link.reference, each.restored.design, baseline=each.now)
        for each in undoings
        if each.restored
    ]
    context = Context(
        rule_set=project.rule_set,
        leave_out=frozenset((Claim.Kind.LICENSED.value, u.link.reference) for u in undoings),
        before_place=0,  # A project that is still waiting is studied again before it is granted.
    )
    snapshot = Snapshot()
    return conflicts_in(
        judge(
            link.design,
            replace(context, other_links=tuple(each for each in restored if each is not link)),
            baseline=link.baseline,
            totals=False,
            snapshot=snapshot,
        )
        for link in restored
    )


def _off_shared_stations(entries: list[register.Entry]) -> list[register.Entry]:
    """A station moves back with its links, unless a newer link stands on it where it is now."""
    others = LinkEnd.objects.filter(version__valid_to=None).exclude(
        version__link__in=[entry.link for entry in entries]
    )

    def placed(end: End) -> End:
        if end.station_id is None or end.lat is None or end.lon is None:
            return end
        elsewhere = others.filter(station=end.station_id).exclude(lat=end.lat, lon=end.lon)
        return replace(end, station_id=None) if elsewhere.exists() else end

    return [
        replace(e, design=replace(e.design, a=placed(e.design.a), b=placed(e.design.b)))
        for e in entries
    ]
