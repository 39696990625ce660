"""What the catalogue knows of the antennas in a study."""

import numpy as np

from channels.study.surroundings.rows import Table
from radio.antennas import Pattern
from stations.models import Antenna


class KnownAntennas:
    """Reads each model once, when a study first meets it."""

    def __init__(self) -> None:
        self.patterns: dict[int, Pattern] = {}
        self._models: dict[int, Antenna] = {}

    def read_for(self, table: Table) -> None:
        """Read the models that these terminals name, and keep their makers' patterns."""
        named = table["antenna_id"][~np.isnan(table["antenna_id"])]
        unread = set(np.unique(named).astype(int).tolist()) - self._models.keys()
        if not unread:
            return
        for antenna in Antenna.objects.filter(pk__in=unread):
            self._models[antenna.pk] = antenna
            pattern = antenna.envelope
            if pattern:
                self.patterns[antenna.pk] = pattern
