from stations import search  # noqa: F401  (registers the `mentions` lookup)
from stations.models.catalogue import Antenna, Radio
from stations.models.links import Link, LinkEnd, LinkVersion
from stations.models.stations import Station
from stations.models.terrain import TerrainTile

__all__ = ["Antenna", "Link", "LinkEnd", "LinkVersion", "Radio", "Station", "TerrainTile"]
