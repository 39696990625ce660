"""A worker started as the manual says, with nothing to restart it, outlives each accident."""

import os
import signal
import subprocess
import sys
import time
from io import BytesIO

import psutil
import pytest
from django.db import connection

from accounts.mail import queue_mail
from channels import audit as audits
from channels.imports.files import import_file, read_file
from channels.models import AuditedReceiver, RuleSet
from config.celery import app as celery_app
from config.database.embedded import EmbeddedPostgres, PostgresError
from tests.faults.links import link_table
from tests.installation import Installation
from tests.services import database_url, environment, wait_until

pytestmark = pytest.mark.faults


@pytest.fixture
def lone_worker(transactional_db, smtp, settings, tmp_path):
    settings.CELERY_TASK_ALWAYS_EAGER = False
    log = tmp_path / "worker.log"
    with log.open("w") as output:
        process = psutil.Popen(
            [sys.executable, "-m", "celery", "-A", "config", "worker", "--concurrency", "2"],
            env=environment(
                DATABASE_URL=database_url(connection.settings_dict),
                EMAIL_URL=smtp.url,
                CELERY_SKIP_CHECKS="1",
            ),
            stdout=output,
            stderr=subprocess.STDOUT,
            process_group=0,
        )
    process.log = log
    yield process
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    sys.stderr.write(log.read_text())
    celery_app.control.purge()


@pytest.fixture
def postgres(settings):
    if not settings.VISADA_EMBEDDED_DATABASE:
        pytest.skip("only the tests' own PostgreSQL may be killed")
    return EmbeddedPostgres(settings.VISADA_HOME, durable=False)


def is_revived(postgres):
    try:
        postgres.revive()
    except PostgresError:  # The killed processes have not all gone yet.
        return False
    return True


def assert_mail_moves(smtp, to):
    queue_mail("mail/message.html", to=[to])
    smtp.wait_for(to)


def test_the_database_killed_during_an_audit(lone_worker, postgres, smtp, stall, monkeypatch):
    import_file(file=read_file(BytesIO(link_table(4))), name="links.csv")
    monkeypatch.setattr(audits, "RECEIVERS_PER_REGION", 1)

    # A region's task writes its receivers first. With two held there, the worker has no free slot.
    with stall(AuditedReceiver) as reached:
        audit = audits.start(rule_set=RuleSet.objects.default(), actor=None)
        reached(2)
        Installation(postgres.home).kill_postgres()
    wait_until(lambda: "Couldn't ack" in lone_worker.log.read_text(), "an acknowledgement to fail")
    connection.close()
    wait_until(lambda: is_revived(postgres), "the database")

    assert_mail_moves(smtp, "after@example.com")
    wait_until(lambda: not audit.regions.filter(done_at=None).exists(), "the audit to end")


def test_each_idle_pool_process_killed_in_turn(lone_worker, smtp):
    assert_mail_moves(smtp, "before@example.com")

    # One of the two is the one that waits on the pipe.
    for child in lone_worker.children():
        child.kill()
        wait_until(lambda gone=child: not gone.is_running(), "the worker to notice")
        assert_mail_moves(smtp, f"after-{child.pid}@example.com")


def test_an_idle_worker_writes_nothing_to_the_databases_log(postgres, lone_worker, smtp):
    log = postgres.data / "server.log"
    assert_mail_moves(smtp, "ready@example.com")
    written = log.read_text()
    time.sleep(5)  # Celery would send an event every 2 s.
    assert log.read_text() == written
