"""The order of proposals. docs/method.md gives it in words."""

from dataclasses import dataclass, replace

MOST_PROPOSALS = 5


@dataclass(frozen=True, order=True)
class Conformity:
    """The faults that follow from a set's direction and arrangement alone, gravest first."""

    breaks_high_low: bool
    opposes_present_carriers: bool
    not_preferred: bool


@dataclass(frozen=True, order=True)
class Rank:
    """A set of options and its faults. Lower is better, field by field."""

    conformity: Conformity
    off_group: bool
    unavailable: bool
    lacking_margin_db: float
    width_mhz: float
    go_mhz: tuple[float, ...]
    options: tuple[int, ...]  # the traffic carriers, then the auxiliary ones

    def wins_only_by_lower_channels(self, other: "Rank") -> bool:
        on_its_channels = replace(self, go_mhz=other.go_mhz, options=other.options)
        return on_its_channels == other and self.go_mhz < other.go_mhz


def best_few(ranked: list[Rank]) -> list[Rank]:
    """The first few, in order. The same channels are offered twice only for want of others."""
    seen_mhz = set()
    distinct, repeats = [], []
    for rank in ranked:
        if rank.go_mhz in seen_mhz:
            repeats.append(rank)
        else:
            distinct.append(rank)
            seen_mhz.add(rank.go_mhz)
    kept = (distinct + repeats)[:MOST_PROPOSALS]
    return [rank for rank in ranked if rank in kept]
