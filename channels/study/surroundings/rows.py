"""Terminals as a study takes them: numbers only, with the rule set's value for each unknown."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import compress
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from django.db.models import Aggregate, BinaryField, Case, QuerySet, When
from django.db.models.expressions import Combinable
from numpy.typing import NDArray

from channels.choices import Polarisation
from channels.earth_stations.design import ASSUMED
from channels.models import RuleSet, Terminal
from channels.study.results import Assumed
from radio.antennas import NO_CLASS
from radio.arrays import Flags, Integers
from radio.terminals import Terminals
from stations.choices import Side

POLARISATIONS = {1: Polarisation.H, 2: Polarisation.V, 3: Polarisation.HV}

# The columns that do not hold numbers, and the number that stands for each of their values.
_CODES: dict[str, dict[Any, int]] = {
    "polarisation": {value: code for code, value in POLARISATIONS.items()},
    "side": {Side.A: 0, Side.B: 1},
    "transmits": {False: 0, True: 1},
    "receives": {False: 0, True: 1},
    "is_earth_station": {False: 0, True: 1},
}
_COLUMNS = [
    "id",
    "claim_id",
    "side",
    "lat",
    "lon",
    "far_lat",
    "ground_m",
    "height_m",
    "azimuth_deg",
    "antenna_id",
    "gain_dbi",
    "antenna_class",
    "front_to_back_db",
    "loss_db",
    "power_dbm",
    "tx_mhz",
    "rx_mhz",
    "transmits",
    "receives",
    "bandwidth_mhz",
    "polarisation",
    "is_earth_station",
    "elevation_deg",
    "noise_k",
]
_ASSUMED = tuple(Assumed)
_POWER_COLUMN = _ASSUMED.index(Assumed.POWER)
_FOR_EARTH_STATIONS = {
    Assumed.HEIGHT: ASSUMED["height_m"],
    Assumed.GAIN: ASSUMED["gain_dbi"],
    Assumed.ELEVATION: ASSUMED["min_elevation_deg"],
    Assumed.NOISE: ASSUMED["noise_k"],
}

Table = dict[str, NDArray[np.float64]]  # by column; NaN for unknown


class _Packed(Aggregate):
    """A whole column as one string of doubles: several times quicker to read than its rows."""

    template = "string_agg(float8send(coalesce((%(expressions)s)::float8, 'NaN')), '')"
    output_field = BinaryField()


def read_terminals(terminals: QuerySet[Terminal], group: Combinable) -> dict[int, Table]:
    """Read saved terminals in one query: a table for each value of `group`, in the order of ids."""
    packed = {f"all_{name}": _Packed(_as_number(name)) for name in _COLUMNS}
    tables = {}
    for number, *columns in terminals.values_list(group).annotate(**packed):
        values = np.frombuffer(b"".join(columns), ">f8").astype(float).reshape(len(_COLUMNS), -1)
        by_id = np.argsort(values[_COLUMNS.index("id")])
        tables[int(number)] = dict(zip(_COLUMNS, values.take(by_id, axis=1), strict=True))
    return tables


def joined(tables: Sequence[Table]) -> Table:
    columns = {}
    for name in _COLUMNS:
        columns[name] = np.concatenate([np.empty(0), *(table[name] for table in tables)])
    return columns


def table_of(terminals: Sequence[Terminal]) -> Table:
    """The same columns, for terminals that are not saved."""
    table = {}
    for name in _COLUMNS:
        values = list(map(attrgetter(name), terminals))
        if name in _CODES:
            values = list(map(_CODES[name].get, values))
        table[name] = np.array(values, dtype=float)
    return table


def _as_number(column: str) -> Case | str:
    if column not in _CODES:
        return column
    cases = [When(**{column: value}, then=code) for value, code in _CODES[column].items()]
    return Case(*cases)


class Assumptions(NamedTuple):
    """What a rule set takes for each unknown."""

    for_links: tuple[tuple[Assumed, float], ...]
    azimuth_doubt_deg: float

    @classmethod
    def of(cls, rule_set: RuleSet) -> "Assumptions":
        for_links = {
            Assumed.HEIGHT: rule_set.assumed_height_m,
            Assumed.GAIN: rule_set.assumed_gain_dbi,
            Assumed.POWER: rule_set.assumed_power_dbm,
            Assumed.LOSS: rule_set.assumed_loss_db,
            Assumed.BANDWIDTH: rule_set.assumed_bandwidth_mhz,
            Assumed.POLARISATION: _CODES["polarisation"][rule_set.assumed_polarisation],
            Assumed.AZIMUTH: 0,
            Assumed.ELEVATION: 0,
            Assumed.NOISE: 0,
        }
        return cls(tuple(for_links.items()), rule_set.azimuth_doubt_deg)


@dataclass(frozen=True, eq=False, kw_only=True)
class Rows(Terminals):
    """Terminals, with whose they are and which of their values are assumed."""

    id: Integers  # negative for a terminal that is not in the database, as is its claim
    claim: Integers
    side: Integers
    has_far_end: Flags
    unknown: Flags  # by row and by `Assumed`

    @classmethod
    def of(cls, table: Table, rule_set: RuleSet) -> "Rows":
        return cls.assuming(table, Assumptions.of(rule_set))

    @classmethod
    def assuming(cls, table: Table, assumptions: Assumptions) -> "Rows":
        is_earth_station = table["is_earth_station"].astype(bool)
        unknown = {name: np.isnan(table[name]) for name in Assumed}
        filled: dict[str, Any] = {}
        for name, for_links in assumptions.for_links:
            value = np.where(is_earth_station, _FOR_EARTH_STATIONS.get(name, 0), for_links)
            filled[name] = np.where(unknown[name], value, table[name])
        filled[Assumed.POLARISATION] = filled[Assumed.POLARISATION].astype(int)

        has_far_end = ~np.isnan(table["far_lat"])
        doubt_deg = np.where(has_far_end | is_earth_station, 0.0, assumptions.azimuth_doubt_deg)
        doubt_deg[unknown[Assumed.AZIMUTH]] = 180  # it may be aimed at anyone

        # What plays no part in a terminal's sums is not said to be assumed.
        unknown[Assumed.POWER] &= table["transmits"].astype(bool)
        unknown[Assumed.AZIMUTH] &= ~is_earth_station
        unknown[Assumed.ELEVATION] &= is_earth_station
        unknown[Assumed.NOISE] &= is_earth_station
        return cls(
            is_earth_station=is_earth_station,
            id=table["id"].astype(int),
            claim=table["claim_id"].astype(int),
            side=table["side"].astype(int),
            has_far_end=has_far_end,
            unknown=np.column_stack(list(unknown.values())),
            lat=table["lat"],
            lon=table["lon"],
            ground_m=table["ground_m"],
            doubt_deg=doubt_deg,
            antenna=_known_or(0, table["antenna_id"]),
            antenna_class=_known_or(NO_CLASS, table["antenna_class"]),
            front_to_back_db=table["front_to_back_db"],
            transmits=table["transmits"].astype(bool),
            receives=table["receives"].astype(bool),
            tx_mhz=table["tx_mhz"],
            rx_mhz=table["rx_mhz"],
            **filled,
        )

    def assumed(self, rows: Any, *, transmitting: Any) -> Flags:
        """By row and by `Assumed`, what a sum assumes. A receiver's power plays no part in one."""
        assumed = np.array(self.unknown[rows], ndmin=2)
        assumed[:, _POWER_COLUMN] &= transmitting
        return assumed


def _known_or(default: int, column: NDArray[np.float64]) -> Integers:
    return np.where(np.isnan(column), default, column).astype(int)


def assumed_height_m(rule_set: RuleSet, *, is_earth_station: bool) -> float:
    if is_earth_station:
        return _FOR_EARTH_STATIONS[Assumed.HEIGHT]
    return rule_set.assumed_height_m


def assumed_values(flags: Iterable[bool]) -> tuple[Assumed, ...]:
    """The names behind one row of `Rows.unknown`."""
    return tuple(compress(_ASSUMED, flags))
