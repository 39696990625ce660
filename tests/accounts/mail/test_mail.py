import smtplib
from datetime import timedelta
from functools import partial
from unittest import mock

import pytest
import time_machine
from django.core.exceptions import PermissionDenied
from django.core.mail import EmailMessage
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from accounts import tasks
from accounts.mail import outbox, queue_mail
from accounts.models import Operator, OutgoingMail
from tests.races import overlapping

pytestmark = pytest.mark.django_db


def write(to="someone@example.com", name="Nova", reason="Because.", **options):
    context = {"operator": Operator(name=name), "reason": reason}
    queue_mail("accounts/mail/declined.html", to=[to], context=context, link="/a/?b&c", **options)
    return OutgoingMail.objects.first()


def fail_to_deliver(mail, error):
    with mock.patch.object(EmailMessage, "send", side_effect=error):
        outbox.deliver(mail.pk)
    mail.refresh_from_db()


def test_each_recipient_reads_their_own_language(signatory, drafter):
    drafter.language = "pt-br"
    assert write(signatory).subject == "[Visada] The registration of Nova was sent back"
    assert write(drafter).subject == "[Visada] O registro de Nova foi devolvido"


def test_links_are_absolute(settings):
    settings.VISADA_SITE_URL = "https://visada.example"
    mail = write()
    assert "\nhttps://visada.example/a/?b&c\n" in mail.text
    assert 'href="https://visada.example/a/?b&amp;c"' in mail.html


def test_users_text_stays_text():
    mail = write(name="A & <b>\r\nBcc: x@example.com", reason="I/N < -6 <script>\nsecond line")
    assert mail.subject == "[Visada] The registration of A & <b> Bcc: x@example.com was sent back"
    assert "I/N < -6 <script>\nsecond line" in mail.text
    assert "<script>" not in mail.html


def test_mail_leaves_after_commit_and_only_once(django_capture_on_commit_callbacks, mailoutbox):
    with django_capture_on_commit_callbacks(execute=True):
        mail = write()
        assert mailoutbox == []
    tasks.send_mail(mail.pk)
    assert [message.to for message in mailoutbox] == [["someone@example.com"]]


def test_a_transaction_that_fails_sends_nothing(django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks() as callbacks, transaction.atomic():
        write()
        transaction.set_rollback(True)
    assert (callbacks, OutgoingMail.objects.count()) == ([], 0)


def test_retries_back_off_up_to_half_an_hour_and_end(caplog):
    mail, waits_s = write(), []
    while mail.state == "waiting":
        with time_machine.travel(mail.next_attempt_at, tick=False):
            fail_to_deliver(mail, ConnectionRefusedError())
            waits_s.append((mail.next_attempt_at - timezone.now()).total_seconds())
    assert waits_s[:4] == [5, 10, 20, 40]
    assert (max(waits_s), len(waits_s), mail.state) == (1800, 200, "failed")
    assert caplog.text.count("EMAIL_URL") == 1


@pytest.mark.parametrize(("code", "state"), [(450, "waiting"), (550, "failed")])
def test_only_a_permanent_refusal_ends_the_retries(code, state):
    mail = write()
    fail_to_deliver(mail, smtplib.SMTPRecipientsRefused({mail.recipient: (code, b"no")}))
    assert mail.state == state


def test_the_sweep_sends_what_is_due(django_capture_on_commit_callbacks, mailoutbox):
    write("due@example.com")
    later = write("later@example.com")
    later.next_attempt_at += timedelta(minutes=1)
    later.save()
    with django_capture_on_commit_callbacks(execute=True):
        tasks.sweep_outbox()
    assert [message.to for message in mailoutbox] == [["due@example.com"]]


def test_a_reviewer_resends_a_failure(client, reviewer):
    mail = write()
    fail_to_deliver(mail, ValueError("bad address"))
    client.force_login(reviewer)
    url = reverse("admin:accounts_outgoingmail_changelist")
    assert "bad address" in client.get(url, {"state__exact": "failed"}).text
    client.post(url, {"action": "resend", "_selected_action": mail.pk})
    assert list(OutgoingMail.objects.due()) == [mail]


@pytest.mark.parametrize("sends_mail", [True, False])
def test_a_link_into_an_account_shows_only_to_the_authority_and_only_if_it_cannot_be_sent(
    client, settings, reviewer, authority, sends_mail
):
    settings.VISADA_SENDS_MAIL = sends_mail
    url = reverse("admin:accounts_outgoingmail_change", args=[write(confidential=True).pk])
    for user, shown in ((reviewer, False), (authority, not sends_mail)):
        client.force_login(user)
        assert ("/a/?b" in client.get(url).text) == shown


@pytest.mark.parametrize(("is_demo", "status"), [(True, 200), (False, 404)])
def test_only_the_demo_has_an_inbox(client, settings, is_demo, status):
    settings.VISADA_DEMO = is_demo
    pk = write().pk
    for url in (
        reverse("accounts:inbox") + "?to=%00",
        reverse("accounts:inbox", args=[pk]),
        reverse("accounts:inbox_message", args=[pk]),
    ):
        assert client.get(url).status_code == status


@pytest.mark.django_db(transaction=True)
def test_a_second_worker_neither_repeats_nor_waits_for_a_message_being_sent(mailoutbox):
    mail = OutgoingMail.objects.create(recipient="someone@example.com", subject="Olá", text="Olá.")
    deliver = partial(outbox.deliver, mail.pk)
    waited = overlapping(deliver, deliver)
    assert (len(mailoutbox), waited) == (1, False)


def test_a_repeated_task_does_not_retry_before_its_time(mailoutbox):
    mail = write()
    fail_to_deliver(mail, ConnectionRefusedError())
    outbox.deliver(mail.pk)
    assert mailoutbox == []


def test_a_resent_message_starts_afresh_and_keeps_its_identity(reviewer, mailoutbox):
    mail = write()
    outbox.deliver(mail.pk)
    with time_machine.travel(timezone.now() + timedelta(days=1)):
        outbox.resend(mails=OutgoingMail.objects.all(), by=reviewer)
        assert OutgoingMail.objects.get().attempts == 0
        outbox.deliver(mail.pk)
    first, second = mailoutbox
    assert first.message()["Message-ID"] == second.message()["Message-ID"]


def test_only_staff_resend(signatory):
    with pytest.raises(PermissionDenied):
        outbox.resend(mails=OutgoingMail.objects.all(), by=signatory)


def test_someone_named_twice_gets_one_message(signatory):
    queue_mail("mail/message.html", to=[signatory, signatory])
    assert OutgoingMail.objects.count() == 1
