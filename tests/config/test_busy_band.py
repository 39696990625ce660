"""What people get while an import holds the band's lock."""

from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
from django.db import connection, transaction
from django.urls import reverse

from channels.register.lock import BAND_LOCK_KEY, BandBusy, lock_band
from config.database.conninfo import conninfo
from config.web.errors import ErrorPagesMiddleware
from projects.workflow.states import State
from tests.pages import Fields
from tests.project_builders import draft, ready, submitted

pytestmark = pytest.mark.django_db(transaction=True)

BUSY = "The register is being updated"


@pytest.fixture
def other_writer(settings, transactional_db):
    settings.VISADA_BAND_WAIT_S = 1
    with psycopg.connect(conninfo(connection.settings_dict)) as writer:
        yield writer


def hold_the_band(writer):
    writer.execute("SELECT pg_advisory_xact_lock(%s)", [BAND_LOCK_KEY])


def send_again(client, path, page, **button):
    return client.post(path, Fields(page.text).values | button)


def test_a_submission_is_told_to_come_back_and_then_goes_through(
    client, other_writer, operator, signatory
):
    project = ready(draft(operator))
    path = reverse("projects:filing_check", args=[project.pk])
    client.force_login(signatory)
    hold_the_band(other_writer)

    refused = send_again(client, path, client.get(path), action="submit")
    assert BUSY in refused.text

    other_writer.commit()
    send_again(client, path, refused, action="submit")
    project.refresh_from_db()
    assert project.state == State.SUBMITTED


def test_the_desk_keeps_the_reason_that_was_typed(
    client, other_writer, operator, signatory, reviewer
):
    project = submitted(operator)
    path = reverse("admin:projects_project_change", args=[project.pk])
    client.force_login(reviewer)
    hold_the_band(other_writer)

    approval = {"act": "approve", "approve-reason": "De acordo."}
    refused = send_again(client, path, client.get(path), **approval)
    assert BUSY in refused.text

    other_writer.commit()
    send_again(client, path, refused, act="approve")
    project.refresh_from_db()
    assert project.state == State.APPROVED


def test_the_api_is_told_in_json_when_to_come_back(rf):
    response = ErrorPagesMiddleware(print).process_exception(rf.post("/api/v1/"), BandBusy())
    assert (response.status_code, response["Retry-After"]) == (409, "60")
    assert response.text.startswith(f'{{"detail": "{BUSY}')


def test_background_work_outwaits_the_limit_and_leaves_the_timeout_as_it_was(other_writer):
    hold_the_band(other_writer)
    with ThreadPoolExecutor() as pool, transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SET LOCAL lock_timeout = '7s'")
        with pytest.raises(BandBusy):
            lock_band()
        pool.submit(other_writer.execute, "SELECT pg_sleep(1.5); COMMIT")
        lock_band(patiently=True)
        cursor.execute("SHOW lock_timeout")
        assert cursor.fetchone() == ("7s",)
