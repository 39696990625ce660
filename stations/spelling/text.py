import re
import unicodedata
from functools import lru_cache
from typing import Any

from django.core.exceptions import ValidationError

LONGEST_VALUE = 60

_WORD = re.compile(r"[^\W_]+")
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
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text.translate(_TYPOGRAPHY))
    return " ".join(text.split())


@lru_cache(maxsize=1024)  # A table repeats a few holders' names on every row.
def fold(text: str) -> str:
    """Lower-case words without accents or punctuation, for comparing names."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", text.translate(_TYPOGRAPHY))
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(_WORD.findall(text.casefold()))


def quoted(value: object) -> str:
    """A value as a message may repeat it: short and printable."""
    text = str(value)
    shown = "".join(c if c.isprintable() else " " for c in text[:LONGEST_VALUE]).strip()
    return f"“{shown}…”" if len(text) > LONGEST_VALUE else f"“{shown}”"
