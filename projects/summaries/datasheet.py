"""A design's values, each with its label and in the reader's notation."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from channels.catalogue import Catalogue, ModelFacts
from channels.design import Carrier, End, LinkDesign, RadioSystem
from channels.models import RuleSet
from channels.plans.plan import named_carriers
from channels.rules.declaration import Declaration
from stations.choices import Service, Side, System
from stations.spelling import figure

DECIMALS = 7  # a centimetre, in degrees


@dataclass(frozen=True)
class Value:
    """One value of a design: `raw` for comparing, `text` for showing. Unknown has neither."""

    raw: object = None
    text: str = ""


class LabelledValue(NamedTuple):
    label: str
    value: Value


def end_entries(end: End, catalogue: Catalogue) -> list[LabelledValue]:
    return [
        LabelledValue(_("Station"), _words(end.name)),
        LabelledValue(_("Latitude"), _quantity(end.lat, "°")),
        LabelledValue(_("Longitude"), _quantity(end.lon, "°")),
        LabelledValue(_("Ground altitude"), _ground(end)),
        LabelledValue(_("Antenna"), _model(end.antenna_id, catalogue.antenna(end))),
        LabelledValue(_("Antenna height"), _quantity(end.height_m, " m")),
        LabelledValue(_("Gain"), _quantity(end.gain_dbi, " dBi")),
        LabelledValue(_("Line loss"), _quantity(end.loss_db, " dB")),
        LabelledValue(_("Declared azimuth"), _quantity(end.azimuth_deg, "°")),
        LabelledValue(_("Antenna class"), _quantity(end.antenna_class)),
        LabelledValue(_("Front-to-back ratio"), _quantity(end.front_to_back_db, " dB")),
        LabelledValue(_("Municipality"), _words(end.municipality)),
        LabelledValue(_("Municipality code (IBGE)"), _words(end.municipality_code)),
        LabelledValue(_("Antenna's homologation"), _words(end.antenna_homologation)),
        LabelledValue(_("Radio's homologation"), _words(end.radio_homologation)),
    ]


def system_entries(system: RadioSystem, catalogue: Catalogue) -> list[LabelledValue]:
    equipment = system.equipment
    return [
        LabelledValue(_("System"), choice_value(equipment.system)),
        LabelledValue(_("Radio"), _model(equipment.radio_id, catalogue.radio(equipment))),
        LabelledValue(_("Bandwidth"), _quantity(equipment.bandwidth_mhz, " MHz")),
        LabelledValue(_("Power at A"), _quantity(equipment.a_power_dbm, " dBm")),
        LabelledValue(_("Power at B"), _quantity(equipment.b_power_dbm, " dBm")),
        LabelledValue(_("Capacity"), _quantity(equipment.capacity_mbps, " Mbit/s")),
        LabelledValue(
            _("Own availability target"), _quantity(equipment.availability_percent, " %")
        ),
        LabelledValue(_("Voice channels"), _quantity(equipment.voice_channels)),
        LabelledValue(_("Television"), _flag(equipment.television)),
        LabelledValue(_("Deviation"), _quantity(equipment.deviation_khz, " kHz")),
        LabelledValue(_("Duplex spacing"), _quantity(equipment.duplex_mhz, " MHz")),
        LabelledValue(_("Auxiliary channels"), _flag(equipment.uses_auxiliary)),
        LabelledValue(
            _("Auxiliary bandwidth"), _quantity(equipment.auxiliary_bandwidth_mhz, " MHz")
        ),
        LabelledValue(
            _("Carriers"), Value(set(system.carriers) or None, carriers_text(system.carriers))
        ),
    ]


def declaration_entries(declaration: Declaration) -> list[LabelledValue]:
    return [
        LabelledValue(_("Designer"), _words(declaration.name)),
        LabelledValue("CREA", _words(declaration.crea)),
        LabelledValue("ART", _words(declaration.art)),
    ]


def ends_text(design: LinkDesign) -> str:
    """A link's name from its ends, such as "Torre Sul – B"."""
    return " – ".join(design.end(side).name or side.label for side in Side)


def carriers_text(carriers: Iterable[Carrier]) -> str:
    """A line for each carrier, in order of frequency."""
    return "\n".join(map(_carrier_text, sorted(carriers, key=lambda carrier: carrier.go_mhz)))


def channels_text(design: LinkDesign, rule_set: RuleSet, between: str = " · ") -> str:
    """A line for each carrier, in order of frequency, after its channel's name if it has one."""
    lines = []
    for name, carrier in sorted(named_carriers(design, rule_set), key=lambda each: each[1].go_mhz):
        prefix = _("Channel %(name)s") % {"name": name} + between if name else ""
        lines.append(prefix + _carrier_text(carrier))
    return "\n".join(lines)


def choice_value(choice: Service | System | None) -> Value:
    if not choice:
        return Value()
    return Value(choice, str(choice.label))


def _carrier_text(carrier: Carrier) -> str:
    a_mhz, b_mhz = figure(carrier.a_tx_mhz, DECIMALS), figure(carrier.b_tx_mhz, DECIMALS)
    parts = [f"A {a_mhz} / B {b_mhz} MHz"]
    if carrier.polarisation:
        parts.append(carrier.polarisation)
    if carrier.auxiliary:
        parts.append(_("auxiliary"))
    return " · ".join(parts)


def _quantity(number: float | None, unit: str = "") -> Value:
    if number is None:
        return Value()
    return Value(number, figure(number, DECIMALS) + unit)


def _ground(end: End) -> Value:
    if end.position and end.ground_m is None:
        return Value(text=_("not declared: the terrain's, where known"))
    return _quantity(end.ground_m, " m")


def _words(text: str | None) -> Value:
    if not text:
        return Value()
    return Value(text, text)


def _flag(is_set: bool) -> Value:
    if not is_set:
        return Value()
    return Value(True, _("Yes"))


def _model(pk: int | None, model: ModelFacts | None) -> Value:
    if model:
        return Value(pk, " · ".join(filter(None, [model.name, model.homologation])))
    if pk:  # The catalogue at hand lacks it, as a revision's lacks the licence's former model.
        return Value(pk, _("Another model"))
    return Value()
