from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _

from accounts.access import require_authority, signed_in
from accounts.authority.pages import setup_page
from projects.desk.dashboard import other_piles
from projects.desk.setup.checklist import SetupChecklist, set_mark
from projects.desk.setup.first_approval import first_approval

# While the session has this key, the desk's other pages lead back to the checklist.
SETTING_UP = "setting_up"


def checklist_page(request: HttpRequest) -> HttpResponse:
    require_authority(request.user)
    checklist = SetupChecklist()
    for step in checklist.steps:
        if step.key in (request.POST.get("mark"), request.POST.get("unmark")):
            set_mark(step=step, is_marked="mark" in request.POST, by=signed_in(request))
            return redirect(f"{reverse('admin:setup')}#step-{step.key}")
    return show_checklist(request, checklist)


def show_checklist(request: HttpRequest, checklist: SetupChecklist) -> HttpResponse:
    if checklist.is_finished:
        request.session.pop(SETTING_UP, None)
    else:
        request.session.setdefault(SETTING_UP, True)
    return setup_page(
        request,
        "checklist",
        _("Set-up"),
        checklist=checklist,
        first_approval=first_approval(),
        waiting_piles=[pile for pile in other_piles(signed_in(request)) if pile.count],
    )
