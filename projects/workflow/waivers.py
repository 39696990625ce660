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
    return {each.key: each for verdict in verdicts if verdict for each in verdict.conflicts}


def waive(conflicts: Conflicts, text: str, shown: Iterable[ClaimKey]) -> Waiver:
    """A key holds the claim's kind, so a rival that has been licensed since is a new conflict."""
    if not conflicts:
        return NO_WAIVER
    if unseen := conflicts.keys() - {(kind, reference) for kind, reference in shown}:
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
    return ", ".join(f"{c.party.reference} ({c.party.kind.label.lower()})" for c in conflicts)
