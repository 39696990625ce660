from datetime import datetime, time

import pytest
from django.utils import timezone

from accounts.models import OutgoingMail
from tests.projects.workflow.acts import Cast


@pytest.fixture(autouse=True)
def _signatories(signatory, rival_signatory):
    """The builders act as each operator's signatory."""


@pytest.fixture
def travel(time_machine):
    def to(day):
        time_machine.move_to(timezone.make_aware(datetime.combine(day, time(12))))

    return to


@pytest.fixture
def mails():
    """The subjects sent to someone since the last look."""
    seen = set()

    def of(user):
        new = OutgoingMail.objects.filter(recipient=user.email).exclude(pk__in=seen).order_by("pk")
        subjects = [mail.subject.removeprefix("[Visada] ") for mail in new]
        seen.update(mail.pk for mail in new)
        return subjects

    return of


@pytest.fixture
def cast(operator, signatory, authority):
    return Cast(operator=operator, signatory=signatory, authority=authority)
