"""An operator's own list of stations. One that carries a licensed link moves only by a project."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import IO, Any

from django.db import transaction
from django.db.models import Count, OuterRef, QuerySet, Subquery
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from accounts.access import operators_of, require_member
from accounts.errors import Refused
from accounts.models import Operator, User
from accounts.operators import lock_operator
from stations.ground import is_same_ground
from stations.models import LinkEnd, Station
from stations.placemarks import is_kml, read_placemarks
from stations.spelling import fold, quoted
from stations.tables import columns, limits
from stations.tables.layout import Layout
from stations.tables.problems import Complaint, Unreadable
from stations.tables.reading import Row, read_table
from stations.tables.remarks import Remark, RemarkTopic

STATION_TABLE = Layout(
    [columns.NAME, columns.LAT, columns.LON, columns.GROUND], most_rows=limits.STATION_ROWS
)
# About 30 cm: more than rounding to a hundredth of a second moves a position.
_SAME_PLACE_DEG = 3e-6


@dataclass
class Imported:
    added: int = 0
    updated: int = 0
    unchanged: int = 0
    in_use: list[str] = field(default_factory=list)  # these differ, and were left as they are
    remarks: list[Remark] = field(default_factory=list)


def stations_of(user: User) -> QuerySet[Station]:
    """Each with `link_count`, the number of licensed links that it carries."""
    # A subquery, so that a list counts only for the stations on its page.
    licensed = LinkEnd.objects.filter(station=OuterRef("pk"), version__valid_to=None)
    count = licensed.values("station").annotate(links=Count("version", distinct=True))
    stations = Station.objects.filter(operator__in=operators_of(user))
    return stations.annotate(link_count=Coalesce(Subquery(count.values("links")), 0))


def is_at(station: Station, lat: float, lon: float) -> bool:
    return max(abs(station.lat - lat), abs(station.lon - lon)) < _SAME_PLACE_DEG


class StationIndex:
    """Finds stations by name and by place, quickly even if thousands share a name or have none."""

    def __init__(self, stations: Iterable[Station]) -> None:
        self._by_name: defaultdict[str, list[Station]] = defaultdict(list)
        self._by_square: defaultdict[tuple[str, int, int], list[Station]] = defaultdict(list)
        for station in stations:
            self.add(station)

    def add(self, station: Station) -> None:
        name = fold(station.name)
        self._by_name[name].append(station)
        self._by_square[name, _square(station.lat), _square(station.lon)].append(station)

    def named(self, name: str) -> list[Station]:
        return self._by_name.get(fold(name), [])

    def find(self, name: str, lat: float, lon: float) -> Station | None:
        name, y, x = fold(name), _square(lat), _square(lon)
        for square in product([name], (y, y - 1, y + 1), (x, x - 1, x + 1)):
            for station in self._by_square.get(square, []):
                if is_at(station, lat, lon):
                    return station
        return None


def _square(degrees: float) -> int:
    return math.floor(degrees / _SAME_PLACE_DEG)


@transaction.atomic
def add_station(*, operator: Operator, by: User, **site: Any) -> Station:
    require_member(by, operator)
    lock_operator(operator)
    twin = operator.stations.filter(name=site["name"], lat=site["lat"], lon=site["lon"]).first()
    if twin:
        raise Refused(_("You already have a station with this name and position."))
    return Station.objects.create(operator=operator, holder=operator.name, **site)


@transaction.atomic
def change_station(*, station: Station, by: User, **site: Any) -> None:
    _lock_unused(station, by)
    Station.objects.filter(pk=station.pk).update(**_on_its_own_ground(site, station))


@transaction.atomic
def delete_station(*, station: Station, by: User) -> None:
    _lock_unused(station, by)
    if station.ends.exists():  # the register's history still refers to it
        Station.objects.filter(pk=station.pk).update(operator=None)
    else:
        station.delete()


def read_stations(file: IO[bytes]) -> tuple[list[Row], list[Remark]]:
    """The rows of a table or the pins from Google Earth, and what to tell the user about them."""
    if is_kml(file):
        return read_placemarks(file)
    reading = read_table(file, STATION_TABLE)
    reading.check()
    return reading.rows, reading.remarks


@transaction.atomic
def import_stations(*, rows: Sequence[Row], operator: Operator, move: bool, by: User) -> Imported:
    """All or nothing. A known name at another position is refused, unless `move` allows it."""
    require_member(by, operator)
    lock_operator(operator)
    index = StationIndex(operator.stations.select_for_update())
    in_use = set(operator.stations.filter(ends__in=LinkEnd.objects.filter(version__valid_to=None)))
    names = Counter(fold(row.values.get("name", "")) for row in rows)
    result, problems, new = Imported(), [], []
    for row in rows:
        name, site = row.values.get("name", ""), row.values
        known = index.find(name, site["lat"], site["lon"])
        if known:
            site = {key: value for key, value in site.items() if key == "ground_m"}
        elif fold(name) and names[fold(name)] == len(index.named(name)) == 1:
            [known] = index.named(name)
            if not move and known not in in_use:
                message = _("You have a station named %(name)s at another position.")
                problems.append(Complaint(message % {"name": quoted(known.name)}, row.number))
        if not known:
            new.append(Station(operator=operator, holder=operator.name, **site))
            index.add(new[-1])
        elif not known.pk:
            result.unchanged += 1
            result.remarks.append(Remark(RemarkTopic.REPEAT, name, row.number))
        elif all(getattr(known, key) == value for key, value in site.items()):
            result.unchanged += 1
        elif known in in_use:
            result.in_use.append(str(known))
        else:
            site = _on_its_own_ground(site, known)
            result.updated += Station.objects.filter(pk=known.pk).update(**site)
    if problems:
        raise Unreadable(*problems)
    result.added = len(Station.objects.bulk_create(new, batch_size=2000))
    return result


def _on_its_own_ground(site: dict[str, Any], was: Station) -> dict[str, Any]:
    """A station's new values, without the altitude of a place that it leaves."""
    position = site.get("lat", was.lat), site.get("lon", was.lon)
    keeps_altitude = site.get("ground_m", was.ground_m) == was.ground_m
    if keeps_altitude and not is_same_ground(position, (was.lat, was.lon)):
        return site | {"ground_m": None}
    return site


def _lock_unused(station: Station, by: User) -> None:
    own = Station.objects.filter(operator__in=operators_of(by), pk=station.pk)
    if not own.select_for_update().exists():
        raise Refused(_("This station is no longer on your list."))
    if station.ends.filter(version__valid_to=None).exists():
        raise Refused(
            _("This station carries a licensed link. To move it, file a change to the link.")
        )
