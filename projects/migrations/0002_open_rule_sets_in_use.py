from typing import Any

from django.db import migrations
from django.db.models import Q


def open_rule_sets_in_use(apps: Any, schema_editor: Any) -> None:
    """Until now every rule set took filings. Those that nobody has used become drafts."""
    in_use = Q(is_default=True) | Q(slug__in=["norma-04-79", "norma-16-94"])
    for user in (apps.get_model("projects.Project"), apps.get_model("channels.Reservation")):
        in_use |= Q(pk__in=user.objects.values("rule_set"))
    apps.get_model("channels.RuleSet").objects.filter(in_use).update(state="open")


class Migration(migrations.Migration):
    dependencies = [
        ("projects", "0001_initial"),
        ("channels", "0004_rule_set_states_and_own_targets"),
    ]
    operations = [migrations.RunPython(open_rule_sets_in_use, migrations.RunPython.noop)]
