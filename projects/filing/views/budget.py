"""The page of a hop's budget and profile, to which trees and buildings are added."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect

from channels.design import LinkDesign
from channels.engineering.budget import with_least_power
from channels.engineering.clearance import with_least_heights
from channels.rules.assessment import Assessment
from channels.study.rate_limit import spend_studies
from projects.filing.forms.base import DraftForm
from projects.filing.forms.obstacles import ObstacleForm
from projects.filing.steps import Step
from projects.filing.suggestions import beyond_radios_db
from projects.filing.views.offer_pages import OfferPage
from projects.filing.views.posting import Texts
from stations.choices import Side


class BudgetPage(OfferPage):
    step = Step.BUDGET

    def form_for(self, texts: Texts | None) -> ObstacleForm:
        return ObstacleForm(texts, design=self.hop, must_be_filled=self.action == "add")

    def changes(self, form: DraftForm) -> dict[str, Any]:
        if self.action == "remove":
            return {"design": self.with_hop(_without_obstacle(self.hop, self.argument))}
        if isinstance(form, ObstacleForm) and self._adds_obstacle(form):
            return {"design": self.with_hop(form.applied())}
        return super().changes(form)

    def unread_texts(self, form: DraftForm) -> dict[str, str]:
        return {} if self._adds_obstacle(form) else form.unread()

    def point_out_faults(self, form: DraftForm) -> None:
        """Only an obstacle that is half typed stops here, and its form says so."""

    def finish(self, form: DraftForm) -> HttpResponse:
        if self.action == "add" and form.errors:
            return self.render(form, refused=True)
        if self.action:
            return redirect(f"{self.request.get_full_path()}#path")
        return super().finish(form)

    def page_context(self, form: DraftForm) -> dict[str, Any]:
        budget = self.assessment.budget
        lacking = self.steps.lacking(Step.EQUIPMENT, self.link)
        findings = self.findings_about(Step.EQUIPMENT)
        return super().page_context(form) | {
            "assessment": self.assessment,
            "least": self._least_offers(),
            "beyond_radios_db": budget and beyond_radios_db(budget),
            "page_findings": [finding for finding in findings if finding not in lacking],
        }

    @cached_property
    def assessment(self) -> Assessment:
        """With a study, so that the budget counts the interference that the check page will."""
        spend_studies(self.user)
        return self.steps.study.assess(self.link).assessment

    def _adds_obstacle(self, form: DraftForm) -> bool:
        """Continuing adds it too, so that what was typed is never left behind."""
        is_other_button = self.applies_offer or self.action == "remove"
        return not is_other_button and form.is_valid() and bool(form.unread())

    def _least_offers(self) -> dict[str, str]:
        """Offers of the least "power", the least "heights", and the least height at "a" or "b".

        One that would change nothing is left out.
        """
        budget, clearance = self.assessment.budget, self.assessment.clearance
        designs = {}
        if budget:
            designs["power"] = with_least_power(self.hop, budget)
        if clearance:
            designs["heights"] = with_least_heights(self.hop, clearance)
            for side in Side:
                designs[side.value] = with_least_heights(self.hop, clearance, only=side)
        offers = {}
        for name, design in designs.items():
            if design != self.hop:
                offers[name] = self.offers.make(design)
        return offers


def _without_obstacle(hop: LinkDesign, index_text: str) -> LinkDesign:
    kept = [each for index, each in enumerate(hop.obstacles) if str(index) != index_text]
    return replace(hop, obstacles=tuple(kept))
