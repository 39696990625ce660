"""What a result rests on, and what it leaves out."""

from dataclasses import dataclass

from django.db import models
from django.utils.translation import gettext_lazy as _

from channels.study.results.cases import Assumed
from radio.paths import PathModel
from stations.terrain import PATH_MODEL_LABELS


class NotStudied(models.TextChoices):
    SATELLITE = "satellite", _("Satellite earth stations and mobile users of the band")
    DUCTING = "ducting", _("Short-term ducting")
    SEA = "sea", _("Paths over the sea")
    REFLECTIONS = "reflections", _("Reflections")
    SHARED_TOWER = "shared-tower", _("Coupling on a shared tower: make a site survey there")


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
    not_studied: tuple[NotStudied, ...] = tuple(NotStudied)

    @property
    def paths_by_label(self) -> list[tuple[str, int]]:
        return [(str(PATH_MODEL_LABELS[model]), count) for model, count in self.paths.items()]
