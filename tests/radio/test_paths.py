import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial import cKDTree

from radio import geodesy, land, p452, paths
from radio.known_paths import KnownPaths
from radio.p452 import Zone
from radio.paths import PathModel, Site, Sites
from radio.terrain import Terrain
from tests.radio.tiles import write_tile


def hills(lat, lon):
    return 500 + 300 * np.sin(17 * lat) * np.cos(11 * lon) + 40 * np.sin(190 * lat + 230 * lon)


@pytest.fixture(scope="module")
def terrain(tmp_path_factory):
    folder = tmp_path_factory.mktemp("tiles")
    write_tile(folder, "S23W044", hills)
    return Terrain.from_folders(folder, cache_dir=tmp_path_factory.mktemp("cache"))


def sites(*each):
    rows = [(site.lat, site.lon, site.ground_m, site.height_m) for site in each]
    return Sites(*np.array(rows, dtype=float).reshape(-1, 4).T)


def loss_db(terrain, a, b):
    return paths.path_losses(terrain, a, sites(b)).loss_db[0]


ORIGIN = Site(-22.5, -43.5, ground_m=None, height_m=40)
any_site = st.builds(
    Site,
    st.floats(-24.5, -20.5) | st.floats(-23, -22),
    st.floats(-45.5, -41.5) | st.floats(-44, -43),
    st.none() | st.floats(-500, 9000) | st.floats(0, 900),
    st.floats(0, 1000) | st.floats(0, 60),
)


def test_each_path_says_which_model_it_had_and_which_tiles_would_settle_it(terrain):
    targets = sites(
        Site(-22.2, -43.2, None, 30),
        Site(-22.5, -42.8, 600, 30),
        Site(-21.8, -43.5, None, 30),
        Site(-22.505, -43.5, 600, 30),
    )
    losses = paths.path_losses(terrain, ORIGIN, targets)
    assert list(losses.models) == ["terrain", "partial-terrain", "line-of-sight", "line-of-sight"]
    assert losses.missing_tiles() == ("S22W044", "S23W043")
    assert losses.missing_tiles([0, 1]) == ("S23W043",)


def test_without_tiles_declared_grounds_stand_over_a_smooth_earth():
    losses = paths.path_losses(Terrain(), Site(0.5, 0.1, 80, 20), sites(Site(0.5, 0.9, 5, 20)))
    distances_km = np.linspace(0, geodesy.inverse(0.5, 0.1, 0.5, 0.9)[2], 991)
    assert losses.models[0] == PathModel.SMOOTH_EARTH
    assert losses.loss_db[0] == pytest.approx(by_the_book(distances_km, 0, 100, 25, 0.5), abs=1e-4)


@pytest.mark.parametrize(("distance_km", "expected_db"), [(0, 73.43), (0.5, 107.42), (100, 155.03)])
def test_an_unknown_altitude_gives_the_line_of_sight_loss(distance_km, expected_db):
    target = Site(*geodesy.destination(0, 0, 90, distance_km), 0, 30)
    assert loss_db(Terrain(), Site(0, 0, None, 30), target) == pytest.approx(expected_db, abs=0.01)


@pytest.mark.parametrize(("declared_m", "altitude_m"), [(None, 530), (100, 530), (700, 730)])
def test_an_antenna_stands_on_the_higher_of_declared_ground_and_terrain(
    tmp_path, declared_m, altitude_m
):
    write_tile(tmp_path, "S23W044", 500)
    plateau = Terrain.from_folders(tmp_path, cache_dir=tmp_path / ".cache")
    assert Site(-22.5, -43.5, declared_m, 30).altitude_m(plateau) == altitude_m


def by_the_book(
    distances_km, heights_m, tx_altitude_m, rx_altitude_m, latitude_deg, time_percent=20, **further
):
    heights_m = np.broadcast_to(heights_m, distances_km.shape)
    return p452.basic_loss(
        distances_km,
        heights_m,
        frequency_ghz=11.2,
        time_percent=time_percent,
        tx_height_m=max(tx_altitude_m - heights_m[0], 0),
        rx_height_m=max(rx_altitude_m - heights_m[-1], 0),
        latitude_deg=latitude_deg,
        delta_n=50,
        n0=360,
        **further,
    )


def zones_by_the_book(distances_km, lats, lons, heights_m):
    """Each point's zone, from its distance to every sea cell off Rio, and each end's coast."""
    cells = np.mgrid[-24.995:-20:0.01, -45.995:-40:0.01].reshape(2, -1)
    km_per_degree = [111.2, 111.2 * np.cos(np.radians(22.5))]
    sea = cKDTree(cells[:, land.is_sea(*cells)].T * km_per_degree, balanced_tree=False)
    is_near = sea.query(np.column_stack([lats, lons]) * km_per_degree, distance_upper_bound=50)[0]
    is_sea = land.is_sea(lats, lons)
    zones = np.where(np.isfinite(is_near) & (heights_m <= 100), Zone.COASTAL_LAND, Zone.INLAND)
    zones[is_sea] = Zone.SEA
    at_sea_km = distances_km[is_sea]
    return {
        "zones": zones,
        "tx_coast_km": at_sea_km.min(initial=500),
        "rx_coast_km": (distances_km[-1] - at_sea_km).min(initial=500),
    }


def test_a_batch_gives_what_exact_geodesics_give_one_path_at_a_time(tmp_path):
    write_tile(tmp_path, "S19W048", hills)
    terrain = Terrain.from_folders(tmp_path, cache_dir=tmp_path / ".cache")
    inland = Site(-18.5, -47.5, ground_m=None, height_m=40)
    rng = np.random.default_rng(1)
    lats, lons = rng.normal((inland.lat, inland.lon), 0.5, size=(600, 2)).T
    targets = Sites(lats, lons, rng.uniform(0, 800, 600), rng.uniform(5, 80, 600))
    losses = paths.path_losses(terrain, inland, targets)
    for i in range(0, 600, 6):
        target = Site(lats[i], lons[i], targets.ground_m[i], targets.height_m[i])
        azimuth_deg, _, length_km = geodesy.inverse(inland.lat, inland.lon, target.lat, target.lon)
        distances_km = np.linspace(0, length_km, int(np.ceil(length_km / 0.09)) + 1)
        points = geodesy.destination(inland.lat, inland.lon, azimuth_deg, distances_km)
        altitudes_m = inland.altitude_m(terrain), target.altitude_m(terrain)
        heights_m = terrain.elevations_m(*points)[0]
        expected_db = by_the_book(distances_km, heights_m, *altitudes_m, np.median(points[0]))
        assert losses.loss_db[i] == pytest.approx(expected_db, abs=0.001)
        assert losses.loss_db[i] == loss_db(terrain, inland, target)


@pytest.mark.parametrize("time_percent", [20, 0.01])
@pytest.mark.parametrize(
    "far_end", [(-22.97, -42.02), (-23.1, -44.1), (-23.6, -43.0), (-22.3, -43.4)]
)
def test_a_path_on_the_coast_has_the_zones_of_its_points(far_end, time_percent):
    """From Niterói: along the shore, across bays, out to sea, and inland past the coastal zone."""
    origin, target = Site(-22.9, -43.08, 0, 30), Site(*far_end, 0, 30)
    azimuth_deg, _, length_km = geodesy.inverse(origin.lat, origin.lon, *far_end)
    distances_km = np.linspace(0, length_km, int(np.ceil(length_km / 0.09)) + 1)
    lats, lons = geodesy.destination(origin.lat, origin.lon, azimuth_deg, distances_km)
    further = zones_by_the_book(distances_km, lats, lons, heights_m=0)
    expected_db = by_the_book(
        distances_km, 0, 30, 30, np.median(lats), time_percent=time_percent, **further
    )

    losses = paths.path_losses(Terrain(), origin, sites(target), time_percent)

    assert losses.loss_db[0] == pytest.approx(expected_db, abs=0.05)


@given(any_site, st.lists(any_site, max_size=20), st.sampled_from([20, 0.01, 0.0015]))
def test_no_loss_is_under_the_screening_bound_and_none_is_nan(terrain, origin, others, percent):
    targets = sites(*others)
    distances_km = geodesy.inverse(origin.lat, origin.lon, targets.lat, targets.lon)[2]
    found_db = paths.path_losses(terrain, origin, targets, percent).loss_db
    assert np.isfinite(found_db).all()
    assert (found_db >= paths.least_loss_db(distances_km, percent)).all()


@pytest.mark.parametrize("lat", [0, 34, 69, 75, 89.9])
def test_the_bound_holds_for_the_clearest_paths_at_any_latitude(lat):
    distances_km = np.geomspace(1, 500, 40)
    targets = Sites(*geodesy.destination(lat, 0, 0, distances_km), np.full(40, 9000), np.ones(40))
    found_db = paths.path_losses(Terrain(), Site(lat, 0, 9000, 1), targets).loss_db
    assert 0 < (found_db - paths.least_loss_db(distances_km)).min() < 1


@pytest.mark.parametrize("height_m", [np.nan, np.inf])
def test_a_height_that_is_no_number_is_refused(terrain, height_m):
    with pytest.raises(ValueError, match="heights"):
        loss_db(terrain, ORIGIN, Site(-22, -43, 0, height_m))


def test_the_loss_is_corrected_to_the_transmitters_frequency():
    corrections_db = paths.frequency_correction_db([11_200, 10_715])
    assert corrections_db == pytest.approx([0, -0.3845], abs=1e-4)


def test_uncovered_ground_sinks_to_the_lower_end_if_that_is_below_sea_level():
    a, b = Site(0.5, 0.1, -25, 20), Site(0.5, 0.3, -10, 5)
    distances_km = np.linspace(0, geodesy.inverse(0.5, 0.1, 0.5, 0.3)[2], 249)
    expected_db = by_the_book(distances_km, -25, -5, -5, 0.5)
    assert loss_db(Terrain(), a, b) == pytest.approx(expected_db, abs=1e-4)


def test_only_paths_over_a_tiles_large_void_name_it_as_missing(tmp_path):
    write_tile(tmp_path, "S23W044", lambda lat, lon: np.where(lat > -22.3, -32768, 500) + 0 * lon)
    terrain = Terrain.from_folders(tmp_path, cache_dir=tmp_path / ".cache")
    targets = sites(Site(-22.8, -43.5, 500, 30), Site(-22.1, -43.5, 500, 30))
    losses = paths.path_losses(terrain, ORIGIN, targets)
    assert list(losses.models) == ["terrain", "partial-terrain"]
    assert (losses.missing_tiles([0]), losses.missing_tiles([1])) == ((), ("S23W044",))


def test_known_paths_are_worked_out_once_and_come_out_the_same(terrain, monkeypatch):
    near, beyond = Site(-22.2, -43.2, None, 30), Site(-22.5, -42.8, 600, 30)
    taller = Site(-22.5, -42.8, 600, 300)
    known = KnownPaths(terrain, [(ORIGIN.lat, ORIGIN.lon)])
    known.losses(ORIGIN, sites(near, beyond), 20)
    known.losses(ORIGIN, sites(taller), 0.01)
    expected = paths.path_losses(terrain, ORIGIN, sites(taller, beyond, near))

    found = known.losses(ORIGIN, sites(taller, beyond, near), 20)
    monkeypatch.delattr("radio.known_paths.path_losses")

    assert list(found.loss_db) == list(expected.loss_db)
    assert (found.missing_tiles([1]), found.missing_tiles([2])) == (("S23W043",), ())
    assert known.losses(ORIGIN, sites(taller), 20).loss_db == expected.loss_db[0]
