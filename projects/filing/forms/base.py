"""What the forms of a draft share."""

from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from django import forms

from channels.design import LinkDesign
from channels.rules.findings import Finding, Problem


class DraftForm(forms.Form):
    """A page of a draft. No field is required: the rules say what a submission lacks."""

    # The field that mends each omission, with `{side}` or `{system}` where it has one.
    field_for_problem: ClassVar[Mapping[Problem, str]] = {}

    def value(self, name: str) -> Any:
        """What a field says; `None` if it is empty or cannot be read."""
        return self.cleaned_data.get(name)

    def texts(self) -> dict[str, str]:
        """What a browser would send for the form as it is shown, without the empty fields."""
        texts = {}
        for field in self:
            value = field.value()
            is_empty = value is None or value is False or value == ""
            if not is_empty:
                texts[field.name] = str(value)
        return texts

    def unread(self) -> dict[str, str]:
        """The texts that could not be read as values. A draft keeps them, to show them again."""
        return {name: text for name, text in self.texts().items() if name in self.errors}

    def report(self, omissions: Iterable[Finding]) -> None:
        """Show each omission as an error on the field that mends it, if this form has it."""
        for finding in omissions:
            name = self.field_for(finding)
            if name in self.fields and name not in self.errors:
                self.add_error(name, finding.message)

    def refuse(self, errors: Iterable[Finding]) -> None:
        """Show each broken rule with its way out, on the field that mends it if there is one."""
        for finding in errors:
            name, words = self.field_for(finding), f"{finding.message} {finding.way_out}"
            if name in self.fields:
                self.add_error(name, words)
            else:
                self.add_error(None, f"{finding.place}: {words}" if finding.place else words)

    def field_for(self, finding: Finding) -> str:
        pattern = self.field_for_problem.get(finding.code, "")
        return pattern.format(side=finding.side, system=finding.system)


class HopForm(DraftForm):
    """A form that edits one part of a link's design, and leaves the rest as it is."""

    def __init__(
        self, data: Mapping[str, Any] | None = None, *, design: LinkDesign, operator_id: int | None
    ) -> None:
        super().__init__(data)
        self.design = design
        self.operator_id = operator_id

    def add(self, name: str, field: forms.Field, initial: object) -> None:
        """Add an optional field with its saved value."""
        field.required = False
        self.fields[name] = field
        self.initial[name] = initial

    def retype(self, name: str, text: str) -> None:
        """Put another text in a field, as if it had been posted."""
        self.data = dict(self.data.items()) | {name: text}

    def group(self, prefix: str) -> dict[str, forms.BoundField]:
        """The fields of one end or one system, without their prefix: `a_lat` becomes `lat`."""
        fields = {}
        for name in self.fields:
            if name.startswith(f"{prefix}_"):
                fields[name.removeprefix(f"{prefix}_")] = self[name]
        return fields

    def applied(self) -> LinkDesign:
        """The design with what could be read of the form. Call it after validation."""
        raise NotImplementedError
