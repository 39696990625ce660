"""Reservations (2.4): the operator asks, a reviewer forwards, and the authority grants."""

from projects.reservations.granting import VERDICT, forward, grant, refuse, request
from projects.reservations.records import require_unaffected
from projects.reservations.studies import basis_of, study
from projects.reservations.terms import (
    ask_extension,
    expire_overdue,
    extend,
    mark_taken_up,
    refuse_extension,
    release,
)

__all__ = [
    "VERDICT",
    "ask_extension",
    "basis_of",
    "expire_overdue",
    "extend",
    "forward",
    "grant",
    "mark_taken_up",
    "refuse",
    "refuse_extension",
    "release",
    "request",
    "require_unaffected",
    "study",
]
