"""Path losses that several studies of the same sites would otherwise work out again."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from radio.paths import PathLosses, Site, Sites, path_losses
from radio.terrain import Terrain


@dataclass(frozen=True)
class _From:
    """The known paths from one site, in the order of their targets."""

    targets: NDArray[np.bytes_]  # each as the bytes of its four figures
    losses: PathLosses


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
        wanted = table.astype(float).view("S32").ravel()

        known = self._known.get((origin, time_percent))
        if known is None:
            losses = path_losses(self._terrain, origin, targets, time_percent)
            self._known[origin, time_percent] = _in_order(wanted, losses)
            return losses

        is_new = known.targets.searchsorted(wanted) == known.targets.searchsorted(wanted, "right")
        if is_new.any():
            more = path_losses(self._terrain, origin, Sites(*table[is_new].T), time_percent)
            all_targets = np.concatenate([known.targets, wanted[is_new]])
            known = _in_order(all_targets, known.losses.followed_by(more))
            self._known[origin, time_percent] = known
        return known.losses[known.targets.searchsorted(wanted)]


def _in_order(targets: NDArray[np.bytes_], losses: PathLosses) -> _From:
    order = np.argsort(targets)
    return _From(targets[order], losses[order])
