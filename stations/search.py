"""Finds names however their accents are typed: the embedded database has no ICU to do it."""

import re
import unicodedata

ACCENTED = {"a": "áàâãä", "c": "ç", "e": "éèêë", "i": "íìîï", "n": "ñ", "o": "óòôõö", "u": "úùûü"}


def any_accents(text: str) -> str:
    """A pattern for an `iregex` lookup that matches this text, literally but for its accents."""
    letters = unicodedata.normalize("NFD", text.lower())
    return "".join(
        f"[{letter}{ACCENTED[letter]}{ACCENTED[letter].upper()}]"
        if letter in ACCENTED
        else re.escape(letter)
        for letter in letters
        if not unicodedata.combining(letter)
    )
