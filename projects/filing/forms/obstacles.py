from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from channels.choices import ObstacleKind
from channels.design import LinkDesign, Obstacle
from channels.engineering.designs.requests import MOST_OBSTACLES
from channels.engineering.hop_path import LONGEST_HOP_KM
from projects.filing.forms.base import DraftForm
from stations import ranges
from stations.fields import NumberField
from stations.ranges import Range
from stations.spelling import figure


class ObstacleForm(DraftForm):
    """Trees or a building to add to a hop's profile. Left empty, it is valid and adds nothing."""

    use_required_attribute = False

    kind = forms.TypedChoiceField(
        label=_("Obstacle"),
        choices=ObstacleKind,
        coerce=ObstacleKind,
        initial=ObstacleKind.TREES,
        required=False,
    )
    distance_km = NumberField(
        Range(0, LONGEST_HOP_KM), unit="km", label=_("Distance from A (km)"), required=False
    )
    height_m = NumberField(
        ranges.HEIGHT_M, unit="m", label=_("Height above the ground (m)"), required=False
    )

    def __init__(self, *args: Any, design: LinkDesign, must_be_filled: bool = False) -> None:
        super().__init__(*args)
        self.design = design
        for name in ("distance_km", "height_m"):
            self.fields[name].required = must_be_filled or self.is_filled

    @property
    def is_filled(self) -> bool:
        return any(self.data.get(name, "").strip() for name in ("distance_km", "height_m"))

    def clean_distance_km(self) -> float | None:
        distance_km, length_km = self.value("distance_km"), self.design.distance_km
        if distance_km is None:
            return None
        if length_km is None:
            raise forms.ValidationError(_("The path profile needs both stations."))
        if not 0 < distance_km < length_km:
            message = _("It must lie between the two ends, which are %(length)s km apart.")
            raise forms.ValidationError(message % {"length": figure(length_km, 2)})
        return distance_km

    def clean_height_m(self) -> float | None:
        if self.value("height_m") == 0:
            raise forms.ValidationError(_("Give its height above the ground."))
        return self.value("height_m")

    def clean(self) -> None:
        if self.is_filled and len(self.design.obstacles) >= MOST_OBSTACLES:
            message = _("A hop has at most %(count)s obstacles. Keep the highest ones.")
            raise forms.ValidationError(message % {"count": MOST_OBSTACLES})

    def unread(self) -> dict[str, str]:
        """Every text in the form: none of it is a value until the obstacle is added."""
        return self.texts() if self.is_filled else {}

    def applied(self) -> LinkDesign:
        """The hop with the valid form's obstacle, in order of distance. A repeat counts once."""
        added = Obstacle(
            kind=self.value("kind") or ObstacleKind.TREES,
            distance_km=self.value("distance_km"),
            height_m=self.value("height_m"),
        )
        distinct = dict.fromkeys([*self.design.obstacles, added])
        obstacles = sorted(distinct, key=lambda obstacle: obstacle.distance_km)
        return replace(self.design, obstacles=tuple(obstacles))
