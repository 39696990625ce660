"""Whose a terminal is, and its name. Only the few that a result shows are asked for."""

from collections.abc import Collection
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from channels.models import Claim, RuleSet, Terminal
from channels.study.context import Kind
from channels.study.results import Party
from channels.study.surroundings.rows import assumed_height_m
from stations.choices import Side

_OF_CLAIM = ("kind", "reference", "holder", "operator_id", "link_id")


class Particulars(NamedTuple):
    """A terminal's columns and its claim's. They are much quicker to read than models."""

    kind: str
    reference: str
    holder: str
    operator_id: int | None
    link_id: int | None
    side: str
    name: str
    lat: float
    lon: float
    far_lat: float | None
    far_lon: float | None
    azimuth_deg: float | None
    ground_m: float | None
    height_m: float | None
    is_earth_station: bool

    def party(self, rule_set: RuleSet) -> Party:
        far_position = None
        if self.far_lat is not None and self.far_lon is not None:
            far_position = (self.far_lat, self.far_lon)
        height_m = self.height_m
        if height_m is None:
            height_m = assumed_height_m(rule_set, is_earth_station=self.is_earth_station)
        return Party(
            kind=Kind(self.kind),
            reference=self.reference,
            holder=self.holder,
            operator_id=self.operator_id,
            link_id=self.link_id,
            side=Side(self.side),
            name=self.name,
            position=(self.lat, self.lon),
            far_position=far_position,
            azimuth_deg=self.azimuth_deg and round(self.azimuth_deg, 2),
            ground_m=self.ground_m,
            height_m=height_m,
        )


@dataclass(frozen=True)
class UnsavedEnd:
    """An end of a link that the register does not hold, and any one of its terminals."""

    claim: Claim
    terminal: Terminal
    rule_set: RuleSet

    @cached_property
    def party(self) -> Party:
        values = []
        for name in Particulars._fields:
            values.append(getattr(self.claim if name in _OF_CLAIM else self.terminal, name))
        return Particulars(*values).party(self.rule_set)


def read_particulars(terminal_ids: Collection[int]) -> dict[int, Particulars]:
    """Those of the terminals that are still in the register."""
    columns = [f"claim__{name}" if name in _OF_CLAIM else name for name in Particulars._fields]
    found = Terminal.objects.filter(pk__in=terminal_ids).values_list("pk", *columns)
    return {pk: Particulars(*values) for pk, *values in found}
