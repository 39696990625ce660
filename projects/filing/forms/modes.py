"""The choice of bandwidth and modulation, for a radio that has a table of modes."""

from typing import NamedTuple, Self

from django import forms
from django.utils.translation import gettext as _

from channels.catalogue import RadioFacts
from channels.design import Equipment
from stations.modes import Mode
from stations.spelling import figure


class ModeSetting(NamedTuple):
    """The two figures of a design that select a mode."""

    bandwidth_mhz: float
    capacity_mbps: float

    @classmethod
    def of(cls, source: Mode | Equipment) -> Self | None:
        if source.bandwidth_mhz is None or source.capacity_mbps is None:
            return None
        return cls(float(source.bandwidth_mhz), float(source.capacity_mbps))

    @classmethod
    def read(cls, key: str) -> Self | None:
        bandwidth, _slash, capacity = key.partition("/")
        try:
            return cls(float(bandwidth), float(capacity))
        except ValueError:
            return None

    @property
    def key(self) -> str:
        """The value of its option."""
        return f"{self.bandwidth_mhz}/{self.capacity_mbps}"

    def describe(self, name: str) -> str:
        return (
            f"{figure(self.bandwidth_mhz, 3)} MHz · {name} · {figure(self.capacity_mbps, 1)} Mbit/s"
        )


class ModeField(forms.TypedChoiceField):
    """A radio's modes by bandwidth. What is `declared` stays a choice even if it is no mode."""

    def __init__(self, radio: RadioFacts, declared: ModeSetting | None) -> None:
        self.radio = radio
        self.settings: list[ModeSetting] = []
        groups: dict[str, list[tuple[str, str]]] = {}
        for mode in radio.modes:
            setting = ModeSetting.of(mode)
            if setting:
                self.settings.append(setting)
                options = groups.setdefault(f"{figure(mode.bandwidth_mhz, 3)} MHz", [])
                options.append((setting.key, setting.describe(mode.modulation)))
        first = [("", _("Choose a mode"))]
        if declared and declared not in self.settings:
            self.settings.append(declared)
            first.append((declared.key, declared.describe(_("as declared"))))
        super().__init__(
            label=_("Bandwidth and mode"),
            help_text=_("The capacity is that of one carrier in one polarisation."),
            choices=[*first, *groups.items()],
            coerce=ModeSetting.read,
            empty_value=None,
        )

    def key_for(self, wanted: ModeSetting | None) -> str:
        """The option for a setting. That of another radio gets the lowest mode that carries it."""
        if wanted and wanted not in self.settings:
            need = Equipment(bandwidth_mhz=wanted.bandwidth_mhz, capacity_mbps=wanted.capacity_mbps)
            wanted = ModeSetting.of(self.radio.mode_of(need))
        return wanted.key if wanted else ""
