from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts import operators
from accounts.access import is_signatory, operators_of, require_signatory, signed_in
from accounts.forms import FistelForm, OperatorForm, RegistrationForm, refusal_shown_on
from accounts.members import invitations_for


@login_required
def mine(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    memberships = user.memberships.select_related("operator").order_by("operator")
    context = {
        "page": Paginator(memberships, 50).get_page(request.GET.get("page")),
        "invitations": invitations_for(user).select_related("operator", "invited_by"),
    }
    return render(request, "accounts/operators.html", context)


@login_required
def register(request: HttpRequest) -> HttpResponse:
    form = RegistrationForm(request.POST or None)
    if form.is_valid():
        with refusal_shown_on(form):
            return redirect(operators.register_operator(**form.cleaned_data, by=signed_in(request)))
    return render(request, "accounts/operator_form.html", {"form": form})


@login_required
def amend(request: HttpRequest, pk: int) -> HttpResponse:
    operator = get_object_or_404(operators_of(request.user), pk=pk)
    require_signatory(request.user, operator)
    initial = {"name": operator.name, "cnpj": operator.cnpj_display}
    form = OperatorForm(request.POST or None, initial=initial)
    if form.is_valid():
        with refusal_shown_on(form):
            operators.amend_operator(operator=operator, **form.cleaned_data, by=signed_in(request))
            messages.success(request, _("The registration is saved and awaits verification."))
            return redirect(operator)
    return render(request, "accounts/operator_form.html", {"form": form, "operator": operator})


@login_required
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    operator = get_object_or_404(operators_of(user), pk=pk)
    form = FistelForm(request.POST or None)
    if form.is_valid():
        with refusal_shown_on(form):
            operators.add_fistel_numbers(operator=operator, **form.cleaned_data, by=user)
            messages.success(request, _("Added. A reviewer will check each new number."))
            return redirect(operator)
    context = {
        "operator": operator,
        "form": form,
        "may_manage": is_signatory(user, operator),
        "memberships": operator.memberships.select_related("user").order_by("user__name"),
        "invitations": operator.invitations.open(),
    }
    return render(request, "accounts/operator.html", context)


@require_POST
@login_required
def remove_fistel_number(request: HttpRequest, pk: int, claim_pk: int) -> HttpResponse:
    operator = get_object_or_404(operators_of(request.user), pk=pk)
    claim = get_object_or_404(operator.fistel_numbers, pk=claim_pk)
    operators.remove_fistel_number(operator=operator, number=claim.number, by=signed_in(request))
    messages.success(request, _("The Fistel number is removed."))
    return redirect(operator)
