"""The designer's declaration, which is made once for a whole project (2.3.2)."""

from dataclasses import dataclass

from channels.rules.findings import Finding, Problem


@dataclass(frozen=True, kw_only=True)
class Declaration:
    name: str = ""
    crea: str = ""
    art: str = ""
    responsible: bool = False  # for avoiding harmful interference


def declaration_findings(declaration: Declaration) -> tuple[Finding, ...]:
    given = {
        Problem.NO_DESIGNER: declaration.name.strip(),
        Problem.NO_CREA: declaration.crea.strip(),
        Problem.NO_ART: declaration.art.strip(),
        Problem.NO_RESPONSIBILITY: declaration.responsible,
    }
    return tuple(Finding.of(problem) for problem, value in given.items() if not value)
