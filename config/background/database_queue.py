"""kombu's pgmq transport, made to outlive a killed database and a killed pool process."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from queue import Empty
from typing import Any

import psycopg
from kombu.asynchronous import Hub
from kombu.transport import pgmq
from kombu.utils.scheduling import FairCycle
from pgmq import PGMQueue

from config.database.conninfo import conninfo

# A database that vanishes without closing its sockets is given up within a minute.
KEEPALIVES = {"keepalives_idle": 30, "keepalives_interval": 10, "tcp_user_timeout": 30_000}


class Connector:
    """Stands in for pgmq's pool, which rebuilds the address from five of its fields.

    A consumer keeps its connection. A publisher connects for each message, so an idle web process
    holds none for the queue, and has none that a restart of the database could have broken.
    """

    def __init__(self, database: Mapping[str, Any]) -> None:
        self.conninfo = conninfo({**database, "OPTIONS": KEEPALIVES | database["OPTIONS"]})
        self.stays_connected = False
        self.current: psycopg.Connection[Any] | None = None

    @contextmanager
    def connection(self) -> Iterator[psycopg.Connection[Any]]:
        if self.current is None or self.current.closed:
            # Prepared statements belong to a session, which a pooler may not keep.
            self.current = psycopg.connect(self.conninfo, autocommit=True, prepare_threshold=None)
        try:
            yield self.current
        finally:
            if not self.stays_connected:
                self.close()

    def close(self) -> None:
        if self.current is not None:
            self.current.close()
            self.current = None


class QueueChannel(pgmq.Channel):
    def basic_consume(self, *args: Any, **kwargs: Any) -> Any:
        self.connection.connector.stays_connected = True
        return super().basic_consume(*args, **kwargs)

    def basic_ack(self, delivery_tag: str, multiple: bool = False) -> None:
        with self._freeing_the_slot_of(delivery_tag):
            if not self.closed:
                super().basic_ack(delivery_tag, multiple)

    def basic_reject(self, delivery_tag: str, requeue: bool = False) -> None:
        with self._freeing_the_slot_of(delivery_tag):
            if not self.closed:
                super().basic_reject(delivery_tag, requeue)

    @contextmanager
    def _freeing_the_slot_of(self, delivery_tag: str) -> Iterator[None]:
        """kombu frees a prefetch slot only if the database answers.

        A worker with no free slot reads nothing, so it would never even notice that it has to
        reconnect. The message itself comes back after the visibility timeout.
        """
        try:
            yield
        finally:
            self.qos.ack(delivery_tag)


class Transport(pgmq.Transport):
    Channel = QueueChannel
    cycle: FairCycle  # type: ignore[assignment]  # kombu sets it once connected

    # With a blocking transport, Celery's pool processes share one pipe, and the one that waits on
    # it holds its lock: kill that one, and the others wait for ever. With an asynchronous
    # transport each process has a pipe of its own.
    implements = pgmq.Transport.implements.extend(asynchronous=True)
    # Celery sends no monitoring events through a driver of this type. Nothing reads them, and each
    # would leave an error from pgmq.send_topic in the database's log.
    driver_type = "sql"

    def __init__(self, client: Any, **kwargs: Any) -> None:
        super().__init__(client, **kwargs)
        self.connector = Connector(client.transport_options["database"])

    def register_with_event_loop(self, connection: Any, loop: Hub) -> None:
        loop.call_repeatedly(self.polling_interval, self._deliver_what_waits)

    def close_connection(self, connection: Any) -> None:
        try:
            super().close_connection(connection)
        finally:
            self.connector.close()

    def _deliver_what_waits(self) -> None:
        """Hand the worker as many messages as it has free slots."""
        with suppress(Empty):
            while True:
                self.cycle.get(self._deliver)

    def _create_pgmq_client(self) -> PGMQueue:
        return PGMQueue(conn_string=None, pool=self.connector, init_extension=False)  # type: ignore[arg-type]
