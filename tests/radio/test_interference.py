from dataclasses import fields, replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from radio import geodesy
from radio.antennas import Pattern
from radio.earth_stations import Limits, Protection
from radio.interference import Bounds, Criterion, Environment, degradation_db
from radio.terminals import Terminals
from radio.terrain import Terrain
from tests.radio.tiles import write_tile

PATTERNS = {1: Pattern((0, 2, 20, 60, 180), (0, -20, -50, -15, -60), (-28, -10, -60, -60, -65))}
# Among hills, on a shore, out at sea, across the antimeridian, and by a pole.
CENTRES = [(-22.5, -43.5), (-22.97, -42.03), (-2, -40), (-17, 179.9), (89.5, 10)]


class Exhaustive(Environment):
    def bounds(self, own, reach_db):
        return Bounds(np.arange(len(self.terminals)), np.full(len(self.terminals), np.inf))

    def may_count(self, greatest_i_n_db):
        return np.ones(len(greatest_i_n_db), dtype=bool)


@pytest.fixture(scope="module")
def hills(tmp_path_factory):
    folder = tmp_path_factory.mktemp("hills")
    write_tile(folder, "S23W044", lambda lat, lon: 400 + 300 * np.sin(40 * lat) * np.cos(55 * lon))
    return Terrain.from_folders(folder, cache_dir=tmp_path_factory.mktemp("cache"))


def crowd(rng, centre, count):
    """From the same mast to out of reach, and half of them aimed near the centre."""
    distances_km = np.where(
        rng.random(count) < 0.3, 10 ** rng.uniform(-3, 2, count), rng.uniform(0, 430, count)
    )
    bearings_deg = np.where(
        rng.random(count) < 0.3, rng.normal(0, 5, count), rng.uniform(0, 360, count)
    )
    lat, lon = geodesy.destination(*centre, bearings_deg, distances_km)
    aimed_deg = geodesy.inverse(lat, lon, *centre)[0] + rng.normal(0, 6, count)
    tx_mhz = rng.choice([10_715, 10_735, 10_763.5, 10_835, 11_245, 11_265], count)
    return Terminals(
        lat=lat,
        lon=lon,
        ground_m=rng.choice([np.nan, 0, 2500], count),
        height_m=rng.uniform(0, 100, count),
        azimuth_deg=np.where(rng.random(count) < 0.5, aimed_deg, rng.uniform(0, 360, count)) % 360,
        doubt_deg=rng.choice([0, 5], count),
        antenna=rng.integers(0, 3, count),
        gain_dbi=rng.uniform(0, 60, count),
        loss_db=rng.uniform(0, 5, count),
        power_dbm=rng.uniform(0, 40, count),
        tx_mhz=tx_mhz,
        rx_mhz=np.where(tx_mhz < 11_200, tx_mhz + 530, tx_mhz - 530),
        bandwidth_mhz=rng.choice([0.1, 2.5, 28, 40, 80], count),
        polarisation=rng.integers(1, 4, count),
        antenna_class=rng.choice([0, 2, 3, 4], count),
        front_to_back_db=rng.choice([np.nan, 20, 70], count),
        receives=rng.random(count) < 0.95,
    )


def assert_same(screened, exhaustive):
    assume(len(exhaustive) > 0)
    for column in fields(screened):
        if column.name != "path":
            found = getattr(screened, column.name)
            assert np.isfinite(found).all()
            np.testing.assert_allclose(found, getattr(exhaustive, column.name), atol=1e-9)


@given(
    seed=st.integers(0, 10**6),
    centre=st.sampled_from(CENTRES),
    carriers=st.integers(1, 4),
    criterion=st.sampled_from([Criterion(), Criterion(time_percent=0.01, floor_db=5)]),
)
def test_screening_changes_no_result(hills, seed, centre, carriers, criterion):
    rng = np.random.default_rng(seed)
    others, any_carriers = crowd(rng, centre, 400), crowd(rng, centre, carriers)
    antenna = {
        name: np.full(carriers, getattr(any_carriers, name)[0])
        for name in ("ground_m", "height_m", "doubt_deg", "antenna", "gain_dbi", "loss_db")
    }
    lat, lon, north = np.repeat([[centre[0]], [centre[1]], [0.0]], carriers, axis=1)
    own = replace(any_carriers, lat=lat, lon=lon, azimuth_deg=north, **antenna)
    counted = rng.random(400) < 0.9

    screened, exhaustive = (
        kind(others, PATTERNS, hills, criterion).exposure(own, counted).entries
        for kind in (Environment, Exhaustive)
    )

    assert_same(screened, exhaustive)


@settings(max_examples=20)
@given(seed=st.integers(0, 10**6), centre=st.sampled_from(CENTRES))
def test_screening_changes_no_result_at_an_earth_station(hills, seed, centre):
    """An audit screens the transmitters round a station. A study screens nothing, and agrees."""
    rng = np.random.default_rng(seed)
    others = crowd(rng, centre, 200)
    station = replace(
        crowd(rng, centre, 1),
        lat=np.array([centre[0]], dtype=float),
        lon=np.array([centre[1]], dtype=float),
        doubt_deg=rng.choice([0, 180], 1),
        rx_mhz=rng.uniform(10_800, 11_200, 1),
        bandwidth_mhz=rng.uniform(100, 200, 1),
        elevation_deg=rng.uniform(3, 60, 1),
        noise_k=rng.uniform(50, 300, 1),
        is_earth_station=np.array([True]),
    )
    everyone = np.ones(200, dtype=bool)

    screened, exhaustive = (
        Protection(kind(others, PATTERNS, hills, Criterion()), Limits()).heard_by(station, everyone)
        for kind in (Environment, Exhaustive)
    )

    assert_same(screened.entries, exhaustive.entries)
    loudest = screened.entries[[screened.entries.rated_db.argmax()]]
    protection = Protection(Environment(station, PATTERNS, hills, Criterion()), Limits())
    (caused,) = protection.caused_by([others[loudest.other]], everyone[:1])
    assert caused.entries.rated_db == pytest.approx(loudest.rated_db, abs=0.1)


def test_terminals_that_are_added_are_screened_as_if_they_had_been_there():
    rng = np.random.default_rng(1)
    many, few = crowd(rng, CENTRES[0], 50), replace(crowd(rng, CENTRES[0], 2), tx_mhz=np.ones(2))

    together = many.followed_by(few)

    np.testing.assert_allclose(together.frames, Terminals.join([many, few]).frames)
    for emissions, column in ((together.transmitters, "tx_mhz"), (together.receivers, "rx_mhz")):
        assert (emissions.frequency_mhz[emissions.of_terminal] == getattr(together, column)).all()
        assert (emissions.bandwidth_mhz[emissions.of_terminal] == together.bandwidth_mhz).all()


def test_the_limit_costs_a_receiver_1_db_of_threshold():
    assert degradation_db(-6) == pytest.approx(0.97, abs=0.005)
    assert degradation_db(None) == 0
