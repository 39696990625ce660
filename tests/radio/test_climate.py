import sys

import numpy as np
import pytest

from radio import climate
from stations.terrain.climate import climate_at


def test_rain_rates_agree_with_the_itu_table(reference_dir):
    path = reference_dir / "data/itu/p837/ITURP837-7_rainfall_rate_R001.csv"
    table = np.loadtxt(path, delimiter=",", skiprows=2, encoding="latin-1")
    found = [climate_at(lat, lon).rain_mm_h for lat, lon in table[:, :2]]
    assert len(found) == 8
    assert found == pytest.approx(table[:, 3], abs=1e-4)


@pytest.mark.parametrize(
    ("lat", "lon", "gradient_n_km", "roughness_m"),
    [(-23.55, -46.63, -293.076, 241.457), (-41.3, 174.8, -102.942, 162.396)],
)
def test_refractivity_and_roughness_agree_with_itur(lat, lon, gradient_n_km, roughness_m):
    found = climate_at(lat, lon)
    assert found.gradient_n_km == pytest.approx(gradient_n_km, abs=0.001)
    assert found.roughness_m == pytest.approx(roughness_m, abs=0.001)


@pytest.mark.parametrize("lat", [-90, 0, 90])
@pytest.mark.parametrize("lon", [-180, -1e-20, 0, 180])
def test_the_edges_of_the_maps_have_a_climate(lat, lon):
    assert climate_at(lat, lon).gradient_n_km < 0


def test_a_position_that_is_not_a_number_is_refused():
    with pytest.raises(ValueError, match="finite"):
        climate_at(np.nan, 0)


def test_a_cache_cut_short_is_made_again_without_importing_itur(tmp_path):
    folder = tmp_path / "itur-0.4.0"
    folder.mkdir()
    (folder / "v7_r001.npy").write_bytes(b"\x93NUMPY")
    assert climate.climate_at(-3.12, -60.02, tmp_path).rain_mm_h == pytest.approx(98.3, abs=0.05)
    assert "itur" not in sys.modules
