"""The study on which a revision is decided. It takes no lock."""

from dataclasses import dataclass, replace

from projects.assessment import ProjectStudy
from projects.dossier import AssessedLink
from projects.models import Revision
from projects.workflow import basis, notices, proposed_models
from projects.workflow.basis import Basis


@dataclass(frozen=True, kw_only=True)
class Examination:
    """What was filed, against the register as it is now. The review page and approval share it."""

    study: ProjectStudy
    version: str
    links: tuple[AssessedLink, ...]
    proposed: list[proposed_models.Model]  # the models that an approval would accept
    studied: Basis

    def obstacles(self) -> list[str]:
        """Why an approval would be refused at this moment, other than for a finding."""
        return [*self.study.obstacles(), *proposed_models.obstacles(self.proposed)]

    def basis(self) -> Basis:
        """That of the study, with the objections as they stand at this moment."""
        objections = notices.standing_objections(self.study.project)
        return replace(self.studied, objections=basis.digest(objections))


def examine(revision: Revision) -> Examination:
    study = ProjectStudy.of_revision(revision)
    version = study.version
    links = study.assess_all()
    return Examination(
        study=study,
        version=version,
        links=links,
        proposed=proposed_models.used_by(revision.dossier.links),
        studied=basis.of_assessments([link.assessment for link in links], study.rule_set),
    )
