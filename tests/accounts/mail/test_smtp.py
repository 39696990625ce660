"""The outbox against a real SMTP server that asks for a password, or refuses."""

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from accounts.mail import outbox, queue_mail
from accounts.models import OutgoingMail
from config.environment.services import mail_server
from tests.services import free_port

pytestmark = [pytest.mark.django_db, pytest.mark.filterwarnings("ignore:Session.login_data")]

PASSWORD = "pão/de#açúcar"
REFUSALS = [
    ("RCPT", "550 5.1.1 User unknown in relay recipient table", "failed"),
    ("RCPT", "550 <sender-full@example.com>: no such user", "failed"),
    ("RCPT", "450 4.2.0 Greylisted", "waiting"),
    ("RCPT", "530 5.7.0 Authentication required", "waiting"),
    ("RCPT", "554 5.7.1 Relay access denied", "waiting"),
    ("RCPT", "550 relay not permitted", "waiting"),
    ("RCPT", "552 5.2.2 Over quota", "waiting"),
    ("RCPT", "550 5.4.5 Daily sending quota exceeded", "waiting"),
    ("DATA", "554 5.7.1 Message rejected as spam", "failed"),
    ("DATA", "552 5.3.4 Message size exceeds fixed limit", "failed"),
    ("DATA", "550 5.4.5 Daily sending quota exceeded", "waiting"),
    ("DATA", "451 4.3.0 Try again later", "waiting"),
]


class Server:
    def __init__(self):
        self.replies = {}

    async def handle_RCPT(self, server, session, envelope, address, options):
        envelope.rcpt_tos.append(address)
        return self.replies.get("RCPT", "250 OK")

    async def handle_DATA(self, server, session, envelope):
        return self.replies.get("DATA", "250 OK")

    def authenticate(self, server, session, envelope, mechanism, given):
        return AuthResult(success=given.password == PASSWORD.encode(), handled=False)


@pytest.fixture(params=["PLAIN", "LOGIN"])
def server(request):
    server = Server()
    server.port = free_port()
    controller = Controller(
        server,
        hostname="127.0.0.1",
        port=server.port,
        server_hostname="localhost",
        authenticator=server.authenticate,
        auth_require_tls=False,
        auth_exclude_mechanism={"PLAIN", "LOGIN"} - {request.param},
    )
    controller.start()
    yield server
    controller.stop()


@pytest.fixture
def state_after_sending(server, settings):
    def send(password=PASSWORD):
        for name, value in mail_server(f"smtp://ana:{password}@127.0.0.1:{server.port}").items():
            setattr(settings, name, value)
        queue_mail("mail/message.html", to=["someone@example.com"])
        outbox.deliver(OutgoingMail.objects.first().pk)
        return OutgoingMail.objects.first().state

    return send


def test_any_password_signs_in_and_a_wrong_one_loses_no_message(state_after_sending):
    assert state_after_sending() == "sent"
    assert state_after_sending("não") == "waiting"


@pytest.mark.parametrize("server", ["PLAIN"], indirect=True)
def test_only_a_refusal_of_the_address_or_of_the_message_is_final(server, state_after_sending):
    for step, reply, state in REFUSALS:
        server.replies = {step: reply}
        assert state_after_sending() == state, reply
