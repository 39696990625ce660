import fcntl
import os
import signal
import socket
import threading
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError
from django.utils import translation

from accounts import demo
from accounts.models import User
from config import processes
from config.apps import install_cache_and_queue
from config.postgres import EmbeddedPostgres, PostgresError
from config.processes import Child
from config.warm_up import warm_up

HOST = "127.0.0.1"


class Command(BaseCommand):
    help = "Run the database, web server, worker and scheduler. Add --demo for fictional data."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        with only_server_of_home(), reserve(port) as listener:
            address = f"http://{HOST}:{listener.getsockname()[1]}"
            settings.VISADA_SITE_URL = os.environ.setdefault("VISADA_SITE_URL", address)
            os.environ["CELERY_SKIP_CHECKS"] = "1"
            self.stdout.write("Starting Visada… (slowest the first time)")
            self.stdout.flush()
            install_cache_and_queue()  # The broker may have changed since the last migration.
            warm_up()
            if settings.VISADA_DEMO:
                load_demo()
            self.supervise(listener, "\n".join(welcome(address)))

    def supervise(self, listener: socket.socket, banner: str) -> None:
        stopping = threading.Event()
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
                signal.signal(number, lambda number, frame: stopping.set())
        children = [
            Child("web server", [*processes.WEB, f"--bind=fd://{listener.fileno()}"]),
            Child("worker", [*processes.WORKER, "--concurrency=2"]),
            Child("scheduler", processes.SCHEDULER),
        ]
        try:
            while not is_ready(listener):
                if stopping.wait(0.1):
                    return
                if dead := [child.name for child in children if not child.is_alive]:
                    raise CommandError(f"The {dead[0]} could not start.")
            self.stdout.write(banner)
            self.stdout.flush()
            while not stopping.wait(2):
                self.revive(children)
        finally:
            processes.stop(children)

    def revive(self, children: list[Child]) -> None:
        if settings.VISADA_EMBEDDED_DATABASE:
            try:
                EmbeddedPostgres(settings.VISADA_HOME).revive()
            except PostgresError as error:
                self.stderr.write(str(error))
        for child in children:
            if not child.is_alive:
                self.stderr.write(f"The {child.name} stopped. Starting it again.")
                child.kill()
                child.start()


def load_demo() -> None:
    # In a child, so that the web server does not inherit what it imports.
    loader = Child("demo", ["django", "load_demo"])
    try:
        loader.process.join()
    finally:
        loader.kill()
    if loader.process.exitcode:
        raise CommandError("The demo could not be loaded.")


@contextmanager
def only_server_of_home() -> Iterator[None]:
    with (settings.VISADA_HOME / "serve.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise CommandError(f"Visada is already serving {settings.VISADA_HOME}.") from None
        yield


def reserve(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except (OSError, OverflowError) as error:
        raise CommandError(
            f"Cannot use port {port} ({error}). Choose another: "
            "`make run PORT=8001` or `visada serve --port 8001`."
        ) from None


def is_ready(listener: socket.socket) -> bool:
    try:
        with closing(HTTPConnection(HOST, listener.getsockname()[1], timeout=1)) as connection:
            connection.request("GET", "/healthz")
            return connection.getresponse().status == 200
    except OSError:
        return False


def welcome(address: str) -> Iterator[str]:
    yield f"\nVisada is ready at {address}\n"
    if settings.VISADA_DEMO:
        yield f"Demo sign-ins, all with the password {demo.PASSWORD}"
        with translation.override("en"):
            yield from (f"  {sign_in.label!s:<32}{sign_in.email}" for sign_in in demo.SIGN_INS)
        yield ""
    elif not User.objects.authorities().exists():
        yield "Create the first account with: visada create_authority EMAIL --name NAME\n"
    yield f"Data is kept in {settings.VISADA_HOME}. Ctrl-C stops everything."
