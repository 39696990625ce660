"""A design's values, each with its label and in the reader's notation."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.utils.translation import gettext as _

from channels.catalogue import Catalogue, ModelFacts
from channels.design import Carrier, End, LinkDesign, RadioSystem
from channels.rules.declaration import Declaration
from stations.choices import Side
from stations.pictures.chart import figure

DECIMALS = 7  # a centimetre, in degrees


@dataclass(frozen=True)
class Value:
    """`raw` is for comparing, `text` for showing. Unknown has neither."""

    raw: object = None
    text: str = ""


class Entry(NamedTuple):
    label: str
    value: Value


def end_entries(end: End, catalogue: Catalogue) -> list[Entry]:
    return [
        Entry(_("Station"), _words(end.name)),
        Entry(_("Latitude"), _quantity(end.lat, "°")),
        Entry(_("Longitude"), _quantity(end.lon, "°")),
        Entry(_("Ground altitude"), _quantity(end.ground_m, " m")),
        Entry(_("Antenna"), _model(end.antenna_id, catalogue.antenna(end))),
        Entry(_("Antenna height"), _quantity(end.height_m, " m")),
        Entry(_("Gain"), _quantity(end.gain_dbi, " dBi")),
        Entry(_("Line loss"), _quantity(end.loss_db, " dB")),
        Entry(_("Declared azimuth"), _quantity(end.azimuth_deg, "°")),
    ]


def system_entries(system: RadioSystem, catalogue: Catalogue) -> list[Entry]:
    equipment = system.equipment
    kind = equipment.system
    return [
        Entry(_("System"), Value(kind, str(kind.label)) if kind else Value()),
        Entry(_("Radio"), _model(equipment.radio_id, catalogue.radio(equipment))),
        Entry(_("Bandwidth"), _quantity(equipment.bandwidth_mhz, " MHz")),
        Entry(_("Power at A"), _quantity(equipment.a_power_dbm, " dBm")),
        Entry(_("Power at B"), _quantity(equipment.b_power_dbm, " dBm")),
        Entry(_("Capacity"), _quantity(equipment.capacity_mbps, " Mbit/s")),
        Entry(_("Voice channels"), _quantity(equipment.voice_channels)),
        Entry(_("Television"), _flag(equipment.television)),
        Entry(_("Deviation"), _quantity(equipment.deviation_khz, " kHz")),
        Entry(_("Duplex spacing"), _quantity(equipment.duplex_mhz, " MHz")),
        Entry(_("Auxiliary channels"), _flag(equipment.uses_auxiliary)),
        Entry(_("Auxiliary bandwidth"), _quantity(equipment.auxiliary_bandwidth_mhz, " MHz")),
        Entry(_("Carriers"), Value(set(system.carriers) or None, carriers_text(system.carriers))),
    ]


def declaration_entries(declaration: Declaration) -> list[Entry]:
    return [
        Entry(_("Designer"), _words(declaration.name)),
        Entry("CREA", _words(declaration.crea)),
        Entry("ART", _words(declaration.art)),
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
