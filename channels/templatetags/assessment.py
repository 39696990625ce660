import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from operator import attrgetter
from typing import NamedTuple

from django import template
from django.template.defaultfilters import floatformat
from django.utils.safestring import SafeString
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrPromise

from channels.catalogue import RadioFacts
from channels.design import Equipment, LinkDesign, Obstacle
from channels.engineering.budget import LinkBudget, ModeBudget, OneWayBudget, Transmitter
from channels.pictures.capacity import capacity_svg, modes_by_system
from radio import rain
from radio.budget import Budget, Outage
from stations.choices import Side
from stations.pictures.chart import in_both_frames
from stations.pictures.profile import PathSketch, profile_svg
from stations.spelling import figure

register = template.Library()
register.filter(figure)
register.filter(modes_by_system)


class Line(NamedTuple):
    """A row of a budget's table."""

    label: StrPromise
    unit: str
    attribute: str
    is_sum: bool = False

    def of(self, budget: Budget) -> str:
        return amount(attrgetter(self.attribute)(budget))


BUDGET_LINES = (
    Line(_("Transmitter power"), "dBm", "chain.power_dbm"),
    Line(_("Transmitter line loss"), "dB", "chain.tx_loss_db"),
    Line(_("Transmitting antenna gain"), "dBi", "chain.tx_gain_dbi"),
    Line(_("Radiated power (EIRP)"), "dBm", "chain.eirp_dbm"),
    Line(_("Radiated power (ERP)"), "dBm", "chain.erp_dbm", is_sum=True),
    Line(_("Free-space loss"), "dB", "free_space_db"),
    Line(_("Loss in gases"), "dB", "gases_db"),
    Line(_("Receiving antenna gain"), "dBi", "chain.rx_gain_dbi"),
    Line(_("Receiver line loss"), "dB", "chain.rx_loss_db"),
    Line(_("Received level"), "dBm", "received_dbm", is_sum=True),
    Line(_("Receiver threshold"), "dBm", "chain.threshold_dbm"),
    Line(_("Threshold lost to interference"), "dB", "chain.interference_db"),
    Line(_("Fade margin"), "dB", "fade_margin_db", is_sum=True),
    Line(_("Margin needed for rain"), "dB", "rain_fade_db"),
    Line(_("Margin needed for multipath"), "dB", "multipath_fade_db"),
    Line(_("Margin needed for both"), "dB", "total_fade_db", is_sum=True),
    Line(_("Least power"), "dBm", "least_power_dbm"),
)


@register.filter
def budget_lines(directions: Sequence[OneWayBudget]) -> list[tuple[Line, list[str]]]:
    return [(line, [line.of(way.budget) for way in directions]) for line in BUDGET_LINES]


@register.inclusion_tag("stations/figure.html")
def profile_picture(sketch: PathSketch) -> dict[str, SafeString]:
    return {"svg": in_both_frames(partial(profile_svg, sketch))}


@register.inclusion_tag("stations/figure.html")
def capacity_picture(modes: Sequence[ModeBudget], target_percent: float) -> dict[str, SafeString]:
    return {"svg": in_both_frames(partial(capacity_svg, modes, target_percent))}


@register.filter
def capacity(design: LinkDesign) -> str:
    """What the whole link carries, with its unit. Empty if that is unknown."""
    total_mbps = design.total_capacity_mbps
    return f"{figure(total_mbps, 1)}\N{NO-BREAK SPACE}Mbit/s" if total_mbps else ""


@register.filter
def modulation_for(radio: RadioFacts, equipment: Equipment) -> str:
    return radio.mode_of(equipment).modulation


@register.filter
def described(obstacle: Obstacle) -> str:
    return gettext("%(kind)s: %(height)s m high, %(distance)s km from A") % {
        "kind": obstacle.kind.label,
        "height": figure(obstacle.height_m, 2),
        "distance": figure(obstacle.distance_km, 3),
    }


@register.filter
def half_of(design: LinkDesign, side: Side) -> str:
    """What the trade calls an end, by the half of the band in which it sends all its carriers."""
    go_from = set()
    for _equipment, carrier in design.carriers():
        if carrier.one_way_from is None:
            go_from.add(carrier.go_from)
    if go_from == {side}:
        return gettext("low end (go)")
    if go_from == {side.other}:
        return gettext("high end (return)")
    return ""


@register.filter
def interference_db(budget: LinkBudget) -> float:
    """The most threshold that any of the link's receivers loses."""
    return max(direction.budget.chain.interference_db for direction in budget.directions)


@register.filter
def shortfall_db(transmitter: Transmitter) -> float:
    """The fade margin that it lacks for the target, rounded up to 0.1 dB. Zero if none."""
    worst = transmitter.worst
    if worst.fade_margin_db is None or worst.meets_target:
        return 0
    return math.ceil(10 * (worst.needed_margin_db - worst.fade_margin_db)) / 10


@register.filter
def meets(outage: Outage, target_percent: float) -> bool:
    return outage.availability_percent >= target_percent - 1e-9


@register.filter
def amount(value: float | None, decimals: int = 1) -> str:
    """For a column of figures: always so many decimals, and a dash for unknown."""
    if value is None:
        return "—"
    return floatformat(round(value, decimals), decimals).replace("-", "−")


@register.filter
def subtracted(loss_db: float) -> str:
    """A loss as a term of a sum: with a minus sign, unless it is nothing."""
    return amount(-loss_db)


@register.filter
def fraction(value: float) -> str:
    return str(Fraction(value).limit_denominator(10))


@register.filter
def share(value: float) -> str:
    return figure(100 * value)


@register.filter
def availability(outage: Outage) -> str:
    """In per cent, rounded down, so that a near miss never reads as the target."""
    bound, shown = _within_method(outage)
    percent = math.floor(round(shown.availability_percent * 1e4, 6)) / 1e4
    return {-1: "> ", 0: "", 1: "< "}[bound] + figure(percent, 4)


@register.filter
def minutes(outage: Outage) -> str:
    bound, shown = _within_method(outage)
    return {-1: "< ", 0: "", 1: "> "}[bound] + figure(shown.minutes_a_year, 1)


@register.filter
def entry(mapping: Mapping[str, str] | None, key: str) -> str:
    return mapping.get(key, "") if mapping else ""


def _within_method(outage: Outage) -> tuple[int, Outage]:
    """P.530 vouches for no rain figure outside its range: beyond it, only the bound is shown."""
    percent = min(max(outage.percent, rain.LEAST_PERCENT), rain.MOST_PERCENT)
    return (outage.percent > percent) - (outage.percent < percent), Outage(percent)
