"""The sections of a document that describe one link: stations, equipment, path and budget."""

from collections.abc import Iterator
from itertools import groupby
from operator import attrgetter

from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from channels.catalogue import Catalogue
from channels.design import LinkDesign
from channels.engineering.budget import LinkBudget, ModeBudget
from channels.engineering.clearance import Clearance
from channels.models import RuleSet
from channels.pictures.capacity import capacity_svg, modes_by_system
from channels.pictures.ribbon import RibbonCarrier, ribbon_svg
from channels.plans.plan import pair_of
from channels.templatetags.assessment import (
    BUDGET_LINES,
    amount,
    availability,
    fraction,
    meets,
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


def channels(design: LinkDesign, rule_set: RuleSet) -> Iterator[Block]:
    """Each carrier's channel, and its place in the band, to scale."""
    rows, drawn = [], []
    for equipment, carrier in sorted(design.carriers(), key=lambda each: each[1].go_mhz):
        pair = pair_of(rule_set, carrier, equipment)
        bandwidth_mhz = equipment.bandwidth_of(carrier)
        row = [
            pair.name if pair else "—",
            figure(pair.width_mhz, 3) if pair else "—",
            figure(bandwidth_mhz, 3) if bandwidth_mhz else "—",
            f"{carrier.go_from.label} · {figure(carrier.go_mhz, 3)}",
            f"{carrier.go_from.other.label} · {figure(carrier.return_mhz, 3)}",
            carrier.polarisation or "—",
        ]
        if carrier.one_way_from:
            row[3:5] = [f"{carrier.one_way_from.label} · {figure(carrier.go_mhz, 3)}", "—"]
        rows.append(row)
        drawn.append(RibbonCarrier(carrier, bandwidth_mhz or 0, is_chosen=True))
    if not rows:
        return
    head = [
        _("Channel"),
        _("Channel width (MHz)"),
        _("Bandwidth") + "\n(MHz)",
        _("Low end: go") + "\n(MHz)",
        _("High end: return") + "\n(MHz)",
        _("Polarisation"),
    ]
    yield Heading(_("Channels"), 2)
    yield PrintedTable("wrrrrr", head, rows)
    yield Picture(ribbon_svg(drawn, width_px=800), _("The link's carriers in the band"))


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
        rows = list(_budget_rows(budgets, budget.holds_total_outage))
        yield PrintedTable("w" + "r" * len(budgets), head, rows)
    yield Paragraph(" ".join(_budget_notes(budget)), "note")


def total_outage(budget: LinkBudget | None) -> Iterator[tuple[str, str]]:
    """The worse direction's availability and outage, as facts, if the budget held their total."""
    if budget and budget.holds_total_outage and budget.outage:
        yield _("Availability"), f"{availability(budget.outage)} %"
        yield _("Total outage"), _("%(minutes)s min/year") % {"minutes": minutes(budget.outage)}


def modes(budget: LinkBudget | None) -> Iterator[Block]:
    """Capacity against availability, as a table for each system and a chart if it has a choice."""
    if budget is None or not budget.modes:
        return
    systems = modes_by_system(budget)
    for index, system_modes in systems.items():
        title = _("Modes")
        if len(systems) > 1:
            title += " · " + _("System %(number)s") % {"number": index + 1}
        yield Heading(title, 2)
        if len(system_modes) > 1:
            chart = capacity_svg(system_modes, budget.target_percent)
            yield Picture(chart, _("Capacity against availability"))
        rows = [_mode_row(mode, budget.target_percent) for mode in reversed(system_modes)]
        head = [_("Mode"), "Mbit/s", _("Availability (%)"), _("Down (min a year)")]
        yield PrintedTable("wrrr", head, rows)


def _mode_row(mode: ModeBudget, target_percent: float) -> list[str]:
    words = [mode.mode.modulation or _("Single mode")]
    if mode.declared:
        words.append(pgettext("mode", "declared"))
    if not meets(mode.outage, target_percent):
        words.append(_("Under target"))
    return [
        " · ".join(words),
        amount(mode.capacity_mbps),
        availability(mode.outage),
        minutes(mode.outage),
    ]


def _budget_rows(budgets: list[Budget], holds_total_outage: bool) -> Iterator[list[str]]:
    for line in BUDGET_LINES:
        yield [f"{line.label} ({line.unit})", *map(line.of, budgets)]
    yield [_("Availability in rain"), *(_outage(each.rain) for each in budgets)]
    yield [_("Availability in multipath"), *(_outage(each.multipath) for each in budgets)]
    if holds_total_outage:
        label = _("Availability in rain and multipath together")
        yield [label, *(_outage(each.total) for each in budgets)]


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
