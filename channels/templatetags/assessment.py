import math
from collections.abc import Mapping
from fractions import Fraction

from django import template
from django.template.defaultfilters import floatformat

from radio import rain
from radio.budget import Outage
from stations.pictures.chart import figure
from stations.pictures.profile import profile_svg

register = template.Library()
register.filter(figure)
register.filter(profile_svg)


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
