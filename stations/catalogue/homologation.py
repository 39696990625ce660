"""ANATEL's homologation numbers, as people write them, and their certificates (clause 4)."""

import re

from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import UploadedFile
from django.utils.translation import gettext as _

MOST_CERTIFICATE_BYTES = 10_000_000

# Text copied from a certificate may have any dash, and spaces around it.
_DASH = r"\s*[-‐‑‒–—−]\s*"
_NUMBER = re.compile(rf"[0-9]{{5}}{_DASH}[0-9]{{2}}{_DASH}[0-9]{{5}}|[0-9]{{12}}")


def parse_homologation(text: str) -> str:
    """The twelve digits that the catalogue stores."""
    if not _NUMBER.fullmatch(text.strip()):
        raise ValidationError(
            _("Write the homologation number as 03079-12-00324, or as its 12 digits."),
            code="homologation",
        )
    return re.sub(r"[^0-9]", "", text)


def check_certificate(file: UploadedFile) -> None:
    if (file.size or 0) > MOST_CERTIFICATE_BYTES or b"%PDF-" not in file.read(1024):
        raise ValidationError(_("The certificate must be a PDF of at most 10 MB."))
