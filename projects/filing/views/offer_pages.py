"""The pages whose buttons carry a whole design, and among them that of the channels."""

from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from channels.study.rate_limit import spend_studies
from projects.filing import undo
from projects.filing.channel_picker.picker import (
    channel_picker,
    render_ways_out,
    wants_only_ways_out,
)
from projects.filing.channel_picker.studies import StudiedWish, study_wish
from projects.filing.channel_picker.wish import can_study, read_wish
from projects.filing.forms.base import DraftForm
from projects.filing.offers import Offers
from projects.filing.steps import Step
from projects.filing.views.hop_page import HopPage
from projects.filing.views.posting import Texts
from projects.views.reservations import request_url


class OfferPage(HopPage[DraftForm]):
    """A page whose buttons, named `apply`, each replace the hop with the design they carry."""

    @property
    def offers(self) -> Offers:
        return Offers(self.request.path)

    @property
    def applies_offer(self) -> bool:
        return bool(self.texts.get("apply") or self.texts.get("undo"))

    def form_for(self, texts: Texts | None) -> DraftForm:
        return DraftForm(texts)

    def editable_values(self) -> object:
        return self.hop

    def changes(self, form: DraftForm) -> dict[str, Any]:
        self.hop_before = self.hop
        if not self.applies_offer:
            return {}
        offer = self.texts.get("apply") or self.texts["undo"]
        return {"design": self.with_hop(self.offers.take(offer))}

    def page_context(self, form: DraftForm) -> dict[str, Any]:
        context = super().page_context(form)
        context["undo"] = undo.offered(self.request, self.hop)
        if self.licensed and self.licensed != self.hop:
            context["restore_offer"] = self.offers.make(self.licensed)
        return context

    def finish(self, form: DraftForm) -> HttpResponse:
        """After an offer, show the same page again, with no channel inspected."""
        if not self.applies_offer:
            return super().finish(form)
        if "apply" in self.texts:
            undo.remember(self.request, before=self.hop_before, after=self.hop)
        query = self.request.GET.dict()
        query.pop("channel", None)
        return redirect(reverse(f"projects:filing_{self.step}", kwargs=self.kwargs, query=query))


class ChannelsPage(OfferPage):
    step = Step.CHANNELS

    def finish(self, form: DraftForm) -> HttpResponse:
        if not self.applies_offer:
            for finding in self.steps.lacking(self.step, self.link):
                form.add_error(None, f"{finding.place} {finding.message} {finding.way_out}".strip())
        return super().finish(form)

    def render(self, form: DraftForm, **flags: Any) -> HttpResponse:
        if can_study(self.hop) and wants_only_ways_out(self.request):
            return render_ways_out(self.request, self._study())
        return super().render(form, **flags)

    def page_context(self, form: DraftForm) -> dict[str, Any]:
        context = super().page_context(form)
        context["stations_url"] = self.steps.url(Step.STATIONS, self.link)
        context["equipment_url"] = self.steps.url(Step.EQUIPMENT, self.link)
        context["emitter_count"] = len(self.design.field_emitters)
        if can_study(self.hop):
            context["band"] = channel_picker(self.request, self._study())
        is_licensed_or_reserved = self.link.link_id or self.link.reservation_id
        if any(self.hop.carriers()) and not is_licensed_or_reserved:
            project = self.project
            context["reserve_url"] = request_url(self.hop, project.rule_set, project.operator)
        return context

    def _study(self) -> StudiedWish:
        spend_studies(self.user)
        wish = read_wish(self.request.GET, self.hop, self.project.rule_set, self.licensed)
        return study_wish(wish, self.steps.study.context(self.link))
