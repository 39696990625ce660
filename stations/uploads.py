"""What every page that takes a file shares."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, StreamingHttpResponse
from django.utils.functional import lazy
from django.utils.translation import gettext_lazy as _

from accounts.access import operators_of
from accounts.forms import refusal_shown_on
from accounts.models import User
from stations.tables import limits
from stations.tables.downloads import table_response
from stations.tables.layout import Layout
from stations.tables.problems import Complaint, Unreadable
from stations.tables.remarks import Remark, sentences

TABLE_TYPES = ".csv,.tsv,.txt,.xlsx,.xls,.ods,.html,.xml,.zip"


class LimitedFileField(forms.FileField):
    """static/js/upload.js gives the same refusal before anything is sent."""

    def __init__(
        self, most_bytes: int = limits.UPLOAD_BYTES, types: str = TABLE_TYPES, **kwargs: Any
    ) -> None:
        self.most_bytes, self.types = most_bytes, types
        super().__init__(label=_("File"), max_length=255, **kwargs)

    @property
    def too_large(self) -> str:
        return _("The file is over the limit of %(most)d MB.") % {
            "most": self.most_bytes // limits.MB
        }

    def widget_attrs(self, widget: forms.Widget) -> dict[str, Any]:
        message = lazy(lambda: self.too_large, str)()
        return {
            "accept": self.types,
            "data-most-bytes": str(self.most_bytes),
            "data-too-large": message,
        }

    def validate(self, value: Any) -> None:
        super().validate(value)
        if value.size > self.most_bytes:
            raise forms.ValidationError(self.too_large)


class UploadForm(forms.Form):
    """Render it with stations/upload_fields.html, which lists its `problems`."""

    file = LimitedFileField(help_text=_("CSV, TSV, XLSX or ODS."))
    problems: Sequence[Complaint] = ()

    @contextmanager
    def showing_refusals(self) -> Iterator[None]:
        with refusal_shown_on(self):
            try:
                yield
            except Unreadable as error:
                self.problems = [problem for problem in error.problems if problem.row]
                for problem in error.problems:
                    if not problem.row:
                        self.add_error("file", problem.message)
                if self.problems:
                    self.add_error(
                        "file",
                        _("Nothing was imported. Correct the rows listed and send it again."),
                    )


class OperatorChoiceForm(forms.Form):
    """Asks for whom, unless the user works for only one operator."""

    operator: Any = forms.ModelChoiceField(None, label=_("Operator"), empty_label=None)

    def __init__(self, *args: Any, user: User, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field: Any = self.fields["operator"]
        field.queryset = operators_of(user)
        if len(field.queryset) == 1:
            self.initial["operator"] = field.queryset[0].pk
            field.widget, field.disabled = forms.HiddenInput(), True


def template_response(name: str, format: str, layout: Layout) -> StreamingHttpResponse:
    """Only the header: an example row would sooner or later be imported."""
    return table_response(name, format, layout.headings, [])


def show_remarks(request: HttpRequest, remarks: Iterable[Remark]) -> None:
    for sentence in sentences(remarks):
        messages.warning(request, sentence)
