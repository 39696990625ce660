"""What the pages about one hop share."""

from functools import cached_property
from typing import Any

from django.http import Http404
from django.utils import timezone

from channels.design import LinkDesign
from channels.rules.assessment import Assessment, assess_draft
from channels.rules.findings import Finding, Level
from projects.filing.steps import Step, step_of
from projects.filing.views.page import DraftPage, Form
from projects.summaries.comparison import compare_links
from projects.triggers import triggers_of
from projects.working_copy import ProjectDesign, ProjectLink


class HopPage(DraftPage[Form]):
    """A page about the hop that the address names. For a change, it shows what differs."""

    link: ProjectLink

    def read_draft(self) -> None:
        super().read_draft()
        link = self.design.link(self.kwargs["key"])
        if link is None:
            raise Http404
        self.link = link
        self.hop = link.design
        self.licensed: LinkDesign | None = self.steps.study.licensed(link)

    def page_context(self, form: Form) -> dict[str, Any]:
        context: dict[str, Any] = {"design": self.hop, "is_licensed": self.licensed is not None}
        if self.licensed:
            context["triggers"] = triggers_of(self.hop, self.licensed)
            context["licence_differences"] = compare_links(self.licensed, self.hop)
        return context

    def point_out_faults(self, form: Form) -> None:
        """An error that this page can mend stops here, and not at a later step."""
        super().point_out_faults(form)
        findings = self.findings_about(self.step)
        form.refuse(finding for finding in findings if finding.level == Level.ERROR)

    @cached_property
    def assessment(self) -> Assessment:
        """The saved hop's budget, clearance and findings, without an interference study."""
        return assess_draft(
            self.hop,
            rule_set=self.project.rule_set,
            day=timezone.localdate(),
            licensed=self.licensed,
        )

    def findings_about(self, step: Step) -> list[Finding]:
        return [finding for finding in self.assessment.findings if step_of(finding) == step]

    def with_hop(self, hop: LinkDesign) -> ProjectDesign:
        """The draft's design with this page's hop replaced."""
        return self.design.with_link_design(self.link, hop)
