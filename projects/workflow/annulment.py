"""Undoes a mistaken approval: new links leave the register, and changed ones are restored."""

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
from projects.models import Project, Ruling
from projects.workflow import basis, blocks, notices, pending_changes, transitions
from projects.workflow.basis import Basis
from projects.workflow.reasons import required
from projects.workflow.states import Action
from projects.workflow.waivers import Conflicts, conflicts_in, waive
from stations.models import Link, LinkEnd, LinkVersion


@dataclass(frozen=True)
class _Undoing:
    """What an annulment does to one link."""

    link: Link
    current_design: LinkDesign
    restored: register.Entry | None  # None for a link that the approval made


def conflicts(project: Project) -> Conflicts:
    """The conflicts that restoring the earlier versions would bring.

    Others may since have been given the channels that those versions had.
    """
    return _conflicts(project, _undoings(project))


@transaction.atomic
def annul(
    *,
    project: Project,
    actor: User,
    reason: str,
    waiver: str = "",
    shown: Iterable[ClaimKey] = (),
    seen: Basis | None = None,
) -> None:
    """Annul an approval. The `waiver` covers the conflicts that were `shown`, and no others."""
    lock_band()
    transitions.begin(project, Action.ANNUL, actor)
    reason = required(reason)
    undoings = _undoings(project)
    _refuse_if_changed_since(project, undoings)
    found = _conflicts(project, undoings)
    waived = waive(found, waiver, shown)
    basis.of_conflicts(found.values()).refuse_unless(seen)

    kind, protocol = RegisterEvent.Kind.ANNULLED, project.protocol
    entries = []
    for undoing in undoings:
        if undoing.restored:
            entries.append(undoing.restored)
        else:
            licences.end(undoing.link, kind, actor, reason, protocol)
    entries = _off_shared_stations(entries)
    register.write(entries=entries, kind=kind, actor=actor, document=protocol, reason=reason)
    pending_changes.release(link_ids=[undoing.link.pk for undoing in undoings])
    transitions.finish(project, Action.ANNUL, actor, reason, waived)
    ruling = Ruling.objects.issue_annulment(project=project, actor=actor)
    told = {"project": project, "reason": reason, "ruling": ruling}
    tell(project.operator.members(), "annulled", project.get_absolute_url(), **told)
    notices.tell_outcome(project)
    blocks.tell_of_waiver(found, waived, grantee=project.operator, reference=protocol)


def _undoings(project: Project) -> list[_Undoing]:
    """What to do to each link of the approval. One that has left the register since stays out."""
    undoings = []
    for granted in LinkVersion.objects.filter(event__in=project.register_events()):
        versions = granted.link.versions.with_design()
        current = versions.current().first()
        if current is None:
            continue
        restored = None
        earlier = versions.filter(number=granted.number - 1).first()
        if earlier:
            ends_on = earlier.licence_ends_on
            if current.licence_ends_on != granted.licence_ends_on:  # A renewal stays in force.
                ends_on = current.licence_ends_on
            restored = register.Entry(granted.link, register.design_of(earlier), ends_on)
        undoings.append(_Undoing(granted.link, register.design_of(current), restored))
    return undoings


def _refuse_if_changed_since(project: Project, undoings: list[_Undoing]) -> None:
    for undoing in undoings:
        last_approval = Project.objects.last_approval_of(undoing.link)
        if last_approval and last_approval != project:
            raise Refused(
                _("Project %(protocol)s has changed link %(link)s since. Annul that one first.")
                % {"protocol": last_approval.protocol, "link": undoing.link}
            )


def _conflicts(project: Project, undoings: list[_Undoing]) -> Conflicts:
    """Judge each restored design against the register and the other restored ones."""
    own_claims, restored_links, designs = set(), [], []
    for undoing in undoings:
        reference, current = undoing.link.reference, undoing.current_design
        own_claims.add((Claim.Kind.LICENSED.value, reference))
        if undoing.restored:
            restored_links.append(OtherLink(reference, undoing.restored.design, baseline=current))
            designs += [undoing.restored.design, current]

    snapshot = Snapshot(designs=designs)
    verdicts = []
    for link in restored_links:
        context = Context(
            rule_set=project.rule_set.for_filing(),
            leave_out=frozenset(own_claims),
            before_place=0,  # No waiting project counts: each is studied again at its approval.
            other_links=tuple(other for other in restored_links if other is not link),
        )
        verdicts.append(
            judge(link.design, context, baseline=link.baseline, totals=False, snapshot=snapshot)
        )
    return conflicts_in(verdicts)


def _off_shared_stations(entries: list[register.Entry]) -> list[register.Entry]:
    """Detach each restored end from its station if a newer link keeps that station elsewhere.

    Any other station moves back with its links.
    """
    current_ends = LinkEnd.objects.filter(version__valid_to=None)
    other_ends = current_ends.exclude(version__link__in=[entry.link for entry in entries])

    def detached_if_shared(end: End) -> End:
        if end.station_id is None or end.lat is None or end.lon is None:
            return end
        if other_ends.filter(station=end.station_id).exclude(lat=end.lat, lon=end.lon).exists():
            return replace(end, station_id=None)
        return end

    detached = []
    for entry in entries:
        a, b = detached_if_shared(entry.design.a), detached_if_shared(entry.design.b)
        detached.append(replace(entry, design=replace(entry.design, a=a, b=b)))
    return detached
