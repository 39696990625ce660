"""ANATEL's homologation numbers, as people write them (clause 4)."""

import re

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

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
