"""A route's findings by kind, so that a reason given for forty hops is read once."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from channels.rules.findings import Finding, Level, Problem
from projects.dossier import AssessedLink
from projects.filing.checklist import title_of


@dataclass(frozen=True)
class FindingKind:
    """The findings of one kind that the designer answered in the same words, or not at all."""

    problem: Problem
    reason: str
    findings: list[tuple[AssessedLink, Finding]]

    @property
    def title(self) -> str:
        return title_of(self.problem)


def finding_kinds(links: Iterable[AssessedLink]) -> list[FindingKind]:
    """Warnings come before advice, and otherwise the kinds are in the route's order."""
    grouped = defaultdict(list)
    for link in links:
        for finding in link.assessment.findings:
            reason = link.reasons.get(finding.key, "").strip()
            grouped[finding.code, reason].append((link, finding))
    kinds = [FindingKind(problem, reason, found) for (problem, reason), found in grouped.items()]
    return sorted(kinds, key=lambda kind: kind.problem.level == Level.ADVICE)
