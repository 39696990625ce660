"""How the filing pages send their forms."""

import hashlib
from collections.abc import Mapping
from urllib.parse import parse_qsl

from django.http import HttpRequest

Texts = Mapping[str, str]  # what a form holds, by field


def is_live(request: HttpRequest) -> bool:
    """Whether the page's script sent the form while someone was typing."""
    return "X-Live" in request.headers


def posted_texts(request: HttpRequest) -> dict[str, str]:
    """The posted fields, overwritten by the texts that a pressed `fill` button carries."""
    texts = request.POST.dict()
    filled = parse_qsl(texts.get("fill", ""), keep_blank_values=True)
    texts.update(filled)
    return texts


def stays_on_page(request: HttpRequest, texts: Texts) -> bool:
    """Whether the form was sent only to be shown again: by typing, filling in or searching."""
    return is_live(request) or "fill" in texts or texts.get("action") == "show"


def fingerprint(value: object) -> str:
    """A short digest that a page sends back, to tell whether the value has changed since."""
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]
