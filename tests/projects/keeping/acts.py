import io

from django.utils import timezone

from accounts.models import OutgoingMail
from channels import audit as audits
from channels.imports.files import read_file
from channels.imports.jobs import import_at_once
from channels.models import RuleSet


def run_import(content, name="file.csv"):
    return import_at_once(file=read_file(io.BytesIO(content)), name=name)


def audited():
    audit = audits.start(rule_set=RuleSet.objects.default(), actor=None)
    while audits.study_next_region(audit.pk):
        pass
    return audit


def verify_number(operator, number):
    operator.fistel_numbers.create(number=number, verified_at=timezone.now())


def mail_to(user):
    """The last message written to this person."""
    return OutgoingMail.objects.filter(recipient=user.email).latest("pk")
