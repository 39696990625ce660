"""Puts the earth stations back as they were before an import, through new events."""

from typing import Any

from django.utils.translation import gettext as _

from accounts.models import User
from channels.earth_stations import writing
from channels.earth_stations.design import EarthStationDesign
from channels.earth_stations.writing import EarthStationEntry
from channels.imports.undoing import MOST_NAMED
from channels.models import EarthStation, EarthStationEvent, EarthStationVersion, RegisterImport

Kind = EarthStationEvent.Kind


class EarthStationUndoing:
    """What undoing one import would do. To be carried out under the band's lock."""

    def __init__(self, job: RegisterImport) -> None:
        self.job = job
        first_id, last_id = job.first_event_id or 0, job.last_event_id or 0
        written = EarthStationEvent.objects.filter(pk__range=(first_id, last_id))
        self.stations = list(EarthStation.objects.filter(events__in=written))
        history = EarthStationEvent.objects.filter(station__in=self.stations)
        self._since = history.filter(pk__gt=last_id)

        before = history.of_versions().filter(pk__lt=first_id).order_by("pk")
        last_versions = dict(before.values_list("station", "version"))
        self.removed = [each for each in self.stations if last_versions.get(each.pk) is None]
        ended_ids = set(last_versions.values()) - {None}
        self.restored = EarthStationVersion.objects.filter(pk__in=ended_ids).for_lists()

    def obstacles(self) -> list[str]:
        """In words, what has been done to its stations since and would be lost."""
        still_given = self._since.filter(kind=Kind.GIVEN, station__operator__isnull=False)
        later = self._since.standing().of_versions() | still_given
        obstacles = []
        for event in later.select_related("station")[:MOST_NAMED]:
            what = event.get_kind_display()
            if event.document:
                what = f"{what} ({event.document})"
            message = _("Earth station %(station)s has changed since: %(event)s.")
            obstacles.append(message % {"station": event.station, "event": what})
        return obstacles

    def carry_out(self, actor: User, reason: str) -> None:
        cause: dict[str, Any] = {"actor": actor, "document": self.job.name, "reason": reason}
        writing.remove(stations=self.removed, kind=Kind.UNDONE, **cause)
        entries = []
        for version in self.restored:
            design = EarthStationDesign.of(version)
            entries.append(EarthStationEntry(version.station, version.holder, design))
        writing.write(entries=entries, kind=Kind.UNDONE, **cause)
        self.job.mark_undone(actor, reason)
