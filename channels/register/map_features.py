"""The register on a map: each link and earth station where few are in view, and else counts."""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Self

from django.db.models import Avg, Count, F, Max, Min, Q, QuerySet
from django.db.models.functions import Floor
from django.urls import reverse
from django.utils.translation import ngettext

from channels.models import EarthStationVersion
from channels.pictures import maps
from stations.choices import Side
from stations.models import LinkEnd, LinkVersion

MOST_LINKS_DRAWN = 600
MOST_EARTH_STATIONS_DRAWN = 200
CLUSTERS_ACROSS = 20
# A hop is a dot in a view wider than this, so its region is counted instead.
WIDEST_DETAILED_VIEW_DEG = 25


@dataclass(frozen=True)
class View:
    west: float
    south: float
    east: float
    north: float

    @classmethod
    def parse(cls, text: str) -> Self:
        edges = [float(edge) for edge in text.split(",")]
        if len(edges) != 4 or not all(abs(edge) < 10_000 for edge in edges):
            raise ValueError("A view is west,south,east,north in degrees.")
        return cls(*edges)

    @property
    def span_deg(self) -> float:
        return max(self.east - self.west, self.north - self.south, 0.001)


def extent(
    versions: QuerySet[LinkVersion], earth_stations: QuerySet[EarthStationVersion]
) -> dict[str, Any]:
    """An empty collection that tells the map where to look."""
    lons, lats = [], []
    for sites in (_ends(versions), earth_stations):
        edges = sites.aggregate(Min("lon"), Min("lat"), Max("lon"), Max("lat"))
        if None not in edges.values():
            lons += [edges["lon__min"], edges["lon__max"]]
            lats += [edges["lat__min"], edges["lat__max"]]
    bbox = {"bbox": [min(lons), min(lats), max(lons), max(lats)]} if lons else {}
    return {"type": "FeatureCollection", "features": [], **bbox}


def in_view(
    versions: QuerySet[LinkVersion], earth_stations: QuerySet[EarthStationVersion], view: View
) -> dict[str, Any]:
    inside = Q(lat__range=(view.south, view.north), lon__range=(view.west, view.east))
    features = _links_in(_ends(versions).filter(inside), view)
    features += _earth_stations_in(earth_stations.filter(inside), view)
    return {"type": "FeatureCollection", "features": features}


def _links_in(ends: QuerySet[LinkEnd], view: View) -> list[maps.Feature]:
    if view.span_deg <= WIDEST_DETAILED_VIEW_DEG:
        ids = set(ends.values_list("version", flat=True)[: 2 * MOST_LINKS_DRAWN + 1])
        if len(ids) <= MOST_LINKS_DRAWN:
            return _links(ids)
    features = []
    for centre, count in _clusters(ends.filter(side=Side.A), view).items():
        features.append(maps.cluster(centre, count, ngettext("%d link", "%d links", count) % count))
    return features


def _earth_stations_in(versions: QuerySet[EarthStationVersion], view: View) -> list[maps.Feature]:
    features = []
    first = list(versions[: MOST_EARTH_STATIONS_DRAWN + 1])
    if len(first) > MOST_EARTH_STATIONS_DRAWN:
        for centre, count in _clusters(versions, view).items():
            label = ngettext("%d earth station", "%d earth stations", count) % count
            features.append(maps.cluster(centre, count, label, is_earth_station=True))
        return features
    for version in first:
        label = f"{version.station.reference} · {version.holder}"
        position, url = (version.lat, version.lon), version.get_absolute_url()
        features.append(maps.site(position, "licensed", label, url, is_earth_station=True))
    return features


def _ends(versions: QuerySet[LinkVersion]) -> QuerySet[LinkEnd]:
    return LinkEnd.objects.filter(version__in=versions.order_by()).order_by()


def _clusters(sites: QuerySet[Any], view: View) -> Counter[maps.Position]:
    """How many of the sites each marker stands for."""
    # A power of two keeps the grid, and so the counts, still while the map is dragged.
    cell_deg = 2.0 ** math.ceil(math.log2(view.span_deg / CLUSTERS_ACROSS / 2))
    cells = (
        sites.values(row=Floor(F("lat") / cell_deg), column=Floor(F("lon") / cell_deg))
        .annotate(mean_lat=Avg("lat"), mean_lon=Avg("lon"), count=Count("pk"))
        .values_list("mean_lat", "mean_lon", "count")
        .order_by("-count")
    )
    # A cell joins a fuller one whose marker would cover its own.
    counts: Counter[maps.Position] = Counter()
    apart_deg = view.span_deg / CLUSTERS_ACROSS
    for lat, lon, count in cells:
        near = (centre for centre in counts if math.dist(centre, (lat, lon)) < apart_deg)
        counts[next(near, (lat, lon))] += count
    return counts


def _links(version_ids: set[int]) -> list[maps.Feature]:
    ends = (
        LinkEnd.objects.filter(version__in=version_ids)
        .order_by("version", "side")
        .values_list(
            "version__link",
            "version__number",
            "version__link__reference",
            "version__link__holder",
            "lat",
            "lon",
        )
    )
    features = []
    for (link_id, number, reference, holder), rows in groupby(ends, lambda end: end[:4]):
        label = f"{reference} · {holder}"
        url = reverse("channels:link", args=[link_id], query={"version": number})
        positions = [(lat, lon) for *_, lat, lon in rows]
        if len(positions) == 2:
            features.append(maps.line(positions[0], positions[1], "licensed", label, url))
        features += [maps.site(position, "licensed", label, url) for position in positions]
    return features
