"""What may happen to a rule set: it is copied, made the default, and frozen by its first use."""

from collections.abc import Collection

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import require_authority
from accounts.errors import Refused
from accounts.models import User
from channels.models import ChannelPair, RuleSet
from stations import ranges
from stations.choices import System

MOST_PAIRS = 400


def freeze(rule_set: RuleSet) -> RuleSet:
    """Call it before a study that is to be kept, and study with the fresh rule set it returns."""
    RuleSet.objects.filter(pk=rule_set.pk, frozen=False).update(frozen=True)
    return RuleSet.objects.get(pk=rule_set.pk)


@transaction.atomic
def copy(*, rule_set: RuleSet, slug: str, name: str, actor: User) -> RuleSet:
    require_authority(actor)
    duplicate = RuleSet.objects.get(pk=rule_set.pk)
    duplicate.pk, duplicate.slug, duplicate.name = None, slug, name
    duplicate.frozen = duplicate.is_default = duplicate.revoked = False
    duplicate.source = duplicate.replaced_by = ""
    duplicate.save_with(rule_set.pairs.all(), rule_set.deviations.all())
    return duplicate


@transaction.atomic
def make_default(*, rule_set: RuleSet, actor: User) -> None:
    require_authority(actor)
    if not rule_set.pairs.exists():
        raise Refused(_("A rule set without channels cannot be the default."))
    RuleSet.objects.update(is_default=False)
    RuleSet.objects.filter(pk=rule_set.pk).update(is_default=True)


@transaction.atomic
def add_raster(
    *,
    rule_set: RuleSet,
    arrangement: str,
    systems: Collection[str],
    first_go_mhz: float,
    count: int,
    spacing_mhz: float,
    width_mhz: float,
    duplex_mhz: float,
    actor: User,
) -> None:
    """Evenly spaced pairs. Those that the rule set already has are left as they are."""
    require_authority(actor)
    if RuleSet.objects.select_for_update(no_key=True).get(pk=rule_set.pk).frozen:
        raise Refused(_("A project has used this rule set, so it never changes. Edit a copy."))
    pairs = [
        ChannelPair(
            rule_set=rule_set,
            arrangement=arrangement,
            number=step + 1,
            go_mhz=round(first_go_mhz + step * spacing_mhz, 3),
            return_mhz=round(first_go_mhz + step * spacing_mhz + duplex_mhz, 3),
            width_mhz=width_mhz,
            analog=System.ANALOG in systems,
            digital=System.DIGITAL in systems,
        )
        for step in range(count)
    ]
    if (last_mhz := pairs[-1].return_mhz) not in ranges.FREQUENCY_MHZ:
        message = _("The last return channel would be at %(mhz)s MHz, far outside the band.")
        raise Refused(message % {"mhz": f"{last_mhz:.0f}"})
    ChannelPair.objects.bulk_create(pairs, ignore_conflicts=True)
    if rule_set.pairs.count() > MOST_PAIRS:
        raise Refused(_("A rule set holds at most %(most)s pairs.") % {"most": MOST_PAIRS})
