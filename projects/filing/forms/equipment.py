"""The form for a hop's antennas and radios."""

from dataclasses import replace
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from channels.design import End, Equipment, LinkDesign, RadioSystem
from channels.rules.findings import Problem
from projects.filing.forms import equipment_fields
from projects.filing.forms.base import HopForm
from stations.choices import Side, System
from stations.models import Antenna, Radio
from stations.spelling import figure

NEW_SYSTEM = RadioSystem(equipment=Equipment(system=System.DIGITAL))


class Traffic(models.TextChoices):
    """What a system carries. It decides which of the system's fields apply."""

    DIGITAL = "digital", gettext_lazy("Digital")
    TELEPHONY = "telephony", gettext_lazy("Analog telephony")
    TELEVISION = "television", gettext_lazy("Analog television")

    @classmethod
    def of(cls, equipment: Equipment) -> "Traffic | None":
        if not equipment.system:
            return None
        if equipment.system == System.DIGITAL:
            return cls.DIGITAL
        if equipment.television:
            return cls.TELEVISION
        return cls.TELEPHONY


_SYSTEM_OF = {
    Traffic.DIGITAL: System.DIGITAL,
    Traffic.TELEPHONY: System.ANALOG,
    Traffic.TELEVISION: System.ANALOG,
}


class EquipmentForm(HopForm):
    """An antenna for each end (`a_…`, `b_…`) and a radio for each system (`s0_…`, `s1_…`).

    A figure that is left empty follows the catalogue's model, and shows as a placeholder.
    """

    field_for_problem = {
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
        for side in Side:
            self._add_antenna_fields(side, self.design.end(side))
        self.saved_systems: dict[str, RadioSystem] = {}  # by the prefix of their fields
        for index, system in enumerate(self.design.systems or [NEW_SYSTEM]):
            prefix = f"s{index}"
            self.saved_systems[prefix] = system
            self._add_radio_fields(prefix, system.equipment)

    def clean(self) -> None:
        """Ignore the fields that the page hides: their text is neither an error nor a value."""
        for prefix in self.saved_systems:
            for name in self._hidden_fields(prefix):
                self.errors.pop(f"{prefix}_{name}", None)
                self.cleaned_data.pop(f"{prefix}_{name}", None)

    def applied(self) -> LinkDesign:
        systems = []
        for prefix, saved in self.saved_systems.items():
            systems.append(replace(saved, equipment=self._equipment(prefix, saved.equipment)))
        return replace(
            self.design, a=self._end(Side.A), b=self._end(Side.B), systems=tuple(systems)
        )

    def ends(self) -> list[tuple[Side, dict[str, forms.BoundField]]]:
        """Each end's fields, with the chosen antenna's gain as a placeholder."""
        ends = []
        for side in Side:
            fields = self.group(side)
            antenna = self.antennas.get(self._shown_value(f"{side}_antenna"))
            if antenna:
                _show_catalogue_figure(fields["gain_dbi"], antenna.gain_dbi)
            ends.append((side, fields))
        return ends

    def systems(self) -> list[dict[str, forms.BoundField]]:
        """Each system's fields, with the chosen radio's figures as placeholders and hints."""
        systems = []
        for prefix in self.saved_systems:
            fields = self.group(prefix)
            radio = self.radios.get(self._shown_value(f"{prefix}_radio"))
            if radio:
                _show_radio_figures(fields, radio)
            systems.append(fields)
        return systems

    def _add_antenna_fields(self, side: Side, end: End) -> None:
        choice = equipment_fields.antenna_choice(side, self.antennas.values())
        self.add(f"{side}_antenna", choice, end.antenna_id)
        antenna = self.antennas.get(end.antenna_id)
        for name, field in equipment_fields.antenna_figures(side).items():
            self.add(f"{side}_{name}", field, _own_figure(end, antenna, name))

    def _add_radio_fields(self, prefix: str, equipment: Equipment) -> None:
        traffic = forms.ChoiceField(label=_("System"), choices=Traffic, widget=forms.RadioSelect)
        self.add(f"{prefix}_traffic", traffic, Traffic.of(equipment))
        choice = equipment_fields.radio_choice(self.radios.values())
        self.add(f"{prefix}_radio", choice, equipment.radio_id)
        radio = self.radios.get(equipment.radio_id)
        for name, field in equipment_fields.radio_figures().items():
            self.add(f"{prefix}_{name}", field, _own_figure(equipment, radio, name))
        auxiliary = forms.BooleanField(label=_("Uses auxiliary channels (3.1.1.4)"))
        self.add(f"{prefix}_uses_auxiliary", auxiliary, equipment.uses_auxiliary)

    def _hidden_fields(self, prefix: str) -> list[str]:
        """The names of a system's fields that do not apply to its traffic."""
        traffic = self.value(f"{prefix}_traffic")
        hidden = []
        if traffic != Traffic.DIGITAL:
            hidden.append("capacity_mbps")
        if traffic != Traffic.TELEPHONY:
            hidden.append("voice_channels")
        if traffic not in (Traffic.TELEPHONY, Traffic.TELEVISION):
            hidden.append("deviation_khz")
        if traffic == Traffic.DIGITAL:
            hidden.append("uses_auxiliary")
        if traffic == Traffic.DIGITAL or not self.value(f"{prefix}_uses_auxiliary"):
            hidden.append("auxiliary_bandwidth_mhz")
        return hidden

    def _end(self, side: Side) -> End:
        antenna_id = self.value(f"{side}_antenna")
        return replace(
            self.design.end(side),
            antenna_id=antenna_id,
            height_m=self.value(f"{side}_height_m"),
            gain_dbi=self._typed_or_catalogued(side, "gain_dbi", self.antennas.get(antenna_id)),
            loss_db=self.value(f"{side}_loss_db"),
        )

    def _equipment(self, prefix: str, saved: Equipment) -> Equipment:
        traffic = self.value(f"{prefix}_traffic")
        radio_id = self.value(f"{prefix}_radio")
        radio = self.radios.get(radio_id)

        capacity_mbps = voice_channels = None
        if traffic == Traffic.DIGITAL:
            capacity_mbps = self._typed_or_catalogued(prefix, "capacity_mbps", radio)
        elif traffic == Traffic.TELEPHONY:
            voice_channels = self._typed_or_catalogued(prefix, "voice_channels", radio)

        duplex_mhz = saved.duplex_mhz  # It has no field, and changes only with the radio.
        if radio_id != saved.radio_id:
            duplex_mhz = radio.duplex_mhz if radio else None

        return Equipment(
            system=_SYSTEM_OF.get(traffic),
            radio_id=radio_id,
            bandwidth_mhz=self._typed_or_catalogued(prefix, "bandwidth_mhz", radio),
            a_power_dbm=self.value(f"{prefix}_a_power_dbm"),
            b_power_dbm=self.value(f"{prefix}_b_power_dbm"),
            voice_channels=voice_channels,
            television=traffic == Traffic.TELEVISION,
            deviation_khz=self.value(f"{prefix}_deviation_khz"),
            capacity_mbps=capacity_mbps,
            duplex_mhz=duplex_mhz,
            uses_auxiliary=bool(self.value(f"{prefix}_uses_auxiliary")),
            auxiliary_bandwidth_mhz=self.value(f"{prefix}_auxiliary_bandwidth_mhz"),
        )

    def _typed_or_catalogued(self, prefix: str, name: str, model: Antenna | Radio | None) -> Any:
        typed = self.value(f"{prefix}_{name}")
        if typed is None:
            return getattr(model, name, None)
        return typed

    def _shown_value(self, name: str) -> Any:
        if self.is_bound:
            return self.value(name)
        return self.initial[name]


def _own_figure(part: End | Equipment, model: Antenna | Radio | None, name: str) -> Any:
    """A design's figure, or `None` if it only repeats that of the catalogue's model."""
    value = getattr(part, name)
    if value == getattr(model, name, None):
        return None
    return value


def _show_radio_figures(fields: dict[str, forms.BoundField], radio: Radio) -> None:
    for name in ("bandwidth_mhz", "capacity_mbps", "voice_channels"):
        _show_catalogue_figure(fields[name], getattr(radio, name, None))
    powers = {"least": figure(radio.min_power_dbm, 1), "most": figure(radio.max_power_dbm, 1)}
    hint = _("The radio gives from %(least)s to %(most)s dBm.") % powers
    for side in Side:
        fields[f"{side}_power_dbm"].help_text = hint


def _show_catalogue_figure(field: forms.BoundField, value: float | None) -> None:
    if value is not None:
        field.field.widget.attrs["placeholder"] = figure(value, 3)
        field.help_text = _("From the catalogue.")
