"""The page for transmitters that the designer found in the field and the register lacks."""

from dataclasses import dataclass, replace
from typing import Any
from urllib.parse import urlencode

from django.http import HttpResponse

from channels.study.context import OtherLink
from projects.filing.forms.emitters import EmitterForm
from projects.filing.steps import Step
from projects.filing.views.page import DraftPage
from projects.filing.views.posting import Texts


@dataclass(frozen=True)
class EmitterRow:
    emitter: OtherLink
    fill: str  # the value of the button that puts it back in the form


class EmittersPage(DraftPage[EmitterForm]):
    step = Step.EMITTERS

    def form_for(self, texts: Texts | None) -> EmitterForm:
        form = EmitterForm(texts)
        if self.action != "add":  # Half an emitter is no error until it is added.
            for field in form.fields.values():
                field.required = False
        return form

    def editable_values(self) -> object:
        return self.design.field_emitters

    def changes(self, form: EmitterForm) -> dict[str, Any]:
        """Adding an emitter under a name that the project has replaces that emitter."""
        by_name = {emitter.reference: emitter for emitter in self.design.field_emitters}
        if self._adds_emitter(form):
            by_name[form.value("name")] = form.emitter()
        elif self.action == "remove":
            by_name.pop(self.argument, None)
        return {"design": replace(self.design, field_emitters=tuple(by_name.values()))}

    def unread_texts(self, form: EmitterForm) -> dict[str, str]:
        if self._adds_emitter(form) or self.action == "clear":
            return {}
        return form.unread()

    def page_context(self, form: EmitterForm) -> dict[str, Any]:
        blank_texts = dict.fromkeys(EmitterForm.base_fields, "")
        rows = []
        for emitter in self.design.field_emitters:
            texts = blank_texts | EmitterForm.showing(emitter).texts()
            rows.append(EmitterRow(emitter, urlencode(texts)))
        return {"rows": rows, "back_url": self._back_url()}

    def finish(self, form: EmitterForm) -> HttpResponse:
        if self.action == "add" and form.errors:
            return self.render(form, refused=True)
        return self.reload()

    def _back_url(self) -> str:
        link = self.steps.first_link
        if "check" in self.request.GET or link is None:
            return self.steps.url(Step.CHECK)
        return self.steps.url(Step.CHANNELS, link)

    def _adds_emitter(self, form: EmitterForm) -> bool:
        return self.action == "add" and form.is_valid()
