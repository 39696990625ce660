from stations.models.catalogue import Antenna, Radio
from stations.models.links import Link, LinkEnd, LinkVersion
from stations.models.stations import Station

__all__ = ["Antenna", "Link", "LinkEnd", "LinkVersion", "Radio", "Station"]
