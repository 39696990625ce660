"""The installation's terrain: the terrain folder, uploads, fetched tiles and the demo's relief."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache, partial
from pathlib import Path, PurePosixPath
from typing import IO

from django.conf import settings
from django.core.files.storage import default_storage
from django.utils.translation import gettext_lazy as _

from radio import geodesy, hgt
from radio.elevation.sheets import Footprint, LocatedSheet
from radio.paths import PathModel
from radio.terrain import Terrain, sources_in
from stations.models import FetchedTile, TerrainSheet, TerrainTile, VersionToken
from stations.models.versions import Version, version_of
from stations.terrain import territory

PATH_MODEL_LABELS = {
    PathModel.LINE_OF_SIGHT: _("Free space, with the path unchecked"),
    PathModel.SMOOTH_EARTH: _("P.452 over a smooth earth"),
    PathModel.PARTIAL_TERRAIN: _("P.452 with part of the terrain"),
    PathModel.TERRAIN: _("P.452 over the terrain"),
}


@dataclass(frozen=True)
class _Recorded:
    """The terrain that the database lists."""

    uploaded: list[hgt.Source]
    sheets: list[LocatedSheet]
    fetched: list[hgt.Source]
    sea: list[str]


def current_terrain() -> Terrain:
    """Cheap to make, and never stale: take a new one for each request or study."""
    recorded = _recorded(version_of(VersionToken.Subject.TERRAIN))
    in_folders = [*sources_in(_generated_dir()), *sources_in(settings.VISADA_TERRAIN_DIR)]
    return Terrain(
        [*in_folders, *recorded.uploaded],
        settings.VISADA_HOME / "cache" / "terrain",
        sheets=recorded.sheets,
        fetched=recorded.fetched,
        sea=recorded.sea,
    )


@lru_cache(maxsize=1)
def _recorded(version: Version) -> _Recorded:
    """Read once for each version of the terrain."""
    uploaded = [_stored(path) for path in TerrainTile.objects.values_list("file", flat=True)]

    sheets = []
    for sheet in TerrainSheet.objects.order_by("pk"):
        sheets.append(
            LocatedSheet(_stored(str(sheet.file), sheet.name), Footprint(**sheet.footprint))
        )

    fetched, sea = [], []
    answered = FetchedTile.objects.filter(state__in=[FetchedTile.State.HELD, FetchedTile.State.SEA])
    for name, path in answered.order_by().values_list("name", "file"):
        if path:
            fetched.append(_stored(path))
        else:
            sea.append(name)
    return _Recorded(uploaded, sheets, fetched, sea)


def write_generated_relief(places: Iterable[tuple[float, float, float]], radius_km: float) -> None:
    """Invent the tiles around some (latitude, longitude, altitude), unless they are there."""
    from radio import landscape  # slow to import, and only the demo needs it

    known = [landscape.Place(*place) for place in places]
    land = [rings[0] for _, rings in territory.land()]
    _generated_dir().mkdir(parents=True, exist_ok=True)
    for south, west in {c for place in known for c in _corners(place.lat, place.lon, radius_km)}:
        path = _generated_dir() / f"{hgt.tile_name(south, west)}{hgt.GENERATED_SUFFIX}"
        if not path.exists():
            unfinished = path.with_name(f".{path.name}")
            landscape.generate_tile(south, west, known, land).astype(">i2").tofile(unfinished)
            unfinished.replace(path)


def _stored(path: str, file_name: str = "") -> hgt.Source:
    """A file in the storage, whose path is never used for other bytes."""
    return hgt.Source(file_name or PurePosixPath(path).name, path, partial(_open_stored, path))


def _open_stored(path: str) -> IO[bytes]:
    return default_storage.open(path)


def _corners(lat: float, lon: float, radius_km: float) -> list[tuple[int, int]]:
    box = geodesy.bounding_box(lat, lon, radius_km)
    return [
        (south, west)
        for south in range(math.floor(box.south), math.ceil(box.north))
        for least, most in box.lon_ranges
        for west in range(math.floor(least), math.ceil(most))
    ]


def _generated_dir() -> Path:
    return settings.VISADA_HOME / "generated-terrain"
