"""What the regulator asks of operators (projects), and they of it (renewals)."""

from typing import Any

from django.contrib import admin
from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from accounts.admin.pages import admin_page
from projects.desk.acts import licences as acts
from projects.desk.base import DeskAdmin, FilterOptions, LinkIndex, OptionsFilter
from projects.models import Project, ProjectRequest, Renewal

STANDINGS = {
    "open": pgettext_lazy("request", "Unanswered"),
    "overdue": pgettext_lazy("request", "Overdue"),
    "answered": pgettext_lazy("request", "Answered"),
    "cancelled": pgettext_lazy("request", "Cancelled"),
}


class RequestStage(OptionsFilter):
    title = _("state")
    parameter_name = "stage"
    default = "open"

    def options(self, request: HttpRequest) -> FilterOptions:
        unanswered = Q(answered_at=None, cancelled_at=None)
        conditions = {
            "open": unanswered,
            "overdue": unanswered & Q(deadline__lt=timezone.localdate()),
            "answered": ~Q(answered_at=None),
            "cancelled": ~Q(cancelled_at=None),
        }
        return {name: (label, conditions[name]) for name, label in STANDINGS.items()}


@admin.register(ProjectRequest)
class ProjectRequestAdmin(DeskAdmin):
    list_display = ["operator", "link", "deadline", "standing", "requested_by"]
    list_filter = [RequestStage]
    list_select_related = ["operator", "link", "requested_by"]
    search_fields = ["operator__name", "link__reference"]
    search_help_text = _("Operator or link.")
    export_columns = [*list_display, "requested_at", "reason"]
    page_template = "admin/desk/request.html"
    acts = [acts.CancelRequest]

    def has_add_permission(self, request: HttpRequest) -> bool:
        return True

    def add_view(
        self, request: HttpRequest, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        act = acts.RequestOfOperator(None, request.POST or None)
        if act.is_bound and self.performed(request, act):
            return redirect("admin:projects_projectrequest_changelist")
        return admin_page(self, request, "admin/desk/new_request.html", title=act.title, act=act)

    def page_context(self, subject: ProjectRequest, acts: dict[str, Any]) -> dict[str, Any]:
        return {
            "standing": self.standing(subject),
            "project": Project.objects.filed().filter(requests=subject).first(),
        }

    @admin.display(description=_("state"))
    def standing(self, project_request: ProjectRequest) -> str:
        if project_request.cancelled_at:
            return str(STANDINGS["cancelled"])
        if project_request.answered_at:
            return str(STANDINGS["answered"])
        if project_request.is_overdue:
            return str(STANDINGS["overdue"])
        return str(STANDINGS["open"])


class RenewalStage(OptionsFilter):
    title = _("state")
    parameter_name = "stage"
    default = Renewal.State.PENDING

    def options(self, request: HttpRequest) -> FilterOptions:
        return {state.value: (state.label, Q(state=state)) for state in Renewal.State}


@admin.register(Renewal)
class RenewalAdmin(LinkIndex):
    list_display = ["link", "operator", "state", "requested_at", "decided_by"]
    list_filter = [RenewalStage]
    list_select_related = ["link", "operator", "decided_by"]
    search_fields = ["link__reference", "operator__name"]
    search_help_text = _("Operator or link.")
    export_columns = [*list_display, "decided_at", "licence_ends_on", "reason"]
