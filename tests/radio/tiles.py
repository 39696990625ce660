"""SRTM tiles made to measure."""

import zipfile

import numpy as np

from radio import hgt


def tile_bytes(name, heights, side=1201):
    """`heights` is a number, a grid, or a function of arrays of latitude and longitude."""
    if callable(heights):
        south, west = hgt.corner(name)
        lats, lons = np.linspace(south + 1, south, side), np.linspace(west, west + 1, side)
        heights = heights(lats[:, None], lons[None, :])
    return np.broadcast_to(np.round(heights), (side, side)).astype(">i2").tobytes()


def write_tile(folder, name, heights, *, side=1201, zipped=False):
    folder.mkdir(parents=True, exist_ok=True)
    data = tile_bytes(name, heights, side)
    if not zipped:
        (folder / f"{name}.hgt").write_bytes(data)
        return folder / f"{name}.hgt"
    with zipfile.ZipFile(folder / f"{name}.hgt.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(f"{name}.hgt", data)
    return folder / f"{name}.hgt.zip"
