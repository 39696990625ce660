"""The terrain, shown: the ground at a point, the profile of a path, and relief for the map."""

from dataclasses import astuple
from functools import partial
from math import floor
from typing import Any

import numpy as np
from django import forms
from django.contrib.auth.decorators import login_required
from django.core.cache.backends.locmem import LocMemCache
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import require_safe
from django.views.decorators.vary import vary_on_headers

from radio import geodesy, hgt
from radio.paths import PathModel, Site, Sites, path_losses
from stations import ranges
from stations.fields import LatitudeField, LongitudeField
from stations.pictures import profile_svg, sketch_path
from stations.pictures.chart import in_both_frames
from stations.pictures.relief import relief_png
from stations.terrain import PATH_MODEL_LABELS, current_terrain

LONGEST_PROFILE_KM = 500

# Not the shared cache: anyone may ask for pictures, which would crowd out its rate limits.
_relief_cache = LocMemCache("relief", {"TIMEOUT": None, "OPTIONS": {"MAX_ENTRIES": 200}})


class PointForm(forms.Form):
    lat = LatitudeField(label=_("Latitude"))
    lon = LongitudeField(label=_("Longitude"))


class SiteForm(forms.Form):
    """One end in the address that `profile_url` writes."""

    name = forms.CharField(label=_("Name"), required=False, max_length=500)
    lat = forms.FloatField(label=_("Latitude"), validators=ranges.LATITUDE_DEG.validators)
    lon = forms.FloatField(label=_("Longitude"), validators=ranges.LONGITUDE_DEG.validators)
    ground_m = forms.FloatField(
        label=_("Ground altitude (m)"), required=False, validators=ranges.GROUND_M.validators
    )
    height_m = forms.FloatField(
        label=_("Antenna height (m)"), validators=ranges.HEIGHT_M.validators
    )

    def add_prefix(self, field_name: str) -> str:
        return f"{self.prefix}_{field_name}"

    def site(self) -> Site:
        return Site(**{key: value for key, value in self.cleaned_data.items() if key != "name"})


@login_required
@require_safe
def ground(request: HttpRequest) -> JsonResponse:
    form = PointForm(request.GET)
    if not form.is_valid():
        return JsonResponse({"error": " ".join(_errors(form))}, status=400)
    lat, lon = form.cleaned_data["lat"], form.cleaned_data["lon"]
    terrain = current_terrain()
    ground_m = terrain.elevation_m(lat, lon)
    tile = hgt.tile_name(min(floor(lat), 89), (floor(lon) + 180) % 360 - 180)
    return JsonResponse(
        {
            "ground_m": None if ground_m is None else round(ground_m, 1),
            "tile": tile,
            "generated": tile in terrain.sources and terrain.sources[tile].generated,
        }
    )


@login_required
@require_safe
@vary_on_headers("HX-Request")
def profile(request: HttpRequest) -> HttpResponse:
    ends = [SiteForm(request.GET, prefix=side) for side in "ab"]
    errors = [f"{str(end.prefix).upper()} · {error}" for end in ends for error in _errors(end)]
    if not errors:
        a, b = (end.site() for end in ends)
        if geodesy.inverse(a.lat, a.lon, b.lat, b.lon)[2] > LONGEST_PROFILE_KM:
            errors.append(_("A profile is at most %(km)d km long.") % {"km": LONGEST_PROFILE_KM})
    if errors:
        return render(request, "stations/profile.html", {"errors": errors}, status=400)

    template = "figure" if "HX-Request" in request.headers else "profile"
    context = _path_context(a, b, *(end.cleaned_data["name"] for end in ends))
    return render(request, f"stations/{template}.html", context)


@require_safe
@cache_control(public=True, max_age=600)
def relief(request: HttpRequest, zoom: int, x: int, y: int) -> HttpResponse:
    terrain = current_terrain()
    draw = partial(relief_png, terrain, zoom, x, y)
    png = _relief_cache.get_or_set(f"{terrain.version}/{zoom}/{x}/{y}", draw)
    return HttpResponse(png, content_type="image/png")


def _path_context(a: Site, b: Site, a_name: str, b_name: str) -> dict[str, Any]:
    terrain = current_terrain()
    sketch = sketch_path(terrain, a, b, a_name=a_name, b_name=b_name)
    losses = path_losses(terrain, a, Sites(*np.array(astuple(b), dtype=float)[:, None]))
    return {
        "sketch": sketch,
        "svg": in_both_frames(partial(profile_svg, sketch, clearance=False)),
        "loss_db": float(losses.loss_db[0]),
        "model": PATH_MODEL_LABELS[PathModel(losses.models[0])],
    }


def _errors(form: forms.Form) -> list[str]:
    return [f"{field.label}: {error}" for field in form for error in field.errors]
