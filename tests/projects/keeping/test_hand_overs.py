import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from accounts import verification
from accounts.errors import Refused
from channels.imports.report import Outcome
from projects import licences
from projects.keeping import hand_overs, undo
from projects.models import Renewal, Ruling
from stations.models import Link, LinkVersion
from tests import project_builders as build
from tests.builders import licensed
from tests.channels.imports.national_rows import duplex, national
from tests.files import LINK, current, imported, table
from tests.projects.keeping.acts import mail_to, run_import, verify_number

FISTEL = "00000000001"
LIST = reverse("admin:stations_link_changelist")
ALL = Link.objects.all


def page_of(link):
    return reverse("admin:stations_link_change", args=[link.pk])


def test_a_link_without_a_fistel_number_is_given_to_its_operator_who_is_then_notified(
    client, reviewer, operator, rival, rival_signatory
):
    link = licensed(build.back_to_back(1))
    client.force_login(reviewer)

    form = {"act": "give", "give-operator": rival.pk, "give-reason": "Licença conferida."}
    client.post(page_of(link), form)

    assert build.submitted(operator).notices.get().operator == rival
    event = link.events.last()
    assert (event.kind, event.actor, event.to_operator) == ("given", reviewer, rival)
    assert "Licença conferida." in client.get(page_of(link)).text
    assert rival.stations.count() == 2


def test_a_later_import_does_not_take_a_given_link_back(operator, rival, signatory, authority):
    job = run_import(table(LINK))
    hand_overs.give(links=ALL(), operator=operator, actor=authority, reason="Conferido.")
    assert "L1" in mail_to(signatory).text
    assert undo.obstacles(job) == ["Link L1 has changed since: Given to its operator."]
    verify_number(rival, FISTEL)

    for fistel in (FISTEL, "NA"):
        assert imported(table(LINK | {"fistel": fistel}))[Outcome.UPDATED] == 1
        assert Link.objects.get().operator == operator


def test_a_mistaken_gift_is_taken_back(operator, signatory, authority):
    job = run_import(table(LINK))
    hand_overs.give(links=ALL(), operator=operator, actor=authority, reason="Conferido.")
    hand_overs.take_back(links=ALL(), actor=authority, reason="Homônima.")
    assert Link.objects.get().operator is None
    assert "Homônima." in mail_to(signatory).text
    assert undo.obstacles(job) == []


def test_a_fistel_number_hands_links_over_with_an_event(operator, reviewer, authority):
    job = run_import(table(LINK | {"fistel": FISTEL}))
    operator.fistel_numbers.create(number=FISTEL)
    seen = verification.claims_of(operator)
    verification.verify_operator(operator=operator, numbers=[FISTEL], claims_seen=seen, by=reviewer)
    verification.withdraw_verification(operator=operator, reason="Engano.", by=authority)

    events = Link.objects.get().events.values_list("kind", "actor", "from_operator", "to_operator")
    assert list(events)[1:] == [
        ("by-fistel", reviewer.pk, None, operator.pk),
        ("fistel-lost", authority.pk, operator.pk, None),
    ]
    assert undo.obstacles(job) == []


def test_a_holders_links_are_transferred(
    client, authority, operator, rival, signatory, rival_signatory
):
    verify_number(operator, FISTEL)
    own = LINK | {"fistel": FISTEL}
    content = table(own, own | {"reference": "L2"}, LINK | {"reference": "L3"})
    imported(content)
    link, design = Link.objects.get(reference="L1"), current()
    licences.request_renewal(link=link, actor=signatory)
    client.force_login(authority)

    fields = {"operator": rival.pk, "whole_holder": "on", "reason": "Incorporação."}
    form = {f"transfer-{name}": value for name, value in fields.items()}
    client.post(page_of(link), form | {"act": "transfer"})

    assert imported(content)[Outcome.UNCHANGED] == 3
    assert list(ALL().order_by("reference").values_list("operator", "holder", "fistel")) == [
        (rival.pk, rival.name, ""),
        (rival.pk, rival.name, ""),
        (None, "Titular Fictícia", ""),
    ]
    assert (current().systems, link.claims.get().operator) == (design.systems, rival)
    assert Renewal.objects.get().state == "void"
    for person in (signatory, rival_signatory):
        assert "L1, L2" in mail_to(person).text


def test_a_transferred_link_is_still_recognised_by_either_end(operator, authority):
    rows = duplex()
    imported(national(*rows))
    hand_overs.transfer(links=ALL(), operator=operator, actor=authority, reason="Venda.")
    for station in {row["Número da Estação"] for row in rows}:
        one_end = [row for row in rows if row["Número da Estação"] == station]
        assert not imported(national(*one_end)).changes_register


def test_links_ticked_in_the_list_are_revoked_together(client, authority, operator, signatory):
    links = [licensed(operator=operator), licensed(operator=operator), licensed(), licensed()]
    client.force_login(authority)
    ticked = {"action": "revoke", "_selected_action": [link.pk for link in links[:3]]}

    page = client.post(LIST, ticked | {"index": 0})
    assert "3 links selected" in page.text
    ticked["selection"] = page.context["digest"]
    assert "This field is required" in client.post(LIST, ticked).text
    client.post(LIST, ticked | {"revoke-reason": "Caducidade."})

    assert LinkVersion.objects.current().get().link == links[3]
    assert Ruling.objects.count() == 3
    mail = mail_to(signatory)
    assert "2 licences of Operadora Exemplo revoked" in mail.subject
    assert links[1].events.last().ruling.get_absolute_url() in mail.text


def test_a_selection_that_has_grown_is_shown_again(client, authority):
    link = licensed()
    client.force_login(authority)
    everything = {"action": "revoke", "_selected_action": link.pk, "select_across": 1}
    digest = client.post(LIST, everything | {"index": 0}).context["digest"]
    licensed()
    page = client.post(LIST, everything | {"selection": digest, "revoke-reason": "Caducidade."})
    assert "The selection has changed" in page.text
    assert "Caducidade." in page.text
    assert LinkVersion.objects.current().count() == 2


def test_nobody_does_this_for_an_operator_they_belong_to(operator, rival, authority):
    unowned, own = (ALL().filter(pk=licensed(operator=each).pk) for each in (None, operator))
    authority.memberships.create(operator=operator, role="drafter")
    by = {"actor": authority, "reason": "Motivo."}
    for act in (
        lambda: hand_overs.give(links=unowned, operator=operator, **by),
        lambda: hand_overs.transfer(links=unowned, operator=operator, **by),
        lambda: hand_overs.transfer(links=own, operator=rival, **by),
        lambda: hand_overs.take_back(links=own, **by),
        lambda: licences.revoke_several(links=ALL(), **by),
    ):
        with pytest.raises(PermissionDenied):
            act()


def test_one_unfit_link_refuses_the_whole_selection(operator, rival, authority):
    free, owned = licensed(), licensed(operator=rival)
    by = {"actor": authority, "reason": "Motivo."}
    with pytest.raises(Refused, match="only a transfer moves them: L002"):
        hand_overs.give(links=ALL(), operator=operator, **by)
    with pytest.raises(Refused, match="not verified for the Fistel number"):
        hand_overs.transfer(links=ALL(), operator=operator, fistel=FISTEL, **by)
    licences.revoke(link=owned, **by)
    with pytest.raises(Refused, match="no longer licensed: L002"):
        licences.revoke_several(links=ALL(), **by)
    assert free.events.count() == 1
