"""The one page on which the authority opens the first page to visitors, and limits them."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from channels.models.visitors import ONLY_ROW, VisitorPolicy


@admin.register(VisitorPolicy)
class VisitorPolicyAdmin(admin.ModelAdmin[VisitorPolicy]):
    actions = None

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        return redirect("admin:channels_visitorpolicy_change", ONLY_ROW)

    def get_object(
        self, request: HttpRequest, object_id: str, from_field: str | None = None
    ) -> VisitorPolicy:
        return VisitorPolicy.current()

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return False
