from io import StringIO

from django.core.management import call_command
from django.urls import reverse

from channels.audit_basis import changes_since_last_audit
from channels.models import Audit
from projects.catalogue import editing
from projects.keeping import undo
from stations.models import TerrainTile
from tests import project_builders as build
from tests.builders import antenna, carrier, equipped, hop
from tests.channels.study.scenes import alongside, fill
from tests.earth_stations import earth_station, protected
from tests.files import LINK, imported, table
from tests.projects.keeping.acts import audited, run_import

ON_CHANNEL_2 = LINK | {"a_tx_mhz": 10735, "b_tx_mhz": 11265, "a_power_dbm": 20, "b_power_dbm": 20}


def marks(audit, column):
    return set(audit.conflicts.values_list("reference", "receiver__reference", column))


def test_a_waived_conflict_is_marked_until_it_gets_worse(rival, reviewer, client):
    imported(table(ON_CHANNEL_2))
    project = build.approved(rival, reviewer, alongside(carrier()), waiver="Aceito.")
    new, protocol = build.link_of(project).reference, project.protocol

    audit = audited()

    assert marks(audit, "waived_in") == {("L1", new, protocol), (new, "L1", protocol)}
    client.force_login(reviewer)
    assert protocol in client.get(audit.get_absolute_url(), {"marked": "waived"}).text
    assert not client.get(audit.get_absolute_url(), {"marked": "not-waived"}).context["page"]

    imported(table(ON_CHANNEL_2 | {"a_power_dbm": 35, "b_power_dbm": 35}))
    assert marks(audited(), "waived_in") == {("L1", new, ""), (new, "L1", protocol)}


def test_a_reservations_waiver_is_marked(rival, authority):
    imported(table(ON_CHANNEL_2))
    reservation = build.reserved(rival, authority, alongside(carrier()), waiver="Aceito.")
    assert set(audited().conflicts.values_list("waived_in", flat=True)) == {reservation.reference}


def test_conflicts_that_the_last_audit_did_not_have_are_new(client, reviewer):
    fill([hop(carrier()), alongside(carrier())], prefix="N")
    assert not audited().conflicts.filter(is_new=True).exists()
    fill([alongside(carrier(11_135), east_km=km) for km in (80, 81)], prefix="E")
    output = StringIO()

    call_command("audit_register", stdout=output, stderr=StringIO())

    audit = Audit.objects.first()
    old, new = {("N0", "N1", False), ("N1", "N0", False)}, {("E0", "E1", True), ("E1", "E0", True)}
    assert marks(audit, "is_new") == old | new
    assert "New since the last audit: 4" in output.getvalue()
    assert "E0 → E1" in output.getvalue()
    client.force_login(reviewer)
    url = reverse("admin:channels_audit_download", args=[audit.pk, "conflicts", "csv"])
    _header, *rows = client.get(url, {"marked": "new"}).getvalue().splitlines()
    assert [row.endswith(b"Yes") for row in rows] == [True] * 4


def test_an_import_and_its_undoing_each_suggest_an_audit(authority):
    assert changes_since_last_audit() == []
    job = run_import(table(LINK))
    assert "never been audited" in changes_since_last_audit()[0]
    audited()
    assert changes_since_last_audit() == []
    undo.undo_import(job=job, actor=authority, reason="Engano.")
    assert "has been undone" in changes_since_last_audit()[0]


def test_only_a_change_to_an_antenna_in_use_suggests_an_audit(authority):
    fill([equipped(hop(carrier()))])
    used, unused = antenna(), antenna(model="Sem uso")
    audited()
    for dish, changes in (
        (unused, []),
        (used, ["An antenna in use has changed in the catalogue."]),
    ):
        dish.antenna_class = 4
        editing.save_model(item=dish, by=authority)
        assert changes_since_last_audit() == changes


def test_only_terrain_within_reach_suggests_an_audit(client, authority):
    def upload_tile(name):
        return TerrainTile.objects.create(
            name=name, file=f"{name}.hgt", arc_seconds=3, void_cells=0, uploaded_by=authority
        )

    fill([hop(carrier())])
    audit = audited()
    upload_tile("N60E100")
    assert changes_since_last_audit() == []

    tile = upload_tile("S23W047")
    client.force_login(authority)
    for url in (audit.get_absolute_url(), reverse("admin:channels_audit_changelist")):
        assert "The terrain has changed in S23W047." in client.get(url).text
    tile.delete()
    assert changes_since_last_audit() == []


def test_an_earth_station_is_shown_by_its_own_limits(client, reviewer):
    fill([hop(carrier())])
    protected(earth_station(distance_km=20))
    client.force_login(reviewer)
    page = client.get(audited().get_absolute_url(), {"table": "receivers", "search": "ET1"}).text
    assert "in the short term" in page
    assert 'tag-bad">Over the limit' in page
