"""The panel with which a study's page fetches the terrain that it lacked."""

from collections.abc import Sequence
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from accounts.access import signed_in
from stations.terrain import for_studies
from stations.terrain.for_studies import FetchStage
from stations.terrain.source import current_source

MOST_TILES_NAMED = 12


@login_required
@never_cache
@require_http_methods(["GET", "POST"])
def fetch(request: HttpRequest) -> HttpResponse:
    """A POST asks for the tiles on a ticket. Either method answers with how they stand."""
    ticket, user = request.GET.get("ticket"), signed_in(request)
    if not ticket:
        return HttpResponse()
    if request.method == "POST":
        for_studies.fetch_for_study(ticket=ticket, user=user, again="again" in request.GET)
    context = panel_context(request, for_studies.names_on(ticket, user))
    # Only here, and never as a page is drawn: a tile that leaves a gap would update it for ever.
    progress = context["progress"]
    is_over = progress.stage not in (FetchStage.READY, FetchStage.FETCHING)
    context["updates_page"] = is_over and progress.arrived > 0
    return render(request, "stations/terrain/fetch.html", context)


def panel_context(request: HttpRequest | None, names: Sequence[str]) -> dict[str, Any]:
    context: dict[str, Any] = {
        "count": len(names),
        "named": names[:MOST_TILES_NAMED],
        "unnamed": len(names[MOST_TILES_NAMED:]),
    }
    if request is None:
        return context
    if not request.user.is_authenticated:
        if current_source().is_on:
            query = {"next": request.get_full_path()}
            context["sign_in_url"] = reverse("account_login", query=query)
        return context
    user = signed_in(request)
    return context | {
        "progress": for_studies.progress_of(names, user),
        "url": reverse("stations:fetch", query={"ticket": for_studies.ticket_for(names, user)}),
        "csrf_token": get_token(request),
        "is_authority": user.is_authority,
    }
