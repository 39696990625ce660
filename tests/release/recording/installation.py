"""Has a release write a small fictional installation, and records what it stored and showed.

It runs with the release's code and the release's test builders: see docs/releases.md.
"""

import gzip
import json
import os
import sys
import tempfile
from pathlib import Path

import django
import time_machine

MOMENT = "2026-12-14T15:00:00+00:00"
SECRET_KEY = "the fictional key of a recorded installation"

API_ADDRESSES = ["/api/v1/projects", "/api/v1/links", "/api/v1/rule-sets/plano-proprio"]
EXPORTS = [
    "/register/export.csv",
    "/admin/stations/antenna/export.csv",
    "/admin/stations/radio/export.csv",
]


def stored_rows():
    """Every row of Visada's own tables."""
    from django.apps import apps
    from django.core import serializers

    rows = []
    for label in ("accounts", "stations", "channels", "projects"):
        for model in apps.get_app_config(label).get_models():
            rows += json.loads(serializers.serialize("json", model._base_manager.order_by("pk")))
    return rows


def queued_messages():
    """What waits in each of pgmq's queues, which a backup leaves out and an upgrade does not."""
    from django.db import connection

    queues = {}
    with connection.cursor() as cursor:
        for queue in ("celery", "mail"):
            cursor.execute(f"SELECT message FROM pgmq.q_{queue} ORDER BY msg_id")
            queues[queue] = [json.loads(message) for (message,) in cursor.fetchall()]
    for messages in queues.values():
        for message in messages:
            message["headers"]["origin"] = "gen1@visada.example"
    return queues


def api_answers(story):
    addresses = API_ADDRESSES.copy()
    addresses += [f"/api/v1/projects/{pk}" for pk in story.projects.values()]
    addresses.append(f"/api/v1/links/{story.ids['changed_link']}/versions")
    client = story.client_of(None)
    headers = {"Authorization": f"Bearer {story.token}"}
    return {address: client.get(address, headers=headers).json() for address in addresses}


def exports(story):
    client = story.client_of(story.authority)
    return {address: client.get(address).getvalue().decode("utf-8-sig") for address in EXPORTS}


def checked_pages(story):
    """The story's pages, once the release itself is seen to show what is expected of them."""
    from reading import text_of

    for page in story.pages:
        user = getattr(story, page["reader"])
        text = text_of(story.client_of(user).get(page["address"], follow=True))
        for expected in page["shows"]:
            if expected not in text:
                sys.exit(f"The release does not show {expected!r} at {page['address']}")
    return story.pages


def record(folder):
    from django.core.management import call_command
    from story import Story

    story = Story()
    story.write()
    expected = {
        "moment": MOMENT,
        "secret_key": SECRET_KEY,
        "password": story.password,
        "token": story.token,
        "totp_secret": story.totp_secret,
        "session": story.session,
        "projects": story.projects,
        "ids": story.ids,
        "files": story.files,
        "pages": checked_pages(story),
        "api": api_answers(story),
        "exports": exports(story),
        "queues": queued_messages(),
    }
    as_json = json.dumps(expected, indent=1, ensure_ascii=False)
    (folder / "expected.json").write_text(as_json + "\n")
    rows = [json.dumps(row, ensure_ascii=False) + "\n" for row in stored_rows()]
    (folder / "rows.jsonl.gz").write_bytes(gzip.compress("".join(rows).encode(), mtime=0))
    call_command("backup", folder / "backup.zip")


def main(folder):
    with tempfile.TemporaryDirectory() as home, time_machine.travel(MOMENT):
        os.environ.update(
            DJANGO_SETTINGS_MODULE="config.settings",
            VISADA_HOME=home,
            SECRET_KEY=SECRET_KEY,
            DATABASE_URL="",
            CELERY_BROKER_URL="",
            EMAIL_URL="memorymail://",
        )
        django.setup()
        from django.utils import translation

        from config.cli import database_for

        with database_for(["shell"]), translation.override("en"):
            record(folder)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
