"""Gathers each station's sheet from a link's design."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from channels.catalogue import Catalogue
from channels.design import Carrier, End, Equipment, LinkDesign, Position
from channels.rules.assessment import Assessment
from projects.summaries.mosaico import notation
from projects.summaries.mosaico.notation import number
from radio.geodesy import EARTH_RADIUS_KM
from radio.paths import Site
from stations.choices import Side
from stations.gazetteer import nearest_town, towns_named
from stations.spelling import LATITUDE, LONGITUDE, figure
from stations.tables.formulas import guarded
from stations.terrain import current_terrain

_MEDIAN_K = 4 / 3
_FARTHEST_SEAT_KM = 400  # beyond it, a place is taken to be in no municipality

Altitudes = Mapping[Side, float | None]  # of the antennas, in metres


@dataclass(frozen=True)
class SheetValue:
    label: str
    column: str  # of Mosaico's exports; empty if they have none
    text: str  # empty if it is unknown


@dataclass(frozen=True)
class StationSheet:
    side: Side
    name: str
    values: list[SheetValue]
    emissions: list[list[SheetValue]]  # one for each carrier
    caution: str

    @property
    def as_table(self) -> str:
        """A header and a row for each emission, with tabs between the cells, for a spreadsheet."""
        rows = []
        for emission in self.emissions or [[]]:
            rows.append([value for value in self.values + emission if value.column])
        lines = ["\t".join(value.column for value in rows[0])]
        for row in rows:
            lines.append("\t".join(_as_cell(value.text) for value in row))
        return "\n".join(lines)


def sheets_as_assessed(design: LinkDesign, assessment: Assessment) -> list[StationSheet]:
    """The sheets of a revision's link, from the catalogue and the altitudes that it froze."""
    altitudes_m = {}
    if assessment.clearance:
        sketch = assessment.clearance.sketch
        altitudes_m = {Side.A: sketch.a.altitude_m, Side.B: sketch.b.altitude_m}
    return _sheets(design, assessment.catalogue, altitudes_m)


def sheets_today(design: LinkDesign, catalogue: Catalogue) -> list[StationSheet]:
    """The sheets of a draft or a licence. A ground that is not declared is the terrain's."""
    terrain = current_terrain()
    altitudes_m = {}
    for side in Side:
        end = design.end(side)
        if end.position and end.height_m is not None:
            altitudes_m[side] = Site(*end.position, end.ground_m, end.height_m).altitude_m(terrain)
    return _sheets(design, catalogue, altitudes_m)


def _sheets(design: LinkDesign, catalogue: Catalogue, altitudes_m: Altitudes) -> list[StationSheet]:
    sheets = []
    for side in Side:
        end = design.end(side)
        if end.position is None:
            continue
        municipality, caution = _municipality(end, end.position)
        values = [
            *_coordinates(end.position),
            *municipality,
            *_antenna(design, side, catalogue, altitudes_m),
        ]
        emissions = []
        for equipment, carrier in sorted(design.carriers(), key=lambda each: each[1].go_mhz):
            emissions.append(_emission(end, side, equipment, carrier, catalogue))
        sheets.append(StationSheet(side, end.name, values, emissions, caution))
    return sheets


def _coordinates(position: Position) -> list[SheetValue]:
    lat, lon = position
    return [
        SheetValue(_("Latitude"), "", notation.sexagesimal(lat, LATITUDE)),
        SheetValue(_("Longitude"), "", notation.sexagesimal(lon, LONGITUDE)),
        SheetValue(_("Latitude, decimal"), "Latitude", number(lat, 6)),
        SheetValue(_("Longitude, decimal"), "Longitude", number(lon, 6)),
    ]


def _municipality(end: End, position: Position) -> tuple[list[SheetValue], str]:
    """The municipality on record, or else that of the nearest seat, with a caution."""
    name, code, state, caution = end.municipality or "", end.municipality_code or "", "", ""
    town, distance_km = nearest_town(*position)
    if name or code:
        for known in [town, *towns_named(name)]:
            if known.code == code:
                name, state = name or known.name, known.state
    elif distance_km <= _FARTHEST_SEAT_KM:
        name, code, state = town.name, town.code, town.state
        caution = _(
            "Check the municipality: %(town)s is only the nearest seat, %(km)s km away."
        ) % {"town": town, "km": figure(distance_km, 1)}
    values = [
        SheetValue(_("Municipality"), "Municipio.NomeMunicipio", name),
        SheetValue(_("State (UF)"), "SiglaUf", state),
        SheetValue(_("Municipality code (IBGE)"), "CodMunicipio", code),
    ]
    return values, caution


def _antenna(
    design: LinkDesign, side: Side, catalogue: Catalogue, altitudes_m: Altitudes
) -> list[SheetValue]:
    end = design.end(side)
    model = catalogue.antenna(end)
    front_to_back_db, beamwidth_deg = end.front_to_back_db, None
    homologation = end.antenna_homologation
    if model:
        front_to_back_db = front_to_back_db or model.front_to_back_db
        beamwidth_deg = model.beamwidth_deg
        homologation = model.homologation or homologation
    azimuth_deg = design.azimuth_deg(side)
    if azimuth_deg is not None:
        azimuth_deg = round(azimuth_deg, 2) % 360
    elevation_deg = _elevation_deg(design, side, altitudes_m)
    return [
        SheetValue(_("Azimuth (°)"), "Azimute", number(azimuth_deg)),
        SheetValue(_("Tilt (°)"), "AnguloElevacao", number(elevation_deg)),
        SheetValue(_("Gain (dBi)"), "GanhoAntena", number(end.gain_dbi)),
        SheetValue(_("Front-to-back ratio (dB)"), "FrenteCostaAntena", number(front_to_back_db)),
        SheetValue(_("Beamwidth (°)"), "AnguloMeiaPotenciaAntena", number(beamwidth_deg)),
        SheetValue(_("Antenna height (m)"), "AlturaAntena", number(end.height_m)),
        SheetValue(
            _("Antenna's homologation"), "CodEquipamentoAntena", notation.homologation(homologation)
        ),
    ]


def _elevation_deg(design: LinkDesign, side: Side, altitudes_m: Altitudes) -> float | None:
    """The angle above the horizontal at which the far antenna is seen, in median refraction."""
    near_m, far_m = altitudes_m.get(side), altitudes_m.get(side.other)
    distance_km = design.distance_km
    if near_m is None or far_m is None or not distance_km:
        return None
    slope = math.atan2(far_m - near_m, 1000 * distance_km)
    return math.degrees(slope - distance_km / (2 * _MEDIAN_K * EARTH_RADIUS_KM))


def _emission(
    end: End, side: Side, equipment: Equipment, carrier: Carrier, catalogue: Catalogue
) -> list[SheetValue]:
    radio = catalogue.radio(equipment)
    homologation, modulation = end.radio_homologation, ""
    if radio:
        homologation = radio.homologation or homologation
        modulation = radio.mode_of(equipment).modulation
    tx_mhz = rx_mhz = power_dbm = None
    if carrier.is_sent_from(side):
        tx_mhz, power_dbm = carrier.tx_mhz(side), equipment.power_dbm(side)
    if carrier.is_sent_from(side.other):
        rx_mhz = carrier.tx_mhz(side.other)
    designator = notation.designator(equipment.bandwidth_of(carrier), equipment, modulation)
    return [
        SheetValue(_("Transmits (MHz)"), "FreqTxMHz", number(tx_mhz, 6)),
        SheetValue(_("Receives (MHz)"), "FreqRxMHz", number(rx_mhz, 6)),
        SheetValue(
            _("Polarisation"), "Polarizacao", notation.polarisation_letter(carrier.polarisation)
        ),
        SheetValue(_("Emission designator"), "DesignacaoEmissao", designator),
        SheetValue(_("Power (W)"), "PotenciaTransmissorWatts", notation.watts(power_dbm)),
        SheetValue(
            _("Radio's homologation"),
            "CodEquipamentoTransmissor",
            notation.homologation(homologation),
        ),
    ]


def _as_cell(text: str) -> str:
    """Imported words stay one cell of text in a spreadsheet. Numbers keep their minus sign."""
    if text.lstrip("-").replace(".", "", 1).isdigit():
        return text
    return guarded(" ".join(text.split()))
