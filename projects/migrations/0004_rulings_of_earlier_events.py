from typing import Any

from django.db import migrations
from stdnum.br import cnpj


def issue_rulings(apps: Any, schema_editor: Any) -> None:
    """Give each revocation and annulment on record its document."""
    rulings = apps.get_model("projects", "Ruling").objects

    def issue(event: Any, operator: Any, holder: str, **subject: Any) -> None:
        rulings.create(
            operator=operator,
            holder=holder,
            cnpj=cnpj.format(operator.cnpj) if operator else "",
            signer_name=event.actor.name if event.actor else "",
            **subject,
        )

    for event in apps.get_model("channels", "RegisterEvent").objects.filter(kind="revoked"):
        issue(event, event.link.operator, event.link.holder, revocation=event)
    for event in apps.get_model("projects", "Event").objects.filter(action="annul"):
        operator = event.project.operator
        issue(event, operator, operator.name, annulled_project=event.project)


class Migration(migrations.Migration):
    dependencies = [("projects", "0003_rulings")]

    operations = [migrations.RunPython(issue_rulings, migrations.RunPython.noop)]
