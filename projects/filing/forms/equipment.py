"""The form for a hop's antennas and radios."""

from dataclasses import replace
from typing import Any

from django import forms
from django.db import models
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from channels.catalogue import RadioFacts
from channels.design import End, Equipment, LinkDesign, RadioSystem
from channels.engineering.budget import target_of
from channels.models import RuleSet
from channels.rules.findings import Finding, Problem
from projects.filing.forms import equipment_fields
from projects.filing.forms.base import HopForm
from projects.filing.forms.modes import ModeField, ModeSetting
from stations.catalogue.picker import ModelPickerField
from stations.choices import Side, System
from stations.models import Antenna, Radio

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
_ABOUT_THE_MODE = (
    Problem.NO_BANDWIDTH,
    Problem.NO_CAPACITY,
    Problem.NO_CHANNEL_WIDE_ENOUGH,
    Problem.CAPACITY_OVER_MODES,
)


class EquipmentForm(HopForm):
    """An antenna for each end (`a_…`, `b_…`) and a radio for each system (`s0_…`, `s1_…`).

    A figure that is left empty follows the catalogue's model, and shows as a placeholder.
    A radio with a table of modes has a choice of mode in place of a bandwidth and a capacity.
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
        Problem.NO_CHANNEL_WIDE_ENOUGH: "s{system}_bandwidth_mhz",
        Problem.POWER_OUT_OF_RANGE: "s{system}_{side}_power_dbm",
        Problem.POWER_OVER_LIMIT: "s{system}_{side}_power_dbm",
    }

    def __init__(self, *args: Any, rule_set: RuleSet | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.models: dict[str, Any] = {}  # the antenna or radio shown, by its fields' prefix
        for side in Side:
            self._add_antenna_fields(side, self.design.end(side))
        self.saved_systems: dict[str, RadioSystem] = {}  # by the prefix of their fields
        for index, system in enumerate(self.design.systems or [NEW_SYSTEM]):
            prefix = f"s{index}"
            self.saved_systems[prefix] = system
            self._add_radio_fields(prefix, system.equipment)
        own_target = target_of(self.design, 0) or None
        self.add("availability_percent", equipment_fields.target_field(rule_set), own_target)

    def field_for(self, finding: Finding) -> str:
        mode = f"s{finding.system}_mode"
        if finding.code in _ABOUT_THE_MODE and mode in self.fields:
            return mode
        return super().field_for(finding)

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
            antenna = self.models[side]
            if antenna:
                equipment_fields.show_catalogue_figure(fields["gain_dbi"], antenna.gain_dbi)
            ends.append((side, fields))
        return ends

    def systems(self) -> list[dict[str, forms.BoundField]]:
        """Each system's fields, with the chosen radio's figures as placeholders and hints."""
        systems = []
        for prefix in self.saved_systems:
            fields = self.group(prefix)
            radio = self.models[prefix]
            if radio:
                equipment_fields.show_radio_figures(fields, radio)
            systems.append(fields)
        return systems

    def _add_antenna_fields(self, side: Side, end: End) -> None:
        label = _("Antenna at %(side)s") % {"side": side.label}
        picker = ModelPickerField(Antenna, operator_id=self.operator_id, label=label)
        self._add_picker(side, "antenna", picker, end.antenna_id)
        for name, field in equipment_fields.antenna_figures(side).items():
            self.add(f"{side}_{name}", field, _own_figure(end, picker.item(end.antenna_id), name))

    def _add_picker(self, prefix: str, kind: str, picker: ModelPickerField, pk: int | None) -> None:
        self.add(f"{prefix}_{kind}", picker, pk)
        try:
            self.models[prefix] = picker.clean(self[f"{prefix}_{kind}"].value())
        except forms.ValidationError:
            self.models[prefix] = None

    def _add_mode_field(self, prefix: str, radio: Radio, saved: Equipment) -> None:
        name, declared = f"{prefix}_mode", ModeSetting.of(saved)
        field = ModeField(RadioFacts.of(radio), declared if radio.pk == saved.radio_id else None)
        self.add(name, field, declared and declared.key)
        # The page may have been showing another radio's modes, or none.
        wanted = ModeSetting.read(self.data[name]) if name in self.data else declared
        self.retype(name, field.key_for(wanted))

    def _add_radio_fields(self, prefix: str, equipment: Equipment) -> None:
        traffic = forms.ChoiceField(label=_("System"), choices=Traffic, widget=forms.RadioSelect)
        self.add(f"{prefix}_traffic", traffic, Traffic.of(equipment))
        picker = ModelPickerField(Radio, operator_id=self.operator_id, label=_("Radio"))
        self._add_picker(prefix, "radio", picker, equipment.radio_id)
        figures = equipment_fields.radio_figures()
        radio = self.models[prefix]
        if radio and radio.modes and radio.system == System.DIGITAL:
            self._add_mode_field(prefix, radio, equipment)
            del figures["bandwidth_mhz"], figures["capacity_mbps"]
        saved_radio = picker.item(equipment.radio_id)
        for name, field in figures.items():
            self.add(f"{prefix}_{name}", field, _own_figure(equipment, saved_radio, name))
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
        antenna = self.models[side]
        return replace(
            self.design.end(side),
            antenna_id=antenna and antenna.pk,
            height_m=self.value(f"{side}_height_m"),
            gain_dbi=self._typed_or_catalogued(side, "gain_dbi"),
            loss_db=self.value(f"{side}_loss_db"),
        )

    def _equipment(self, prefix: str, saved: Equipment) -> Equipment:
        traffic = self.value(f"{prefix}_traffic")
        radio = self.models[prefix]
        radio_id = radio and radio.pk

        if f"{prefix}_mode" in self.fields:
            bandwidth_mhz, capacity_mbps = self.value(f"{prefix}_mode") or (None, None)
        else:
            bandwidth_mhz = self._typed_or_catalogued(prefix, "bandwidth_mhz")
            capacity_mbps = self._typed_or_catalogued(prefix, "capacity_mbps")
        voice_channels = None
        if traffic == Traffic.TELEPHONY:
            voice_channels = self._typed_or_catalogued(prefix, "voice_channels")

        duplex_mhz = saved.duplex_mhz  # It has no field, and changes only with the radio.
        if radio_id != saved.radio_id:
            duplex_mhz = radio.duplex_mhz if radio else None
        target_percent = saved.availability_percent  # One field serves every system.
        if self.value("availability_percent") != self.initial["availability_percent"]:
            target_percent = self.value("availability_percent")

        return Equipment(
            system=_SYSTEM_OF.get(traffic),
            radio_id=radio_id,
            bandwidth_mhz=bandwidth_mhz,
            a_power_dbm=self.value(f"{prefix}_a_power_dbm"),
            b_power_dbm=self.value(f"{prefix}_b_power_dbm"),
            voice_channels=voice_channels,
            television=traffic == Traffic.TELEVISION,
            deviation_khz=self.value(f"{prefix}_deviation_khz"),
            capacity_mbps=capacity_mbps if traffic == Traffic.DIGITAL else None,
            duplex_mhz=duplex_mhz,
            uses_auxiliary=bool(self.value(f"{prefix}_uses_auxiliary")),
            auxiliary_bandwidth_mhz=self.value(f"{prefix}_auxiliary_bandwidth_mhz"),
            availability_percent=target_percent,
        )

    def _typed_or_catalogued(self, prefix: str, name: str) -> Any:
        typed = self.value(f"{prefix}_{name}")
        if typed is None:
            return getattr(self.models[prefix], name, None)
        return typed


def _own_figure(part: End | Equipment, model: Antenna | Radio | None, name: str) -> Any:
    """A design's figure, or `None` if it only repeats that of the catalogue's model."""
    value = getattr(part, name)
    if value == getattr(model, name, None):
        return None
    return value
