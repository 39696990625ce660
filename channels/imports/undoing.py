"""Puts the register back as it was before an import, through new events.

This knows only the register. `projects.keeping.undo` adds what the workflow has built on it.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from accounts.models import User
from channels import register
from channels.design import LinkDesign
from channels.imports.jobs import events_of
from channels.imports.report import Outcome
from channels.models import RegisterEvent, RegisterImport
from channels.register import BATCH_LINKS
from channels.register.ownership import Owners, given_links
from stations.models import Link, LinkEnd, LinkVersion, Station

Kind = RegisterEvent.Kind

MOST_NAMED = 20
_LINK_COLUMNS = ("holder ", "fistel ")  # as a report's details begin


class Undoing:
    """What undoing one import would do. To be carried out under the band's lock."""

    def __init__(self, job: RegisterImport) -> None:
        self.job = job
        self.events = events_of(job)
        # As lists, not subqueries: just after an import, the planner's statistics are stale.
        self.link_ids = list(self.events.values_list("link", flat=True))
        self.links = Link.objects.filter(pk__in=self.link_ids)
        history = RegisterEvent.objects.filter(link__in=self.link_ids)
        self._since = history.filter(pk__gt=job.last_event_id or 0)

        before = history.of_versions().filter(pk__lt=job.first_event_id or 0).order_by("pk")
        last_versions = dict(before.values_list("link", "version"))
        self.removed_ids = [pk for pk in self.link_ids if last_versions.get(pk) is None]
        # The versions that the import ended, by updating their links or by merging them away.
        self.restored = LinkVersion.objects.filter(pk__in=set(last_versions.values()) - {None})

    def obstacles(self) -> list[str]:
        """In words, what has been done in the register since and would be lost."""
        obstacles = []
        later = self._later_events().select_related("link")
        for event in later[:MOST_NAMED]:
            what = event.get_kind_display()
            if event.document:
                what = f"{what} ({event.document})"
            message = _("Link %(link)s has changed since: %(event)s.")
            obstacles.append(message % {"link": event.link, "event": what})
        if len(obstacles) == MOST_NAMED and later.count() > MOST_NAMED:
            more = later.count() - MOST_NAMED
            obstacles.append(_("Further changes to its links: %(count)d.") % {"count": more})
        if self._has_lost_holders():
            obstacles.append(
                _("It updated links before Visada recorded their former holders, which are lost.")
            )
        return obstacles

    def carry_out(self, actor: User, reason: str, show_percent: Callable[[int], None]) -> None:
        job = self.job
        cause: dict[str, Any] = {"actor": actor, "document": job.name, "reason": reason}
        done = 0
        link_ids = iter(self.removed_ids)
        while removed := list(islice(link_ids, BATCH_LINKS)):
            register.remove_all(link_ids=removed, kind=Kind.UNDONE, **cause)
            done += len(removed)
            show_percent(99 * done // len(self.link_ids))
        entries = self._entries()
        while restored := list(islice(entries, BATCH_LINKS)):
            register.write(entries=restored, kind=Kind.UNDONE, **cause)
            done += len(restored)
            show_percent(99 * done // len(self.link_ids))
        self._release_stations()
        job.mark_undone(actor, reason)

    def _release_stations(self) -> None:
        """Take out of operators' lists the stations that only this import had put there."""
        is_licensed = Q(version__valid_to=None)
        is_earlier = Q(version__event__pk__lt=self.job.first_event_id or 0)
        other_ends = LinkEnd.objects.filter(is_licensed | is_earlier, station=OuterRef("pk"))
        listed = Station.objects.filter(from_register=True, operator__isnull=False)
        brought_in = listed.filter(~Exists(other_ends), ends__version__link__in=self.link_ids)
        brought_in.update(operator=None)  # the register's history still refers to them

    def _later_events(self) -> QuerySet[RegisterEvent]:
        """A Fistel number hands a link over by itself, and a gift may have been taken back."""
        versions = self._since.standing().of_versions()
        return versions | self._since.filter(kind=Kind.GIVEN, link__in=given_links())

    def _has_lost_holders(self) -> bool:
        """Whether an update has no record of the holder, and no report shows that it kept it."""
        unrecorded = self.events.filter(kind=Kind.IMPORTED, former_source="")
        if set(unrecorded.values_list("link", flat=True)) <= set(self.removed_ids):
            return False
        if self.job.report is None:
            return True
        for item in self.job.report.items.get(Outcome.UPDATED, []):
            if item.detail.startswith(_LINK_COLUMNS):
                return True
        return False

    def _entries(self) -> Iterator[register.Entry]:
        owners = Owners()
        recorded = self.events.exclude(former_source="")
        formers = {}
        for link_id, *former in recorded.values_list(
            "link", "former_holder", "former_fistel", "former_source"
        ):
            formers[link_id] = former
        for version, design in register.with_designs(self.restored.order_by("link")):
            link = version.link
            if link.pk in formers:
                link.holder, fistel, link.source = formers[link.pk]
                owners.set_fistel(link, fistel)
            yield register.Entry(link, _without_stations(design), version.licence_ends_on)


def _without_stations(design: LinkDesign) -> LinkDesign:
    """Its ends find stations by their place, so none that has moved since is dragged back."""
    a, b = replace(design.a, station_id=None), replace(design.b, station_id=None)
    return replace(design, a=a, b=b)
