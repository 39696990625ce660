"""The public catalogue. A proposed model appears only once it has been accepted."""

from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import timezone
from django.views.decorators.http import require_safe

from stations.models import Antenna, Radio
from stations.pictures import pattern_svg

PAGE_SIZE = 50


@require_safe
def antennas(request: HttpRequest) -> HttpResponse:
    return _list(request, "stations/catalogue/antennas.html", Antenna.objects.accepted())


@require_safe
def radios(request: HttpRequest) -> HttpResponse:
    return _list(request, "stations/catalogue/radios.html", Radio.objects.accepted())


@require_safe
def antenna(request: HttpRequest, pk: int) -> HttpResponse:
    item = get_object_or_404(Antenna.objects.accepted(), pk=pk)
    svg = pattern_svg(item.gain_dbi, item.envelope, item.antenna_class, item.front_to_back_db)
    context = {"item": item, "svg": svg, "today": timezone.localdate()}
    return render(request, "stations/catalogue/antenna.html", context)


def _list(request: HttpRequest, template: str, items: QuerySet) -> HttpResponse:
    search = request.GET.get("q", "").replace("\0", "")[:100]
    for word in search.split():
        items = items.filter(
            Q(manufacturer__mentions=word)
            | Q(model__mentions=word)
            | Q(homologation__contains=word.replace("-", "") or word)
        )
    page = Paginator(items, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {"page": page, "search": search, "today": timezone.localdate()}
    return render(request, template, context)
