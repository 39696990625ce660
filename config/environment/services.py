"""The settings that say where the database, the broker, the mail server and the uploads are."""

import json
import os
import re
import warnings
from email.utils import parseaddr
from typing import Any
from urllib.parse import quote, unquote, urlsplit

import psycopg
from django.core.exceptions import ImproperlyConfigured
from environ import Env
from kombu.transport import TRANSPORT_ALIASES

from config.database.conninfo import conninfo
from config.environment.language import gettext as _
from config.environment.variables import Wrong

DJANGO_SMTP = "django.core.mail.backends.smtp.EmailBackend"


def database(url: str) -> dict[str, Any]:
    """One of Django's DATABASES. What the address leaves out, libpq takes from PG… variables."""
    wrong = Wrong(_("Give it as postgres://user:password@host:5432/database."))
    try:
        with warnings.catch_warnings(action="ignore"):
            entry = Env.db_url_config(_with_escaped_password(url))
    except ValueError:
        raise wrong from None
    if not re.search(r"\.post(gresql|gis)$", entry.get("ENGINE", "")):
        raise wrong
    options = entry.setdefault("OPTIONS", {})
    entry["HOST"] = unquote(entry["HOST"])
    if not (entry["NAME"] or "service" in options):
        entry["NAME"] = options.pop("dbname", "") or os.environ.get("PGDATABASE", "")
        if not entry["NAME"]:
            raise wrong
    if "PGCONNECT_TIMEOUT" not in os.environ:
        options.setdefault("connect_timeout", 5)
    try:
        conninfo(entry)
    except psycopg.ProgrammingError:
        raise Wrong(_("PostgreSQL does not know one of the options after its “?”.")) from None
    return entry


def broker(urls: str) -> str:
    """Celery's broker, or several of them between semicolons."""
    wrong = Wrong(_("Give it as redis://host:6379/0 or amqp://user:password@host:5672/vhost."))
    checked = []
    for given in re.split(r";(?=[\w+]+://)", urls):
        url = _with_escaped_password(given)
        scheme, separator, _rest = url.partition("://")
        if not separator or scheme.partition("+")[0] not in TRANSPORT_ALIASES:
            raise wrong
        if not has_valid_port(url):
            raise wrong
        if scheme in ("redis", "rediss") and not re.fullmatch(r"/?[0-9]*", urlsplit(url).path):
            raise wrong
        checked.append(url)
    return ";".join(checked)


def mail_server(url: str) -> dict[str, Any]:
    """Django's EMAIL_… settings."""
    wrong = Wrong(_("Give it as smtp://, smtp+tls:// or smtp+ssl://user:password@host:port."))
    try:
        mail = Env.email_url_config(_with_escaped_password(url, has_path=False))
    except (ValueError, ImproperlyConfigured):
        raise wrong from None
    if mail["EMAIL_BACKEND"] == DJANGO_SMTP:
        host = mail["EMAIL_HOST"] or ""
        has_both_kinds_of_tls = mail.get("EMAIL_USE_TLS") and mail.get("EMAIL_USE_SSL")
        if not re.fullmatch(r"[\w:%-]+(\.[\w-]+)*\.?", host) or has_both_kinds_of_tls:
            raise wrong
        mail["EMAIL_BACKEND"] = "accounts.mail.smtp.EmailBackend"
    return mail


def sender(text: str) -> str:
    _name, address = parseaddr(text)
    if "\n" in text or "\r" in text or not re.fullmatch(r"[!-~]+@[^@\s]+", address):
        raise Wrong(_("Give it as visada@example.com or as Visada <visada@example.com>."))
    return text


def storage(text: str) -> dict[str, Any]:
    """An entry of Django's STORAGES. Whether it can be built is known only once Django is up."""
    wrong = Wrong(_('Give it as JSON: {"BACKEND": "…", "OPTIONS": {…}}.'))
    try:
        entry = json.loads(text)
    except ValueError:
        raise wrong from None
    if not (isinstance(entry, dict) and isinstance(entry.get("BACKEND"), str)):
        raise wrong
    if not isinstance(entry.get("OPTIONS", {}), dict):
        raise wrong
    return entry


def has_valid_port(url: str) -> bool:
    try:
        return urlsplit(url).port != 0
    except ValueError:
        return False


def _with_escaped_password(url: str, *, has_path: bool = True) -> str:
    """The address with its user and password percent-encoded, whether or not they were.

    A bare /, ? or # would end the host early, and the rest of the password would be taken for a
    path, which error messages repeat.
    """
    scheme, separator, rest = url.partition("://")
    authority = re.split(r"[/?#]", rest)[0]
    if has_path and "@" in authority:
        end = authority.rindex("@")
    else:
        is_in_query = re.search(r"[?&]\w+=[^&@]*@[^@]*$", rest) and has_valid_port(url)
        if "@" not in rest or ":" not in authority or is_in_query:
            return url
        end = rest.rindex("@")
    return scheme + separator + quote(rest[:end], safe=":%", errors="surrogateescape") + rest[end:]
