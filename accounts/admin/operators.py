from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db.models import Exists, OuterRef, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from accounts import members, suspension, verification
from accounts.access import is_member, require_authority, signed_in
from accounts.admin.pages import admin_page
from accounts.admin.read_only import ReadOnlyAdmin
from accounts.forms import refusal_shown_on
from accounts.models import Membership, Operator, Suspension, User

OUTCOMES = {
    "verify": _("Verified."),
    "decline": _("Declined."),
    "withdraw": _("Verification withdrawn."),
    "invite": _("Signatory invited."),
    "suspend": _("Suspended from filing."),
    "lift": _("Suspension lifted."),
}


class DecisionForm(forms.Form):
    decision = forms.ChoiceField(choices=OUTCOMES.items())
    claims_seen = forms.CharField(required=False, strip=False)
    reason = forms.CharField(label=_("Reason"), required=False, max_length=2000)
    email = forms.EmailField(label=_("Email"), required=False, max_length=254)

    def clean_email(self) -> str:
        if self.cleaned_data.get("decision") == "invite" and not self.cleaned_data["email"]:
            raise forms.ValidationError(self.fields["email"].error_messages["required"])
        return self.cleaned_data["email"]


class PendingFilter(admin.SimpleListFilter):
    title = _("verification")
    parameter_name = "pending"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, StrOrPromise]]:
        return [("yes", _("Awaiting verification"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(is_pending=True) if self.value() else queryset


class SuspendedFilter(admin.SimpleListFilter):
    title = _("suspension")
    parameter_name = "suspended"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, StrOrPromise]]:
        return [("yes", _("Suspended from filing"))]

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        return queryset.filter(is_suspended=True) if self.value() else queryset


@admin.register(Operator)
class OperatorAdmin(ReadOnlyAdmin):
    list_display = ["name", "formatted_cnpj", "state", "created_at"]
    export_columns = list_display
    list_filter = [PendingFilter, SuspendedFilter]
    search_fields = ["name", "cnpj", "fistel_numbers__number", "memberships__user__email"]
    search_help_text = _("Name, CNPJ, Fistel number or a member's e-mail.")

    def get_queryset(self, request: HttpRequest) -> QuerySet[Operator]:
        pending = Operator.objects.awaiting_verification().filter(pk=OuterRef("pk"))
        suspensions = Suspension.objects.in_force().filter(operator=OuterRef("pk"))
        operators = super().get_queryset(request)
        return operators.annotate(is_pending=Exists(pending), is_suspended=Exists(suspensions))

    @admin.display(description=_("CNPJ"), ordering="cnpj")
    def formatted_cnpj(self, operator: Operator) -> str:
        return operator.cnpj_display

    @admin.display(description=_("verification"), ordering="is_pending")
    def state(self, operator: Any) -> StrOrPromise:
        if operator.is_suspended:
            return _("Suspended from filing")
        if not operator.is_verified:
            return _("Awaiting verification") if operator.is_pending else _("Sent back")
        return _("New Fistel numbers to verify") if operator.is_pending else _("Verified")

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        operator = self.get_object(request, object_id)
        if operator is None:
            raise Http404
        user = signed_in(request)
        form = DecisionForm(request.POST or None)
        if form.is_valid():
            with refusal_shown_on(form):
                _decide(operator, user, request.POST.getlist("numbers"), **form.cleaned_data)
                outcome = OUTCOMES[form.cleaned_data["decision"]]
                details = [form.cleaned_data["reason"], form.cleaned_data["email"]]
                self.log_change(request, operator, " ".join([str(outcome), *details]).strip())
                messages.success(request, f"{operator}: {outcome}")
                return redirect(request.path)
            operator.refresh_from_db()
        context = {
            "title": operator.name,
            "operator": operator,
            "state": self.state(operator),
            "form": form,
            "claims": verification.claims_of(operator),
            "pending_numbers": operator.fistel_numbers.pending(),
            "memberships": operator.memberships.select_related("user").order_by("user__name"),
            "namesakes": Operator.objects.filter(cnpj=operator.cnpj).exclude(pk=operator.pk),
            "suspensions": operator.suspensions.select_related("imposed_by", "lifted_by"),
            "is_own": is_member(user, operator),
        }
        return admin_page(self, request, "admin/accounts/operator/verification.html", **context)


def _decide(
    operator: Operator,
    by: User,
    numbers: list[str],
    *,
    decision: str,
    claims_seen: str,
    reason: str,
    email: str,
) -> None:
    match decision:
        case "verify":
            verification.verify_operator(
                operator=operator, numbers=numbers, claims_seen=claims_seen, by=by
            )
        case "decline":
            verification.decline_operator(
                operator=operator, reason=reason, claims_seen=claims_seen, by=by
            )
        case "withdraw":
            verification.withdraw_verification(operator=operator, reason=reason, by=by)
        case "suspend":
            suspension.suspend(operator=operator, reason=reason, by=by)
        case "lift":
            suspension.lift(operator=operator, reason=reason, by=by)
        case "invite":
            require_authority(by)
            members.invite(operator=operator, email=email, role=Membership.Role.SIGNATORY, by=by)
