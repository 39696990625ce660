import fcntl
import os
import signal
import socket
import threading
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from http.client import HTTPConnection
from typing import Any

from django.conf import settings
from django.core.management import BaseCommand, CommandError

from accounts import demo
from accounts.models import User
from config.apps import install_cache_and_queue
from config.environment.home import note_served_address
from config.environment.language import cause_of
from config.environment.language import gettext as _
from config.serving.processes import Child
from config.serving.supervisor import Supervisor
from config.serving.warm_up import warm_up

HOST = "127.0.0.1"


class Command(BaseCommand):
    help = "Run the database, web server, worker and scheduler. Add --demo for fictional data."
    requires_system_checks = []

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("--port", type=int, default=8000)

    def handle(self, *args: Any, port: int, **options: Any) -> None:
        with only_server_of_home(), reserve(port) as listener:
            address = f"http://{HOST}:{listener.getsockname()[1]}"
            note_served_address(settings.VISADA_HOME, address)
            if not os.environ.get("VISADA_SITE_URL"):
                settings.VISADA_SITE_URL = address
            os.environ["CELERY_SKIP_CHECKS"] = "1"
            self.stdout.write(_("Starting Visada… (slowest the first time)"))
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
        supervisor = Supervisor(listener, self.report)
        try:
            while not is_ready(listener):
                if stopping.wait(0.1):
                    return
                for child in supervisor.children:
                    if not child.is_alive:
                        message = _("The %(process)s could not start.")
                        raise CommandError(message % {"process": child.name})
            self.stdout.write(banner)
            self.stdout.flush()
            while not stopping.wait(2):
                supervisor.mend()
        finally:
            supervisor.stop()

    def report(self, message: str) -> None:
        with suppress(OSError):  # A log on a full disk is no reason to stop serving.
            self.stderr.write(message)


def load_demo() -> None:
    # In a child, so that the web server does not inherit what it imports.
    loader = Child("demo", ["django", "load_demo"])
    try:
        loader.process.join()
    finally:
        loader.kill()
    if loader.process.exitcode:
        raise CommandError(_("The demo could not be loaded."))


@contextmanager
def only_server_of_home() -> Iterator[None]:
    with (settings.VISADA_HOME / "serve.lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            message = _("Visada is already serving %(home)s.")
            raise CommandError(message % {"home": settings.VISADA_HOME}) from None
        yield


def reserve(port: int) -> socket.socket:
    try:
        return socket.create_server((HOST, port))
    except OverflowError:
        cause = _("ports go from 0 to 65535")
    except OSError as error:
        cause = cause_of(error)
    message = _(
        "Cannot use port %(port)s (%(cause)s). Choose another: "
        "`make run PORT=8001` or `visada serve --port 8001`."
    )
    raise CommandError(message % {"port": port, "cause": cause})


def is_ready(listener: socket.socket) -> bool:
    try:
        with closing(HTTPConnection(HOST, listener.getsockname()[1], timeout=1)) as connection:
            connection.request("GET", "/healthz")
            return connection.getresponse().status in (200, 503)  # /healthz says what is down.
    except OSError:
        return False


def welcome(address: str) -> Iterator[str]:
    yield ""
    yield _("Visada is ready at %(address)s") % {"address": address}
    yield ""
    if settings.VISADA_DEMO:
        yield _("Demo sign-ins, all with the password %(password)s") % {"password": demo.PASSWORD}
        width = max(len(str(sign_in.label)) for sign_in in demo.SIGN_INS)
        for sign_in in demo.SIGN_INS:
            yield f"  {sign_in.label!s:<{width}}  {sign_in.email}"
        yield ""
    elif not User.objects.authorities().exists():
        yield _("Create the first account with: visada create_authority")
        yield ""
    yield _("Data is kept in %(home)s. Ctrl-C stops everything.") % {"home": settings.VISADA_HOME}
