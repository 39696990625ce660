"""`name__mentions=text` finds names however their case and accents are typed.

The embedded database has neither ICU nor an extension to do it.
"""

import re
import unicodedata
from typing import Any

from django.core.exceptions import FullResultSet
from django.db import models
from django.db.models.fields.json import KeyTransform, KeyTransformTextLookupMixin

ACCENTED = {"a": "áàâãä", "c": "ç", "e": "éèêë", "i": "íìîï", "n": "ñ", "o": "óòôõö", "u": "úùûü"}
_ANY_ACCENT = {letter: f"[{letter}{marked}{marked.upper()}]" for letter, marked in ACCENTED.items()}


@models.CharField.register_lookup
@models.TextField.register_lookup
class Mentions(models.Lookup):
    lookup_name = "mentions"
    prepare_rhs = False

    def as_sql(self, compiler: Any, connection: Any) -> tuple[str, tuple[Any, ...]]:
        decomposed = unicodedata.normalize("NFD", self.rhs.lower())
        letters = [letter for letter in decomposed if not unicodedata.combining(letter)]
        if not letters:
            raise FullResultSet
        pattern = "".join(_ANY_ACCENT.get(letter) or re.escape(letter) for letter in letters)
        # ILIKE is three times as fast, so it goes first, with a wildcard for each letter in doubt.
        sieve = re.sub(f"[^a-z0-9 ]|[{''.join(ACCENTED)}]", "_", "".join(letters))
        column, params = self.process_lhs(compiler, connection)
        return f"({column} ILIKE %s AND {column} ~* %s)", (*params, f"%{sieve}%", *params, pattern)


@KeyTransform.register_lookup
class KeyMentions(KeyTransformTextLookupMixin, Mentions):
    pass
