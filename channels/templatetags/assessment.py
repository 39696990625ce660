import math
from collections.abc import Mapping, Sequence
from fractions import Fraction
from operator import attrgetter
from typing import NamedTuple

from django import template
from django.template.defaultfilters import floatformat
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrPromise

from channels.engineering.budget import OneWayBudget
from radio import rain
from radio.budget import Budget, Outage
from stations.pictures.profile import profile_svg
from stations.spelling import figure

register = template.Library()
register.filter(figure)
register.filter(profile_svg)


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


@register.filter
def amount(value: float | None, decimals: int = 1) -> str:
    """For a column of figures: always so many decimals, and a dash for unknown."""
    if value is None:
        return "—"
    return floatformat(round(value, decimals), decimals).replace("-", "−")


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
