from typing import Any

from django import forms
from django.contrib import admin
from django.db import models, transaction
from django.http import HttpRequest
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from channels.admin.rule_set_acts import RuleSetActsAdmin
from channels.models import ChannelPair, Deviation, RuleSet
from channels.models.rule_sets import RANGES
from stations.fields import NumberField


class RangedNumbers:
    """Takes a number as files do, with a decimal comma or point, and says what its range is."""

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name not in RANGES:
            return super().formfield_for_dbfield(db_field, request, **kwargs)  # type: ignore[misc]
        return NumberField(
            RANGES[db_field.name],
            whole=isinstance(db_field, models.IntegerField),
            label=capfirst(db_field.verbose_name),
            required=not db_field.blank,
            initial=db_field.get_default(),
            widget=forms.TextInput({"size": 8}),
        )


class LabelledRows(forms.BaseInlineFormSet):
    """A column's heading alone does not name a cell's input for a screen reader."""

    def add_fields(self, form: forms.ModelForm, index: int | None) -> None:
        super().add_fields(form, index)
        for field in form.visible_fields():
            field.field.widget.attrs["aria-label"] = field.label


class RowsInline(RangedNumbers, admin.TabularInline):
    formset = LabelledRows
    extra = 0


class PairInline(RowsInline):
    model = ChannelPair


class DeviationInline(RowsInline):
    model = Deviation
    classes = ["collapse"]


def _section(title: Any, *fields: str) -> tuple[Any, Any]:
    return title, {"fields": fields, "classes": ["figures"] if title else []}


@admin.register(RuleSet)
class RuleSetAdmin(RangedNumbers, RuleSetActsAdmin):
    list_display = ["__str__", "slug", "state", "origin", "is_default", "frozen"]
    inlines = [PairInline, DeviationInline]
    actions = None
    fieldsets = [
        _section(
            None,
            *("name", "slug", "source", "revoked", "replaced_by"),
            *("follows_04_79", "narrowest_width_only"),
        ),
        _section(
            _("Limits"),
            *("availability_percent", "max_excess_power_db", "max_power_dbm", "max_eirp_dbw"),
            *("min_gain_dbi", "max_beamwidth_deg", "min_path_km", "max_capacity_mbps"),
            *("max_voice_channels", "max_interleaved_voice_channels", "television_deviation_khz"),
        ),
        _section(
            _("Interference criterion"),
            *("max_i_n_db", "floor_i_n_db", "noise_figure_db", "reach_km", "axis_reach_km"),
            *("axis_angle_deg", "azimuth_doubt_deg", "shared_site_m", "cross_polar_db"),
            *("ample_margin_db", "earth_long_term_i_n_db", "earth_short_term_i_n_db"),
        ),
        _section(
            _("Assumed where a value is unknown"),
            *("assumed_height_m", "assumed_gain_dbi", "assumed_power_dbm", "assumed_loss_db"),
            *("assumed_bandwidth_mhz", "assumed_polarisation"),
        ),
        _section(
            _("Notices and periods"), "notice_i_n_db", "notice_days", "lapse_days", "licence_years"
        ),
    ]

    class Media:
        css = {"all": ["css/rule-set.css"]}

    @admin.display(description=_("source"), ordering="source")
    def origin(self, rule_set: RuleSet) -> Any:
        return rule_set.source if rule_set.is_a_regulation else _("This is not a regulation.")

    def has_change_permission(self, request: HttpRequest, obj: RuleSet | None = None) -> bool:
        return super().has_change_permission(request) and not (obj and obj.frozen)

    def has_delete_permission(self, request: HttpRequest, obj: RuleSet | None = None) -> bool:
        return self.has_change_permission(request, obj) and not (obj and obj.is_default)

    def get_queryset(self, request: HttpRequest) -> models.QuerySet[RuleSet]:
        """A save waits for a submission that is freezing the rule set, and is then refused."""
        found = super().get_queryset(request)
        saving = request.method == "POST" and transaction.get_connection().in_atomic_block
        return found.select_for_update(no_key=True) if saving else found

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> tuple[Any, Any, Any, Any]:
        """Says that it is in use, where Django blames a permission, and names no draft."""
        listed, counts, _denied, protected = super().get_deleted_objects(objs, request)
        in_use = [str(_("Drafts, reservations or audits that use it"))] if protected else []
        return listed, counts, set(), in_use
