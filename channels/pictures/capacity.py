"""Capacity against availability: a step down for each mode that a fade takes away."""

import math
from collections.abc import Sequence

from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from channels.engineering.budget import LinkBudget, ModeBudget
from radio import rain
from stations.pictures.chart import BRAND, INK, MUTED, WARN, WIDE, Chart, Frame, Scale, round_ticks
from stations.spelling import figure

_CAPACITY = {"stroke": BRAND, "stroke_width": 2.4}
_UNDER = {"fill": BRAND, "fill_opacity": 0.1}
_TARGET = {"stroke": WARN, "stroke_width": 1.5, "stroke_dasharray": "6 4"}
_MODE = {"fill": BRAND, "r": 3.5}
_DECLARED = {"fill": "#ffc857", "stroke": INK, "stroke_width": 1.5, "r": 6}
_LABEL_HEIGHT_PX = 14
_LETTER_WIDTH_PX = 8
_GAP_PX = 9


def modes_by_system(budget: LinkBudget) -> dict[int, list[ModeBudget]]:
    """The modes with a known capacity, by the index of their system, from the lowest up."""
    systems: dict[int, list[ModeBudget]] = {}
    for mode in budget.modes:
        if mode.capacity_mbps:
            systems.setdefault(mode.system, []).append(mode)
    return systems


def capacity_svg(
    modes: Sequence[ModeBudget], target_percent: float, *, frame: Frame = WIDE
) -> SafeString:
    """Plot one system's modes, over the availabilities for which the rain method holds."""
    highest_first = sorted(modes, key=_capacity_mbps, reverse=True)
    picture = _axes(frame, _capacity_mbps(highest_first[0]))
    least_nines, most_nines = picture.x.values

    nines, capacities_mbps = [], []
    reached = least_nines
    for mode in highest_first:
        lasts_until = min(_nines(mode.outage.percent), most_nines)
        if lasts_until > reached:
            nines += [reached, lasts_until]
            capacities_mbps += [_capacity_mbps(mode)] * 2
            reached = lasts_until
    if reached < most_nines:
        nines += [reached, most_nines]
        capacities_mbps += [0, 0]
    picture.band(nines, 0, capacities_mbps, _UNDER)
    picture.line(nines, capacities_mbps, _CAPACITY, _("Capacity"))
    target = _("Target: %(percent)s %%") % {"percent": figure(target_percent, 4)}
    target_nines = _nines(100 - target_percent)
    picture.line(target_nines, picture.y.values, _TARGET, target)
    _mark_modes(picture, highest_first, float(picture.x(target_nines)))

    title = _("Capacity against availability")
    picture.text(title, frame.text_left, 18, font_weight="bold", font_size=14)
    picture.text(_("The yellow dot is the declared mode."), frame.text_left, 36, fill=MUTED)
    return picture.render(f"{title}. {target}.")


def _axes(frame: Frame, most_mbps: float) -> Chart:
    across = (_nines(rain.MOST_PERCENT), _nines(rain.LEAST_PERCENT))
    ticks = range(round(across[0]), round(across[1]) + 1)
    labels = [figure(100 - 100 / 10**nines, 4) for nines in ticks]
    up = (0, 1.12 * most_mbps)
    return Chart(
        Scale(_("Availability (% of the year)"), across, frame.across, ticks, labels),
        Scale(_("Capacity (Mbit/s)"), up, frame.up, round_ticks(*up, 6)),
        frame,
    )


def _mark_modes(picture: Chart, highest_first: Sequence[ModeBudget], target_px: float) -> None:
    """A dot for each mode, with its name wherever that would not overprint another."""
    named_at_px: list[float] = []
    for mode in sorted(highest_first, key=lambda mode: not mode.declared):
        nines, capacity_mbps = _nines(mode.outage.percent), _capacity_mbps(mode)
        picture.dot(nines, capacity_mbps, _DECLARED if mode.declared else _MODE)
        x_px, y_px = float(picture.x(nines)), float(picture.y(capacity_mbps))
        if any(abs(y_px - other_px) < _LABEL_HEIGHT_PX for other_px in named_at_px):
            continue
        named_at_px.append(y_px)
        name = mode.mode.modulation
        style = {"font_size": 12, "font_weight": "bold" if mode.declared else "normal"}
        left_px = _name_starts_px(x_px, _LETTER_WIDTH_PX * len(name), target_px, picture.frame)
        is_before_the_dot = left_px < x_px  # then it goes under the step, not on it
        picture.text(name, left_px, y_px + (14 if is_before_the_dot else 2), **style)


def _name_starts_px(dot_px: float, width_px: float, target_px: float, frame: Frame) -> float:
    """Where a mode's name starts: beside its dot, inside the plot, and clear of the target."""
    after_the_dot, before_the_dot = dot_px + _GAP_PX, dot_px - _GAP_PX - width_px
    after_the_target, before_the_target = target_px + _GAP_PX, target_px - _GAP_PX - width_px
    for left_px in (after_the_dot, before_the_dot, after_the_target, before_the_target):
        right_px = left_px + width_px
        is_inside = frame.left <= left_px and right_px <= frame.right
        if is_inside and not left_px <= target_px <= right_px:
            return left_px
    return frame.left


def _nines(outage_percent: float) -> float:
    """The nines in an availability: 4 for 99.99 %."""
    return 2 - math.log10(max(outage_percent, 1e-9))


def _capacity_mbps(mode: ModeBudget) -> float:
    return mode.capacity_mbps or 0
