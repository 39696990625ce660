"""The channel grid: every candidate by frequency with its margin, one channel width at a time."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from dataclasses import dataclass

from django.utils.safestring import SafeString

from channels.design import AUXILIARY_BANDWIDTH_MHZ, Carrier
from channels.pictures.grid_cells import Cell, Look
from channels.pictures.grid_drawing import NARROW, WIDE, grid_svg
from channels.pictures.ribbon import RibbonCarrier, ribbon_svg
from channels.study.results import Candidate


@dataclass(frozen=True)
class GridPanel:
    """The channels of one width, drawn "wide" and "narrow": each is a ribbon over a grid."""

    width_mhz: float
    free_count: int
    count: int
    pictures: dict[str, tuple[SafeString, SafeString]]


@dataclass(frozen=True)
class ChannelGrid:
    """What `channels/study/grid.html` shows."""

    panels: list[GridPanel]  # the narrowest first
    shown_width_mhz: float | None
    looks: set[Look]
    has_proposed: bool
    has_chosen: bool
    for_visitor: bool

    @property
    def free_count(self) -> int:
        return sum(panel.free_count for panel in self.panels)

    @property
    def count(self) -> int:
        return sum(panel.count for panel in self.panels)


def carrier_key(carrier: Carrier) -> str:
    """Names a carrier in an address."""
    return f"{carrier.a_tx_mhz:.10g}-{carrier.b_tx_mhz:.10g}-{carrier.polarisation or ''}"


def channel_grid(
    candidates: Iterable[Candidate],
    *,
    chosen: Collection[Carrier] = (),
    proposed: Collection[Carrier] = (),
    current: Carrier | None = None,
    clashing_with_chosen: Collection[Carrier] = (),
    url_of: Callable[[Carrier], str] | None = None,
    for_visitor: bool = False,
) -> ChannelGrid:
    """Lay out the candidates. A visitor gets statuses and whole decibels, and no link to a case."""
    by_width: defaultdict[float, list[Cell]] = defaultdict(list)
    auxiliaries = []  # they go with traffic of any width
    for candidate in candidates:
        carrier = candidate.carrier
        cell = Cell(
            candidate=candidate,
            url=url_of(carrier) if url_of and not for_visitor else "",
            is_chosen=carrier in chosen,
            is_proposed=carrier in proposed,
            is_current=carrier == current,
            clashes_with_chosen=carrier in clashing_with_chosen,
            in_whole_db=for_visitor,
        )
        if candidate.auxiliary:
            auxiliaries.append(cell)
        else:
            by_width[candidate.width_mhz or 0].append(cell)

    considered = () if chosen else proposed
    if current:
        considered = [current]
    marked = _on_ribbon(by_width, chosen, considered)
    panels, traffic = [], []
    for width_mhz in sorted(by_width):
        panels.append(_panel(width_mhz, by_width[width_mhz], auxiliaries, marked))
        traffic += by_width[width_mhz]
    return ChannelGrid(
        panels=panels,
        shown_width_mhz=_width_to_show(traffic),
        looks={cell.look for cell in traffic + auxiliaries},
        has_proposed=any(cell.is_proposed for cell in traffic),
        has_chosen=bool(chosen),
        for_visitor=for_visitor,
    )


def _panel(
    width_mhz: float, cells: list[Cell], auxiliaries: list[Cell], marked: list[RibbonCarrier]
) -> GridPanel:
    plan = set()
    for cell in cells:
        plan |= {(cell.candidate.go_mhz, width_mhz), (cell.candidate.return_mhz, width_mhz)}
    pictures = {}
    for name, size in (("wide", WIDE), ("narrow", NARROW)):
        ribbon = ribbon_svg(marked, width_px=size.width, plan=sorted(plan))
        pictures[name] = (ribbon, grid_svg(cells + auxiliaries, width_mhz, size))
    return GridPanel(width_mhz, sum(cell.is_free for cell in cells), len(cells), pictures)


def _width_to_show(cells: list[Cell]) -> float | None:
    """That of the inspected channel, else of a chosen one, else of a proposed one."""
    if not cells:
        return None
    foremost = max(cells, key=lambda cell: (cell.is_current, cell.is_chosen, cell.is_proposed))
    return foremost.candidate.width_mhz


def _on_ribbon(
    by_width: dict[float, list[Cell]], chosen: Collection[Carrier], considered: Collection[Carrier]
) -> list[RibbonCarrier]:
    widths_mhz = {}
    for width_mhz, cells in by_width.items():
        for cell in cells:
            widths_mhz[cell.candidate.carrier] = width_mhz
    # A licensed carrier is no candidate. It is drawn as the narrowest that its radio is offered.
    narrowest_mhz = min(by_width, default=0)
    marked = []
    for carrier in dict.fromkeys([*chosen, *considered]):
        width_mhz = widths_mhz.get(carrier, narrowest_mhz)
        if carrier.auxiliary:
            width_mhz = AUXILIARY_BANDWIDTH_MHZ
        marked.append(RibbonCarrier(carrier, width_mhz, carrier in chosen))
    return marked
