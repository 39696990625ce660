from typing import Any

from django.apps import AppConfig
from django.db import connection
from django.db.models.signals import post_migrate
from django.utils.translation import gettext_lazy as _


class ChannelsConfig(AppConfig):
    name = "channels"
    verbose_name = _("Channels")

    def ready(self) -> None:
        from channels.register import ownership  # noqa: F401 (it connects its receivers)

        post_migrate.connect(_create_presets, sender=self)


def _create_presets(**signal: Any) -> None:
    from channels import models
    from channels.plans import presets

    if models.RuleSet._meta.db_table in connection.introspection.table_names():
        presets.create_presets()
