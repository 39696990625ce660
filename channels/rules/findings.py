"""What a rule found: frozen as a code and figures, and put into words on display."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Self

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from channels.design import Carrier
from channels.rules.problems import LIMIT, PRACTICE, Level, Problem, Topic
from channels.rules.wording import WORDING
from stations.choices import Side
from stations.spelling import figure

# A figure's name ends in its unit, which says how finely it is kept and shown.
_DECIMALS = {"percent": 4, "mhz": 3, "km": 2, "deg": 2}

_KEY_DIGITS = 12
# The first release made these problems' keys from other figures. Theirs are now longer, so that
# a reason from then can be told apart.
_KEYED_ANEW = (
    Problem.EXCESS_POWER,
    Problem.UNDER_TARGET,
    Problem.BLOCKED,
    Problem.NEIGHBOUR_OVER_LIMIT,
)
_NEW_KEY_DIGITS = 16


@dataclass(frozen=True, kw_only=True)
class Finding:
    code: Problem
    clause: str
    level: Level
    topic: Topic
    key: str  # a designer's reason is stored under it
    side: Side | None = None
    system: int | None = None  # an index into the design's systems
    carriers: tuple[Carrier, ...] = ()
    figures: dict[str, float | str] = field(default_factory=dict)
    channel_names: tuple[str, ...] = ()  # of its carriers; empty for one that is off the plan

    @classmethod
    def of(
        cls,
        problem: Problem,
        *carriers: Carrier,
        side: Side | None = None,
        system: int | None = None,
        cause: object = None,
        **figures: float | str | date,
    ) -> Self:
        """The key changes with any figure, so that a reason excuses only what its writer saw.

        Figures that drift with the register are left out of it by naming their `cause` instead.
        """
        frozen = {name: _frozen(name, value) for name, value in figures.items()}
        channels = [(float(c.a_tx_mhz), float(c.b_tx_mhz), c.polarisation) for c in carriers]
        identity = [side, system, channels, frozen if cause is None else cause]
        digest = hashlib.sha256(json.dumps(identity, sort_keys=True).encode()).hexdigest()
        return cls(
            code=problem,
            clause=problem.clause,
            level=problem.level,
            topic=problem.topic,
            key=f"{problem}-{digest[: _NEW_KEY_DIGITS if problem in _KEYED_ANEW else _KEY_DIGITS]}",
            side=side,
            system=system,
            carriers=carriers,
            figures=frozen,
        )

    @property
    def message(self) -> str:
        message, _way_out = WORDING[self.code]
        return str(message) % self._worded_figures()

    @property
    def way_out(self) -> str:
        _message, way_out = WORDING[self.code]
        text = str(way_out)
        return text % (self._worded_figures() if "%(" in text else {})

    @property
    def source(self) -> str:
        if self.clause == PRACTICE:
            return _("Good practice")
        if self.clause == LIMIT:
            return _("Rule set")
        return _("Clause %(clause)s") % {"clause": self.clause}

    @property
    def place(self) -> str:
        """The end, system and carriers that it is about, or nothing for the whole link."""
        parts = []
        for index, carrier in enumerate(self.carriers):
            pair = f"{figure(carrier.go_mhz, 3)}/{figure(carrier.return_mhz, 3)} MHz"
            words = f"{pair} {carrier.polarisation or ''}".strip()
            if self.channel_names and self.channel_names[index]:
                words = _("Channel %(name)s") % {"name": self.channel_names[index]} + f", {words}"
            parts.append(words)
        if self.system:
            parts.insert(0, _("System %(number)s") % {"number": self.system + 1})
        if self.side:
            parts.insert(0, _("End %(side)s") % {"side": self.side.label})
        return " · ".join(parts)

    def _worded_figures(self) -> dict[str, str]:
        return {name: _worded(name, value) for name, value in self.figures.items()}


def in_order(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """Each one once: errors, then warnings, then advice."""
    distinct = {finding.key: finding for finding in findings}
    return tuple(sorted(distinct.values(), key=lambda finding: list(Level).index(finding.level)))


def unanswered(findings: Iterable[Finding], reasons: Mapping[str, str]) -> list[Finding]:
    """The warnings that still lack the designer's written reason."""
    return [f for f in findings if f.level == Level.WARNING and not reasons.get(f.key, "").strip()]


def problem_of_former_key(key: str) -> Problem | None:
    """The problem that a key of the first release is for, if that problem's keys have changed."""
    code, _dash, digest = key.rpartition("-")
    if code in _KEYED_ANEW and len(digest) == _KEY_DIGITS:
        return next(problem for problem in Problem if problem == code)
    return None


def with_former_reasons(findings: Iterable[Finding], reasons: Mapping[str, str]) -> dict[str, str]:
    """The reasons, with those of the first release answering today's findings of their kind."""
    former: defaultdict[Problem | None, list[str]] = defaultdict(list)
    for key, text in reasons.items():
        former[problem_of_former_key(key)].append(text)
    # Its budget left interference out, so the reason for a block answers the margin that it costs.
    former.setdefault(Problem.UNDER_TARGET, former[Problem.BLOCKED])
    completed = dict(reasons)
    for finding in findings:
        if former[finding.code]:
            completed.setdefault(finding.key, "\n".join(dict.fromkeys(former[finding.code])))
    return completed


def without_former_keys(reasons: Mapping[str, str]) -> dict[str, str]:
    """For a design that has changed: the first release's reasons are kept, and answer nothing."""
    kept = {}
    for key, text in reasons.items():
        kept[f"{key}x" if problem_of_former_key(key) else key] = text
    return kept


def _decimals(name: str) -> int:
    return _DECIMALS.get(name.rpartition("_")[2], 1)


def _frozen(name: str, value: float | str | date) -> float | str:
    if isinstance(value, date):
        return value.isoformat()
    return value if isinstance(value, str) else round(float(value), _decimals(name))


def _worded(name: str, value: float | str) -> str:
    if not isinstance(value, str):
        return figure(value, _decimals(name))
    return date_format(date.fromisoformat(value)) if name.endswith("_on") else value
