from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from channels.design import End, LinkDesign
from channels.rules.findings import Finding, Problem
from projects.filing.forms.base import HopForm
from stations import ranges
from stations.choices import Side
from stations.fields import LatitudeField, LongitudeField, NumberField, check_position
from stations.spelling import figure
from stations.terrain import current_terrain


class StationsForm(HopForm):
    mends = {Problem.NO_NAME: "{side}_name", Problem.NO_POSITION: "{side}_lat"}

    def __init__(self, *args: Any, licensed: LinkDesign | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.stations = {side: licensed.end(side).station_id for side in Side} if licensed else {}
        for side in Side:
            end, at = self.design.end(side), {"side": side.label}
            fields = {
                "name": forms.CharField(label=_("Name of %(side)s") % at, max_length=200),
                "lat": LatitudeField(label=_("Latitude of %(side)s") % at),
                "lon": LongitudeField(label=_("Longitude of %(side)s") % at),
                "ground_m": NumberField(
                    ranges.GROUND_M, unit="m", label=_("Ground altitude at %(side)s (m)") % at
                ),
            }
            for name, field in fields.items():
                self.add(f"{side}_{name}", field, getattr(end, name))
            if station_id := self.stations.get(side):
                alone = forms.BooleanField(
                    label=_("Move only this link"),
                    help_text=_(
                        "Otherwise a new position moves the station with every link on it."
                    ),
                )
                self.add(f"{side}_alone", alone, end.station_id != station_id)

    def clean(self) -> None:
        for side in Side:
            check_position(self, f"{side}_lat", f"{side}_lon")

    def report(self, omissions: Iterable[Finding]) -> None:
        """A longitude that cannot be read is no fault of its latitude."""
        super().report(
            each
            for each in omissions
            if each.code != Problem.NO_POSITION or f"{each.side}_lon" not in self.errors
        )

    def applied(self) -> LinkDesign:
        a, b = self._end(Side.A), self._end(Side.B)
        if a.position and b.position:  # an azimuth is declared only for want of a far end
            a = replace(a, azimuth_deg=None)
        return replace(self.design, a=a, b=b)

    def ends(self) -> list[tuple[Side, dict[str, forms.BoundField]]]:
        """The terrain's altitude is a placeholder, so that it is never saved as declared."""
        design = self.applied() if self.is_bound else self.design
        terrain = current_terrain()
        for side in Side:
            position = design.end(side).position
            ground_m = terrain.elevation_m(*position) if position else None
            field = self[f"{side}_ground_m"]
            if ground_m is not None:
                field.field.widget.attrs["placeholder"] = figure(ground_m)
                field.help_text = _("The terrain gives %(ground)s m, used if this is empty.") % {
                    "ground": figure(ground_m)
                }
            elif position:
                field.help_text = _("There is no terrain here: give the altitude if you know it.")
            else:
                field.help_text = _("Optional: it comes from the terrain, where there is some.")
        return [(side, self.group(side)) for side in Side]

    def geometry(self) -> list[tuple[Side, End, float | None]]:
        design = self.applied() if self.is_bound else self.design
        return [(side, design.end(side), design.azimuth_deg(side)) for side in Side]

    def _end(self, side: Side) -> End:
        return replace(
            self.design.end(side),
            name=self.value(f"{side}_name") or "",
            lat=self.value(f"{side}_lat"),
            lon=self.value(f"{side}_lon"),
            ground_m=self.value(f"{side}_ground_m"),
            station_id=None if self.value(f"{side}_alone") else self.stations.get(side),
        )
