"""A radio's modes: one for each bandwidth and modulation."""

from dataclasses import dataclass

MOST_MODES = 200  # of one radio
MOST_MODULATION_LETTERS = 40
_SAME_MBPS = 0.05  # capacities are typed to a tenth


@dataclass(frozen=True, kw_only=True)
class Mode:
    """The catalogue and revisions keep these as JSON: give any new field a default."""

    bandwidth_mhz: float
    modulation: str  # empty for a radio with no table of modes
    capacity_mbps: float | None  # of one carrier in one polarisation
    threshold_dbm: float
    max_power_dbm: float

    def carries(self, capacity_mbps: float) -> bool:
        return (self.capacity_mbps or 0) + _SAME_MBPS >= capacity_mbps

    @property
    def identity(self) -> tuple[float, str]:
        """What no two modes of a radio share. `256 QAM` and `256qam` are one modulation."""
        return self.bandwidth_mhz, self.modulation.casefold().replace(" ", "").replace("-", "")

    @property
    def order(self) -> tuple[float, float]:
        """Sorts modes by bandwidth, and then from the lowest capacity up."""
        return self.bandwidth_mhz, self.capacity_mbps or 0
