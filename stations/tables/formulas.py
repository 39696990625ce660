"""A spreadsheet would run CSV text that starts like a formula. An apostrophe before it stops that.

Text that already has such apostrophes gets one more, so that reading undoes writing exactly.
"""

import re

_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_DIGITS_KEPT_AS_TEXT = re.compile(r'="(\d+)"')


def guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    if text.startswith("=") and (digits := _DIGITS_KEPT_AS_TEXT.fullmatch(text)):
        return digits[1]
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
