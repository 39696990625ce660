"""Data that the release stored opens whole. `recording/story.py` tells what it holds."""

import csv
import hashlib
import json
import time
from collections import defaultdict

import pytest
from allauth.mfa.totp.internal.auth import format_hotp_value, hotp_value
from django.apps import apps
from django.conf import settings
from django.core import serializers
from django.test import Client
from django.urls import reverse
from pydantic import TypeAdapter

from accounts.models import User
from channels.imports import uploads
from channels.models import Audit, RegisterImport, Reservation
from config.celery import app as celery_app
from projects import licences, reservations
from projects.models import Notice, Project, Renewal, Review, Revision
from projects.workflow import drafts
from stations.models import Antenna, Link
from tests import project_builders as build
from tests.accounts.authority.identities import DETAILS, name_the_authority
from tests.projects.filing.pages import Page, url
from tests.release.recorded import EXPECTED, losses, stored_rows
from tests.release.recording.reading import text_of

pytestmark = [pytest.mark.django_db, pytest.mark.usefixtures("upgraded")]

IDS = EXPECTED["ids"]
# The budget now counts a blocked hop's interference, so its power is no longer in excess. The
# reason stays in the draft, which `test_frozen_json_is_read_without_losing_a_field` reads.
NO_LONGER_ASKED = "Motivo do lance 1 para excess-power."
# Each model with frozen JSON, its column, and the property that reads it.
FROZEN = [
    (Antenna, "pattern", "envelope"),
    (Notice, "impacts_json", "impacts"),
    (Project, "design_json", "design"),
    (RegisterImport, "problems_json", "problems"),
    (RegisterImport, "report_json", "report"),
    (Reservation, "design_json", "design"),
    (Review, "grants_json", "grants"),
    (Revision, "dossier_json", "dossier"),
]


def user(handle):
    return User.objects.get(email=f"{handle}@example.com")


def client_of(handle):
    client = Client()
    client.force_login(user(handle))
    return client


def project(part):
    return Project.objects.get(pk=EXPECTED["projects"][part])


def sign_in(client, handle):
    form = {"login": f"{handle}@example.com", "password": EXPECTED["password"]}
    return client.post(reverse("account_login"), form)


# Reading it back


def test_every_row_keeps_every_value():
    then = defaultdict(dict)
    for row in stored_rows():
        then[row["model"]][row["pk"]] = row["fields"]
    now = {}
    for label in then:
        rows = serializers.serialize("json", apps.get_model(label)._base_manager.all())
        now[label] = {row["pk"]: row["fields"] for row in json.loads(rows)}
    assert losses(then, now) == []


@pytest.mark.parametrize(("model", "column", "reader"), FROZEN)
def test_frozen_json_is_read_without_losing_a_field(model, column, reader):
    rows = [row for row in model.objects.all() if getattr(row, column)]
    assert rows
    for row in rows:
        read = TypeAdapter(object).dump_python(getattr(row, reader), mode="json")
        assert losses(getattr(row, column), read) == []


def test_a_password_signs_in(client):
    sign_in(client, "signatory")
    assert "Rota Aprovada" in text_of(client.get(reverse("projects:list")))


def test_an_authenticator_app_is_still_asked_for_and_accepted(client):
    challenge = sign_in(client, "authority").url
    assert client.get(reverse("admin:index")).status_code == 302
    code = format_hotp_value(hotp_value(EXPECTED["totp_secret"], int(time.time()) // 30))
    client.post(challenge, {"code": code})
    assert client.get(reverse("admin:index")).status_code == 200


def test_a_session_stays_open_with_the_text_that_could_not_be_saved(client):
    session = EXPECTED["session"]
    client.cookies["sessionid"] = session["key"]
    assert session["shows"] in text_of(client.get(session["address"]))


def test_a_token_gets_the_same_answers_from_the_api(client):
    headers = {"Authorization": f"Bearer {EXPECTED['token']}"}
    answers = {address: client.get(address, headers=headers).json() for address in EXPECTED["api"]}
    assert losses(EXPECTED["api"], answers) == []


@pytest.mark.parametrize("reader", ["signatory", "neighbour", "reviewer", "authority"])
def test_pages_and_pdfs_show_what_people_wrote(reader):
    texts = defaultdict(list)
    for page in EXPECTED["pages"]:
        if page["reader"] == reader:
            texts[page["address"]] += page["shows"]
    assert texts
    client = client_of(reader)
    for address, expected in texts.items():
        shown = text_of(client.get(address, follow=True))
        absent = {text for text in expected if text not in shown}
        assert absent <= {NO_LONGER_ASKED}, address


def test_an_annulment_has_a_document_and_a_decision_no_letterhead():
    annulled = project("annulled")
    name_the_authority(user("authority"))
    client = client_of("signatory")
    assert "Aprovada por engano." in text_of(client.get(annulled.ruling.get_absolute_url()))
    decision_url = reverse("projects:decision_pdf", args=[annulled.revision.review.pk])
    assert DETAILS["name"] not in text_of(client.get(decision_url))


def test_uploaded_files_keep_their_bytes():
    client = client_of("signatory")
    for address, digest in EXPECTED["files"].items():
        assert hashlib.sha256(client.get(address).getvalue()).hexdigest() == digest
    with Antenna.objects.get(pk=IDS["antenna"]).certificate.open() as certificate:
        assert certificate.read() == b"a fictional certificate"


def test_exports_keep_their_columns_and_cells():
    def rows(text):
        return list(csv.DictReader(text.splitlines()))

    client = client_of("authority")
    for address, then in EXPECTED["exports"].items():
        now = client.get(address).getvalue().decode("utf-8-sig")
        assert losses(rows(then), rows(now)) == [], address


# Carrying on with it


def test_a_draft_is_submitted_as_it_was_left_and_approved():
    draft = project("ready_draft")
    Page.at(client_of("signatory"), url(draft, "check")).press("Submit the project")
    draft.refresh_from_db()
    assert (draft.state, draft.protocol) == ("submitted", "2026-000008")

    build.approve(draft, user("reviewer"))
    assert build.link_of(draft).reference == "V2026-000008-1"


def test_a_blocked_draft_is_submitted_with_its_reasons_and_approved_with_a_waiver():
    draft = project("blocked_draft")
    Page.at(client_of("signatory"), url(draft, "check")).press("Submit the project")
    draft.refresh_from_db()
    assert "Motivo do lance 1 para blocked." in draft.revision.dossier.links[0].reasons.values()
    assert ("licensed", "NO-CAMINHO") in build.conflicts(draft)
    assert build.approve(draft, user("reviewer"), waiver="Será desativado.").state == "approved"


def test_a_project_in_review_is_approved_over_its_objection():
    filed = project("in_review")
    objection = filed.notices.objections().get()
    build.approve(filed, user("reviewer"), objections_shown=[objection.pk])
    assert filed.state == "approved"


def test_a_project_that_was_sent_back_is_resubmitted_and_approved():
    returned = build.approve(build.submit(project("returned")), user("reviewer"))
    assert returned.revision.dossier.attachments == ("croqui da torre.png",)
    assert build.link_of(returned).versions.get().ends.get(side="a").height_m == 47


def test_one_reservation_is_taken_up_and_another_granted():
    granted = Reservation.objects.get(pk=IDS["granted_reservation"])
    taking_up = drafts.take_up(reservation=granted, actor=user("signatory"))
    build.approve(build.submit(taking_up), user("reviewer"))
    asked = Reservation.objects.get(pk=IDS["asked_reservation"])
    reservations.forward(reservation=asked, actor=user("reviewer"))
    reservations.grant(reservation=asked, actor=user("authority"))
    states = Reservation.objects.order_by("pk").values_list("state", flat=True)
    assert list(states) == ["taken-up", "granted"]


def test_a_renewal_is_granted():
    renewal = Renewal.objects.get(pk=IDS["renewal"])
    ended_on = renewal.link.versions.current().get().licence_ends_on
    licences.renew(renewal=renewal, actor=user("reviewer"))
    assert renewal.link.versions.current().get().licence_ends_on > ended_on


def test_a_previewed_import_is_confirmed(django_capture_on_commit_callbacks):
    job = RegisterImport.objects.get(pk=IDS["previewed_import"])
    with django_capture_on_commit_callbacks(execute=True):
        uploads.confirm(job=job, by=user("authority"))
    assert Link.objects.get(reference="IMP-3").holder == "Sem Conta Ltda"


def received_from_the_broker(queue, messages, database):
    """Puts the release's messages in pgmq, and reads them as today's worker would."""
    with celery_app.connection_for_read() as broker:
        reader = broker.SimpleQueue(celery_app.amqp.queues[queue])
        reader.clear()
        with database.cursor() as cursor:
            for message in messages:
                cursor.execute("SELECT pgmq.send(%s, %s::jsonb)", [queue, json.dumps(message)])
        received = []
        for _message in messages:
            message = reader.get(timeout=10)
            arguments, keywords, _workflow = message.payload
            received.append((message.headers["task"], arguments, keywords))
            message.ack()
        reader.close()
    return received


@pytest.mark.skipif(not settings.CELERY_BROKER_URL.startswith("pgmq"), reason="needs pgmq")
def test_queued_tasks_run(upgraded, mailoutbox):
    celery_app.loader.import_default_modules()
    for queue, messages in EXPECTED["queues"].items():
        assert queue in settings.CELERY_TASK_QUEUES
        for name, arguments, keywords in received_from_the_broker(queue, messages, upgraded):
            celery_app.tasks[name](*arguments, **keywords)

    # Nothing commits here, so the sweeps have queued nothing: this is the stored tasks' work.
    assert [message.to for message in mailoutbox] == [["late-guest@example.com"]]
    assert RegisterImport.objects.get(pk=IDS["queued_import"]).state == "previewed"
    assert not Audit.objects.get(pk=IDS["queued_audit"]).regions.filter(done_at=None).exists()
