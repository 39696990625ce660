"""Celery's broker: by default a pgmq queue in Visada's own database."""

from collections.abc import Mapping
from typing import Any

from psycopg.conninfo import make_conninfo

# A task that a killed worker held is handed out again after this long.
VISIBILITY_TIMEOUT_S = 600
CONNECT_TIMEOUT_S = 2


def conninfo(database: Mapping[str, Any]) -> str:
    """One of Django's DATABASES in libpq's keyword form."""
    keywords = {
        "dbname": database["NAME"],
        "user": database["USER"],
        "password": database["PASSWORD"],
        "host": database["HOST"],
        "port": database["PORT"],
        **database["OPTIONS"],
    }
    return make_conninfo(**{key: value for key, value in keywords.items() if value})


def transport_options(url: str, database: Mapping[str, Any]) -> dict[str, Any]:
    # A request must not wait for a dead broker. Workers reconnect by a setting of their own.
    options = {"max_retries": 0, "visibility_timeout": VISIBILITY_TIMEOUT_S}
    if url.startswith("pgmq:"):
        return options | {
            # As a URI, a socket would be read as localhost and sslmode dropped.
            "conn_string": conninfo(database),
            "init_extension": False,
            "wait_time_seconds": 0,
            "polling_interval": 0.1,
            "pool_timeout": CONNECT_TIMEOUT_S,
        }
    if url.startswith("redis"):
        return options | {"socket_connect_timeout": CONNECT_TIMEOUT_S, "socket_timeout": 5}
    return options
