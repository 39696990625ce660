"""The first and the last form of a draft: its details, and the designer's declaration."""

from dataclasses import asdict, replace
from typing import Any

from django.http import HttpResponse

from projects.filing.forms.project import ChangeDetailsForm, DeclarationForm, DetailsForm
from projects.filing.steps import ASPECTS, Step
from projects.filing.views.attaching import AttachingPage
from projects.filing.views.page import DraftPage
from projects.filing.views.posting import Texts
from projects.working_copy import ProjectDesign
from stations.choices import Service


class DetailsPage(DraftPage[DetailsForm]):
    step = Step.START

    def form_for(self, texts: Texts | None) -> DetailsForm:
        initial: dict[str, Any] = {
            "title": self.project.title,
            "rule_set": self.project.rule_set_id,
            "service": _common_service(self.design),
        }
        for aspect in self.steps.aspects:
            initial[aspect.value] = True
        if self.steps.is_change:
            return ChangeDetailsForm(texts, initial=initial)
        return DetailsForm(texts, initial=initial)

    def changes(self, form: DetailsForm) -> dict[str, Any]:
        design = self.design
        service = form.value("service")
        if service is not None and service != _common_service(design):
            design = _with_service(design, service)
        typed = dict(self.project.typed)
        if isinstance(form, ChangeDetailsForm):
            typed[ASPECTS] = form.aspects()
        return {
            "design": design,
            "title": form.cleaned_data.get("title", self.project.title),
            "rule_set": form.value("rule_set") or self.project.rule_set,
            "typed": typed,
        }


def _common_service(design: ProjectDesign) -> Service | None:
    """The service of the project's links, if they agree. Carried links do not count."""
    services = {link.design.service for link in design.links if not link.carried}
    if len(services) == 1:
        return services.pop()
    return None


def _with_service(design: ProjectDesign, service: Service) -> ProjectDesign:
    for link in design.links:
        if not link.carried:
            design = design.with_link_design(link, replace(link.design, service=service))
    return design


class DeclarationPage(AttachingPage[DeclarationForm]):
    step = Step.DECLARATION

    def form_for(self, texts: Texts | None) -> DeclarationForm:
        return DeclarationForm(texts, initial=asdict(self.design.declaration))

    def changes(self, form: DeclarationForm) -> dict[str, Any]:
        return {"design": replace(self.design, declaration=form.declaration())}

    def finish(self, form: DeclarationForm) -> HttpResponse:
        self.update_attachments(form)
        if form.non_field_errors():
            return self.render(form, refused=True)
        return super().finish(form)
