"""`visada serve` keeps working, and leaves alone what is only busy."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
import requests
from django.core.files.base import ContentFile
from django.db import connection
from django.urls import reverse

from accounts import tokens
from accounts.mail import queue_mail
from accounts.models import OutgoingMail
from channels.imports import uploads
from channels.models import RegisterImport
from config.serving.supervisor import HEARTBEATS_MISSED
from projects.workflow.states import State
from tests.faults.conftest import HEARTBEAT_S
from tests.faults.links import link_table
from tests.installation import is_alive
from tests.project_builders import draft, ready
from tests.services import wait_until

pytestmark = pytest.mark.faults

SILENCE_ALLOWED_S = HEARTBEATS_MISSED * HEARTBEAT_S


def upload_two_files(authority):
    for name in ("one.csv", "two.csv"):
        uploads.upload(file=ContentFile(link_table(2), name), by=authority)


def wait_for_both_previews():
    previewed = RegisterImport.objects.filter(state=uploads.State.PREVIEWED)
    wait_until(lambda: previewed.count() == 2, "both previews")


def test_a_busy_worker_is_left_alone_and_a_silent_one_or_scheduler_is_replaced(
    serve, stall, smtp, authority
):
    upload_two_files(authority)
    with stall(RegisterImport) as reached:
        children = serve().children()
        reached(2)
        time.sleep(SILENCE_ALLOWED_S + 3 * HEARTBEAT_S)
    wait_for_both_previews()
    assert is_alive(children["worker"])

    for name in ("worker", "scheduler"):
        children[name].suspend()
        queue_mail("mail/message.html", to=[f"{name}@example.com"])
        wait_until(lambda name=name: not is_alive(children[name]), f"a new {name}")
        smtp.wait_for(f"{name}@example.com")
    assert is_alive(children["web"])


def test_rabbitmq_neither_ends_a_busy_worker_nor_hangs_a_request_under_an_alarm(
    rabbitmq, serve, stall, smtp, authority, operator, signatory
):
    project = ready(draft(operator))
    upload_two_files(authority)
    with stall(RegisterImport) as reached:
        site = serve(CELERY_BROKER_URL=rabbitmq.url)
        worker = site.children()["worker"]
        reached(2)
        wait_until(lambda: rabbitmq.has_logged("timed out"), "the consumer timeout")
    wait_for_both_previews()
    queue_mail("mail/message.html", to=["after@example.com"])
    smtp.wait_for("after@example.com")
    assert is_alive(worker)

    rabbitmq.set_memory_limit(0)
    site.press(signatory, reverse("projects:filing_check", args=[project.pk]), action="submit")
    project.refresh_from_db()
    assert project.state == State.SUBMITTED
    assert OutgoingMail.objects.waiting().exists()

    rabbitmq.set_memory_limit(0.4)
    smtp.wait_for(signatory.email)


def test_the_web_server_reads_chunked_bodies_and_holds_few_connections(serve, signatory):
    site = serve(PGAPPNAME="served", VISADA_HEARTBEAT_S="3600")
    browser = requests.Session()
    browser.trust_env = False
    address = f"http://127.0.0.1:{site.port}"
    headers = {"Authorization": f"Bearer {tokens.issue_token(user=signatory, name='script')}"}

    chunks = [
        b'{"system": "digital", "bandwidth_mhz": 40,',
        b' "a": {"lat": -10, "lon": -50}, "b": {"lat": -10.1, "lon": -50}}',
    ]
    whole = browser.post(f"{address}/api/v1/studies", b"".join(chunks), headers=headers)
    chunked = browser.post(f"{address}/api/v1/studies", iter(chunks), headers=headers)
    assert (chunked.status_code, chunked.json()) == (200, whole.json())
    megabytes = (bytes(10**6) for _ in range(101))
    assert browser.post(f"{address}/api/v1/studies", megabytes).status_code == 413

    with ThreadPoolExecutor(24) as visitors:
        reports = list(visitors.map(lambda _: site.health(), range(200)))
    assert {report["database"] for report in reports} == {"ok"}

    def connections():
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT count(*) FROM pg_stat_activity WHERE application_name = 'served'"
            )
            return cursor.fetchone()[0]

    # One for each of the six web processes, the scheduler, the worker and its two pool processes.
    wait_until(lambda: connections() <= 10, "the surplus connections to close", timeout_s=10)
