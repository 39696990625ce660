"""Adding and removing uploaded terrain: SRTM tiles and GeoTIFF sheets."""

import tempfile
from collections.abc import Sequence
from dataclasses import asdict
from functools import partial

import numpy as np
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from accounts.access import require_authority
from accounts.errors import Refused
from accounts.models import User
from radio import hgt
from radio.elevation import sheets
from stations.models import TerrainSheet, TerrainTile

MOST_FILES = 20
MOST_SHEET_BYTES = 500 * 2**20

_REASONS = {
    hgt.Fault.NAME: _(
        "%(file)s: a tile is named after its south-west corner, as S23W044.hgt or S23W044.hgt.zip. "
        "A GeoTIFF ends in .tif, and must be taken out of its ZIP."
    ),
    hgt.Fault.TOO_LARGE: _("%(file)s: it is over 27 MB, which no SRTM tile is."),
    hgt.Fault.UNREADABLE: _("%(file)s: it could not be opened. Check its permissions."),
    hgt.Fault.ARCHIVE: _("%(file)s: it is damaged, or not an ordinary ZIP. Download it again."),
    hgt.Fault.CONTENTS: _("%(file)s: the archive must hold one .hgt file of the same name."),
    hgt.Fault.SIZE: _(
        "%(file)s: it is not the size of a 1″ or a 3″ tile. The download may have been cut short."
    ),
    hgt.Fault.HEIGHTS: _("%(file)s: its values are not altitudes in the SRTM format."),
    hgt.Fault.GEOTIFF: _("%(file)s: it is damaged, cut short or not a GeoTIFF."),
    hgt.Fault.PICTURE: _("%(file)s: it is a picture, not a single band of altitudes."),
    hgt.Fault.PLACE: _(
        "%(file)s: it does not say where on the earth it lies, or its pixels are over 2′ wide. "
        "Export it again with its coordinate system."
    ),
    hgt.Fault.NOT_HEIGHTS: _("%(file)s: its values are not altitudes from −500 to 9,000 m."),
    hgt.Fault.TOO_HEAVY: _(
        "%(file)s: reading it took too much memory or time. Export it again tiled, or in parts."
    ),
}


def explain(error: hgt.TileError) -> str:
    return _REASONS[error.fault] % {"file": error.file_name}


def add_tiles(*, files: Sequence[File], by: User) -> list[TerrainTile | TerrainSheet]:
    """Store all of them, each in place of an earlier upload of that name, or none.

    A refusal has one line for each file at fault.
    """
    require_authority(by)
    if len(files) > MOST_FILES:
        raise Refused(_("Upload at most %(most)d tiles at a time.") % {"most": MOST_FILES})
    tiles: dict[str, TerrainTile | TerrainSheet] = {}
    reasons = []
    for file in files:
        read = _unsaved_sheet if hgt.is_sheet(str(file.name)) else _unsaved_tile
        try:
            tile = read(file, by)
        except hgt.TileError as error:
            reasons.append(explain(error))
            continue
        except Refused as refusal:
            reasons.append(str(refusal))
            continue
        if tiles.setdefault(tile.name, tile) is not tile:
            reasons.append(_("%(file)s: another file is for the same tile.") % {"file": file.name})
    if reasons:
        raise Refused("\n".join(reasons))

    with transaction.atomic():
        for model in (TerrainTile, TerrainSheet):
            for earlier in model.objects.filter(name__in=tiles):
                remove_tile(tile=earlier, by=by)
        for tile in tiles.values():
            tile.save()
    return list(tiles.values())


def remove_tile(*, tile: TerrainTile | TerrainSheet, by: User) -> None:
    require_authority(by)
    tile.delete()
    transaction.on_commit(partial(default_storage.delete, str(tile.file)), robust=True)


def _unsaved_tile(file: File, by: User) -> TerrainTile:
    file_name = str(file.name)
    grid = hgt.read(file_name, file.open("rb"))
    name = hgt.name_of_file(file_name) or ""
    # A generated tile stays labelled as one; any other part of the name is dropped.
    suffix = hgt.GENERATED_SUFFIX if hgt.GENERATED_SUFFIX in file_name else ".hgt"
    packing = ".zip" if file_name.lower().endswith(".zip") else ""
    return TerrainTile(
        name=name,
        file=File(file, f"{name}{suffix}{packing}"),
        arc_seconds=3600 // (len(grid) - 1),
        void_cells=int(np.count_nonzero(hgt.is_void(grid))),
        uploaded_by=by,
    )


def _unsaved_sheet(file: File, by: User) -> TerrainSheet:
    name = str(file.name)
    if file.size > MOST_SHEET_BYTES:
        too_large = _("%(file)s: it is over 500 MB. Put it in the server's terrain folder instead.")
        raise Refused(too_large % {"file": name})
    with tempfile.NamedTemporaryFile(suffix=".tif") as copy:
        copy.writelines(file.chunks())
        copy.flush()
        footprint = sheets.check(hgt.Source.on_disk(name, copy.name))
    return TerrainSheet(
        name=name, file=File(file, "sheet.tif"), footprint=asdict(footprint), uploaded_by=by
    )
