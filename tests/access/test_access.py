"""Walks every address with every role, and holds each to `tests.access.table`."""

import re
from collections import Counter, defaultdict
from copy import deepcopy
from dataclasses import dataclass
from urllib.parse import parse_qsl, urlsplit
from uuid import uuid4

import pytest
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from allauth.mfa.totp.internal.auth import TOTP, generate_totp_secret
from django.core.cache import cache
from django.db import connection, transaction
from django.test import Client
from django.urls import URLResolver, get_resolver, resolve

from accounts import tokens
from projects.documents.blocks import Document
from tests.access.roles import EVERYONE, NOBODY, SIGNED_IN
from tests.access.scene import set_scene
from tests.access.table import BUTTONS, FORMS, PAGES, SECRETS

# Counting a request against a limit changes nothing.
# Rows written by COPY pass no wrapper, but their keys are fetched first.
WRITE = re.compile(
    r"\s*(INSERT|UPDATE|DELETE|SELECT ARRAY\(SELECT nextval)"
    r"(?!.*(channels_ratecount|projects_storedstudy))"
)
SIGN_IN_PAGES = ("/accounts/login/", "/admin/login/")


def routes(resolver, prefix=""):
    for entry in resolver.url_patterns:
        route = prefix + str(entry.pattern).removeprefix("^")
        yield from routes(entry, route) if isinstance(entry, URLResolver) else [route]


def test_every_url_has_a_stated_access_and_every_stated_one_exists():
    anything = defaultdict(lambda: 1, reset_key="1-key", job=uuid4(), visitors_job=uuid4())
    stated = Counter(resolve(urlsplit(page.format_map(anything)).path).route for _, page in PAGES)
    assert set(stated) == set(routes(get_resolver()))
    # An admin address that no longer exists falls into one of these.
    catch_alls = [route for route in stated if route.endswith(("<path:object_id>/", ".*)$"))]
    assert [route for route in catch_alls if stated[route] > 1] == []
    assert BUTTONS.keys() <= {page for _, page in PAGES}


@dataclass
class Answer:
    admitted: bool
    changed: bool


class Person:
    """Each request starts from the same database and the same cookies."""

    def __init__(self, user):
        self.client, self.secrets_read = Client(), {}
        if user:
            self.sign_in(user)
        self.cookies = self.client.cookies

    def sign_in(self, user):
        TOTP.activate(user, generate_totp_secret())
        RecoveryCodes.activate(user)
        self.client.force_login(user)
        session = self.client.session
        session["account_authentication_methods"] = [{"method": "password", "at": 2e9}]
        session.save()
        self.client.cookies["sessionid"] = session.session_key
        token = tokens.issue_token(user=user, name="Tests")
        tokens.authenticate(token)  # its first use of the day is written down
        self.client.defaults["HTTP_AUTHORIZATION"] = f"Bearer {token}"

    def ask(self, address, form=None):
        rows_written = []

        def record(execute, sql, params, many, context):
            result = execute(sql, params, many, context)
            rows_written.append(WRITE.match(sql) and context["cursor"].rowcount)
            return result

        cache.clear()
        self.client.cookies = deepcopy(self.cookies)
        with transaction.atomic(), connection.execute_wrapper(record):
            response = self.client.get(address) if form is None else self.post(address, form)
            text = f"{response.headers} {response.getvalue().decode(errors='replace')}"
            transaction.set_rollback(True)
        assert response.status_code < 500, address
        self.secrets_read |= {secret: address for secret in SECRETS if secret in text}
        refused = response.status_code in (400, 401, 403, 404, 405)
        refused |= response.get("Location", "").startswith(SIGN_IN_PAGES)
        return Answer(admitted=not refused, changed=any(rows_written))

    def post(self, address, form):
        if address.startswith("/api/"):
            return self.client.post(address, form, content_type="application/json")
        return self.client.post(address, form)


@pytest.fixture
def people(request, db):
    return {role: request.getfixturevalue(role) for role in sorted(SIGNED_IN)}


def test_each_role_opens_changes_and_reads_only_what_is_stated(
    people, operator, rival, monkeypatch, settings
):
    settings.SESSION_ENGINE = "django.contrib.sessions.backends.signed_cookies"  # writes no row
    monkeypatch.setattr(Document, "pdf", lambda self: repr(self).encode())  # its text, untypeset
    walkers = {role: Person(people.get(role)) for role in EVERYONE}
    scene = set_scene(operator, rival, people)
    # The test client's copy of each template's context is not needed here, and takes long.
    monkeypatch.setattr("django.test.client.store_rendered_templates", lambda *_, **__: None)
    faults = []

    def expect(what, stated, found):
        if found != stated:
            faults.append(f"{what}: also {sorted(found - stated)}, not {sorted(stated - found)}")

    def send(address, form=None):
        answers = {
            role: each.ask(address.format_map(scene), form) for role, each in walkers.items()
        }
        admitted = {role for role, answer in answers.items() if answer.admitted}
        return admitted, {role for role, answer in answers.items() if answer.changed}

    for who, page in PAGES:
        (got, changed_by_get), (posted, changed_by_post) = send(page), send(page, {})
        expect(f"opens {page}", who, got | posted)
        expect(f"changes by GET {page}", NOBODY, changed_by_get)
        expect(f"changes by POST {page}", BUTTONS.get(page, NOBODY), changed_by_post)
    for who, page, fields in FORMS:
        _admitted, changed = send(page, dict(parse_qsl(fields.format_map(scene))))
        expect(f"changes by POST {page} {fields}", who, changed)
    for secret, who in SECRETS.items():
        read = {role: each.secrets_read.get(secret) for role, each in walkers.items()}
        read = {role: address for role, address in read.items() if address}
        expect(f"reads {secret} at {read}", who, set(read))
    assert not faults, "\n".join(faults)
