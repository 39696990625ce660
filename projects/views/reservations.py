"""A reservation as its holder asks for it and follows it."""

from functools import partial
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from accounts.access import is_signatory, operators_of, require_signatory, signed_in
from accounts.forms import refusal_shown_on
from accounts.models import Membership, Operator
from channels.design import LinkDesign
from channels.models import Reservation, ReservationEvent, RuleSet
from channels.pictures import maps
from channels.study.rate_limit import spend_studies
from projects import reservations
from projects.filing.one_time_keys import one_time_key
from projects.models import Project
from projects.unsent_text import keeps_text, restored
from projects.views.confirmation import confirm, posted
from projects.views.forms import ExtensionForm, OptionalReasonForm, ReservationForm
from projects.workflow import drafts

_SALT = "reservation"


def request_url(design: LinkDesign, rule_set: RuleSet, operator: Operator | None = None) -> str:
    """The address of the page that asks to reserve this design.

    It carries the whole design, signed, so that a drafter can pass it to a signatory.
    """
    wish = Reservation()
    wish.design = design
    query = {"wish": signing.dumps([rule_set.pk, wish.design_json], salt=_SALT, compress=True)}
    if operator:
        query["operator"] = str(operator.pk)
    return reverse("projects:reserve", query=query)


@keeps_text
def reserve(request: HttpRequest) -> HttpResponse:
    """Ask to reserve the design in the address. Without one, explain how to get here."""
    try:
        rule_set_id, design_json = signing.loads(request.GET.get("wish", ""), salt=_SALT)
    except signing.BadSignature:
        return render(request, "projects/reserve_how.html")
    actor = signed_in(request)
    rule_set = get_object_or_404(RuleSet, pk=rule_set_id)
    wish = Reservation(design_json=design_json, rule_set=rule_set)
    signs_for = actor.memberships.filter(role=Membership.Role.SIGNATORY).values("operator")
    operators = Operator.objects.filter(pk__in=signs_for)
    initial = {"operator": request.GET.get("operator")} | restored(request)
    form = ReservationForm(posted(request), operators=operators, initial=initial)
    if form.is_valid():
        token = _key(form.cleaned_data["operator"], wish)
        done = _("The reservation is requested.")
        if Reservation.objects.filter(token=token).exists():
            done = _("These channels had already been requested. Nothing was sent again.")
        with refusal_shown_on(form):
            reservation = reservations.request(
                actor=actor, design=wish.design, rule_set=rule_set, token=token, **form.cleaned_data
            )
            messages.success(request, done)
            return redirect(reservation)
    spend_studies(actor)
    context = {
        "form": form,
        "may_sign": operators.exists(),
        "design": wish.design,
        "verdict": reservations.study(wish) if wish.design.distance_km else None,
    }
    return render(request, "projects/reserve.html", context)


@login_required
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    reservation = _own(request, pk)
    taken_up = reservation.events.filter(kind=ReservationEvent.Kind.TAKEN_UP).values("text")
    project = Project.objects.filter(holds__reservation=reservation).first()
    context = {
        "reservation": reservation,
        "design": reservation.design,
        "features": maps.hop(reservation.design),
        "project": project or Project.objects.filter(protocol__in=taken_up).first(),
        "may_sign": is_signatory(request.user, reservation.operator),
    }
    return render(request, "projects/reservation.html", context)


@login_required
@require_POST
def take_up(request: HttpRequest, pk: int) -> HttpResponse:
    project = drafts.take_up(reservation=_own(request, pk), actor=signed_in(request))
    return redirect("projects:edit" if project.is_editable else "projects:detail", project.pk)


@keeps_text
def extend(request: HttpRequest, pk: int) -> HttpResponse:
    reservation = _own(request, pk)
    require_signatory(request.user, reservation.operator)
    return confirm(
        request,
        ExtensionForm(
            posted(request), initial={"until": reservation.latest_last_day} | restored(request)
        ),
        partial(reservations.ask_extension, reservation=reservation),
        done=_("The extension is requested."),
        back=reservation.get_absolute_url(),
        subject=reservation,
        title=_("Ask for more time"),
        effect=_("A reservation lasts two years at most, extensions included: until %(day)s.")
        % {"day": date_format(reservation.latest_last_day)},
        button=_("Request the extension"),
    )


@keeps_text
def release(request: HttpRequest, pk: int) -> HttpResponse:
    reservation = _own(request, pk)
    require_signatory(request.user, reservation.operator)
    if reservation.in_force:
        title, button = _("Release this reservation?"), _("Release the reservation")
        effect = _("Its channels become free for others at once. This cannot be undone.")
    else:
        title, button = _("Withdraw this request?"), _("Withdraw the request")
        effect = _("It will not be decided. This cannot be undone.")
    return confirm(
        request,
        OptionalReasonForm(posted(request), initial=restored(request)),
        partial(reservations.release, reservation=reservation),
        done=_("The reservation is released."),
        back=reservation.get_absolute_url(),
        subject=reservation,
        title=title,
        effect=effect,
        button=button,
        final=True,
    )


def _key(operator: Operator, wish: Reservation) -> UUID:
    """An operator asks for a design once, until that request is over."""
    standing = Reservation.objects.undecided() | Reservation.objects.in_force()
    over = Reservation.objects.exclude(pk__in=standing.values("pk"))
    return one_time_key((operator.pk, wish.rule_set_id, wish.design), over)


def _own(request: HttpRequest, pk: int) -> Reservation:
    return get_object_or_404(Reservation, pk=pk, operator__in=operators_of(request.user))
