from typing import Any

from django.contrib import admin
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.translation import gettext_lazy as _

from projects.desk.catalogue.base import CatalogueAdmin
from projects.desk.catalogue.forms import AntennaForm, RadioForm
from stations.catalogue.mode_rows import ONLY_MODE_FIELDS
from stations.models import Antenna, Radio
from stations.pictures import pattern_svg
from stations.spelling import figure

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


@admin.register(Antenna)
class AntennaAdmin(CatalogueAdmin):
    form = AntennaForm
    list_display = [
        "manufacturer",
        "model",
        "gain_dbi",
        "diameter_m",
        "antenna_class",
        "has_envelope",
        "homologation_number",
        "accepted",
    ]
    readonly_fields = [*CatalogueAdmin.readonly_fields, "plot"]

    def get_queryset(self, request: HttpRequest) -> Any:
        return super().get_queryset(request).without_patterns()

    def get_fieldsets(self, request: HttpRequest, obj: Any = None) -> Any:
        design = ["manufacturer", "model", "gain_dbi", "diameter_m", "beamwidth_deg", "directional"]
        pattern = ["plot"] if obj else []
        if self.has_change_permission(request, obj):
            pattern.append("pattern_file")
            if obj and obj.has_pattern:
                pattern.append("remove_pattern")
        pattern += ["antenna_class", "front_to_back_db"]
        return [
            (None, {"fields": design}),
            (_("Radiation pattern"), {"fields": pattern}),
            _APPROVAL,
        ]

    @admin.display(description=_("Maker's envelope"), boolean=True)
    def has_envelope(self, antenna: Any) -> bool:
        return antenna.has_pattern

    @admin.display(description=_("In use"))
    def plot(self, antenna: Antenna) -> str:
        # As saved: a form with errors leaves its unchecked values on the instance.
        saved = Antenna.objects.get(pk=antenna.pk)
        context = {
            "svg": pattern_svg(
                saved.gain_dbi, saved.envelope, saved.antenna_class, saved.front_to_back_db
            ),
        }
        return render_to_string("stations/figure.html", context)


@admin.register(Radio)
class RadioAdmin(CatalogueAdmin):
    form = RadioForm
    list_display = [
        "manufacturer",
        "model",
        "system",
        "bandwidths",
        "mode_count",
        "max_power_dbm",
        "homologation_number",
        "accepted",
    ]
    list_filter = ["accepted", "system"]

    def get_fieldsets(self, request: HttpRequest, obj: Radio | None = None) -> Any:
        design = ["manufacturer", "model", "system", "duplex_mhz", "min_power_dbm"]
        only_mode: dict[str, Any] = {"fields": [*ONLY_MODE_FIELDS, "voice_channels"]}
        one_mode = (_("A radio with one mode, or an analog one"), only_mode)
        figures: list[Any]
        if self.has_change_permission(request, obj):
            only_mode["description"] = _("Not needed if the table of modes is filled in.")
            figures = [(None, {"fields": ["modes"], "classes": ["mode-section"]}), one_mode]
        elif obj and obj.modes:
            figures = [(None, {"fields": ["mode_table"], "classes": ["mode-section"]})]
        else:
            figures = [one_mode]
        return [(None, {"fields": design}), *figures, _APPROVAL]

    @admin.display(description=_("Bandwidth (MHz)"), ordering="bandwidth_mhz")
    def bandwidths(self, radio: Radio) -> str:
        return " / ".join(figure(mhz, 3) for mhz in radio.bandwidths_mhz)

    @admin.display(description=_("Modes"))
    def mode_count(self, radio: Radio) -> int:
        return len(radio.modes_json) or 1

    @admin.display(description=_("Modes"))
    def mode_table(self, radio: Radio) -> str:
        return render_to_string("stations/catalogue/modes.html", {"modes": radio.modes})
