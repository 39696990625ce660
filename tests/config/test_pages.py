from datetime import timedelta
from unittest import mock

import pytest
import time_machine
from django.db import OperationalError, connection
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from accounts.mail import queue_mail
from config.tasks import heartbeat

pytestmark = pytest.mark.django_db


def database_down():
    return connection.execute_wrapper(mock.Mock(side_effect=OperationalError))


def test_health_reports_the_worker_and_the_mail_backlog(client):
    assert client.get("/healthz").json()["worker"] == "silent"
    heartbeat()
    assert client.get("/healthz").json()["status"] == "ok"
    queue_mail("mail/message.html", to=["someone@example.com"])
    with time_machine.travel(timezone.now() + timedelta(hours=1)):
        assert client.get("/healthz").json()["worker"] == "silent"
        heartbeat()
        report = client.get("/healthz").json()
    assert (report["status"], report["worker"], report["mail"]["backlog"]) == ("degraded", "ok", 1)


def test_health_answers_whatever_host_a_load_balancer_names(client):
    assert client.get("/healthz", HTTP_HOST="10.0.0.7:8000").status_code == 200


@pytest.mark.parametrize(
    ("free_mb", "code", "status", "disk"),
    [(0, 503, "down", "full"), (50, 200, "degraded", "low"), (500, 200, "ok", "ok")],
)
def test_health_reports_the_disk(client, free_mb, code, status, disk):
    heartbeat()
    with mock.patch("shutil.disk_usage", return_value=mock.Mock(free=free_mb * 10**6)):
        response = client.get("/healthz")
    report = response.json()
    assert (response.status_code, report["status"], report["disk"]) == (code, status, disk)


def test_health_is_down_when_uploads_cannot_be_written(client, settings):
    settings.MEDIA_ROOT = f"{__file__}/uploads"
    response = client.get("/healthz")
    assert (response.status_code, response.json()["disk"]) == (503, "unwritable")


def test_too_high_a_proxy_count_is_logged_and_signing_in_works(client, settings, caplog):
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = 3
    attempt = {"login": "nobody@example.com", "password": "wrong"}
    response = client.post(reverse("account_login"), attempt, HTTP_X_FORWARDED_FOR="192.0.2.1")
    assert response.status_code == 200
    assert "VISADA_PROXY_COUNT is 3" in caplog.text


def test_without_a_database_health_says_so_and_the_error_page_still_helps(outsider):
    client = Client(raise_request_exception=False)
    client.force_login(outsider)
    with database_down():
        assert client.get("/healthz").status_code == 503
        response = client.get(reverse("accounts:profile"))
    assert response.status_code == 500
    assert "What you had saved is safe" in response.text


def test_error_pages_say_what_to_do(client, operator, signatory, drafter, reviewer):
    assert "Check the address" in client.get("/nothing/here/").text
    assert "could not understand" in client.get("/", HTTP_HOST="elsewhere.example").text
    assert "has expired" in Client(enforce_csrf_checks=True).post(reverse("account_login")).text

    client.force_login(drafter)
    assert "Only a signatory" in client.get(reverse("accounts:invite", args=[operator.pk])).text

    client.force_login(signatory)
    claim = operator.fistel_numbers.create(number="0" * 11, verified_at=timezone.now())
    response = client.post(reverse("accounts:remove_fistel_number", args=[operator.pk, claim.pk]))
    assert (response.status_code, "cannot be removed" in response.text) == (409, True)

    client.force_login(reviewer)
    assert client.get(reverse("admin:accounts_operator_changelist"), {"q": "\0"}).status_code < 500


def test_pages_may_load_nothing_inline_and_nothing_from_elsewhere(client):
    policy = client.get(reverse("account_login")).headers["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "unsafe" not in policy
    assert "http" not in policy


def test_a_huge_upload_is_refused_unread(client, reviewer):
    def status(megabytes):
        length = str(megabytes * 10**6)
        return client.post("/healthz", CONTENT_LENGTH=length).status_code

    assert [status(100), status(101)] == [200, 413]
    client.force_login(reviewer)
    assert [status(2100), status(2101)] == [200, 413]
