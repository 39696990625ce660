import pytest
from allauth.account.models import EmailAddress
from allauth.mfa.models import Authenticator
from allauth.mfa.recovery_codes.internal.auth import RecoveryCodes
from django.contrib.sessions.models import Session
from django.test import Client
from django.urls import reverse

from accounts import members, tokens
from accounts.errors import Refused
from accounts.models import Invitation, Operator, OutgoingMail, User
from accounts.personal_data.closing import close_account
from projects import correspondence
from projects.documents.decision import decision
from projects.documents.project import technical_project
from projects.workflow import decisions
from tests import project_builders as build
from tests.cast import PASSWORD, make_operator, make_user

CLOSE = reverse("accounts:close_account")


def test_a_download_holds_ones_own_data_and_no_secret(client, operator, signatory, reviewer):
    project = build.submitted(operator)
    correspondence.write(project=project, actor=signatory, text="Minha mensagem.")
    correspondence.write(project=project, actor=reviewer, text="Nota interna.", internal=True)
    tokens.issue_token(user=signatory, name="Planilha")
    client.force_login(signatory)
    response = client.get(reverse("projects:personal_data"))
    data = response.json()
    assert data["account"]["email"] == signatory.email
    assert data["memberships"][0]["cnpj"] == operator.cnpj
    assert data["filings_signed"][0]["title"] == "Rota Fictícia"
    assert [message["text"] for message in data["messages"]] == ["Minha mensagem."]
    assert data["api_tokens"][0]["name"] == "Planilha"
    assert project.protocol in data["mail"][0]["subject"]
    for private in (signatory.password, signatory.api_tokens.get().digest, "Nota", reviewer.email):
        assert private not in response.text


def test_closing_asks_for_the_password_and_deletes_an_account_that_did_nothing(client, drafter):
    client.force_login(drafter)
    challenge = client.post(CLOSE, {"close": ""}).url
    client.post(challenge, {"password": "not this one"})
    assert User.objects.filter(pk=drafter.pk).exists()
    assert "account is closed" in client.post(challenge, {"password": PASSWORD}, follow=True).text
    assert not User.objects.filter(pk=drafter.pk).exists()


def test_filings_and_decisions_keep_the_name_and_all_else_goes(operator, signatory, reviewer):
    project = build.approved(operator, reviewer)
    successor = make_user("successor", {operator: "signatory"})
    members.invite(operator=operator, email="friend@example.com", role="signatory", by=signatory)
    secret = tokens.issue_token(user=signatory, name="Planilha")
    RecoveryCodes.activate(signatory)
    for user in (signatory, successor):
        Client().force_login(user)

    close_account(user=signatory)
    close_account(user=reviewer)

    revision = project.revisions.get()
    assert str(revision.submitted_by) == signatory.name
    assert signatory.name in repr(technical_project(revision))
    assert reviewer.name in repr(decision(revision.review))
    assert list(User.objects.filter(is_active=True)) == [successor]
    assert list(operator.memberships.values_list("user", flat=True)) == [successor.pk]
    assert [address.user for address in EmailAddress.objects.all()] == [successor]
    assert not revision.submitted_by.has_usable_password()
    assert tokens.authenticate(secret) is None
    assert Session.objects.count() == 1
    assert not Authenticator.objects.exists()
    assert not Invitation.objects.exists()
    assert not OutgoingMail.objects.filter(recipient=signatory.email).exists()
    assert make_user("signatory").email == signatory.email  # The address is free again.


def test_the_last_signatory_and_the_last_authority_hand_over_first(
    client, signatory, drafter, authority
):
    for user, message in ((signatory, "only signatory"), (authority, "only authority")):
        client.force_login(user)
        assert message in client.get(CLOSE).text
        with pytest.raises(Refused, match=message):
            close_account(user=user)


def test_an_operators_only_member_may_leave(client, operator, signatory, authority):
    unverified = make_operator("Nova", "NOVA00000001", verified=False)
    signatory.memberships.create(operator=unverified, role="signatory")
    client.force_login(signatory)
    assert f"only member of {operator}" in client.get(CLOSE).text
    close_account(user=signatory)
    assert "no members left" in OutgoingMail.objects.get(recipient=authority.email).subject
    assert not Operator.objects.awaiting_verification().exists()


def test_a_leaving_reviewers_projects_return_to_the_queue(operator, signatory, reviewer):
    project = build.submitted(operator)
    decisions.take(project=project, actor=reviewer)
    close_account(user=reviewer)
    project.refresh_from_db()
    assert (project.state, project.reviewer) == ("submitted", None)
