"""The sections of a document that judge one link: its interference study and its findings."""

from collections.abc import Iterator, Mapping, Sequence

from django.utils.translation import gettext as _

from channels.pictures.grid_cells import margin_size
from channels.rules.findings import Finding
from channels.study.results import Blocks, Case, Duct, Party, Receiver, Verdict
from channels.templatetags.assessment import amount
from channels.templatetags.study import is_set_by_an_earth_station
from projects.documents.blocks import Block, Facts, Heading, Paragraph, PrintedTable
from stations.spelling import figure

MOST_ROWS = 12


def study(verdict: Verdict | None) -> Iterator[Block]:
    if verdict is None:
        return
    yield Heading(_("Interference study"), 2)
    yield Paragraph(outcome(verdict), "good" if verdict.free else "bad")
    rows = []
    for conflict in verdict.conflicts:
        if not conflict.earth_station:
            caused, suffered = conflict.caused_i_n_db, conflict.suffered_i_n_db
            rows.append([_named(conflict.party), amount(caused, 2), amount(suffered, 2)])
    if rows:
        head = [_("In conflict with"), _("I/N caused (dB)"), _("I/N suffered (dB)")]
        yield PrintedTable("wrr", head, rows)
    yield from _earth_stations(verdict.neighbours)
    yield from _blocks(verdict.coverage.blocks)
    yield from _cases(verdict)
    yield from _ducts(verdict.ducts)
    yield from _neighbours([each for each in verdict.neighbours if not each.earth_station])
    yield from _coverage(verdict)


def outcome(verdict: Verdict) -> str:
    """The verdict in one sentence, and a second if it is provisional."""
    figures = {
        "worst": amount(verdict.worst_i_n_db, 2),
        "limit": figure(verdict.coverage.limit_db, 2),
        "floor": figure(verdict.coverage.floor_db, 2),
        "margin": margin_size(verdict.margin_db or 0, 2),
    }
    by_earth_station = is_set_by_an_earth_station(verdict, verdict.coverage.limit_db)
    if by_earth_station and verdict.inherited:
        words = _("Free: an earth station was over its limit before, and is no worse off.")
    elif by_earth_station and verdict.free:
        words = _("Free: the least margin is %(margin)s dB, at a satellite earth station.")
    elif by_earth_station:
        words = _("Blocked: a satellite earth station is %(margin)s dB over its limit.")
    elif verdict.worst_i_n_db is None:
        words = _("Free: no interference reaches an I/N of %(floor)s dB.")
    elif verdict.inherited:
        words = _("Free: an I/N of %(worst)s dB was there before, and no receiver is worse off.")
    elif verdict.free:
        words = _("Free: the worst I/N is %(worst)s dB, within the limit of %(limit)s dB.")
    else:
        words = _("Blocked: the worst I/N is %(worst)s dB, over the limit of %(limit)s dB.")
    sentences = [words % figures]
    if verdict.provisional:
        sentences.append(_("Provisional: it rests on assumed values."))
    return " ".join(sentences)


def findings(found: Sequence[Finding], reasons: Mapping[str, str]) -> Iterator[Block]:
    yield Heading(_("Findings by clause"), 2)
    if not found:
        yield Paragraph(_("Nothing here breaks a rule."))
        return
    rows, label = [], _("Designer's reason")
    for finding in sorted(found, key=lambda finding: finding.clause):
        reason = reasons.get(finding.key)
        lines = [finding.place, finding.message, reason and f"{label}: {reason}"]
        rows.append([finding.source, str(finding.level.label), "\n".join(filter(None, lines))])
    yield PrintedTable("llw", [_("Rule"), _("Level"), _("Finding")], rows)


def _earth_stations(receivers: Sequence[Receiver]) -> Iterator[Block]:
    """The earth stations that hear the link most, and every one that blocks it."""
    rows: list[list[str]] = []
    for receiver in receivers:
        station = receiver.earth_station
        if station is None or (len(rows) >= MOST_ROWS and not receiver.blocks):
            continue
        pointing = {
            "azimuth": amount(station.azimuth_deg),
            "elevation": amount(station.elevation_deg),
        }
        aim = _("azimuth %(azimuth)s°, elevation %(elevation)s°")
        if station.azimuth_deg is None:
            aim = _("taken to face this link, at %(elevation)s° of elevation")
        row = [
            f"{_named(receiver.party)}\n{aim % pointing}",
            f"{amount(receiver.i_n_db)} ({amount(station.long_term_limit_db)})",
            f"{amount(station.short_term_i_n_db)} ({amount(station.short_term_limit_db)})",
            amount(station.margin_db, 2),
        ]
        rows.append(row)
    if rows:
        head = [_("Satellite earth station"), "I/N", _("I/N in a duct"), _("Margin")]
        yield PrintedTable("wrrr", head, rows)
        key = _(
            "In dB, for 20 and for 0.0015 per cent of the time, with each limit in brackets. "
            "An earth station judges each transmitter alone, so it has no total."
        )
        yield Paragraph(key, "note")


def _ducts(ducts: Sequence[Duct]) -> Iterator[Block]:
    if not ducts:
        return
    rows = []
    for duct in ducts:
        case = duct.case
        path = f"{case.direction.label} · {amount(case.distance_km)} km"
        assumed_mark = "* " if duct.margin_assumed else ""
        fade_margin = assumed_mark + amount(duct.fade_margin_db)
        rows.append([f"{_named(case.other.party)}\n{path}", amount(case.i_n_db), fade_margin])
    yield PrintedTable("wrr", [_("In a duct"), "I/N\ndB", _("Fade margin") + "\ndB"], rows)
    key = _(
        "For about an hour a year (0.01 per cent of the time), these entries are above their "
        "receiver's fade margin. They change no status."
    )
    yield Paragraph(key + " " + _("An assumed margin is marked with *."), "note")


def _blocks(blocks: Blocks | None) -> Iterator[Block]:
    """How many of the receivers over the limit rest on missing terrain or on assumed values."""
    if blocks is None:
        return
    lines = [f"{_('Receivers over the limit')}: {blocks.count}."]
    if blocks.sure == blocks.count:
        lines.append(_("None rests on missing terrain or on assumed values."))
    else:
        lines.append(_("Certain on what is known: %(count)s.") % {"count": blocks.sure})
    for finding, remedy in blocks.in_words():
        lines.append(f"{finding} {remedy}")
    yield Paragraph("\n".join(lines), "note")


def _cases(verdict: Verdict) -> Iterator[Block]:
    if not verdict.cases:
        return
    head = [_("Other station"), "P\ndBm", "L\ndB", "G\ndB", "A\ndB", "R\ndB", "N\ndBm", "I/N\ndB"]
    shown = verdict.cases[:MOST_ROWS]
    yield PrintedTable("wrrrrrrr", head, [_case_row(case) for case in shown])
    key = _(
        "I = P − L + G − A − R: power, line losses, antenna coupling, path loss and rejection. "
        "N is the receiver's noise; * marks an entry with assumed values."
    )
    yield Paragraph(f"{key} {_left_out(len(shown), verdict.case_count)}", "note")


def _case_row(case: Case) -> list[str]:
    sent_mhz = figure(case.transmitter.frequency_mhz, 3)
    heard_mhz = figure(case.receiver.frequency_mhz, 3)
    path = [
        str(case.direction.label),
        f"{sent_mhz} → {heard_mhz} MHz",
        f"{amount(case.distance_km)} km",
        case.path_model_label,
    ]
    provisional_mark = "* " if case.provisional else ""
    return [
        f"{_named(case.other.party)}\n{' · '.join(path)}",
        amount(case.power_dbm),
        amount(case.line_loss_db),
        amount(case.coupling_db),
        amount(case.path_loss_db),
        amount(case.rejection_db),
        amount(case.noise_dbm),
        provisional_mark + amount(case.i_n_db),
    ]


def _receiver_row(receiver: Receiver) -> list[str]:
    return [
        _named(receiver.party),
        figure(receiver.rx_mhz, 3),
        amount(receiver.i_n_db),
        amount(receiver.total_before_db),
        amount(receiver.total_after_db),
    ]


def _neighbours(receivers: Sequence[Receiver]) -> Iterator[Block]:
    if not receivers:
        return
    head = [_("Neighbour's receiver"), "MHz", _("From this link"), _("Total before")]
    rows = [_receiver_row(receiver) for receiver in receivers[:MOST_ROWS]]
    yield PrintedTable("wrrrr", [*head, _("Total after")], rows)
    key = _("I/N in dB. The totals are from the whole register.")
    yield Paragraph(f"{key} {_left_out(len(rows), len(receivers))}", "note")


def _coverage(verdict: Verdict) -> Iterator[Block]:
    coverage = verdict.coverage
    paths = [f"{label}: {count}" for label, count in coverage.paths_by_label]
    if coverage.generated_terrain:
        paths.append(_("Generated relief, for demonstration only: this is not the real ground."))
    pairs = [
        (_("Paths counted"), "; ".join(paths)),
        (_("Assumed for this link"), ", ".join(str(each.label) for each in coverage.assumed)),
        (
            _("Missing terrain, which usually errs towards blocking"),
            ", ".join(coverage.missing_tiles),
        ),
        (_("Not studied"), "; ".join(str(each.label) for each in coverage.not_studied)),
    ]
    yield Facts(pairs, columns=1)


def _named(party: Party) -> str:
    names = dict.fromkeys([party.reference, party.name, party.holder])
    return " · ".join(filter(None, names))


def _left_out(shown: int, total: int) -> str:
    if shown == total:
        return ""
    return _("These are the worst %(shown)d of %(total)d.") % {"shown": shown, "total": total}
