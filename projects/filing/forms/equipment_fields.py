"""The fields of the equipment form, for one end's antenna and for one system's radio."""

from django import forms
from django.utils.translation import gettext as _

from channels.design import AUXILIARY_BANDWIDTH_MHZ
from channels.models import RuleSet
from stations import ranges
from stations.choices import Side
from stations.fields import NumberField
from stations.models import Radio
from stations.spelling import figure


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


def target_field(rule_set: RuleSet | None) -> NumberField:
    field = NumberField(
        ranges.AVAILABILITY_PERCENT, unit="%", label=_("Your own availability target (%)")
    )
    if rule_set:
        least = figure(rule_set.availability_percent, 4)
        field.widget.attrs["placeholder"] = least
        hint = _("Optional. It counts above the rule set's %(least)s %%, up to %(most)s %%.")
        field.help_text = hint % {
            "least": least,
            "most": figure(ranges.AVAILABILITY_PERCENT.most, 3),
        }
    return field


def radio_figures() -> dict[str, NumberField]:
    """The number fields of one system, by the attribute of `Equipment` that each edits."""
    default_width = {"width": figure(AUXILIARY_BANDWIDTH_MHZ, 1)}
    return {
        "a_power_dbm": _power_field(Side.A),
        "b_power_dbm": _power_field(Side.B),
        "bandwidth_mhz": NumberField(ranges.BANDWIDTH_MHZ, unit="MHz", label=_("Bandwidth (MHz)")),
        "capacity_mbps": NumberField(
            ranges.CAPACITY_MBPS, unit="Mbit/s", label=_("Capacity (Mbit/s)")
        ),
        "voice_channels": NumberField(ranges.VOICE_CHANNELS, whole=True, label=_("Voice channels")),
        "deviation_khz": NumberField(
            ranges.DEVIATION_KHZ,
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


def show_radio_figures(fields: dict[str, forms.BoundField], radio: Radio) -> None:
    """Give one system's fields the radio's figures, as placeholders and hints."""
    for name in ("bandwidth_mhz", "capacity_mbps", "voice_channels"):
        if name in fields:
            show_catalogue_figure(fields[name], getattr(radio, name))
    powers = {"least": figure(radio.min_power_dbm, 1), "most": figure(radio.max_power_dbm, 1)}
    hint = _("The radio gives from %(least)s to %(most)s dBm.") % powers
    for side in Side:
        fields[f"{side}_power_dbm"].help_text = hint


def show_catalogue_figure(field: forms.BoundField, value: float | None) -> None:
    if value is not None:
        field.field.widget.attrs["placeholder"] = figure(value, 3)
        field.help_text = _("From the catalogue.")
