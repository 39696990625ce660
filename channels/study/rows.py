"""Terminals as a study takes them: numbers only, with the rule set's value for each unknown."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from django.db.models import Aggregate, BinaryField, Case, QuerySet, When
from numpy.typing import NDArray

from channels.choices import Polarisation
from channels.models import RuleSet, Terminal
from channels.study.results import Assumed
from radio.arrays import Flags, Integers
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


class _Packed(Aggregate):
    """A whole column as one string of doubles: several times quicker to read than its rows."""

    template = "string_agg(float8send(coalesce((%(expressions)s)::float8, 'NaN')), '')"
    output_field = BinaryField()


def read_table(terminals: QuerySet[Terminal]) -> Table:
    def number(name: str) -> Case | str:
        codes = _CODES.get(name, {}).items()
        return Case(*(When(**{name: value}, then=code) for value, code in codes)) if codes else name

    packed = terminals.aggregate(**{f"all_{name}": _Packed(number(name)) for name in _COLUMNS})
    table = {name: np.frombuffer(packed[f"all_{name}"] or b"", ">f8") for name in _COLUMNS}
    order = np.argsort(table["id"])  # so that a result never depends on the database's plan
    return {name: column[order].astype(float) for name, column in table.items()}


def table_of(terminals: Sequence[Terminal]) -> Table:
    def column(name: str) -> list[float | None]:
        values = [getattr(terminal, name) for terminal in terminals]
        return [_CODES[name].get(value) for value in values] if name in _CODES else values

    return {name: np.array(column(name), dtype=float) for name in _COLUMNS}


@dataclass(frozen=True, eq=False)
class Rows(Terminals):
    id: Integers  # negative for a terminal that is not in the database, as is its claim
    claim: Integers
    side: Integers
    unknown: Flags  # by row and by `Assumed`

    @classmethod
    def of(cls, table: Table, rule_set: RuleSet) -> "Rows":
        values = {
            name.value: 0 if name == Assumed.AZIMUTH else getattr(rule_set, f"assumed_{name}")
            for name in Assumed
        }
        values["polarisation"] = _CODES["polarisation"][rule_set.assumed_polarisation]
        unknown = {name: np.isnan(table[name]) for name in values}
        filled: dict[str, Any] = {
            name: np.where(unknown[name], value, table[name]) for name, value in values.items()
        }
        filled["polarisation"] = filled["polarisation"].astype(int)
        doubt_deg = np.isnan(table["far_lat"]) * float(rule_set.azimuth_doubt_deg)
        doubt_deg[unknown["azimuth_deg"]] = 180  # it may be aimed at anyone
        return cls(
            id=table["id"].astype(int),
            claim=table["claim_id"].astype(int),
            side=table["side"].astype(int),
            unknown=np.column_stack(list(unknown.values())),
            lat=table["lat"],
            lon=table["lon"],
            ground_m=table["ground_m"],
            doubt_deg=doubt_deg,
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
