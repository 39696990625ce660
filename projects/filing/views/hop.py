"""The pages on which a hop is typed in: its stations, then its antennas and radios."""

from dataclasses import replace
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from channels.design import LinkDesign
from channels.pictures import maps
from projects.filing import route_edits
from projects.filing.forms.equipment import NEW_SYSTEM, EquipmentForm
from projects.filing.forms.stations import StationsForm
from projects.filing.sites import site_pickers
from projects.filing.steps import Aspect, Step
from projects.filing.suggestions import least_figures
from projects.filing.views.hop_page import HopPage
from projects.filing.views.posting import Texts
from stations.choices import Side
from stations.models import Antenna, Radio


class StationsPage(HopPage[StationsForm]):
    step = Step.STATIONS

    def form_for(self, texts: Texts | None) -> StationsForm:
        return StationsForm(
            texts, design=self.hop, operator_id=self.project.operator_id, licensed=self.licensed
        )

    def changes(self, form: StationsForm) -> dict[str, Any]:
        """Other hops on the same site follow an edited end, unless it is told to leave them."""
        hop = form.applied()
        design = self.with_hop(hop)
        for side in Side:
            leaves_the_site = self.texts.get(f"{side}_apart") or form.value(f"{side}_alone")
            if leaves_the_site:
                continue
            for key, other_side in route_edits.ends_sharing_site(self.design, self.link, side):
                design = route_edits.with_site(design, key, other_side, hop.end(side))
        return {"design": design}

    def page_context(self, form: StationsForm) -> dict[str, Any]:
        other_ends, other_hops_on_map, carried_names = [], [], []
        for link in self.design.links:
            if link.carried:
                carried_names.append(self.steps.study.name(link))
            if link.key != self.link.key:
                other_ends += [link.design.a, link.design.b]
                other_hops_on_map += maps.hop(link.design, "submitted")
        pickers = site_pickers(
            form, self.texts, operator_ids=[self.project.operator_id], in_project=other_ends
        )
        shared_sides = [
            side for side in Side if route_edits.ends_sharing_site(self.design, self.link, side)
        ]
        return super().page_context(form) | {
            "pickers": pickers,
            "shared_sides": shared_sides,
            "carried": carried_names,
            "budget_url": self.steps.url(Step.BUDGET, self.link),
            "features": other_hops_on_map,
            "page_findings": self.findings_about(Step.STATIONS),
        }


class EquipmentPage(HopPage[EquipmentForm]):
    step = Step.EQUIPMENT

    def form_for(self, texts: Texts | None) -> EquipmentForm:
        project = self.project
        return EquipmentForm(
            texts, design=self.hop, operator_id=project.operator_id, rule_set=project.rule_set
        )

    def changes(self, form: EquipmentForm) -> dict[str, Any]:
        hop = form.applied()
        if self.action == "add-system":
            hop = replace(hop, systems=(*hop.systems, NEW_SYSTEM))
        elif self.action == "remove-system":
            hop = _without_system(hop, self.argument)
        design = self.with_hop(hop)
        if self.action == "copy":
            design = route_edits.equipped_like(design, hop)
        return {"design": design}

    def finish(self, form: EquipmentForm) -> HttpResponse:
        if self.action == "propose" and self.argument in form.fields:
            args = [self.project.pk, self.link.key]
            return redirect(reverse("projects:propose", args=args, query={"for": self.argument}))
        if self.action == "copy":
            return redirect(self.steps.url(Step.ROUTE))
        return super().finish(form)

    def page_context(self, form: EquipmentForm) -> dict[str, Any]:
        return super().page_context(form) | {
            "open_sections": self._open_sections(form),
            "assessment": self.assessment,
            "least": least_figures(self.hop, self.assessment),
            "lacks_antennas": not Antenna.objects.offered_to(self.project.operator_id).exists(),
            "lacks_radios": not Radio.objects.offered_to(self.project.operator_id).exists(),
            "may_copy_models": len(self.design.links) > 1 and not self.licensed,
            "page_findings": self.findings_about(Step.EQUIPMENT),
        }

    def _open_sections(self, form: EquipmentForm) -> set[Aspect]:
        """Both sections start open, unless a complete change is about only one of them."""
        both = {Aspect.ANTENNAS, Aspect.RADIOS}
        if not self.licensed or form.errors or self.steps.lacking(self.step, self.link):
            return both
        ticked = both.intersection(self.steps.aspects)
        return ticked or both


def _without_system(hop: LinkDesign, index_text: str) -> LinkDesign:
    kept = [system for index, system in enumerate(hop.systems) if str(index) != index_text]
    return replace(hop, systems=tuple(kept))
