"""The page on which a draft is checked and submitted, and the confirmation that follows."""

from dataclasses import replace
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _

from accounts.access import is_signatory, require_signatory
from accounts.forms import refusal_shown_on
from channels.rules.declaration import Declaration
from projects import correspondence
from projects.assessment import long_routes
from projects.dossier import AssessedLink
from projects.filing import route_jobs
from projects.filing.checklist import (
    Stopper,
    check_hops,
    find_stoppers,
    title_of,
    unread_text_stoppers,
    warning_kinds,
)
from projects.filing.forms.check import CheckForm, reason_name
from projects.filing.steps import Step
from projects.filing.views.attaching import AttachingPage
from projects.filing.views.posting import Texts, fingerprint, is_live
from projects.models import Project
from projects.workflow import submission


class CheckPage(AttachingPage[CheckForm]):
    step = Step.CHECK
    sends_reply = False

    def get(self, request: HttpRequest) -> HttpResponse:
        return long_routes.wait_for(request, self.steps.study) or super().get(request)

    def form_for(self, texts: Texts | None) -> CheckForm:
        return CheckForm(texts, design=self.design)

    def changes(self, form: CheckForm) -> dict[str, Any]:
        self.sends_reply = self.action in ("submit", "reply")
        return {"design": form.applied()}

    def unread_texts(self, form: CheckForm) -> dict[str, str]:
        """A reply is kept as typed until it is sent."""
        unread = form.unread()
        if form.value("reply") and not self.sends_reply:
            unread["reply"] = form.value("reply")
        return unread

    def saved_form(self) -> CheckForm:
        # A reason has no field until it is asked for, so the saved texts are the initial values.
        form = self.form_for(None)
        unread = self.steps.unread(self.step)
        if unread:
            return self.form_for({**form.initial, **unread})
        return form

    def point_out_faults(self, form: CheckForm) -> None:
        form.report(self.steps.lacking(Step.DECLARATION))
        message = _("Explain this warning, or remove its cause. %(warning)s")
        for problem in form.problems:
            name = reason_name(problem)
            if not form.value(name) and name not in form.errors:
                form.add_error(name, message % {"warning": f"({title_of(problem)})"})

    def page_context(self, form: CheckForm) -> dict[str, Any]:
        project = self.project
        context = super().page_context(form)
        context["may_submit"] = is_signatory(self.user, project.operator)
        if is_live(self.request):  # Saving a reason as it is typed needs no study.
            return context
        return context | {
            "hops": check_hops(self.steps, self.assessed_links),
            "warning_kinds": warning_kinds(self.steps, self.assessed_links, form),
            "stoppers": self.stoppers(),
            "loses_place": self.steps.study.loses_place,
            "checked": self.checked,
            "triggers": self.steps.study.triggers(),
            "field_emitters": self.design.field_emitters,
            "signatories": list(project.operator.signatories()),
        }

    def finish(self, form: CheckForm) -> HttpResponse:
        if self.action == "submit" and self.texts.get("checked") != self.checked:
            message = _("%(who)s changed the project after you opened this page. Check it again.")
            form.add_error(None, message % {"who": self.project.saved_by})
        self.update_attachments(form)
        if self.action == "submit" and self._is_ready(form):
            if long_routes.takes_long(self.steps.study):
                return self._submit_by_a_worker(form)
            with refusal_shown_on(form):
                submission.submit(
                    project=self.project, actor=self.user, version=self.project.version
                )
            if not form.errors:
                self._send_reply(form)
                return redirect("projects:submitted", self.project.pk)
        if self.action == "submit" or form.non_field_errors():
            self.sends_reply = False
            self.save_unread_texts(form)
            return self.render(form, refused=True)
        if self.action == "reply":
            self._send_reply(form)
        return self.reload() if self.action else redirect(self.project)

    @cached_property
    def assessed_links(self) -> tuple[AssessedLink, ...]:
        return self.steps.study.assess_all()

    def stoppers(self) -> list[Stopper]:
        return find_stoppers(self.steps, self.assessed_links)

    @property
    def checked(self) -> str:
        """A fingerprint of all that the signatory answers for by submitting.

        The reasons and the declaration are this page's fields, and are guarded as on any page.
        """
        links = tuple(replace(link, reasons={}) for link in self.design.links)
        design = replace(self.design, links=links, declaration=Declaration())
        attachment_ids = list(self.project.attachments.values_list("pk", flat=True))
        return fingerprint((design, self.project.title, self.project.rule_set_id, attachment_ids))

    def _is_ready(self, form: CheckForm) -> bool:
        """Whether the page lacks nothing. If it does, the form gets the errors that say what."""
        require_signatory(self.user, self.project.operator)
        self.point_out_faults(form)
        return form.is_valid() and not unread_text_stoppers(self.steps)

    def _submit_by_a_worker(self, form: CheckForm) -> HttpResponse:
        self.sends_reply = False  # The worker sends it, once the project is submitted.
        self.save_unread_texts(form)
        return route_jobs.submit_route.start(
            self.request,
            self.request.path,
            project_id=self.project.pk,
            version=self.project.version,
        )

    def _send_reply(self, form: CheckForm) -> None:
        if form.value("reply") and self.project.protocol:
            correspondence.write(project=self.project, actor=self.user, text=form.value("reply"))
            messages.success(self.request, _("Message sent."))


def submitted(request: HttpRequest, pk: int) -> HttpResponse:
    """Confirm a submission, and say what happens next."""
    project = get_object_or_404(Project.objects.of_member(request.user), pk=pk)
    if not project.is_undecided:
        return redirect(project)
    context = {"project": project, "neighbour_count": project.notices.current().count()}
    return render(request, "projects/filing/submitted.html", context)
