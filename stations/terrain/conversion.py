"""A downloaded GeoTIFF, checked and rewritten as an SRTM tile, which any process reads quickly."""

import io
import zipfile
from pathlib import Path

from django.core.files.base import ContentFile

from radio import hgt
from radio.elevation import sheets, voids
from radio.elevation.mosaic import SIDE_AT_1_SECOND, SIDE_AT_3_SECONDS
from stations.terrain.download import Cause, FetchError

_EDGE_TOLERANCE_DEG = 0.01
_CAUSES = {
    hgt.Fault.PLACE: Cause.WRONG_SQUARE,
    hgt.Fault.PICTURE: Cause.NOT_HEIGHTS,
    hgt.Fault.NOT_HEIGHTS: Cause.NOT_HEIGHTS,
}


def as_tile(name: str, path: Path) -> ContentFile:
    """The file to store for a square, or `FetchError`. What the GeoTIFF lacks is left void."""
    source = hgt.Source.on_disk(f"{name}.tif", str(path))
    try:
        footprint = sheets.check(source)
        if not _is_the_square(footprint, name):
            raise FetchError(Cause.WRONG_SQUARE)
        side = SIDE_AT_3_SECONDS if footprint.on_3_second_grid else SIDE_AT_1_SECOND
        (grid,) = sheets.resample([source], name, side)
    except hgt.TileError as error:
        raise FetchError(_CAUSES.get(error.fault, Cause.DAMAGED)) from error
    grid[voids.is_void(grid)] = voids.VOID

    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(f"{name}.hgt", grid.astype(">i2").tobytes())
    return ContentFile(packed.getvalue(), f"{name}.hgt.zip")


def _is_the_square(footprint: sheets.Footprint, name: str) -> bool:
    south, west = hgt.corner(name)
    errors_deg = (
        footprint.south - south,
        footprint.north - (south + 1),
        footprint.west - west,
        footprint.east - (west + 1),
    )
    return max(map(abs, errors_deg)) <= _EDGE_TOLERANCE_DEG
