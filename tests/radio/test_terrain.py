import hashlib
import io
import zipfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from radio import geodesy, hgt, sampling
from radio.terrain import Terrain
from tests.radio.tiles import tile_bytes, write_tile

CELL = 1 / 1200
VOID = -32768


def slope(lat, lon):
    """A metre a cell northwards and two eastwards, which interpolation reproduces exactly."""
    return 1200 * (lat + 23) + 2400 * (lon + 44)


def zipped(members, method=zipfile.ZIP_DEFLATED):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return buffer.getvalue()


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "tiles"


@pytest.fixture
def terrain_now(folder, tmp_path):
    return lambda: Terrain.from_folders(folder, cache_dir=tmp_path / "cache")


@pytest.mark.parametrize("options", [{}, {"zipped": True}, {"side": 3601}])
def test_every_kind_of_tile_is_interpolated_between_its_cells(folder, terrain_now, options):
    write_tile(folder, "S23W044", slope, **options)
    assert terrain_now().elevation_m(-22.7531, -43.1234) == pytest.approx(2400.12, abs=0.4)
    assert terrain_now().elevation_m(-23, -44) == pytest.approx(0, abs=1e-4)
    assert terrain_now().elevation_m(-23.001, -43.5) is None


def test_a_void_takes_the_nearest_valid_cell_before_interpolation(folder, terrain_now):
    grid = np.full((1201, 1201), 100)
    grid[:, 600:] = 900
    grid[:, 598:602] = VOID
    write_tile(folder, "S23W044", grid)
    heights_m, _ = terrain_now().elevations_m(-22.5, -44 + CELL * np.array([599, 599.5, 600]))
    assert heights_m == pytest.approx([100, 500, 900], abs=0.01)


def test_a_profile_follows_the_geodesic_across_tiles_and_names_those_it_lacks(folder, terrain_now):
    write_tile(folder, "S23W044", slope)
    write_tile(folder, "S22W043", slope)
    profile = terrain_now().profile(-22.9, -43.8, -21.2, -42.6)

    azimuth_deg, _, length_km = geodesy.inverse(-22.9, -43.8, -21.2, -42.6)
    assert len(profile.heights_m) == np.ceil(length_km / 0.09) + 1
    lats, lons = geodesy.destination(-22.9, -43.8, azimuth_deg, profile.distances_km)
    covered = (lats < -22) == (lons < -43)
    assert profile.covered.tolist() == covered.tolist()
    assert profile.heights_m == pytest.approx(slope(lats, lons) * covered, abs=0.01)
    assert profile.missing_tiles == ("S22W044",)


def test_a_profile_crosses_the_antimeridian(folder, terrain_now):
    write_tile(folder, "S17E179", 10)
    write_tile(folder, "S17W180", 20)
    profile = terrain_now().profile(-16.5, 179.9, -16.5, -179.9)
    assert profile.complete
    assert profile.heights_m[[0, -1]].tolist() == [10, 20]


def test_a_path_along_a_tiles_edge_stays_on_it(folder, terrain_now):
    write_tile(folder, "S23W044", 500)
    assert terrain_now().profile(-22.9, -44, -22.1, -44).complete


def test_a_path_of_no_length_has_a_profile(folder, terrain_now):
    write_tile(folder, "S23W044", 500)
    assert terrain_now().profile(-22.5, -43.5, -22.5, -43.5).heights_m.tolist() == [500, 500]


@pytest.mark.parametrize(("lat", "error_m"), [(0, 0.1), (-34, 0.6), (56, 6)])
def test_a_track_of_400_km_keeps_near_the_true_geodesic(lat, error_m):
    azimuths_deg, fractions = np.arange(0, 360, 5.0), np.linspace(0, 1, 41)
    lats, lons = geodesy.destination(lat, 179, azimuths_deg[:, None], 400 * fractions)
    ends = np.column_stack([lats[:, -1], lons[:, -1]])
    tracks = sampling.tracks_from(lat, 179, azimuths_deg, np.full(72, 400), ends)
    points = tracks @ np.vander(fractions, 4, increasing=True).T
    assert geodesy.inverse(lats, lons, points[:, 0], points[:, 1])[2].max() * 1000 < error_m


def test_new_and_replaced_tiles_are_seen_and_only_one_copy_is_cached(folder, terrain_now, tmp_path):
    assert terrain_now().elevation_m(-22.5, -43.5) is None
    versions = {terrain_now().version}
    for height_m in (100, 200):
        write_tile(folder, "S23W044", height_m)
        assert terrain_now().elevation_m(-22.5, -43.5) == height_m
        versions.add(terrain_now().version)
    assert len(versions) == 3
    assert len(list((tmp_path / "cache").glob("*.npy"))) == 1


def test_readers_that_race_for_a_tile_unpack_it_once(tmp_path):
    opened = []

    def open_tile():
        opened.append(True)
        return io.BytesIO(tile_bytes("S23W044", 321))

    terrain = Terrain([hgt.Source("S23W044.hgt", "1", open_tile)], tmp_path)
    with ThreadPoolExecutor(6) as pool:
        assert set(pool.map(terrain.elevation_m, [-22.5] * 6, [-43.5] * 6)) == {321}
    assert len(opened) == 1


def test_a_cached_copy_cut_short_by_a_crash_is_made_again(folder, terrain_now, tmp_path):
    write_tile(folder, "S23W044", 100)
    terrain_now().grid("S23W044")
    hgt.mapped.cache_clear()
    (copy,) = (tmp_path / "cache").glob("*.npy")
    copy.write_bytes(copy.read_bytes()[:5000])
    assert terrain_now().elevation_m(-22.9, -43.5) == 100


def test_a_corrupt_tile_is_logged_and_named_as_missing(folder, terrain_now, caplog):
    write_tile(folder, "S23W044", 100).write_bytes(b"<html>Please sign in</html>")
    assert terrain_now().profile(-22.5, -43.5, -22.4, -43.4).missing_tiles == ("S23W044",)
    assert "S23W044.hgt is not a usable SRTM tile" in caplog.text


@pytest.mark.parametrize(
    ("file_name", "name"),
    [
        ("s23w044.HGT", "S23W044"),
        ("N00E006.SRTMGL1.hgt.zip", "N00E006"),
        ("NASADEM_HGT_s23w044.zip", "S23W044"),
        ("S23W044.num.zip", None),
        ("S00W044.hgt", None),
        ("N90E000.hgt", None),
        ("N10E180.hgt", None),
        ("S23W44.hgt", None),
        ("S23W044.hgt.part", None),
    ],
)
def test_a_file_is_named_after_its_south_west_corner(file_name, name):
    assert hgt.name_of_file(file_name) == name


FLAT = tile_bytes("S23W044", 100)


@pytest.mark.parametrize(
    ("file_name", "make", "fault"),
    [
        ("rio.hgt", lambda: FLAT, "NAME"),
        ("S23W044.hgt", lambda: FLAT[:-2], "SIZE"),
        ("S23W044.hgt", lambda: bytes(28_000_000), "TOO_LARGE"),
        ("S23W044.hgt", lambda: FLAT[::-1], "HEIGHTS"),
        ("S23W044.hgt", lambda: tile_bytes("S23W044", VOID), "HEIGHTS"),
        ("S23W044.hgt.zip", lambda: FLAT, "ARCHIVE"),
        ("S23W044.hgt.zip", lambda: zipped({"S23W044.hgt": FLAT})[:-30], "ARCHIVE"),
        ("S23W044.hgt.zip", lambda: zipped({"S23W044.hgt": FLAT}, zipfile.ZIP_BZIP2), "ARCHIVE"),
        ("S23W044.hgt.zip", lambda: zipped({"S22W043.hgt": FLAT}), "CONTENTS"),
        ("S23W044.hgt.zip", lambda: zipped({"S23W044.hgt": bytes(30_000_000)}), "SIZE"),
    ],
)
def test_what_is_not_a_tile_is_refused_with_the_reason(file_name, make, fault):
    with pytest.raises(hgt.TileError) as refusal:
        hgt.read(file_name, io.BytesIO(make()))
    assert refusal.value.fault is hgt.Fault[fault]


ARCHIVE = zipped({"tiles/S23W044.hgt": FLAT, "__MACOSX/tiles/._S23W044.hgt": b""})


@given(st.integers(-260, 80), st.binary(max_size=4))
def test_a_damaged_archive_gives_the_right_tile_or_a_refusal(position, noise):
    damaged = bytearray(ARCHIVE)
    damaged[position : position + len(noise)] = noise
    try:
        grid = hgt.read("S23W044.hgt.zip", io.BytesIO(damaged))
    except hgt.TileError:
        assert damaged != ARCHIVE
    else:
        assert (grid == 100).all()


def test_a_cell_more_than_1_km_from_real_data_is_not_covered(folder, terrain_now):
    grid = np.full((1201, 1201), 100)
    grid[:395] = VOID  # The filling works in strips, and must see across row 400.
    grid[395:405, :600] = VOID
    write_tile(folder, "S23W044", grid)
    terrain, edge_lat = terrain_now(), -22 - 405 * CELL
    assert terrain.elevation_m(edge_lat + 0.9 / 111, -43.8) == 100
    assert terrain.elevation_m(edge_lat + 1.1 / 111, -43.8) is None
    assert terrain.profile(-22.9, -43.8, -22.4, -43.8).complete
    assert terrain.profile(-22.9, -43.8, -22.2, -43.8).missing_tiles == ("S23W044",)
    assert not terrain.seems_whole(["S23W044"])


def test_the_1_km_is_measured_on_the_ground(folder, terrain_now):
    grid = np.full((1201, 1201), 100)
    grid[:, 600:] = VOID
    write_tile(folder, "N60E010", grid)
    # Here a cell is 46 m wide.
    heights_m, _ = terrain_now().elevations_m(60.5, 10 + CELL * np.array([618, 624]))
    assert heights_m.tolist() == [100, 0]


def test_a_copy_cached_with_every_void_filled_is_not_used(folder, terrain_now, tmp_path):
    write_tile(folder, "S23W044", lambda lat, lon: np.where(lat > -22.5, VOID, 100) + 0 * lon)
    version = terrain_now().sources["S23W044"].version
    digest = hashlib.sha256(ascii(version).encode()).hexdigest()[:16]
    (tmp_path / "cache").mkdir()
    np.save(tmp_path / f"cache/S23W044-{digest}.npy", np.full((1201, 1201), 100, np.int16))
    assert terrain_now().elevation_m(-22.2, -43.5) is None
    assert len(list((tmp_path / "cache").glob("*.npy"))) == 1
