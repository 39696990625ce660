"""A rule set's channels as tables, and as figures drawn from those tables."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from django.utils.translation import gettext as _

from channels.choices import Arrangement, Polarisation
from channels.models import ChannelPair, RuleSet
from channels.pictures import frequency_axis
from radio import band
from stations.spelling import figure

# Figure 3 is only an example: an analog system on the lower channels, digital above it.
LAST_ANALOG_CHANNEL_IN_EXAMPLE = 6

# A figure's unit, across and down, is the megahertz.
_ROW_HEIGHT = 56
_DIGIT_WIDTH = 11.5
_OVERHANG = 30
_TICK_STEP_MHZ = 100


@dataclass(frozen=True)
class PlanTable:
    title: str
    arrangement: Arrangement
    width_mhz: float
    pairs: list[ChannelPair]


@dataclass(frozen=True)
class DrawnChannel:
    label: str
    centre_mhz: float
    width_mhz: float
    style: str
    is_return: bool
    row: int

    @property
    def left_mhz(self) -> float:
        return self.centre_mhz - self.width_mhz / 2

    @property
    def y(self) -> int:
        return self.row * _ROW_HEIGHT

    @property
    def label_fits(self) -> bool:
        digits = len(self.label.rstrip("′"))
        return (digits + 0.4) * _DIGIT_WIDTH <= self.width_mhz


@dataclass(frozen=True)
class FigureHalf:
    """The go or the return channels of a figure."""

    title: str
    left_mhz: float
    ticks_mhz: range
    blocks: list[DrawnChannel]


@dataclass(frozen=True)
class Figure:
    title: str
    row_titles: list[str]
    blocks: list[DrawnChannel]

    @property
    def rows(self) -> list[tuple[int, str]]:
        return [(row * _ROW_HEIGHT, title) for row, title in enumerate(self.row_titles)]

    @property
    def height(self) -> int:
        return len(self.row_titles) * _ROW_HEIGHT

    @property
    def span_mhz(self) -> float:
        """The same for both halves, so that they have one scale."""
        spans_mhz = [band.CENTRE_MHZ - band.LOW_MHZ + 2 * _OVERHANG + 0.0]
        for half in self.halves:
            for block in half.blocks:
                spans_mhz.append(block.left_mhz + block.width_mhz - half.left_mhz)
        return max(spans_mhz)

    @property
    def halves(self) -> list[FigureHalf]:
        go = [block for block in self.blocks if not block.is_return]
        back = [block for block in self.blocks if block.is_return]
        return [
            _half(_("Low end: go"), band.LOW_MHZ, band.CENTRE_MHZ, go),
            _half(_("High end: return"), band.CENTRE_MHZ, band.HIGH_MHZ, back),
        ]


def tables(rule_set: RuleSet) -> list[PlanTable]:
    """One for each width and arrangement, the narrowest first."""
    groups: defaultdict[tuple[float, int], list[ChannelPair]] = defaultdict(list)
    for pair in sorted(rule_set.plan, key=lambda pair: pair.go_mhz):
        if pair.use in (ChannelPair.Use.ANY, ChannelPair.Use.WITHOUT_AUXILIARY):
            place = list(Arrangement).index(Arrangement(pair.arrangement))
            groups[pair.width_mhz, place].append(pair)
    norms_titles = {
        Arrangement.MAIN: _("Table I · Main"),
        Arrangement.INTERLEAVED: _("Table II · Interleaved"),
        Arrangement.DIGITAL: _("Table III · Digital"),
    }
    has_the_norms_tables = rule_set.follows_04_79 and len({width for width, _place in groups}) == 1
    found = []
    for key in sorted(groups):
        pairs = groups[key]
        arrangement = Arrangement(pairs[0].arrangement)
        title = norms_titles[arrangement] if has_the_norms_tables else str(arrangement.label)
        found.append(PlanTable(title, arrangement, pairs[0].width_mhz, pairs))
    return found


def draws_the_norms_figures(rule_set: RuleSet) -> bool:
    """Whether it follows Norma 04/79 on one width, with no two channels of a table overlapping."""
    found = tables(rule_set)
    has_one_width = len({table.width_mhz for table in found}) == 1
    return rule_set.follows_04_79 and has_one_width and all(len(_rows(t)) == 1 for t in found)


def figures(rule_set: RuleSet) -> list[Figure]:
    if draws_the_norms_figures(rule_set):
        return _norms_figures(rule_set)
    row_titles: list[str] = []
    blocks: list[DrawnChannel] = []
    for table in tables(rule_set):
        for pairs in _rows(table):
            for pair in pairs:
                blocks += _go_and_return(pair, row=len(row_titles))
            row_titles.append(f"{figure(table.width_mhz, 3)} MHz · {table.title}")
    if not blocks:
        return []
    return [Figure(_("Every width, on one frequency axis"), row_titles, blocks)]


def _rows(table: PlanTable) -> list[list[ChannelPair]]:
    """A table's pairs, in as few rows as keep overlapping channels apart."""
    by_centres = {(pair.go_mhz, pair.return_mhz): pair for pair in table.pairs}
    rows = []
    for tier in frequency_axis.tiers(by_centres, table.width_mhz, returns_too=True):
        rows.append([by_centres[centres] for centres in tier])
    return rows


def _norms_figures(rule_set: RuleSet) -> list[Figure]:
    pairs = {table.arrangement: table.pairs for table in tables(rule_set)}
    main, digital = pairs.get(Arrangement.MAIN, []), pairs.get(Arrangement.DIGITAL, [])
    mixed = [pair for pair in main if pair.number <= LAST_ANALOG_CHANNEL_IN_EXAMPLE]
    mixed += [pair for pair in digital if pair.number > LAST_ANALOG_CHANNEL_IN_EXAMPLE + 1]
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
    row_titles = [str(Polarisation.H.label), str(Polarisation.V.label)]
    found = []
    for title, shown in drawn.items():
        if shown:
            found.append(Figure(title, row_titles, list(_by_polarisation(shown))))
    return found


def _with_auxiliaries(rule_set: RuleSet, arrangement: Arrangement) -> list[ChannelPair]:
    """The 490 MHz pairs between them use every channel that the auxiliaries leave (3.1.1.4)."""
    uses = (ChannelPair.Use.WITH_AUXILIARY, ChannelPair.Use.AUXILIARY)
    return [p for p in rule_set.plan if p.arrangement == arrangement and p.use in uses]


def _by_polarisation(pairs: Iterable[ChannelPair]) -> Iterator[DrawnChannel]:
    """Row 0 is horizontal and row 1 vertical. Adjacent analog channels alternate (3.1.1.6)."""
    for pair in pairs:
        for row in (0, 1):
            for block in _go_and_return(pair, row):
                if block.style != "analog" or _number(pair, block.is_return) % 2 != row:
                    yield block


def _go_and_return(pair: ChannelPair, row: int) -> Iterator[DrawnChannel]:
    style = "digital" if pair.digital else "analog"
    for centre_mhz, is_return, prime in ((pair.go_mhz, False, ""), (pair.return_mhz, True, "′")):
        if pair.auxiliary:
            yield DrawnChannel("", centre_mhz, pair.width_mhz, "auxiliary", is_return, row)
        else:
            label = f"{_number(pair, is_return)}{prime}"
            yield DrawnChannel(label, centre_mhz, pair.width_mhz, style, is_return, row)


def _number(pair: ChannelPair, is_return: bool) -> int:
    """With auxiliary channels, go n pairs with return n − 1."""
    is_shifted = is_return and pair.use == ChannelPair.Use.WITH_AUXILIARY
    return pair.number - 1 if is_shifted else pair.number


def _half(title: str, low_mhz: int, high_mhz: int, blocks: list[DrawnChannel]) -> FigureHalf:
    left_mhz = min([low_mhz - _OVERHANG, *(block.left_mhz for block in blocks)])
    return FigureHalf(title, left_mhz, range(low_mhz, high_mhz + 1, _TICK_STEP_MHZ), blocks)
