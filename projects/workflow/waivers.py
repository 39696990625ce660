"""A blocked channel is granted only with a written waiver of conflicts that its writer saw."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils.translation import gettext as _

from accounts.errors import Refused
from channels.study.context import ClaimKey
from channels.study.results import Conflict, Verdict

Conflicts = dict[ClaimKey, Conflict]


@dataclass(frozen=True)
class Waiver:
    text: str = ""
    keys: tuple[ClaimKey, ...] = ()


NO_WAIVER = Waiver()


def conflicts_in(verdicts: Iterable[Verdict | None]) -> Conflicts:
    """Every claim that blocks one of the verdicts, each once."""
    conflicts = {}
    for verdict in verdicts:
        if verdict:
            for conflict in verdict.conflicts:
                conflicts[conflict.key] = conflict
    return conflicts


def waive(conflicts: Conflicts, text: str, shown: Iterable[ClaimKey]) -> Waiver:
    """The waiver of these conflicts. Refuses if one was not `shown`, or if there is no text.

    A key includes the claim's kind, so a rival that has been licensed since is a new conflict.
    """
    if not conflicts:
        return NO_WAIVER
    shown_keys = {(kind, reference) for kind, reference in shown}  # JSON gives them as lists
    unseen = conflicts.keys() - shown_keys
    if unseen:
        raise Refused(
            _("The study now finds conflicts that you were not shown: %(links)s. Read it again.")
            % {"links": _named(conflicts[key] for key in sorted(unseen))}
        )
    if not text.strip():
        raise Refused(
            _("The channel is blocked by %(links)s. Granting it needs a written waiver.")
            % {"links": _named(conflicts.values())}
        )
    return Waiver(text.strip(), tuple(sorted(conflicts)))


def _named(conflicts: Iterable[Conflict]) -> str:
    names = []
    for conflict in conflicts:
        party = conflict.party
        names.append(f"{party.reference} ({party.kind.label.lower()})")
    return ", ".join(names)
