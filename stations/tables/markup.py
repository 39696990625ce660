"""What XML and HTML files share: their first element, and their declared encoding."""

import re
from typing import IO

from stations.tables.encodings import decode, decode_document, wide_encoding

_START_BYTES = 65_536
_PREAMBLE = re.compile(r"\s+|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(\[.*?\])?\s*>", re.S | re.I)
_ELEMENT = re.compile(r"<([A-Za-z][\w:.-]*)[\s/>]")
_DECLARED = re.compile(rb"""<(?:\?xml|meta)[^>]*?(?:encoding|charset)\s*=\s*["']?([\w-]+)""", re.I)
_XML_DECLARATION = re.compile(r"\A[\s\ufeff]*<\?xml\s[^>]*\?>", re.IGNORECASE)


def first_element(file: IO[bytes]) -> str:
    """The name of the element that a file starts with, or "" if it is not XML or HTML."""
    file.seek(0)
    raw = file.read(_START_BYTES)
    file.seek(0)
    encoding = wide_encoding(raw[:200])
    text = raw.decode(encoding, errors="replace") if encoding else decode(raw)
    start = 0
    while skipped := _PREAMBLE.match(text, start):
        start = skipped.end()
    element = _ELEMENT.match(text, start)
    return element[1] if element else ""


def as_utf8(raw: bytes) -> bytes:
    """The document in UTF-8, on the same lines, without a declaration that says otherwise."""
    declared = _DECLARED.search(raw[:4000])
    text = decode_document(raw, declared[1].decode() if declared else "")
    text = _XML_DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)
    return text.encode(errors="replace")
