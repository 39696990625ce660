"""Geodesics on GRS80, the ellipsoid of SIRGAS 2000. Arguments broadcast as in numpy."""

import math
from dataclasses import dataclass
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike
from pyproj import Geod

from radio.arrays import Floats

EARTH_RADIUS_KM = 6371.0  # of the sphere that the ITU's methods take

_GRS80 = Geod(ellps="GRS80")
# The ellipsoid curves most along the meridian at the equator, so on a sphere of that radius
# no distance is longer than the true one.
LEAST_RADIUS_KM = _GRS80.b**2 / _GRS80.a / 1000


@dataclass(frozen=True)
class BoundingBox:
    """Latitudes, and one range of longitudes or, across the antimeridian, two."""

    south: float
    north: float
    lon_ranges: tuple[tuple[float, float], ...]


@overload
def inverse(lat1: float, lon1: float, lat2: float, lon2: float) -> tuple[float, float, float]: ...
@overload
def inverse(
    lat1: ArrayLike, lon1: ArrayLike, lat2: ArrayLike, lon2: ArrayLike
) -> tuple[Floats, Floats, Floats]: ...
def inverse(lat1: Any, lon1: Any, lat2: Any, lon2: Any) -> tuple[Any, Any, Any]:
    """The azimuth from 1 to 2, the azimuth from 2 to 1 (degrees, 0–360) and the distance in km."""
    azimuth_deg, back_azimuth_deg, distance_m = _solve(_GRS80.inv, lon1, lat1, lon2, lat2)
    return _compass(azimuth_deg), _compass(back_azimuth_deg), distance_m / 1000


@overload
def destination(
    lat: float, lon: float, azimuth_deg: float, distance_km: float
) -> tuple[float, float]: ...
@overload
def destination(
    lat: ArrayLike, lon: ArrayLike, azimuth_deg: ArrayLike, distance_km: ArrayLike
) -> tuple[Floats, Floats]: ...
def destination(lat: Any, lon: Any, azimuth_deg: Any, distance_km: Any) -> tuple[Any, Any]:
    """The latitude and longitude reached along the geodesic that sets out at this azimuth."""
    end_lon, end_lat, _ = _solve(_GRS80.fwd, lon, lat, azimuth_deg, np.multiply(distance_km, 1000))
    return end_lat, end_lon


def bounding_box(lat: float, lon: float, radius_km: float) -> BoundingBox:
    """A box that holds every point within `radius_km`, with about 1 % to spare."""
    arc_deg = math.degrees(radius_km / LEAST_RADIUS_KM)
    south, north = lat - arc_deg, lat + arc_deg
    if south <= -90 or north >= 90:
        return BoundingBox(max(south, -90), min(north, 90), ((-180, 180),))

    sine = math.sin(math.radians(arc_deg)) / math.cos(math.radians(lat))
    spread_deg = math.degrees(math.asin(min(sine, 1)))
    west, east = lon - spread_deg, lon + spread_deg
    if west <= -180:
        return BoundingBox(south, north, ((-180, east), (west + 360, 180)))
    if east >= 180:
        return BoundingBox(south, north, ((-180, east - 360), (west, 180)))
    return BoundingBox(south, north, ((west, east),))


def _solve(problem: Any, *arguments: ArrayLike) -> tuple[Any, Any, Any]:
    arrays = np.broadcast_arrays(*(np.asarray(each, dtype=float) for each in arguments))
    shape = arrays[0].shape
    # pyproj takes an array of one element for a scalar, so a scalar is given as one.
    flat = [each.item() if each.size == 1 else each.ravel() for each in arrays]
    answers = np.reshape(problem(*flat), (3, *shape))
    if not np.isfinite(answers).all():
        raise ValueError("Coordinates must be finite, with latitudes from −90° to 90°.")
    first, second, third = answers if shape else answers.tolist()
    return first, second, third


def _compass(azimuth_deg: Any) -> Any:
    # Adding a turn first keeps a tiny negative angle from rounding up to 360.
    return (azimuth_deg + 360) % 360


def angle_between(one_deg: Any, other_deg: Any) -> Any:
    """The turn from one azimuth to another, from 0° to 180°."""
    return abs((one_deg - other_deg + 180) % 360 - 180)
