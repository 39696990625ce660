"""A design's values, each with its label and in the reader's notation."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from channels.catalogue import Catalogue, ModelFacts
from channels.design import Carrier, End, LinkDesign, RadioSystem
from channels.rules.declaration import Declaration
from stations.choices import Side
from stations.spelling import figure

DECIMALS = 7  # a centimetre, in degrees


@dataclass(frozen=True)
class Value:
    """`raw` is for comparing, `text` for showing. Unknown has neither."""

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
        LabelledValue(_("Ground altitude"), _quantity(end.ground_m, " m")),
        LabelledValue(_("Antenna"), _model(end.antenna_id, catalogue.antenna(end))),
        LabelledValue(_("Antenna height"), _quantity(end.height_m, " m")),
        LabelledValue(_("Gain"), _quantity(end.gain_dbi, " dBi")),
        LabelledValue(_("Line loss"), _quantity(end.loss_db, " dB")),
        LabelledValue(_("Declared azimuth"), _quantity(end.azimuth_deg, "°")),
    ]


def system_entries(system: RadioSystem, catalogue: Catalogue) -> list[LabelledValue]:
    equipment = system.equipment
    kind = equipment.system
    return [
        LabelledValue(_("System"), Value(kind, str(kind.label)) if kind else Value()),
        LabelledValue(_("Radio"), _model(equipment.radio_id, catalogue.radio(equipment))),
        LabelledValue(_("Bandwidth"), _quantity(equipment.bandwidth_mhz, " MHz")),
        LabelledValue(_("Power at A"), _quantity(equipment.a_power_dbm, " dBm")),
        LabelledValue(_("Power at B"), _quantity(equipment.b_power_dbm, " dBm")),
        LabelledValue(_("Capacity"), _quantity(equipment.capacity_mbps, " Mbit/s")),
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
    return " – ".join(design.end(side).name or side.label for side in Side)


def carriers_text(carriers: Iterable[Carrier]) -> str:
    return "\n".join(map(_carrier_text, sorted(carriers, key=lambda carrier: carrier.go_mhz)))


def _carrier_text(carrier: Carrier) -> str:
    parts = [
        f"A {figure(carrier.a_tx_mhz, DECIMALS)} / B {figure(carrier.b_tx_mhz, DECIMALS)} MHz",
        carrier.polarisation,
        carrier.auxiliary and _("auxiliary"),
    ]
    return " · ".join(part for part in parts if part)


def _quantity(number: float | None, unit: str = "") -> Value:
    return Value() if number is None else Value(number, figure(number, DECIMALS) + unit)


def _words(text: str) -> Value:
    return Value(text or None, text)


def _flag(raised: bool) -> Value:
    return Value(True, _("Yes")) if raised else Value()


def _model(pk: int | None, model: ModelFacts | None) -> Value:
    if model is None:
        return Value(pk, _("Another model")) if pk else Value()
    return Value(pk, " · ".join(filter(None, [model.name, model.homologation])))
