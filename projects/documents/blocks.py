"""What a document is made of, and its typesetting. document.typ draws each kind of block."""

import json
import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Literal

from django.conf import settings
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from accounts.models import Identity

TYPESETTER = Path(__file__).with_name("typeset.py")
TEMPLATE = settings.BASE_DIR / "templates/projects/documents/document.typ"

Tone = Literal["plain", "note", "quote", "good", "warn", "bad"]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Tone = "plain"


@dataclass(frozen=True)
class Facts:
    """Labelled values, in `columns`. Those with no value are left out."""

    pairs: Sequence[tuple[str, str]]
    columns: int = 3


@dataclass(frozen=True)
class PrintedTable:
    """A table. `layout` has a letter for each column.

    `l` and `r` fit the text and align it left or right; `w` takes the width that is left.
    """

    layout: str
    head: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Picture:
    svg: str
    description: str


@dataclass(frozen=True)
class Signatures:
    statement: str
    signers: Sequence[tuple[str, str]]  # name, capacity


@dataclass(frozen=True)
class Seal:
    qr_svg: str
    invitation: str
    url: str
    code: str


Block = Heading | Paragraph | Facts | PrintedTable | Picture | Signatures | Seal


@dataclass(frozen=True, kw_only=True)
class Document:
    title: str
    subject: str
    reference: str  # at the head of every page
    dated: datetime
    blocks: Sequence[Block]
    issuer: Identity | None = None  # for the letterhead

    def pdf(self) -> bytes:
        """Typeset the document. The same one always gives the same bytes.

        Its text goes in as data, never as markup.
        """
        data = {
            "title": self.title,
            "subject": self.subject,
            "reference": self.reference,
            "notice": _("Visada is not ANATEL's system. Norma 04/79 is revoked."),
            "issuer": self._letterhead(),
            "language": (get_language() or "en")[:2],
            "blocks": [{"kind": type(block).__name__, **vars(block)} for block in self.blocks],
        }
        return subprocess.run(
            [sys.executable, "-P", TYPESETTER, TEMPLATE, str(int(self.dated.timestamp()))],
            input=json.dumps(data, default=str).encode(),
            stdout=subprocess.PIPE,
            check=True,
        ).stdout

    def _letterhead(self) -> dict[str, object] | None:
        if self.issuer is None:
            return None
        logo = list(bytes(self.issuer.logo_png))
        return {"name": self.issuer.name, "contact": self.issuer.contact, "logo": logo}
