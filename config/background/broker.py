"""Celery's options for each kind of broker. The default is a pgmq queue in Visada's database."""

from collections.abc import Mapping
from typing import Any

DATABASE_QUEUE = "pgmq://database"
# A task that a killed worker held is handed out again after this long.
VISIBILITY_TIMEOUT_S = 600
CONNECT_TIMEOUT_S = 2
SOCKET_TIMEOUT_S = 5


def is_database_queue(url: str) -> bool:
    return url.startswith("pgmq:")


def is_rabbitmq(url: str) -> bool:
    return url.startswith(("amqp", "pyamqp"))


def transport_options(url: str, database: Mapping[str, Any]) -> dict[str, Any]:
    # A request must not wait for a dead broker. Workers reconnect by a setting of their own.
    options = {"max_retries": 0, "visibility_timeout": VISIBILITY_TIMEOUT_S}
    if is_database_queue(url):
        # Django and Celery hide the value of a key named PASSWORD wherever they report settings.
        return options | {"database": database, "wait_time_seconds": 0, "polling_interval": 0.1}
    if is_rabbitmq(url):
        return options | {"read_timeout": SOCKET_TIMEOUT_S, "write_timeout": SOCKET_TIMEOUT_S}
    if url.startswith(("redis", "sentinel")):
        return options | {
            "socket_connect_timeout": CONNECT_TIMEOUT_S,
            "socket_timeout": SOCKET_TIMEOUT_S,
        }
    return options
