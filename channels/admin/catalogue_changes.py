from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.core.paginator import Paginator
from django.db.models import Count, Min, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from accounts.admin.pages import admin_page
from accounts.admin.read_only import ReadOnlyAdmin
from channels.models import CatalogueChange, ChangedModel

MODELS_A_PAGE = 25


@admin.register(CatalogueChange)
class CatalogueChangeAdmin(ReadOnlyAdmin):
    list_display = ["at", "model_names", "by", "document", "receivers_over_the_limit"]
    list_select_related = ["by", "effect"]
    search_fields = ["document"]
    search_help_text = _("A model's name.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[CatalogueChange]:
        return (
            super()
            .get_queryset(request)
            .annotate(model_count=Count("changed_models"), first_name=Min("changed_models__name"))
            .order_by("-pk")
        )

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[CatalogueChange], search_term: str
    ) -> tuple[QuerySet[CatalogueChange], bool]:
        entries = ChangedModel.objects.all()
        for word in search_term.replace("\0", "").split():
            entries = entries.filter(name__mentions=word)
        return queryset.filter(pk__in=entries.values("change")), False

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        change = self.get_object(request, object_id)
        if change is None:
            raise Http404
        entries = change.changed_models.order_by("-alters_interference", "name", "pk")
        page = Paginator(entries, MODELS_A_PAGE).get_page(request.GET.get("page"))
        context = {"title": str(change), "change": change, "page": page}
        return admin_page(self, request, "admin/channels/cataloguechange/change.html", **context)

    @admin.display(description=_("Model"))
    def model_names(self, change: Any) -> str:
        if change.model_count == 1:
            return change.first_name
        more = _("and %(count)d more") % {"count": change.model_count - 1}
        return f"{change.first_name} {more}"

    @admin.display(description=_("Receivers over the limit, before and after"))
    def receivers_over_the_limit(self, change: CatalogueChange) -> str:
        effect = getattr(change, "effect", None)
        if effect is None:
            return str(_("no effect"))
        return str(effect if effect.done_at else _("being studied"))
