"""What the authority does to a rule set besides editing it: one page for each act."""

from collections.abc import Callable
from typing import Any

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import URLPattern, path
from django.utils.translation import gettext_lazy as _

from accounts.access import require_authority, signed_in
from accounts.admin.pages import admin_page
from accounts.forms import refusal_shown_on
from channels.choices import Arrangement
from channels.models import RuleSet
from channels.plans import rule_sets, table
from stations import ranges
from stations.choices import System
from stations.fields import NumberField
from stations.ranges import Range
from stations.uploads import UploadForm, show_remarks, template_response


class CopyForm(forms.ModelForm[RuleSet]):
    class Meta:
        model = RuleSet
        fields = ["name", "slug"]


class RevocationForm(forms.ModelForm[RuleSet]):
    class Meta:
        model = RuleSet
        fields = ["revoked", "replaced_by"]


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


class NewPlanForm(UploadForm, CopyForm):
    """A table, and the name of the rule set that it becomes."""


class MoreChannelsForm(UploadForm):
    replace = forms.BooleanField(
        label=_("Replace the channels that the rule set has"),
        help_text=_("Otherwise the table's channels are added to them."),
        required=False,
    )


def _posted(request: HttpRequest) -> Any:
    return request.POST if request.method == "POST" else None


class RuleSetActsAdmin(admin.ModelAdmin[RuleSet]):
    def get_urls(self) -> list[URLPattern]:
        views: dict[str, tuple[str, Callable[..., Any]]] = {
            "copy": ("<int:pk>/copy/", self.copy_view),
            "raster": ("<int:pk>/raster/", self.raster_view),
            "default": ("<int:pk>/default/", self.default_view),
            "open": ("<int:pk>/open/", self.open_view),
            "close": ("<int:pk>/close/", self.close_view),
            "revoke": ("<int:pk>/revoke/", self.revoke_view),
            "channels": ("<int:pk>/channels/", self.channels_view),
            "import": ("import/", self.import_view),
            "template": ("template.<str:format>", self.template_view),
        }
        own = []
        for name, (route, view) in views.items():
            guarded = self.admin_site.admin_view(view)
            own.append(path(route, guarded, name=f"channels_ruleset_{name}"))
        return own + super().get_urls()

    def copy_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        original = self._for_authority(request, pk)
        form = CopyForm(_posted(request))
        if form.is_valid():
            copy = rule_sets.copy(rule_set=original, actor=signed_in(request), **form.cleaned_data)
            return self._done(request, copy, _("Copied. Edit its channels and limits below."))
        intro = _("The copy has the same channels and limits. It is a draft until you open it.")
        return self._form_page(request, original, form, _("Copy the rule set"), intro)

    def raster_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._act(
            request,
            pk,
            rule_sets.add_raster,
            form=RasterForm(_posted(request)),
            title=_("Add a run of channels"),
            intro=_("Evenly spaced pairs of one width, numbered from 1."),
            done=_("The channel pairs were added."),
        )

    def default_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._act(
            request,
            pk,
            rule_sets.make_default,
            title=_("Make it the default"),
            intro=_(
                "This also opens it. New projects and studies will start with it, and its "
                "interference limit will apply to every filing where it is the stricter."
            ),
            done=_("It is now the default rule set."),
        )

    def open_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._act(
            request,
            pk,
            rule_sets.open_to_filings,
            title=_("Open it to filings"),
            intro=_(
                "Operators will be able to file under it. The first filing freezes its channels "
                "and limits. The default's interference limit applies where it is the stricter."
            ),
            done=_("The rule set is open to filings."),
        )

    def close_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._act(
            request,
            pk,
            rule_sets.close,
            title=_("Close it"),
            intro=_(
                "It will take no new filings. What was filed or reserved under it goes on, and "
                "you can open it again."
            ),
            done=_("The rule set is closed."),
        )

    def revoke_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        return self._act(
            request,
            pk,
            rule_sets.record_revocation,
            form=RevocationForm(_posted(request), instance=self._for_authority(request, pk)),
            title=_("Record its revocation"),
            intro=_("This only changes how it is named. To stop new filings, close it."),
            done=_("The record of its revocation was saved."),
        )

    def import_view(self, request: HttpRequest) -> HttpResponse:
        """Make a draft rule set from a table of channels."""
        require_authority(signed_in(request))
        form = NewPlanForm(_posted(request), request.FILES or None)
        if form.is_valid():
            with form.showing_refusals():
                pairs, remarks = table.read_plan(form.cleaned_data.pop("file"))
                rule_set = rule_sets.create(
                    pairs=pairs, actor=signed_in(request), **form.cleaned_data
                )
                message = _("Channel pairs imported: %(count)d. Check the limits, then open it.")
                response = self._done(request, rule_set, message % {"count": len(pairs)})
                show_remarks(request, remarks)
                return response
        return self._import_page(request, form, _("Import a channel plan"))

    def channels_view(self, request: HttpRequest, pk: int) -> HttpResponse:
        rule_set = self._for_authority(request, pk)
        form = MoreChannelsForm(_posted(request), request.FILES or None)
        if form.is_valid():
            with form.showing_refusals():
                pairs, remarks = table.read_plan(form.cleaned_data["file"])
                added = rule_sets.add_pairs(
                    rule_set=rule_set,
                    pairs=pairs,
                    replace=form.cleaned_data["replace"],
                    actor=signed_in(request),
                )
                counts = {"added": added, "kept": len(pairs) - added}
                message = _("Channel pairs added: %(added)d. Already there: %(kept)d.")
                response = self._done(request, rule_set, message % counts)
                show_remarks(request, remarks)
                return response
        return self._import_page(request, form, _("Import channels"), rule_set)

    def template_view(self, request: HttpRequest, format: str) -> StreamingHttpResponse:
        return template_response(str(_("Channel plan")), format, table.LAYOUT)

    def _act(
        self,
        request: HttpRequest,
        pk: int,
        act: Callable[..., None],
        *,
        title: Any,
        intro: Any,
        done: Any,
        form: forms.BaseForm | None = None,
    ) -> HttpResponse:
        """Ask to confirm an act, and carry it out with the form's values."""
        rule_set = self._for_authority(request, pk)
        if form is None:
            form = forms.Form(_posted(request))
        if form.is_valid():
            with refusal_shown_on(form):
                act(rule_set=rule_set, actor=signed_in(request), **form.cleaned_data)
                return self._done(request, rule_set, done)
        return self._form_page(request, rule_set, form, title, intro)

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

    def _import_page(
        self, request: HttpRequest, form: UploadForm, title: Any, rule_set: RuleSet | None = None
    ) -> HttpResponse:
        context = {"rule_set": rule_set, "form": form, "title": title, "layout": table.LAYOUT}
        return admin_page(self, request, "admin/channels/ruleset/import.html", **context)
