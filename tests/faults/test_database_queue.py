"""The default broker reaches the database exactly as DATABASE_URL and libpq's variables say."""

import socket
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection
from kombu.exceptions import OperationalError

from config.background.broker import DATABASE_QUEUE, transport_options
from config.celery import app as celery_app
from config.database.embedded import EmbeddedPostgres
from config.environment import services
from tests.services import wait_until

pytestmark = pytest.mark.faults

PASSWORD = "two wörds'/#"


def echo_through(url):
    options = transport_options(DATABASE_QUEUE, services.database(url))
    with celery_app.connection(DATABASE_QUEUE, transport_options=options) as broker:
        broker.ensure_connection(max_retries=0)
        with broker.SimpleQueue("echo") as queue:
            queue.put("hello")
            message = queue.get_nowait()
            message.ack()
            return message.payload


@pytest.fixture
def sockets(transactional_db, settings):
    """The folder of the database's socket, where the role `ana` needs its password."""
    if not settings.VISADA_EMBEDDED_DATABASE:
        pytest.skip("only the tests' own PostgreSQL may be reconfigured")
    postgres = EmbeddedPostgres(settings.VISADA_HOME)
    rules = postgres.data / "pg_hba.conf"
    rules.write_text("local all ana scram-sha-256\n" + rules.read_text())
    with connection.cursor() as cursor:
        cursor.execute("CREATE ROLE ana SUPERUSER LOGIN PASSWORD %s", [PASSWORD])
        cursor.execute("SELECT pg_reload_conf()")
        yield postgres.sockets
        cursor.execute("REASSIGN OWNED BY ana TO CURRENT_USER; DROP ROLE ana")


def test_any_password_works_from_the_address_or_the_environment_and_none_is_logged(
    sockets, monkeypatch, caplog
):
    name = connection.settings_dict["NAME"]
    caplog.set_level("DEBUG")

    def refusal():
        try:
            echo_through(f"postgres://ana:not wörds@/{name}?host={sockets}")
        except OperationalError as error:
            return str(error)

    said = wait_until(refusal, "the server to ask for a password")
    assert "password authentication failed" in said
    assert echo_through(f"postgres://ana:{PASSWORD}@/{name}?host={sockets}") == "hello"
    for variable, value in {"PGHOST": sockets, "PGUSER": "ana", "PGPASSWORD": PASSWORD}.items():
        monkeypatch.setenv(variable, str(value))
    assert echo_through(f"postgres:///{name}") == "hello"
    assert "wörds" not in said + caplog.text


def test_nothing_is_sent_in_the_clear_when_the_address_asks_for_tls():
    def refuse_tls(listener):
        client, _address = listener.accept()
        with client:
            client.recv(8)
            client.sendall(b"N")
            return client.recv(1000)

    with socket.create_server(("127.0.0.1", 0)) as listener, ThreadPoolExecutor() as pool:
        sent_afterwards = pool.submit(refuse_tls, listener)
        port = listener.getsockname()[1]
        with pytest.raises(OperationalError, match="SSL was required"):
            echo_through(f"postgres://ana@127.0.0.1:{port}/enlaces?sslmode=verify-full")
        assert sent_afterwards.result() == b""
