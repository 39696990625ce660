"""Finds sites that a designer need not type again."""

from collections.abc import Mapping, Sequence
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


@dataclass(frozen=True)
class Found:
    side: Side
    site: End
    origin: str

    @property
    def fill(self) -> str:
        """The stations form's fields for it."""
        figures = {"lat": self.site.lat, "lon": self.site.lon, "ground_m": self.site.ground_m}
        texts = {name: "" if n is None else format_number(n) for name, n in figures.items()}
        texts |= {"name": self.site.name, "apart": "on", "find": ""}
        return urlencode({f"{self.side}_{name}": text for name, text in texts.items()})


@dataclass(frozen=True)
class Picker:
    """One end's part of the stations form."""

    side: Side
    fields: dict[str, BoundField]
    query: str
    found: list[Found]

    @property
    def clear(self) -> str:
        return Found(self.side, End(), "").fill


def site_pickers(
    form: StationsForm,
    texts: Mapping[str, str],
    *,
    operator_ids: Sequence[int],
    in_project: Sequence[End] = (),
) -> list[Picker]:
    """An end that is still blank is offered the operator's own sites unasked."""
    form.is_valid()
    pickers = []
    for side, fields in form.ends():
        query = texts.get(f"{side}_find", "").replace("\0", "").strip()[:100]
        wanted = query or not (fields["name"].value() or fields["lat"].value())
        found = _find(query, side, operator_ids, in_project) if wanted else []
        pickers.append(Picker(side, fields, query, found))
    return pickers


def _find(
    text: str, side: Side, operator_ids: Sequence[int], in_project: Sequence[End]
) -> list[Found]:
    """The project's sites, the operator's stations, then the ends of anyone's licensed links."""
    found = [
        Found(side, end, _("In this project"))
        for end in in_project
        if end.position and fold(text) in fold(end.name)
    ]
    named = Q(name__mentions=text)
    stations = Station.objects.filter(named, operator__in=operator_ids).order_by("name")
    for own in stations[:_MOST_FOUND]:
        site = End(name=own.name, lat=own.lat, lon=own.lon, ground_m=own.ground_m)
        found.append(Found(side, site, _("Your station")))
    if text:
        referenced = Q(version__in=LinkVersion.objects.filter(link__reference=text))
        ends = (
            LinkEnd.objects.filter(named | referenced, version__valid_to=None)
            .values_list("name", "lat", "lon", "version__link__holder")
            .order_by("name")
            .distinct("name", "lat", "lon")
        )
        for name, lat, lon, holder in ends[:_MOST_FOUND]:
            found.append(Found(side, End(name=name, lat=lat, lon=lon), holder))
    distinct: dict[object, Found] = {}
    for each in found:
        distinct.setdefault((each.site.name, each.site.position), each)
    return list(distinct.values())[:_MOST_FOUND]
