"""Real processes and servers for tests, all on loopback."""

import asyncio
import email
import email.policy
import os
import socket
import subprocess
import sys
import time
from urllib.parse import quote

import pytest
from aiosmtpd.controller import Controller
from django.db import connection


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def accepts_connections(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def wait_until(condition, what, timeout_s=90):
    """The first true value of `condition()`."""
    deadline = time.monotonic() + timeout_s
    while not (value := condition()):
        if time.monotonic() > deadline:
            pytest.fail(f"gave up waiting for {what}")
        time.sleep(0.05)
    return value


def database_url(database):
    """One of Django's DATABASES as a DATABASE_URL."""
    host = database["HOST"]
    place = f"/{host}" if host.startswith("/") else f"{host}:{database['PORT'] or 5432}"
    password = f":{quote(database['PASSWORD'])}" if database["PASSWORD"] else ""
    return f"postgres://{database['USER']}{password}@{place}/{database['NAME']}"


def environment(**values):
    """This process's environment, for one that runs the product's own settings."""
    return os.environ | {"DJANGO_SETTINGS_MODULE": "config.settings"} | values


class MailServer:
    def __init__(self):
        self.port = free_port()
        self.url = f"smtp://127.0.0.1:{self.port}"
        self.messages = []
        self.controller = None
        self.hangs = False  # Takes a message, and never says so.

    def start(self):
        self.controller = Controller(
            self, hostname="127.0.0.1", port=self.port, server_hostname="localhost"
        )
        self.controller.start()

    def stop(self):
        if self.controller:
            self.controller.stop()
            self.controller = None

    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        self.messages.append(message)
        if self.hangs:
            await asyncio.Event().wait()
        return "250 OK"

    def wait_for(self, to, subject=""):
        """The latest message to that address whose subject holds that text, once there is one."""
        return wait_until(
            lambda: [m for m in self.messages if m["To"] == to and subject in m["Subject"]],
            f"a message to {to} about {subject!r}",
        )[-1]


def another_process(script):
    """Runs a script on the test's database, with pipes for talking to it line by line."""
    return subprocess.Popen(
        [sys.executable, "manage.py", "shell", "--no-imports", "-c", script],
        env=environment(DATABASE_URL=database_url(connection.settings_dict)),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )
