"""The release's installation, restored and migrated by today's code."""

from contextlib import contextmanager
from datetime import datetime, timedelta

import pytest
import time_machine
from django.conf import global_settings
from django.contrib.contenttypes.models import ContentType
from django.core.management import call_command
from django.db import connection
from django.test import override_settings

from config import settings as product_settings
from tests.release.recorded import BACKUP, EXPECTED

DAY_AFTER_THE_RECORDING = datetime.fromisoformat(EXPECTED["moment"]) + timedelta(days=1)


def connect_to(name):
    connection.close()
    connection.settings_dict["NAME"] = name
    ContentType.objects.clear_cache()


@contextmanager
def database_of_its_own(django_db_blocker):
    """Points Django at a new, empty database. Yields a connection to the usual one."""
    usual = connection.copy()
    name = f"{usual.settings_dict['NAME']}_release"
    with django_db_blocker.unblock(), usual.cursor() as cursor:
        cursor.execute(f"DROP DATABASE IF EXISTS {name}")
        cursor.execute(f"CREATE DATABASE {name}")
    connect_to(name)
    try:
        yield usual
    finally:
        connect_to(usual.settings_dict["NAME"])
        with django_db_blocker.unblock(), usual.cursor() as cursor:
            cursor.execute(f"DROP DATABASE {name} WITH (FORCE)")
        usual.close()


@pytest.fixture(scope="module")
def upgraded(django_db_setup, django_db_blocker, tmp_path_factory):
    """Gives a connection to the usual test database, which holds Celery's queues."""
    hashers = getattr(product_settings, "PASSWORD_HASHERS", global_settings.PASSWORD_HASHERS)
    as_installed = override_settings(
        SECRET_KEY=EXPECTED["secret_key"],
        PASSWORD_HASHERS=hashers,
        MEDIA_ROOT=tmp_path_factory.mktemp("uploads"),
    )
    with (
        as_installed,
        time_machine.travel(DAY_AFTER_THE_RECORDING),
        database_of_its_own(django_db_blocker) as usual,
    ):
        with django_db_blocker.unblock():
            call_command("restore", BACKUP)
        yield usual
