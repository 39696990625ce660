from allauth.decorators import rate_limit
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts import members
from accounts.access import operators_of, require_signatory, signed_in
from accounts.forms import NO_ROLE, InvitationForm, MemberForm, refusal_shown_on
from accounts.models import Invitation, Membership


@login_required
@rate_limit(action="invite")
def invite(request: HttpRequest, pk: int) -> HttpResponse:
    operator = get_object_or_404(operators_of(request.user), pk=pk)
    require_signatory(request.user, operator)
    form = InvitationForm(request.POST or None)
    if form.is_valid():
        with refusal_shown_on(form):
            sent = members.invite(operator=operator, **form.cleaned_data, by=signed_in(request))
            messages.success(request, _("An invitation is on its way to %s.") % sent.email)
            return redirect(operator)
    return render(request, "accounts/invite.html", {"form": form, "operator": operator})


@require_POST
@login_required
def accept_invitation(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    invitation = get_object_or_404(members.invitations_for(user), pk=pk)
    members.accept_invitation(invitation=invitation, by=user)
    messages.success(request, _("You now belong to %s.") % invitation.operator)
    return redirect(invitation.operator)


@require_POST
@login_required
def drop_invitation(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    sent = Invitation.objects.filter(operator__in=operators_of(user))
    invitation = get_object_or_404(sent | members.invitations_for(user), pk=pk)
    members.drop_invitation(invitation=invitation, by=user)
    messages.success(request, _("The invitation is cancelled."))
    return _back(request, invitation)


@login_required
def member(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    membership = get_object_or_404(Membership, pk=pk, operator__in=operators_of(user))
    if membership.user != user:
        require_signatory(user, membership.operator)
    form = MemberForm(request.POST or None, initial={"role": membership.role})
    if form.is_valid():
        with refusal_shown_on(form):
            if (role := form.cleaned_data["role"]) != NO_ROLE:
                members.change_role(membership=membership, role=role, by=user)
            else:
                members.remove_member(membership=membership, by=user)
            messages.success(request, _("The members are updated."))
            return _back(request, membership)
    return render(request, "accounts/member.html", {"form": form, "membership": membership})


def _back(request: HttpRequest, row: Invitation | Membership) -> HttpResponse:
    own = operators_of(request.user).filter(pk=row.operator_id).first()
    return redirect(own or "accounts:operators")
