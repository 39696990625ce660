"""Path losses that several studies of the same sites would otherwise work out again."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from radio.paths import PathLosses, Site, Sites, path_losses
from radio.terrain import Terrain


@dataclass
class _From:
    losses: PathLosses
    places: dict[bytes, int]  # by target, its place in `losses`


class KnownPaths:
    """Remembers the paths that start at some positions, over one terrain."""

    def __init__(self, terrain: Terrain, positions: Iterable[tuple[float, float]]) -> None:
        self._terrain = terrain
        self._positions = set(positions)
        self._known: dict[tuple[Site, float], _From] = {}

    def losses(self, origin: Site, targets: Sites, time_percent: float) -> PathLosses:
        """What `path_losses` gives."""
        if (origin.lat, origin.lon) not in self._positions:
            return path_losses(self._terrain, origin, targets, time_percent)
        table = np.column_stack([targets.lat, targets.lon, targets.ground_m, targets.height_m])
        keys = table.astype(float).view("V32").ravel().tolist()

        known = self._known.get((origin, time_percent))
        if known is None:
            losses = path_losses(self._terrain, origin, targets, time_percent)
            self._known[origin, time_percent] = _From(losses, _places(keys))
            return losses

        new = [row for row, key in enumerate(keys) if key not in known.places]
        if new:
            more = path_losses(self._terrain, origin, Sites(*table[new].T), time_percent)
            known.places |= _places([keys[row] for row in new], len(known.losses.loss_db))
            known.losses = known.losses.followed_by(more)
        return known.losses[np.array([known.places[key] for key in keys], dtype=int)]


def _places(keys: list[bytes], first: int = 0) -> dict[bytes, int]:
    return {key: place for place, key in enumerate(keys, first)}
