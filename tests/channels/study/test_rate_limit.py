from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from threading import Barrier

import pytest
import time_machine
from django.apps import apps
from django.contrib.auth.models import AnonymousUser
from django.db import connection
from django.urls import reverse

from channels.models import RateCount, VisitorPolicy
from channels.register import exports
from channels.study import rate_limit
from channels.study.rate_limit import TooManyStudies, spend_export, spend_studies, spend_study
from tests.cast import make_user


@pytest.fixture(autouse=True)
def clock():
    with time_machine.travel("2027-01-04 12:00:45", tick=False) as clock:
        yield clock


@pytest.fixture
def visitor(rf):
    def from_address(address, **headers):
        request = rf.get("/study/", REMOTE_ADDR=address, headers=headers)
        request.user = AnonymousUser()
        return request

    return from_address


def passes(spend, *args):
    try:
        spend(*args)
    except TooManyStudies:
        return False
    return True


def test_of_24_at_once_exactly_the_limit_passes(transactional_db, settings, visitor):
    settings.VISADA_STUDIES_A_MINUTE = 10
    VisitorPolicy.objects.create(pk=1, studies_in_total=10)
    user, together = make_user("hurried"), Barrier(24)

    def ask(number):
        connection.ensure_connection()
        together.wait()
        as_user = passes(spend_studies, user)
        together.wait()
        as_visitor = passes(spend_study, visitor(f"192.0.2.{number}"))
        connection.close()
        return as_user, as_visitor

    with ThreadPoolExecutor(24) as pool:
        as_user, as_visitor = zip(*pool.map(ask, range(24)), strict=True)
    assert (sum(as_user), sum(as_visitor)) == (10, 10)


def test_a_refused_address_spends_nothing_of_the_total(db, visitor, clock):
    VisitorPolicy.objects.create(pk=1, studies_by_address=2, studies_in_total=3)
    asked = [passes(spend_study, visitor(f"192.0.2.{last}")) for last in (1, 1, 1, 1, 2, 3)]
    assert asked == [True, True, False, False, True, False]
    clock.shift(120)
    assert passes(spend_study, visitor("192.0.2.1"))
    assert RateCount.objects.count() == 2


def test_an_address_is_what_the_trusted_proxy_saw(db, visitor, settings):
    VisitorPolicy.objects.create(pk=1, studies_by_address=1)

    def through_proxy(forwarded):
        return passes(spend_study, visitor("127.0.0.1", x_forwarded_for=forwarded))

    assert [through_proxy("192.0.2.1"), through_proxy("192.0.2.2")] == [True, False]
    settings.ALLAUTH_TRUSTED_PROXY_COUNT = 1
    assert [through_proxy("192.0.2.1"), through_proxy("192.0.2.9, 192.0.2.1")] == [True, False]
    assert [through_proxy("2001:db8::1"), through_proxy("2001:db8::2")] == [True, False]


def test_a_long_export_counts_as_several_but_always_fits_once(db, visitor):
    assert [passes(spend_export, visitor("192.0.2.1"), 20_000) for _ in range(3)] == [1, 1, 0]
    assert passes(spend_export, visitor("192.0.2.2"), 1000 * rate_limit._LINKS_AN_EXPORT)


def test_exports_are_limited_and_head_builds_none(db, client, monkeypatch):
    VisitorPolicy.objects.create(pk=1, exports_by_address=1)
    address = reverse("channels:register_export", args=["kml"])
    assert client.get(address).status_code == 200
    monkeypatch.delattr(exports, "register_response")
    refused = client.get(address)
    assert (refused.status_code, refused["Retry-After"]) == (429, "15")
    head = client.head(address)
    assert (head.status_code, head["Content-Type"]) == (200, "application/vnd.google-earth.kml+xml")


def test_a_new_installation_is_open_and_an_upgraded_one_closed(db):
    migration = import_module("channels.migrations.0005_visitors_and_rate_counts")
    migration.close_to_visitors_after_an_upgrade(apps, None)
    assert VisitorPolicy.current().may_study
    make_user("earlier")
    migration.close_to_visitors_after_an_upgrade(apps, None)
    assert not VisitorPolicy.current().may_study
