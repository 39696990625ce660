"""Writes radio/land.npz from Natural Earth's 1:10m land, which is in the public domain.

npm pack world-atlas@2.0.2 && tar xf world-atlas-2.0.2.tgz package/land-10m.json
python -m scripts.make_land_grid package/land-10m.json
"""

import json
import sys
from pathlib import Path
from typing import Any

import numpy as np
from rasterio.features import rasterize
from rasterio.transform import from_origin
from scipy.ndimage import distance_transform_edt

from radio import land
from radio.arrays import Flags, Floats

KM_PER_DEGREE = 111.2


def polygons_of(topology: dict[str, Any]) -> list[list[Floats]]:
    """Each piece of land in a TopoJSON file: its outline, then its holes."""
    scale, shift = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * scale + shift for arc in topology["arcs"]]
    polygons = []
    for geometry in topology["objects"]["land"]["geometries"]:
        for polygon in geometry["arcs"]:
            polygons.append([ring_of(numbers, arcs) for numbers in polygon])
    return polygons


def ring_of(numbers: list[int], arcs: list[Floats]) -> Floats:
    """Join arcs into a ring on the plane, whose longitudes run on across the antimeridian."""
    parts = []
    for number in numbers:
        parts.append(arcs[number] if number >= 0 else arcs[~number][::-1])
    ring = np.vstack(parts)
    ring[:, 0] = np.unwrap(ring[:, 0], period=360)
    first_lon, last_lon = ring[0, 0], ring[-1, 0]
    if abs(last_lon - first_lon) > 180:  # Antarctica goes round the pole.
        ring = np.vstack([ring, [last_lon, -90], [first_lon, -90], ring[0]])
    return ring


def shapes_of(polygons: list[list[Floats]]) -> list[dict[str, Any]]:
    """Each polygon as GeoJSON, and again one turn to the east and to the west."""
    shapes = []
    for rings in polygons:
        for turn_deg in (-360, 0, 360):
            turned = [np.add(ring, [turn_deg, 0]).tolist() for ring in rings if len(ring) >= 4]
            if turned:
                shapes.append({"type": "Polygon", "coordinates": turned})
    return shapes


def near_the_sea(is_land: Flags) -> Flags:
    """The cells within the coastal distance of a sea cell, one degree of latitude at a time."""
    per_degree = land.CELLS_PER_DEGREE
    near = np.zeros(is_land.shape, dtype=bool)
    for top in range(0, land.ROWS, per_degree):
        first = max(top - per_degree, 0)
        strip = is_land[first : top + 2 * per_degree]
        lat_deg = land.NORTH_DEG - top / per_degree - 0.5
        cell_km = KM_PER_DEGREE / per_degree * np.array([1, np.cos(np.radians(lat_deg))])
        distance_km = distance_transform_edt(strip, sampling=cell_km)
        near[top : top + per_degree] = distance_km[top - first :][:per_degree] <= land.COASTAL_KM
    return near


def main(path: Path) -> None:
    shapes = shapes_of(polygons_of(json.loads(path.read_bytes())))
    cell_deg = 1 / land.CELLS_PER_DEGREE
    cells = rasterize(
        shapes,
        out_shape=(land.ROWS, land.COLUMNS),
        transform=from_origin(land.WEST_DEG, land.NORTH_DEG, cell_deg, cell_deg),
        dtype="uint8",
    )
    squares = rasterize(
        shapes,
        out_shape=(180, 360),
        transform=from_origin(-180, 90, 1, 1),
        all_touched=True,
        dtype="uint8",
    )
    np.savez_compressed(
        land.FILE,
        cells=np.packbits(cells, axis=1),
        near_sea=np.packbits(near_the_sea(cells.astype(bool)), axis=1),
        squares=squares.astype(bool),
    )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
