import re
import time
from collections import Counter, defaultdict
from collections.abc import Collection
from typing import Any

from django.core.management import BaseCommand, CommandError, CommandParser
from django.utils.text import Truncator
from django.utils.translation import gettext as _
from tqdm import tqdm

from accounts.errors import Refused
from channels.register import terrain_needs
from stations.models import FetchedTile
from stations.terrain import current_terrain, fetching, squares
from stations.terrain.fetching import State
from stations.terrain.source import require_source

_PAUSE_S = 0.2
_MOST_TILES_NAMED = 20


class Command(BaseCommand):
    help = "Fetch each missing terrain tile within reach of the register, or of a place."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        # Otherwise argparse takes "-23.5,-46.6" for an option that it does not know.
        parser._negative_number_matcher = re.compile(r"-\.?\d")
        parser.add_argument(
            "--around",
            action="append",
            metavar="LAT,LON",
            help="a place in decimal degrees, as -23.55,-46.63; may be repeated",
        )
        parser.add_argument("--brazil", action="store_true", help="the whole country")

    def handle(self, *, around: list[str] | str | None, brazil: bool, **options: Any) -> None:
        places = [around] if isinstance(around, str) else around or []
        needed = _needed(places, brazil)
        try:
            source = require_source()
        except Refused as refusal:
            raise CommandError(refusal) from refusal
        if not needed:
            self.stdout.write(_("The register is empty. Import it, or give --around or --brazil."))
            return

        terrain = current_terrain()
        missing = {name for name in self._bar(needed, _("Checking")) if not terrain.is_whole(name)}
        counts = {"needed": len(needed), "missing": len(missing)}
        self.stdout.write(_("Tiles needed: %(needed)d. Missing: %(missing)d.") % counts)
        if missing:
            self.stdout.write(_("Source: %(url)s") % {"url": source.shown_url})
            fetching.forget_lost(missing)
            fetching.put_in_line(missing)
            self._work_the_line(missing)
            self._report(missing)

    def _work_the_line(self, names: Collection[str]) -> None:
        """A worker may be fetching the same tiles, so progress is read from their rows."""
        waiting = FetchedTile.objects.waiting().filter(name__in=names)
        with self._bar(names, _("Fetching")) as bar:
            while left := waiting.count():
                bar.update(len(names) - left - bar.n)
                if not fetching.fetch_next(among=names):
                    time.sleep(_PAUSE_S)

    def _bar(self, names: Collection[str], title: str) -> tqdm:
        """Shown only on a terminal."""
        return tqdm(sorted(names), desc=title, unit="", leave=False, disable=None)

    def _report(self, names: Collection[str]) -> None:
        tiles = FetchedTile.objects.filter(name__in=names)
        counts = Counter(tile.state for tile in tiles)
        for state in State:
            if counts[state]:
                self.stdout.write(f"{state.label}: {counts[state]}")
        by_explanation = defaultdict(list)
        for tile in tiles.unsuccessful():
            by_explanation[tile.explanation].append(tile.name)
        for explanation, failed in by_explanation.items():
            named = Truncator(", ".join(failed)).words(_MOST_TILES_NAMED)
            self.stdout.write(f"  {explanation} {named}")

        if counts[State.FAILED] or counts.total() < len(names):
            raise CommandError(_("Some tiles were not fetched. Run this again to carry on."))
        # A mirror may hold only part of the country. One that has given nothing is mistyped.
        if counts[State.ABSENT] and not FetchedTile.objects.filter(state=State.HELD).exists():
            raise CommandError(_("The source has none of these tiles. Check its address."))


def _needed(places: list[str], brazil: bool) -> set[str]:
    if not (places or brazil):
        return terrain_needs.tiles_within_reach()
    names = set(squares.of_brazil()) if brazil else set()
    for place in places:
        names |= squares.around(*_position(place), terrain_needs.longest_reach_km())
    return names


def _position(text: str) -> tuple[float, float]:
    refusal = CommandError(
        _("--around takes a latitude and a longitude in decimal degrees, as -23.55,-46.63.")
    )
    try:
        lat, lon = map(float, text.replace("−", "-").split(","))
    except ValueError:
        raise refusal from None
    if not (abs(lat) <= 90 and abs(lon) <= 180):
        raise refusal
    return lat, lon
