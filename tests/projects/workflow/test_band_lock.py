"""Whoever changes who holds the band locks it first, and only then reads and writes.

An act that studies first writes nothing before the lock, and reads the versions again under it.
"""

import re
from io import BytesIO

import pytest
from django.db import connection, connections
from django.db.transaction import TransactionManagementError
from django.test.utils import CaptureQueriesContext

from channels.imports.files import import_file, read_file
from channels.register.lock import BAND_LOCK_KEY, lock_band
from projects import reservations
from tests import project_builders as build
from tests.projects.workflow import acts

WRITES = re.compile(r'^(INSERT(?! INTO "projects_storedstudy")|UPDATE|DELETE)|FOR (NO KEY )?UPDATE')
READS_THE_BAND = re.compile(
    r'"(channels_(claim|terminal|reservation)|stations_link(version)?|projects_renewal)"'
)


def assert_locks_first(act):
    with CaptureQueriesContext(connection) as captured:
        act()
    statements = [query["sql"] for query in captured]
    locks = [
        n for n, sql in enumerate(statements) if "advisory" in sql and str(BAND_LOCK_KEY) in sql
    ]
    assert locks, "the band was never locked"
    before, after = statements[: locks[0]], statements[locks[0] :]
    assert not list(filter(WRITES.search, before))
    if any(map(READS_THE_BAND.search, before)):
        first_insert = next(n for n, sql in enumerate(after) if sql.startswith("INSERT"))
        for part in (before, after[:first_insert]):
            assert any("stations_versiontoken" in sql and "'register'" in sql for sql in part)


@pytest.mark.parametrize("set_up", acts.OF_A_SIGNATORY)
def test_a_signatorys_act(set_up, cast):
    act = set_up(cast)
    assert_locks_first(lambda: act(actor=cast.signatory))


@pytest.mark.parametrize("set_up", [acts.approve, acts.renew, *acts.OF_THE_AUTHORITY])
def test_a_decision(set_up, cast):
    act = set_up(cast)
    assert_locks_first(lambda: act(actor=cast.authority))


def test_an_import(db):
    table = b"reference,holder,a_lat,a_lon,a_tx_mhz,b_lat,b_lon,b_tx_mhz\n"
    table += b"N1,Nova,-10,-50,10735,-10.1,-50,11265\n"
    file = read_file(BytesIO(table))
    assert_locks_first(lambda: import_file(file=file, name="links.csv"))


def test_a_reservations_expiry(cast, travel):
    build.reserved(cast.operator, cast.authority, until=acts.in_days(10))
    travel(acts.in_days(11))
    with CaptureQueriesContext(connection) as captured:
        reservations.expire_overdue()
    statements = [query["sql"] for query in captured]
    first_write = next(n for n, sql in enumerate(statements) if re.match("UPDATE|DELETE", sql))
    assert any(str(BAND_LOCK_KEY) in sql for sql in statements[:first_write])


def test_it_is_refused_outside_a_transaction_where_it_would_hold_nothing(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(connections["default"], "in_atomic_block", False)
        with pytest.raises(TransactionManagementError):
            lock_band()
