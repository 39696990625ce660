"""The public catalogue. A proposed model appears only once it has been accepted."""

from functools import partial

from django.core.paginator import Paginator
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.utils.cache import patch_cache_control
from django.views.decorators.http import require_safe

from accounts.access import operators_of
from stations.catalogue import picker
from stations.models import Antenna, Radio
from stations.models.catalogue import MOST_SEARCH_LETTERS, CatalogueQuerySet
from stations.pictures import pattern_svg
from stations.pictures.chart import in_both_frames

PAGE_SIZE = 50


@require_safe
def antennas(request: HttpRequest) -> HttpResponse:
    listed = Antenna.objects.accepted().without_patterns()
    return _list(request, "stations/catalogue/antennas.html", listed)


@require_safe
def radios(request: HttpRequest) -> HttpResponse:
    return _list(request, "stations/catalogue/radios.html", Radio.objects.accepted())


@require_safe
def antenna(request: HttpRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(Antenna.objects.accepted(), pk=pk)
    figures = (item.gain_dbi, item.envelope, item.antenna_class, item.front_to_back_db)
    svg = in_both_frames(partial(pattern_svg, *figures))
    context = {"item": item, "svg": svg, "today": timezone.localdate()}
    return render(request, "stations/catalogue/antenna.html", context)


@require_safe
def radio(request: HttpRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(Radio.objects.accepted(), pk=pk)
    context = {"item": item, "today": timezone.localdate()}
    return render(request, "stations/catalogue/radio.html", context)


@require_safe
def search_antennas(request: HttpRequest) -> JsonResponse:
    return _search(request, Antenna)


@require_safe
def search_radios(request: HttpRequest) -> JsonResponse:
    return _search(request, Radio)


def _list(request: HttpRequest, template: str, items: CatalogueQuerySet) -> HttpResponse:
    search = request.GET.get("q", "").replace("\0", "")[:MOST_SEARCH_LETTERS]
    page = Paginator(items.matching(search), PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"page": page, "search": search, "today": timezone.localdate()}
    return render(request, template, context)


def _search(request: HttpRequest, catalogue: type[Antenna] | type[Radio]) -> JsonResponse:
    """What a picker lists for the words `q`, or the one model `id`."""
    operator_id = picker.as_id(request.GET.get("operator"))
    if operator_id and not operators_of(request.user).filter(pk=operator_id).exists():
        operator_id = None
    items = picker.offered(catalogue, operator_id, request.GET.get("system", ""))
    if "id" in request.GET:
        items = items.filter(pk=picker.as_id(request.GET["id"]))
    found = list(items.matching(request.GET.get("q", ""))[: picker.LISTED + 1])
    models = []
    for item in found[: picker.LISTED]:
        models.append({"id": item.pk, "name": str(item), "figures": picker.figures_of(item)})
    response = JsonResponse({"models": models, "more": len(found) > picker.LISTED})
    patch_cache_control(response, private=True, no_cache=True)
    return response
