"""Finds known sites by name, so that a designer need not type their positions again."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from django.db.models import Q
from django.forms import BoundField
from django.utils.translation import gettext as _

from channels.design import End
from projects.filing.forms.stations import StationsForm
from stations.choices import Side
from stations.models import LinkEnd, LinkVersion, Station
from stations.spelling import fold, format_number

_MOST_FOUND = 6
_LONGEST_SEARCH = 100


@dataclass(frozen=True)
class FoundSite:
    site: End
    origin: str  # where it is known from, in words
    fill: str  # the value of the button that types it into the stations form


@dataclass(frozen=True)
class SitePicker:
    """One end's part of the stations form, with the sites that its search found."""

    side: Side
    fields: dict[str, BoundField]
    query: str
    found: list[FoundSite]
    clear: str  # the value of the button that empties the fields


def site_pickers(
    form: StationsForm,
    texts: Mapping[str, str],
    *,
    operator_ids: Sequence[int],
    in_project: Sequence[End] = (),
) -> list[SitePicker]:
    """A picker for each end. An end that is still blank lists known sites without a search."""
    form.is_valid()
    pickers = []
    for side, fields in form.ends():
        query = texts.get(f"{side}_find", "").replace("\0", "").strip()[:_LONGEST_SEARCH]
        is_blank = not (fields["name"].value() or fields["lat"].value())
        found = []
        if query or is_blank:
            found = _find(query, side, operator_ids, in_project)
        pickers.append(SitePicker(side, fields, query, found, clear=_fill(side, End())))
    return pickers


def _find(
    query: str, side: Side, operator_ids: Sequence[int], in_project: Sequence[End]
) -> list[FoundSite]:
    """The first few distinct sites: the project's, then the operator's, then the register's."""
    matches = [*_project_sites(query, in_project), *_own_stations(query, operator_ids)]
    if query:
        matches += _licensed_sites(query)
    found, listed = [], set()
    for site, origin in matches:
        if (site.name, site.position) not in listed:
            listed.add((site.name, site.position))
            found.append(FoundSite(site, origin, _fill(side, site)))
    return found[:_MOST_FOUND]


def _project_sites(query: str, ends: Sequence[End]) -> Iterator[tuple[End, str]]:
    for end in ends:
        if end.position and fold(query) in fold(end.name):
            yield end, _("In this project")


def _own_stations(query: str, operator_ids: Sequence[int]) -> Iterator[tuple[End, str]]:
    stations = Station.objects.filter(name__mentions=query, operator__in=operator_ids)
    for station in stations.order_by("name")[:_MOST_FOUND]:
        site = End(name=station.name, lat=station.lat, lon=station.lon, ground_m=station.ground_m)
        yield site, _("Your station")


def _licensed_sites(query: str) -> Iterator[tuple[End, str]]:
    """The ends of anyone's licensed links, by their name or by the link's exact reference."""
    by_name = Q(name__mentions=query)
    by_reference = Q(version__in=LinkVersion.objects.filter(link__reference=query))
    ends = (
        LinkEnd.objects.filter(by_name | by_reference, version__valid_to=None)
        .values_list("name", "lat", "lon", "version__link__holder")
        .order_by("name")
        .distinct("name", "lat", "lon")
    )
    for name, lat, lon, holder in ends[:_MOST_FOUND]:
        yield End(name=name, lat=lat, lon=lon), holder


def _fill(side: Side, site: End) -> str:
    """The stations form's texts for a site at one end, encoded as a button's value."""
    texts = {
        f"{side}_lat": _as_typed(site.lat),
        f"{side}_lon": _as_typed(site.lon),
        f"{side}_ground_m": _as_typed(site.ground_m),
        f"{side}_name": site.name,
        f"{side}_apart": "on",  # Hops that shared the former site stay where they are.
        f"{side}_find": "",
    }
    return urlencode(texts)


def _as_typed(number: float | None) -> str:
    if number is None:
        return ""
    return format_number(number)
