"""Ties each earlier import to its events, so that it can be undone."""

from collections.abc import Iterable, Iterator
from datetime import timedelta
from typing import Any

from django.db import migrations

# An import wrote a batch every few seconds.
LONGEST_PAUSE = timedelta(minutes=2)


def runs_of(events: Iterable[Any]) -> Iterator[list[Any]]:
    """Unbroken series of one file's events, by one actor, in which no link comes twice."""
    run: list[Any] = []
    links: set[int] = set()
    for event in events:
        is_import = event.kind in ("imported", "merged")
        if run:
            last = run[-1]
            is_same_file = (event.document, event.actor) == (last.document, last.actor)
            follows = event.at - last.at <= LONGEST_PAUSE and event.link not in links
            if not (is_import and is_same_file and follows):
                yield run
                run, links = [], set()
        if is_import:
            run.append(event)
            links.add(event.link)
    if run:
        yield run


def upload_behind(run: list[Any], jobs: Any) -> Any:
    """The upload whose report counts exactly these events, if there is one."""
    first = run[0]
    uploads = jobs.filter(
        state="done",
        written_at=None,
        name=first.document,
        by=first.actor,
        uploaded_at__lte=first.at,
    )
    for job in uploads.order_by("pk"):
        counts = (job.report_json or {}).get("counts", {})
        if sum(counts.get(outcome, 0) for outcome in ("added", "updated", "merged")) == len(run):
            return job
    return None


def find_earlier_imports(apps: Any, schema_editor: Any) -> None:
    jobs = apps.get_model("channels", "RegisterImport").objects
    events = apps.get_model("channels", "RegisterEvent").objects.order_by("pk")
    rows = events.values_list("pk", "kind", "document", "actor", "at", "link", named=True)
    for run in runs_of(rows.iterator()):
        first, last = run[0], run[-1]
        written = {"written_at": last.at, "first_event_id": first.pk, "last_event_id": last.pk}
        if first.actor is not None:
            job = upload_behind(run, jobs)
            if job:
                jobs.filter(pk=job.pk).update(**written)
        elif first.document not in ("", "demo"):  # A command left no row.
            job = jobs.create(name=first.document, state="done")
            jobs.filter(pk=job.pk).update(uploaded_at=first.at, **written)


class Migration(migrations.Migration):
    dependencies = [("channels", "0008_undoable_imports_and_hand_overs")]

    operations = [migrations.RunPython(find_earlier_imports, migrations.RunPython.noop)]
