from importlib import import_module
from typing import Any

from django.apps import AppConfig, apps
from django.conf import settings
from django.core.files.storage import Storage, storages
from django.core.management import call_command
from django.db import connection, transaction
from django.db.models.signals import post_migrate

from config.background.broker import is_database_queue
from config.environment.language import gettext as _
from config.environment.variables import Variables


class Config(AppConfig):
    name = "config"

    def ready(self) -> None:
        import_module("config.celery")
        check_storage()
        # The signal is sent only for apps that have models.
        post_migrate.connect(install_cache_and_queue, sender=apps.get_app_config("accounts"))


def check_storage() -> None:
    """Stop unless the backend of VISADA_STORAGE can be built. Nothing is read or written."""
    env = Variables()
    try:
        if not isinstance(storages["default"], Storage):
            env.refuse("VISADA_STORAGE", _("Its BACKEND is not one of Django's storages."))
    except Exception as error:  # Each backend has errors of its own.
        env.refuse("VISADA_STORAGE", str(error))
    env.stop_if_wrong()


def install_cache_and_queue(**kwargs: Any) -> None:
    call_command("createcachetable", verbosity=0)
    if is_database_queue(settings.CELERY_BROKER_URL):
        install_queue()


def install_queue() -> None:
    from pgmq.install import get_embedded_install_sql

    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT to_regnamespace('pgmq') IS NULL")
        if cursor.fetchone()[0]:
            cursor.execute(get_embedded_install_sql())
