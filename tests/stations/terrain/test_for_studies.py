import re
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from html import unescape

import pytest
import time_machine
from django.contrib.auth.models import AnonymousUser
from django.db import connection
from django.template import engines
from django.utils import timezone

from stations.models import FetchedTile
from stations.terrain import fetching, for_studies

pytestmark = pytest.mark.django_db

AT_SEA = [f"S{south}W0{west}" for south in range(30, 40) for west in range(15, 25)]


@pytest.fixture
def panel(rf, client):
    """Draws the tag for a user, who is then signed in."""

    def draw(user, names):
        request = rf.get("/study/")
        request.user = user
        if user.is_authenticated:
            client.force_login(user)
        template = engines["django"].from_string("{% load terrain %}{% terrain_fetch names %}")
        return template.render({"names": names}, request)

    return draw


def address(html, method):
    match = re.search(f'hx-{method}="([^"]+)"', html)
    return match and unescape(match[1])


def test_a_page_asks_for_its_tiles_follows_them_and_then_updates(panel, client, mirror, outsider):
    first = panel(outsider, AT_SEA[:2])
    assert "lacks 2 terrain tiles" in first
    assert not FetchedTile.objects.exists()

    waiting = client.post(address(first, "post")).text
    assert "0 of 2" in waiting
    fetching.fetch_next()
    halfway = client.get(address(waiting, "get")).text
    assert "1 of 2" in halfway
    assert "data-terrain-arrived" not in halfway

    fetching.fetch_next()
    last = client.get(address(waiting, "get")).text
    assert "data-terrain-arrived" in last
    assert "hx-trigger" not in last
    # Were a page drawn later to update itself too, a tile with a gap would reload it for ever.
    assert "data-terrain-arrived" not in panel(outsider, AT_SEA[:2])


def test_with_nothing_missing_there_is_no_panel(panel, outsider):
    assert panel(outsider, ()).strip() == ""


def test_without_a_source_nothing_is_asked_for(panel, outsider, authority):
    assert "The authority can turn one on" in panel(outsider, AT_SEA[:1])
    assert "Turn a source on" in panel(authority, AT_SEA[:1])
    ticket = for_studies.ticket_for(AT_SEA, outsider)
    for_studies.fetch_for_study(ticket=ticket, user=outsider)
    assert not FetchedTile.objects.exists()


def test_a_visitor_is_offered_to_sign_in(panel, mirror):
    html = panel(AnonymousUser(), AT_SEA[:1])
    assert "Sign in to have the terrain fetched" in html
    assert "ticket" not in html


def test_a_ticket_serves_only_its_user_and_its_tiles(panel, client, mirror, outsider, drafter):
    url = address(panel(outsider, AT_SEA[:1]), "post")
    assert client.post(url.replace("ticket=", "ticket=x")).status_code == 403
    client.force_login(drafter)
    assert client.post(url).status_code == 403
    assert not FetchedTile.objects.exists()


def test_a_failure_is_explained_and_tried_again_only_when_asked(panel, client, mirror, outsider):
    mirror.mishaps = [403]
    url = address(panel(outsider, AT_SEA[:1]), "post")
    client.post(url)
    fetching.fetch_tiles()
    failed = client.post(url).text
    assert "refused the request, or sent it elsewhere. (HTTP 403)" in failed
    assert "data-terrain-arrived" not in failed

    assert "0 of 1" in client.post(address(failed, "post")).text


def test_a_user_is_held_to_a_request_and_to_a_day(panel, client, mirror, settings, outsider):
    settings.VISADA_TERRAIN_TILES_A_DAY = 50
    url = address(panel(outsider, AT_SEA), "post")
    totals = []
    for _ in range(3):
        client.post(url)
        totals.append(FetchedTile.objects.count())
    assert totals == [40, 50, 50]
    FetchedTile.objects.update(state="sea")
    assert "used up today's allowance" in client.get(url).text

    with time_machine.travel(timezone.now() + timedelta(days=1)):
        client.post(url)
    assert FetchedTile.objects.count() == 90


def test_requests_sent_together_share_one_allowance(
    transactional_db, mirror, settings, outsider, monkeypatch
):
    settings.VISADA_TERRAIN_TILES_A_DAY = 15
    monkeypatch.setattr(for_studies, "enqueue", lambda task: None)

    def ask(start):
        ticket = for_studies.ticket_for(AT_SEA[start : start + 10], outsider)
        for_studies.fetch_for_study(ticket=ticket, user=outsider)
        connection.close()

    ask(len(AT_SEA))  # for no tile: the allowance's row is now there
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(ask, range(0, 60, 10)))
    assert FetchedTile.objects.count() == 15


def test_a_studys_tile_goes_before_the_countrys(panel, client, mirror, outsider):
    fetching.put_in_line(AT_SEA)
    client.post(address(panel(outsider, AT_SEA[-1:]), "post"))
    fetching.fetch_next()
    assert mirror.asked == AT_SEA[-1:]
