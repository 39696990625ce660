"""What the catalogue knows of the antennas in a study."""

from collections.abc import Sequence, Set
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Self

import numpy as np

from channels.catalogue import AntennaFacts
from channels.catalogue.reference import reference_dishes
from channels.study.surroundings.rows import Table
from radio.antennas import Pattern
from stations.models import Antenna, VersionToken
from stations.models.versions import Version, version_of


@dataclass(frozen=True)
class AntennaModel:
    antenna_class: int | None
    front_to_back_db: float | None
    pattern: Pattern | None

    @classmethod
    def of(cls, antenna: Antenna) -> Self:
        return cls(antenna.antenna_class, antenna.front_to_back_db, antenna.envelope)


class Figures(NamedTuple):
    """What a terminal takes from its model, unless it states its own."""

    antenna_id: int
    antenna_class: int | None
    front_to_back_db: float | None


class KnownAntennas:
    """Reads each model once, when a study first meets it."""

    def __init__(self) -> None:
        self.patterns: dict[int, Pattern] = {}
        self._models: dict[int, AntennaModel | AntennaFacts] = {
            each.id: each for each in reference_dishes()
        }

    def completed(self, table: Table) -> Table:
        """The terminals, with their models' class and ratio where they state none themselves."""
        return with_figures(table, self.figures(antenna_ids(table)))

    def figures(self, ids: Set[int]) -> tuple[Figures, ...]:
        """Those of these models, in the order of their ids. Their patterns join `patterns`."""
        unread = set(ids) - self._models.keys()
        if unread:
            for pk, model in self.read(unread).items():
                self._models[pk] = model
                if model.pattern:
                    self.patterns[pk] = model.pattern
        models = self._models
        return tuple(
            Figures(pk, models[pk].antenna_class, models[pk].front_to_back_db) for pk in sorted(ids)
        )

    def read(self, ids: set[int]) -> dict[int, AntennaModel]:
        kept = _kept_while(version_of(VersionToken.Subject.CATALOGUE))
        unread = ids - set(kept)
        found = Antenna.objects.in_bulk(unread)
        for pk in unread:
            # A draft may still name a model that has been deleted.
            kept[pk] = AntennaModel.of(found.get(pk) or Antenna())
        return {pk: kept[pk] for pk in ids}


def antenna_ids(table: Table) -> frozenset[int]:
    ids = table["antenna_id"]
    return frozenset(ids[~np.isnan(ids)].astype(int).tolist())


def with_figures(table: Table, figures: Sequence[Figures]) -> Table:
    """The terminals, completed from the figures of all their models, in the order of their ids."""
    if not figures:
        return table
    by_model = dict(zip(Figures._fields, np.array(figures, dtype=float).T, strict=True))
    with_model = np.flatnonzero(~np.isnan(table["antenna_id"]))
    model_of_row = np.searchsorted(by_model.pop("antenna_id"), table["antenna_id"][with_model])
    completed = dict(table)
    for name, values in by_model.items():
        catalogued = np.full(len(table[name]), np.nan)
        catalogued[with_model] = values[model_of_row]
        completed[name] = np.where(np.isnan(table[name]), catalogued, table[name])
    return completed


@lru_cache(maxsize=1)
def _kept_while(version: Version) -> dict[int, AntennaModel]:
    """The models that this process has read under one version of the catalogue."""
    return {}
