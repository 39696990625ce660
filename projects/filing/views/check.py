"""The page on which a draft is checked and submitted, and the confirmation that follows."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from django.core.exceptions import NON_FIELD_ERRORS
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import is_signatory
from accounts.forms import refusal_shown_on
from projects.dossier import AssessedLink
from projects.filing.checklist import Stopper, check_hop, find_stoppers, unread_text_stoppers
from projects.filing.forms.project import ReasonsForm, reason_field_name
from projects.filing.steps import Step
from projects.filing.views.page import DraftPage
from projects.filing.views.posting import Texts, fingerprint, is_live
from projects.models import Project
from projects.workflow import submission


class CheckPage(DraftPage[ReasonsForm]):
    step = Step.CHECK
    submission_failed = False

    def form_for(self, texts: Texts | None) -> ReasonsForm:
        return ReasonsForm(texts, design=self.design)

    def changes(self, form: ReasonsForm) -> dict[str, Any]:
        return {"design": form.applied()}

    def saved_form(self) -> ReasonsForm:
        # This form has no fields until it is bound, so its saved texts are its initial values.
        form = self.form_for(None)
        unread = self.steps.unread(self.step)
        if unread:
            return self.form_for({**form.initial, **unread})
        return form

    def page_context(self, form: ReasonsForm) -> dict[str, Any]:
        project = self.project
        context: dict[str, Any] = {"may_submit": is_signatory(self.user, project.operator)}
        if is_live(self.request):  # Saving a reason as it is typed needs no study.
            return context
        hops = [check_hop(self.steps, link, form) for link in self.assessed_links]
        if self.submission_failed:
            self._point_at_missing_reasons(form)
        return context | {
            "hops": hops,
            "stoppers": self.stoppers(),
            "checked": self.checked,
            "triggers": self.steps.study.triggers(),
            "declaration": self.design.declaration,
            "field_emitters": self.design.field_emitters,
            "attachments": list(project.attachments.all()),
            "signatories": list(project.operator.signatories()),
        }

    def finish(self, form: ReasonsForm) -> HttpResponse:
        if self.action != "submit":
            return redirect(self.project)
        if not self._is_as_checked():
            message = _("%(who)s changed the project after you opened this page. Check it again.")
            form.add_error(None, message % {"who": self.project.saved_by})
        if form.is_valid() and not unread_text_stoppers(self.steps):
            with refusal_shown_on(form):
                submission.submit(
                    project=self.project, actor=self.user, version=self.project.version
                )
                return redirect("projects:submitted", self.project.pk)
        self.submission_failed = True
        return self.render(form, refused=True)

    @cached_property
    def assessed_links(self) -> tuple[AssessedLink, ...]:
        return self.steps.study.assess_all()

    def stoppers(self) -> list[Stopper]:
        return find_stoppers(self.steps, self.assessed_links)

    @property
    def checked(self) -> str:
        """A fingerprint of all that the signatory answers for by submitting.

        The reasons are left out: they are this page's fields, and guarded as on any page.
        """
        links = tuple(replace(link, reasons={}) for link in self.design.links)
        design = replace(self.design, links=links)
        attachment_ids = list(self.project.attachments.values_list("pk", flat=True))
        return fingerprint((design, self.project.title, self.project.rule_set_id, attachment_ids))

    def _is_as_checked(self) -> bool:
        """Whether the draft is still what the posted page showed."""
        return self.texts.get("checked") == self.checked

    def _point_at_missing_reasons(self, form: ReasonsForm) -> None:
        """Put an error on each empty reason, in place of the refusal that names only the first."""
        has_unanswered = any(link.unanswered for link in self.assessed_links)
        if has_unanswered and self._is_as_checked():
            form.errors.pop(NON_FIELD_ERRORS, None)
        message = _("Explain this warning, or remove its cause. %(warning)s")
        for link in self.assessed_links:
            for warning in link.unanswered:
                name = reason_field_name(link.key, warning.key)
                if name not in form.errors:
                    form.add_error(name, message % {"warning": warning.message})


def submitted(request: HttpRequest, pk: int) -> HttpResponse:
    """Confirm a submission, and say what happens next."""
    project = get_object_or_404(Project.objects.of_member(request.user), pk=pk)
    if not project.is_undecided:
        return redirect(project)
    context = {"project": project, "neighbour_count": project.notices.current().count()}
    return render(request, "projects/filing/submitted.html", context)
