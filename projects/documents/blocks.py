"""What a document is made of, and its typesetting. document.typ draws each kind of block."""

import json
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cache
from typing import Literal

import typst
from django.conf import settings
from django.utils.translation import get_language
from django.utils.translation import gettext as _

TEMPLATE = settings.BASE_DIR / "templates/projects/documents/document.typ"


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    tone: Literal["plain", "note", "quote", "good", "warn", "bad"] = "plain"


@dataclass(frozen=True)
class Facts:
    """Labelled values, in `columns`. Those with no value are left out."""

    pairs: Sequence[tuple[str, str]]
    columns: int = 3


@dataclass(frozen=True)
class Table:
    """`layout` has a letter a column: l and r fit the text and align it, w takes what is left."""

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


Block = Heading | Paragraph | Facts | Table | Picture | Signatures | Seal


@dataclass(frozen=True, kw_only=True)
class Document:
    title: str
    subject: str
    reference: str  # at the head of every page
    dated: datetime
    blocks: Sequence[Block]

    def pdf(self) -> bytes:
        """The same document gives the same bytes. Its text goes in as data, never as markup."""
        data = {
            "title": self.title,
            "subject": self.subject,
            "reference": self.reference,
            "notice": _("Visada is not ANATEL's system. Norma 04/79 is revoked."),
            "language": (get_language() or "en")[:2],
            "blocks": [{"kind": type(block).__name__, **vars(block)} for block in self.blocks],
        }
        return typst.compile(
            TEMPLATE,
            font_paths=_fonts(),
            sys_inputs={"document": json.dumps(data, default=str)},
            timestamp=int(self.dated.timestamp()),
        )


@cache
def _fonts() -> typst.Fonts:
    # Only those inside typst, so that every machine sets the same page.
    return typst.Fonts(include_system_fonts=False)
