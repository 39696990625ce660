"""`visada`: Django's commands, with the embedded database running for those that use it."""

import io
import os
import signal
import sys
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from importlib import metadata
from typing import Any, NoReturn

import django
from django.conf import settings
from django.core.management import (
    BaseCommand,
    CommandError,
    ManagementUtility,
    call_command,
    get_commands,
)
from django.db import DatabaseError, InterfaceError, OperationalError, connection
from django.db.migrations.executor import MigrationExecutor
from django.utils import translation
from psycopg.errors import DiskFull

from accounts.errors import Refused
from config.database.embedded import EmbeddedPostgres, PostgresError
from config.environment.language import cause_of, settle_language, terminal_language
from config.environment.language import gettext as _

WITHOUT_DATABASE = {"check", "compilemessages", "diffsettings", "makemessages", "makemigrations"}
WITHOUT_MIGRATING = {"dbshell", "migrate", "restore", "showmigrations"}
OWN_APPS = {"accounts", "channels", "config", "projects", "stations"}
IN_THE_SITES_LANGUAGE = {"load_demo", "shell"}  # what they store is read on the site


def main() -> None:
    if sys.argv[1:] == ["--version"]:
        sys.stdout.write(f"Visada {metadata.version('visada')} (Django {django.__version__})\n")
        return
    arguments = [argument for argument in sys.argv if argument != "--demo"]
    if arguments != sys.argv:
        os.environ["VISADA_DEMO"] = "1"
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    settle_language(arguments[1] if arguments[1:] else "")
    # Leave by the usual way, so that whatever was started is stopped.
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda number, frame: sys.exit(128 + number))
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="replace")  # A terminal may lack "…" or an accent.
    try:
        django.setup()
        with database_for(arguments[1:]):
            Commands(arguments).execute()
        if sys.stdout:
            sys.stdout.flush()
    except (Refused, PostgresError, OSError, DatabaseError, InterfaceError) as error:
        if "--traceback" in arguments:
            raise
        stop(explained(error))
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)


class Commands(ManagementUtility):
    """Runs each command in one language, from its first word to its refusal."""

    def fetch_command(self, subcommand: str) -> BaseCommand:
        command = super().fetch_command(subcommand)
        execute = command.execute

        def execute_in_one_language(*args: Any, **options: Any) -> Any:
            with translation.override(language_of(subcommand)):
                try:
                    return execute(*args, **options)
                except CommandError as error:
                    if options.get("traceback"):
                        raise
                    stop(worded(error), error.returncode)

        command.execute = execute_in_one_language  # type: ignore[method-assign]
        return command


def language_of(command: str) -> str:
    """The terminal's language, but English where the words are Django's, which has no other."""
    if command in IN_THE_SITES_LANGUAGE:
        return settings.LANGUAGE_CODE
    if command == "create_authority" or get_commands()[command] not in OWN_APPS:
        return "en"
    return terminal_language()


def worded(refusal: CommandError) -> str:
    """A command's refusal, with the system's reason, which is always English, translated."""
    cause = refusal.__cause__
    if isinstance(cause, OSError) and cause.strerror:
        return str(refusal).replace(cause.strerror, cause_of(cause))
    return str(refusal)


def explained(error: Exception) -> str:
    if isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        return f"{place}{cause_of(error)}."
    if not isinstance(error, (DatabaseError, InterfaceError)):
        return str(error)
    if isinstance(error.__cause__, DiskFull):
        message = _("the database's disk is full: %(error)s")
    elif isinstance(error, (OperationalError, InterfaceError)):
        message = _("the database did not answer: %(error)s")
    else:
        message = _("the database refused: %(error)s")
    explanation = message % {"error": str(error).strip()}
    if settings.VISADA_EMBEDDED_DATABASE:
        return explanation
    return explanation + "\n" + _("It is the one that DATABASE_URL names.")


def stop(reason: str, status: int = 1) -> NoReturn:
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        sys.stdout = None  # Or Python would fail to write it once more, and exit with 120.
    sys.stderr.write(f"visada: {reason}\n")
    sys.exit(status)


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
            stop(_("the database at DATABASE_URL is not up to date. Run `visada migrate`."))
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
