import subprocess
import zipfile

import pytest
from django.core.files.base import ContentFile
from django.core.files.storage import default_storage
from django.core.management import CommandError, call_command
from django.db import connection

from accounts.models import Job, User
from config.backup.dump import is_ours
from config.database.conninfo import conninfo
from config.database.embedded import BINARIES
from projects.models import StoredStudy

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


def test_a_backup_leaves_out_stored_studies_and_prepared_files(tmp_path):
    StoredStudy.objects.create(subject="project 1, link 1", version="1", result_json=b"[]")
    job = Job.objects.create(arguments={}, state="done", file_headers={"Content-Type": "text/csv"})
    default_storage.save(job.file_name, ContentFile(b"a prepared file"))
    attachment = default_storage.save("attachments/kept", ContentFile(b"an attachment"))

    call_command("backup", tmp_path / "visada.zip")
    with zipfile.ZipFile(tmp_path / "visada.zip") as archive:
        assert f"uploads/{attachment}" in archive.namelist()
        assert f"uploads/{job.file_name}" not in archive.namelist()

    job.delete()
    call_command("restore", tmp_path / "visada.zip")
    assert not StoredStudy.objects.exists()
    assert not Job.objects.exists()  # Its page would offer a file that is not there.


def test_a_damaged_backup_is_refused(backup):
    whole = backup.read_bytes()
    middle = len(whole) // 2
    for damaged in (b"", whole[:middle], whole[:middle] + bytes(50) + whole[middle + 50 :]):
        backup.write_bytes(damaged)
        with pytest.raises(CommandError, match="damaged"):
            call_command("restore", backup)


def rewritten(backup, members):
    """A copy of the backup, with these members added or replaced."""
    copy = backup.with_name("rewritten.zip")
    with zipfile.ZipFile(backup) as old, zipfile.ZipFile(copy, "w") as new:
        for name, content in ({name: old.read(name) for name in old.namelist()} | members).items():
            new.writestr(name, content)
    return copy


def dump_in(backup):
    with zipfile.ZipFile(backup) as archive:
        return archive.read("database.sql")


def test_a_whole_zip_with_damaged_contents_is_refused(backup):
    dump = dump_in(backup)
    for members in (
        {"visada.json": "{"},
        {"visada.json": "[]"},
        {"database.sql": ""},
        {"database.sql": dump[: len(dump) * 3 // 4]},
        {"uploads/../outside": "x"},
    ):
        with pytest.raises(CommandError, match="damaged"):
            call_command("restore", rewritten(backup, members))


def test_a_restore_that_fails_at_its_last_statement_changes_nothing(backup, settings):
    key = settings.VISADA_HOME / "secret-key"
    key_before = key.read_text()
    members = {
        "database.sql": dump_in(backup) + b"SELECT 1 / 0;\n",
        "secret-key": "another key",
        "uploads/attachments/restored": "x",
    }
    with pytest.raises(CommandError, match=r"unchanged.\n.*division by zero"):
        call_command("restore", rewritten(backup, members))
    assert not User.objects.exists()
    assert key.read_text() == key_before
    assert not default_storage.exists("attachments/restored")


def query(sql):
    with connection.cursor() as cursor:
        cursor.execute(sql)
        return cursor.fetchall() if cursor.description else None


def objects_in(schema):
    space = f"'{schema}'::regnamespace"
    return query(f"""
        SELECT relname FROM pg_class WHERE relnamespace = {space}
        UNION ALL SELECT proname FROM pg_proc WHERE pronamespace = {space}
        UNION ALL SELECT conname FROM pg_constraint WHERE connamespace = {space}
        UNION ALL SELECT tgname || coalesce(obj_description(oid), '') FROM pg_trigger
            WHERE NOT tgisinternal
        ORDER BY 1""")


def test_a_backup_restores_every_object_that_the_migrations_made(backup):
    """Restoring tells Visada's objects by their names, so a new one needs its app's prefix."""
    made = objects_in("public")
    tables_and_functions = query("""
        SELECT relname FROM pg_class WHERE relnamespace = 'public'::regnamespace AND relkind <> 'i'
        UNION SELECT proname FROM pg_proc WHERE pronamespace = 'public'::regnamespace""")
    assert [name for (name,) in tables_and_functions if not is_ours(name)] == ["cache"]
    call_command("restore", backup)
    assert objects_in("public") == made


ADMINISTRATORS_ADDITIONS = """
    ALTER SCHEMA public RENAME TO "Rádio Enlaces";
    CREATE SCHEMA public;
    ALTER FUNCTION "Rádio Enlaces"._pgtrigger_should_ignore SET SCHEMA public;
    CREATE EXTENSION pg_stat_statements SCHEMA public;
    CREATE EXTENSION pg_trgm SCHEMA public;
    CREATE VIEW "Rádio Enlaces".slowest AS SELECT query FROM public.pg_stat_statements;
    CREATE TABLE "Rádio Enlaces".notes (id serial PRIMARY KEY);
    CREATE INDEX by_name ON "Rádio Enlaces".accounts_user USING gin (name public.gin_trgm_ops);
    SET search_path = "Rádio Enlaces";
"""
WITHOUT_THEM = """
    ALTER FUNCTION public._pgtrigger_should_ignore SET SCHEMA "Rádio Enlaces";
    DROP SCHEMA public CASCADE;
    DROP TABLE "Rádio Enlaces".notes;
    ALTER SCHEMA "Rádio Enlaces" RENAME TO public;
    RESET search_path;
"""


def test_tables_from_another_schema_come_back_without_what_an_administrator_added(
    outsider, tmp_path
):
    made, backup = objects_in("public"), tmp_path / "visada.zip"
    query(ADMINISTRATORS_ADDITIONS)
    try:
        call_command("backup", backup)
        options = ["--clean", "--if-exists", "--no-owner", "--no-privileges"]
        dump_of_everything = subprocess.check_output(
            [BINARIES / "pg_dump", *options, conninfo(connection.settings_dict)]
        )
    finally:
        query(WITHOUT_THEM)

    as_the_release_wrote_it = rewritten(backup, {"database.sql": dump_of_everything})
    for file in (backup, as_the_release_wrote_it):
        User.objects.all().delete()
        call_command("restore", file)
        assert User.objects.get().email == "outsider@example.com"
        assert objects_in("public") == made


def test_demo_accounts_are_not_restored_into_real_data(tmp_path, settings):
    settings.VISADA_DEMO = True
    call_command("backup", tmp_path / "demo.zip")
    settings.VISADA_DEMO = False
    with pytest.raises(CommandError, match="--demo"):
        call_command("restore", tmp_path / "demo.zip")
