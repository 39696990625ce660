from dataclasses import replace
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from channels.design import AUXILIARY_BANDWIDTH_MHZ, End, Equipment, LinkDesign, RadioSystem
from channels.rules.findings import Problem
from projects.filing.forms.base import HopForm
from stations import ranges
from stations.choices import Side, System
from stations.fields import NumberField
from stations.models import Antenna, Radio
from stations.ranges import Range
from stations.spelling import figure

_VOICE_CHANNELS = Range(1, 30_000)
_DEVIATION_KHZ = Range(1, 100_000)
_CAPACITY_MBPS = Range(0.001, 100_000)


class Traffic(models.TextChoices):
    DIGITAL = "digital", gettext_lazy("Digital")
    TELEPHONY = "telephony", gettext_lazy("Analog telephony")
    TELEVISION = "television", gettext_lazy("Analog television")

    @classmethod
    def of(cls, equipment: Equipment) -> "Traffic | None":
        if equipment.system == System.ANALOG:
            return cls.TELEVISION if equipment.television else cls.TELEPHONY
        return cls.DIGITAL if equipment.system else None


NEW_SYSTEM = RadioSystem(equipment=Equipment(system=System.DIGITAL))


class EquipmentForm(HopForm):
    """A figure that the catalogue gives is a placeholder: left empty, it follows the model."""

    mends = {
        Problem.NO_ANTENNA: "{side}_antenna",
        Problem.NO_HEIGHT: "{side}_height_m",
        Problem.NO_SYSTEM: "s{system}_traffic",
        Problem.NO_RADIO: "s{system}_radio",
        Problem.NO_BANDWIDTH: "s{system}_bandwidth_mhz",
        Problem.NO_POWER: "s{system}_{side}_power_dbm",
        Problem.NO_LOAD: "s{system}_voice_channels",
        Problem.NO_CAPACITY: "s{system}_capacity_mbps",
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.antennas = Antenna.objects.offered_to(self.operator_id).defer("pattern").in_bulk()
        self.radios = Radio.objects.offered_to(self.operator_id).in_bulk()
        self.old_systems = self.design.systems or (NEW_SYSTEM,)
        for side in Side:
            self._add_antenna(side, self.design.end(side))
        for index, system in enumerate(self.old_systems):
            self._add_radio(f"s{index}", system.equipment)

    def clean(self) -> None:
        """A hidden field's text is neither an error nor a value."""
        for index in range(len(self.old_systems)):
            traffic = self.value(f"s{index}_traffic")
            applies = {
                "capacity_mbps": traffic == Traffic.DIGITAL,
                "voice_channels": traffic == Traffic.TELEPHONY,
                "deviation_khz": traffic in (Traffic.TELEPHONY, Traffic.TELEVISION),
                "uses_auxiliary": traffic != Traffic.DIGITAL,
                "auxiliary_bandwidth_mhz": traffic != Traffic.DIGITAL
                and self.value(f"s{index}_uses_auxiliary"),
            }
            for name in (name for name in applies if not applies[name]):
                self.errors.pop(f"s{index}_{name}", None)
                self.cleaned_data.pop(f"s{index}_{name}", None)

    def applied(self) -> LinkDesign:
        systems = (self._system(f"s{index}", old) for index, old in enumerate(self.old_systems))
        return replace(
            self.design, a=self._end(Side.A), b=self._end(Side.B), systems=tuple(systems)
        )

    def ends(self) -> list[tuple[Side, dict[str, forms.BoundField]]]:
        for side in Side:
            self._suggest(f"{side}_gain_dbi", self._chosen(f"{side}_antenna", self.antennas))
        return [(side, self.group(side)) for side in Side]

    def systems(self) -> list[dict[str, forms.BoundField]]:
        prefixes = [f"s{index}" for index in range(len(self.old_systems))]
        for prefix in prefixes:
            radio = self._chosen(f"{prefix}_radio", self.radios)
            for name in ("bandwidth_mhz", "capacity_mbps", "voice_channels"):
                self._suggest(f"{prefix}_{name}", radio)
            for side in Side if radio else ():
                self[f"{prefix}_{side}_power_dbm"].help_text = _(
                    "The radio gives from %(least)s to %(most)s dBm."
                ) % {
                    "least": figure(radio.min_power_dbm, 1),
                    "most": figure(radio.max_power_dbm, 1),
                }
        return [self.group(prefix) for prefix in prefixes]

    def _add_antenna(self, side: Side, end: End) -> None:
        at = {"side": side.label}
        options = [(each.pk, _antenna_label(each)) for each in self.antennas.values()]
        antenna = self.antennas.get(end.antenna_id)
        self.add(f"{side}_antenna", _pick(_("Antenna at %(side)s") % at, options), end.antenna_id)
        for name, allowed, unit, label in (
            ("height_m", ranges.HEIGHT_M, "m", _("Height at %(side)s (m)")),
            ("gain_dbi", ranges.GAIN_DBI, "dBi", _("Gain at %(side)s (dBi)")),
            ("loss_db", ranges.LOSS_DB, "dB", _("Line loss at %(side)s (dB)")),
        ):
            field = NumberField(allowed, unit=unit, label=label % at)
            self.add(f"{side}_{name}", field, _own_figure(end, antenna, name))
        self.fields[f"{side}_loss_db"].help_text = _("Feeder and branching; 0 if none.")

    def _add_radio(self, prefix: str, equipment: Equipment) -> None:
        traffic = forms.ChoiceField(label=_("System"), choices=Traffic, widget=forms.RadioSelect)
        self.add(f"{prefix}_traffic", traffic, Traffic.of(equipment))
        options = [
            (
                kind.label,
                [(r.pk, _radio_label(r)) for r in self.radios.values() if r.system == kind],
            )
            for kind in (System.DIGITAL, System.ANALOG)
        ]
        self.add(f"{prefix}_radio", _pick(_("Radio"), options), equipment.radio_id)
        for name, field in _radio_figures().items():
            initial = _own_figure(equipment, self.radios.get(equipment.radio_id), name)
            self.add(f"{prefix}_{name}", field, initial)
        auxiliary = forms.BooleanField(label=_("Uses auxiliary channels (3.1.1.4)"))
        self.add(f"{prefix}_uses_auxiliary", auxiliary, equipment.uses_auxiliary)

    def _end(self, side: Side) -> End:
        antenna = self.antennas.get(self.value(f"{side}_antenna"))
        return replace(
            self.design.end(side),
            antenna_id=self.value(f"{side}_antenna"),
            height_m=self.value(f"{side}_height_m"),
            gain_dbi=self._figure(side, "gain_dbi", antenna),
            loss_db=self.value(f"{side}_loss_db"),
        )

    def _system(self, prefix: str, old: RadioSystem) -> RadioSystem:
        radio_id, traffic = self.value(f"{prefix}_radio"), self.value(f"{prefix}_traffic")
        radio = self.radios.get(radio_id)
        digital, telephony = traffic == Traffic.DIGITAL, traffic == Traffic.TELEPHONY
        duplex_mhz = radio.duplex_mhz if radio else None
        equipment = Equipment(
            system=System.DIGITAL if digital else System.ANALOG if traffic else None,
            radio_id=radio_id,
            bandwidth_mhz=self._figure(prefix, "bandwidth_mhz", radio),
            a_power_dbm=self.value(f"{prefix}_a_power_dbm"),
            b_power_dbm=self.value(f"{prefix}_b_power_dbm"),
            voice_channels=self._figure(prefix, "voice_channels", radio) if telephony else None,
            television=traffic == Traffic.TELEVISION,
            deviation_khz=self.value(f"{prefix}_deviation_khz"),
            capacity_mbps=self._figure(prefix, "capacity_mbps", radio) if digital else None,
            duplex_mhz=old.equipment.duplex_mhz
            if radio_id == old.equipment.radio_id
            else duplex_mhz,
            uses_auxiliary=bool(self.value(f"{prefix}_uses_auxiliary")),
            auxiliary_bandwidth_mhz=self.value(f"{prefix}_auxiliary_bandwidth_mhz"),
        )
        return replace(old, equipment=equipment)

    def _figure(self, prefix: str, name: str, model: Antenna | Radio | None) -> Any:
        typed = self.value(f"{prefix}_{name}")
        return getattr(model, name, None) if typed is None else typed

    def _chosen(self, name: str, offered: dict[Any, Any]) -> Any:
        return offered.get(self.value(name) if self.is_bound else self.initial[name])

    def _suggest(self, name: str, model: Antenna | Radio | None) -> None:
        value = getattr(model, name.partition("_")[2], None)
        if value is not None:
            self.fields[name].widget.attrs["placeholder"] = figure(value, 3)
            self[name].help_text = _("From the catalogue.")


def _radio_figures() -> dict[str, NumberField]:
    powers = {
        f"{side}_power_dbm": NumberField(
            ranges.POWER_DBM, unit="dBm", label=_("Power at %(side)s (dBm)") % {"side": side.label}
        )
        for side in Side
    }
    return powers | {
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
            help_text=_("%(width)s MHz if left empty.")
            % {"width": figure(AUXILIARY_BANDWIDTH_MHZ, 1)},
        ),
    }


def _own_figure(part: End | Equipment, model: Antenna | Radio | None, name: str) -> Any:
    value = getattr(part, name)
    return None if value == getattr(model, name, None) else value


def _pick(label: str, options: list[Any]) -> forms.TypedChoiceField:
    choices = [("", _("Choose from the catalogue")), *options]
    return forms.TypedChoiceField(label=label, choices=choices, coerce=int, empty_value=None)


def _antenna_label(antenna: Antenna) -> str:
    size = f" · {figure(antenna.diameter_m, 2)} m" if antenna.diameter_m else ""
    return _noted(antenna, f"{size} · {figure(antenna.gain_dbi, 1)} dBi")


def _radio_label(radio: Radio) -> str:
    return _noted(radio, f" · {figure(radio.bandwidth_mhz, 3)} MHz")


def _noted(model: Antenna | Radio, figures: str) -> str:
    return f"{model}{figures}" + ("" if model.accepted else f" ({_('proposed')})")
