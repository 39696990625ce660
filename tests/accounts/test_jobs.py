"""Long work is a row first: it shows its progress, survives a worker, and never spins for ever."""

from datetime import timedelta

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone
from django.utils.html import escape

from accounts.background import alone
from accounts.jobs import downloads, running
from accounts.jobs.heartbeat import record_heartbeat
from accounts.models import Job
from channels.catalogue.reference import reference_radio
from channels.models import Audit, RuleSet
from channels.register import large_exports
from tests.builders import antenna, carrier, licensed, radio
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


@pytest.fixture
def prepared_lines(client, sweep):
    """Has a worker prepare a download, and checks it against the one that comes at once."""

    def download(address):
        at_once = client.get(address, headers={"Accept": "text/html"})

        page = client.get(f"{address}progress=1").url
        assert client.get(f"{page}file/").status_code == 404
        sweep()

        assert "Download the file" in client.get(page).text
        prepared = client.get(f"{page}file/")
        content = prepared.getvalue()
        assert content == at_once.getvalue()
        for header in ("Content-Type", "Content-Disposition"):
            assert prepared[header] == at_once[header]
        assert client.get(Job.objects.latest("pk").back_url).status_code == 200
        return content.decode().splitlines()

    return download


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
    client, signatory, reviewer, prepared_lines, address
):
    client.force_login(reviewer if "admin" in address else signatory)
    assert len(prepared_lines(address)) > 3


def test_a_worker_prepares_a_catalogue_of_many_rows_in_the_lists_order(
    client, reviewer, prepared_lines
):
    client.force_login(reviewer)
    for model in ("Par-2", "Par-1", "Outra", "Par-3"):
        antenna(model=model)
    _headings, *rows = prepared_lines("/admin/stations/antenna/export.csv?q=Par-&")
    assert [row.split(",")[1] for row in rows] == ["Par-1", "Par-2", "Par-3"]

    of_three_rows = radio(model="Multi")
    of_three_rows.modes = reference_radio().modes[:3]
    of_three_rows.save()
    assert len(prepared_lines("/admin/stations/radio/export.csv?q=Multi&")) == 1 + 3


def test_a_worker_prepares_an_audits_filtered_tables(client, reviewer, prepared_lines):
    client.force_login(reviewer)
    audit = Audit.objects.create(rule_set=RuleSet.objects.default(), limit_db=-6)
    end = {"audit": audit, "lat": -23, "lon": -47, "provisional": False}
    for reference, i_n_db in {"N1": 1, "N3": 3, "E4": 4, "N2": 2}.items():
        figures = end | {"reference": reference, "holder": "Fictícia", "i_n_db": i_n_db}
        receiver = audit.receivers.create(**figures, rx_mhz=10_815, polarisation="H")
        audit.conflicts.create(**figures, receiver=receiver, distance_km=5)

    for table in ("receivers", "conflicts"):
        query = f"?table={table}&search=N&"
        address = f"/admin/channels/audit/{audit.pk}/{table}.csv{query}"
        page = client.get(audit.get_absolute_url() + query).text
        assert escape(f"{address}progress=1") in page
        _headings, *rows = prepared_lines(address)
        assert [row[:2] for row in rows] == ["N3", "N2", "N1"]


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
