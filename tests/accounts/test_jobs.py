"""Long work is a row first: it shows its progress, survives a worker, and never spins for ever."""

from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from accounts.background import alone
from accounts.jobs import downloads, running
from accounts.jobs.heartbeat import record_heartbeat
from accounts.models import Job
from channels.register import large_exports
from tests.builders import carrier, licensed
from tests.channels.study.scenes import alongside
from tests.services import wait_until

POLL = {"HX-Request": "true"}
NO_WORKER = "No worker is running"


@pytest.fixture(autouse=True)
def _three_links_are_many(db, monkeypatch, operator):
    monkeypatch.setattr(downloads, "MOST_ROWS_IN_A_REQUEST", 2)
    monkeypatch.setattr(downloads, "_BATCH_ROWS", 2)
    for east_km in (30, 10, 20):
        licensed(alongside(carrier(), east_km=east_km), operator=operator)


@pytest.fixture
def sweep(django_capture_on_commit_callbacks):
    def run():
        with django_capture_on_commit_callbacks(execute=True):
            running.sweep_jobs()

    return run


@pytest.fixture
def page(client):
    """The address of a visitor's job, whose message the broker has lost."""
    return client.get("/register/export.csv?progress=1").url


@pytest.mark.parametrize(
    "address",
    [
        "/register/export.csv?",
        "/register/export.geojson?",
        "/work/links/?format=csv&",
        "/admin/stations/link/export.csv?",
        "/admin/stations/station/export.csv?",
        "/admin/channels/registerevent/export.csv?o=-1&",
    ],
)
def test_a_page_gets_from_a_worker_the_file_that_a_program_gets_at_once(
    client, signatory, reviewer, sweep, address
):
    client.force_login(reviewer if "admin" in address else signatory)
    at_once = client.get(address, headers={"Accept": "text/html"})

    page = client.get(f"{address}progress=1").url
    assert client.get(f"{page}file/").status_code == 404
    sweep()

    assert "Download the file" in client.get(page).text
    prepared = client.get(f"{page}file/")
    assert prepared.getvalue() == at_once.getvalue()
    for header in ("Content-Type", "Content-Disposition"):
        assert prepared[header] == at_once[header]
    assert client.get(Job.objects.get().back_url).status_code == 200


def test_a_small_export_stays_in_the_request(client, reviewer, monkeypatch):
    monkeypatch.setattr(downloads, "MOST_ROWS_IN_A_REQUEST", 6)
    client.force_login(reviewer)
    for path in ("/register", "/admin/stations/station", "/admin/stations/antenna"):
        assert client.get(f"{path}/export.csv?progress=1").streaming


def test_a_second_click_follows_the_same_job(client, page):
    assert client.get("/register/export.csv?progress=1").url == page


def test_with_no_worker_the_page_says_so_and_can_do_the_work_itself(client, page):
    assert NO_WORKER in client.get(page).text
    assert NO_WORKER in client.get(page, headers=POLL).text
    record_heartbeat()
    assert NO_WORKER not in client.get(page).text

    assert "Download the file" in client.post(page, follow=True).text
    assert client.get(page, headers=POLL)["HX-Refresh"] == "true"


def test_the_page_shows_how_far_the_work_is(client, page, sweep, monkeypatch):
    seen = []
    licence_of = large_exports.licence_of

    def watching(version):
        seen.append(client.get(page, headers=POLL).text)
        return licence_of(version)

    monkeypatch.setattr(large_exports, "licence_of", watching)
    sweep()
    assert ">66%<" in seen[-1]  # two links of three
    assert NO_WORKER not in seen[-1]


def test_two_workers_do_not_run_one_job(page, sweep):
    with alone(running._LOCK_SPACE, Job.objects.get().pk):
        sweep()
    assert Job.objects.get().attempts == 0


@pytest.mark.parametrize("trouble", [{"attempts": 3}, {"arguments": {"unknown": 1}}])
def test_work_that_keeps_dying_or_fails_leads_back_with_a_message(client, page, sweep, trouble):
    Job.objects.update(**trouble)
    sweep()
    back = client.get(page, follow=True)
    assert back.wsgi_request.path == "/register/"
    assert "could not be finished" in back.text


def test_a_file_is_deleted_after_an_hour(client, page, sweep, time_machine):
    sweep()
    name = Job.objects.get().file_name
    assert default_storage.exists(name)
    time_machine.move_to(timezone.now() + timedelta(minutes=61))
    sweep()
    assert not default_storage.exists(name)
    assert client.get(page).status_code == 404


@pytest.mark.faults
def test_a_real_worker_prepares_the_desks_export(worker, client, reviewer):
    client.force_login(reviewer)
    page = client.get("/admin/stations/station/export.csv?progress=1").url
    wait_until(lambda: not Job.objects.get().is_working, "the export")
    assert len(client.get(f"{page}file/").getvalue().splitlines()) == 7  # six stations
