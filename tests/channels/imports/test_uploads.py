import os
import signal
from contextlib import closing
from datetime import timedelta

import pytest
from django.db import connection, transaction
from django.urls import reverse
from django.utils import timezone

from channels import register
from channels.imports import uploads
from channels.imports.report import Outcome
from channels.models import RegisterEvent, RegisterImport
from channels.register.lock import lock_band
from stations.models import Link
from tests.channels.imports.national_rows import SOUTH, duplex, national, national_zip
from tests.files import LINK, current, imported, table, upload
from tests.services import wait_until

State = RegisterImport.State


@pytest.fixture
def post(client, authority, django_capture_on_commit_callbacks):
    client.force_login(authority)

    def post(url, **data):
        with django_capture_on_commit_callbacks(execute=True):
            response = client.post(url, data)
        return client.get(response.url) if response.status_code == 302 else response

    return post


def send(post, content):
    page = post(reverse("admin:channels_registerimport_add"), file=upload(content))
    return page, page.request["PATH_INFO"]


def test_nothing_is_written_until_the_preview_is_confirmed_and_then_only_once(post, authority):
    page, url = send(post, table(LINK))
    assert "Nothing has been written yet" in page.text
    assert not Link.objects.exists()
    stored = RegisterImport.objects.get().file

    post(url, confirm="")
    assert "Import finished" in post(url, confirm="").text
    uploads.run_import(RegisterImport.objects.get().pk)
    event = RegisterEvent.objects.get()
    assert (event.actor, event.document) == (authority, "tabela.csv")
    assert not stored.storage.exists(stored.name)


def test_confirming_compares_with_the_register_as_it_then_stands(post, client):
    _page, url = send(post, table(LINK | {"a_height_m": 10}))
    imported(table(LINK | {"a_height_m": 20}))
    Link.objects.update(source=Link.Source.PROJECT)
    post(url, confirm="")
    job = RegisterImport.objects.get()
    assert (job.report[Outcome.HELD], current().a.height_m) == (1, 20)
    report = client.get(reverse("admin:channels_registerimport_report", args=[job.pk, "csv"]))
    assert "L1,2,a_height_m 20 → 10" in b"".join(report).decode()


def test_a_faulty_file_shows_its_problems_as_text(post):
    page, url = send(post, table(LINK | {"a_lat": "<b>\0"}))
    assert "“&lt;b&gt;” is not a coordinate" in page.text
    assert post(url, confirm="").status_code == 409


def test_a_discarded_or_forgotten_preview_cannot_be_confirmed(post):
    _page, discarded = send(post, table(LINK))
    _page, forgotten = send(post, table(LINK))
    post(discarded, discard="")
    RegisterImport.objects.update(uploaded_at=timezone.now() - timedelta(days=8))
    uploads.sweep_imports()
    assert [post(url, confirm="").status_code for url in (discarded, forgotten)] == [409, 409]


def test_a_reviewer_may_look_but_not_import(post, client, reviewer):
    _page, url = send(post, table(LINK))
    client.force_login(reviewer)
    assert client.get(url).status_code == 200
    assert post(url, confirm="").status_code == 403
    assert client.get(reverse("admin:channels_registerimport_add")).status_code == 403


def test_an_import_that_keeps_dying_is_given_up(authority):
    job = uploads.upload(file=upload(table(LINK)), by=authority)
    RegisterImport.objects.update(attempts=uploads.MOST_ATTEMPTS)
    uploads.run_import(job.pk)
    job.refresh_from_db()
    assert job.state == State.FAILED


def sessions_waiting_for_a_lock():
    with connection.cursor() as cursor:
        cursor.execute(
            "SELECT count(*) FROM pg_locks JOIN pg_database ON database = pg_database.oid"
            " WHERE NOT granted AND datname = current_database()"
        )
        return cursor.fetchone()[0]


def test_an_import_waits_for_the_band_and_survives_a_killed_worker(worker, authority, settings):
    job = uploads.upload(file=upload(table(LINK)), by=authority)
    wait_until(RegisterImport.objects.filter(state=State.PREVIEWED).exists, "the preview")
    RegisterImport.objects.update(state=State.WRITING)
    with transaction.atomic():
        lock_band()
        uploads.run_import.delay(job.pk)
        wait_until(sessions_waiting_for_a_lock, "the import to reach the band's lock")
        os.killpg(worker.pid, signal.SIGKILL)
    assert not Link.objects.exists()

    settings.CELERY_TASK_ALWAYS_EAGER = True
    wait_until(lambda: uploads.sweep_imports() or Link.objects.exists(), "the sweep to finish it")
    job.refresh_from_db()
    assert (job.state, RegisterEvent.objects.count()) == (State.DONE, 1)


@pytest.mark.django_db(transaction=True)
def test_the_page_shows_progress_while_the_register_is_being_written(authority, monkeypatch):
    def percent_seen_by_others():
        with closing(connection.copy()) as other, other.cursor() as cursor:
            cursor.execute("SELECT percent_read FROM channels_registerimport")
            return cursor.fetchone()[0]

    def write(**arguments):
        seen.append(percent_seen_by_others())
        real_write(**arguments)

    seen, real_write = [], register.write
    monkeypatch.setattr(register, "write", write)
    monkeypatch.setattr("channels.imports.applying.BATCH_LINKS", 1)
    content = national_zip(national(*duplex(), SOUTH | {"Azimute (graus)": "90"}))
    job = RegisterImport.objects.create(file=upload(content), by=authority, state=State.WRITING)

    uploads.run_import(job.pk)

    assert seen == [60, 80]
    assert Link.objects.count() == 2


@pytest.mark.parametrize(
    ("state", "percent", "words"),
    [
        (State.WRITING, 59, "Reading the file…"),
        (State.CHECKING, 60, "Comparing it with the register…"),
        (State.WRITING, 80, "Writing the register…"),
    ],
)
def test_the_bar_names_its_stage(client, authority, state, percent, words):
    job = RegisterImport.objects.create(by=authority, state=state, percent_read=percent, attempts=1)
    client.force_login(authority)
    url = reverse("admin:channels_registerimport_change", args=[job.pk])
    for headers in ({}, {"HX-Request": "true"}):
        page = client.get(url, headers=headers).text
        assert words in page
        assert f'value="{percent}"' in page


def test_a_preview_gives_its_changes_in_the_readers_language(post, client, authority):
    imported(table(LINK | {"a_height_m": 20.5, "a_name": "1.5", "a_power_dbm": 20}))
    changed = {"a_height_m": 10, "a_name": "2.5", "a_power_dbm": -1.5}
    _page, url = send(post, table(LINK | changed | {"licence_ends_on": "2041-12-08"}))
    authority.language = "pt-br"
    authority.save()
    client.cookies["django_language"] = "pt-br"
    page = client.get(url).text
    assert "Altura da antena A (m): 20,5 → 10" in page
    assert "Potência A (dBm): 20 → −1,5" in page
    assert "Estação A: 1.5 → 2.5" in page
    assert "— → 08/12/2041" in page


def test_a_preview_warns_of_a_lost_sign_before_it_offers_to_confirm(post):
    unsigned = {"a_lat": 22.9, "a_lon": 47.0, "b_lat": 22.8, "b_lon": 47.0}
    page, _url = send(post, table(LINK | unsigned))
    assert page.text.index("outside Brazil") < page.text.index("Confirm the import")
