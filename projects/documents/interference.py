"""The sections of a document that judge one link: its interference study and its findings."""

from collections.abc import Iterator, Mapping, Sequence

from django.utils.translation import gettext as _

from channels.design import LinkDesign
from channels.pictures.ribbon import RibbonCarrier, ribbon_svg
from channels.rules.findings import Finding
from channels.study.results import Blocks, Case, Party, Receiver, Verdict
from channels.templatetags.assessment import amount
from projects.documents.blocks import Block, Facts, Heading, Paragraph, Picture, PrintedTable
from stations.spelling import figure

MOST_ROWS = 12


def study(design: LinkDesign, verdict: Verdict | None) -> Iterator[Block]:
    if verdict is None:
        return
    yield Heading(_("Interference study"), 2)
    yield Paragraph(outcome(verdict), "good" if verdict.free else "bad")
    carriers = []
    for equipment, carrier in design.carriers():
        width_mhz = equipment.bandwidth_of(carrier) or 0
        carriers.append(RibbonCarrier(carrier, width_mhz, is_chosen=True))
    yield Picture(ribbon_svg(carriers, width_px=800), _("The link's carriers in the band"))
    if verdict.conflicts:
        rows = []
        for conflict in verdict.conflicts:
            caused, suffered = conflict.caused_i_n_db, conflict.suffered_i_n_db
            rows.append([_named(conflict.party), amount(caused, 2), amount(suffered, 2)])
        head = [_("In conflict with"), _("I/N caused (dB)"), _("I/N suffered (dB)")]
        yield PrintedTable("wrr", head, rows)
    yield from _blocks(verdict.coverage.blocks)
    yield from _cases(verdict)
    yield from _neighbours(verdict.neighbours)
    yield from _coverage(verdict)


def outcome(verdict: Verdict) -> str:
    """The verdict in one sentence, and a second if it is provisional."""
    figures = {
        "worst": amount(verdict.worst_i_n_db, 2),
        "limit": figure(verdict.coverage.limit_db, 2),
        "floor": figure(verdict.coverage.floor_db, 2),
    }
    if verdict.worst_i_n_db is None:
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
    return " · ".join(filter(None, [party.reference, party.name, party.holder]))


def _left_out(shown: int, total: int) -> str:
    if shown == total:
        return ""
    return _("These are the worst %(shown)d of %(total)d.") % {"shown": shown, "total": total}
