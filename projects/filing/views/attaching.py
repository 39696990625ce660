"""The attachments that a page of a draft takes along with its form."""

from typing import Any

from accounts.forms import refusal_shown_on
from projects import correspondence
from projects.filing.views.page import DraftPage, Form


class AttachingPage(DraftPage[Form]):
    def page_context(self, form: Form) -> dict[str, Any]:
        return {
            "attachments": list(self.project.attachments.all()),
            "most_mb": correspondence.MAX_ATTACHMENT_MB,
        }

    def update_attachments(self, form: Form) -> None:
        """Attach the posted files, or remove one. A refusal becomes an error of the form."""
        with refusal_shown_on(form):
            self._attach_new_files()
            if self.action == "detach":
                self._detach(self.argument)

    def _attach_new_files(self) -> None:
        """Attach the uploaded files, except those that an earlier post already attached."""
        unfiled = self.project.attachments.filter(filed_at=None)
        already_attached = set(unfiled.values_list("name", "size_bytes"))
        for file in self.request.FILES.getlist("files"):
            if (file.name, file.size) not in already_attached:
                correspondence.attach(project=self.project, actor=self.user, file=file)

    def _detach(self, pk_text: str) -> None:
        for attachment in self.project.attachments.all():
            if str(attachment.pk) == pk_text:
                correspondence.detach(attachment=attachment, actor=self.user)
