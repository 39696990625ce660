"""Numbers without gaps. The caller holds the band's lock, so no two callers get the same one."""

from django.db.models import Max, QuerySet
from django.utils import timezone

from channels.models import Reservation
from projects.models import Project
from stations.models import Link


def next_protocol() -> str:
    return _next_this_year(Project.objects.all(), "protocol", prefix="")


def next_reservation_reference() -> str:
    return _next_this_year(Reservation.objects.all(), "reference", prefix="R")


def next_queue_place() -> int:
    return (Project.objects.aggregate(last=Max("queue_place"))["last"] or 0) + 1


def new_link_reference(protocol: str, number: int) -> str:
    """A free reference for an approved link, such as V2026-000012-1.

    Letters are added if an import from another installation has brought the same one.
    """
    reference = f"V{protocol}-{number}"
    while Link.objects.filter(reference=reference).exists():
        reference += "A"
    return reference


def _next_this_year(rows: QuerySet, column: str, prefix: str) -> str:
    """The next of a series such as 2026-000012, which starts again each year."""
    stem = f"{prefix}{timezone.localdate().year}-"
    this_year = rows.filter(**{f"{column}__startswith": stem})
    last = this_year.aggregate(last=Max(column))["last"]
    number = 1
    if last:
        number = int(last.removeprefix(stem)) + 1
    return f"{stem}{number:06}"
