"""Shaded relief as the translucent PNG tiles of a web map."""

import struct
import zlib

import numpy as np
from numpy.typing import NDArray

from radio.terrain import Terrain

# Further out one picture would read dozens of terrain tiles; further in there is no more detail.
ZOOMS = range(8, 13)

_SIDE = 256
_EQUATOR_M = 40_075_017
_HALF_LIT_SLOPE = 0.15
_OPACITY = 170
_TINT_ALTITUDES_M = (0, 400, 900, 1500, 2500)
_TINTS = np.array(
    [(205, 226, 196), (224, 232, 198), (238, 228, 194), (224, 202, 172), (240, 236, 230)]
)


def relief_png(terrain: Terrain, zoom: int, x: int, y: int) -> bytes:
    """Tinted by altitude and lit from the north-west. Clear at sea and where there is no tile."""
    if zoom not in ZOOMS or max(x, y) >= 2**zoom:
        return BLANK_PNG
    # Pixel centres, with one more all round for the slopes at the edges.
    within = (np.arange(-1, _SIDE + 1) + 0.5) / _SIDE
    lons = (x + within) / 2**zoom * 360 - 180
    lats_rad = np.arctan(np.sinh(np.pi * (1 - 2 * (y + within) / 2**zoom)))[:, None]
    heights_m, covered = terrain.elevations_m(np.degrees(lats_rad), lons)
    if not covered.any():
        return BLANK_PNG

    pixel_m = _EQUATOR_M * np.cos(lats_rad) / (_SIDE * 2**zoom)
    # The edge of the terrain is not a cliff.
    southward_m, eastward_m = np.nan_to_num(np.gradient(np.where(covered, heights_m, np.nan)))
    slope = ((southward_m + eastward_m) / pixel_m)[..., None]
    light = slope / (np.abs(slope) + _HALF_LIT_SLOPE)
    tint = np.dstack([np.interp(heights_m, _TINT_ALTITUDES_M, channel) for channel in _TINTS.T])
    colour = tint + np.where(light > 0, 255 - tint, 0.55 * tint) * light
    pixels = np.dstack([colour, _OPACITY * (heights_m != 0)]).astype(np.uint8)
    return _png(pixels[1:-1, 1:-1])


def _png(rgba: NDArray[np.uint8]) -> bytes:
    height, width, _ = rgba.shape
    # Each row starts with its filter: 2 stores the difference from the row above.
    differences = np.diff(rgba.reshape(height, -1), axis=0, prepend=np.uint8(0))
    rows = np.insert(differences, 0, 2, axis=1)
    chunks = [
        b"IHDR" + struct.pack(">2I5B", width, height, 8, 6, 0, 0, 0),
        b"IDAT" + zlib.compress(rows.tobytes(), 3),
        b"IEND",
    ]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk))
        for chunk in chunks
    )


BLANK_PNG = _png(np.zeros((1, 1, 4), dtype=np.uint8))
