"""Terminals as a study takes them: numbers only, with the rule set's value for each unknown."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db.models import Case, QuerySet, When
from numpy.typing import NDArray

from channels.choices import Polarisation
from channels.models import RuleSet, Terminal
from channels.study.results import Assumed
from radio.sampling import Flags, Integers
from radio.terminals import Terminals
from stations.choices import Side

POLARISATIONS = {1: Polarisation.H, 2: Polarisation.V, 3: Polarisation.HV}
SIDES = dict(enumerate(Side))

_CODES: dict[str, dict[str, int]] = {
    "polarisation": {value: code for code, value in POLARISATIONS.items()},
    "side": {value: code for code, value in SIDES.items()},
}
_COLUMNS = [
    *("id", "claim_id", "antenna_id", "lat", "lon", "far_lat", "ground_m", "azimuth_deg"),
    *("height_m", "gain_dbi", "loss_db", "power_dbm", "tx_mhz", "rx_mhz", "bandwidth_mhz"),
    *_CODES,
]

Table = dict[str, NDArray[np.float64]]  # by column; NaN for unknown


def read_table(terminals: QuerySet[Terminal]) -> Table:
    columns = [
        Case(*(When(**{name: value}, then=code) for value, code in _CODES[name].items()))
        if name in _CODES
        else name
        for name in _COLUMNS
    ]
    return _table(list(terminals.order_by("id").values_list(*columns)))


def table_of(terminals: Sequence[Terminal]) -> Table:
    def number(terminal: Terminal, name: str) -> Any:
        value = getattr(terminal, name)
        return _CODES[name].get(value) if name in _CODES else value

    return _table([[number(terminal, name) for name in _COLUMNS] for terminal in terminals])


def _table(rows: Sequence[Sequence[Any]]) -> Table:
    columns = np.array(rows, dtype=float).reshape(-1, len(_COLUMNS)).T
    return dict(zip(_COLUMNS, columns, strict=True))


@dataclass(frozen=True, eq=False)
class Rows(Terminals):
    id: Integers  # negative for a terminal that is not in the database, as is its claim
    claim: Integers
    side: Integers
    unknown: Flags  # by row and by `Assumed`

    @classmethod
    def of(cls, table: Table, rule_set: RuleSet) -> "Rows":
        values = {name.value: getattr(rule_set, f"assumed_{name}") for name in Assumed}
        values["polarisation"] = _CODES["polarisation"][rule_set.assumed_polarisation]
        unknown = {name: np.isnan(table[name]) for name in values}
        filled: dict[str, Any] = {
            name: np.where(unknown[name], value, table[name]) for name, value in values.items()
        }
        filled["polarisation"] = filled["polarisation"].astype(int)
        return cls(
            id=table["id"].astype(int),
            claim=table["claim_id"].astype(int),
            side=table["side"].astype(int),
            unknown=np.column_stack(list(unknown.values())),
            lat=table["lat"],
            lon=table["lon"],
            ground_m=table["ground_m"],
            azimuth_deg=table["azimuth_deg"],
            doubt_deg=np.isnan(table["far_lat"]) * float(rule_set.azimuth_doubt_deg),
            antenna=np.nan_to_num(table["antenna_id"]).astype(int),
            tx_mhz=table["tx_mhz"],
            rx_mhz=table["rx_mhz"],
            **filled,
        )

    def assumed(self, rows: Any, *, transmitting: Any) -> Flags:
        """A receiver's power plays no part in a case."""
        counts = np.array(_ASSUMED) != Assumed.POWER
        return self.unknown[rows] & (counts | np.reshape(transmitting, (-1, 1)))


_ASSUMED = tuple(Assumed)


def named(assumed: Flags) -> tuple[Assumed, ...]:
    return tuple(name for name, is_assumed in zip(_ASSUMED, assumed, strict=True) if is_assumed)
