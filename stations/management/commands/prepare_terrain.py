from contextlib import suppress
from typing import Any

from django.core.management.base import BaseCommand, CommandError
from django.utils.translation import ngettext

from radio import hgt
from stations.terrain import current_terrain
from stations.terrain.tiles import explain


class Command(BaseCommand):
    help = "Check every terrain tile and fill this machine's cache, so that no study waits for it."

    def handle(self, *args: Any, **options: Any) -> None:
        terrain, ready = current_terrain(), 0
        for name in sorted(terrain.sources):
            with suppress(hgt.TileError):  # listed below, with the misnamed files
                terrain.grid(name)
                ready += 1
        summary = ngettext("%(count)d tile is ready.", "%(count)d tiles are ready.", ready)
        self.stdout.write(summary % {"count": ready})
        if faults := terrain.faults():
            raise CommandError("\n".join(map(explain, faults)))
