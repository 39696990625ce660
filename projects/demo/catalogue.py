"""Invented antennas and radios, with figures like those of real ones."""

from dataclasses import dataclass, replace

from channels.catalogue.reference import reference_radio
from stations.choices import AntennaClass, System
from stations.models import Antenna, Radio

DISHES = [(0.6, 34.4, 3.2), (0.9, 38.4, 2.1), (1.2, 40.4, 1.6), (1.8, 43.8, 1.1), (3.0, 48.5, 0.6)]
MODERN_RADIO = "M2048"
# Class 3 dishes, with a little more gain than the plain ones of their size.
SHIELDED_DISHES = [(0.6, 34.9, 3.1), (0.9, 38.8, 2.0), (1.2, 40.9, 1.5), (1.8, 44.2, 1.0)]


@dataclass(frozen=True)
class Models:
    dishes: list[Antenna]  # smallest first
    digital: Radio
    analog: Radio
    broadband: Radio


def create_catalogue() -> Models:
    dishes = [
        Antenna.objects.create(
            manufacturer="Antenas Fictícias",
            model=f"P{diameter_m * 100:.0f}",
            homologation=f"0000{number}0000000",
            diameter_m=diameter_m,
            gain_dbi=gain_dbi,
            beamwidth_deg=beamwidth_deg,
        )
        for number, (diameter_m, gain_dbi, beamwidth_deg) in enumerate(DISHES, start=1)
    ]
    _create_modern_equipment()
    _radio(4, "A2700", System.ANALOG, 40, threshold_dbm=-70, voice_channels=2700)
    return Models(
        dishes=dishes,
        digital=_radio(1, "D68", System.DIGITAL, 28, threshold_dbm=-80, capacity_mbps=68),
        analog=_radio(2, "A960", System.ANALOG, 20, threshold_dbm=-76, voice_channels=960),
        broadband=_radio(3, "D311", System.DIGITAL, 40, threshold_dbm=-68, capacity_mbps=311),
    )


def _create_modern_equipment() -> None:
    for number, (diameter_m, gain_dbi, beamwidth_deg) in enumerate(SHIELDED_DISHES, start=1):
        Antenna.objects.create(
            manufacturer="Antenas Fictícias",
            model=f"HP{diameter_m * 100:.0f}",
            homologation=f"0002{number}0000000",
            diameter_m=diameter_m,
            gain_dbi=gain_dbi,
            beamwidth_deg=beamwidth_deg,
            antenna_class=AntennaClass.CLASS_3,
        )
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
