"""What the catalogue knows of the antennas in a study."""

import numpy as np

from channels.catalogue import AntennaFacts
from channels.catalogue.reference import reference_dishes
from channels.study.surroundings.rows import Table
from radio.antennas import Pattern
from stations.models import Antenna

_FIGURES = ("antenna_class", "front_to_back_db")


class KnownAntennas:
    """Reads each model once, when a study first meets it."""

    def __init__(self) -> None:
        self.patterns: dict[int, Pattern] = {}
        self._models: dict[int, Antenna | AntennaFacts] = {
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

    def _read(self, ids: list[int]) -> list[Antenna | AntennaFacts]:
        unread = set(ids) - self._models.keys()
        found = Antenna.objects.in_bulk(unread)
        for pk in unread:
            # A draft may still name a model that has been deleted.
            self._models[pk] = antenna = found.get(pk, Antenna())
            pattern = antenna.envelope
            if pattern:
                self.patterns[pk] = pattern
        return [self._models[pk] for pk in ids]
