"""The admin site: the desk at which reviewers and the authority work."""

from functools import partial
from typing import Any

from django.conf import settings
from django.contrib import admin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern, URLResolver, path, reverse
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _

from accounts.access import signed_in
from accounts.authority import pages
from projects.desk.dashboard import dashboard
from projects.desk.exports import export_list, is_exported
from projects.desk.setup.checklist import SetupChecklist
from projects.desk.setup.views import SETTING_UP, checklist_page, show_checklist
from projects.models import Project

# The lists of daily work, in the menu's order. Every other list is a tool.
DAILY_LISTS = ["projects.Project", "channels.Reservation", "stations.Link", "accounts.Operator"]


class Desk(admin.AdminSite):
    site_title = "Visada"
    site_header = index_title = _("Review desk")
    index_template = "admin/desk/dashboard.html"
    enable_nav_sidebar = False
    empty_value_display = "—"

    def get_urls(self) -> list[URLPattern | URLResolver]:
        """Add the set-up pages and the exports. Drop "view on site": it would find even a draft."""
        urls: list[URLPattern | URLResolver] = [
            path("setup/", self.admin_view(checklist_page), name="setup")
        ]
        for name, page in pages.PAGES.items():
            urls.append(path(f"setup/{name}/", self.admin_view(page), name=f"setup_{name}"))
        for model_admin in self._registry.values():
            if is_exported(model_admin):
                app, model = model_admin.opts.app_label, model_admin.opts.model_name
                view = self.admin_view(partial(export_list, model_admin))
                route = f"{app}/{model}/export.<slug:format>"
                urls.append(path(route, view, name=f"{app}_{model}_export"))
        for url in super().get_urls():
            if getattr(url, "name", "") != "view_on_site":
                urls.append(url)
        return urls

    def each_context(self, request: HttpRequest) -> dict[str, Any]:
        context = super().each_context(request)
        lists = {}
        for app in context["available_apps"]:
            for entry in app["models"]:
                lists[entry["model"]._meta.label] = entry
        context["daily_lists"] = [lists.pop(label) for label in DAILY_LISTS if label in lists]
        tools = list(lists.values())
        if getattr(request.user, "is_authority", False):
            tools.append({"name": _("Set-up"), "admin_url": reverse("admin:setup")})
            context["is_setting_up"] = SETTING_UP in request.session
        context["tools"] = sorted(tools, key=lambda entry: slugify(entry["name"]))
        return context

    def index(  # type: ignore[override]
        self, request: HttpRequest, extra_context: Any = None
    ) -> HttpResponse:
        """The dashboard. While there is set-up to do and nothing is filed, the checklist."""
        user = signed_in(request)
        unfinished = None
        if user.is_authority and not settings.VISADA_DEMO:
            checklist = SetupChecklist()
            if checklist.is_finished:
                request.session.pop(SETTING_UP, None)
            elif Project.objects.filed().exists():
                unfinished = checklist
            else:
                return show_checklist(request, checklist)
        return super().index(request, dashboard(user) | {"checklist": unfinished})

    def app_index(  # type: ignore[override]
        self, request: HttpRequest, app_label: str, extra_context: Any = None
    ) -> HttpResponse:
        """Go to the front page: which app holds a list means nothing to a reviewer."""
        return redirect("admin:index")
