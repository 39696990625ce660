from collections.abc import Iterable, Mapping
from typing import Any, ClassVar

from django import forms

from channels.design import LinkDesign
from channels.rules.findings import Finding, Problem


class DraftForm(forms.Form):
    """A page of a draft. No field is required: the rules say what a submission lacks."""

    # The field that mends each omission, with `{side}` or `{system}` where it has one.
    mends: ClassVar[Mapping[Problem, str]] = {}

    def value(self, name: str) -> Any:
        """What a field says; `None` if it is empty or cannot be read."""
        return self.cleaned_data.get(name)

    def texts(self) -> dict[str, str]:
        """What a browser would send for the form as it is shown."""
        values = {field.name: field.value() for field in self}
        return {
            name: str(value)
            for name, value in values.items()
            if value is not None and value is not False and value != ""
        }

    def unread(self) -> dict[str, str]:
        """Text that is no value yet. A draft keeps it, to show it again with its error."""
        return {name: text for name, text in self.texts().items() if name in self.errors}

    def report(self, omissions: Iterable[Finding]) -> None:
        for finding in omissions:
            pattern = self.mends.get(finding.code, "")
            name = pattern.format(side=finding.side, system=finding.system)
            if name in self.fields and name not in self.errors:
                self.add_error(name, finding.message)


class HopForm(DraftForm):
    """Edits one part of a link's design, and leaves the rest as it is."""

    def __init__(
        self, data: Mapping[str, Any] | None = None, *, design: LinkDesign, operator_id: int | None
    ) -> None:
        super().__init__(data)
        self.design, self.operator_id = design, operator_id

    def add(self, name: str, field: forms.Field, initial: object) -> None:
        field.required = False
        self.fields[name], self.initial[name] = field, initial

    def group(self, prefix: str) -> dict[str, forms.BoundField]:
        """One end's or one system's fields, by the rest of their names."""
        return {
            name.removeprefix(f"{prefix}_"): self[name]
            for name in self.fields
            if name.startswith(f"{prefix}_")
        }

    def applied(self) -> LinkDesign:
        """The design with what could be read of the form. Call it after validation."""
        raise NotImplementedError
