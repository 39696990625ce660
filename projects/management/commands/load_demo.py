from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError
from django.db import transaction

from accounts.demo import create_cast
from channels.register.lock import lock_band
from projects.demo.network import create_relief
from projects.demo.stories import create_stories
from stations.models import Link


class Command(BaseCommand):
    help = "Fill an empty demo with fictional operators, links and projects."

    @transaction.atomic
    def handle(self, *args: Any, **options: Any) -> None:
        if not settings.VISADA_DEMO:
            raise CommandError("Demo data lives apart from real data: add --demo.")
        lock_band()
        create_relief()
        cast = create_cast()
        if Link.objects.filter(reference="DEMO-001").exists():
            return
        create_stories(cast)
