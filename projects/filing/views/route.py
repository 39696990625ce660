"""The page that lists a draft's hops, and edits them all at once."""

from dataclasses import dataclass
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from channels.pictures import maps
from channels.study.rate_limit import spend_studies
from projects.assessment import long_routes
from projects.filing import route_edits, route_jobs
from projects.filing.channel_picker.wish import CARRIER_COUNTS, number_among
from projects.filing.forms.base import DraftForm
from projects.filing.steps import HOP_STEPS, Step, page_key
from projects.filing.views.page import DraftPage
from projects.filing.views.posting import Texts
from projects.working_copy import ProjectLink


@dataclass(frozen=True, kw_only=True)
class RouteRow:
    link: ProjectLink
    name: str
    stations_url: str
    channels_url: str
    next_step: Step | None  # the first that is unfinished
    next_url: str


class RoutePage(DraftPage[DraftForm]):
    step = Step.ROUTE
    needs_a_worker = False

    def form_for(self, texts: Texts | None) -> DraftForm:
        return DraftForm(texts)

    def editable_values(self) -> object:
        return self.design.links

    def changes(self, form: DraftForm) -> dict[str, Any]:
        if self.action == "add":
            return {"design": route_edits.with_next_hop(self.design)}
        if self.action == "propose":
            return self._proposal_changes()
        if self.action == "least-power":
            return {"design": route_edits.with_least_powers(self.design, self.project.rule_set)}
        if self.action == "remove":
            for link in self.design.links:
                if str(link.key) == self.argument:
                    return self._removal_of(link)
        return {}

    def page_context(self, form: DraftForm) -> dict[str, Any]:
        return {
            "rows": [self._row(link) for link in self.design.links],
            "carrier_counts": CARRIER_COUNTS,
            "features": self._map_features(),
        }

    def finish(self, form: DraftForm) -> HttpResponse:
        if self.action == "add":
            return redirect(self.steps.url(Step.STATIONS, self.design.links[-1]))
        if self.action == "least-power":
            self._report_hops_under_target()
        if self.needs_a_worker:
            return route_jobs.propose_channels.start(
                self.request,
                self.request.get_full_path(),
                project_id=self.project.pk,
                version=self.project.version,
                carriers=self._carrier_count(),
                anew="anew" in self.texts,
            )
        if self.action == "propose":
            messages.add_message(self.request, *route_jobs.report_on_channels(self.steps))
        return super().finish(form)

    def _proposal_changes(self) -> dict[str, Any]:
        """The proposed channels; or nothing yet, where a worker must find them."""
        spend_studies(self.user)
        design = self.design
        if "anew" in self.texts:
            design = route_edits.without_new_channels(design)
        self.needs_a_worker = long_routes.is_long(len(route_edits.awaiting_channels(design)))
        if self.needs_a_worker:
            return {}
        return {"design": route_edits.with_proposals(self.project, design, self._carrier_count())}

    def _carrier_count(self) -> int:
        return number_among(self.texts.get("carriers"), CARRIER_COUNTS, default=1)

    def _removal_of(self, link: ProjectLink) -> dict[str, Any]:
        """The changes that remove a hop, and the unread text on its pages."""
        typed = dict(self.project.typed)
        for step in HOP_STEPS:
            typed.pop(page_key(step, link), None)
        return {"design": self.design.without_link(link.key), "typed": typed}

    def _row(self, link: ProjectLink) -> RouteRow:
        next_step, next_url = None, ""
        unfinished = self.steps.unfinished(link)
        if unfinished:
            next_step = unfinished[0]
            next_url = self.steps.url(next_step, link)
        return RouteRow(
            link=link,
            name=self.steps.study.name(link),
            stations_url=self.steps.url(Step.STATIONS, link),
            channels_url=self.steps.url(Step.CHANNELS, link),
            next_step=next_step,
            next_url=next_url,
        )

    def _map_features(self) -> list[maps.Feature]:
        """Every hop, with a site that two of them share drawn once."""
        features = []
        for link in self.design.links:
            for feature in maps.hop(link.design):
                if feature not in features:
                    features.append(feature)
        return features

    def _report_hops_under_target(self) -> None:
        links = route_edits.under_target(self.design, self.project.rule_set)
        if links:
            message = _(
                "Even the radio's greatest power misses the availability target on: %(hops)s."
            )
            names = ", ".join(self.steps.study.name(link) for link in links)
            messages.warning(self.request, message % {"hops": names})
