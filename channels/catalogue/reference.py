"""Reference equipment lets anyone design a hop before a catalogue exists. It cannot be filed.

Its ids are negative, and stored in drafts: never change one.
"""

import math
from typing import Any

from django.utils.translation import gettext as _

from channels.catalogue.facts import AntennaFacts, RadioFacts
from stations.choices import AntennaClass, System
from stations.modes import Mode
from stations.spelling import figure

RADIO_ID = -1
_DISHES = {-1: (0.6, 34.4), -2: (0.9, 38.4), -3: (1.2, 40.4), -4: (1.8, 43.8)}  # m and dBi
_BANDWIDTHS_MHZ = (28, 40, 56, 80)
# At 28 MHz: Mbit/s, threshold and greatest power in dBm. The first two are the worst that
# ETSI EN 302 217-2 allows.
_MODES = {
    "QPSK": (32, -81, 28),
    "16QAM": (64, -74, 28),
    "32QAM": (98, -71, 26),
    "64QAM": (117, -68, 26),
    "128QAM": (137, -67, 26),
    "256QAM": (156, -63, 26),
    "512QAM": (176, -58.5, 24),
    "1024QAM": (196, -55, 24),
    "2048QAM": (215, -51.5, 24),
}
_NOT_HOMOLOGATED: dict[str, Any] = {
    "homologation": "",
    "homologated_until": None,
    "accepted": True,
    "has_certificate": False,
}


def reference_dishes() -> list[AntennaFacts]:
    """From the smallest up."""
    dishes = []
    for pk, (diameter_m, gain_dbi) in _DISHES.items():
        dishes.append(
            AntennaFacts(
                id=pk,
                name=_("Reference dish of %(diameter)s m") % {"diameter": figure(diameter_m, 1)},
                gain_dbi=gain_dbi,
                diameter_m=diameter_m,
                beamwidth_deg=None,
                directional=True,
                antenna_class=AntennaClass.CLASS_3.value,
                **_NOT_HOMOLOGATED,
            )
        )
    return dishes


def reference_radio() -> RadioFacts:
    modes = []
    for bandwidth_mhz in _BANDWIDTHS_MHZ:
        widening = bandwidth_mhz / 28
        for modulation, (capacity_mbps, threshold_dbm, max_power_dbm) in _MODES.items():
            modes.append(
                Mode(
                    bandwidth_mhz=float(bandwidth_mhz),
                    modulation=modulation,
                    capacity_mbps=round(capacity_mbps * widening, 3),
                    threshold_dbm=round(threshold_dbm + 10 * math.log10(widening), 3),
                    max_power_dbm=float(max_power_dbm),
                )
            )
    top = modes[-1]
    return RadioFacts(
        id=RADIO_ID,
        name=_("Reference radio"),
        system=System.DIGITAL,
        bandwidth_mhz=top.bandwidth_mhz,
        capacity_mbps=top.capacity_mbps,
        threshold_dbm=top.threshold_dbm,
        min_power_dbm=0,
        max_power_dbm=max(mode.max_power_dbm for mode in modes),
        duplex_mhz=0,
        modes=tuple(modes),
        **_NOT_HOMOLOGATED,
    )
