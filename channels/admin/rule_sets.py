from typing import Any

from django import forms
from django.contrib import admin, messages
from django.db import models, transaction
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path
from django.utils.text import capfirst
from django.utils.translation import gettext_lazy as _

from accounts.access import require_authority, signed_in
from accounts.admin.pages import admin_page
from accounts.forms import refusal_shown_on
from channels.choices import Arrangement
from channels.models import ChannelPair, Deviation, RuleSet
from channels.models.rule_sets import RANGES
from channels.plans import rule_sets
from stations import ranges
from stations.choices import System
from stations.fields import NumberField
from stations.ranges import Range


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


class CopyForm(forms.ModelForm[RuleSet]):
    class Meta:
        model = RuleSet
        fields = ["name", "slug"]


class RasterForm(forms.Form):
    arrangement = forms.ChoiceField(label=_("Arrangement"), choices=Arrangement.choices)
    systems = forms.MultipleChoiceField(
        label=_("Systems"), choices=System.choices, widget=forms.CheckboxSelectMultiple
    )
    first_go_mhz = NumberField(ranges.FREQUENCY_MHZ, unit="MHz", label=_("First go channel (MHz)"))
    count = NumberField(Range(1, rule_sets.MOST_PAIRS), whole=True, label=_("Number of pairs"))
    spacing_mhz = NumberField(ranges.BANDWIDTH_MHZ, unit="MHz", label=_("Channel spacing (MHz)"))
    width_mhz = NumberField(ranges.BANDWIDTH_MHZ, unit="MHz", label=_("Channel width (MHz)"))
    duplex_mhz = NumberField(ranges.DUPLEX_MHZ, unit="MHz", label=_("From go to return (MHz)"))


def _section(title: Any, *fields: str) -> tuple[Any, Any]:
    return title, {"fields": fields, "classes": ["figures"] if title else []}


@admin.register(RuleSet)
class RuleSetAdmin(RangedNumbers, admin.ModelAdmin[RuleSet]):
    list_display = ["__str__", "slug", "source", "is_default", "frozen"]
    inlines = [PairInline, DeviationInline]
    actions = None
    fieldsets = [
        _section(None, "name", "slug", "source", "revoked", "replaced_by", "follows_04_79"),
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
            "ample_margin_db",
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

    def get_urls(self) -> list[URLPattern]:
        views = {"copy": self.copy_view, "raster": self.raster_view, "default": self.default_view}
        own = [
            path(f"<int:pk>/{n}/", self.admin_site.admin_view(view), name=f"channels_ruleset_{n}")
            for n, view in views.items()
        ]
        return own + super().get_urls()

    def copy_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        original = self._for_authority(request, pk)
        form = CopyForm(request.POST if request.method == "POST" else None)
        if form.is_valid():
            copy = rule_sets.copy(rule_set=original, actor=signed_in(request), **form.cleaned_data)
            return self._done(request, copy, _("Copied. Edit its channels and limits below."))
        intro = _("The copy has the same channels and limits, and is yours to edit.")
        return self._form_page(request, original, form, _("Copy the rule set"), intro)

    def raster_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        rule_set = self._for_authority(request, pk)
        form = RasterForm(request.POST if request.method == "POST" else None)
        if form.is_valid():
            with refusal_shown_on(form):
                rule_sets.add_raster(
                    rule_set=rule_set, actor=signed_in(request), **form.cleaned_data
                )
                return self._done(request, rule_set, _("The channel pairs were added."))
        intro = _("Evenly spaced pairs of one width, numbered from 1.")
        return self._form_page(request, rule_set, form, _("Add a run of channels"), intro)

    def default_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        rule_set = self._for_authority(request, pk)
        form = forms.Form(request.POST if request.method == "POST" else None)
        if form.is_valid():
            with refusal_shown_on(form):
                rule_sets.make_default(rule_set=rule_set, actor=signed_in(request))
                return self._done(request, rule_set, _("It is now the default rule set."))
        intro = _("New projects and studies will start with it. Existing ones keep their own.")
        return self._form_page(request, rule_set, form, _("Make it the default"), intro)

    def _for_authority(self, request: HttpRequest, pk: int) -> RuleSet:
        require_authority(signed_in(request))
        return get_object_or_404(RuleSet, pk=pk)

    def _done(self, request: HttpRequest, rule_set: RuleSet, message: Any) -> HttpResponse:
        self.log_change(request, rule_set, str(message))
        messages.success(request, message)
        return redirect("admin:channels_ruleset_change", rule_set.pk)

    def _form_page(
        self, request: HttpRequest, rule_set: RuleSet, form: forms.BaseForm, title: Any, intro: Any
    ) -> HttpResponse:
        context = {"rule_set": rule_set, "form": form, "title": title, "intro": intro}
        return admin_page(self, request, "admin/channels/ruleset/action.html", **context)
