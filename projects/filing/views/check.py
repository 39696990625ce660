"""Check your answers, submit, and the confirmation."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from django.forms import BoundField
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import is_signatory
from accounts.forms import refusal_shown_on
from channels.rules.findings import Finding, Level
from projects.dossier import AssessedLink
from projects.filing.forms.project import ReasonsForm, reason_field
from projects.filing.steps import HOP_STEPS, Step, step_of
from projects.filing.views.page import DraftPage, Texts, fingerprint, is_live
from projects.models import Project
from projects.summaries.comparison import Difference, compare_links
from projects.workflow import submission
from projects.working_copy import ProjectLink


@dataclass(frozen=True)
class CheckItem:
    finding: Finding
    url: str
    reason: BoundField | None


@dataclass(frozen=True)
class CheckedHop:
    link: AssessedLink
    items: list[CheckItem]
    differences: list[Difference]
    pages: list[tuple[Step, str]]


class CheckPage(DraftPage[ReasonsForm]):
    step = Step.CHECK

    def form_for(self, texts: Texts | None) -> ReasonsForm:
        return ReasonsForm(texts, design=self.design)

    def changes(self, form: ReasonsForm) -> dict[str, Any]:
        return {"design": form.applied()}

    def saved_form(self) -> ReasonsForm:
        form, unread = self.form_for(None), self.steps.unread(self.step)
        return self.form_for({**form.initial, **unread}) if unread else form

    def finish(self, form: ReasonsForm) -> HttpResponse:
        if self.action != "submit":
            return redirect(self.project)
        if self.texts.get("checked") != self.checked:
            message = _("%(who)s changed the project after you opened this page. Check it again.")
            form.add_error(None, message % {"who": self.project.saved_by})
        if form.is_valid() and not self.unread_pages():
            with refusal_shown_on(form):
                submission.submit(
                    project=self.project, actor=self.user, version=self.project.version
                )
                return redirect("projects:submitted", self.project.pk)
        return self.render(form, refused=True)

    def render(self, form: ReasonsForm, **context: Any) -> HttpResponse:
        if not is_live(self.request):  # saving a reason needs no study
            context["hops"] = [self._checked(link, form) for link in self.assessed]
            if context.get("refused"):
                self._point_at_missing_reasons(form)
        return super().render(form, **context)

    @property
    def checked(self) -> str:
        """All that a signatory answers for; the reasons are guarded like any page's fields."""
        links = tuple(replace(link, reasons={}) for link in self.design.links)
        attachments = list(self.project.attachments.values_list("pk", flat=True))
        design = replace(self.design, links=links)
        return fingerprint((design, self.project.title, self.project.rule_set_id, attachments))

    @cached_property
    def assessed(self) -> tuple[AssessedLink, ...]:
        return self.steps.study.assess_all()

    @property
    def may_submit(self) -> bool:
        return is_signatory(self.user, self.project.operator)

    def stoppers(self) -> list[tuple[str, str]]:
        """What prevents submission, each with the page that mends it."""
        found = [(obstacle, "") for obstacle in self.steps.study.obstacles()]
        found += self.unread_pages()
        for link in self.assessed:
            for step in Step:
                if errors := [each for each in link.assessment.errors if step_of(each) == step]:
                    words = f"{self._name(link.name)} · {_summary(step, errors)}"
                    found.append((words, self._url(step, link)))
        if undeclared := self.steps.lacking(Step.DECLARATION):
            found.append((_summary(Step.DECLARATION, undeclared), self._url(Step.DECLARATION)))
        return found

    def unread_pages(self) -> list[tuple[str, str]]:
        message = _("“%(page)s” holds text that is not a value yet. Correct it or clear it.")
        return [
            (message % {"page": step.label}, self._url(step, link))
            for step, link in self.steps.pages_with_unread_text()
            if step != self.step
        ]

    def _checked(self, link: AssessedLink, form: ReasonsForm) -> CheckedHop:
        items = []
        for finding in link.assessment.findings:
            reason = None
            if finding.level == Level.WARNING:
                name = reason_field(link.key, finding.key)
                form.ask([name])
                form.initial.setdefault(name, _earlier_reason(link, finding))
                reason = form[name]
            items.append(CheckItem(finding, self._url(step_of(finding), link), reason))
        differences = compare_links(link.licensed, link.design) if link.licensed else []
        pages = [(step, self._url(step, link)) for step in HOP_STEPS]
        return CheckedHop(link, items, differences, pages)

    def _point_at_missing_reasons(self, form: ReasonsForm) -> None:
        unanswered = [(link, warning) for link in self.assessed for warning in link.unanswered]
        if unanswered and self.texts.get("checked") == self.checked:
            form.errors.pop("__all__", None)
        for link, warning in unanswered:
            name = reason_field(link.key, warning.key)
            if name not in form.errors:
                message = _("Explain this warning, or remove its cause. %(warning)s")
                form.add_error(name, message % {"warning": warning.message})

    def _name(self, name: str) -> str:
        return _("Hop %(name)s") % {"name": name}

    def _url(self, step: Step, link: ProjectLink | None = None) -> str:
        return f"{self.steps.url(step, link)}?check"


def _summary(step: Step, errors: list[Finding]) -> str:
    """One line for a page, however much it lacks."""
    if len(errors) == 1:
        return f"{errors[0].place or step.label}: {errors[0].message}"
    return _("%(page)s: %(count)s things to mend.") % {"page": step.label, "count": len(errors)}


def _earlier_reason(link: AssessedLink, warning: Finding) -> str:
    """One written for the same problem before its figures changed, to be read again."""
    current = {finding.key for finding in link.assessment.findings}
    earlier = (
        text
        for key, text in link.reasons.items()
        if key not in current and key.rpartition("-")[0] == warning.code
    )
    return next(earlier, "")


def submitted(request: HttpRequest, pk: int) -> HttpResponse:
    project = get_object_or_404(Project.objects.of_member(request.user), pk=pk)
    if not project.is_undecided:
        return redirect(project)
    return render(request, "projects/filing/submitted.html", {"project": project})
