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
    """An import from another installation may have brought the same reference."""
    reference = f"V{protocol}-{number}"
    while Link.objects.filter(reference=reference).exists():
        reference += "A"
    return reference


def _next_this_year(rows: QuerySet, column: str, prefix: str) -> str:
    stem = f"{prefix}{timezone.localdate().year}-"
    last = rows.filter(**{f"{column}__startswith": stem}).aggregate(last=Max(column))["last"]
    return f"{stem}{int(last.removeprefix(stem)) + 1 if last else 1:06}"
