"""Visada as its users run it: the `visada` command, in a home of its own."""

import json
import signal
import subprocess
import sys
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

import psutil

from config.database.embedded import DATABASE, USER, EmbeddedPostgres
from tests.services import environment, free_port


class Installation:
    def __init__(self, home, **settings):
        self.home = home
        self.postgres = EmbeddedPostgres(home)
        self.port = free_port()
        self.environment = environment(
            **{"VISADA_HOME": str(home), "DATABASE_URL": "", "CELERY_BROKER_URL": ""} | settings
        )

    def start(self, *arguments, stdout=subprocess.PIPE):
        return subprocess.Popen(
            [sys.executable, "-P", "-c", "from config.cli import main; main()", *arguments],
            env=self.environment,
            stdout=stdout,
            stderr=subprocess.PIPE,
            text=True,
        )

    def run(self, *arguments):
        """What a command that succeeds prints."""
        return finish(self.start(*arguments))

    def refusal(self, *arguments):
        """What a command that exits with 1 says."""
        process = self.start(*arguments)
        _printed, errors = process.communicate()
        assert process.returncode == 1
        assert "Traceback" not in errors
        return errors

    def python(self, script):
        return self.run("shell", "--no-imports", "-c", script).strip()

    @contextmanager
    def serving(self):
        """Runs `visada serve`, and ends it as Ctrl-C does."""
        process = self.start("serve", "--port", str(self.port))
        try:
            assert any("is ready" in line for line in process.stdout), process.stderr.read()
            yield process
        finally:
            process.send_signal(signal.SIGINT)
            finish(process)

    def health(self):
        try:
            with build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{self.port}/healthz") as r:
                return json.load(r)
        except OSError:
            return {}

    @property
    def conninfo(self):
        return f"host={self.postgres.sockets} port=5432 user={USER} dbname={DATABASE}"

    def postmaster(self):
        return psutil.Process(int((self.postgres.data / "postmaster.pid").read_text().split()[0]))

    def kill_postgres(self):
        kill_family(self.postmaster())


def finish(process):
    printed, errors = process.communicate(timeout=120)
    assert process.returncode == 0, errors
    return printed


def family(process):
    return [process, *process.children(recursive=True)]


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def kill_family(process):
    process.suspend()
    for member in reversed(family(process)):
        member.kill()
