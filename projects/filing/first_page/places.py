"""What a tower's box may hold: a position, one of the user's stations, a town or a known site."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from accounts.access import Visitor, operators_of
from channels.design import End
from stations.gazetteer import nearest_town, towns_like, towns_named
from stations.models import LinkEnd, Station
from stations.spelling import Misspelt, figure, fold, quoted
from stations.spelling.positions import looks_like_position, named_position, parse_position

LONGEST_NAME = 200
_MOST_OF_A_KIND = 4
_FAR_FROM_ANY_TOWN_KM = 500
_NAMED_POSITION = re.compile(r"(?P<name>.*[^ ]) *\((?P<position>[^()]+)\)")


@dataclass(frozen=True)
class TowerPlace:
    end: End
    note: str  # how the box was understood


@dataclass(frozen=True)
class PlaceSuggestion:
    label: str
    origin: str
    text: str  # what it puts in the box


def find_place(text: str, user: Visitor) -> TowerPlace:
    """The one place that a box's text means, or `Misspelt`."""
    stations = Station.objects.filter(operator__in=operators_of(user), name__mentions=text)
    own = [station for station in stations if fold(station.name) == fold(text)]
    if len({(station.lat, station.lon) for station in own}) > 1:
        raise Misspelt(_("Several of your stations have this name. Choose one from the list."))
    if own:
        end = End(name=own[0].name, lat=own[0].lat, lon=own[0].lon, ground_m=own[0].ground_m)
        return TowerPlace(end, f"{_('Your station')} · {_near_a_town(end)}")

    named = _NAMED_POSITION.fullmatch(text)
    if named and looks_like_position(named["position"]):
        return _at(named["position"], named["name"][:LONGEST_NAME])
    if looks_like_position(text):
        return _at(text)
    return _town(text)


def suggestions(text: str, user: Visitor) -> list[PlaceSuggestion]:
    """The user's stations, the towns and the licensed sites whose names have the text."""
    stations = Station.objects.filter(operator__in=operators_of(user), name__mentions=text)
    own = list(stations.order_by("name")[:_MOST_OF_A_KIND])
    names = [fold(station.name) for station in own]
    found = []
    for station in own:
        box_text = station.name
        if names.count(fold(station.name)) > 1:
            box_text = named_position(station.name, station.lat, station.lon)
        found.append(PlaceSuggestion(station.name, _("Your station"), box_text))
    if not fold(text):
        return found

    for town in towns_like(text, _MOST_OF_A_KIND):
        found.append(PlaceSuggestion(str(town), _("Town"), str(town)))
    sites = (
        LinkEnd.objects.filter(name__mentions=text, version__valid_to=None)
        .values_list("name", "lat", "lon", "version__link__holder")
        .order_by("name")
        .distinct("name", "lat", "lon")
    )
    for name, lat, lon, holder in sites[:_MOST_OF_A_KIND]:
        if fold(name) not in names:
            found.append(PlaceSuggestion(name, holder, named_position(name, lat, lon)))
    return found


def _at(position: str, name: str = "") -> TowerPlace:
    lat, lon = parse_position(position)
    end = End(name=name, lat=lat, lon=lon)
    return TowerPlace(end, _near_a_town(end))


def _town(text: str) -> TowerPlace:
    towns = towns_named(text)
    if len(towns) > 1:
        raise Misspelt(_("Add the state: %(towns)s."), towns="; ".join(map(str, towns)))
    if not towns:
        raise Misspelt(
            _("%(text)s is not a position, a town or one of your stations."), text=quoted(text)
        )
    [town] = towns
    note = _("The centre of %(town)s. Drag the pin.") % {"town": town}
    return TowerPlace(End(name=town.name, lat=town.lat, lon=town.lon), note)


def _near_a_town(end: End) -> str:
    town, distance_km = nearest_town(end.lat or 0, end.lon or 0)
    if distance_km > _FAR_FROM_ANY_TOWN_KM:
        return _("Far from Brazil. Is a minus sign missing?")
    if round(distance_km) == 0:
        return _("In the centre of %(town)s") % {"town": town}
    return _("%(km)s km from the centre of %(town)s") % {"km": figure(distance_km), "town": town}
