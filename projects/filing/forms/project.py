"""The forms about a project as a whole."""

from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from accounts.access import operators_of
from accounts.models import User
from channels.models import RuleSet
from channels.rules.declaration import Declaration
from channels.rules.findings import Problem
from projects.filing.forms.base import DraftForm
from projects.filing.steps import Aspect
from stations.choices import Service


def _service_choices() -> list[tuple[str, str]]:
    return [(service.value, service.with_trade_names) for service in Service]


class DetailsForm(DraftForm):
    field_for_problem = {Problem.NO_SERVICE: "service"}

    title = forms.CharField(
        label=_("Title (optional)"),
        help_text=_("A name that helps you and the reviewer recognise this project."),
        max_length=200,
        required=False,
    )
    rule_set = forms.ModelChoiceField(
        RuleSet.objects.open(),
        label=_("Rule set"),
        help_text=_(
            "The rule set decides which channels exist and how much interference is allowed."
        ),
        widget=forms.RadioSelect,
    )
    service = forms.TypedChoiceField(
        label=_("Service"),
        choices=_service_choices,
        coerce=Service,
        empty_value=None,
        required=False,
        widget=forms.RadioSelect,
    )


class StartForm(DetailsForm):
    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields = {"operator": operator_field(user, forms.RadioSelect), **self.fields}


class AspectsForm(DraftForm):
    """Asks what is to change in a licensed link.

    Each aspect has a field of its own, since a draft keeps one text for each field.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        for aspect in Aspect:
            self.fields[aspect] = forms.BooleanField(label=aspect.label, required=False)

    def boxes(self) -> list[forms.BoundField]:
        return [self[aspect] for aspect in Aspect]

    def aspects(self) -> list[str]:
        return [aspect.value for aspect in Aspect if self.value(aspect)]

    def require_one(self) -> None:
        if not self.aspects():
            self.add_error(None, _("Tick at least one thing to change."))


class ChangeDetailsForm(AspectsForm, DetailsForm):
    """The details of a project that changes a licensed link."""


class DeclarationForm(DraftForm):
    field_for_problem = {
        Problem.NO_DESIGNER: "name",
        Problem.NO_CREA: "crea",
        Problem.NO_ART: "art",
        Problem.NO_RESPONSIBILITY: "responsible",
    }

    name = forms.CharField(label=_("Designer's name"), max_length=200, required=False)
    crea = forms.CharField(label=_("CREA registration"), max_length=100, required=False)
    art = forms.CharField(
        label=_("ART number"),
        help_text=_("The record of technical responsibility for this project."),
        max_length=100,
        required=False,
    )
    responsible = forms.BooleanField(
        label=_(
            "The designer has taken the assignments nearby into account, and is responsible for "
            "avoiding harmful interference to other radio systems (2.3.2)."
        ),
        required=False,
    )

    def declaration(self) -> Declaration:
        return Declaration(
            name=self.value("name") or "",
            crea=self.value("crea") or "",
            art=self.value("art") or "",
            responsible=bool(self.value("responsible")),
        )


def operator_field(user: User, widget: type[forms.Widget]) -> forms.ModelChoiceField:
    """A choice among the user's operators, already made if there is only one."""
    operators = operators_of(user)
    only = operators[0].pk if len(operators) == 1 else None
    return forms.ModelChoiceField(
        operators, label=_("Operator"), widget=widget, initial=only, empty_label=None
    )
