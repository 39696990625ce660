"""The form of the check page: the declaration, the designer's reasons and a reply."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import asdict, replace

from django import forms
from django.utils.translation import gettext_lazy as _

from channels.rules.findings import Problem
from projects.filing.forms.project import DeclarationForm
from projects.working_copy import ProjectDesign

_ANSWERED = re.compile(r"([0-9]{1,9}):([a-z0-9-]{1,80})")  # a link's key, and a finding's
_FIELD_OF_ONE_WARNING = re.compile(r"reason_[0-9]+_([a-z-]+)-[0-9a-f]+")  # in the first release


class CheckForm(DeclarationForm):
    """Has a field `reason_CODE` for each kind of warning.

    Beside it the page posts `answers_CODE`, the warnings that it showed. So the form is read
    without a study, and a reason excuses only what its writer saw.
    """

    reply = forms.CharField(
        label=_("Reply to the reviewer (optional)"),
        help_text=_("It is sent when you submit the project again."),
        max_length=10_000,
        required=False,
        widget=forms.Textarea({"rows": 3}),
    )

    def __init__(self, data: Mapping[str, str] | None, *, design: ProjectDesign) -> None:
        super().__init__(data, initial=asdict(design.declaration))
        self.design = design
        for problem in Problem:
            self.initial[reason_name(problem)] = _reasons_given(design, problem)
        if data is not None:
            self.data = {}
            for name, text in data.items():
                self.data[_FIELD_OF_ONE_WARNING.sub(r"reason_\1", name)] = text
            if "name" not in data:  # A post without the declaration leaves it as it is.
                self.data |= asdict(design.declaration)
        self.problems: list[Problem] = []
        for problem in Problem:
            if reason_name(problem) in self.data:
                self.reason_for(problem)

    def reason_for(self, problem: Problem) -> forms.BoundField:
        """The field for a kind of warning, which the form has once it is asked for."""
        if problem not in self.problems:
            self.problems.append(problem)
            self.fields[reason_name(problem)] = forms.CharField(
                label=_("Your reason"),
                max_length=10_000,
                required=False,
                widget=forms.Textarea({"rows": 2}),
            )
        return self[reason_name(problem)]

    def reasons(self) -> list[forms.BoundField]:
        return [self.reason_for(problem) for problem in self.problems]

    def applied(self) -> ProjectDesign:
        """The design with each reason under every warning that it answers.

        A link with warnings on the page keeps no other reason.
        """
        reasons_by_link: defaultdict[int, dict[str, str]] = defaultdict(dict)
        for problem in self.problems:
            reason = self.value(reason_name(problem))
            for link_key, finding_key in _ANSWERED.findall(self.data.get(f"answers_{problem}", "")):
                reasons = reasons_by_link[int(link_key)]
                if reason:
                    reasons[finding_key] = reason
        design = replace(self.design, declaration=self.declaration())
        for link in design.links:
            if link.key in reasons_by_link:
                design = design.with_link(replace(link, reasons=reasons_by_link[link.key]))
        return design


def reason_name(problem: Problem) -> str:
    return f"reason_{problem}"


def joined(reasons: Iterable[str]) -> str:
    """Reasons that were given one by one, as one text in which none is lost or repeated."""
    return "\n".join(dict.fromkeys(filter(None, reasons)))


def _reasons_given(design: ProjectDesign, problem: Problem) -> str:
    """What the designer has written for this kind of warning, even for other figures."""
    reasons = []
    for link in design.links:
        for finding_key, reason in link.reasons.items():
            code, _dash, _figures_digest = finding_key.rpartition("-")
            if code == problem:
                reasons.append(reason)
    return joined(reasons)
