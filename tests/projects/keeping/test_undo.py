from datetime import timedelta
from importlib import import_module

import pytest
from django.apps import apps
from django.core.exceptions import PermissionDenied
from django.urls import reverse
from django.utils import timezone

from accounts.errors import Refused
from channels import register
from channels.imports.report import Outcome
from channels.models import RegisterEvent, RegisterImport
from channels.models.imports import REPORT
from projects import licences
from projects.keeping import hand_overs, undo
from projects.workflow import drafts
from stations.models import Link
from tests import project_builders as build
from tests.builders import carrier, hop
from tests.channels.imports.national_rows import duplex, national
from tests.channels.study.scenes import alongside
from tests.files import LINK, exported, imported, table, upload
from tests.projects.keeping.acts import audited, mail_to, run_import, verify_number

FISTEL = "00000000001"
ON_CHANNEL_2 = LINK | {"a_tx_mhz": 10735, "b_tx_mhz": 11265}
SECOND = LINK | {"reference": "L2", "a_lon": -47.001, "b_lon": -47.002}


def undone(job, actor):
    undo.undo_import(job=job, actor=actor, reason="Arquivo errado.")


def findings():
    """All that a fresh audit finds."""
    audit = audited()
    receivers = audit.receivers.values_list("reference", "holder", "lat", "rx_mhz", "i_n_db")
    conflicts = audit.conflicts.values_list(
        "reference", "receiver__reference", "receiver__rx_mhz", "i_n_db", "imported_from"
    )
    return sorted(receivers, key=str), sorted(conflicts)


@pytest.mark.parametrize(
    "names", [("register.csv", "mosaico.csv"), ("mosaico.csv", "register.csv")]
)
def test_the_same_links_in_a_second_file_are_caught_and_can_be_undone(
    names, reference_dir, client, authority, django_capture_on_commit_callbacks
):
    def post(url, **data):
        with django_capture_on_commit_callbacks(execute=True):
            response = client.post(url, data)
        return client.get(response.url)

    first, second = ((reference_dir / "cases/terrain" / name).read_bytes() for name in names)
    imported(first)
    before = exported(), findings()
    client.force_login(authority)

    preview = post(reverse("admin:channels_registerimport_add"), file=upload(second))
    assert "150 links of this file are already in the register" in preview.text
    job = RegisterImport.objects.get()
    post(job.get_absolute_url(), confirm="")
    assert Link.objects.count() == 300

    page = post(reverse("admin:channels_registerimport_undo", args=[job.pk]), reason="Repetido.")
    assert "Import undone" in page.text
    assert (exported(), findings()) == before
    assert imported(second)[Outcome.ADDED] == 150
    assert Link.objects.count() == 300


def test_undoing_restores_what_was_updated(operator, rival, authority, signatory):
    verify_number(operator, FISTEL)
    verify_number(rival, "00000000002")
    run_import(table(LINK | {"fistel": FISTEL}, SECOND), "first.csv")
    before = exported(), findings()
    assert before[1][1]
    changes = {"holder": "Outra", "fistel": "00000000002", "a_lat": -23, "a_height_m": 70}
    content = table(LINK | changes | {"licence_ends_on": "2040-01-01"}, LINK | {"reference": "L3"})

    undone(run_import(content), authority)

    assert (exported(), findings()) == before
    link = Link.objects.get(reference="L1")
    assert link.operator == link.claims.get().operator == operator
    assert [event.kind for event in link.events.all()] == ["imported", "imported", "undone"]
    assert "Arquivo errado." in mail_to(signatory).text
    again = run_import(content)
    assert (again.report[Outcome.UPDATED], again.report[Outcome.ADDED]) == (1, 1)
    undone(again, authority)
    assert exported() == before[0]


def test_undoing_parts_terminals_that_were_merged(authority):
    rows = duplex()
    south = [row for row in rows if row["Número da Estação"] == rows[0]["Número da Estação"]]
    run_import(national(*south))
    run_import(national(*(row for row in rows if row not in south)))
    before = exported()

    for _again in range(2):
        job = run_import(national(*rows))
        assert (job.report[Outcome.MERGED], job.report[Outcome.UPDATED]) == (1, 1)
        undone(job, authority)
        assert exported() == before


def test_imports_are_undone_from_the_last_to_the_first(authority):
    empty = exported()
    first = run_import(table(LINK), "first.csv")
    second = run_import(table(LINK | {"a_height_m": 9}), "second.csv")
    with pytest.raises(Refused, match=r"L1 has changed since: Imported \(second.csv\)"):
        undone(first, authority)
    undone(second, authority)
    undone(first, authority)
    assert exported() == empty
    with pytest.raises(Refused, match="already been undone"):
        undone(first, authority)


@pytest.mark.parametrize(
    ("act", "named"),
    [
        ("draft", "A draft of Operadora Exemplo is changing link L1"),
        ("renewal", "L1 has a renewal"),
        ("transfer", "L1 has changed since: Transferred"),
        ("revocation", "L1 has changed since: Revoked"),
        ("waiver", r"decision on \d{4}-000001 waived a conflict with link L1"),
        ("reservation", r"decision on R\d{4}-000001 waived a conflict with link L1"),
    ],
)
def test_what_was_built_on_an_import_keeps_it(act, named, operator, rival, signatory, authority):
    verify_number(operator, FISTEL)
    job = run_import(table(ON_CHANNEL_2 | {"fistel": FISTEL}))
    link, links, beside = Link.objects.get(), Link.objects.all(), alongside(carrier())
    acts = {
        "draft": lambda: drafts.start_change(link=link, actor=signatory),
        "renewal": lambda: licences.request_renewal(link=link, actor=signatory),
        "transfer": lambda: hand_overs.transfer(
            links=links, operator=rival, actor=authority, reason="Venda."
        ),
        "revocation": lambda: licences.revoke(link=link, actor=authority, reason="Vencida."),
        "waiver": lambda: build.approved(rival, authority, beside, waiver="Aceito."),
        "reservation": lambda: build.reserved(rival, authority, beside, waiver="Aceito."),
    }
    acts[act]()
    before = exported()
    with pytest.raises(Refused, match=named):
        undone(job, authority)
    assert exported() == before


@pytest.mark.parametrize("act", ["submitted", "approved", "reserved"])
def test_a_channel_that_the_import_freed_is_not_taken_from_its_new_user(act, rival, authority):
    run_import(table(ON_CHANNEL_2))
    job = run_import(table(LINK | {"a_tx_mhz": 11135, "b_tx_mhz": 11665}))
    build.reserved(rival, authority, hop(carrier(10_935)))
    assert undo.obstacles(job) == []

    arguments = [] if act == "submitted" else [authority]
    getattr(build, act)(rival, *arguments, alongside(carrier()))

    with pytest.raises(Refused, match="came since, and conflicts with link L1 as it was"):
        undone(job, authority)


def test_a_worker_undoes_a_large_import_unless_it_was_built_on_meanwhile(
    monkeypatch, client, operator, authority, django_capture_on_commit_callbacks
):
    def page_after_the_worker():
        with django_capture_on_commit_callbacks(execute=True):
            undo.sweep_undoings()
        return client.get(job.get_absolute_url()).text

    monkeypatch.setattr(undo, "MOST_LINKS_AT_ONCE", 1)
    empty = exported()
    job = run_import(table(LINK, SECOND))
    client.force_login(authority)
    by = {"links": Link.objects.all(), "actor": authority, "reason": "Motivo."}

    undone(job, authority)
    assert "Being undone" in client.get(job.get_absolute_url()).text
    hand_overs.give(operator=operator, **by)
    assert "L1 has changed since: Given to its operator." in page_after_the_worker()

    hand_overs.take_back(**by)
    undone(job, authority)
    assert "Arquivo errado." in page_after_the_worker()
    assert exported() == empty


def test_only_an_impartial_authority_undoes_and_with_a_reason(operator, reviewer, authority):
    verify_number(operator, FISTEL)
    job = run_import(table(LINK | {"fistel": FISTEL}))
    with pytest.raises(PermissionDenied):
        undone(job, reviewer)
    with pytest.raises(Refused, match="Give a reason"):
        undo.undo_import(job=job, actor=authority, reason=" ")
    authority.memberships.create(operator=operator, role="drafter")
    with pytest.raises(PermissionDenied):
        undone(job, authority)


def test_imports_from_before_they_were_recorded_are_found_by_their_events(authority, monkeypatch):
    def as_released(content, actor=None):
        report = imported(content, actor=actor)
        if actor:
            job = RegisterImport.objects.create(
                name="file.csv",
                state="done",
                by=actor,
                report_json=REPORT.dump_python(report, mode="json"),
            )
            RegisterImport.objects.filter(pk=job.pk).update(uploaded_at=yesterday)

    yesterday = timezone.now() - timedelta(days=1)
    monkeypatch.setattr(register.writing, "_replaced", lambda former, link: {})
    as_released(table(LINK, SECOND))
    as_released(table(LINK | {"a_height_m": 9}))
    as_released(table(SECOND | {"holder": "Outra"}), authority)
    before = exported()
    as_released(table(SECOND | {"holder": "Outra", "a_height_m": 9}), authority)
    as_released(table(LINK | {"reference": "L3"}))

    migration = import_module("channels.migrations.0009_find_earlier_imports")
    migration.find_earlier_imports(apps, None)

    _first, unreported, renamed, raised, added = RegisterImport.objects.order_by("first_event_id")
    undone(added, authority)
    undone(raised, authority)
    assert exported() == before
    for job in (unreported, renamed):
        with pytest.raises(Refused, match="former holders, which are lost"):
            undone(job, authority)
    assert RegisterEvent.objects.filter(kind="undone").count() == 2


def test_undoing_leaves_an_operator_only_the_stations_it_had_before(operator, authority):
    verify_number(operator, FISTEL)
    first = LINK | {"fistel": FISTEL, "a_name": "Antiga", "b_name": "Vizinha"}
    imported(table(first))
    operator.stations.create(holder=operator.name, name="Própria", lat=-22.7, lon=-47.1)
    to_own = first | {"reference": "L2", "b_name": "Própria", "b_lat": -22.7, "b_lon": -47.1}
    to_new = first | {"reference": "L3", "b_name": "Engano", "b_lat": -22.6, "b_lon": -47.2}
    job = run_import(table(to_own, to_new))
    assert operator.stations.count() == 4

    undone(job, authority)
    assert {each.name for each in operator.stations.all()} == {"Antiga", "Vizinha", "Própria"}
    imported(table(to_new))
    assert operator.stations.filter(name="Engano").count() == 1
