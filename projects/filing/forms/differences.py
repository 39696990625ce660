"""What someone typed in a form, beside what is saved."""

from django import forms
from django.utils.translation import gettext as _

from projects.filing.forms.base import DraftForm
from projects.summaries.comparison import Difference


def compare_forms(saved: DraftForm, typed: DraftForm) -> list[Difference]:
    """The fields of `typed` whose text differs from the saved one, in words."""
    saved_texts = saved.texts()
    # The reasons form has a saved value for each reason, but a field only once it is asked for.
    for name, value in saved.initial.items():
        if name not in saved.fields:
            saved_texts[name] = str(value)

    typed_texts = typed.texts()
    differences = []
    for name, field in typed.fields.items():
        old, new = saved_texts.get(name), typed_texts.get(name)
        if old != new:
            label = str(field.label)
            differences.append(Difference(label, _in_words(field, old), _in_words(field, new)))
    return differences


def _in_words(field: forms.Field, text: str | None) -> str:
    """A field's text as the page shows it: a choice by its label, a box as yes or no."""
    if isinstance(field, forms.BooleanField):
        return _("Yes") if text else _("No")
    if text and isinstance(field.widget, forms.widgets.ChoiceWidget):
        for option in field.widget.options("", [text]):
            if option["selected"]:
                return str(option["label"])
    return text or ""
