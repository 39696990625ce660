"""What the catalogue knows of the antennas in a study."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from channels.catalogue import AntennaFacts
from channels.catalogue.reference import reference_dishes
from channels.study.surroundings.rows import Table
from radio.antennas import Pattern
from stations.models import Antenna, VersionToken
from stations.models.versions import Version, version_of

_FIGURES = ("antenna_class", "front_to_back_db")


@dataclass(frozen=True)
class _Model:
    antenna_class: int | None
    front_to_back_db: float | None
    pattern: Pattern | None


class KnownAntennas:
    """Reads each model once, when a study first meets it."""

    def __init__(self) -> None:
        self.patterns: dict[int, Pattern] = {}
        self._models: dict[int, _Model | AntennaFacts] = {
            each.id: each for each in reference_dishes()
        }

    def completed(self, table: Table) -> Table:
        """The terminals, with their models' class and ratio where they state none themselves."""
        with_model = np.flatnonzero(~np.isnan(table["antenna_id"]))
        if not len(with_model):
            return table
        ids, model_of_row = np.unique(table["antenna_id"][with_model], return_inverse=True)
        models = self._read(ids.astype(int).tolist())
        completed = dict(table)
        for name in _FIGURES:
            by_model = np.array([getattr(model, name) for model in models], dtype=float)
            catalogued = np.full(len(table[name]), np.nan)
            catalogued[with_model] = by_model[model_of_row]
            completed[name] = np.where(np.isnan(table[name]), catalogued, table[name])
        return completed

    def _read(self, ids: list[int]) -> list[_Model | AntennaFacts]:
        unread = set(ids) - self._models.keys()
        if unread:
            for pk, model in _catalogued(unread).items():
                self._models[pk] = model
                if model.pattern:
                    self.patterns[pk] = model.pattern
        return [self._models[pk] for pk in ids]


def _catalogued(ids: set[int]) -> dict[int, _Model]:
    kept = _kept_while(version_of(VersionToken.Subject.CATALOGUE))
    unread = ids - set(kept)
    found = Antenna.objects.in_bulk(unread)
    for pk in unread:
        antenna = found.get(pk, Antenna())  # a draft may still name a model that has been deleted
        kept[pk] = _Model(antenna.antenna_class, antenna.front_to_back_db, antenna.envelope)
    return {pk: kept[pk] for pk in ids}


@lru_cache(maxsize=1)
def _kept_while(version: Version) -> dict[int, _Model]:
    """The models that this process has read under one version of the catalogue."""
    return {}
