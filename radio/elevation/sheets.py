"""GeoTIFF sheets: where each lies, and its heights on a degree square's grid.

rasterio runs in a process of its own, `radio.elevation.geotiff`. So its memory stays out of the
caller's, and a file that crashes or stalls the library is only refused.
"""

import json
import math
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np

from radio import hgt
from radio.hgt import Fault, Grid, Source, SourceError

_TIME_LIMIT_S = 300
_SHEETS_PER_PROCESS = 200
_TOLERANCE_DEG = 1e-6
_ENVIRONMENT = {
    # Nothing but the file itself is read: no file beside it, and no grid from the network.
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_GEOREF_SOURCES": "INTERNAL",
    "PROJ_NETWORK": "OFF",
    "GDAL_CACHEMAX": "64",
    "OPENBLAS_NUM_THREADS": "1",
    "PYTHONPATH": str(Path(__file__).parents[2]),
}

# By the version of the source, which changes whenever its bytes do.
_known_footprints: dict[str, "Footprint"] = {}


@dataclass(frozen=True)
class Footprint:
    """A box round a sheet's pixels, in degrees. Across the antimeridian, `east` is over 180."""

    south: float
    west: float
    north: float
    east: float
    arc_seconds: float  # the height of a pixel
    on_3_second_grid: bool

    @cached_property
    def squares(self) -> frozenset[str]:
        """The squares that it covers, wholly or in part: those with a pixel's centre inside."""
        return self._squares_within(-self.arc_seconds / 3600 / 2 - _TOLERANCE_DEG)

    @cached_property
    def squares_touched(self) -> frozenset[str]:
        """Those, and the squares for which it has only the heights along an edge."""
        return self._squares_within(_TOLERANCE_DEG)

    def holds(self, lat: float, lon: float) -> bool:
        return self.south <= lat <= self.north and (lon - self.west) % 360 <= self.east - self.west

    def _squares_within(self, margin_deg: float) -> frozenset[str]:
        first_south = max(math.floor(self.south - margin_deg), -90)
        last_north = min(math.ceil(self.north + margin_deg), 90)
        names = set()
        for south in range(first_south, last_north):
            for west in range(
                math.floor(self.west - margin_deg), math.ceil(self.east + margin_deg)
            ):
                names.add(hgt.tile_name(south, (west + 180) % 360 - 180))
        return frozenset(names)


@dataclass(frozen=True)
class LocatedSheet:
    source: Source
    footprint: Footprint


def check(source: Source) -> Footprint:
    """Read a whole file and return where it lies, or raise `SourceError`."""
    with _on_disk(source) as path:
        (answer,) = _run([{"action": "check", "path": path}])
    return Footprint(**_result(source, answer))


def locate(sources: Sequence[Source], cache_dir: Path) -> list[LocatedSheet]:
    """The sheets among these files. Each header is read once on a machine, and remembered."""
    unread = []
    for source in sources:
        if _remembered(source, cache_dir) is None and not hgt.standing_fault(source, cache_dir):
            unread.append(source)
    for start in range(0, len(unread), _SHEETS_PER_PROCESS):
        _read_headers(unread[start : start + _SHEETS_PER_PROCESS], cache_dir)

    found = []
    for source in sources:
        footprint = _remembered(source, cache_dir)
        if footprint:
            found.append(LocatedSheet(source, footprint))
    return found


def resample(sources: Sequence[Source], name: str, side: int) -> Iterator[Grid]:
    """Each sheet's heights on a square's grid, with `VOID` and `OFF_SHEET` where it has none."""
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        job = {"action": "resample", "name": name, "side": side}
        jobs = []
        for number, source in enumerate(sources):
            path = stack.enter_context(_on_disk(source))
            into = f"{folder}/{number}.npy"
            jobs.append(job | {"path": path, "into": into})
        for source, answer in zip(sources, _run(jobs), strict=True):
            yield np.load(_result(source, answer))


def _remembered(source: Source, cache_dir: Path) -> Footprint | None:
    if source.version not in _known_footprints:
        with suppress(FileNotFoundError, ValueError):  # not yet written, or cut short
            figures = json.loads(_footprint_path(source, cache_dir).read_bytes())
            _known_footprints[source.version] = Footprint(**figures)
    return _known_footprints.get(source.version)


def _read_headers(sources: Sequence[Source], cache_dir: Path) -> None:
    with ExitStack() as stack:
        paths = {}
        for source in sources:
            try:
                paths[source] = stack.enter_context(_on_disk(source))
            except SourceError as error:
                hgt.note_fault(source, error.fault, cache_dir)
        answers = _run([{"action": "locate", "path": path} for path in paths.values()])

    for source, answer in zip(paths, answers, strict=True):
        try:
            footprint = Footprint(**_result(source, answer))
        except SourceError as error:
            hgt.note_fault(source, error.fault, cache_dir)
            continue
        path = _footprint_path(source, cache_dir)
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(asdict(footprint)))
        hgt.forget_fault(source, cache_dir)


def _footprint_path(source: Source, cache_dir: Path) -> Path:
    return cache_dir / "sheets" / f"{hgt.digest(source.version)}.json"


@contextmanager
def _on_disk(source: Source) -> Iterator[str]:
    """The file's own path or, for one in another storage, that of a temporary copy."""
    with tempfile.NamedTemporaryFile(suffix=".tif") as copy:
        try:
            with source.open() as file:
                if not source.path:
                    shutil.copyfileobj(file, copy)
                    copy.flush()
        except OSError as error:
            raise SourceError(source, Fault.UNREADABLE) from error
        yield str(Path(source.path or copy.name).absolute())


def _run(jobs: Sequence[dict[str, Any]]) -> list[dict[str, Any]]:
    """An answer for each job. One that ends the process is refused, and the rest start again."""
    answers: list[dict[str, Any]] = []
    while len(answers) < len(jobs):
        try:
            output = subprocess.run(
                [sys.executable, "-P", "-m", "radio.elevation.geotiff"],
                input=json.dumps(jobs[len(answers) :]).encode(),
                stdout=subprocess.PIPE,
                env=os.environ | _ENVIRONMENT,
                timeout=_TIME_LIMIT_S,
                check=False,
            ).stdout
        except subprocess.TimeoutExpired as expired:
            output = expired.stdout or b""
        answers += [json.loads(line) for line in output.splitlines()]
        if len(answers) < len(jobs):
            answers.append({"fault": Fault.TOO_HEAVY.name})
    return answers


def _result(source: Source, answer: dict[str, Any]) -> Any:
    if "fault" in answer:
        raise SourceError(source, Fault[answer["fault"]])
    return answer["result"]
