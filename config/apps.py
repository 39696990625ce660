from importlib import import_module
from typing import Any

from django.apps import AppConfig, apps
from django.conf import settings
from django.core.management import call_command
from django.db import connection, transaction
from django.db.models.signals import post_migrate


class Config(AppConfig):
    name = "config"

    def ready(self) -> None:
        import_module("config.celery")
        # The signal is sent only for apps that have models.
        post_migrate.connect(install_cache_and_queue, sender=apps.get_app_config("accounts"))


def install_cache_and_queue(**kwargs: Any) -> None:
    call_command("createcachetable", verbosity=0)
    if settings.CELERY_BROKER_URL.startswith("pgmq:"):
        install_queue()


def install_queue() -> None:
    from pgmq.install import get_embedded_install_sql

    with transaction.atomic(), connection.cursor() as cursor:
        cursor.execute("SELECT to_regnamespace('pgmq') IS NULL")
        if cursor.fetchone()[0]:
            cursor.execute(get_embedded_install_sql())
