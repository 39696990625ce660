"""What the workflow has built on an import, in words. Any of it keeps the import in place."""

from collections.abc import Iterator
from itertools import compress

import numpy as np
from django.utils.translation import gettext as _

from channels import register
from channels.design import LinkDesign
from channels.earth_stations.undoing import EarthStationUndoing
from channels.imports.undoing import Undoing
from channels.models import (
    Claim,
    RegisterEvent,
    RegisterImport,
    Reservation,
    ReservationEvent,
    RuleSet,
)
from channels.study import judge
from channels.study.context import ClaimKey, Context, Kind, OtherLink
from channels.study.surroundings.region import Region
from projects.models import Event, Hold, Project, ProjectRequest, Renewal, Review
from projects.workflow.states import IN_QUEUE, Action, State
from stations.models import LinkVersion


def open_business(undoing: Undoing) -> list[str]:
    """The projects, requests and renewals that are under way for its links."""
    found = []
    holds = Hold.objects.filter(link__in=undoing.link_ids)
    for hold in holds.select_related("link", "project__operator").order_by("pk"):
        project = hold.project
        message = _("Project %(protocol)s is changing link %(link)s.")
        if project.state == State.DRAFT:  # Staff may not read its title.
            message = _("A draft of %(operator)s is changing link %(link)s.")
        names = {"protocol": project.protocol, "operator": project.operator, "link": hold.link}
        found.append(message % names)
    requests = ProjectRequest.objects.unanswered().filter(link__in=undoing.link_ids)
    for request in requests.select_related("link"):
        found.append(_("A project has been requested for link %(link)s.") % {"link": request.link})
    for renewal in (
        Renewal.objects.pending().filter(link__in=undoing.link_ids).select_related("link")
    ):
        found.append(_("Link %(link)s has a renewal to decide.") % {"link": renewal.link})
    return found


def waivers(undoing: Undoing) -> list[str]:
    """The waivers that have been written since, of conflicts with its links."""
    found = []
    for decision, keys in _waivers_since(undoing.job):
        references = [reference for kind, reference in keys if kind == Claim.Kind.LICENSED]
        for link in undoing.links.filter(reference__in=references).order_by("reference"):
            message = _("The decision on %(subject)s waived a conflict with link %(link)s.")
            found.append(message % {"subject": decision, "link": link})
    return found


def earth_station_waivers(undoing: EarthStationUndoing) -> list[str]:
    """The waivers that have been written since, of conflicts with its earth stations."""
    references = {station.reference for station in undoing.stations}
    message = _("The decision on %(subject)s waived a conflict with earth station %(station)s.")
    found = []
    for decision, keys in _waivers_since(undoing.job):
        for kind, reference in keys:
            if kind == Claim.Kind.EARTH_STATION and reference in references:
                found.append(message % {"subject": decision, "station": reference})
    return found


def channels_taken_since(undoing: Undoing) -> list[str]:
    """What has been filed or granted since, on channels that the restored links would take back."""
    newcomers = list(_newcomers(undoing))
    if not newcomers:
        return []
    links_by_end, positions = [], []
    for version, design in register.with_designs(undoing.restored):
        for position in design.positions:
            links_by_end.append(OtherLink(version.link.reference, design))
            positions.append(position)
    lats, lons = np.array(positions).T

    found = []
    for name, own_claims, design, rule_set in newcomers:
        reach_km = max(rule_set.reach_km, rule_set.axis_reach_km)
        inside = Region.around(design.positions, reach_km).holds(lats, lons)
        near = tuple({link.reference: link for link in compress(links_by_end, inside)}.values())
        if not near:
            continue
        replaced = {(Kind.LICENSED.value, link.reference) for link in near}
        context = Context(
            rule_set=rule_set,
            leave_out=frozenset(own_claims | replaced),
            before_place=0,
            other_links=near,
        )
        for conflict in judge(design, context, totals=False).conflicts:
            if conflict.party.kind == Kind.PROJECT:
                message = _("%(subject)s came since, and conflicts with link %(link)s as it was.")
                found.append(message % {"subject": name, "link": conflict.party.reference})
    return list(dict.fromkeys(found))


def _waivers_since(job: RegisterImport) -> Iterator[tuple[str, list[ClaimKey]]]:
    """Each with its protocol or reservation. That of an annulled approval has gone with it."""
    since = job.written_at
    reviews = Review.objects.filter(decided_at__gte=since, revision__project__state=State.APPROVED)
    yield from reviews.exclude(waived=[]).values_list("revision__project__protocol", "waived")
    annulments = Event.objects.filter(at__gte=since, action=Action.ANNUL)
    yield from annulments.exclude(waived=[]).values_list("project__protocol", "waived")
    grants = ReservationEvent.objects.filter(
        at__gte=since, reservation__in=Reservation.objects.in_force()
    )
    yield from grants.exclude(waived=[]).values_list("reservation__reference", "waived")


def _newcomers(undoing: Undoing) -> Iterator[tuple[str, set[ClaimKey], LinkDesign, RuleSet]]:
    """Each hop licensed, reserved or filed since: its name, claims, design and rule set."""
    if not undoing.restored.exists():
        return
    since = undoing.job.written_at
    decided = RegisterEvent.objects.filter(
        at__gte=since, kind__in=[RegisterEvent.Kind.APPROVED, RegisterEvent.Kind.ANNULLED]
    )
    licensed = LinkVersion.objects.current().filter(link__in=decided.values("link"))
    for version, design in register.with_designs(licensed):
        reference = version.link.reference
        approval = Project.objects.last_approval_of(version.link)
        rule_set = approval.rule_set if approval else RuleSet.objects.default()
        name = f"{reference} ({approval.protocol})" if approval else reference
        yield name, {(Kind.LICENSED.value, reference)}, design, rule_set.for_filing()

    grants = ReservationEvent.objects.filter(at__gte=since, kind=ReservationEvent.Kind.GRANTED)
    for reservation in Reservation.objects.in_force().filter(events__in=grants):
        own = {(Kind.RESERVED.value, reservation.reference)}
        yield reservation.reference, own, reservation.design, reservation.rule_set.for_filing()

    for project in Project.objects.filter(state__in=IN_QUEUE, revision__submitted_at__gte=since):
        for link in project.revision.dossier.links if project.revision else ():
            yield project.protocol, set(), link.design, project.rule_set.for_filing()
