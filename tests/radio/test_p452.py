import csv
import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from radio import geodesy, p452
from radio.p452 import geometry

USUAL = {
    "frequency_ghz": 11.2,
    "time_percent": 20,
    "tx_height_m": 30,
    "rx_height_m": 30,
    "latitude_deg": -22,
    "delta_n": 50,
    "n0": 360,
}


def validation_cases(folder):
    for results in sorted((folder / "results").iterdir()):
        profile = folder / "profiles" / results.name.replace("result", "profile")
        points = np.loadtxt(profile, delimiter=",", skiprows=1, usecols=(0, 1, 2, 4))
        for row in csv.DictReader(results.read_text().splitlines()):
            del row["profile"], row["path"]
            yield points.T, {name.split()[0]: float(value) for name, value in row.items()}


def keywords_of(case):
    tx = case["phit_n"], case["phit_e"]
    azimuth_deg = geodesy.inverse(*tx, case["phir_n"], case["phir_e"])[0]
    return {
        "frequency_ghz": case["f"],
        "time_percent": case["p"],
        "tx_height_m": case["htg"],
        "rx_height_m": case["hrg"],
        "latitude_deg": geodesy.destination(*tx, azimuth_deg, case["dtot"] / 2)[0],
        "delta_n": case["DN"],
        "n0": case["N0"],
        "tx_gain_dbi": case["Gt"],
        "rx_gain_dbi": case["Gr"],
        "polarisation": "H" if case["pol"] == 1 else "V",
        "tx_coast_km": case["dct"],
        "rx_coast_km": case["dcr"],
        "pressure_hpa": case["press"],
        "temperature_c": case["temp"],
    }


def in_itu_symbols(prediction):
    path, tx, rx = prediction.geometry, prediction.geometry.tx, prediction.geometry.rx
    losses = ["Lb", "Lbfsg", "Lb0p", "Lb0b", "Ldsph", "Ld50", "Ldp", "Lbs", "Lba", "b0"]
    return {
        **dict(zip(losses, prediction[:10], strict=True)),
        **dict(zip(["dtm", "dlm", "omega"], prediction.surface, strict=True)),
        **dict(zip(["dtot", "ae", "theta", "hm"], path[:4], strict=True)),
        **dict(zip(["hts", "theta_t", "dlt"], tx[:3], strict=True)),
        **dict(zip(["hrs", "theta_r", "dlr"], rx[:3], strict=True)),
        "hstd": tx.altitude_m - tx.diffraction_height_m,
        "hsrd": rx.altitude_m - rx.diffraction_height_m,
        "hte": tx.ducting_height_m,
        "hre": rx.ducting_height_m,
    }


def test_every_validation_case_agrees_in_its_loss_and_its_working(reference_dir):
    cases = list(validation_cases(reference_dir / "data/itu/p452-18"))
    assert len(cases) == 595
    for (distances_km, heights_m, clutter_m, zones), case in cases:
        keywords = keywords_of(case) | {"clutter_m": clutter_m, "zones": zones}
        found = in_itu_symbols(p452.predict(distances_km, heights_m, **keywords))
        assert found == pytest.approx({symbol: case[symbol] for symbol in found}, abs=0.01)
        loss_db = p452.basic_loss(distances_km, heights_m, **keywords)
        assert loss_db == pytest.approx(case["Lb"], abs=0.001)


def test_a_clear_path_loses_what_free_space_and_gases_take_for_half_the_time():
    keywords = USUAL | {"frequency_ghz": 12, "time_percent": 50, "pressure_hpa": 1013.25}
    expected_db = 92.4 + 20 * math.log10(12 * 10) + 10 * 0.018233652
    loss_db = p452.basic_loss(np.linspace(0, 10, 101), np.zeros(101), **keywords)
    assert loss_db == pytest.approx(expected_db, abs=0.001)


def test_a_knife_edge_on_the_ray_costs_six_decibels_and_bullingtons_correction():
    bulge_m = 500 * 5 * 5 / (6371 * 157 / 107)
    keywords = USUAL | {"tx_height_m": 100, "rx_height_m": 100}
    prediction = p452.predict([0, 5, 10], [0, 100 - bulge_m, 0], **keywords)
    # J(0) = 6.03 dB, and (1 − e^(−6.03/6)) × (10 + 0.02 × 10) = 6.47 dB.
    assert prediction.median_diffraction_db == pytest.approx(12.50, abs=0.01)


@st.composite
def profiles(draw):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    count = draw(st.integers(3, 400))
    steps_km = rng.uniform(0.1, 1, count - 1) * draw(st.sampled_from([1e-6, 0.01, 0.1, 1, 40]))
    walk_m = rng.normal(size=count).cumsum() * draw(st.sampled_from([0, 0.1, 10, 3000]))
    return np.append(0, steps_km.cumsum()), np.clip(walk_m, -1000, 10_000)


heights = st.floats(0, 20_000) | st.floats(0, 100)


@settings(max_examples=300)
@given(
    profiles(),
    st.sampled_from(p452.Zone),
    st.fixed_dictionaries(
        {
            "frequency_ghz": st.floats(0.1, 50),
            "time_percent": st.floats(0.001, 50),
            "tx_height_m": heights,
            "rx_height_m": heights,
            "latitude_deg": st.floats(-90, 90),
            "delta_n": st.floats(0, 156),
            "n0": st.floats(150, 500),
            "polarisation": st.sampled_from("HV"),
            "tx_coast_km": st.floats(0, 10),
        }
    ),
)
def test_whatever_is_accepted_gives_finite_figures(profile, zone, keywords):
    prediction = p452.predict(*profile, zones=[zone] * len(profile[0]), **keywords)
    assert np.isfinite(list(in_itu_symbols(prediction).values())).all()


@given(profiles(), st.floats(1, 300), st.floats(1, 300))
def test_the_loss_is_the_same_from_either_end_unless_the_path_grazes(profile, a_m, b_m):
    distances_km, heights_m = profile
    there = p452.predict(*profile, **USUAL | {"tx_height_m": a_m, "rx_height_m": b_m})
    back = p452.predict(
        distances_km[-1] - distances_km[::-1],
        heights_m[::-1],
        **USUAL | {"tx_height_m": b_m, "rx_height_m": a_m},
    )
    assert back.diffraction_db == pytest.approx(there.diffraction_db, abs=1e-4)
    assert back.troposcatter_db == pytest.approx(there.troposcatter_db, abs=1e-4)
    # The blend of §4.5 looks from the transmitter alone, and is complete 1 mrad from grazing.
    if min(abs(there.geometry.intrusion.tx_slope), abs(back.geometry.intrusion.tx_slope)) > 1:
        assert back.loss_db == pytest.approx(there.loss_db, abs=1e-3)


@given(profiles(), st.floats(0.01, 2000), st.floats(0.01, 2000))
def test_the_shortcut_over_a_smooth_earth_finds_what_a_full_scan_finds(profile, tx_m, rx_m):
    distances_km = profile[0]
    ray = geometry.Ray(distances_km[-1], tx_m, rx_m, 8500.0)
    short = geometry.smooth_intrusion(distances_km, ray)
    full = geometry.intrusion(distances_km, np.zeros(len(distances_km)), ray)
    assert (short.tx_slope, short.rx_slope) == pytest.approx((full.tx_slope, full.rx_slope))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("distances_km", [0, 2, 1]),
        ("distances_km", [0, 1, 1]),
        ("distances_km", [1, 2, 3]),
        ("distances_km", []),
        ("distances_km", [0, 1, math.inf]),
        ("heights_m", [0, 0]),
        ("heights_m", [0, math.nan, 0]),
        ("heights_m", [0, -32768, 0]),
        ("heights_m", "hills"),
        ("clutter_m", [0, -1, 0]),
        ("zones", [1, 2, 4]),
        ("zones", [1, 2, 2.5]),
        ("frequency_ghz", 11_200),
        ("frequency_ghz", "11.2"),
        ("time_percent", 0),
        ("time_percent", 99.99),
        ("tx_height_m", -1),
        ("rx_height_m", None),
        ("latitude_deg", math.nan),
        ("delta_n", 157),
        ("polarisation", "HV"),
    ],
)
def test_bad_input_is_refused_by_name(name, value):
    arguments = {"distances_km": [0, 1, 2], "heights_m": [0, 0, 0], **USUAL, name: value}
    with pytest.raises(ValueError, match=name):
        p452.basic_loss(**arguments)


def test_importing_it_brings_no_django():
    script = "import sys, radio.p452; sys.exit('django' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
