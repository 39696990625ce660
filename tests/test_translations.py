import os
import re
import shutil
import subprocess
import sys

import polib
import pytest
from django.conf import settings

CATALOGUE = "locale/pt_BR/LC_MESSAGES/django.po"
SOURCES = ("accounts", "channels", "config", "projects", "stations", "templates")


def keys(entries):
    return {(entry.msgctxt, entry.msgid) for entry in entries}


@pytest.fixture(scope="module")
def translated():
    return polib.pofile(settings.BASE_DIR / CATALOGUE).translated_entries()


@pytest.mark.skipif(not shutil.which("xgettext"), reason="finding the strings needs GNU gettext")
def test_every_string_in_the_source_is_translated(tmp_path, translated):
    for folder in SOURCES:
        shutil.copytree(settings.BASE_DIR / folder, tmp_path / folder)
    (tmp_path / "locale").mkdir()
    extract = "from django.core.management import execute_from_command_line as run; run()"
    subprocess.run(
        [sys.executable, "-c", extract, "makemessages", "-l", "pt_BR", "-e", "html,py,svg,txt"],
        cwd=tmp_path,
        env={"PATH": os.environ["PATH"]},
        check=True,
    )
    assert keys(polib.pofile(tmp_path / CATALOGUE)) - keys(translated) == set()


def test_translations_keep_their_placeholders(translated):
    def placeholders(text):
        return set(re.findall(r"%\(\w+\)|\{\w+", text))

    for entry in translated:
        english = entry.msgid_plural or entry.msgid
        portuguese = entry.msgstr_plural.get(1, entry.msgstr)
        assert placeholders(portuguese) == placeholders(english), english
