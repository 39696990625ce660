# An imported fixture is named again as an argument.
# ruff: noqa: F811
import re
from dataclasses import replace

import pytest
import time_machine
from django.urls import reverse

from channels.models import VisitorPolicy
from stations.models import FetchedTile
from tests import project_builders as build
from tests.builders import NORTH, SOUTH, carrier, hop
from tests.terrain_mirror import mirror  # noqa: F401

# Beside the visitor's hop, and in the next terrain tile.
PENDING = hop(
    carrier(10735),
    a=replace(SOUTH, name="Morro Sigiloso", lat=-22.91234, lon=-47.01234),
    b=replace(NORTH, name="Pico Sigiloso", lat=-22.81234, lon=-47.01234),
)
TOWERS = {"a": "-22.9, -46.999", "b": "-22.8, -46.999", "a_height_m": "40", "b_height_m": "40"}


@pytest.mark.parametrize(
    "query",
    [
        {"capacity_mbps": "1000"},
        {"capacity_mbps": "9000"},
        {"channel": "10735-11265-HV", "ways": ""},
        {"chosen": "10735-11265-HV", "ways": ""},
    ],
)
@pytest.mark.usefixtures("signatory")
def test_a_pending_project_counts_but_is_never_shown(ask, client, operator, outsider, query):
    project = build.submitted(operator, PENDING)
    secrets = ["Sigiloso", "91234", "81234", "01234", project.protocol, operator.name, "S23W048"]
    page = ask(**TOWERS, **query)
    texts = [
        page.html,
        client.get(page.address, headers={"HX-Target": "ways-out", "X-Live": ""}).text,
        client.get(reverse("channels:register_map"), {"bbox": "-48,-24,-46,-22"}).text,
        client.get(reverse("projects:suggest_places"), {"q": "sigiloso"}).text,
    ]
    assert [secret for secret in secrets if secret in " ".join(texts)] == []
    assert not re.search(r"I/N|\d\.\d dB to spare|locked by \d+\.\d", page.text)

    if "chosen" in query:
        assert re.search(r"Blocked by \d+ dB", page.text)
        client.force_login(outsider)
        assert project.protocol in ask(**TOWERS, **query).html
    elif query.get("capacity_mbps") == "1000":
        grid = page.response.context["answer"].grid
        assert grid.free_count < grid.count


def test_the_authority_closes_the_page_to_visitors(ask, client, authority):
    limits = "studies_by_address studies_in_total exports_by_address exports_in_total"
    client.force_login(authority)
    change = client.get(reverse("admin:channels_visitorpolicy_changelist")).url
    assert client.post(change, dict.fromkeys(limits.split(), 5)).status_code == 302
    assert "Path not checked" in ask().text

    client.logout()
    assert ask().address.startswith(reverse("account_login"))
    assert client.get(reverse("projects:suggest_places")).status_code == 403
    assert "Sign in to design a link" in client.get("/").text


@time_machine.travel("2027-01-04 12:00:45", tick=False)
def test_a_visitors_studies_and_searches_are_limited(ask, client):
    VisitorPolicy.objects.create(pk=1, studies_by_address=1)
    assert [ask().response.status_code for _ in range(2)] == [200, 429]
    searches = [client.get(reverse("projects:suggest_places")).status_code for _ in range(11)]
    assert searches == [200] * 10 + [429]


def test_a_visitor_fetches_no_terrain(ask, mirror):
    page = ask(capacity_mbps="100")
    assert "Sign in to have the terrain fetched" in page.text
    assert "ticket" not in page.html
    assert (mirror.asked, FetchedTile.objects.count()) == ([], 0)


def test_only_the_demo_offers_an_example(client, db):
    assert "Try an example" not in client.get("/").text
