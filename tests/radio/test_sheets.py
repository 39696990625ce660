"""GeoTIFF sheets. Each reading starts a process, so each test tries several things at once."""

import numpy as np
import pytest
import rasterio
from pyproj import Transformer
from rasterio.transform import Affine, from_origin

from radio import hgt
from radio.elevation import sheets
from radio.terrain import Terrain
from tests.radio.sheets import copernicus_bytes, geotiff_bytes, sheet_bytes
from tests.radio.tiles import write_tile

SECOND = 1 / 3600


@pytest.fixture
def terrain_of(tmp_path):
    def make(**files):
        (tmp_path / "files").mkdir(exist_ok=True)
        for name, data in files.items():
            (tmp_path / "files" / f"{name}.tif").write_bytes(data)
        return Terrain.from_folders(tmp_path / "files", cache_dir=tmp_path / "cache")

    return make


def slope(lat, lon):
    """Five metres a second northwards and ten eastwards, from 1,000 m at 22.5° S 43.5° W."""
    return 1000 + 18_000 * (lat + 22.5) + 36_000 * (lon + 43.5)


def test_each_kind_of_sheet_is_read_where_it_lies_and_in_metres(terrain_of):
    def moved(east_deg):
        return lambda lat, lon: slope(lat, lon - east_deg)

    def sheet(east_deg, heights, **options):
        return sheet_bytes(-22.49, -43.51 + east_deg, (24, 24), 3, heights, **options)

    to_utm = Transformer.from_crs(4326, 31983, always_xy=True)
    x, y = to_utm.transform(-43.1, -22.5)
    turned = Affine.translation(x, y) * Affine.rotation(30) * from_origin(-600, 600, 30, 30)
    xs, ys = turned * np.meshgrid(np.arange(40) + 0.5, np.arange(40) + 0.5)
    lons, lats = to_utm.transform(xs, ys, direction="INVERSE")
    terrain = terrain_of(
        area=sheet(0, slope),
        point=sheet(0.1, moved(0.1), point=True),
        topodata=sheet(0.2, moved(0.2), crs=None),
        feet=sheet(0.3, lambda *at: moved(0.3)(*at) / 0.3048, properties={"units": ["ft"]}),
        utm=geotiff_bytes(moved(0.4)(lats, lons), turned, crs="EPSG:31983"),
        scaled=sheet(
            -0.1,
            lambda *at: (moved(-0.1)(*at) - 200) * 10,
            dtype="uint16",
            properties={"scales": [0.1], "offsets": [200]},
        ),
    )
    # Half a pixel's error would be 7 m northwards or 15 m eastwards.
    heights_m, _ = terrain.elevations_m(-22.499, -43.499 + np.arange(-1, 5) / 10)
    assert heights_m == pytest.approx([1054] * 6, abs=1)
    assert len(terrain.grid("S23W044")) == 3601


def test_the_finest_sheet_stands_and_what_none_covers_is_missing(terrain_of, tmp_path):
    fine = np.full((360, 360), 300.0)
    fine[:, 180:] = -9999  # no data, though the file does not say so
    write_tile(tmp_path / "files", "S23W043", 50)
    terrain = terrain_of(
        a_coarse=sheet_bytes(-22.4, -43.2, (120, 120), 12, 100),  # to 22.8° S and 42.8° W
        fine=sheet_bytes(-22.5, -43.15, (360, 360), 1, fine),
    )
    assert terrain.elevation_m(-22.55, -43.12) == 300
    assert terrain.elevation_m(-22.55, -43.099) == 100  # real data comes before a filled void
    assert terrain.elevation_m(-22.55, -42.9) == 50
    assert terrain.elevation_m(-22.7999, -43.1999) == 100
    assert terrain.elevation_m(-22.805, -43.1) is None

    assert terrain.profile(-22.45, -43.1, -22.7, -42.5).complete
    assert terrain.profile(-22.45, -43.3, -22.7, -42.5).missing_tiles == ("S23W044",)
    assert terrain.seems_whole(["S23W044", "S23W043"]) == {"S23W043"}


def test_copernicus_sheets_stay_at_3_seconds_and_meet_without_a_seam(terrain_of):
    def rising(lat, lon):
        return 2400 * (lon + 44) + 0 * lat

    terrain = terrain_of(
        west=copernicus_bytes("S23W044", rising), east=copernicus_bytes("S23W043", rising)
    )
    assert sorted(terrain.sources) == ["S23W043", "S23W044"]
    assert terrain.elevation_m(-22.5, -43.0001) == pytest.approx(2399.76, abs=0.01)
    assert len(terrain.grid("S23W044")) == 1201
    assert terrain.is_whole("S23W044")
    assert terrain.elevation_m(-22.5, -44.0001) is None


def test_a_sheet_may_cross_the_antimeridian(terrain_of):
    half = 1.5 * SECOND
    terrain = terrain_of(fiji=sheet_bytes(-16.4 + half, 179.9 - half, (240, 240), 3, 70))
    assert terrain.profile(-16.5, 179.95, -16.5, -179.95).heights_m.min() == 70


def test_what_is_no_sheet_is_named_with_its_fault_and_read_only_once(
    terrain_of, tmp_path, monkeypatch
):
    good = sheet_bytes(-22.49, -43.51, (24, 24), 3, 500)
    (tmp_path / "good.tif").write_bytes(good)
    files = {
        "empty": b"",
        "virtual": f"""<VRTDataset rasterXSize="24" rasterYSize="24"><SRS>EPSG:4326</SRS>
            <GeoTransform>-43.51,0.001,0,-22.49,0,-0.001</GeoTransform>
            <VRTRasterBand dataType="Float32" band="1"><SimpleSource>
            <SourceFilename>{tmp_path}/good.tif</SourceFilename>
            </SimpleSource></VRTRasterBand></VRTDataset>""".encode(),
        "photo": geotiff_bytes(np.ones((3, 9, 9), "uint8"), from_origin(-43, -22, SECOND, SECOND)),
        "unnamed_utm": geotiff_bytes(np.ones((9, 9)), from_origin(6e5, 7.5e6, 30, 30), crs=None),
        "centimetres": sheet_bytes(-22.49, -43.51, (24, 24), 3, 9500),
    }
    terrain = terrain_of(**files)
    assert terrain.elevation_m(-22.5, -43.5) is None
    expected = {
        "empty.tif": "GEOTIFF",
        "virtual.tif": "GEOTIFF",
        "photo.tif": "PICTURE",
        "unnamed_utm.tif": "PLACE",
        "centimetres.tif": "NOT_HEIGHTS",
    }
    assert {error.file_name: error.fault.name for error in terrain.faults()} == expected

    monkeypatch.setattr(sheets.subprocess, "run", None)
    assert terrain_of().elevation_m(-22.5, -43.5) is None


def test_a_sheet_that_takes_too_long_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "_TIME_LIMIT_S", 0.01)
    (tmp_path / "a.tif").write_bytes(sheet_bytes(-22, -43, (9, 9), 3, 500))
    with pytest.raises(hgt.TileError, match="too_heavy"):
        sheets.check(hgt.Source.on_disk("a.tif", str(tmp_path / "a.tif")))


def test_real_sheets_agree_with_what_the_library_reads(reference_dir, tmp_path):
    folder = reference_dir / "data/geotiff"
    terrain = Terrain.from_folders(folder, cache_dir=tmp_path)
    for name in ("olinda_dem_utm25s.tif", "poa_elevation.tif"):
        with rasterio.open(folder / name) as sheet:
            expected_m = sheet.read(1)
            rows, columns = np.indices(expected_m.shape) + 0.5
            to_degrees = Transformer.from_crs(sheet.crs, 4326, always_xy=True)
            lons, lats = to_degrees.transform(*(sheet.transform * (columns, rows)))
        heights_m, covered = terrain.elevations_m(lats, lons)
        assert covered.all()
        assert np.mean(np.abs(heights_m - expected_m) <= 3) >= 0.95
