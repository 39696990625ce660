"""The public register."""

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils import timezone
from django.views.decorators.http import require_safe

from accounts.access import is_member
from channels import register
from channels.earth_stations.design import with_designs
from channels.earth_stations.filters import EarthStationFilter
from channels.pictures import maps
from channels.register import exports, map_features
from channels.register.filters import NEAR_A_TOWN_KM, RegisterFilter
from channels.register.large_exports import file_or_progress
from channels.study.rate_limit import spend_export
from stations.gazetteer import towns_named
from stations.models import Link, LinkVersion
from stations.tables.downloads import download

LINKS_A_PAGE = 25
EARTH_STATIONS_LISTED = 10


@require_safe
def link_list(request: HttpRequest) -> HttpResponse:
    filters = RegisterFilter(request.GET)
    page = Paginator(filters.qs.with_design(), LINKS_A_PAGE).get_page(request.GET.get("page"))
    rows = [(version, register.design_of(version)) for version in page]
    earth_stations = EarthStationFilter(request.GET).qs
    context = {
        "earth_stations": with_designs(earth_stations[:EARTH_STATIONS_LISTED]),
        "earth_station_count": earth_stations.count(),
        "form": filters.form,
        "page": page,
        "rows": rows,
        "towns": towns_named(filters.form.cleaned_data.get("q") or ""),
        "near_km": NEAR_A_TOWN_KM,
    }
    return render(request, "channels/register.html", context)


@require_safe
def link_export(request: HttpRequest, format: str) -> HttpResponseBase:
    if format not in exports.FORMATS:
        raise Http404
    if request.method == "HEAD":
        return download("register", format, iter(()))
    versions = RegisterFilter(request.GET).qs
    spend_export(request, versions.count())
    return file_or_progress(
        request,
        versions,
        format,
        list_path=reverse("channels:register"),
        earth_stations=EarthStationFilter(request.GET).qs,
    )


@require_safe
def link_map(request: HttpRequest, with_links: bool = True) -> HttpResponse:
    versions = RegisterFilter(request.GET).qs if with_links else LinkVersion.objects.none()
    earth_stations = EarthStationFilter(request.GET).qs
    if "bbox" not in request.GET:
        return JsonResponse(map_features.extent(versions, earth_stations))
    try:
        view = map_features.View.parse(request.GET["bbox"])
    except ValueError:
        return JsonResponse({"bbox": "Give west,south,east,north in degrees."}, status=400)
    return JsonResponse(map_features.in_view(versions, earth_stations, view))


@require_safe
def link_detail(request: HttpRequest, pk: int) -> HttpResponse:
    link = get_object_or_404(Link.objects.select_related("operator"), pk=pk)
    versions = {str(v.number): v for v in link.versions.with_design().order_by("number")}
    latest = list(versions.values())[-1]
    version = versions.get(request.GET.get("version", str(latest.number)))
    if version is None:
        raise Http404
    design = register.design_of(version)
    context = {
        "link": link,
        "version": version,
        "latest": latest,
        "design": design,
        "features": maps.hop(design),
        "events": link.events.select_related("version").reverse(),
        "today": timezone.localdate(),
        "is_holder": link.operator is not None and is_member(request.user, link.operator),
    }
    return render(request, "channels/link.html", context)
