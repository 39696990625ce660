"""`visada serve` on the test's database, and the means to break it at a chosen moment."""

import shutil
import subprocess
from contextlib import ExitStack, contextmanager
from html.parser import HTMLParser

import psutil
import psycopg
import pytest
import requests
from django.db import connection
from django.test import Client

from config.broker import conninfo
from tests.installation import Installation, kill_family
from tests.services import accepts_connections, database_url, free_port, wait_until


class Fields(HTMLParser):
    """What a page's hidden inputs and text areas hold."""

    def __init__(self, html):
        super().__init__()
        self.values, self.textarea = {}, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.textarea = attributes.get("name") if tag == "textarea" else None
        if attributes.get("type") == "hidden":
            self.values[attributes["name"]] = attributes.get("value", "")

    def handle_data(self, data):
        if self.textarea:
            self.values[self.textarea], self.textarea = data.strip(), None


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

    def kill(self, name):
        """SIGKILL for the web server or the worker, and for all that it has forked."""
        web, worker, _scheduler = sorted(
            self.process.children(), key=lambda p: (p.create_time(), p.pid)
        )
        kill_family({"web": web, "worker": worker}[name])


@pytest.fixture
def serve(transactional_db, settings, smtp):
    settings.CELERY_TASK_ALWAYS_EAGER = False

    def start(**environment):
        site = Site(
            settings.VISADA_HOME,
            DATABASE_URL=database_url(connection.settings_dict),
            EMAIL_URL=smtp.url,
            **environment,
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
def stall():
    """Stops whoever writes to a table, mid-transaction. Gives a function that waits for one."""

    @contextmanager
    def at(model, database=None):
        table = model._meta.db_table
        waiters = "SELECT 1 FROM pg_locks WHERE relation = %s::regclass AND NOT granted"
        holder = psycopg.connect(database or conninfo(connection.settings_dict))
        try:
            holder.execute(f"LOCK TABLE {table} IN SHARE MODE")
            yield lambda: wait_until(
                lambda: holder.execute(waiters, [table]).fetchone(), f"a write to {table}"
            )
        finally:
            holder.close()

    return at
