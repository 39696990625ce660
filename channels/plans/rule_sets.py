"""What may happen to a rule set: it is copied, opened, closed, and frozen by its first use."""

from collections.abc import Collection

from django.db import transaction
from django.utils.translation import gettext as _

from accounts.access import require_authority
from accounts.errors import Refused
from accounts.models import User
from channels.models import ChannelPair, RuleSet
from channels.models.rule_sets import outside_the_band
from stations import ranges
from stations.choices import System

MOST_PAIRS = 400


def freeze(rule_set: RuleSet) -> RuleSet:
    """Stop its figures from changing, and return it as it now is, for a study that is kept."""
    RuleSet.objects.filter(pk=rule_set.pk, frozen=False).update(frozen=True)
    return RuleSet.objects.get(pk=rule_set.pk)


@transaction.atomic
def copy(*, rule_set: RuleSet, slug: str, name: str, actor: User) -> RuleSet:
    require_authority(actor)
    duplicate = RuleSet.objects.get(pk=rule_set.pk)
    duplicate.pk, duplicate.slug, duplicate.name = None, slug, name
    duplicate.frozen = duplicate.is_default = duplicate.revoked = False
    duplicate.state = RuleSet.State.DRAFT
    duplicate.source = duplicate.replaced_by = ""
    duplicate.save_with(rule_set.pairs.all(), rule_set.deviations.all())
    return duplicate


@transaction.atomic
def open_to_filings(*, rule_set: RuleSet, actor: User) -> None:
    require_authority(actor)
    _lock_rule_sets()
    pairs = list(rule_set.pairs.all())
    if not pairs:
        raise Refused(_("A rule set without channels cannot take filings."))
    _require_in_band(pairs)
    RuleSet.objects.filter(pk=rule_set.pk).update(state=RuleSet.State.OPEN)


@transaction.atomic
def close(*, rule_set: RuleSet, actor: User) -> None:
    """Stop new filings. Those already made go on under it."""
    require_authority(actor)
    _lock_rule_sets()
    if RuleSet.objects.default().pk == rule_set.pk:
        raise Refused(_("The default rule set cannot be closed. Make another one the default."))
    RuleSet.objects.filter(pk=rule_set.pk).update(state=RuleSet.State.CLOSED)


@transaction.atomic
def make_default(*, rule_set: RuleSet, actor: User) -> None:
    """Make it the one that new projects start with, and so open it."""
    require_authority(actor)
    if not rule_set.pairs.exists():
        raise Refused(_("A rule set without channels cannot be the default."))
    open_to_filings(rule_set=rule_set, actor=actor)
    RuleSet.objects.update(is_default=False)
    RuleSet.objects.filter(pk=rule_set.pk).update(is_default=True)


def not_open(rule_set: RuleSet) -> str:
    """What a filing under a rule set that is not open is told."""
    message = _("The rule set %(name)s takes no new filings. Choose one that is open.")
    return message % {"name": rule_set.name}


def _require_in_band(pairs: list[ChannelPair]) -> None:
    for pair in pairs:
        if not pair.straddles_the_centre:
            raise Refused(f"{pair}: {outside_the_band()}")


def _lock_rule_sets() -> None:
    """Keeps two acts at once from leaving the default closed."""
    list(RuleSet.objects.select_for_update(no_key=True).order_by("pk").values_list("pk"))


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
    if pairs[-1].return_mhz not in ranges.FREQUENCY_MHZ:
        message = _("The last return channel would be at %(mhz)s MHz, far outside the band.")
        raise Refused(message % {"mhz": f"{pairs[-1].return_mhz:.0f}"})
    _require_in_band(pairs)
    ChannelPair.objects.bulk_create(pairs, ignore_conflicts=True)
    if rule_set.pairs.count() > MOST_PAIRS:
        raise Refused(_("A rule set holds at most %(most)s pairs.") % {"most": MOST_PAIRS})
