"""Reads GeoTIFF with rasterio, as a process of its own that `radio.elevation.sheets` starts.

It takes a JSON list of jobs on standard input, and prints a line of JSON for each. A sheet is read
a window at a time, so its size does not decide the memory needed.
"""

import json
import math
import resource
import sys
import warnings
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from numpy.typing import NDArray
from rasterio._err import CPLE_BaseError
from rasterio.crs import CRS
from rasterio.enums import ColorInterp, Resampling
from rasterio.errors import CRSError, RasterioError
from rasterio.transform import Affine, array_bounds, from_origin
from rasterio.warp import reproject, transform_bounds
from rasterio.windows import Window

from radio import hgt
from radio.elevation.sheets import Footprint
from radio.elevation.voids import HIGHEST_M, LOWEST_M, OFF_SHEET, VOID, Grid
from radio.hgt import Fault

DEGREES = CRS.from_epsg(4326)

_MOST_MEMORY_BYTES = 2 * 2**30
_WINDOW_SIDE = 1500
_COARSEST_ARC_SECONDS = 120
_FEET = {"ft", "foot", "feet", "us survey foot", "ftus"}
_METRES_PER_FOOT = 0.3048
# What programs write for "no data" without declaring it: −9999, −32768, 32767, 65535, ±3.4e38…
_LEAST_NO_DATA_MARK = 9999


class UnusableError(Exception):
    def __init__(self, fault: Fault) -> None:
        self.fault = fault


class Raster:
    """An open sheet. GDAL has already moved a pixel-is-point origin to the pixel's corner."""

    def __init__(self, dataset: Any) -> None:
        bands = [band for band in dataset.colorinterp if band != ColorInterp.alpha]
        is_picture = len(bands) != 1 or bands[0] == ColorInterp.palette
        if is_picture or dataset.dtypes[0].startswith("complex"):
            raise UnusableError(Fault.PICTURE)
        if dataset.transform.is_identity or dataset.transform.is_degenerate:
            raise UnusableError(Fault.PLACE)
        self.dataset = dataset
        self.crs = dataset.crs or DEGREES  # Topodata's sheets name none.
        self.transform = dataset.transform
        if self.crs.is_geographic and self.transform.c >= 180:
            self.transform = Affine.translation(-360, 0) * self.transform
        self.footprint = self._footprint()
        self.pixels_read = self.heights_read = self.spikes_read = 0

    def _footprint(self) -> Footprint:
        width, height = self.dataset.width, self.dataset.height
        corners = np.array([0, width, 0, width]), np.array([0, 0, height, height])
        xs, ys = self.transform * corners
        try:
            box = transform_bounds(self.crs, DEGREES, xs.min(), ys.min(), xs.max(), ys.max())
        except (CRSError, CPLE_BaseError) as error:
            raise UnusableError(Fault.PLACE) from error
        west, south, east, north = box
        if east < west:
            east += 360
        pixel_height = math.hypot(self.transform.b, self.transform.e)
        arc_seconds = 3600 * (north - south) * pixel_height / (ys.max() - ys.min())
        is_on_earth = -91 <= south < north <= 91 and -181 <= west < east <= 361
        if not (is_on_earth and 0 < arc_seconds <= _COARSEST_ARC_SECONDS):
            raise UnusableError(Fault.PLACE)
        return Footprint(
            south, west, north, east, round(float(arc_seconds), 3), self._is_on_3_second_grid()
        )

    def _is_on_3_second_grid(self) -> bool:
        """Whether the centres of its pixels are whole multiples of 3″, from first to last."""
        if not self.crs.is_geographic or not self.transform.is_rectilinear:
            return False
        columns = np.array([0, 1, self.dataset.width - 1]) + 0.5
        rows = np.array([0, 1, self.dataset.height - 1]) + 0.5
        steps = np.array(self.transform * (columns, rows)) * 1200
        is_as_coarse = min(self.dataset.res) * 1200 > 0.99
        return bool(is_as_coarse and np.abs(steps - np.round(steps)).max() < 0.01)

    def heights_m(self, window: Window) -> NDArray[np.float32]:
        """A window's heights, with NaN where there is no data."""
        stored = self.dataset.read(1, window=window, masked=True, out_dtype="float64")
        stored = stored.filled(np.nan)
        heights_m = stored * self.dataset.scales[0] + self.dataset.offsets[0]
        if (self.dataset.units[0] or "").lower() in _FEET:
            heights_m *= _METRES_PER_FOOT
        is_height = (heights_m >= LOWEST_M) & (heights_m <= HIGHEST_M)
        is_spike = ~is_height & (np.abs(stored) < _LEAST_NO_DATA_MARK)
        self.pixels_read += stored.size
        self.heights_read += int(is_height.sum())
        self.spikes_read += int(is_spike.sum())
        return np.where(is_height, heights_m, np.nan).astype(np.float32)

    def refuse_spikes(self) -> None:
        """Real terrain has a few values that are no altitude. Many mean another quantity."""
        if self.spikes_read > self.pixels_read / 100:
            raise UnusableError(Fault.NOT_HEIGHTS)

    def window_under(self, box: tuple[float, float, float, float]) -> Window | None:
        """The pixels that interpolation needs within (west, south, east, north), if any."""
        west, south, east, north = box
        footprint = self.footprint
        west, east = max(west, footprint.west), min(east, footprint.east)
        south, north = max(south, footprint.south), min(north, footprint.north)
        if west >= east or south >= north:
            return None
        left, bottom, right, top = transform_bounds(DEGREES, self.crs, west, south, east, north)
        corners = np.array([left, right, left, right]), np.array([top, top, bottom, bottom])
        columns, rows = ~self.transform * corners
        first_column, first_row = max(int(columns.min()) - 2, 0), max(int(rows.min()) - 2, 0)
        width = min(int(columns.max()) + 3, self.dataset.width) - first_column
        height = min(int(rows.max()) + 3, self.dataset.height) - first_row
        if width <= 0 or height <= 0:
            return None
        return Window(first_column, first_row, width, height)


def check(raster: Raster) -> None:
    """Read every pixel, so that a file cut short is refused now and not in a study."""
    whole = Window(0, 0, raster.dataset.width, raster.dataset.height)
    for row in range(0, whole.height, _WINDOW_SIDE):
        for column in range(0, whole.width, _WINDOW_SIDE):
            raster.heights_m(Window(column, row, _WINDOW_SIDE, _WINDOW_SIDE).intersection(whole))
    raster.refuse_spikes()
    if not raster.heights_read:
        raise UnusableError(Fault.NOT_HEIGHTS)


def resample(raster: Raster, name: str, side: int) -> Grid:
    """The sheet's heights at the points of a square's grid, interpolated bilinearly."""
    south, west = hgt.corner(name)
    if west + 1 < raster.footprint.west:  # The sheet reaches it across the antimeridian.
        west += 360
    step_deg = 1 / (side - 1)
    square = from_origin(west - step_deg / 2, south + 1 + step_deg / 2, step_deg, step_deg)
    cells_per_pixel = raster.footprint.arc_seconds / 3600 / step_deg
    block_side = min(max(int(_WINDOW_SIDE * cells_per_pixel), 1), _WINDOW_SIDE)

    grid = np.full((side, side), OFF_SHEET, dtype=np.int16)
    for row in range(0, side, block_side):
        for column in range(0, side, block_side):
            block = grid[row : row + block_side, column : column + block_side]
            _fill_block(raster, block, square * Affine.translation(column, row))
    raster.refuse_spikes()
    _mark_rim(grid, cells=max(math.ceil(cells_per_pixel / 2 - 0.01), 1))
    return grid


def _fill_block(raster: Raster, block: Grid, block_transform: Affine) -> None:
    window = raster.window_under(array_bounds(*block.shape, block_transform))
    if window is None:
        return
    pixels_m = raster.heights_m(window)
    placing = {
        "src_transform": raster.transform * Affine.translation(window.col_off, window.row_off),
        "src_crs": raster.crs,
        "dst_transform": block_transform,
        "dst_crs": DEGREES,
        # Otherwise GDAL averages a finer sheet over each cell, which would lower its ridges.
        "XSCALE": 1,
        "YSCALE": 1,
    }
    on_sheet = np.zeros(block.shape, dtype=np.uint8)
    reproject(np.ones(pixels_m.shape, dtype=np.uint8), on_sheet, **placing)
    heights_m = np.full(block.shape, np.nan, dtype=np.float32)
    no_data = {"src_nodata": np.nan, "dst_nodata": np.nan}
    reproject(pixels_m, heights_m, resampling=Resampling.bilinear, **no_data, **placing)

    known = ~np.isnan(heights_m)
    block[on_sheet == 1] = VOID
    block[known] = np.rint(heights_m[known])


def _mark_rim(grid: Grid, cells: int) -> None:
    """Let the cells just off the sheet be filled, since a point on it is interpolated from them."""
    near = grid != OFF_SHEET
    for _ in range(cells):
        near[1:] |= near[:-1].copy()
        near[:-1] |= near[1:].copy()
        near[:, 1:] |= near[:, :-1].copy()
        near[:, :-1] |= near[:, 1:].copy()
    grid[near & (grid == OFF_SHEET)] = VOID


def answer(job: dict[str, Any]) -> dict[str, Any]:
    try:
        # Only this driver: another, such as VRT, could name other files or addresses.
        with rasterio.open(Path(job["path"]), driver="GTiff") as dataset:
            raster = Raster(dataset)
            if job["action"] == "resample":
                np.save(job["into"], resample(raster, job["name"], job["side"]))
                return {"result": job["into"]}
            if job["action"] == "check":
                check(raster)
            return {"result": asdict(raster.footprint)}
    except UnusableError as error:
        return {"fault": error.fault.name}
    except MemoryError:
        return {"fault": Fault.TOO_HEAVY.name}
    except (RasterioError, CPLE_BaseError, ValueError, OverflowError):
        return {"fault": Fault.GEOTIFF.name}


def main() -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with suppress(ValueError):  # macOS has no such limit
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY_BYTES, _MOST_MEMORY_BYTES))
    warnings.simplefilter("ignore")
    for job in json.load(sys.stdin):
        sys.stdout.write(json.dumps(answer(job)) + "\n")
        sys.stdout.flush()


if __name__ == "__main__":
    main()
