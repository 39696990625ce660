"""Writes entries out as cases: every term of the sum, and whose the two ends are."""

from dataclasses import replace
from typing import Any

import numpy as np

from channels.study import levels
from channels.study.impact import Impact
from channels.study.results import Case, CaseEnd, Direction, EarthStationTerms
from channels.study.surroundings import Surroundings
from channels.study.surroundings.rows import POLARISATIONS, Rows, assumed_values
from radio.antennas import NO_CLASS
from radio.arrays import Flags, Floats, Integers
from radio.earth_stations import FILTER_MHZ, worst_filter_mhz
from radio.envelopes import BACK_FROM_DEG, CLASS_FROM_DEG
from radio.interference import Entries


def cases_of(impact: Impact, which: Integers) -> list[Case]:
    """The cases of these entries, in their order."""
    around, entries = impact.around, impact.entries[which]
    own, other = impact.own[entries.own], around.rows[entries.other]
    caused = entries.caused
    shared_site = entries.distance_km < around.environment.criterion.shared_site_km
    own_ends = _ends(
        around, own, caused, entries.own_off_axis_deg, entries.own_gains_dbi, shared_site
    )
    other_ends = _ends(
        around, other, ~caused, entries.other_off_axis_deg, entries.other_gains_dbi, shared_site
    )
    terms = _rounded(
        power_dbm=np.where(caused, own.power_dbm, other.power_dbm),
        line_loss_db=own.loss_db + other.loss_db,
        coupling_db=entries.coupling_db,
        path_loss_db=entries.path_loss_db,
        rejection_db=entries.rejection_db,
        interference_dbm=entries.i_n_db + entries.noise_dbm,
        noise_dbm=entries.noise_dbm,
        i_n_db=entries.i_n_db,
    )
    cases = []
    for i in range(len(entries)):
        if caused[i]:
            direction, transmitter, receiver = Direction.CAUSED, own_ends[i], other_ends[i]
        else:
            direction, transmitter, receiver = Direction.SUFFERED, other_ends[i], own_ends[i]
        earth_station = None
        if entries.alone[i]:
            earth_station = earth_station_terms(entries[[i]], other[[i]], around)
            receiver = _at_its_worst_megahertz(receiver, transmitter)
        cases.append(
            Case(
                direction=direction,
                transmitter=transmitter,
                receiver=receiver,
                distance_km=round(float(entries.distance_km[i]), 3),
                shared_site=bool(shared_site[i]),
                path_model=impact.path_model(which[i]),
                co_polar=bool(entries.co_polar[i]),
                earth_station=earth_station,
                **terms[i],
            )
        )
    return cases


def earth_station_terms(entry: Entries, station: Rows, around: Surroundings) -> EarthStationTerms:
    """The particulars of one entry at one earth station."""
    rule_set, gain_db = around.rule_set, float(entry.short_term_gain_db[0])
    rated_db = levels.level_db(entry.i_n[0])
    tracks = station.doubt_deg[0] > 0
    return EarthStationTerms(
        short_term_path_loss_db=round(float(entry.path_loss_db[0]) - gain_db, 2),
        short_term_i_n_db=round(float(entry.i_n_db[0]) + gain_db, 2),
        long_term_limit_db=rule_set.earth_long_term_i_n_db,
        short_term_limit_db=rule_set.earth_short_term_i_n_db,
        margin_db=round(rule_set.max_i_n_db - rated_db, 2),
        azimuth_deg=None if tracks else round(float(station.azimuth_deg[0]), 2),
        elevation_deg=round(float(station.elevation_deg[0]), 2),
        noise_k=float(station.noise_k[0]),
        rated_i_n_db=rated_db,
    )


def strongest_at(impact: Impact, row: int) -> Case:
    """The case of the strongest of the design's transmitters at one receiver."""
    heard = np.flatnonzero(impact.entries.caused & (impact.entries.other == row))
    (case,) = cases_of(impact, heard[[impact.entries.rated_db[heard].argmax()]])
    return case


def _at_its_worst_megahertz(station: CaseEnd, transmitter: CaseEnd) -> CaseEnd:
    centre_mhz = worst_filter_mhz(
        transmitter.frequency_mhz, station.frequency_mhz, station.bandwidth_mhz
    )
    return replace(station, frequency_mhz=float(centre_mhz), bandwidth_mhz=FILTER_MHZ)


def _ends(
    around: Surroundings,
    rows: Rows,
    transmitting: Flags,
    off_axis_deg: Floats,
    gains_dbi: Floats,
    shared_site: Flags,
) -> list[CaseEnd]:
    assumed = rows.assumed(slice(None), transmitting=transmitting).tolist()
    frequencies_mhz = np.where(transmitting, rows.tx_mhz, rows.rx_mhz).tolist()
    terms = _rounded(
        loss_db=rows.loss_db,
        off_axis_deg=off_axis_deg,
        gain_dbi=gains_dbi[:, 0],
        cross_polar_gain_dbi=gains_dbi[:, 1],
    )
    ends = []
    for i, party in enumerate(around.parties(rows)):
        makers_pattern = rows.antenna[i] in around.environment.patterns
        credited: dict[str, Any] = {}
        if not (makers_pattern or shared_site[i]):
            credited = _credited(rows, i, off_axis_deg[i])
        ends.append(
            CaseEnd(
                party=party,
                frequency_mhz=frequencies_mhz[i],
                bandwidth_mhz=float(rows.bandwidth_mhz[i]),
                polarisation=POLARISATIONS[rows.polarisation[i]],
                makers_pattern=makers_pattern,
                assumed=assumed_values(assumed[i]),
                **credited,
                **terms[i],
            )
        )
    return ends


def _credited(rows: Rows, row: int, off_axis_deg: float) -> dict[str, Any]:
    """The antenna's class and its ratio, each if it is known and holds at this angle."""
    credited: dict[str, Any] = {}
    if rows.antenna_class[row] != NO_CLASS and off_axis_deg >= CLASS_FROM_DEG:
        credited["antenna_class"] = int(rows.antenna_class[row])
    if not np.isnan(rows.front_to_back_db[row]) and off_axis_deg >= BACK_FROM_DEG:
        credited["front_to_back_db"] = float(rows.front_to_back_db[row])
    return credited


def _rounded(**columns: Floats) -> list[dict[str, Any]]:
    """Columns turned into one dictionary for each row, to 0.01."""
    rows = np.column_stack(list(columns.values())).round(2) + 0.0  # never −0.0
    return [dict(zip(columns, row, strict=True)) for row in rows.tolist()]
