"""The installation's terrain: the terrain folder, uploaded tiles and the demo's generated ones."""

from functools import partial
from pathlib import Path, PurePosixPath

from django.conf import settings
from django.core.files.storage import default_storage

from radio import hgt
from radio.terrain import Terrain, sources_in
from stations.models import TerrainTile


def current_terrain() -> Terrain:
    """Cheap to make, and never stale: take a new one for each request or study."""
    uploaded = [
        hgt.Source(PurePosixPath(path).name, path, partial(default_storage.open, path))
        for path in TerrainTile.objects.values_list("file", flat=True)
    ]
    sources = [*sources_in(_generated_dir()), *sources_in(settings.VISADA_TERRAIN_DIR), *uploaded]
    return Terrain(sources, cache_dir=settings.VISADA_HOME / "cache" / "terrain")


def _generated_dir() -> Path:
    return settings.VISADA_HOME / "generated-terrain"
