"""The queue, and the page on which a project is decided."""

from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.template.loader import render_to_string
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _
from stdnum.br import cnpj

from accounts.access import signed_in
from accounts.admin.pages import admin_page
from accounts.models import User
from projects.assessment import ProjectStudy, long_routes
from projects.desk.acts import projects as acts
from projects.desk.base import DeskAdmin, FilterOptions, OptionsFilter
from projects.desk.queue import AWAITING_DECISION, queue, slices
from projects.desk.review import docket_of, reviewed_link
from projects.models import Project
from projects.triggers import Trigger
from projects.workflow import annulment, basis, impartiality
from projects.workflow.states import IN_QUEUE, UNDECIDED, Action, State


class ProjectStage(OptionsFilter):
    title = _("state")
    parameter_name = "stage"
    default = "undecided"

    def options(self, request: HttpRequest) -> FilterOptions:
        options: FilterOptions = {"undecided": (_("Awaiting a decision"), AWAITING_DECISION)}
        for state in State:
            if state != State.DRAFT and state not in UNDECIDED:
                options[state.value] = (state.label, Q(state=state))
        return options


class Attention(OptionsFilter):
    title = _("situation")
    parameter_name = "only"

    def options(self, request: HttpRequest) -> FilterOptions:
        return slices(signed_in(request))


class Triggered(OptionsFilter):
    title = _("trigger")
    parameter_name = "trigger"

    def options(self, request: HttpRequest) -> FilterOptions:
        return {each.value: (each.label, Q(triggers__contains=[each])) for each in Trigger}


@admin.register(Project)
class ProjectAdmin(DeskAdmin):
    list_display = ["protocol", "about", "operator", "standing", "age", "taken_by"]
    list_filter = [ProjectStage, Attention, Triggered]
    list_select_related = ["operator", "reviewer"]
    search_fields = ["protocol", "title", "operator__name"]
    search_help_text = _("Protocol number, title, operator or CNPJ.")
    export_columns = [
        "protocol",
        "title",
        "operator",
        "trigger_names",
        "state",
        "submitted_at",
        "reviewer",
        "answer_by",
    ]
    page_template = "admin/desk/project.html"
    acts = [
        acts.Take,
        acts.PutBack,
        acts.Approve,
        acts.RequestChanges,
        acts.Reject,
        acts.TakeOver,
        acts.Annul,
        acts.Write,
        acts.Note,
    ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[Project]:
        return queue()

    def get_ordering(self, request: HttpRequest) -> tuple[str]:
        """List waiting projects in the queue's order, and any others newest first."""
        default_stage = "all" if request.GET.get("q") else "undecided"
        if request.GET.get("stage", default_stage) in ("undecided", *IN_QUEUE):
            return ("queue_place",)
        return ("-queue_place",)

    def matching(self, word: str) -> Q:
        return super().matching(word) | Q(operator__cnpj=cnpj.compact(word))

    def get_urls(self) -> list[URLPattern]:
        hop = self.admin_site.admin_view(self.hop_view)
        return [
            path("<int:pk>/links/<int:key>/", hop, name="projects_project_hop"),
            *super().get_urls(),
        ]

    def wait_for(self, request: HttpRequest, subject: Project) -> HttpResponse | None:
        revision = subject.revision
        if subject.is_undecided and revision and long_routes.is_long(len(revision.dossier.links)):
            return long_routes.wait_for(request, ProjectStudy.of_revision(revision))
        return None

    def require_impartial(self, user: User, subject: Project) -> None:
        super().require_impartial(user, subject)
        impartiality.require_unaffected_by(user, subject)

    def page_context(self, subject: Project, acts: dict[str, Any]) -> dict[str, Any]:
        docket = docket_of(subject)
        awaited = subject.notices.awaited().count()
        objections = list(subject.notices.objections().values_list("pk", flat=True))
        if Action.APPROVE in acts:
            approve = acts[Action.APPROVE]
            approve.show(docket.conflicts)
            approve.rest_on(docket.basis)
            approve.show_neighbours(awaited=awaited, objections=objections)
        if Action.ANNUL in acts:
            conflicts = annulment.conflicts(subject).values()
            acts[Action.ANNUL].show(conflicts)
            acts[Action.ANNUL].rest_on(basis.of_conflicts(conflicts))
        return {
            "title": subject.protocol,
            "docket": docket,
            "dossier": docket.dossier,
            "awaited": awaited,
            "objections": len(objections),
            "last_message": subject.messages.filter(internal=False).last(),
            "requests": list(subject.requests.standing()),
            "written": list(subject.register_events().select_related("link")),
        }

    def hop_view(self, request: HttpRequest, pk: int, key: int) -> HttpResponse:
        """One link of a route, fetched when the reviewer opens it."""
        project = self.subject(request, str(pk))
        hop = reviewed_link(project, key)
        if hop is None:
            raise Http404
        context = {"title": hop.link.name, "project": project, "hop": hop}
        return admin_page(self, request, "admin/desk/hop_page.html", **context)

    @admin.display(description=_("project"), ordering="title")
    def about(self, project: Project) -> str:
        return render_to_string("admin/desk/cells/about.html", {"project": project})

    @admin.display(description=_("state"), ordering="state")
    def standing(self, project: Project) -> str:
        return render_to_string("admin/desk/cells/standing.html", {"project": project})

    @admin.display(description=_("submitted"), ordering="submitted_at")
    def age(self, project: Project) -> str:
        return render_to_string("admin/desk/cells/age.html", {"project": project})

    @admin.display(description=_("reviewer"), ordering="reviewer__name")
    def taken_by(self, project: Project) -> str:
        return str(project.reviewer or _("Not yet taken"))

    @admin.display(description=_("triggers"))
    def trigger_names(self, project: Project) -> str:
        return ", ".join(project.trigger_labels)
