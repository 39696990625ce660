import numpy as np
import pytest

from radio.p676 import specific_attenuation_db_km


@pytest.mark.parametrize(("ghz", "db_km"), [(12, 0.018233652), (20, 0.108930855), (60, 14.7783166)])
def test_the_standard_atmosphere_attenuates_as_the_itu_says(ghz, db_km):
    assert specific_attenuation_db_km(ghz, 1013.25) == pytest.approx(db_km, rel=1e-6)


def test_the_whole_validation_table_agrees(reference_dir):
    path = reference_dir / "data/itu/p676/ITURP676-12_gamma.csv"
    table = np.loadtxt(path, delimiter=",", skiprows=2, encoding="latin-1")
    found = [specific_attenuation_db_km(f, p, t - 273.15, rho) for f, p, t, rho in table[:, :4]]
    assert len(found) == 355
    assert found == pytest.approx(table[:, 6], rel=1e-6)


@pytest.mark.parametrize("air", [(np.nan,), (11, 0), (11, 1013, -300), (11, 1013, 15, -1)])
def test_impossible_air_is_refused(air):
    with pytest.raises(ValueError, match="not physical"):
        specific_attenuation_db_km(*air)
