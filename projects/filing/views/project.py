"""The pages about a draft as a whole."""

from dataclasses import asdict, dataclass, replace
from typing import Any
from urllib.parse import urlencode

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from accounts.forms import refusal_shown_on
from channels.pictures import maps
from channels.study.context import OtherLink
from channels.study.rate_limit import spend_studies
from projects import correspondence
from projects.filing import route
from projects.filing.band import MOST_CARRIERS
from projects.filing.forms.base import DraftForm
from projects.filing.forms.emitters import EmitterForm
from projects.filing.forms.project import ChangeDetailsForm, DeclarationForm, DetailsForm
from projects.filing.steps import ASPECTS, HOP_STEPS, Step, page_key
from projects.filing.views.page import DraftPage, Texts
from projects.working_copy import ProjectLink
from stations.choices import Service


class DetailsPage(DraftPage[DetailsForm]):
    step = Step.START

    def form_for(self, texts: Texts | None) -> DetailsForm:
        initial: dict[str, Any] = {
            "title": self.project.title,
            "rule_set": self.project.rule_set_id,
            "service": self._service(),
            **{aspect.value: True for aspect in self.steps.aspects},
        }
        return (ChangeDetailsForm if self.steps.is_change else DetailsForm)(texts, initial=initial)

    def changes(self, form: DetailsForm) -> dict[str, Any]:
        design, service = self.design, form.value("service")
        if service not in (None, self._service()):
            for link in (link for link in design.links if not link.carried):
                hop = replace(link.design, service=service)
                design = design.with_link(replace(link, design=hop))
        aspects = {ASPECTS: form.aspects()} if isinstance(form, ChangeDetailsForm) else {}
        return {
            "design": design,
            "title": form.cleaned_data.get("title", self.project.title),
            "rule_set": form.value("rule_set") or self.project.rule_set,
            "typed": self.project.typed | aspects,
        }

    def _service(self) -> Service | None:
        services = {link.design.service for link in self.design.links if not link.carried}
        return services.pop() if len(services) == 1 else None


@dataclass(frozen=True)
class RouteRow:
    link: ProjectLink
    name: str
    unfinished: list[Step]
    urls: dict[str, str]

    @property
    def next_url(self) -> str:
        return self.urls[self.unfinished[0]]


class RoutePage(DraftPage[DraftForm]):
    step = Step.ROUTE
    counts = range(1, MOST_CARRIERS + 1)

    def form_for(self, texts: Texts | None) -> DraftForm:
        return DraftForm(texts)

    def shown(self) -> object:
        return self.design.links

    def changes(self, form: DraftForm) -> dict[str, Any]:
        if self.action == "add":
            return {"design": route.with_next_hop(self.design)}
        if self.action == "propose":
            spend_studies(self.user)
            carriers = next((n for n in self.counts if str(n) == self.texts.get("carriers")), 1)
            anew = "anew" in self.texts
            design = route.without_new_channels(self.design) if anew else self.design
            return {"design": route.with_proposals(self.project, design, carriers)}
        if self.action == "least-power":
            return {"design": route.with_least_powers(self.design, self.project.rule_set)}
        for link in self.design.links:
            if self.action == "remove" and str(link.key) == self.argument:
                gone = {page_key(step, link) for step in HOP_STEPS}
                typed = {key: text for key, text in self.project.typed.items() if key not in gone}
                return {"design": self.design.without_link(link.key), "typed": typed}
        return {}

    def finish(self, form: DraftForm) -> HttpResponse:
        if self.action == "add":
            return redirect(self.steps.url(Step.STATIONS, self.design.links[-1]))
        if self.action == "propose":
            self._tell_outcome()
        return super().finish(form)

    def rows(self) -> list[RouteRow]:
        return [
            RouteRow(
                link,
                self.steps.study.name(link),
                self.steps.unfinished(link),
                {step.value: self.steps.url(step, link) for step in HOP_STEPS},
            )
            for link in self.design.links
        ]

    def features(self) -> list[maps.Feature]:
        features = [feature for link in self.design.links for feature in maps.hop(link.design)]
        return list({repr(feature): feature for feature in features}.values())

    def _tell_outcome(self) -> None:
        left = sum(bool(self.steps.lacking(Step.CHANNELS, link)) for link in self.design.links)
        if not left:
            messages.success(self.request, _("Every hop has its channels."))
            return
        message = ngettext(
            "%(count)s hop still has no channel: it is incomplete, or nothing is free.",
            "%(count)s hops still have no channel: they are incomplete, or nothing is free.",
            left,
        )
        messages.warning(self.request, message % {"count": left})


class EmittersPage(DraftPage[EmitterForm]):
    step = Step.EMITTERS

    def form_for(self, texts: Texts | None) -> EmitterForm:
        form = EmitterForm(texts)
        for field in form.fields.values():  # half an emitter is no error until it is added
            field.required &= self.action == "add"
        return form

    def shown(self) -> object:
        return self.design.field_emitters

    def changes(self, form: EmitterForm) -> dict[str, Any]:
        emitters = {emitter.reference: emitter for emitter in self.design.field_emitters}
        if self._adds(form):
            emitters[form.value("name")] = form.emitter()
        elif self.action == "remove":
            emitters.pop(self.argument, None)
        return {"design": replace(self.design, field_emitters=tuple(emitters.values()))}

    def unread(self, form: EmitterForm) -> dict[str, str]:
        return {} if self._adds(form) or self.action == "clear" else form.unread()

    def finish(self, form: EmitterForm) -> HttpResponse:
        if self.action == "add" and form.errors:
            return self.render(form, refused=True)
        return redirect(self.request.get_full_path())

    def emitters(self) -> list[tuple[OtherLink, str]]:
        """Each with the text that puts it back in the form."""
        blank = dict.fromkeys(EmitterForm.base_fields, "")
        return [
            (emitter, urlencode(blank | EmitterForm.showing(emitter).texts()))
            for emitter in self.design.field_emitters
        ]

    def back(self) -> str:
        link = self.steps.first_link
        to_check = "check" in self.request.GET or link is None
        return self.steps.url(Step.CHECK if to_check else Step.CHANNELS, link)

    def _adds(self, form: EmitterForm) -> bool:
        return self.action == "add" and form.is_valid()


class DeclarationPage(DraftPage[DeclarationForm]):
    step = Step.DECLARATION
    most_mb = correspondence.MAX_ATTACHMENT_MB

    def form_for(self, texts: Texts | None) -> DeclarationForm:
        return DeclarationForm(texts, initial=asdict(self.design.declaration))

    def changes(self, form: DeclarationForm) -> dict[str, Any]:
        return {"design": replace(self.design, declaration=form.declaration())}

    def finish(self, form: DeclarationForm) -> HttpResponse:
        attachments = self.project.attachments.all()
        there = {(each.name, each.size_bytes) for each in attachments if not each.filed_at}
        with refusal_shown_on(form):
            for file in self.request.FILES.getlist("files"):
                if (file.name, file.size) not in there:
                    correspondence.attach(project=self.project, actor=self.user, file=file)
            for attachment in attachments:
                if self.action == "detach" and str(attachment.pk) == self.argument:
                    correspondence.detach(attachment=attachment, actor=self.user)
        if form.non_field_errors():
            return self.render(form, refused=True)
        return super().finish(form)
