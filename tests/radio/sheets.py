"""GeoTIFF sheets made to measure."""

import numpy as np
from rasterio.io import MemoryFile
from rasterio.transform import from_origin

from radio import hgt


def geotiff_bytes(cells, transform, *, crs="EPSG:4326", point=False, properties=(), **options):
    """`cells` is a grid, or several for as many bands."""
    bands = np.asarray(cells).reshape(-1, *np.shape(cells)[-2:])
    count, height, width = bands.shape
    shape = {"count": count, "height": height, "width": width, "dtype": bands.dtype}
    with MemoryFile() as file:
        with file.open(driver="GTiff", crs=crs, transform=transform, **shape, **options) as sheet:
            sheet.update_tags(AREA_OR_POINT="Point" if point else "Area")
            sheet.write(bands)
            for name, value in dict(properties).items():
                setattr(sheet, name, value)
        return file.read()


def sheet_bytes(north, west, shape, arc_seconds, heights, *, dtype="float32", **options):
    """A sheet in degrees, from its north-west corner.

    `heights` is a number, a grid, or a function of arrays of latitude and longitude.
    """
    step = arc_seconds / 3600
    if callable(heights):
        lats = north - (np.arange(shape[0]) + 0.5) * step
        lons = west + (np.arange(shape[1]) + 0.5) * step
        heights = heights(lats[:, None], lons[None, :])
    cells = np.broadcast_to(heights, shape).astype(dtype)
    return geotiff_bytes(cells, from_origin(west, north, step, step), **options)


def copernicus_bytes(name, heights):
    """As the bucket has them: 1,200 points a side, without the east column and the south row."""
    south, west = hgt.corner(name)
    half = 1.5 / 3600
    options = {"point": True, "compress": "deflate", "tiled": True}
    return sheet_bytes(south + 1 + half, west - half, (1200, 1200), 3, heights, **options)
