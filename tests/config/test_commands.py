import os
import socket
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import psutil
import pytest

from tests.installation import Installation, family, finish, is_alive
from tests.services import environment, wait_until

pytestmark = pytest.mark.faults

CHECKOUT = Path(__file__).parents[2]
WRITE_DATA = """
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from tests.cast import make_user
make_user("backed-up", name="Conceição")
default_storage.save("attachments/ART nº 1.txt", ContentFile(b"signed"))
"""
READ_DATA = """
from django.core.files.storage import default_storage
from accounts.models import User
upload = default_storage.open("attachments/ART nº 1.txt")
print(User.objects.get(name__icontains="ÇÃO"), upload.read())
"""


@pytest.fixture(scope="module")
def visada(tmp_path_factory):
    # The folder above is private, which matters when PostgreSQL cannot run as we do (as root).
    return Installation(tmp_path_factory.mktemp("installation") / "a home")


def test_commands_started_together_share_one_database_and_leave_nothing_running(visada):
    script = "from django.conf import settings; print(settings.SECRET_KEY)"
    commands = [visada.start("shell", "--no-imports", "-c", script) for _ in range(2)]
    assert {finish(command) for command in commands} == {
        (visada.home / "secret-key").read_text() + "\n"
    }
    assert not (visada.postgres.data / "postmaster.pid").exists()
    assert not visada.postgres.runtime.exists()
    assert visada.home.stat().st_mode & 0o077 == 0


def test_a_backup_made_while_serving_restores_and_ctrl_c_leaves_no_process(visada, tmp_path):
    backup = tmp_path / "visada.zip"
    with visada.serving() as server:
        visada.python(WRITE_DATA)
        visada.run("backup", backup)
        wait_until(lambda: visada.health()["worker"] == "ok", "the worker")
        started = family(psutil.Process(server.pid)) + family(visada.postmaster())
    wait_until(lambda: not any(map(is_alive, started)), "every process to end", timeout_s=5)

    link = visada.run("audit_register").splitlines()[-1]
    assert link.startswith(f"http://127.0.0.1:{visada.port}/")

    copy = Installation(tmp_path / "copy")
    copy.run("restore", backup)
    assert copy.python(READ_DATA) == "Conceição b'signed'"
    assert (copy.home / "secret-key").read_text() == (visada.home / "secret-key").read_text()
    assert "holds data" in copy.refusal("restore", backup)


def test_serve_names_a_port_that_is_taken(visada):
    with socket.create_server(("127.0.0.1", visada.port)):
        assert "Choose another" in visada.refusal("serve", "--port", str(visada.port))


@pytest.mark.parametrize(
    "command",
    [
        ["config.cli:main", "check"],
        ["gunicorn.app.wsgiapp:run", "-c", "python:config.gunicorn", "--bind", "127.0.0.1:0"],
        ["celery.__main__:main", "-A", "config", "worker"],
        ["celery.__main__:main", "-A", "config", "beat"],
    ],
    ids=["visada", "web", "worker", "scheduler"],
)
@pytest.mark.parametrize(
    "wrong", [{"VISADA_PROXY_COUNT": "yes"}, {"VISADA_STORAGE": '{"BACKEND": "no.Such"}'}], ids=min
)
def test_every_process_names_a_wrong_setting_and_exits(command, wrong):
    entry_point, *arguments = command
    script = f"import pkgutil; pkgutil.resolve_name({entry_point!r})()"
    result = subprocess.run(
        [sys.executable, "-c", script, *arguments],
        env=environment(**wrong),
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert result.returncode == 1
    assert result.stderr.startswith(f"visada: {min(wrong)} is wrong.")
    assert "Traceback" not in result.stderr


def test_a_command_speaks_the_terminals_language_and_names_a_full_disk(visada):
    brazilian = Installation(visada.home, LANGUAGE="pt_BR")
    assert visada.refusal("audit_register", "--resume") == "visada: No audit is unfinished.\n"
    assert brazilian.refusal("study", "/") == "visada: /: é uma pasta, não um arquivo\n"
    with Path("/dev/full").open("w") as full:
        export = brazilian.start("export_register", stdout=full)
    assert (export.communicate()[1], export.returncode) == ("visada: o disco está cheio.\n", 1)


def test_make_runs_python_in_a_path_with_an_accent_under_the_c_locale(tmp_path):
    checkout = tmp_path / "estação"
    venv.create(checkout / ".venv")
    packages = next(checkout.glob(".venv/lib/*/site-packages"))
    (packages / "visada.pth").write_text(f"{checkout}\n")  # as an editable install leaves it
    (checkout / "manage.py").write_text("print('started')")
    printed = subprocess.check_output(
        ["make", "--silent", f"--file={CHECKOUT}/Makefile", "--old-file=.venv/installed", "run"],
        cwd=checkout,
        env={"PATH": os.environ["PATH"], "LC_ALL": "C"},
    )
    assert printed == b"started\n"


def test_behind_https_the_deployment_checks_are_clean(tmp_path):
    visada = Installation(tmp_path, VISADA_SITE_URL="https://visada.example")
    assert "no issues" in visada.run("check", "--deploy", "--fail-level=WARNING")


def test_a_wheel_carries_templates_static_files_and_translations(visada, tmp_path):
    build = [sys.executable, "-m", "hatchling", "build", "--target=wheel", f"-d{tmp_path}"]
    subprocess.run(build, cwd=CHECKOUT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    report = Installation(visada.home, PYTHONPATH=str(tmp_path / "site")).python("""
import sys
from django.conf import settings
from django.test import Client
get = Client(HTTP_HOST="localhost").get
print(settings.BASE_DIR, "Primeira vez aqui?" in get("/accounts/login/").text,
      get("/static/css/site.css").status_code, "itur" in sys.modules)
""")
    assert report == f"{tmp_path / 'site' / 'config'} True 200 False"
