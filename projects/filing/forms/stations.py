from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from django import forms
from django.utils.translation import gettext as _

from channels.design import End, LinkDesign
from channels.rules.findings import Finding, Problem
from projects.filing.forms.base import HopForm
from projects.relocation import on_its_own_ground
from radio.terrain import Terrain
from stations import ranges
from stations.choices import Side
from stations.fields import LatitudeField, LongitudeField, NumberField, check_position
from stations.spelling import figure
from stations.terrain import current_terrain


class StationsForm(HopForm):
    """The name, position and ground altitude of both ends."""

    field_for_problem = {Problem.NO_NAME: "{side}_name", Problem.NO_POSITION: "{side}_lat"}

    def __init__(self, *args: Any, licensed: LinkDesign | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.licensed = licensed or LinkDesign()
        for side in Side:
            self._add_site_fields(side)
            if self.licensed.end(side).station_id:
                self._add_move_alone_box(side)

    def clean(self) -> None:
        for side in Side:
            check_position(self, f"{side}_lat", f"{side}_lon")
            self._leave_ground_behind(side)

    def report(self, omissions: Iterable[Finding]) -> None:
        """Show omissions on their fields, but blame no latitude for an unreadable longitude."""
        for finding in omissions:
            has_bad_longitude = f"{finding.side}_lon" in self.errors
            if not (finding.code == Problem.NO_POSITION and has_bad_longitude):
                super().report([finding])

    def applied(self) -> LinkDesign:
        a, b = self._end(Side.A), self._end(Side.B)
        if a.position and b.position:  # an azimuth is declared only for want of a far end
            a = replace(a, azimuth_deg=None)
        return replace(self.design, a=a, b=b)

    def ends(self) -> list[tuple[Side, dict[str, forms.BoundField]]]:
        """Each end's fields, with a hint of the ground altitude that the terrain gives."""
        design, terrain = self._shown_design(), current_terrain()
        for side in Side:
            _hint_at_altitude(self[f"{side}_ground_m"], design.end(side), terrain)
        return [(side, self.group(side)) for side in Side]

    def geometry(self) -> list[tuple[Side, End, float | None]]:
        """Each end as the form shows it, with its azimuth."""
        design = self._shown_design()
        return [(side, design.end(side), design.azimuth_deg(side)) for side in Side]

    def _leave_ground_behind(self, side: Side) -> None:
        """Take out of the form an altitude that belongs to the end's former place."""
        name, typed = f"{side}_ground_m", self._end(side)
        is_known_site = self.data.get(f"{side}_apart")  # It brings its own altitude.
        end = on_its_own_ground(typed, self.design.end(side), self.licensed.end(side))
        if end == typed or is_known_site or name in self.errors:
            return
        field = self.fields[name]
        field.widget.attrs["data-was"] = self.data.get(name, "")
        self.cleaned_data[name] = end.ground_m
        self.retype(name, field.prepare_value(end.ground_m) or "")

    def _shown_design(self) -> LinkDesign:
        if self.is_bound:
            return self.applied()
        return self.design

    def _add_site_fields(self, side: Side) -> None:
        at = {"side": side.label}
        fields = {
            "name": forms.CharField(label=_("Name of %(side)s") % at, max_length=200),
            "lat": LatitudeField(label=_("Latitude of %(side)s") % at),
            "lon": LongitudeField(label=_("Longitude of %(side)s") % at),
            "ground_m": NumberField(
                ranges.GROUND_M, unit="m", label=_("Ground altitude at %(side)s (m)") % at
            ),
        }
        for name, field in fields.items():
            self.add(f"{side}_{name}", field, getattr(self.design.end(side), name))

    def _add_move_alone_box(self, side: Side) -> None:
        box = forms.BooleanField(
            label=_("Move only this link"),
            help_text=_(
                "If this is not ticked, a new position moves the station and every other "
                "link that uses it."
            ),
        )
        has_left_station = self.design.end(side).station_id != self.licensed.end(side).station_id
        self.add(f"{side}_alone", box, has_left_station)

    def _end(self, side: Side) -> End:
        station_id = self.licensed.end(side).station_id
        if self.value(f"{side}_alone"):
            station_id = None
        return replace(
            self.design.end(side),
            name=self.value(f"{side}_name") or "",
            lat=self.value(f"{side}_lat"),
            lon=self.value(f"{side}_lon"),
            ground_m=self.value(f"{side}_ground_m"),
            station_id=station_id,
        )


def _hint_at_altitude(field: forms.BoundField, end: End, terrain: Terrain) -> None:
    """Show the terrain's altitude as a placeholder, so that it is never saved as declared."""
    if end.position is None:
        field.help_text = _(
            "Optional. If left empty, it is read from the terrain data, where available."
        )
        return
    ground_m = terrain.elevation_m(*end.position)
    if ground_m is None:
        field.help_text = _(
            "There is no terrain data for this position. Give the altitude if you know it."
        )
        return
    hint = _("The terrain gives %(ground)s m, used if this is empty.")
    field.help_text = hint % {"ground": figure(ground_m)}
    field.field.widget.attrs["placeholder"] = figure(ground_m)
