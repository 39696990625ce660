"""Talking to the mail server: signing in, and telling a final refusal from a passing one."""

import re
import smtplib
from base64 import b64encode

from django.core.mail.backends import smtp

SIGN_IN_CODES = {530, 534, 535, 538}
MAILBOX_FULL_CODE = 552
# What RFC 3463 numbers as an unknown, malformed, moved or closed address, and as a message too big.
_BAD_ADDRESS = re.compile(r"\b5\.(1\.([1236]|10)|2\.1)\b")
_TOO_BIG = re.compile(r"\b5\.(2\.3|3\.4)\b|too (big|large)|message size")
# The installation's own trouble, or a full mailbox: either can be mended within days.
_MENDABLE = re.compile(
    r"\b5\.(1\.[78]|2\.2|4\.5|7\.[89])\b"
    r"|relay|auth|quota|limit|too many|full|storage|sender|not verified|starttls"
)
_POLICY = re.compile(r"\b5\.7\.\d")


def is_final(error: Exception) -> bool:
    """Whether this message will never reach this recipient, however often it is tried."""
    if isinstance(error, smtplib.SMTPRecipientsRefused):
        return all(_refuses_the_address(*reply) for reply in error.recipients.values())
    if isinstance(error, smtplib.SMTPDataError):
        return _refuses_the_message(error.smtp_code, error.smtp_error)
    if isinstance(error, smtplib.SMTPSenderRefused):
        return error.smtp_code >= 500 and bool(_TOO_BIG.search(_words(error.smtp_error)))
    return not isinstance(error, OSError)  # An address that cannot even be written.


def _refuses_the_address(code: int, reply: bytes | str) -> bool:
    words = _words(reply)
    if code < 500 or code in SIGN_IN_CODES or code == MAILBOX_FULL_CODE:
        return False
    if _BAD_ADDRESS.search(words):
        return True
    # A policy that refuses before it has seen the message is refusing this installation.
    return not (_MENDABLE.search(words) or _POLICY.search(words))


def _refuses_the_message(code: int, reply: bytes | str) -> bool:
    words = _words(reply)
    if code < 500 or code in SIGN_IN_CODES:
        return False
    if _BAD_ADDRESS.search(words) or _TOO_BIG.search(words):
        return True
    return not _MENDABLE.search(words)


def _words(reply: bytes | str) -> str:
    """A reply in lower case, without the addresses in it, which could spell anything."""
    text = reply.decode(errors="replace") if isinstance(reply, bytes) else reply
    return re.sub(r"\S+@\S+", "", text.lower())


class _SMTP(smtplib.SMTP):
    def login(
        self, user: str, password: str, *, initial_response_ok: bool = True
    ) -> tuple[int, bytes]:
        """smtplib sends only ASCII, though RFC 4616 asks for UTF-8."""
        if (user + password).isascii():
            return super().login(user, password, initial_response_ok=initial_response_ok)
        self.ehlo_or_helo_if_needed()
        if "PLAIN" in self.esmtp_features.get("auth", "").upper().split():
            mechanism, answers = "PLAIN", [f"\0{user}\0{password}"]
        else:
            mechanism, answers = "LOGIN", [user, password]
        code, reply = self.docmd("AUTH", mechanism)
        for answer in answers:
            if code == 334:  # The server asks for more.
                code, reply = self.docmd(b64encode(answer.encode()).decode())
        if code != 235:
            raise smtplib.SMTPAuthenticationError(code, reply)
        return code, reply


class _SMTPOverSSL(_SMTP, smtplib.SMTP_SSL):
    pass


class EmailBackend(smtp.EmailBackend):
    @property
    def connection_class(self) -> type[smtplib.SMTP]:
        return _SMTPOverSSL if self.use_ssl else _SMTP
