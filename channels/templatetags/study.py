from collections.abc import Iterable, Sequence
from typing import Any

from django import template
from django.template.defaultfilters import floatformat
from django.urls import reverse

from channels.catalogue import Catalogue
from channels.design import Carrier, LinkDesign
from channels.models import EarthStation
from channels.pictures import maps
from channels.pictures.grid_cells import margin_size
from channels.plans.plan import named_carriers
from channels.study.context import Kind
from channels.study.results import Case, Party, Rating
from stations.choices import Side
from stations.pictures.profile import profile_url
from stations.spelling import figure

register = template.Library()
register.filter("margin", margin_size)
register.filter("named_carriers", named_carriers)

_MOST_CASES_SHOWN = 20
_GAUGE_PX, _GAUGE_LIMIT_PX, _GAUGE_PX_PER_DB = 100, 30, 1.5
_STYLES: dict[Kind, maps.Style] = {Kind.RESERVED: "reserved", Kind.SUBMITTED: "submitted"}


@register.filter
def pair(carrier: Carrier) -> str:
    return f"{figure(carrier.go_mhz, 3)}/{figure(carrier.return_mhz, 3)} MHz"


@register.filter
def signed(value: float) -> str:
    return ("+" if value >= 0 else "−") + floatformat(round(abs(value), 1), 1)


@register.filter
def labels(choices: Iterable[Any]) -> str:
    return ", ".join(str(choice.label) for choice in choices)


@register.filter
def is_set_by_an_earth_station(rating: Rating, limit_db: float) -> bool:
    """Whether the margin is less than the worst link's receiver would leave."""
    if rating.margin_db is None or rating.worst_i_n_db is None:
        return rating.margin_db is not None
    return round(limit_db - rating.worst_i_n_db, 2) > rating.margin_db


@register.filter
def at_earth_stations(cases: Iterable[Case]) -> bool:
    """Whether any of them is at one."""
    return any(case.earth_station for case in cases)


@register.filter
def party_url(party: Party) -> str:
    if party.kind == Kind.EARTH_STATION:
        return EarthStation.url_of(party.reference)
    is_public = party.kind == Kind.LICENSED and party.link_id
    return reverse("channels:link", args=[party.link_id]) if is_public else ""


@register.filter
def case_profile_url(case: Case) -> str:
    a, b = case.transmitter.party, case.receiver.party
    return profile_url(a.site, b.site, a_name=a.name, b_name=b.name)


@register.filter
def gauge_px(i_n_db: float, limit_db: float) -> int:
    return round(min(max(_GAUGE_LIMIT_PX + (i_n_db - limit_db) * _GAUGE_PX_PER_DB, 2), _GAUGE_PX))


@register.simple_tag
def parts_of(design: LinkDesign, catalogue: Catalogue | None = None) -> dict[str, Any]:
    """A design's ends and systems, each with its catalogue model."""
    catalogue = catalogue or Catalogue.used_by(design)
    return {
        "ends": [
            (side, end, catalogue.antenna(end), design.azimuth_deg(side))
            for side in Side
            if (end := design.end(side)).position or side == Side.A
        ],
        "systems": [(system, catalogue.radio(system.equipment)) for system in design.systems],
    }


@register.inclusion_tag("channels/study/cases.html", takes_context=True)
def cases_on_map(
    context: template.Context, cases: Sequence[Case], design: LinkDesign, limit_db: float
) -> dict[str, Any]:
    shown = cases[:_MOST_CASES_SHOWN]
    return {
        **{name: context.get(name) for name in ("demo", "tile_url", "tile_credit")},
        "cases": shown,
        "limit_db": limit_db,
        "has_earth_stations": at_earth_stations(shown),
        "features": _features(shown, limit_db) + maps.hop(design),
    }


def _features(cases: Sequence[Case], limit_db: float) -> list[maps.Feature]:
    """The other links, and the paths by which they and the design reach each other."""
    worst = {(case.other.party, case.own.party): case for case in reversed(cases)}
    in_conflict = {case.other.party.key for case in cases if case.level_db > limit_db}
    features = []
    for party, own in worst:
        style = "conflict" if party.key in in_conflict else _STYLES.get(party.kind, "licensed")
        label = " · ".join(filter(None, [party.name, party.reference, party.holder]))
        features.append(maps.line(party.position, own.position, "path"))
        if party.far_position:
            features.append(maps.line(party.position, party.far_position, style, party.reference))
        is_dish = party.kind == Kind.EARTH_STATION
        url = party_url(party)
        features.append(maps.site(party.position, style, label, url, is_earth_station=is_dish))
    return features
