"""The throw-away database, and the cast that every test shares."""

import os
import signal
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import hypothesis
import pytest
from django.conf import settings as django_settings
from django.core.cache import cache
from django.db import connection
from django.utils import translation

from accounts.models import Membership, User
from config.celery import app as celery_app
from config.database.embedded import EmbeddedPostgres
from config.serving import processes
from tests.cast import make_operator, make_user
from tests.services import MailServer, database_url, environment

SERVER_FIXTURES = {"live_server", "mirror", "visada", "worker"}

hypothesis.settings.register_profile(
    "quick",
    max_examples=50,
    derandomize=True,
    deadline=None,
    suppress_health_check=[hypothesis.HealthCheck.too_slow],
)
hypothesis.settings.load_profile("quick")


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """Leave the tests that start a server or a worker to `make test-faults`, but for a journey."""
    for item in items:
        starts_a_server = SERVER_FIXTURES.intersection(item.fixturenames)
        if starts_a_server and not item.get_closest_marker("journey"):
            item.add_marker("faults")
    yield
    # These wait out timeouts, so they go first, while other processes keep the cores busy.
    items.sort(key=lambda item: "serve" not in item.fixturenames)


@pytest.fixture(scope="session")
def django_db_modify_db_settings():
    """Start this process's own PostgreSQL, unless VISADA_TEST_DATABASE_URL names one."""
    server = EmbeddedPostgres(django_settings.VISADA_HOME, durable=False)
    with server.running() if django_settings.VISADA_EMBEDDED_DATABASE else nullcontext():
        yield


@pytest.fixture(scope="session")
def django_db_setup(django_db_setup):
    yield
    # The queue's connections would keep the test database from being dropped.
    celery_app.pool.force_close_all()


@pytest.fixture(autouse=True)
def _clean_slate():
    cache.clear()
    with translation.override("en"):
        yield


@pytest.fixture(scope="session")
def reference_dir():
    """The folder of reference cases and public data, which the repository does not hold."""
    named = os.environ.get("VISADA_REFERENCE_DIR")
    folder = Path(named or Path(__file__).parents[2] / "shared").resolve()
    if not (folder / "cases").is_dir():
        stop = pytest.fail if named else pytest.skip
        stop(f"no reference cases in {folder}: set VISADA_REFERENCE_DIR")
    return folder


@pytest.fixture
def smtp():
    server = MailServer()
    server.start()
    yield server
    server.stop()


@pytest.fixture
def worker(transactional_db, smtp, settings):
    """A real Celery worker on the test's database. It sends its mail to `smtp`."""
    settings.CELERY_TASK_ALWAYS_EAGER = False
    process = subprocess.Popen(
        [sys.executable, "-m", *processes.WORKER, "--concurrency=1"],
        env=environment(
            DATABASE_URL=database_url(connection.settings_dict),
            EMAIL_URL=smtp.url,
            CELERY_SKIP_CHECKS="1",
        ),
        process_group=0,
    )
    yield process
    os.killpg(process.pid, signal.SIGKILL)
    process.wait()
    celery_app.control.purge()


@pytest.fixture
def operator(db):
    return make_operator("Operadora Exemplo", "EXEMPLO00001")


@pytest.fixture
def rival(db):
    return make_operator("Rival Exemplo", "RIVAL0000001")


@pytest.fixture
def signatory(operator):
    return make_user("signatory", {operator: Membership.Role.SIGNATORY})


@pytest.fixture
def drafter(operator):
    return make_user("drafter", {operator: Membership.Role.DRAFTER})


@pytest.fixture
def rival_signatory(rival):
    return make_user("rival-signatory", {rival: Membership.Role.SIGNATORY})


@pytest.fixture
def consultant(operator, rival):
    """Drafts for both operators, and submits for neither."""
    return make_user("consultant", dict.fromkeys([operator, rival], Membership.Role.DRAFTER))


@pytest.fixture
def reviewer(db):
    return make_user("reviewer", role=User.Role.REVIEWER)


@pytest.fixture
def authority(db):
    return make_user("authority", role=User.Role.AUTHORITY)


@pytest.fixture
def outsider(db):
    """Has an account, and belongs to nothing."""
    return make_user("outsider")
