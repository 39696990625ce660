import pytest

from accounts.mail import queue_mail


@pytest.mark.main_journey
def test_mail_reaches_an_smtp_server_through_a_real_worker(worker, smtp, signatory):
    queue_mail("mail/message.html", to=[signatory], link="/projects/1/")

    message = smtp.wait_for(signatory.email)

    assert "/projects/1/" in message.get_body(["plain"]).get_content()
    assert "<a href=" in message.get_body(["html"]).get_content()
