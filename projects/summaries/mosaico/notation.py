"""Values as Mosaico's exports write them, in any language: a decimal point, and no unit."""

import numpy as np

from channels.choices import Polarisation
from channels.design import Equipment
from stations.choices import System
from stations.spelling.coordinates import Axis

_HUNDREDTHS_IN_A_MINUTE = 60 * 100
_HUNDREDTHS_IN_A_DEGREE = 60 * _HUNDREDTHS_IN_A_MINUTE


def number(value: float | None, decimals: int = 2) -> str:
    if value is None:
        return ""
    return np.format_float_positional(round(value, decimals) + 0.0, trim="-")


def sexagesimal(degrees: float, axis: Axis) -> str:
    """Such as 22°54'00.00"S. It is rounded before it is divided, so that no part reaches 60."""
    hundredths = round(abs(degrees) * _HUNDREDTHS_IN_A_DEGREE)
    whole_degrees, hundredths = divmod(hundredths, _HUNDREDTHS_IN_A_DEGREE)
    minutes, hundredths = divmod(hundredths, _HUNDREDTHS_IN_A_MINUTE)
    hemisphere = axis.negative[0] if degrees < 0 else axis.positive[0]
    return f"{whole_degrees}°{minutes:02}'{hundredths / 100:05.2f}\"{hemisphere}"


def watts(power_dbm: float | None) -> str:
    """To four significant figures."""
    if power_dbm is None:
        return ""
    power_w = 10 ** (power_dbm / 10) / 1000
    return np.format_float_positional(power_w, precision=4, fractional=False, trim="-")


def polarisation_letter(polarisation: Polarisation | None) -> str:
    return "X" if polarisation == Polarisation.HV else str(polarisation or "")


def homologation(written: str | None) -> str:
    """The twelve digits alone. A number in any other form is left as it is."""
    digits = (written or "").replace("-", "")
    return digits if digits.isdigit() else written or ""


def designator(bandwidth_mhz: float | None, equipment: Equipment, modulation: str) -> str:
    """The bandwidth and class of an emission (Radio Regulations, Appendix 1), such as 40M0D7W."""
    if bandwidth_mhz is None or equipment.system is None:
        return ""
    return _bandwidth_code(bandwidth_mhz) + _emission_class(equipment, modulation)


def _bandwidth_code(bandwidth_mhz: float) -> str:
    """Three significant figures, with the unit's letter in the place of the decimal point."""
    rounded_mhz = float(f"{bandwidth_mhz:.3g}")
    amount, letter = (rounded_mhz, "M") if rounded_mhz >= 1 else (rounded_mhz * 1000, "K")
    return f"{amount:.2f}".replace(".", letter)[:4]


def _emission_class(equipment: Equipment, modulation: str) -> str:
    if equipment.system == System.ANALOG:
        return "F3F" if equipment.television else "F8E"
    # G is modulation of the phase alone, and D of amplitude and phase together, as QAM and APSK.
    name = modulation.upper()
    is_phase_only = "PSK" in name and "APSK" not in name
    return "G7W" if is_phase_only else "D7W"
