"""The page between ticking links in the list and acting on them."""

import hashlib
from typing import Any

from django.contrib.admin.helpers import ACTION_CHECKBOX_NAME
from django.db.models import Count, QuerySet
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from accounts.admin.pages import admin_page
from projects.desk.acts.holdings import LinksAct
from stations.models import Link

MOST_LISTED = 25


def act_on_selection(
    act_class: type[LinksAct], admin: Any, request: HttpRequest, selection: QuerySet[Link]
) -> HttpResponse | None:
    """An admin action: shows the links and the act's form. None, once done, leads to the list."""
    link_ids = sorted(selection.values_list("pk", flat=True))
    links = Link.objects.filter(pk__in=link_ids)
    digest = hashlib.sha256(str(link_ids).encode()).hexdigest()

    act = act_class(links, request.POST if "selection" in request.POST else None)
    if act.is_bound:
        # "Select all" is a search, which may find others by the time that the form is sent.
        if request.POST["selection"] != digest:
            act.add_error(None, _("The selection has changed. Check it, and confirm again."))
        elif admin.performed(request, act):
            return None

    holders = links.values_list("holder").annotate(count=Count("pk")).order_by("-count", "holder")
    references = links.order_by("reference").values_list("reference", flat=True)
    return admin_page(
        admin,
        request,
        "admin/desk/selected_links.html",
        title=act.title,
        form=act,
        count=len(link_ids),
        holders=list(holders),
        references=references[:MOST_LISTED],
        unlisted=max(len(link_ids) - MOST_LISTED, 0),
        digest=digest,
        ticked=request.POST.getlist(ACTION_CHECKBOX_NAME),
        select_across=request.POST.get("select_across", "0"),
    )
