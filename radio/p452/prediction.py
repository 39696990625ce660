"""One path, from values that are checked first."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from radio.arrays import Floats
from radio.compiled import compiled, compiled_strictly
from radio.p452.conditions import Conditions, Surface, Zone, surface_of
from radio.p452.overall import Prediction, evaluate
from radio.p676 import specific_attenuation_db_km

# Clutter this near to an antenna is left out of the profile (§3.2.1).
_CLEARING_KM = 0.05


def basic_loss(
    distances_km: ArrayLike,
    heights_m: ArrayLike,
    *,
    frequency_ghz: float,
    time_percent: float,
    tx_height_m: float,
    rx_height_m: float,
    latitude_deg: float,
    delta_n: float,
    n0: float,
    **further: Any,
) -> float:
    """The basic transmission loss, in dB, that is not exceeded for `time_percent`.

    Distances run from 0 at the transmitter, and `heights_m` is the ground above sea level. Antenna
    heights are above the ground, and the latitude is that of the path's centre. Further keywords:

    - `zones`: a `Zone` for each point (inland); `clutter_m`: ground cover at each point (none);
    - `tx_gain_dbi`, `rx_gain_dbi`: towards the horizon (0); `polarisation`: "H" or "V" ("V");
    - `tx_coast_km`, `rx_coast_km` (500); `pressure_hpa` (1013); `temperature_c` (15).

    A value out of range raises a ValueError that names it.
    """
    arguments = _checked(
        distances_km,
        heights_m,
        frequency_ghz=frequency_ghz,
        time_percent=time_percent,
        tx_height_m=tx_height_m,
        rx_height_m=rx_height_m,
        latitude_deg=latitude_deg,
        delta_n=delta_n,
        n0=n0,
        **further,
    )
    return _loss_db(*arguments)


def predict(distances_km: ArrayLike, heights_m: ArrayLike, **keywords: Any) -> Prediction:
    """`basic_loss` with its working: each mechanism's loss, and the path's geometry."""
    return evaluate(*_checked(distances_km, heights_m, **keywords))


@compiled
def _loss_db(*arguments: Any) -> float:
    """Handing the whole working back to Python would take as long as computing it."""
    return evaluate(*arguments).loss_db


def _checked(
    distances_km: ArrayLike,
    heights_m: ArrayLike,
    *,
    tx_height_m: float,
    rx_height_m: float,
    latitude_deg: float,
    zones: ArrayLike | None = None,
    clutter_m: ArrayLike | None = None,
    **conditions: Any,
) -> tuple[Floats, Floats, Floats, float, float, float, Surface, Conditions]:
    distances = _series("distances_km", distances_km, 0, 20_000)
    if len(distances) < 3 or not _rises_from_zero(distances):
        raise ValueError("distances_km must start at 0 and increase, over at least 3 points.")
    heights = cluttered = _series("heights_m", heights_m, -1000, 10_000, like=distances)
    if clutter_m is not None:
        clutter = _series("clutter_m", clutter_m, 0, 1000, like=distances)
        cluttered = _with_clutter(distances, heights, clutter)
    if zones is None:
        surface = Surface(float(distances[-1]), float(distances[-1]), 0.0)
    else:
        surface = surface_of(distances, _zones(zones, like=distances))
    return (
        distances,
        heights,
        cluttered,
        _number("tx_height_m", tx_height_m, 0, 20_000),
        _number("rx_height_m", rx_height_m, 0, 20_000),
        _number("latitude_deg", latitude_deg, -90, 90),
        surface,
        conditions_for(surface.sea_fraction, **conditions),
    )


def conditions_for(
    sea_fraction: float = 0.0,
    /,
    *,
    frequency_ghz: float,
    time_percent: float,
    delta_n: float,
    n0: float,
    tx_gain_dbi: float = 0,
    rx_gain_dbi: float = 0,
    polarisation: str = "V",
    tx_coast_km: float = 500,
    rx_coast_km: float = 500,
    pressure_hpa: float = 1013,
    temperature_c: float = 15,
) -> Conditions:
    if polarisation not in ("H", "V"):
        raise ValueError(f"polarisation must be 'H' or 'V', not {polarisation!r}.")
    frequency = _number("frequency_ghz", frequency_ghz, 0.1, 50)
    pressure = _number("pressure_hpa", pressure_hpa, 100, 1200)
    temperature = _number("temperature_c", temperature_c, -90, 60)
    return Conditions(
        frequency,
        _number("time_percent", time_percent, 0.001, 50),
        _number("delta_n", delta_n, 0, 156),
        _number("n0", n0, 150, 500),
        polarisation == "V",
        _number("tx_gain_dbi", tx_gain_dbi, -100, 100)
        + _number("rx_gain_dbi", rx_gain_dbi, -100, 100),
        _number("tx_coast_km", tx_coast_km, 0, np.inf),
        _number("rx_coast_km", rx_coast_km, 0, np.inf),
        specific_attenuation_db_km(frequency, pressure, temperature, 7.5 + 2.5 * sea_fraction),
        specific_attenuation_db_km(frequency, pressure, temperature, 3.0),
    )


def _number(name: str, value: float, least: float, most: float) -> float:
    try:
        if least <= value <= most:
            return float(value)
    except (TypeError, ValueError):
        pass
    raise ValueError(f"{name} must be a number from {least:g} to {most:g}, not {value!r}.")


def _series(
    name: str, values: ArrayLike, least: float, most: float, like: Floats | None = None
) -> Floats:
    try:
        # A copy is contiguous and writable, the one kind of array the loops are compiled for.
        series = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise ValueError(f"{name} must be a sequence of numbers.") from None
    if series.ndim != 1 or (like is not None and len(series) != len(like)):
        raise ValueError(f"{name} must have one number for each point of the profile.")
    if not _all_within(series, float(least), float(most)):
        raise ValueError(f"{name} must hold only numbers from {least:g} to {most:g}.")
    return series


def _zones(zones: ArrayLike, like: Floats) -> NDArray[np.int64]:
    codes = _series("zones", zones, Zone.COASTAL_LAND, Zone.SEA, like)
    if (codes != codes.round()).any():
        raise ValueError("zones must be 1 (coastal land), 2 (inland) or 3 (sea).")
    return codes.astype(np.int64)


@compiled_strictly
def _all_within(values: Floats, least: float, most: float) -> bool:
    within = True
    for i in range(len(values)):
        within &= (least <= values[i]) & (values[i] <= most)
    return within


@compiled
def _rises_from_zero(distances_km: Floats) -> bool:
    rises = distances_km[0] == 0
    for i in range(len(distances_km) - 1):
        rises &= distances_km[i + 1] - distances_km[i] > 1e-9
    return bool(rises)


def _with_clutter(distances_km: Floats, heights_m: Floats, clutter_m: Floats) -> Floats:
    away = (distances_km >= _CLEARING_KM) & (distances_km <= distances_km[-1] - _CLEARING_KM)
    return heights_m + clutter_m * away
