"""An operator's lists of projects and reservations, as tables to download."""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.http.response import HttpResponseBase
from django.utils import timezone
from django.utils.translation import gettext as _

from channels.models import Reservation
from projects.models import Project
from stations.tables.downloads import table_response


def export_projects(projects: QuerySet[Project], format: str) -> HttpResponseBase:
    headers = [_("Protocol number"), _("Title"), _("Operator"), _("State"), _("Filed for")]
    headers += [_("Submitted on"), _("Answer by")]
    return table_response(_("projects"), format, headers, _project_rows(projects))


def export_reservations(reservations: QuerySet[Reservation], format: str) -> HttpResponseBase:
    """A table with a row for each reserved channel pair."""
    headers = [_("Reference"), _("Operator"), _("State"), _("Granted on"), _("Last day"), "A", "B"]
    headers += [_("A transmits (MHz)"), _("B transmits (MHz)"), _("Polarisation")]
    headers += [_("Link's total capacity (Mbit/s)")]
    return table_response(_("reservations"), format, headers, _reservation_rows(reservations))


def _project_rows(projects: QuerySet[Project]) -> Iterator[list[object]]:
    for project in projects.iterator():
        submitted_on = None
        if project.submitted_at:
            submitted_on = timezone.localdate(project.submitted_at)
        yield [
            project.protocol,
            project.title,
            project.operator.name,
            project.get_state_display(),
            ", ".join(project.trigger_labels),
            submitted_on,
            project.answer_by,
        ]


def _reservation_rows(reservations: QuerySet[Reservation]) -> Iterator[list[object]]:
    for reservation in reservations.iterator():
        design = reservation.design
        for _equipment, carrier in design.carriers():
            yield [
                reservation.reference,
                reservation.operator.name,
                str(reservation.state_today.label),
                reservation.granted_on,
                reservation.last_day,
                design.a.name,
                design.b.name,
                carrier.a_tx_mhz,
                carrier.b_tx_mhz,
                str(carrier.polarisation or ""),
                design.total_capacity_mbps,
            ]
