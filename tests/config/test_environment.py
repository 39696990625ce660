import json
import subprocess
import sys

import pytest
from psycopg.conninfo import conninfo_to_dict

from config.database.conninfo import conninfo
from config.environment import addresses, home, services
from config.environment.language import settle_language, terminal_language
from config.environment.variables import Variables, Wrong
from tests.services import environment

WRONG = {
    "CELERY_BROKER_URL": "redis//127.0.0.1",
    "DATABASE_URL": "postgres://ana:segredo@127.0.0.1:port/enlaces",
    "DEFAULT_FROM_EMAIL": "Visada",
    "EMAIL_URL": "mail.example",
    "VISADA_BAND_WAIT_S": "0",
    "VISADA_DEBUG": "perhaps",
    "VISADA_HEARTBEAT_S": "1.5",
    "VISADA_LOG_LEVEL": "loud",
    "VISADA_PROXY_COUNT": "yes",
    "VISADA_REQUIRE_STAFF_TOTP": "sim",
    "VISADA_SITE_URL": "visada.example",
    "VISADA_STORAGE": "{s3}",
    "VISADA_STUDIES_A_MINUTE": "-1",
    "VISADA_TERRAIN_DIR": __file__,
    "VISADA_TERRAIN_SOURCE": "nasa",
    "VISADA_TERRAIN_TILES_A_DAY": "$NOT_A_VARIABLE",
    "VISADA_TILE_URL": "https://tiles.example/",
    "VISADA_WEB_CONNECTIONS": "0",
}


def load_settings(script="", **variables):
    command = [sys.executable, "-c", f"from config import settings\n{script}"]
    return subprocess.run(command, env=environment(**variables), capture_output=True, text=True)


def test_every_wrong_setting_is_named_at_once_and_no_password_is_repeated():
    result = load_settings(**WRONG)
    assert result.returncode == 1
    assert sorted(line.split()[1] for line in result.stderr.splitlines()) == sorted(WRONG)
    assert "segredo" not in result.stderr


def test_a_home_that_is_a_file_is_named_in_the_terminals_language():
    result = load_settings(VISADA_HOME=__file__, LANGUAGE="pt_BR")
    assert (result.returncode, result.stderr) == (
        1,
        f"visada: A variável VISADA_HOME está errada. {__file__} é um arquivo, não uma pasta.\n",
    )


def test_the_demo_keeps_off_the_broker_and_a_key_may_start_with_a_dollar():
    script = "from config.celery import app\n"
    script += "print(settings.SECRET_KEY, app.connection_for_write().hostname)"
    result = load_settings(
        script, SECRET_KEY="$x9!k", VISADA_DEMO="1", CELERY_BROKER_URL="redis://127.0.0.1:1/0"
    )
    assert result.stdout == "$x9!k database\n"


def test_a_value_may_name_another_variable():
    assert Variables({"SECRET_KEY": "$VAULT", "VAULT": "abc"}).text("SECRET_KEY") == "abc"


def test_flags_take_the_usual_words():
    env = Variables({word: word for word in ("1", "2", "Yes", "on", "0", "False", "off", " ")})
    assert [env.flag(word) for word in env.environ] == [True] * 4 + [False] * 4
    assert env.problems == []


def test_a_misspelt_name_gets_a_warning():
    env = Variables({"VISADA_PROXY_CONT": "1", "VISADA_REFERENCE_DIR": "x"})
    env.number("VISADA_PROXY_COUNT", 0)
    assert env.misspellings() == [
        "VISADA_PROXY_CONT is not a setting. Did you mean VISADA_PROXY_COUNT?"
    ]


def test_another_programs_variable_is_a_misspelling_only_if_ours_is_unset():
    env = Variables({"EMAIL_ULR": "x", "DATABASE_URL_RO": "x", "DATABASE_URL": "x"})
    env.text("EMAIL_URL")
    env.text("DATABASE_URL")
    assert env.misspellings() == ["EMAIL_ULR is not a setting. Did you mean EMAIL_URL?"]


def test_an_absent_folder_and_a_site_with_a_path_get_warnings(tmp_path):
    env = Variables({"THERE": "x", "ABSENT": "x"})
    for name, path in (("THERE", tmp_path), ("ABSENT", tmp_path / "a"), ("UNSET", tmp_path / "b")):
        home.doubt_if_absent(env, name, path)
    addresses.doubt_a_path(env, "ROOT", "https://visada.example")
    addresses.doubt_a_path(env, "PATH", "https://visada.example/visada")
    assert [warning.partition(":")[0] for warning in env.warnings] == ["ABSENT", "PATH"]


@pytest.mark.parametrize("password", ["a/b", "12/34", "a#b", "a?b=c", "a b", "açaí", "[a]:b@c"])
def test_a_password_needs_no_escaping(password):
    mail = services.mail_server(f"smtp+tls://ana@visada.example:{password}@mail.example:587")
    assert [mail[f"EMAIL_{part}"] for part in ("HOST_USER", "HOST_PASSWORD", "HOST", "PORT")] == [
        "ana@visada.example",
        password,
        "mail.example",
        587,
    ]
    database = services.database(f"postgres://ana:{password}@db.example/enlaces")
    assert (database["PASSWORD"], database["HOST"]) == (password, "db.example")


@pytest.mark.parametrize(
    ("url", "keywords"),
    [
        ("postgres:///enlaces", {}),
        ("postgres://ana:a%2Fb@db/enlaces", {"user": "ana", "password": "a/b", "host": "db"}),
        ("postgres://db:6/enlaces?user=a@b", {"user": "a@b", "host": "db", "port": "6"}),
        ("postgres://%2Frun%2FPG/enlaces", {"host": "/run/PG"}),
        ("postgres:///enlaces?host=/run&sslmode=require", {"host": "/run", "sslmode": "require"}),
        ("postgres://a:1,b:2/enlaces", {"host": "a,b", "port": "1,2"}),
        ("postgres:///enlaces?assume_role=owner", {"options": " -c role=owner"}),
    ],
)
def test_libpq_gets_all_that_the_address_says_and_nothing_else(url, keywords):
    found = conninfo_to_dict(conninfo(services.database(url)))
    assert found == {"dbname": "enlaces", "connect_timeout": "5", **keywords}


@pytest.mark.parametrize(
    "url",
    [
        "redis://:senha@127.0.0.1:6379/0",
        "rediss://cache.example/1?ssl_cert_reqs=required",
        "redis+socket:///run/redis.sock",
        "amqp://ana:a%2Fb@one.example//;amqps://ana:senha@two.example:5671/vhost",
        "pgmq://database",
    ],
)
def test_a_brokers_address_passes_unchanged(url):
    assert services.broker(url) == url


@pytest.mark.parametrize(
    ("parse", "value"),
    [
        (services.database, "mysql://ana@db.example/enlaces"),
        (services.database, "db.example"),
        (services.database, "postgres://db.example/enlaces?sslmod=require"),
        (services.broker, "rabbit://queue.example"),
        (services.broker, "redis://cache.example/zero"),
        (services.mail_server, "smtp://"),
        (services.mail_server, "smtp://mail.example:99999"),
        (services.storage, json.dumps({"OPTIONS": {}})),
        (addresses.site, "https://visada.example:x"),
        (addresses.map_tiles, "https://a;b/{z}/{x}/{y}.png"),
    ],
)
def test_a_value_that_cannot_work_is_refused(parse, value):
    with pytest.raises(Wrong):
        parse(value)


@pytest.mark.parametrize(
    ("host", "origins"),
    [
        ("https://ana:senha@tiles.example:8443", ["https://tiles.example:8443"]),
        ("https://t-{s}.example", [f"https://t-{letter}.example" for letter in "abc"]),
        ("//{s}.example", ["a.example", "b.example", "c.example"]),
        ("/tiles", []),
    ],
)
def test_the_security_policy_names_each_tile_host(host, origins):
    assert addresses.tile_origins(addresses.map_tiles(host + "/{z}/{x}/{y}.png")) == origins


@pytest.mark.parametrize(
    ("command", "locale", "language"),
    [
        ("import_register", "C.UTF-8", "pt-br"),
        ("import_register", "en_US.UTF-8", "en"),
        ("study", "en_US.UTF-8", "pt-br"),
        ("backup", "C", "en"),
        ("backup", "pt_BR.UTF-8", "pt-br"),
    ],
)
def test_the_language_of_a_command(monkeypatch, command, locale, language):
    monkeypatch.setenv("LANGUAGE", "")
    monkeypatch.setenv("LC_ALL", locale)
    settle_language(command)
    assert terminal_language() == language
