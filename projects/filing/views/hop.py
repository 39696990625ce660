"""The pages about one hop."""

from dataclasses import replace
from functools import cached_property
from typing import Any, ClassVar

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils import timezone

from channels.design import Equipment, LinkDesign, RadioSystem
from channels.engineering.budget import with_least_power
from channels.engineering.clearance import with_least_heights
from channels.pictures import maps
from channels.rules.assessment import Assessment, assess_draft
from channels.rules.findings import Finding, Problem
from channels.study.rate_limit import spend_studies
from projects.filing import route
from projects.filing.band import Band, can_study
from projects.filing.forms.base import DraftForm
from projects.filing.forms.equipment import EquipmentForm
from projects.filing.forms.stations import StationsForm
from projects.filing.offers import Offers
from projects.filing.sites import site_pickers
from projects.filing.steps import Aspect, Step, step_of
from projects.filing.suggestions import least_figures
from projects.filing.views.page import Form, HopPage, Texts, ways_out_fragment
from projects.summaries.comparison import Difference, compare_links
from projects.triggers import Trigger, triggers_of
from projects.views.reservations import request_url
from projects.working_copy import ProjectDesign
from stations.choices import Side, System


class DesignPage(HopPage[Form]):
    """With the findings that need no study, and what differs from the licence."""

    findings_of: ClassVar[Step | None] = None

    @cached_property
    def assessment(self) -> Assessment:
        return assess_draft(
            self.hop,
            rule_set=self.project.rule_set,
            day=timezone.localdate(),
            licensed=self.licensed,
        )

    def findings(self) -> list[Finding]:
        return [each for each in self.assessment.findings if step_of(each) == self.findings_of]

    def triggers(self) -> tuple[Trigger, ...]:
        return triggers_of(self.hop, self.licensed)

    def differences(self) -> list[Difference]:
        return compare_links(self.licensed, self.hop)

    def with_hop(self, hop: LinkDesign) -> ProjectDesign:
        return self.design.with_link(replace(self.link, design=hop))


class StationsPage(DesignPage[StationsForm]):
    step = findings_of = Step.STATIONS

    def form_for(self, texts: Texts | None) -> StationsForm:
        return StationsForm(
            texts, design=self.hop, operator_id=self.project.operator_id, licensed=self.licensed
        )

    def changes(self, form: StationsForm) -> dict[str, Any]:
        hop = form.applied()
        design = self.with_hop(hop)
        for side in Side:
            if not (self.texts.get(f"{side}_apart") or form.value(f"{side}_alone")):
                for key, other_side in route.sharing(self.design, self.link, side):
                    design = route.with_site(design, key, other_side, hop.end(side))
        return {"design": design}

    def finish(self, form: StationsForm) -> HttpResponse:
        """With a lost minus sign, every later page would be about another hop."""
        for error in self.findings():
            if error.code in (Problem.ONE_SPOT, Problem.BEYOND_REACH):
                form.add_error(None, f"{error.message} {error.way_out}")
        return super().finish(form)

    def render(self, form: StationsForm, **context: Any) -> HttpResponse:
        others = [link.design for link in self.design.links if link.key != self.link.key]
        pickers = site_pickers(
            form,
            self.texts,
            operator_ids=[self.project.operator_id],
            in_project=[other.end(side) for other in others for side in Side],
        )
        return super().render(
            form,
            pickers=pickers,
            design=self.hop,
            shared=[side for side in Side if route.sharing(self.design, self.link, side)],
            carried=[self.steps.study.name(link) for link in self.design.links if link.carried],
            features=[feature for other in others for feature in maps.hop(other, "submitted")],
            **context,
        )


class EquipmentPage(DesignPage[EquipmentForm]):
    step = findings_of = Step.EQUIPMENT

    def form_for(self, texts: Texts | None) -> EquipmentForm:
        return EquipmentForm(texts, design=self.hop, operator_id=self.project.operator_id)

    def changes(self, form: EquipmentForm) -> dict[str, Any]:
        hop = form.applied()
        if self.action == "add-system":
            digital = RadioSystem(equipment=Equipment(system=System.DIGITAL))
            hop = replace(hop, systems=(*hop.systems, digital))
        elif self.action == "remove-system":
            systems = (each for n, each in enumerate(hop.systems) if str(n) != self.argument)
            hop = replace(hop, systems=tuple(systems))
        design = self.with_hop(hop)
        return {"design": route.equipped_like(design, hop) if self.action == "copy" else design}

    def finish(self, form: EquipmentForm) -> HttpResponse:
        if self.action == "propose" and self.argument in form.fields:
            where = [self.project.pk, self.link.key]
            return redirect(reverse("projects:propose", args=where, query={"for": self.argument}))
        if self.action == "copy":
            return redirect(self.steps.url(Step.ROUTE))
        return super().finish(form)

    def render(self, form: EquipmentForm, **context: Any) -> HttpResponse:
        form.is_valid()
        wanted = {Aspect.ANTENNAS, Aspect.RADIOS}
        if self.licensed and not form.errors and not self.steps.lacking(self.step, self.link):
            wanted = (wanted & set(self.steps.aspects)) or wanted
        return super().render(
            form, wanted=wanted, least=least_figures(self.hop, self.assessment), **context
        )


class OfferPage(DesignPage[DraftForm]):
    """Has no fields: each button applies a whole design."""

    @property
    def offers(self) -> Offers:
        return Offers(self.request.path)

    @property
    def restore(self) -> str:
        return (
            self.offers.make(self.licensed) if self.licensed and self.licensed != self.hop else ""
        )

    def form_for(self, texts: Texts | None) -> DraftForm:
        return DraftForm(texts)

    def shown(self) -> object:
        return self.hop

    def changes(self, form: DraftForm) -> dict[str, Any]:
        offer = self.texts.get("apply")
        return {"design": self.with_hop(self.offers.take(offer))} if offer else {}

    def finish(self, form: DraftForm) -> HttpResponse:
        if "apply" not in self.texts:
            return super().finish(form)
        query = {name: text for name, text in self.request.GET.items() if name != "channel"}
        return redirect(reverse(f"projects:filing_{self.step}", kwargs=self.kwargs, query=query))


class ChannelsPage(OfferPage):
    step = Step.CHANNELS

    def finish(self, form: DraftForm) -> HttpResponse:
        if "apply" not in self.texts:
            for lack in self.steps.lacking(self.step, self.link):
                form.add_error(None, f"{lack.place} {lack.message} {lack.way_out}".strip())
        return super().finish(form)

    def render(self, form: DraftForm, **context: Any) -> HttpResponse:
        if can_study(self.hop):
            spend_studies(self.user)
            context["band"] = Band(
                self.hop,
                self.steps.study.context(self.link),
                licensed=self.licensed,
                query=self.request.GET,
                offers=self.offers,
            )
            if self.request.headers.get("HX-Target") == "ways-out":
                return ways_out_fragment(self.request, context["band"])
        if any(self.hop.carriers()) and not (self.link.link_id or self.link.reservation_id):
            context["reserve_url"] = request_url(
                self.hop, self.project.rule_set, self.project.operator
            )
        return super().render(form, **context)


class BudgetPage(OfferPage):
    step, findings_of = Step.BUDGET, Step.EQUIPMENT

    def least(self) -> dict[str, str]:
        """The offers that would change something."""
        budget, clearance = self.assessment.budget, self.assessment.clearance
        designs = {"power": with_least_power(self.hop, budget)} if budget else {}
        if clearance:
            designs["heights"] = with_least_heights(self.hop, clearance)
            designs |= {s.value: with_least_heights(self.hop, clearance, only=s) for s in Side}
        return {name: self.offers.make(d) for name, d in designs.items() if d != self.hop}
