import zipfile

import pytest
from django.core.management import CommandError, call_command

from accounts.models import User

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def backup(tmp_path, outsider):
    """A backup that holds one user, of a database that now holds none."""
    call_command("backup", tmp_path / "visada.zip")
    outsider.delete()
    return tmp_path / "visada.zip"


@pytest.mark.main_journey
def test_a_backup_is_private_and_restores_over_empty_tables(backup):
    assert backup.stat().st_mode & 0o077 == 0
    call_command("restore", backup)
    assert User.objects.get().email == "outsider@example.com"


def test_a_damaged_backup_is_refused(backup):
    whole = backup.read_bytes()
    middle = len(whole) // 2
    for damaged in (b"", whole[:middle], whole[:middle] + bytes(50) + whole[middle + 50 :]):
        backup.write_bytes(damaged)
        with pytest.raises(CommandError, match="damaged"):
            call_command("restore", backup)


def test_a_restore_that_fails_at_its_last_statement_changes_nothing(backup, tmp_path):
    with zipfile.ZipFile(backup) as good, zipfile.ZipFile(tmp_path / "bad.zip", "w") as bad:
        bad.writestr("visada.json", good.read("visada.json"))
        bad.writestr("database.sql", good.read("database.sql") + b"SELECT 1 / 0;\n")
    with pytest.raises(CommandError, match="unchanged"):
        call_command("restore", tmp_path / "bad.zip")
    assert not User.objects.exists()


def test_demo_accounts_are_not_restored_into_real_data(tmp_path, settings):
    settings.VISADA_DEMO = True
    call_command("backup", tmp_path / "demo.zip")
    settings.VISADA_DEMO = False
    with pytest.raises(CommandError, match="--demo"):
        call_command("restore", tmp_path / "demo.zip")
