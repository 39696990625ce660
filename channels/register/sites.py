"""Which station each end of a link stands at. For `writing`, under the band's lock."""

from collections.abc import Sequence

from django.db.models.expressions import RawSQL

from channels.design import End
from channels.register import bulk
from stations.models import Link, LinkEnd, Station

_SITE_COLUMNS = ["name", "lat", "lon", "ground_m"]


def place_at_stations(ends: Sequence[tuple[Link, End]]) -> list[int]:
    """The id of each end's station: the one that it names, or else one found or made for it."""
    # Since a draft named its station, that may have been deleted or handed over.
    named = Station.objects.filter(pk__in={end.station_id for _link, end in ends if end.station_id})
    owned = set(named.values_list("pk", "operator"))
    station_ids: dict[int, int] = {}  # by the end's index
    without_station = []
    for index, (link, end) in enumerate(ends):
        if end.station_id and (end.station_id, link.operator_id) in owned:
            station_ids[index] = end.station_id
        else:
            without_station.append(index)
    _move_stations([ends[index][1] for index in station_ids])
    found = find_stations([ends[index] for index in without_station])
    station_ids.update(zip(without_station, found, strict=True))
    return [station_ids[index] for index in range(len(ends))]


def find_stations(ends: Sequence[tuple[Link, End | LinkEnd]]) -> list[int]:
    """The id of each end's station. Ends of one holder, with one name and position, share one."""
    # An array has one type, and a design may give a whole degree as an int.
    latitudes = list({float(end.lat) for _link, end in ends if end.lat is not None})
    nearby = Station.objects.filter(lat__in=RawSQL("SELECT unnest(%s::float8[])", [latitudes]))
    station_ids = {}
    for pk, operator_id, holder, *site in nearby.values_list(
        "pk", "operator", "holder", "name", "lat", "lon"
    ):
        station_ids[operator_id or holder, *site] = pk

    keys = [(link.operator_id or link.holder, end.name, end.lat, end.lon) for link, end in ends]
    new_stations = {}
    for key, (link, end) in zip(keys, ends, strict=True):
        if key not in station_ids and key not in new_stations:
            new_stations[key] = bulk.new(
                Station,
                holder=link.holder,
                operator_id=link.operator_id,
                name=end.name,
                lat=end.lat,
                lon=end.lon,
                ground_m=end.ground_m,
                from_register=True,
            )
    bulk.insert(list(new_stations.values()))
    for key, station in new_stations.items():
        station_ids[key] = station.pk
    return [station_ids[key] for key in keys]


def _move_stations(ends: Sequence[End]) -> None:
    """A station follows the ends that name it: this is how a relocation takes effect."""
    stations = {
        end.station_id: Station(pk=end.station_id, **{c: getattr(end, c) for c in _SITE_COLUMNS})
        for end in ends
    }
    Station.objects.bulk_update(stations.values(), _SITE_COLUMNS)
