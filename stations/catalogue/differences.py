"""A model's values as the log keeps them, and their differences put into words."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _

from stations.models import Antenna, Radio
from stations.spelling import figure

_NOTHING = "—"
_TELLING_ANGLES_DEG = (5, 10, 30, 90, 180)

Values = dict[str, Any]  # by field name


@dataclass(frozen=True)
class FieldChange:
    label: str
    old: str
    new: str


def values_of(item: Antenna | Radio) -> Values:
    values = {}
    for field in item._meta.concrete_fields:
        if field.name not in ("id", "proposed_by"):
            values[field.name] = getattr(item, field.name)
    values["certificate"] = str(item.certificate)
    return values


def field_changes(
    catalogue: type[Antenna] | type[Radio], before: Values, after: Values
) -> list[FieldChange]:
    """A line for each field that differs, and for each mode."""
    changes = []
    for field in catalogue._meta.concrete_fields:
        old, new = before.get(field.name), after.get(field.name)
        if old == new:
            continue
        if field.name == "modes_json":
            changes += _mode_changes(old or [], new or [])
        else:
            label = capfirst(str(field.verbose_name))
            changes.append(FieldChange(label, _in_words(field, old), _in_words(field, new)))
    return changes


def _in_words(field: Any, value: Any) -> str:
    if value is None or value == "":
        return _NOTHING
    if field.name == "pattern":
        return _pattern_in_words(value)
    if field.name == "homologated_until":
        return date_format(date.fromisoformat(str(value)), "SHORT_DATE_FORMAT")
    if field.choices:
        return str(dict(field.choices).get(value, value))
    if isinstance(value, bool):
        return _("Yes") if value else _("No")
    if isinstance(value, int | float):
        return figure(value, 4)
    return str(value)


def _pattern_in_words(stored: Mapping[str, Any]) -> str:
    pattern: Any = Antenna(pattern=stored).envelope
    levels = []
    for angle_deg in _TELLING_ANGLES_DEG:
        levels.append(f"{angle_deg}°:\xa0{figure(float(pattern.level_db(angle_deg)), 1)}\xa0dB")
    return "; ".join(levels)


def _mode_changes(before: list[Values], after: list[Values]) -> list[FieldChange]:
    old, new = _modes_in_words(before), _modes_in_words(after)
    changes = []
    for name in old | new:
        if old.get(name) != new.get(name):
            changes.append(FieldChange(name, old.get(name, _NOTHING), new.get(name, _NOTHING)))
    return changes


def _modes_in_words(modes: list[Values]) -> dict[str, str]:
    """Each mode's figures, by its bandwidth and modulation."""
    words = {}
    for mode in modes:
        name = f"{figure(mode['bandwidth_mhz'], 3)} MHz, {mode['modulation']}"
        words[name] = _("%(capacity)s Mbit/s, threshold %(threshold)s dBm, up to %(power)s dBm") % {
            "capacity": figure(mode["capacity_mbps"] or 0, 3),
            "threshold": figure(mode["threshold_dbm"], 3),
            "power": figure(mode["max_power_dbm"], 3),
        }
    return words
