"""Bytes as text. A file that does not say its code page is read only if it is a Western one."""

import codecs
import re

from django.utils.translation import gettext as _

from stations.tables.problems import Unreadable

_MARKED_ENCODINGS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_UTF8_LETTER = re.compile(b"\xc3[\xa1-\xa9\xab-\xb9]")
_STRAY_BYTES = {0xDC00 + n: bytes([n]).decode("cp1252", errors="replace") for n in range(128, 256)}

# What other code pages look like when they are read as Windows-1252.
_ODD = "[\ufffd‚ƒ„†‡ˆ‰‹›˜¢£¤¥¦¨¬¯¶¸¹¾÷ðþÐÞ]"
_GARBLED = re.compile(
    "[À-ÿ]{3}"  # a Western word has at most two accents in a row, as in "ção"
    "|[^\x00-\x7f\xa0–—‘’“”´…]{4}"
    rf"|{_ODD}[^\W\d]|[^\W\d]{_ODD}"
    "|[a-z][¡³¿Æ][a-z]"
)
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,30}[\x80-\xff][\x40-\x7b\x7d\x7e\x80-\xff]*")
_PORTUGUESE = frozenset("áàâãçéêíóôõúüÁÀÂÃÇÉÊÍÓÔÕÚÜºª°")
_OLD_WESTERN = {"cp850": "CP850 (MS-DOS)", "mac_roman": "Mac Roman"}
_FOREIGN = {
    "cp1251": "Windows-1251",
    "koi8_r": "KOI8-R",
    "cp866": "CP866",
    "cp1253": "Windows-1253",
    "cp1255": "Windows-1255",
    "cp1256": "Windows-1256",
    "cp932": "Shift JIS (CP932)",
    "euc_jp": "EUC-JP",
    "gb18030": "GBK (GB18030)",
    "big5": "Big5",
    "cp949": "EUC-KR (CP949)",
}
_LINES_JUDGED = 40


def wide_encoding(start: bytes) -> str | None:
    """UTF-16 or UTF-32, by its mark or by the zero bytes beside Latin letters."""
    for mark, encoding in _MARKED_ENCODINGS:
        if start.startswith(mark):
            return encoding
    # A hole of zero bytes has as many at even places as at odd ones.
    excess = start[1::2].count(0) - start[0::2].count(0)
    if abs(excess) <= len(start) / 4:
        return None
    return "utf-16-le" if excess > 0 else "utf-16-be"


def decode(raw: bytes) -> str:
    """UTF-8, or else Windows-1252: text in that is almost never valid UTF-8."""
    try:
        return raw.decode().removeprefix("\ufeff")
    except UnicodeDecodeError:
        return _decode_western(raw)


def _decode_western(raw: bytes) -> str:
    if _UTF8_LETTER.search(raw):  # UTF-8 with a stray byte
        return raw.decode("utf-8-sig", errors="surrogateescape").translate(_STRAY_BYTES)
    return raw.removeprefix(codecs.BOM_UTF8).decode("cp1252", errors="replace")


def decode_document(raw: bytes, declared: str = "") -> str:
    """A whole file. What it declares counts only where it is not UTF-8, since programs lie."""
    if encoding := wide_encoding(raw[:200]):
        return raw.decode(encoding, errors="replace")
    if _is_utf8(raw):
        return decode(raw)
    try:
        if codecs.lookup(declared).name != "iso8859-1":  # which means Windows-1252 in practice
            return raw.decode(declared)
    except (LookupError, ValueError):
        pass
    check = CodePageCheck()
    for line in re.finditer(rb"[^\n<]+", raw):
        if check.is_done:
            break
        check.decode(line[0])
    check.finish()
    return decode(raw)


class CodePageCheck:
    """Refuses a file if most of its first lines that are not UTF-8 look garbled as Windows-1252.

    It goes by the majority, because a real export has a few garbled addresses of its own.
    """

    def __init__(self) -> None:
        self.is_done = False
        self._judged = 0
        self._garbled: list[bytes] = []

    def decode(self, line: bytes) -> str:
        try:
            return line.decode().removeprefix("\ufeff")
        except UnicodeDecodeError:
            text = _decode_western(line)
        if not self.is_done:
            self._judged += 1
            if _GARBLED.search(text):
                self._garbled.append(line)
            if self._judged == _LINES_JUDGED:
                self.finish()
        return text

    def finish(self) -> None:
        self.is_done = True
        if self._garbled and len(self._garbled) >= self._judged / 2:
            raise Unreadable.because(
                _(
                    "The file's encoding is neither UTF-8 nor Windows-1252, so its names would be "
                    "garbled. It looks like %(encoding)s. Save it again in UTF-8."
                ),
                encoding=_likeliest_code_page(self._garbled),
            )


def _is_utf8(raw: bytes) -> bool:
    try:
        raw.decode()
    except UnicodeDecodeError:
        return False
    return True


def _likeliest_code_page(lines: list[bytes]) -> str:
    import charset_normalizer  # only a refusal needs it

    words = b" ".join(_FOREIGN_WORD.findall(b"\n".join(lines))[:200])
    ascii_letters = len(re.findall(rb"[A-Za-z]", words))
    if ascii_letters > len(words) / 2:  # a Latin alphabet
        for encoding, name in _OLD_WESTERN.items():
            accented = {letter for letter in words.decode(encoding) if not letter.isascii()}
            if accented <= _PORTUGUESE:
                return name
        return "Windows-1250"
    # The library is misled by a table's figures, and by a sample of a few bytes.
    sample = b" ".join([words] * (1 + 200 // max(len(words), 1)))
    match = charset_normalizer.from_bytes(sample, cp_isolation=list(_FOREIGN)).best()
    if match is None or match.encoding not in _FOREIGN:
        return _("a Cyrillic or East Asian code page")
    return _FOREIGN[match.encoding]
