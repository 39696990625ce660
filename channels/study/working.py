"""Writes entries out as cases: every term of the sum, and whose the two ends are."""

from collections.abc import Iterator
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
    columns: dict[str, list[Any]] = {
        "distance_km": entries.distance_km.round(3).tolist(),
        "shared_site": shared_site.tolist(),
        "path_model": impact.path_models(which),
        "co_polar": entries.co_polar.tolist(),
        "power_dbm": _rounded(np.where(caused, own.power_dbm, other.power_dbm)),
        "line_loss_db": _rounded(own.loss_db + other.loss_db),
        "coupling_db": _rounded(entries.coupling_db),
        "path_loss_db": _rounded(entries.path_loss_db),
        "rejection_db": _rounded(entries.rejection_db),
        "interference_dbm": _rounded(entries.i_n_db + entries.noise_dbm),
        "noise_dbm": _rounded(entries.noise_dbm),
        "i_n_db": [levels.rounded_up_db(each) for each in entries.i_n_db.tolist()],
    }
    cases = []
    for i, terms in enumerate(_by_row(columns)):
        if caused[i]:
            direction, transmitter, receiver = Direction.CAUSED, own_ends[i], other_ends[i]
        else:
            direction, transmitter, receiver = Direction.SUFFERED, other_ends[i], own_ends[i]
        if entries.alone[i]:
            terms["earth_station"] = earth_station_terms(entries[[i]], other[[i]], around)
            receiver = _at_its_worst_megahertz(receiver, transmitter)
        cases.append(Case(direction=direction, transmitter=transmitter, receiver=receiver, **terms))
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
    makers_pattern = np.isin(rows.antenna, list(around.environment.patterns))
    # A class or a ratio is named only where it holds.
    far_field = ~(makers_pattern | shared_site)
    with_class = far_field & (rows.antenna_class != NO_CLASS) & (off_axis_deg >= CLASS_FROM_DEG)
    with_ratio = far_field & ~np.isnan(rows.front_to_back_db) & (off_axis_deg >= BACK_FROM_DEG)
    columns: dict[str, list[Any]] = {
        "party": around.parties(rows),
        "frequency_mhz": np.where(transmitting, rows.tx_mhz, rows.rx_mhz).tolist(),
        "bandwidth_mhz": rows.bandwidth_mhz.tolist(),
        "polarisation": [POLARISATIONS[code] for code in rows.polarisation.tolist()],
        "loss_db": _rounded(rows.loss_db),
        "off_axis_deg": _rounded(off_axis_deg),
        "gain_dbi": _rounded(gains_dbi[:, 0]),
        "cross_polar_gain_dbi": _rounded(gains_dbi[:, 1]),
        "makers_pattern": makers_pattern.tolist(),
        "assumed": [assumed_values(flags) for flags in assumed],
        "antenna_class": _only(with_class, rows.antenna_class),
        "front_to_back_db": _only(with_ratio, rows.front_to_back_db),
    }
    return [CaseEnd(**values) for values in _by_row(columns)]


def _rounded(column: Floats) -> list[float]:
    return (column.round(2) + 0.0).tolist()  # never −0.0


def _only(kept: Flags, column: Floats | Integers) -> list[Any]:
    """The column, with `None` for what is not kept."""
    values = column.astype(object)
    values[~kept] = None
    return values.tolist()


def _by_row(columns: dict[str, list[Any]]) -> Iterator[dict[str, Any]]:
    for row in zip(*columns.values(), strict=True):
        yield dict(zip(columns, row, strict=True))
