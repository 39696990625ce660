"""The register on a map: each link where few are in view, and counts where there are many."""

import math
from collections import Counter
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Self

from django.db.models import Avg, Count, F, Max, Min, Q, QuerySet
from django.db.models.functions import Floor
from django.urls import reverse
from django.utils.translation import ngettext

from channels.pictures import maps
from stations.choices import Side
from stations.models import LinkEnd, LinkVersion

MOST_LINKS_DRAWN = 600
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


def extent(versions: QuerySet[LinkVersion]) -> dict[str, Any]:
    """An empty collection that tells the map where to look."""
    edges = _ends(versions).aggregate(Min("lon"), Min("lat"), Max("lon"), Max("lat"))
    bbox = {} if None in edges.values() else {"bbox": list(edges.values())}
    return {"type": "FeatureCollection", "features": [], **bbox}


def in_view(versions: QuerySet[LinkVersion], view: View) -> dict[str, Any]:
    inside = Q(lat__range=(view.south, view.north), lon__range=(view.west, view.east))
    ends = _ends(versions).filter(inside)
    if view.span_deg <= WIDEST_DETAILED_VIEW_DEG:
        ids = set(ends.values_list("version", flat=True)[: 2 * MOST_LINKS_DRAWN + 1])
        if len(ids) <= MOST_LINKS_DRAWN:
            return {"type": "FeatureCollection", "features": _links(ids)}
    return {"type": "FeatureCollection", "features": _clusters(ends, view)}


def _ends(versions: QuerySet[LinkVersion]) -> QuerySet[LinkEnd]:
    return LinkEnd.objects.filter(version__in=versions.order_by()).order_by()


def _clusters(ends: QuerySet[LinkEnd], view: View) -> list[maps.Feature]:
    # A power of two keeps the grid, and so the counts, still while the map is dragged.
    cell_deg = 2.0 ** math.ceil(math.log2(view.span_deg / CLUSTERS_ACROSS / 2))
    cells = (
        ends.filter(side=Side.A)
        .values(row=Floor(F("lat") / cell_deg), column=Floor(F("lon") / cell_deg))
        .annotate(mean_lat=Avg("lat"), mean_lon=Avg("lon"), links=Count("pk"))
        .values_list("mean_lat", "mean_lon", "links")
        .order_by("-links")
    )
    # A cell joins a fuller one whose marker would cover its own.
    counts: Counter[maps.Position] = Counter()
    apart_deg = view.span_deg / CLUSTERS_ACROSS
    for lat, lon, links in cells:
        near = (centre for centre in counts if math.dist(centre, (lat, lon)) < apart_deg)
        counts[next(near, (lat, lon))] += links
    return [
        maps.cluster(centre, count, ngettext("%d link", "%d links", count) % count)
        for centre, count in counts.items()
    ]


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
