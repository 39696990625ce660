"""What an audit needs to know of the earth stations' history."""

from collections.abc import Sequence
from datetime import datetime

from channels.models import AuditConflict, EarthStationEvent, RegisterEvent

Kind = EarthStationEvent.Kind


def edited_since(moment: datetime) -> bool:
    """Whether staff have entered, changed or removed one."""
    by_hand = [Kind.ENTERED, Kind.CHANGED, Kind.REMOVED]
    return EarthStationEvent.objects.filter(kind__in=by_hand, at__gt=moment).exists()


def trace_to_earth_stations(conflicts: Sequence[AuditConflict]) -> None:
    """Where an earth station came after the link that it hears, name the station's file, if any."""
    heard = [conflict for conflict in conflicts if conflict.receiver.is_earth_station]
    if not heard:
        return
    link_events = RegisterEvent.objects.standing().filter(
        link__in={conflict.link_id for conflict in heard} - {None},
        kind__in=[RegisterEvent.Kind.IMPORTED, RegisterEvent.Kind.APPROVED],
    )
    links_came_at = dict(link_events.order_by("pk").values_list("link", "at"))
    station_events = EarthStationEvent.objects.standing().of_versions()
    station_events = station_events.filter(
        station__reference__in={conflict.receiver.reference for conflict in heard}
    )
    arrivals = {each.station.reference: each for each in station_events.select_related("station")}
    for conflict in heard:
        arrival = arrivals.get(conflict.receiver.reference)
        link_came_at = links_came_at.get(conflict.link_id or 0)
        if arrival and link_came_at and arrival.at > link_came_at:
            conflict.imported_from = arrival.document
