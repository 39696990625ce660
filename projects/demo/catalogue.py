"""Invented antennas and radios, with figures like those of real ones."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from channels.catalogue.reference import reference_radio
from stations.choices import AntennaClass, System
from stations.models import Antenna, Radio

MODERN_RADIO = "M2048"


class Dish(NamedTuple):
    diameter_m: float
    gain_dbi: float
    beamwidth_deg: float


DISHES = [
    Dish(0.6, 34.4, 3.2),
    Dish(0.9, 38.4, 2.1),
    Dish(1.2, 40.4, 1.6),
    Dish(1.8, 43.8, 1.1),
    Dish(3.0, 48.5, 0.6),
]
# Class 3 dishes, with a little more gain than the plain ones of their size.
SHIELDED_DISHES = [
    Dish(0.6, 34.9, 3.1),
    Dish(0.9, 38.8, 2.0),
    Dish(1.2, 40.9, 1.5),
    Dish(1.8, 44.2, 1.0),
]


@dataclass(frozen=True)
class Models:
    """The models that the demo's links and projects use."""

    dishes: list[Antenna]  # smallest first
    digital: Radio
    analog: Radio
    broadband: Radio
    modern: Radio


def create_catalogue() -> Models:
    dishes = []
    for number, dish in enumerate(DISHES, start=1):
        dishes.append(_antenna("P", dish, homologation=f"0000{number}0000000"))
    for number, dish in enumerate(SHIELDED_DISHES, start=1):
        _antenna(
            "HP", dish, homologation=f"0002{number}0000000", antenna_class=AntennaClass.CLASS_3
        )
    modern = _create_modern_radio()
    _radio(4, "A2700", System.ANALOG, 40, threshold_dbm=-70, voice_channels=2700)
    return Models(
        dishes=dishes,
        digital=_radio(1, "D68", System.DIGITAL, 28, threshold_dbm=-80, capacity_mbps=68),
        analog=_radio(2, "A960", System.ANALOG, 20, threshold_dbm=-76, voice_channels=960),
        broadband=_radio(3, "D311", System.DIGITAL, 40, threshold_dbm=-68, capacity_mbps=311),
        modern=modern,
    )


def _antenna(series: str, dish: Dish, **values: object) -> Antenna:
    return Antenna.objects.create(
        manufacturer="Antenas Fictícias",
        model=f"{series}{dish.diameter_m * 100:.0f}",
        diameter_m=dish.diameter_m,
        gain_dbi=dish.gain_dbi,
        beamwidth_deg=dish.beamwidth_deg,
        **values,
    )


def _create_modern_radio() -> Radio:
    radio = Radio(
        manufacturer="Rádios Fictícios",
        model=MODERN_RADIO,
        homologation="000150000000",
        system=System.DIGITAL,
        min_power_dbm=0,
    )
    modes = []
    for mode in reference_radio().modes:  # real radios do a little better than the standard
        capacity_mbps = round((mode.capacity_mbps or 0) * 1.1)
        threshold_dbm = round(mode.threshold_dbm - 3)
        modes.append(replace(mode, capacity_mbps=capacity_mbps, threshold_dbm=threshold_dbm))
    radio.modes = modes
    radio.save()
    return radio


def _radio(number: int, model: str, system: System, bandwidth_mhz: int, **values: int) -> Radio:
    return Radio.objects.create(
        manufacturer="Rádios Fictícios",
        model=model,
        homologation=f"0001{number}0000000",
        system=system,
        bandwidth_mhz=bandwidth_mhz,
        min_power_dbm=0,
        max_power_dbm=30,
        **values,
    )
