"""From a design on the first page to a draft that lacks only its ART."""

from dataclasses import replace
from typing import Any

from django import forms
from django.urls import reverse

from accounts.models import Operator, User
from channels.design import LinkDesign
from channels.models import RuleSet
from channels.rules.completeness import omissions
from projects.filing.first_page.habits import Habits
from projects.filing.forms.project import operator_field
from projects.filing.one_time_keys import draft_key
from projects.models import Project
from projects.workflow import drafts
from projects.working_copy import ProjectDesign
from stations.choices import Side
from stations.gazetteer import nearest_town


class FilingForm(forms.Form):
    """Whose draft it is to be, and under which rule set. Its button carries the design."""

    under = forms.ModelChoiceField(
        RuleSet.objects.offered_for_study(), to_field_name="slug", widget=forms.HiddenInput
    )

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["operator"] = operator_field(user, forms.Select)


def draft_design(
    *, design: LinkDesign, operator: Operator, actor: User, rule_set: RuleSet
) -> Project:
    """A draft of the design, filled in from the operator's last project. Asked twice, it is one."""
    token = draft_key(operator, rule_set.pk, replace(design, service=None))
    habits = Habits(actor, operator)
    design = replace(_with_names(design), service=habits.service)
    return drafts.create(
        operator=operator,
        actor=actor,
        title=drafts.title_for(design),
        rule_set=rule_set,
        design=replace(ProjectDesign.of(design), declaration=habits.declaration),
        token=token,
    )


def next_page(project: Project) -> str:
    """The check page, unless the draft first needs a real radio, or lacks something else."""
    links = project.design.links
    if project.is_editable and len(links) == 1:
        if links[0].design.uses_reference_equipment:
            args = [project.pk, links[0].key]
            return reverse("projects:propose", args=args, query={"for": "s0_radio"})
        if not omissions(links[0].design):
            return reverse("projects:filing_check", args=[project.pk])
    return reverse("projects:edit", args=[project.pk])


def _with_names(design: LinkDesign) -> LinkDesign:
    """An end with no name is called after the nearest town: `Campinas A`."""
    for side in Side:
        end = design.end(side)
        if end.position and not end.name:
            name = f"{nearest_town(*end.position).town.name} {side.label}"
            design = design.with_end(side, replace(end, name=name))
    return design
