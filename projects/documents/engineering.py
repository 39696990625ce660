"""The sections of a document that describe one link: stations, equipment, path and budget."""

from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from django.utils.translation import gettext as _

from channels.catalogue import Catalogue
from channels.design import LinkDesign
from channels.engineering.budget import LinkBudget
from channels.engineering.clearance import Clearance
from channels.templatetags.assessment import (
    BUDGET_LINES,
    amount,
    availability,
    fraction,
    minutes,
    share,
)
from projects.documents.blocks import Block, Facts, Heading, Paragraph, Picture, PrintedTable
from projects.summaries.datasheet import end_entries, system_entries
from radio.budget import Budget, Outage
from stations.choices import Side
from stations.pictures import profile_svg
from stations.spelling import figure


def stations(design: LinkDesign, catalogue: Catalogue) -> Iterator[Block]:
    """A table of the two ends, side by side."""
    entries_a, entries_b = end_entries(design.a, catalogue), end_entries(design.b, catalogue)
    rows = []
    for a, b in zip(entries_a, entries_b, strict=True):
        if a.value.text or b.value.text:
            rows.append([a.label, a.value.text or "—", b.value.text or "—"])
    if design.distance_km:
        azimuths = [f"{amount(design.azimuth_deg(side), 2)}°" for side in Side]
        rows.append([_("Azimuth"), *azimuths])
    end_names = [_("End %(side)s") % {"side": side.label} for side in Side]
    yield Heading(_("Stations and antennas"), 2)
    yield PrintedTable("lww", ["", *end_names], rows)


def equipment(design: LinkDesign, catalogue: Catalogue) -> Iterator[Block]:
    for number, system in enumerate(design.systems, start=1):
        if len(design.systems) > 1:
            yield Heading(_("System %(number)s") % {"number": number}, 2)
        else:
            yield Heading(_("Radios and carriers"), 2)
        yield Facts([(label, value.text) for label, value in system_entries(system, catalogue)])


def path(clearance: Clearance | None) -> Iterator[Block]:
    if clearance is None:
        return
    yield Heading(_("Path profile"), 2)
    yield Picture(profile_svg(clearance.sketch), _("Path profile"))
    if clearance.clear is None:
        yield Paragraph(
            _("Clearance was not checked. It needs the whole hop's terrain and both heights.")
        )
        return
    head = [_("Refraction"), _("Zone required"), _("Zone clear"), _("Tightest point, from A")]
    rows = []
    for point in clearance.points:
        refraction = f"k = {fraction(point.criterion.k)}"
        if not point.clear:
            refraction += f" · {_('Obstructed')}"
        row = [
            refraction,
            f"{share(point.criterion.share)} %",
            f"{share(point.share)} %",
            f"{amount(point.distance_km, 2)} km",
            f"{amount(point.spare_m)} m",
        ]
        rows.append(row)
    yield PrintedTable("wrrrr", [*head, _("To spare")], rows)


def link_budget(budget: LinkBudget | None, clearance: Clearance | None) -> Iterator[Block]:
    if budget is None:
        return
    yield Heading(_("Link budget"), 2)
    if clearance and clearance.clear is False:
        warning = _(
            "These figures assume a clear path, and this one is obstructed: "
            "the real signal will be weaker."
        )
        yield Paragraph(warning, "warn")
    by_system = [list(group) for _index, group in groupby(budget.directions, attrgetter("system"))]
    for number, directions in enumerate(by_system, start=1):
        head = [""]
        if len(by_system) > 1:
            head = [_("System %(number)s") % {"number": number}]
        budgets = []
        for direction in directions:
            way = f"{direction.side.label} → {direction.side.other.label}"
            frequency = f"{figure(direction.budget.frequency_mhz, 3)} MHz"
            head.append(f"{way} · {direction.polarisation.value}\n{frequency}")
            budgets.append(direction.budget)
        yield PrintedTable("w" + "r" * len(budgets), head, list(_budget_rows(budgets)))
    yield Paragraph(" ".join(_budget_notes(budget)), "note")


def _budget_rows(budgets: list[Budget]) -> Iterator[list[str]]:
    for line in BUDGET_LINES:
        yield [f"{line.label} ({line.unit})", *map(line.of, budgets)]
    yield [_("Availability in rain"), *(_outage(each.rain) for each in budgets)]
    yield [_("Availability in multipath"), *(_outage(each.multipath) for each in budgets)]


def _outage(outage: Outage | None) -> str:
    if outage is None:
        return "—"
    down = _("%(minutes)s min/year") % {"minutes": minutes(outage)}
    return f"{availability(outage)} %\n{down}"


def _budget_notes(budget: LinkBudget) -> Iterator[str]:
    target = {"target": figure(budget.target_percent, 4)}
    if budget.meets_target:
        yield _("The link meets the target of %(target)s %% of the year.") % target
    elif budget.meets_target is False:
        yield _("The link misses the target of %(target)s %% of the year.") % target
    yield _(
        "Figures are for a clear path, with rain of %(rate)s mm/h, "
        "by ITU-R P.530-17, P.837-7, P.838-3 and P.676."
    ) % {"rate": figure(budget.hop.climate.rain_mm_h, 1)}
    if budget.altitude_assumed:
        yield _(
            "An antenna's altitude is unknown, so multipath is provisional: "
            "it assumes a level path at sea level."
        )
    if budget.loss_assumed:
        yield _("A line loss is not stated, and is taken as 0 dB.")
