"""What every page of a draft does: show, save as it is typed, and never overwrite unseen work."""

from typing import Any, ClassVar, Generic, TypeVar

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views import View

from accounts.access import signed_in
from accounts.errors import Refused
from projects import unsent_text
from projects.filing.forms.base import DraftForm
from projects.filing.forms.differences import compare_forms
from projects.filing.steps import Step, Steps, page_key
from projects.filing.views.frame import frame_context
from projects.filing.views.posting import Texts, fingerprint, is_live, posted_texts, stays_on_page
from projects.models import Project
from projects.workflow import drafts
from projects.working_copy import ProjectDesign, ProjectLink

Form = TypeVar("Form", bound=DraftForm)

_MOST_UNREAD_CHARACTERS = 20_000


class DraftPage(View, Generic[Form]):
    """One step of a draft. A subclass overrides the methods from `form_for` to `finish`.

    A button named `action` has a value such as "remove:3": the `action` and its `argument`.
    """

    step: ClassVar[Step]
    link: ProjectLink | None = None  # on the pages about one hop

    def form_for(self, texts: Texts | None) -> Form:
        """The page's form, bound to the texts or else showing the saved values."""
        raise NotImplementedError

    def changes(self, form: Form) -> dict[str, Any]:
        """What the form and its button change, as arguments of `drafts.save`."""
        raise NotImplementedError

    def page_context(self, form: Form) -> dict[str, Any]:
        """The values that this step's template shows, besides the form and the frame."""
        return {}

    def editable_values(self) -> object:
        """The saved values that this page can overwrite. Others may edit the rest meanwhile."""
        return self.form_for(None).initial

    def unread_texts(self, form: Form) -> dict[str, str]:
        """The form's texts that are no values yet, and are saved as they were typed."""
        return form.unread()

    def saved_form(self) -> Form:
        """The form with the saved values, and any unread text over them."""
        form = self.form_for(None)
        unread = self.steps.unread(self.step, self.link)
        if unread:
            return self.form_for(form.texts() | unread)
        return form

    def point_out_faults(self, form: Form) -> None:
        """Give the saved form an error for whatever keeps its sender on this page."""
        form.report(self.steps.lacking(self.step, self.link))

    def finish(self, form: Form) -> HttpResponse:
        """Answer a saved form: go to the next page, unless this one still lacks something."""
        if self.action:
            return self.reload()
        self.point_out_faults(form)
        if form.errors:
            return self.render(form, refused=True)
        came_from_check_page = "check" in self.request.GET
        if came_from_check_page:
            return redirect(self.steps.url(Step.CHECK))
        return redirect(self.steps.url_after(self.step, self.link))

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.user = signed_in(request)
        self.project = get_object_or_404(Project.objects.of_member(self.user), pk=kwargs["pk"])
        if not self.project.is_editable:
            return self._leave_submitted_project()
        self.texts = posted_texts(request)
        self.action, _colon, self.argument = self.texts.get("action", "").partition(":")
        self.read_draft()
        return super().dispatch(request)

    def read_draft(self) -> None:
        """Set the attributes that come from the draft. It runs again after a save."""
        self.steps = Steps(self.project)
        self.design: ProjectDesign = self.steps.design

    def get(self, request: HttpRequest) -> HttpResponse:
        """Show the saved values or, if the last post could not be saved, what it held."""
        saved_form = self.saved_form()
        unsent = unsent_text.kept(request)
        if unsent:
            unsent_form = self.form_for(unsent)
            differences = compare_forms(saved_form, unsent_form)
            if differences:
                seen = unsent.get("seen", "")
                conflict = seen != self._saved_fingerprint()
                return self.render(
                    unsent_form, kept=True, seen=seen, conflict=conflict, differences=differences
                )
        unsent_text.forget(request)
        return self.render(saved_form)

    def post(self, request: HttpRequest) -> HttpResponse:
        if self.action == "discard":
            unsent_text.forget(request)
            return self.reload()
        form = self.form_for(self.texts)
        form.is_valid()  # A draft saves whatever can be read, valid or not.
        try:
            self._save(form)
        except drafts.Stale:
            return self._show_conflict(form)
        except Refused as refusal:
            unsent_text.keep(request)
            form.add_error(None, str(refusal))
            return self.render(form, refused=True, unsaved=True)
        unsent_text.forget(request)
        if stays_on_page(request, self.texts):
            if "refused" not in self.texts:
                return self.render(form)
            self.point_out_faults(form)  # The page's list of them shrinks as they are mended.
            return self.render(form, refused=bool(form.errors))
        if self.action == "overwrite":
            return self.reload()
        return self.finish(form)

    def render(self, form: Form, **flags: Any) -> HttpResponse:
        """Show the page. `flags` tell the template why, as in `refused=True`."""
        saved_fingerprint = self._saved_fingerprint()
        context = {
            "view": self,
            "form": form,
            "saved_fingerprint": saved_fingerprint,
            "seen": saved_fingerprint,  # A form that holds unsent text has an older one.
            "live": is_live(self.request),
            **frame_context(self.steps, self.step, self.link),
            **self.page_context(form),
            **flags,
        }
        form.is_valid()
        return render(self.request, f"projects/filing/{self.step}.html", context)

    def reload(self) -> HttpResponse:
        return redirect(self.request.get_full_path())

    def _save(self, form: Form) -> None:
        """Save the form. Raise `Stale` if that would overwrite what its sender has not seen."""
        changes = self.changes(form)
        changes["typed"] = self._with_unread_texts(changes.get("typed", self.project.typed), form)
        # The second of two clicks finds the page changed, but changes nothing itself.
        changes_nothing = all(getattr(self.project, name) == new for name, new in changes.items())
        seen = self.texts.get("seen")
        if self.action == "overwrite":  # Its button names the version that it was shown beside.
            seen = self.argument
        if not changes_nothing and seen != self._saved_fingerprint():
            raise drafts.Stale(self.project)
        self._write(changes)

    def save_unread_texts(self, form: Form) -> None:
        self._write({"typed": self._with_unread_texts(self.project.typed, form)})

    def _write(self, changes: dict[str, Any]) -> None:
        drafts.save(project=self.project, actor=self.user, version=self.project.version, **changes)
        # JSON comes back with its keys reordered, and the next request's fingerprint must match.
        self.project.refresh_from_db()
        self.read_draft()

    def _with_unread_texts(self, typed: dict[str, Any], form: Form) -> dict[str, Any]:
        """A copy of `Project.typed` in which this page's entry is what the form has unread."""
        key = page_key(self.step, self.link)
        typed = dict(typed)
        typed.pop(key, None)
        unread = self.unread_texts(form)
        if unread:
            typed[key] = {name: _storable(text) for name, text in unread.items()}
        return typed

    def _saved_fingerprint(self) -> str:
        unread = self.steps.unread(self.step, self.link)
        return fingerprint((self.editable_values(), sorted(unread.items())))

    def _show_conflict(self, form: Form) -> HttpResponse:
        """Reload the page, with the typed text beside the newer version, or with a warning."""
        if form.fields:
            unsent_text.keep(self.request)
        else:
            message = _("%(who)s changed this page meanwhile, so nothing was done. Look again.")
            messages.warning(self.request, message % {"who": self.project.saved_by})
        return self.reload()

    def _leave_submitted_project(self) -> HttpResponse:
        is_second_click = self.request.POST.get("action") == "submit"
        if is_second_click:
            return redirect("projects:submitted", self.project.pk)
        messages.info(self.request, _("This project has been submitted, and cannot be edited now."))
        return redirect(self.project)


def _storable(text: str) -> str:
    """The text cut to size and without NUL, which PostgreSQL's JSON refuses."""
    return text.replace("\0", "\N{REPLACEMENT CHARACTER}")[:_MOST_UNREAD_CHARACTERS]
