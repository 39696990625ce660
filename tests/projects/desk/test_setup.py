from datetime import timedelta
from unittest import mock

import pytest
import time_machine
from django.core.mail import EmailMessage
from django.urls import reverse
from django.utils import timezone

from accounts.mail import outbox
from accounts.models import OutgoingMail
from projects.desk.setup.checklist import SetupChecklist
from stations.models import FetchedTile
from tests import project_builders as build
from tests.accounts.authority.identities import name_the_authority
from tests.builders import antenna, licensed, radio
from tests.radio.tiles import write_tile

INDEX, SETUP, MAIL = (reverse(f"admin:{name}") for name in ("index", "setup", "setup_mail"))
STEPS = ["identity", "mail", "register", "terrain", "catalogue", "rule-sets", "colleagues"]


@pytest.fixture
def client(client, authority):
    client.force_login(authority)
    return client


def to_do():
    return [step.key for step in SetupChecklist().steps if not step.is_settled]


def test_an_empty_desk_shows_the_checklist_and_each_page_leads_back(client):
    page = client.get(INDEX)
    assert "0 of 7 done" in page.text
    assert "Awaiting a decision" not in page.text
    for step in page.context["checklist"].steps:
        for _label, url in step.pages:
            assert "Back to the checklist" in client.get(url).text, url


def test_the_lines_follow_the_installation(authority, reviewer):
    name_the_authority(authority)
    licensed()
    antenna()
    radio(model="Proposto", accepted=False, proposed_by=None)
    assert to_do() == ["mail", "terrain", "catalogue", "rule-sets"]
    radio()
    assert to_do() == ["mail", "terrain", "rule-sets"]


def test_any_line_but_the_identity_can_be_marked_and_then_the_desk_appears(client, authority):
    for key in STEPS:
        client.post(SETUP, {"mark": key})
    assert to_do() == ["identity"]
    name_the_authority(authority)
    assert "Next in the queue" in client.get(INDEX).text
    client.post(SETUP, {"unmark": "terrain"})
    assert "6 of 7 done" in client.get(INDEX).text


def test_the_checklist_hides_no_waiting_project(client, operator, signatory):
    project = build.submitted(operator)
    page = client.get(INDEX).text
    assert "The set-up is not finished" in page
    assert f"Review project {project.protocol}" in page


def test_the_test_message_shows_what_really_became_of_it(client):
    client.post(MAIL, {"send": ""})
    mail = OutgoingMail.objects.get()
    assert "Sending the test message" in client.get(MAIL).text
    with time_machine.travel(timezone.now() + timedelta(minutes=1)):
        assert "worker is running" in client.get(MAIL).text
    with mock.patch.object(EmailMessage, "send", side_effect=OSError("No route")):
        outbox.deliver(mail.pk)
    assert "No route" in client.get(MAIL).text
    assert "mail" in to_do()
    with time_machine.travel(timezone.now() + timedelta(hours=1)):
        outbox.deliver(mail.pk)
    assert "accepted the test message" in client.get(MAIL).text
    assert "mail" not in to_do()


def test_without_a_mail_server_both_sides_are_told_how_to_go_on(client, settings):
    settings.VISADA_SENDS_MAIL = False
    assert "Open the outbox" in client.get(INDEX).text
    assert client.post(MAIL, {"send": ""}).status_code == 409
    client.logout()
    assert "Ask the authority" in client.get(reverse("account_email_verification_sent")).text


def test_terrain_is_to_do_while_a_tile_that_did_not_come_is_missing(client, settings, tmp_path):
    settings.VISADA_TERRAIN_DIR = tmp_path
    write_tile(tmp_path, "S23W044", 600)
    FetchedTile.objects.create(name="S23W044", state="failed")  # which the folder makes up for
    assert "could not be fetched" not in client.get(SETUP).text
    assert "terrain" not in to_do()

    states = {"S25W041": "sea", "S22W044": "absent", "S22W043": "failed"}
    for name, state in states.items():
        FetchedTile.objects.create(name=name, state=state, asked_at=timezone.now())
    assert "2 tiles could not be fetched" in client.get(SETUP).text
    assert "terrain" in to_do()
