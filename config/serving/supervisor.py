"""Keeps the database, the web server, the worker and the scheduler working."""

import socket
import time
from collections.abc import Callable

from django.conf import settings

from config.database.embedded import EmbeddedPostgres, PostgresError
from config.environment.language import cause_of
from config.environment.language import gettext as _
from config.serving import processes
from config.serving.processes import Child

HEARTBEATS_MISSED = 4


class Supervisor:
    def __init__(self, listener: socket.socket, report: Callable[[str], None]) -> None:
        self.report = report
        self.web = Child(_("web server"), [*processes.WEB, f"--bind=fd://{listener.fileno()}"])
        self.worker = Child(_("worker"), [*processes.WORKER, "--concurrency=2"])
        self.scheduler = Child(_("scheduler"), processes.SCHEDULER)
        self.children = [self.web, self.worker, self.scheduler]
        self._database_is_down = False

    def mend(self) -> None:
        """Start again whatever has died or gone silent."""
        if settings.VISADA_EMBEDDED_DATABASE:
            self._mend_the_database()
        for child in self.children:
            if not child.is_alive:
                self._restart(child, _("The %(process)s stopped. Starting it again."))
        silent = self._silent_child()
        if silent:
            self._restart(silent, _("The %(process)s has gone silent. Starting it again."))
            # The worker had nothing to do while the scheduler was silent.
            self.worker.pulse.beat()

    def stop(self) -> None:
        processes.stop(self.children)

    def _mend_the_database(self) -> None:
        """Tell of each fault once, and of its end."""
        was_started, fault = False, ""
        try:
            was_started = EmbeddedPostgres(settings.VISADA_HOME).revive()
        except PostgresError as error:
            fault = str(error)
        except OSError as error:
            fault = _("The embedded database failed: %(cause)s") % {"cause": cause_of(error)}
        if fault and not self._database_is_down:
            self.report(fault)
        elif not fault and (was_started or self._database_is_down):
            self.report(_("The embedded database had stopped. It is working again."))
        self._database_is_down = bool(fault)

    def _restart(self, child: Child, message: str) -> None:
        child.restart()
        self.report(message % {"process": child.name})

    def _silent_child(self) -> Child | None:
        """The scheduler if it has sent nothing, or the worker if it has run nothing that was sent.

        A worker's pulse goes on while a task runs, however long that takes.
        """
        allowed_s = HEARTBEATS_MISSED * settings.VISADA_HEARTBEAT_S
        if time.monotonic() - self.scheduler.pulse.last > allowed_s:
            return self.scheduler
        if self.scheduler.pulse.last - self.worker.pulse.last > allowed_s:
            return self.worker
        return None
