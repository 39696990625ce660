from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest
import requests
from django.core.files.base import ContentFile
from django.urls import reverse

from accounts.mail import queue_mail
from accounts.models import OutgoingMail
from channels.imports import uploads
from channels.models import Claim, RegisterEvent
from projects.workflow.states import State
from stations.models import Link
from tests.faults.links import link_table
from tests.installation import Installation
from tests.project_builders import draft, ready, submitted
from tests.services import wait_until

pytestmark = pytest.mark.faults

TABLE = link_table(50)


def wait_for_all_mail(smtp):
    wait_until(lambda: not OutgoingMail.objects.exclude(state="sent").exists(), "all the mail")
    received = {(message["To"], message["Subject"]) for message in smtp.messages}
    assert received == set(OutgoingMail.objects.values_list("recipient", "subject"))


def test_a_submission_with_the_broker_and_smtp_away_stands_and_its_mail_follows(
    redis, serve, smtp, operator, signatory, reviewer
):
    project = ready(draft(operator))
    site = serve(CELERY_BROKER_URL=redis.url)
    wait_until(lambda: site.health()["worker"] == "ok", "the worker")
    redis.stop()
    smtp.stop()

    response = site.press(
        signatory, reverse("projects:filing_check", args=[project.pk]), action="submit"
    )

    assert response.headers["Location"] == reverse("projects:submitted", args=[project.pk])
    project.refresh_from_db()
    assert project.state == State.SUBMITTED
    assert site.health()["mail"]["backlog"] == 2
    redis.start()
    wait_until(OutgoingMail.objects.filter(error__contains="refused").exists, "a failed attempt")
    smtp.start()
    wait_for_all_mail(smtp)
    assert {message["To"] for message in smtp.messages} == {signatory.email, reviewer.email}


def test_a_web_process_killed_mid_approval_writes_nothing_and_the_approval_can_be_repeated(
    serve, stall, smtp, operator, signatory, reviewer
):
    project = submitted(operator)
    page = reverse("admin:projects_project_change", args=[project.pk])
    approve = {"act": "approve", "approve-reason": "De acordo."}
    site = serve()
    wait_for_all_mail(smtp)

    # The mail is written last, after the register.
    with stall(OutgoingMail) as reached, ThreadPoolExecutor() as background:
        approval = background.submit(site.press, reviewer, page, **approve)
        reached()
        site.kill("web")
        with pytest.raises(requests.ConnectionError):
            approval.result()

    project.refresh_from_db()
    assert project.state == State.SUBMITTED
    assert (Link.objects.count(), RegisterEvent.objects.count()) == (0, 0)
    assert Claim.objects.get().kind == Claim.Kind.SUBMITTED

    assert site.press(reviewer, page, **approve).status_code == 302
    project.refresh_from_db()
    assert (project.state, Link.objects.count()) == (State.APPROVED, 1)
    wait_for_all_mail(smtp)


def test_a_worker_killed_mid_import_and_mid_mail_finishes_both(serve, stall, smtp, authority):
    site = serve()
    job = uploads.upload(file=ContentFile(TABLE, "links.csv"), by=authority)

    def wait_for_state(state):
        wait_until(type(job).objects.filter(state=state).exists, f"the import to be {state}")

    wait_for_state(uploads.State.PREVIEWED)
    with stall(RegisterEvent) as importing:
        uploads.confirm(job=job, by=authority)
        importing()
        smtp.hangs = True
        queue_mail("accounts/mail/no_account.html", to=[authority])
        smtp.wait_for(authority.email)
        site.kill("worker")
        smtp.hangs = False
    assert not Link.objects.exists()

    wait_for_state(uploads.State.DONE)
    assert (Link.objects.count(), RegisterEvent.objects.count()) == (50, 50)
    wait_for_all_mail(smtp)
    first, repeat = smtp.messages
    assert first["Message-ID"] == repeat["Message-ID"]


def test_postgresql_killed_mid_import_comes_back_with_none_of_it(tmp_path, stall):
    visada, table = Installation(tmp_path / "home"), tmp_path / "links.csv"
    table.write_bytes(TABLE)

    def count_links():
        with psycopg.connect(visada.conninfo) as database:
            return database.execute("SELECT count(*) FROM stations_link").fetchone()[0]

    with visada.serving():
        with stall(RegisterEvent, visada.conninfo) as reached:
            importing = visada.start("import_register", table)
            reached()
            visada.kill_postgres()
        _printed, errors = importing.communicate()
        assert importing.returncode == 1
        assert "the database did not answer" in errors

        wait_until(lambda: visada.health().get("database") == "ok", "the database")
        assert count_links() == 0
        visada.run("import_register", table)
        assert count_links() == 50
