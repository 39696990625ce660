from allauth.mfa.utils import is_mfa_enabled
from django import forms
from django.contrib import admin, messages
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from accounts import staff
from accounts.access import signed_in
from accounts.admin.read_only import ReadOnlyAdmin
from accounts.models import User


@admin.register(User)
class UserAdmin(ReadOnlyAdmin):
    list_display = ["email", "name", "role", "is_active", "last_login"]
    export_columns = list_display
    list_filter = ["role", "is_active"]
    search_fields = ["email", "name"]
    search_help_text = _("E-mail or name.")
    ordering = ["email"]
    readonly_fields = ["email", "name", "joined_at", "last_login", "has_second_factor"]
    fieldsets = [
        (None, {"fields": [*readonly_fields]}),
        (
            _("Access"),
            {
                "fields": ["role", "is_active"],
                "description": _(
                    "A reviewer verifies operators, decides projects and forwards reservations. "
                    "An authority also grants reservations, revokes, annuls, imports, edits rule "
                    "sets and gives these roles. Nobody changes their own."
                ),
            },
        ),
    ]
    actions = ["reset_second_factor"]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return super().get_queryset(request).filter(closed_at=None)

    def has_view_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return request.user.has_perm("accounts.change_user")

    def has_change_permission(self, request: HttpRequest, obj: object = None) -> bool:
        return self.has_view_permission(request) and obj != request.user

    def save_model(self, request: HttpRequest, obj: User, form: forms.Form, change: bool) -> None:
        staff.set_access(user=obj, role=obj.role, is_active=obj.is_active, by=signed_in(request))

    @admin.display(description=_("two-step sign-in"))
    def has_second_factor(self, user: User) -> str:
        return str(_("Turned on") if is_mfa_enabled(user) else _("Turned off"))

    @admin.action(description=_("Turn off two-step sign-in (lost device)"), permissions=["change"])
    def reset_second_factor(self, request: HttpRequest, users: QuerySet[User]) -> None:
        for user in users.exclude(pk=signed_in(request).pk):
            staff.reset_second_factor(user=user, by=signed_in(request))
            self.log_change(request, user, str(_("Two-step sign-in turned off.")))
            messages.success(request, _("Two-step sign-in is off for %s.") % user.email)
