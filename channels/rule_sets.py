"""What may happen to a rule set: it is copied, made the default, and frozen by its first use."""

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import require_authority
from accounts.errors import Refused
from accounts.models import User
from channels.models import RuleSet


def freeze(rule_set: RuleSet) -> RuleSet:
    """Call it before a study that is to be kept, and study with the fresh rule set it returns."""
    RuleSet.objects.filter(pk=rule_set.pk, frozen=False).update(frozen=True)
    return RuleSet.objects.get(pk=rule_set.pk)


@transaction.atomic
def copy(*, rule_set: RuleSet, slug: str, name: str, actor: User) -> RuleSet:
    require_authority(actor)
    duplicate = RuleSet.objects.get(pk=rule_set.pk)
    duplicate.pk, duplicate.slug, duplicate.name = None, slug, name
    duplicate.frozen = duplicate.is_default = False
    duplicate.save_with(rule_set.pairs.all(), rule_set.deviations.all())
    return duplicate


@transaction.atomic
def make_default(*, rule_set: RuleSet, actor: User) -> None:
    require_authority(actor)
    if not rule_set.pairs.exists():
        raise Refused(_("A rule set without channels cannot be the default."))
    RuleSet.objects.update(is_default=False)
    RuleSet.objects.filter(pk=rule_set.pk).update(is_default=True)
