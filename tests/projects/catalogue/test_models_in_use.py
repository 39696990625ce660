"""A model decides who interferes with whom, so nobody changes one unseen."""

from dataclasses import replace
from datetime import timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction
from django.urls import reverse
from django.utils import timezone

from accounts.errors import Refused
from channels.catalogue.history import altered_results_since, changes_bearing_on
from channels.models import CatalogueChange, CatalogueEffect, ChangedModel, RuleSet
from channels.models.catalogue_changes import ModelUse
from projects import reservations
from projects.catalogue import editing
from projects.catalogue.use import uses_of
from projects.tasks import sweep_catalogue
from stations.models import Antenna, Radio
from tests import project_builders as build
from tests.builders import NORTH, SOUTH, antenna, carrier, equipped, hop, licensed, radio
from tests.files import table, upload
from tests.radio.patterns import adf

pytestmark = pytest.mark.usefixtures("signatory")

FAR = hop(carrier(), a=replace(SOUTH, lat=-10.1), b=replace(NORTH, lat=-10.0))


@pytest.fixture
def dish():
    return antenna(model="Vizinha-12")


@pytest.fixture
def neighbour(dish, rival):
    """At 250 m it hears the default hop at −14.85 − 20 log 0.25 = −2.8 dB: over −6 dB.

    The test pattern's back lobe is −29.6 dBi, not F.699's −6.35, which takes 23 dB off that.
    """
    design = build.back_to_back(0.25)
    return licensed(replace(design, b=replace(design.b, antenna_id=dish.pk)), operator=rival)


@pytest.fixture
def save(client, dish, django_capture_on_commit_callbacks):
    def save(user, **fields):
        client.force_login(user)
        form = {"manufacturer": dish.manufacturer, "model": dish.model, "gain_dbi": 40.4}
        form |= {"diameter_m": 1.2, "beamwidth_deg": 1.6, "homologation": dish.homologation}
        form |= {"accepted": "on", "directional": "on"}
        with django_capture_on_commit_callbacks(execute=True):
            return client.post(admin_url(dish, "change"), form | fields).status_code

    return save


def admin_url(item, page):
    return reverse(f"admin:stations_{item._meta.model_name}_{page}", args=[item.pk])


def flattering():
    return upload(adf().encode(), "dish.adf")


def test_a_flattering_pattern_cannot_clear_a_conflict_unseen(
    client, save, dish, neighbour, operator, reviewer, authority
):
    project = build.submitted(operator, warnings=["blocked"])
    assert build.conflicts(project)

    assert save(reviewer, pattern_file=flattering()) == 403
    assert "Only the authority can change" in client.get(admin_url(dish, "change")).text
    with pytest.raises(Refused):
        build.approve(project, reviewer)
    assert not altered_results_since(project.submitted_at)

    assert save(authority, pattern_file=flattering()) == 302
    assert not build.conflicts(project)
    assert altered_results_since(project.submitted_at)
    change = CatalogueChange.objects.get()
    effect = change.effect
    assert change.by == authority
    # The two dishes that stand back to back hear each other; the far ends hear nobody.
    assert (effect.receivers, effect.over_before, effect.over_after) == (4, 2, 0)
    assert effect.cleared == [f"{project.protocol}/1", neighbour.reference]

    build.approve(project, reviewer)
    assert save(reviewer, remove_pattern="on") == 403
    assert save(authority, remove_pattern="on") == 302
    removal = CatalogueChange.objects.latest("pk")
    assert (removal.effect.over_before, removal.effect.over_after) == (0, 2)
    assert neighbour.reference in removal.effect.harmed
    assert "180°:\xa0−70\xa0dB" in client.get(removal.get_absolute_url()).text
    assert "0 → 2" in client.get("/admin/channels/cataloguechange/").text


def test_a_change_shows_only_in_the_studies_that_involve_the_model(dish, neighbour, authority):
    far, rule_set, start = equipped(FAR), RuleSet.objects.default(), timezone.now()
    dish.antenna_class = 4
    editing.save_model(item=dish, by=authority)
    assert not changes_bearing_on([far], rule_set, since=start)

    own_radio = Radio.objects.get()
    own_radio.threshold_dbm = -90
    editing.save_model(item=own_radio, by=authority)
    [entry] = changes_bearing_on([far], rule_set, since=start).since
    [threshold] = entry.field_changes
    assert (threshold.old, threshold.new) == ("−75", "−90")
    near = changes_bearing_on([hop(carrier())], rule_set, since=timezone.now())
    assert (near.since, [entry.name for entry in near.earlier]) == ([], [str(dish)])


def test_licences_reservations_and_filed_projects_use_a_model_and_drafts_do_not(
    operator, signatory
):
    def uses():
        return uses_of(Antenna, [dish_id]).get(dish_id), uses_of(Radio, [radio_id]).get(radio_id)

    design = equipped(FAR)
    dish_id, radio_id = design.a.antenna_id, design.systems[0].equipment.radio_id
    project = build.draft(operator)
    assert uses() == (None, None)
    reservation = build.reservation_requested(operator, FAR)
    assert uses() == (ModelUse(reservations=1),) * 2
    reservations.release(reservation=reservation, actor=signatory)
    build.submit(project)
    licensed(design)
    assert uses() == (ModelUse(licences=1, projects=1),) * 2


def test_a_table_changes_a_model_in_use_only_for_the_authority(
    send, client, dish, neighbour, authority
):
    row = {"Fabricante": "Fictícia", "Modelo": dish.model, "Ganho": 40.4}
    assert "Unchanged: 1." in send("antenna", table(row))
    flattered = table(row | {"Modelo": "Nova"}, row | {"F/B": 80})
    assert "Only the authority can change" in send("antenna", flattered)
    assert Antenna.objects.get().front_to_back_db is None

    client.force_login(authority)
    assert "Added: 1. Updated: 1." in send("antenna", flattered)
    entry = ChangedModel.objects.get()
    assert (entry.change.document, entry.use) == ("tabela.csv", ModelUse(licences=1))
    assert (entry.change.effect.receivers, bool(entry.change.effect.done_at)) == (2, True)


def test_a_model_in_use_is_never_deleted_and_another_leaves_its_trace(
    client, operator, signatory, authority
):
    build.reservation_requested(operator)
    used, unused = Radio.objects.get(), radio(model="Sem uso")
    client.force_login(authority)
    both = {"action": "delete_selected", "_selected_action": [used.pk, unused.pk], "post": "yes"}
    assert "1 reservation" in client.post(reverse("admin:stations_radio_changelist"), both).text
    with pytest.raises(Refused):
        editing.delete_models(catalogue=Radio, ids=[used.pk], by=authority)
    client.post(admin_url(unused, "delete"), {"post": "yes"})
    assert Radio.objects.get() == used
    assert "Model deleted" in client.get(CatalogueChange.objects.get().get_absolute_url()).text


def test_the_sweep_finishes_a_lost_study_and_the_log_cannot_be_rewritten(
    dish, neighbour, reviewer, authority, django_capture_on_commit_callbacks
):
    dish.front_to_back_db = 70
    with pytest.raises(PermissionDenied):
        editing.save_model(item=dish, by=reviewer)
    editing.save_model(item=dish, by=authority)
    CatalogueEffect.objects.update(advanced_at=timezone.now() - timedelta(minutes=5))
    with django_capture_on_commit_callbacks(execute=True):
        sweep_catalogue()
    assert CatalogueEffect.objects.get().done_at
    for model, change in [
        (CatalogueChange, {"document": "x"}),
        (ChangedModel, {"name": "x"}),
        (CatalogueEffect, {"over_after": 9}),
    ]:
        with pytest.raises(DatabaseError), transaction.atomic():
            model.objects.update(**change)


def test_reviewers_see_a_proposed_model_only_once_it_is_filed(client, operator, reviewer):
    def seen():
        listed = client.get(reverse("admin:stations_antenna_changelist"), {"q": "sigilosa"})
        exported = client.get(reverse("admin:stations_antenna_export", args=["csv"])).getvalue()
        pages = [client.get(admin_url(proposed, page)) for page in ("change", "history")]
        return [
            listed.context["cl"].result_count == 1,
            listed.context["cl"].full_result_count == 2,
            b"Sigilosa" in exported,
            *(page.status_code == 200 for page in pages),
        ]

    proposed = antenna(model="Sigilosa", accepted=False, proposed_by=operator, certificate="c.pdf")
    project = build.edit(build.draft(operator), a=replace(SOUTH, antenna_id=proposed.pk))
    client.force_login(reviewer)
    assert not any(seen())
    build.submit(project)
    assert all(seen())
