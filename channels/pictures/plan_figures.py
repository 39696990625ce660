"""A rule set's channels as tables, and the norm's figures redrawn from those tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from channels.choices import Arrangement, Polarisation
from channels.models import ChannelPair, RuleSet
from radio import band

# Figure 3 is only an example: an analog system on the lower channels, digital above it.
LAST_ANALOG_CHANNEL_IN_EXAMPLE = 6


@dataclass(frozen=True)
class PlanTable:
    title: str
    arrangement: Arrangement
    width_mhz: float
    pairs: list[ChannelPair]


@dataclass(frozen=True)
class DrawnChannel:
    """A channel in one polarisation. A figure's horizontal unit is the megahertz."""

    label: str
    centre_mhz: float
    width_mhz: float
    polarisation: Polarisation
    style: str

    @property
    def left_mhz(self) -> float:
        return self.centre_mhz - self.width_mhz / 2


@dataclass(frozen=True)
class Figure:
    title: str
    blocks: list[DrawnChannel]

    @property
    def left_mhz(self) -> float:
        return min(band.LOW_MHZ, *(block.left_mhz for block in self.blocks)) - 40

    @property
    def span_mhz(self) -> float:
        right_mhz = max(band.HIGH_MHZ, *(b.left_mhz + b.width_mhz for b in self.blocks))
        return right_mhz + 30 - self.left_mhz


def tables(rule_set: RuleSet) -> list[PlanTable]:
    groups: defaultdict[tuple[str, float], list[ChannelPair]] = defaultdict(list)
    for pair in rule_set.plan:
        if pair.use in (ChannelPair.Use.ANY, ChannelPair.Use.WITHOUT_AUXILIARY):
            groups[pair.arrangement, pair.width_mhz].append(pair)
    titles: dict[str, str] = {
        Arrangement.MAIN: _("Table I · Main"),
        Arrangement.INTERLEAVED: _("Table II · Interleaved"),
        Arrangement.DIGITAL: _("Table III · Digital"),
    }
    return [
        PlanTable(
            titles[name] if rule_set.follows_04_79 else str(Arrangement(name).label),
            Arrangement(name),
            width_mhz,
            sorted(pairs, key=lambda pair: pair.go_mhz),
        )
        for (name, width_mhz), pairs in groups.items()
    ]


def figures(rule_set: RuleSet) -> list[Figure]:
    if not rule_set.follows_04_79:
        return [
            Figure(f"{table.title} · {table.width_mhz:g} MHz", list(_blocks(table.pairs)))
            for table in tables(rule_set)
        ]
    pairs = {table.arrangement: table.pairs for table in tables(rule_set)}
    main, digital = pairs.get(Arrangement.MAIN, []), pairs.get(Arrangement.DIGITAL, [])
    mixed = [pair for pair in main if pair.number <= LAST_ANALOG_CHANNEL_IN_EXAMPLE] + [
        pair for pair in digital if pair.number > LAST_ANALOG_CHANNEL_IN_EXAMPLE + 1
    ]
    drawn = {
        _("Figure 1 · Main arrangement"): main,
        _("Figure 2a · Main arrangement, with auxiliary channels"): _with_auxiliaries(
            rule_set, Arrangement.MAIN
        ),
        _("Figure 2b · Interleaved arrangement, with auxiliary channels"): _with_auxiliaries(
            rule_set, Arrangement.INTERLEAVED
        ),
        _("Figure 3 · An example of digital channels beside an analog system"): mixed,
    }
    return [Figure(title, list(_blocks(pairs))) for title, pairs in drawn.items() if pairs]


def _with_auxiliaries(rule_set: RuleSet, arrangement: Arrangement) -> list[ChannelPair]:
    """The 490 MHz pairs between them use every channel that the auxiliaries leave (3.1.1.4)."""
    uses = (ChannelPair.Use.WITH_AUXILIARY, ChannelPair.Use.AUXILIARY)
    return [p for p in rule_set.plan if p.arrangement == arrangement and p.use in uses]


def _blocks(pairs: Iterable[ChannelPair]) -> Iterator[DrawnChannel]:
    for pair in pairs:
        shifted = pair.use == ChannelPair.Use.WITH_AUXILIARY  # go n pairs with return n − 1
        halves = ((pair.go_mhz, pair.number, ""), (pair.return_mhz, pair.number - shifted, "′"))
        for centre_mhz, number, prime in halves:
            if pair.auxiliary:
                label, style, polarisations = "", "auxiliary", "HV"
            elif pair.digital:
                label, style, polarisations = f"{number}{prime}", "digital", "HV"
            else:  # adjacent analog channels alternate (3.1.1.6)
                label, style, polarisations = f"{number}{prime}", "analog", "VH"[number % 2]
            for letter in polarisations:
                yield DrawnChannel(label, centre_mhz, pair.width_mhz, Polarisation(letter), style)
