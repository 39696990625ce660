"""The fields of the equipment form, for one end's antenna and for one system's radio."""

from collections.abc import Collection, Iterable
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from channels.design import AUXILIARY_BANDWIDTH_MHZ
from stations import ranges
from stations.choices import Side, System
from stations.fields import NumberField
from stations.models import Antenna, Radio
from stations.ranges import Range
from stations.spelling import figure

_VOICE_CHANNELS = Range(1, 30_000)
_DEVIATION_KHZ = Range(1, 100_000)
_CAPACITY_MBPS = Range(0.001, 100_000)


def antenna_choice(side: Side, antennas: Iterable[Antenna]) -> forms.TypedChoiceField:
    options = [(antenna.pk, _antenna_label(antenna)) for antenna in antennas]
    return _catalogue_choice(_("Antenna at %(side)s") % {"side": side.label}, options)


def antenna_figures(side: Side) -> dict[str, NumberField]:
    """The number fields of one end, by the attribute of `End` that each edits."""
    at = {"side": side.label}
    return {
        "height_m": NumberField(ranges.HEIGHT_M, unit="m", label=_("Height at %(side)s (m)") % at),
        "gain_dbi": NumberField(
            ranges.GAIN_DBI, unit="dBi", label=_("Gain at %(side)s (dBi)") % at
        ),
        "loss_db": NumberField(
            ranges.LOSS_DB,
            unit="dB",
            label=_("Line loss at %(side)s (dB)") % at,
            help_text=_("Feeder and branching; 0 if none."),
        ),
    }


def radio_choice(radios: Collection[Radio]) -> forms.TypedChoiceField:
    """A choice of radio, with the digital and the analog ones in two groups."""
    groups = []
    for system in (System.DIGITAL, System.ANALOG):
        options = [(radio.pk, _radio_label(radio)) for radio in radios if radio.system == system]
        groups.append((system.label, options))
    return _catalogue_choice(_("Radio"), groups)


def radio_figures() -> dict[str, NumberField]:
    """The number fields of one system, by the attribute of `Equipment` that each edits."""
    default_width = {"width": figure(AUXILIARY_BANDWIDTH_MHZ, 1)}
    return {
        "a_power_dbm": _power_field(Side.A),
        "b_power_dbm": _power_field(Side.B),
        "bandwidth_mhz": NumberField(ranges.BANDWIDTH_MHZ, unit="MHz", label=_("Bandwidth (MHz)")),
        "capacity_mbps": NumberField(_CAPACITY_MBPS, unit="Mbit/s", label=_("Capacity (Mbit/s)")),
        "voice_channels": NumberField(_VOICE_CHANNELS, whole=True, label=_("Voice channels")),
        "deviation_khz": NumberField(
            _DEVIATION_KHZ,
            unit="kHz",
            label=_("Deviation (kHz)"),
            help_text=_("R.m.s. per voice channel; peak to peak for television."),
        ),
        "auxiliary_bandwidth_mhz": NumberField(
            ranges.BANDWIDTH_MHZ,
            unit="MHz",
            label=_("Auxiliary bandwidth (MHz)"),
            help_text=_("%(width)s MHz if left empty.") % default_width,
        ),
    }


def _power_field(side: Side) -> NumberField:
    label = _("Power at %(side)s (dBm)") % {"side": side.label}
    return NumberField(ranges.POWER_DBM, unit="dBm", label=label)


def _catalogue_choice(label: str, options: list[Any]) -> forms.TypedChoiceField:
    choices = [("", _("Choose from the catalogue")), *options]
    return forms.TypedChoiceField(label=label, choices=choices, coerce=int, empty_value=None)


def _antenna_label(antenna: Antenna) -> str:
    figures = []
    if antenna.diameter_m:
        figures.append(f"{figure(antenna.diameter_m, 2)} m")
    figures.append(f"{figure(antenna.gain_dbi, 1)} dBi")
    return _model_label(antenna, figures)


def _radio_label(radio: Radio) -> str:
    return _model_label(radio, [f"{figure(radio.bandwidth_mhz, 3)} MHz"])


def _model_label(model: Antenna | Radio, figures: list[str]) -> str:
    label = " · ".join([str(model), *figures])
    if not model.accepted:
        label += f" ({_('proposed')})"
    return label
