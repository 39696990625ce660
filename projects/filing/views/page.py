"""What every page of a draft does: show, save as it is typed, and never overwrite unseen work."""

import hashlib
from collections.abc import Mapping
from functools import cached_property
from typing import Any, ClassVar, Generic, TypeVar
from urllib.parse import parse_qsl

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views import View

from accounts.access import signed_in
from accounts.errors import Refused
from channels.design import LinkDesign
from projects import unsent_text
from projects.filing.band import Band
from projects.filing.forms.base import DraftForm
from projects.filing.steps import Step, Steps, page_key
from projects.models import Project, ProjectRequest, Review
from projects.summaries.comparison import Difference
from projects.workflow import drafts
from projects.workflow.states import State
from projects.working_copy import ProjectDesign, ProjectLink

Form = TypeVar("Form", bound=DraftForm)
Texts = Mapping[str, str]

_MOST_UNREAD_CHARACTERS = 20_000


def is_live(request: HttpRequest) -> bool:
    """Sent by the page's script while someone types."""
    return "X-Live" in request.headers


def posted(request: HttpRequest) -> dict[str, str]:
    """A button named `fill` types its values into the form."""
    texts = request.POST.dict()
    return texts | dict(parse_qsl(texts.get("fill", ""), keep_blank_values=True))


def ways_out_fragment(request: HttpRequest, band: Band) -> HttpResponse:
    """The search takes many studies, so a page asks for it once the band is in view."""
    return render(request, "projects/filing/band/ways_out.html", {"band": band})


def fingerprint(value: object) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]


class DraftPage(View, Generic[Form]):
    step: ClassVar[Step]
    link: ProjectLink | None = None

    def form_for(self, texts: Texts | None) -> Form:
        raise NotImplementedError

    def changes(self, form: Form) -> dict[str, Any]:
        """What the form and its button change, as arguments of `drafts.save`."""
        raise NotImplementedError

    def shown(self) -> object:
        """What the page can overwrite. Others may change the rest of the draft meanwhile."""
        return self.form_for(None).initial

    def finish(self, form: Form) -> HttpResponse:
        """Once saved: on to the next page, unless this one still lacks something."""
        if self.action:
            return redirect(self.request.get_full_path())
        form.report(self.steps.lacking(self.step, self.link))
        if form.errors:
            return self.render(form, refused=True)
        if "check" in self.request.GET:
            return redirect(self.steps.url(Step.CHECK))
        return redirect(self.steps.after(self.step, self.link))

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        self.user = signed_in(request)
        self.project = get_object_or_404(Project.objects.of_member(self.user), pk=kwargs["pk"])
        if not self.project.is_editable:
            if request.POST.get("action") == "submit":
                return redirect("projects:submitted", self.project.pk)
            messages.info(request, _("This project has been submitted, and cannot be edited now."))
            return redirect(self.project)
        self.texts = posted(request)
        self.action, _colon, self.argument = self.texts.get("action", "").partition(":")
        self.read()
        return super().dispatch(request)

    def read(self) -> None:
        self.steps = Steps(self.project)
        self.design: ProjectDesign = self.steps.design

    def get(self, request: HttpRequest) -> HttpResponse:
        saved = self.saved_form()
        texts = unsent_text.kept(request)
        form = self.form_for(texts)
        differences = _differences(saved, form) if texts else []
        if not (texts and differences):
            unsent_text.forget(request)
            return self.render(saved)
        return self.render(
            form,
            kept=True,
            seen=texts.get("seen", ""),
            conflict=texts.get("seen") != self.seen,
            differences=differences,
        )

    def post(self, request: HttpRequest) -> HttpResponse:
        if self.action == "discard":
            unsent_text.forget(request)
            return redirect(request.get_full_path())
        form = self.form_for(self.texts)
        form.is_valid()
        try:
            self.save(form)
        except drafts.Stale:
            return self.on_conflict(form)
        except Refused as refusal:
            unsent_text.keep(request)
            form.add_error(None, str(refusal))
            return self.render(form, refused=True, unsaved=True)
        unsent_text.forget(request)
        if is_live(request) or "fill" in self.texts or self.action == "show":
            return self.render(form)
        if self.action == "overwrite":
            return redirect(request.get_full_path())
        return self.finish(form)

    def save(self, form: Form) -> None:
        changes = self.changes(form)
        key = page_key(self.step, self.link)
        typed = {n: v for n, v in changes.get("typed", self.project.typed).items() if n != key}
        if unread := self.unread(form):
            typed[key] = {name: _storable(text) for name, text in unread.items()}
        changes["typed"] = typed
        # The second of two clicks finds the page changed, but changes nothing itself.
        repeats = all(getattr(self.project, name) == value for name, value in changes.items())
        seen = self.argument if self.action == "overwrite" else self.texts.get("seen")
        if not repeats and seen != self.seen:
            raise drafts.Stale(self.project)
        drafts.save(project=self.project, actor=self.user, version=self.project.version, **changes)
        self.project.refresh_from_db()  # as the next request will read it, key order and all
        self.read()

    def unread(self, form: Form) -> dict[str, str]:
        return form.unread()

    def on_conflict(self, form: Form) -> HttpResponse:
        if form.fields:
            unsent_text.keep(self.request)
        else:
            message = _("%(who)s changed this page meanwhile, so nothing was done. Look again.")
            messages.warning(self.request, message % {"who": self.project.saved_by})
        return redirect(self.request.get_full_path())

    def saved_form(self) -> Form:
        form = self.form_for(None)
        unread = self.steps.unread(self.step, self.link)
        return self.form_for(form.texts() | unread) if unread else form

    @property
    def seen(self) -> str:
        return fingerprint((self.shown(), sorted(self.steps.unread(self.step, self.link).items())))

    @cached_property
    def changes_requested(self) -> Review | None:
        revision = self.project.revision
        return (
            revision.review if revision and self.project.state == State.CHANGES_REQUESTED else None
        )

    def demands(self) -> QuerySet[ProjectRequest]:
        return self.project.requests.unanswered()

    def render(self, form: Form, **context: Any) -> HttpResponse:
        form.is_valid()
        page = {
            "view": self,
            "project": self.project,
            "form": form,
            "seen": self.seen,
            "live": is_live(self.request),
            "stops": self.steps.stops(self.link, self.step),
        }
        return render(self.request, f"projects/filing/{self.step}.html", page | context)


class HopPage(DraftPage[Form]):
    link: ProjectLink

    def read(self) -> None:
        super().read()
        link = self.design.link(self.kwargs["key"])
        if link is None:
            raise Http404
        self.link, self.hop = link, link.design
        self.licensed: LinkDesign | None = self.steps.study.licensed(link)
        self.number = self.design.links.index(link) + 1

    def neighbouring_hops(self) -> dict[str, str]:
        places = {"previous": self.number - 2, "next": self.number}
        return {
            name: self.steps.url(self.step, self.design.links[index])
            for name, index in places.items()
            if 0 <= index < len(self.design.links)
        }


def _storable(text: str) -> str:
    return text.replace("\0", "\N{REPLACEMENT CHARACTER}")[:_MOST_UNREAD_CHARACTERS]


def _differences(saved: DraftForm, typed: DraftForm) -> list[Difference]:
    old, new = saved.texts(), typed.texts()
    old = {
        name: str(text) for name, text in saved.initial.items() if name not in saved.fields
    } | old
    return [
        Difference(str(field.label), _worded(field, old.get(name)), _worded(field, new.get(name)))
        for name, field in typed.fields.items()
        if old.get(name) != new.get(name)
    ]


def _worded(field: forms.Field, text: str | None) -> str:
    if isinstance(field, forms.BooleanField):
        return _("Yes") if text else _("No")
    if text and isinstance(field.widget, forms.widgets.ChoiceWidget):
        options = field.widget.options("", [text])
        return next((str(option["label"]) for option in options if option["selected"]), text)
    return text or ""
