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
def create(*, slug: str, name: str, pairs: list[ChannelPair], actor: User) -> RuleSet:
    """A draft with these channels, and the usual criterion and limits."""
    require_authority(actor)
    rule_set = RuleSet.objects.create(slug=slug, name=name)
    add_pairs(rule_set=rule_set, pairs=pairs, actor=actor)
    return rule_set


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


def record_revocation(*, rule_set: RuleSet, revoked: bool, replaced_by: str, actor: User) -> None:
    """Say whether its act is revoked, and by what. A frozen rule set takes this too."""
    require_authority(actor)
    RuleSet.objects.filter(pk=rule_set.pk).update(revoked=revoked, replaced_by=replaced_by)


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
    pairs = [
        ChannelPair(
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
    add_pairs(rule_set=rule_set, pairs=pairs, actor=actor)


@transaction.atomic
def add_pairs(
    *, rule_set: RuleSet, pairs: list[ChannelPair], replace: bool = False, actor: User
) -> int:
    """Add these pairs to its own or put them in their place, and return how many are new."""
    require_authority(actor)
    if RuleSet.objects.select_for_update(no_key=True).get(pk=rule_set.pk).frozen:
        raise Refused(
            _(
                "A project has used this rule set, so its channels and limits never change. "
                "Edit a copy."
            )
        )
    _require_in_band(pairs)
    if replace:
        rule_set.pairs.all().delete()
    count_before = rule_set.pairs.count()
    for pair in pairs:
        pair.rule_set = rule_set
    ChannelPair.objects.bulk_create(pairs, ignore_conflicts=True)
    count = rule_set.pairs.count()
    if count > MOST_PAIRS:
        raise Refused(_("A rule set holds at most %(most)s pairs.") % {"most": MOST_PAIRS})
    return count - count_before
