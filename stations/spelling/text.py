import re
import unicodedata
from typing import Any

from django.core.exceptions import ValidationError

LONGEST_VALUE = 60

_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–—‐‑‒﹣－", "-")
    | dict.fromkeys("′’‘´`ʹ", "'")
    | dict.fromkeys("″“”ʺ", '"')
    | dict.fromkeys("º˚⁰", "°")
    | dict.fromkeys("\u200b\u200e\u200f\u202a\u202c\u2060\ufeff", None)
)


class Misspelt(ValidationError):
    """A value that cannot be read for certain. A form shows it like any field error."""

    def __init__(self, message: Any, **params: object) -> None:
        super().__init__(message, code="invalid", params=params)


def plain(text: str) -> str:
    """Typographic signs, marks and spaces replaced by those of the keyboard."""
    return " ".join(unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY)).split())


def fold(text: str) -> str:
    """Lower-case words without accents or punctuation, for comparing names."""
    letters = unicodedata.normalize("NFKD", text.translate(_TYPOGRAPHY).casefold())
    unaccented = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", unaccented))


def quoted(value: object) -> str:
    """A value as a message may repeat it: short and printable."""
    text = str(value)
    shown = "".join(c if c.isprintable() else " " for c in text[:LONGEST_VALUE]).strip()
    return f"“{shown}…”" if len(text) > LONGEST_VALUE else f"“{shown}”"
