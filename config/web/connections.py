"""A few database connections, shared by the threads of one web process."""

import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any

from django.conf import settings
from django.core.handlers.wsgi import WSGIHandler
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.backends.base.base import BaseDatabaseWrapper


class SharedConnections:
    """Wraps the application, and lends each request a connection until its response is sent.

    Left alone, every thread keeps one for good. Django's pool would bound them too, but while the
    database is down it makes each request, a health check included, wait out its whole timeout.
    """

    def __init__(self, application: WSGIHandler) -> None:
        self.application = application
        self.turns = threading.Semaphore(settings.VISADA_WEB_CONNECTIONS)
        self.spare: BaseDatabaseWrapper | None = None  # the one that stays open between requests
        self.spare_lock = threading.Lock()

    def __call__(self, environ: Any, start_response: Any) -> Any:
        if environ.get("PATH_INFO", "").startswith(settings.STATIC_URL):
            return self._respond_without_waiting(environ, start_response)
        return self._respond(environ, start_response)

    def _respond_without_waiting(self, environ: Any, start_response: Any) -> Any:
        """A static file needs no connection, though the page for a missing one may open its own."""
        with closing(connections[DEFAULT_DB_ALIAS]):
            return self.application(environ, start_response)

    def _respond(self, environ: Any, start_response: Any) -> Iterator[bytes]:
        with (
            self.turns,
            self._lent_connection(),
            closing(self.application(environ, start_response)) as response,
        ):
            yield from response

    @contextmanager
    def _lent_connection(self) -> Iterator[None]:
        with self.spare_lock:
            lent, self.spare = self.spare, None
        if lent is None:
            lent = connections.create_connection(DEFAULT_DB_ALIAS)
            lent.inc_thread_sharing()
        connections[DEFAULT_DB_ALIAS] = lent
        try:
            yield
        finally:
            del connections[DEFAULT_DB_ALIAS]
            with self.spare_lock:
                surplus, self.spare = self.spare, lent
            if surplus is not None:
                surplus.close()
