"""The projects of the caller's operators."""

from datetime import date, datetime
from typing import Self

from django.db.models import Prefetch
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import Query, Router
from pydantic import BaseModel, ConfigDict, Field

from projects.api.paging import Page, Paging
from projects.models import Project, Review
from projects.triggers import Trigger
from projects.workflow.states import State
from projects.working_copy import ProjectDesign

router = Router(tags=["Projects"])


class ProjectQuery(Paging):
    state: State | None = None
    operator: int | None = Field(None, ge=1, lt=2**63, description="An operator's `id`.")


class FromModel(BaseModel):
    model_config = ConfigDict(from_attributes=True)


class Applicant(FromModel):
    id: int
    name: str
    cnpj: str


class ProjectSummary(FromModel):
    id: int
    title: str
    operator: Applicant
    state: State
    protocol: str = Field(description="Empty until it is first submitted.")
    triggers: list[Trigger] = Field(description="As last submitted.")
    submitted_at: datetime | None
    updated_at: datetime
    answer_by: date | None = Field(description="When a request for changes lapses.")


class Decision(FromModel):
    decision: Review.Decision
    decided_at: datetime
    reason: str
    code: str


class Submission(FromModel):
    number: int
    submitted_at: datetime
    review: Decision | None = None


class WholeProject(ProjectSummary):
    rule_set: str
    design: ProjectDesign = Field(description="The working copy.")
    revisions: list[Submission]
    licensed_links: list[int] = Field(description="The `id` of each link that its approval wrote.")

    @classmethod
    def of(cls, project: Project) -> Self:
        reviews = Review.objects.defer("grants_json")
        revisions = project.revisions.prefetch_related(Prefetch("reviews", reviews))
        submissions = [Submission.model_validate(each) for each in revisions.defer("dossier_json")]
        summary = ProjectSummary.model_validate(project)
        return cls(
            **dict(summary),
            rule_set=project.rule_set.slug,
            design=project.design,
            revisions=submissions,
            licensed_links=list(project.register_events().values_list("link", flat=True)),
        )


@router.get("/projects", response=Page[ProjectSummary], summary="List your projects")
def projects(request: HttpRequest, query: Query[ProjectQuery]) -> Page[ProjectSummary]:
    """Those of every operator that you belong to, drafts included, the newest first."""
    wanted = query.model_dump(include={"state", "operator"}, exclude_none=True)
    found = Project.objects.of_member(request.user).for_lists().filter(**wanted).order_by("-pk")
    return query.page_of(request, found, ProjectSummary.model_validate)


@router.get("/projects/{pk}", response=WholeProject, summary="Read one of your projects")
def project(request: HttpRequest, pk: int) -> WholeProject:
    return WholeProject.of(get_object_or_404(Project.objects.of_member(request.user), pk=pk))
