"""What a result rests on, and what it leaves out."""

from dataclasses import dataclass

from django.db import models
from django.utils.text import Truncator
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from channels.study.results.cases import Assumed
from radio.paths import PathModel
from stations.terrain import PATH_MODEL_LABELS

_MOST_TILES_NAMED = 12


class NotStudied(models.TextChoices):
    """Revisions of the first release also name `SATELLITE` and `DUCTING`."""

    NO_EARTH_STATIONS = (
        "no-earth-stations",
        _("Satellite earth stations: the register has none at all"),
    )
    MOBILE = "mobile", _("Mobile users of the band")
    SATELLITE = "satellite", _("Satellite earth stations and mobile users of the band")
    DUCTING = "ducting", _("Short-term ducting")
    SEA = "sea", _("Paths over the sea")
    REFLECTIONS = "reflections", _("Reflections")
    SHARED_TOWER = "shared-tower", _("Coupling on a shared tower: make a site survey there")


class Doubt(models.TextChoices):
    """Something unknown that a study made up for with a cautious value."""

    TERRAIN = "terrain", _("missing terrain")
    ASSUMED = "assumed", _("assumed values")
    PATTERN = "pattern", _("an unknown antenna pattern")


@dataclass(frozen=True, kw_only=True)
class Blocks:
    """How many blocks a result has, how many rest on each doubt, and what would settle them."""

    count: int
    sure: int  # those that stand without any doubtful entry
    resting_on: dict[Doubt, int]
    missing_tiles: tuple[str, ...] = ()
    assumed: tuple[Assumed, ...] = ()
    links_with_assumed: str = ""  # the references of the first few
    links_without_pattern: str = ""

    def in_words(self) -> list[tuple[str, str]]:
        """For each doubt, how many blocks rest on it, and what would settle them."""
        lines = []
        for doubt, count in self.resting_on.items():
            figures = {"count": count, "total": self.count, "doubt": doubt.label}
            finding = ngettext(
                "%(count)s of %(total)s rests on %(doubt)s.",
                "%(count)s of %(total)s rest on %(doubt)s.",
                count,
            )
            remedy = self._remedy(doubt).replace("….", "…")  # a list that is cut ends its sentence
            lines.append((finding % figures, remedy))
        return lines

    def _remedy(self, doubt: Doubt) -> str:
        if doubt == Doubt.TERRAIN:
            tiles = Truncator(", ".join(self.missing_tiles)).words(_MOST_TILES_NAMED)
            return _("These tiles would settle it: %(tiles)s.") % {"tiles": tiles}
        if doubt == Doubt.ASSUMED:
            values = ", ".join(str(each.label) for each in self.assumed)
            remedy = _("The real figures would settle it: %(values)s.") % {"values": values}
            links = self.links_with_assumed
        else:
            remedy = str(
                _("An ETSI class, a front-to-back ratio or a maker's pattern would settle it.")
            )
            links = self.links_without_pattern
        if links:
            remedy += " " + _("The register lacks them for %(links)s.") % {"links": links}
        return remedy


@dataclass(frozen=True, kw_only=True)
class Coverage:
    """What a study rests on. Paths are counted where some entry reached the floor."""

    limit_db: float
    floor_db: float
    assumed: tuple[Assumed, ...]  # of the studied link itself
    paths: dict[PathModel, int]
    missing_tiles: tuple[str, ...]  # without them a study usually errs towards blocking
    generated_terrain: bool
    shared_site: bool
    not_studied: tuple[NotStudied, ...] = ()
    blocks: Blocks | None = None  # blocked candidates, or a verdict's blocking receivers

    @property
    def paths_by_label(self) -> list[tuple[str, int]]:
        return [(str(PATH_MODEL_LABELS[model]), count) for model, count in self.paths.items()]
