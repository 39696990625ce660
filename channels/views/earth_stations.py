"""The earth stations of the public register."""

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe

from channels.earth_stations.design import EarthStationDesign, with_designs
from channels.earth_stations.filters import EarthStationFilter
from channels.models import EarthStation
from channels.pictures import maps
from channels.register import exports
from channels.study.rate_limit import spend_export
from stations.tables.downloads import download

STATIONS_A_PAGE = 25


@require_safe
def station_list(request: HttpRequest) -> HttpResponse:
    filters = EarthStationFilter(request.GET)
    page = Paginator(filters.qs, STATIONS_A_PAGE).get_page(request.GET.get("page"))
    context = {"form": filters.form, "page": page, "earth_stations": with_designs(page)}
    return render(request, "channels/earth_stations/list.html", context)


@require_safe
def station_export(request: HttpRequest, format: str) -> HttpResponseBase:
    if format not in exports.FORMATS:
        raise Http404
    if request.method == "HEAD":
        return download("earth-stations", format, iter(()))
    versions = EarthStationFilter(request.GET).qs
    spend_export(request, versions.count())
    return exports.earth_stations_response(versions, format)


@require_safe
def find_station(request: HttpRequest) -> HttpResponse:
    reference = request.GET.get("reference", "")
    if "\0" in reference:
        raise Http404
    return redirect(get_object_or_404(EarthStation, reference=reference))


@require_safe
def station_detail(request: HttpRequest, pk: int) -> HttpResponse:
    station = get_object_or_404(EarthStation, pk=pk)
    versions = {str(each.number): each for each in station.versions.order_by("number")}
    latest = list(versions.values())[-1]
    version = versions.get(request.GET.get("version", str(latest.number)))
    if version is None:
        raise Http404
    design = EarthStationDesign.of(version)
    context = {
        "station": station,
        "version": version,
        "latest": latest,
        "design": design,
        "features": maps.dish(design, design.name or station.reference),
        "events": station.events.select_related("version").reverse(),
    }
    return render(request, "channels/earth_stations/station.html", context)
