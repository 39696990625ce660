import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from radio.masks import accepted_share

widths_mhz = st.floats(-3, 2.69).map(lambda exponent: 10**exponent)


@pytest.mark.parametrize(
    ("offset_mhz", "rx_width_mhz", "rejection_db"),
    [
        (0, 40, 0.04),
        (20, 40, 3.01),
        (40, 40, 23.65),
        (60, 40, 40.04),
        (100, 40, 43.05),
        (0, 20, 3.05),
    ],
)
def test_rejection_gives_the_check_figures(offset_mhz, rx_width_mhz, rejection_db):
    shares = accepted_share([offset_mhz, -offset_mhz], 40, rx_width_mhz)
    assert -10 * np.log10(shares) == pytest.approx(rejection_db, abs=0.005)


def test_nothing_is_emitted_beyond_250_per_cent():
    assert accepted_share(120, 40, 40) == 0
    assert accepted_share(119, 40, 40) > 0


@given(widths_mhz, st.floats(0, 2.5), st.floats(0.2, 6))
def test_the_closed_form_agrees_with_a_sum_over_the_mask(width_mhz, offset, rx_width):
    per_cent = (np.arange(-50_000, 50_000) + 0.5) / 200
    mask_db = np.clip(35 + 0.8 * (np.abs(per_cent) - 50) + 10 * np.log10(width_mhz), 50, 80)
    density = np.where(np.abs(per_cent) < 50, 1 / width_mhz, 10 ** (-mask_db / 10) / 0.004)
    inside = np.clip((rx_width * 50 - np.abs(per_cent - offset * 100)) * 200 + 0.5, 0, 1)

    share = accepted_share(offset * width_mhz, width_mhz, rx_width * width_mhz)

    assert share == pytest.approx((density * inside).sum() / density.sum(), rel=1e-4)
