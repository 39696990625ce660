from datetime import timedelta
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from django.utils import timezone

from channels import audit as audits
from channels.models import Audit, Claim, RuleSet
from channels.register.claims import stake
from channels.study import Context, judge
from tests.builders import carrier, hop
from tests.channels.study.scenes import alongside, crowd, fill
from tests.services import wait_until


@pytest.fixture(autouse=True)
def small_regions(db, monkeypatch):
    monkeypatch.setattr(audits, "RECEIVERS_PER_REGION", 10)


def start():
    return audits.start(rule_set=RuleSet.objects.default(), actor=None)


def finished():
    audit = start()
    while audits.study_next_region(audit.pk):
        pass
    return audit


def test_each_receivers_total_is_what_a_study_of_its_link_finds():
    designs = list(crowd(5))
    fill(designs)

    audit = finished()

    assert audit.regions.count() > 4
    assert audit.receivers.count() == 2 * len(designs)
    for number, design in enumerate(designs[:8]):
        others = Context(rule_set=audit.rule_set, leave_out=frozenset({("licensed", f"C{number}")}))
        expected = [each.i_n_db for each in judge(design, others, totals=False).own_receivers]
        found = audit.receivers.filter(reference=f"C{number}").exclude(i_n_db=None)
        assert [each.i_n_db for each in found] == expected


def test_a_conflict_is_traced_to_the_import_that_brought_it_in():
    fill([hop(carrier())], "2024.csv", prefix="old")
    fill([alongside(carrier()), alongside(carrier(11_135))], "2025.csv", prefix="new")
    stake([(Claim(kind="submitted", reference="P1", queue_place=1), hop(carrier()))])

    conflicts = finished().conflicts.values_list(
        "reference", "receiver__reference", "imported_from"
    )

    assert set(conflicts) == {("old0", "new0", "2025.csv"), ("new0", "old0", "2025.csv")}


def test_an_interrupted_audit_is_finished_by_the_command(monkeypatch):
    fill(crowd(5))
    audit = start()
    audits.study_next_region(audit.pk)
    with monkeypatch.context() as patch:
        patch.setattr(audits, "trace_to_imports", lambda conflicts: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            audits.study_next_region(audit.pk)
    output = StringIO()

    call_command("audit_register", "--resume", stdout=output, stderr=StringIO())

    assert "Receivers studied: 50" in output.getvalue()
    with pytest.raises(CommandError, match="No audit is unfinished"):
        call_command("audit_register", "--resume")


def test_an_audit_whose_tasks_were_lost_resumes_by_itself(django_capture_on_commit_callbacks):
    fill(crowd(5))
    audit = start()
    Audit.objects.update(started_at=timezone.now() - timedelta(minutes=3))
    with django_capture_on_commit_callbacks(execute=True):
        audits.resume_stalled_audits()
    assert audit.receivers.count() == 50


def test_a_worker_runs_an_audit_started_in_the_admin(client, reviewer, worker):
    fill(crowd(5))
    client.force_login(reviewer)
    client.post(reverse("admin:channels_audit_add"), {"rule_set": RuleSet.objects.default().pk})
    audit = Audit.objects.get(started_by=reviewer)
    wait_until(lambda: not audit.regions.filter(done_at=None).exists(), "the audit's end")
    assert audit.receivers.count() == 50


def test_an_empty_register_is_audited_too(client, reviewer):
    client.force_login(reviewer)
    assert "No conflict was found." in client.get(finished().get_absolute_url()).text


@pytest.mark.parametrize("table", ["conflicts", "receivers"])
def test_the_results_are_filtered_and_downloaded(client, reviewer, table):
    fill([hop(carrier()), alongside(carrier())], "north.csv", prefix="N")
    fill([alongside(carrier(11_135), east_km=km) for km in (80, 81)], "east.csv", prefix="E")
    audit = finished()
    client.force_login(reviewer)

    def references(**query):
        response = client.get(audit.get_absolute_url(), {"table": table, **query})
        return {row.reference for row in response.context["page"]}

    assert references() == references(search="\0") == {"N0", "N1", "E0", "E1"}
    assert references(imported_from="east.csv") == {"E0", "E1"}
    assert references(search="nobody (") == set()
    url = reverse("admin:channels_audit_download", args=[audit.pk, table, "csv"])
    assert len(client.get(url, {"imported_from": "east.csv"}).getvalue().splitlines()) == 1 + 4


@pytest.mark.parametrize("table", ["conflicts", "receivers"])
def test_the_results_take_no_more_queries_as_they_grow(client, reviewer, table):
    client.force_login(reviewer)
    counts = []
    for prefix, designs in (("A", [hop(carrier()), alongside(carrier())]), ("B", crowd(5))):
        fill(designs, prefix=prefix)
        url = finished().get_absolute_url()
        with CaptureQueriesContext(connection) as queries:
            client.get(url, {"table": table})
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_only_the_authority_deletes_an_audit(client, reviewer, authority):
    fill([hop(carrier()), alongside(carrier())])
    url = reverse("admin:channels_audit_delete", args=[finished().pk])
    client.force_login(reviewer)
    assert client.post(url, {"post": "yes"}).status_code == 403
    client.force_login(authority)
    client.post(url, {"post": "yes"})
    assert not Audit.objects.exists()
