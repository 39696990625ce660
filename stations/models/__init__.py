from stations import search  # noqa: F401  (registers the `mentions` lookup)
from stations.models.catalogue import Antenna, Radio
from stations.models.links import Link, LinkEnd, LinkVersion
from stations.models.stations import Station
from stations.models.terrain import (
    FetchedTile,
    TerrainAllowance,
    TerrainSheet,
    TerrainSourceChoice,
    TerrainTile,
)
from stations.models.versions import VersionToken

__all__ = [
    "Antenna",
    "FetchedTile",
    "Link",
    "LinkEnd",
    "LinkVersion",
    "Radio",
    "Station",
    "TerrainAllowance",
    "TerrainSheet",
    "TerrainSourceChoice",
    "TerrainTile",
    "VersionToken",
]
