from pathlib import PurePosixPath
from typing import Any

from django import forms
from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse, Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.template.loader import render_to_string
from django.urls import URLPattern, path, reverse
from django.utils.html import format_html
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from radio.nsma import AntennaFile
from stations import ranges
from stations.admin.catalogue_tables import CatalogueTablesAdmin
from stations.catalogue.homologation import check_certificate, parse_homologation
from stations.catalogue.patterns import PatternFileField
from stations.fields import DateField, NumberField
from stations.models import Antenna, Radio
from stations.models.catalogue import CatalogueItem
from stations.pictures import pattern_svg
from stations.spelling import figure

GAIN_TOLERANCE_DB = 1.5

_RANGES = {
    "gain_dbi": ranges.GAIN_DBI,
    "front_to_back_db": ranges.FRONT_TO_BACK_DB,
    "diameter_m": ranges.DIAMETER_M,
    "beamwidth_deg": ranges.BEAMWIDTH_DEG,
    "bandwidth_mhz": ranges.BANDWIDTH_MHZ,
    "min_power_dbm": ranges.POWER_DBM,
    "max_power_dbm": ranges.POWER_DBM,
    "threshold_dbm": ranges.THRESHOLD_DBM,
    "capacity_mbps": ranges.CAPACITY_MBPS,
}
_APPROVAL: Any = (
    _("Homologation"),
    {
        "fields": [
            "homologation",
            "homologated_until",
            "certificate",
            "stored_certificate",
            "accepted",
            "proposed_by",
        ]
    },
)


class CatalogueForm(forms.ModelForm):
    homologation = forms.CharField(
        label=_("Homologation number"), required=False, help_text=_("As in 03079-12-00324.")
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial["homologation"] = self.instance.homologation_display

    def clean_homologation(self) -> str:
        typed = self.cleaned_data["homologation"]
        return typed and parse_homologation(typed)

    def clean_certificate(self) -> Any:
        file = self.cleaned_data["certificate"]
        if isinstance(file, UploadedFile):
            check_certificate(file)
        return file


class AntennaForm(CatalogueForm):
    FILLED_FROM_FILE = ("manufacturer", "model", "gain_dbi", "beamwidth_deg")

    pattern_file = PatternFileField(
        label=_("Pattern file"),
        required=False,
        help_text=_(
            "The maker's NSMA file (.adf). It fills in the maker, model, gain and beamwidth where "
            "they are left empty, and every later study of this antenna uses its envelope."
        ),
    )
    remove_pattern = forms.BooleanField(label=_("Remove the maker's envelope"), required=False)

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # The file may give them, so it is `clean` that asks for those still missing.
        self.needed = [name for name in self.FILLED_FROM_FILE if self.fields[name].required]
        for name in self.needed:
            self.fields[name].required = False

    def clean(self) -> dict[str, Any]:
        super().clean()
        values = self.cleaned_data
        if values["remove_pattern"]:
            self.instance.envelope = None
        if file := values.get("pattern_file"):
            self._take_from(file)
        for name in self.needed:
            if name in values and values[name] in (None, "") and "pattern_file" in values:
                self.add_error(name, self.fields[name].error_messages["required"])
        return values

    def _take_from(self, file: AntennaFile) -> None:
        values = self.cleaned_data
        for name in self.FILLED_FROM_FILE:
            if name in values and values[name] in (None, ""):
                values[name] = getattr(file, name)
        if abs(values.get("gain_dbi", file.gain_dbi) - file.gain_dbi) > GAIN_TOLERANCE_DB:
            message = _("The file is of a %(gain)s dBi antenna. Is it this model's?")
            self.add_error("pattern_file", message % {"gain": figure(file.gain_dbi, 1)})
        else:
            self.instance.envelope = file.pattern


class CatalogueAdmin(CatalogueTablesAdmin):
    form = CatalogueForm
    search_fields = ["manufacturer", "model", "homologation"]
    search_help_text = _("Maker, model or homologation number.")
    list_display_links = ["manufacturer", "model"]
    list_filter = ["accepted"]
    readonly_fields = ["stored_certificate", "proposed_by"]

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        """Numbers and dates take the spellings that the rest of the site does."""
        label, required = capfirst(db_field.verbose_name), not db_field.blank
        if db_field.name in _RANGES:
            return NumberField(_RANGES[db_field.name], label=label, required=required)
        if db_field.name == "homologated_until":
            return DateField(label=label, required=required, help_text=db_field.help_text)
        if db_field.name == "certificate":
            # The admin's own widget links to the file, which has no public address.
            return db_field.formfield(widget=forms.FileInput(attrs={"accept": ".pdf"}))
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view(self.download_certificate)
        name = f"stations_{self.opts.model_name}_certificate"
        return [path("<int:pk>/certificate/", view, name=name), *super().get_urls()]

    def download_certificate(self, request: HttpRequest, pk: int) -> FileResponse:
        if not self.has_view_permission(request):
            raise PermissionDenied
        certificate = get_object_or_404(self.model, pk=pk).certificate
        if not (certificate and certificate.storage.exists(certificate.name)):
            raise Http404
        name = PurePosixPath(certificate.name).name
        return FileResponse(certificate.open("rb"), as_attachment=True, filename=name)

    @admin.display(description=_("Stored certificate"))
    def stored_certificate(self, item: CatalogueItem) -> str:
        if not item.certificate:
            return self.get_empty_value_display()
        url = reverse(f"admin:stations_{self.opts.model_name}_certificate", args=[item.pk])
        return format_html('<a href="{}">{}</a>', url, PurePosixPath(str(item.certificate)).name)

    @admin.display(description=_("Homologation"), ordering="homologation")
    def homologation_number(self, item: CatalogueItem) -> str:
        return item.homologation_display


@admin.register(Antenna)
class AntennaAdmin(CatalogueAdmin):
    form = AntennaForm
    list_display = [
        "manufacturer",
        "model",
        "gain_dbi",
        "diameter_m",
        "has_envelope",
        "homologation_number",
        "accepted",
    ]
    readonly_fields = [*CatalogueAdmin.readonly_fields, "plot"]

    def get_fieldsets(self, request: HttpRequest, obj: Antenna | None = None) -> Any:
        design = ["manufacturer", "model", "gain_dbi", "diameter_m", "beamwidth_deg", "directional"]
        pattern = ["plot", "pattern_file"] if obj else ["pattern_file"]
        if obj and obj.pattern:
            pattern.append("remove_pattern")
        pattern += ["antenna_class", "front_to_back_db"]
        return [
            (None, {"fields": design}),
            (_("Radiation pattern"), {"fields": pattern}),
            _APPROVAL,
        ]

    @admin.display(description=_("Maker's envelope"), boolean=True)
    def has_envelope(self, antenna: Antenna) -> bool:
        return bool(antenna.pattern)

    @admin.display(description=_("In use"))
    def plot(self, antenna: Antenna) -> str:
        # As saved: a form with errors leaves its unchecked values on the instance.
        saved = Antenna.objects.get(pk=antenna.pk)
        context = {
            "svg": pattern_svg(
                saved.gain_dbi, saved.envelope, saved.antenna_class, saved.front_to_back_db
            ),
            "label": _("In use"),
        }
        return render_to_string("stations/figure.html", context)


@admin.register(Radio)
class RadioAdmin(CatalogueAdmin):
    list_display = [
        "manufacturer",
        "model",
        "system",
        "bandwidth_mhz",
        "max_power_dbm",
        "homologation_number",
        "accepted",
    ]
    list_filter = ["accepted", "system"]
    fieldsets = [
        (None, {"fields": ["manufacturer", "model", "system", "capacity_mbps", "voice_channels"]}),
        (
            _("Transmitter and receiver"),
            {
                "fields": [
                    "bandwidth_mhz",
                    "duplex_mhz",
                    "min_power_dbm",
                    "max_power_dbm",
                    "threshold_dbm",
                ]
            },
        ),
        _APPROVAL,
    ]
