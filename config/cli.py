"""`visada`: Django's commands, with the embedded database running for those that use it."""

import os
import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager

import django
from django.conf import settings
from django.core.management import call_command, execute_from_command_line, get_commands
from django.db import OperationalError, connection
from django.db.migrations.executor import MigrationExecutor

from config.postgres import EmbeddedPostgres, PostgresError

WITHOUT_DATABASE = {"check", "compilemessages", "diffsettings", "makemessages", "makemigrations"}
WITHOUT_MIGRATING = {"dbshell", "migrate", "restore", "showmigrations"}


def main() -> None:
    arguments = [argument for argument in sys.argv if argument != "--demo"]
    if arguments != sys.argv:
        os.environ["VISADA_DEMO"] = "1"
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    # Leave by the usual way, so that whatever was started is stopped.
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda number, frame: sys.exit(128 + number))
    try:
        django.setup()
        with database_for(arguments[1:]):
            execute_from_command_line(arguments)
    except (PostgresError, PermissionError) as error:
        sys.exit(f"visada: {error}")
    except OperationalError as error:
        sys.exit(f"visada: the database did not answer: {error}")
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)


@contextmanager
def database_for(arguments: list[str]) -> Iterator[None]:
    command = arguments[0] if arguments else "help"
    if command == "makemigrations":
        warnings.filterwarnings("ignore", "Got an error checking a consistent migration history")
    if command not in get_commands().keys() - WITHOUT_DATABASE or {"-h", "--help"} & {*arguments}:
        yield
    elif settings.VISADA_EMBEDDED_DATABASE:
        server = EmbeddedPostgres(settings.VISADA_HOME)
        with server.running(), closing(connection):
            if command not in WITHOUT_MIGRATING:
                with server.exclusively():
                    migrate_if_needed()
            yield
    else:
        if command == "serve":
            migrate_if_needed()
        elif command not in WITHOUT_MIGRATING and has_pending_migrations():
            sys.exit(
                "visada: the database at DATABASE_URL is not up to date. Run `visada migrate`."
            )
        yield


def has_pending_migrations() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def migrate_if_needed() -> None:
    # Presets and the queue are installed after the last migration: the mark outlives an
    # interruption between the two.
    unfinished = settings.VISADA_HOME / "migrating"
    if unfinished.exists() or has_pending_migrations():
        unfinished.touch()
        call_command("migrate", verbosity=0, skip_checks=True)
        unfinished.unlink()
