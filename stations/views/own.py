"""An operator's own stations."""

from collections.abc import Iterator
from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.decorators import login_required
from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_POST

from accounts.access import operators_of, signed_in
from accounts.forms import refusal_shown_on
from stations import kml, own, ranges
from stations.fields import LatitudeField, LongitudeField, NumberField, check_position
from stations.models import Station
from stations.tables.downloads import download, table_response
from stations.uploads import (
    TABLE_TYPES,
    LimitedFileField,
    OperatorChoiceForm,
    UploadForm,
    show_remarks,
    template_response,
)


class FilterForm(OperatorChoiceForm):
    q = forms.CharField(label=_("Name"), max_length=200, required=False, widget=forms.SearchInput)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        operator: Any = self.fields["operator"]
        operator.required, operator.empty_label = False, _("All my operators")


class StationForm(forms.Form):
    name = forms.CharField(label=_("Name"), max_length=200)
    lat = LatitudeField(label=_("Latitude"), help_text=_("As −22.9068 or 22°54′24″ S."))
    lon = LongitudeField(label=_("Longitude"), help_text=_("As −43.1729 or 43°10′22″ W."))
    ground_m = NumberField(
        ranges.GROUND_M,
        unit="m",
        label=_("Ground altitude (m, optional)"),
        help_text=_("If you move the station and leave this as it is, the terrain's is used."),
        required=False,
    )

    def clean(self) -> None:
        check_position(self)


class NewStationForm(StationForm, OperatorChoiceForm):
    pass


class StationsFileForm(UploadForm, OperatorChoiceForm):
    file = LimitedFileField(
        types=f"{TABLE_TYPES},.kml,.kmz",
        help_text=_("A table (CSV, TSV, XLSX or ODS), or pins from Google Earth (KML or KMZ)."),
    )
    move = forms.BooleanField(
        label=_("Move my stations to the positions that the file gives for their names"),
        required=False,
    )


@login_required
def mine(request: HttpRequest) -> HttpResponse:
    form, stations = _filtered(request)
    page = Paginator(stations, 50).get_page(request.GET.get("page"))
    context = {
        "form": form,
        "page": page,
        "operator_count": operators_of(request.user).count(),
        "features": [_feature(station) for station in page],
    }
    return render(request, "stations/own/list.html", context)


@login_required
def export(request: HttpRequest, format: str) -> StreamingHttpResponse:
    _form, stations = _filtered(request)
    name = str(_("stations"))
    if format == "kml":
        return download(name, format, kml.document(name, _pins(stations)))
    rows = stations.values_list(*own.STATION_TABLE.by_key).iterator()
    return table_response(name, format, own.STATION_TABLE.headings, rows)


@login_required
def template(request: HttpRequest, format: str) -> StreamingHttpResponse:
    return template_response(str(_("stations")), format, own.STATION_TABLE)


@login_required
def add(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if not operators_of(user).exists():
        return redirect("stations:mine")
    form = NewStationForm(request.POST or None, user=user, initial=_chosen_operator(request))
    if form.is_valid():
        with refusal_shown_on(form):
            station = own.add_station(**form.cleaned_data, by=user)
            messages.success(request, _("%(name)s was added.") % {"name": station})
            return redirect("stations:mine")
    return render(request, "stations/own/form.html", {"form": form})


@login_required
def edit(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    station = get_object_or_404(own.stations_of(user), pk=pk)
    form = StationForm(request.POST or None, initial=vars(station))
    if form.is_valid():
        with refusal_shown_on(form):
            own.change_station(station=station, **form.cleaned_data, by=user)
            messages.success(request, _("The station was saved."))
            return redirect("stations:mine")
    ends = station.ends.filter(version__valid_to=None).select_related("version__link")
    context = {
        "form": form,
        "station": station,
        "page": Paginator(ends.order_by("pk"), 50).get_page(request.GET.get("page")),
        "features": [_feature(station)],
    }
    return render(request, "stations/own/form.html", context)


@login_required
@require_POST
def delete(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    station = get_object_or_404(own.stations_of(user), pk=pk)
    own.delete_station(station=station, by=user)
    messages.success(request, _("%(name)s was deleted.") % {"name": station})
    return redirect("stations:mine")


@login_required
def upload(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    if not operators_of(user).exists():
        return redirect("stations:mine")
    form = StationsFileForm(
        request.POST or None, request.FILES or None, user=user, initial=_chosen_operator(request)
    )
    if form.is_valid():
        with form.showing_refusals():
            rows, remarks = own.read_stations(form.cleaned_data.pop("file"))
            result = own.import_stations(rows=rows, **form.cleaned_data, by=user)
            summary = _("Added: %(added)d. Updated: %(updated)d. Unchanged: %(unchanged)d.")
            messages.success(request, summary % vars(result))
            if result.in_use:
                warning = _(
                    "These differ in the file, but carry licensed links and were left as they "
                    "are: %(names)s."
                )
                messages.warning(request, warning % {"names": ", ".join(result.in_use)})
            show_remarks(request, [*remarks, *result.remarks])
            return redirect("stations:mine")
    context = {"form": form, "layout": own.STATION_TABLE}
    return render(request, "stations/own/upload.html", context)


def _filtered(request: HttpRequest) -> tuple[FilterForm, QuerySet[Station]]:
    form = FilterForm(request.GET, user=signed_in(request))
    stations = own.stations_of(signed_in(request)).select_related("operator").order_by("name", "pk")
    if not form.is_valid():
        return form, stations.none()
    if operator := form.cleaned_data["operator"]:
        stations = stations.filter(operator=operator)
    return form, stations.filter(name__mentions=form.cleaned_data["q"])


def _chosen_operator(request: HttpRequest) -> dict[str, Any]:
    return {"operator": request.GET.get("operator")}


def _pins(stations: QuerySet[Station]) -> Iterator[str]:
    for station in stations.iterator():
        facts = {} if station.ground_m is None else {"ground_m": station.ground_m}
        yield kml.pin(station.name, (station.lat, station.lon, None), facts)


def _feature(station: Station) -> dict[str, Any]:
    return {
        "type": "Feature",
        "geometry": {"type": "Point", "coordinates": [station.lon, station.lat]},
        "properties": {
            "style": "own",
            "label": str(station),
            "url": reverse("stations:edit", args=[station.pk]),
        },
    }
