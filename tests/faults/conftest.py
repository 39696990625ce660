"""`visada serve` on the test's database, and the means to break it at a chosen moment."""

import shutil
import subprocess
from contextlib import ExitStack, contextmanager

import psutil
import psycopg
import pytest
import requests
from django.db import connection
from django.test import Client

from config.database.conninfo import conninfo
from tests.faults.rabbitmq import RabbitMQ
from tests.installation import Installation, kill_family
from tests.pages import Fields
from tests.services import accepts_connections, database_url, free_port, wait_until

HEARTBEAT_S = 3


class Site(Installation):
    def press(self, user, path, **button):
        """Open a page as that user, and send its form."""
        client, url = Client(), f"http://127.0.0.1:{self.port}{path}"
        client.force_login(user)
        connection.close()  # This may be a thread of its own.
        with requests.Session() as browser:
            browser.trust_env = False
            browser.cookies["sessionid"] = client.cookies["sessionid"].value
            fields = Fields(browser.get(url, timeout=60).text).values
            return browser.post(url, fields | button, allow_redirects=False, timeout=60)

    def children(self):
        """The web server, the worker and the scheduler, as `serve` first started them."""
        started = sorted(self.process.children(), key=lambda p: (p.create_time(), p.pid))
        return dict(zip(["web", "worker", "scheduler"], started, strict=True))

    def kill(self, name):
        """SIGKILL for the web server or the worker, and for all that it has forked."""
        kill_family(self.children()[name])


@pytest.fixture
def serve(transactional_db, settings, smtp):
    settings.CELERY_TASK_ALWAYS_EAGER = False

    def start(**environment):
        site = Site(
            settings.VISADA_HOME,
            DATABASE_URL=database_url(connection.settings_dict),
            EMAIL_URL=smtp.url,
            **{"VISADA_HEARTBEAT_S": str(HEARTBEAT_S)} | environment,
        )
        site.process = psutil.Process(servers.enter_context(site.serving()).pid)
        return site

    with ExitStack() as servers:
        yield start


class Redis:
    def __init__(self):
        self.port = free_port()
        self.url = f"redis://127.0.0.1:{self.port}/0"

    def start(self):
        command = ["redis-server", "--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
        wait_until(lambda: accepts_connections(self.port), "Redis")

    def stop(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def redis():
    if not shutil.which("redis-server"):
        pytest.skip("taking the broker away needs redis-server on the PATH")
    server = Redis()
    server.start()
    yield server
    server.stop()


@pytest.fixture
def rabbitmq(tmp_path):
    node = RabbitMQ(tmp_path)
    if not node.is_installed():
        pytest.skip("a private RabbitMQ node needs Debian's rabbitmq-server")
    with node.running():
        yield node


@pytest.fixture
def stall():
    """Stops whoever writes to a table, mid-transaction. Gives a function that waits for them."""

    @contextmanager
    def at(model, database=None):
        table = model._meta.db_table
        waiters = "SELECT 1 FROM pg_locks WHERE relation = %s::regclass AND NOT granted"
        holder = psycopg.connect(database or conninfo(connection.settings_dict))

        def reached(count=1):
            def enough_wait():
                return len(holder.execute(waiters, [table]).fetchall()) >= count

            wait_until(enough_wait, f"{count} to write to {table}")

        try:
            holder.execute(f"LOCK TABLE {table} IN SHARE MODE")
            yield reached
        finally:
            holder.close()

    return at
