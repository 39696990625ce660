"""Channels of several widths, and the life of a rule set."""

from dataclasses import replace

import pytest
from django.core.exceptions import PermissionDenied, ValidationError

from accounts.errors import Refused
from channels.design import Carrier
from channels.models import ChannelPair, RuleSet
from channels.plans import rule_sets
from channels.rules.assessment import assess_draft
from channels.study import Context, find_channels
from tests.builders import DIGITAL, SOUTH, carrier, hop, licensed
from tests.channels.rules.asking import DAY
from tests.channels.study.scenes import moved, powered

pytestmark = pytest.mark.django_db


def named(slug):
    return RuleSet.objects.get(slug=slug)


def of_width(bandwidth_mhz, *carriers):
    return hop(*carriers, equipment=replace(DIGITAL, bandwidth_mhz=bandwidth_mhz))


def codes(design, rule_set):
    return [each.code for each in assess_draft(design, rule_set=rule_set, day=DAY).findings]


def with_pairs(*pairs):
    rule_set = RuleSet(slug="own", name="Own")
    rule_set.save_with(pairs, [])
    return rule_set


def test_todays_raster_has_its_three_sets_of_channels():
    plan = {(p.width_mhz, p.arrangement, p.go_mhz, p.return_mhz) for p in named("digital-530").plan}
    assert plan == (
        {(40, "main", 10675 + 40 * n, 11205 + 40 * n) for n in range(1, 13)}
        | {(40, "interleaved", 10655 + 40 * n, 11185 + 40 * n) for n in range(2, 13)}
        | {(80, "main", 10675 + 80 * n, 11205 + 80 * n) for n in range(1, 6)}
    )


@pytest.mark.parametrize(("bandwidth_mhz", "width_mhz"), [(28, 40), (40, 40), (56, 80), (80, 80)])
def test_a_radio_is_offered_the_narrowest_width_that_it_fits(bandwidth_mhz, width_mhz):
    study = find_channels(of_width(bandwidth_mhz), Context(rule_set=named("digital-530")))
    assert {each.width_mhz for each in study.candidates} == {width_mhz}
    assert study.proposals[0].carriers[0].name == f"{width_mhz}-1"


def test_every_channel_has_a_name_of_its_own():
    repeated = with_pairs(
        ChannelPair(number=1, go_mhz=10_715, return_mhz=11_245, width_mhz=40),
        ChannelPair(number=1, go_mhz=10_715, return_mhz=11_205, width_mhz=40),
    )
    for rule_set in [*RuleSet.objects.all(), repeated]:
        assert len({pair.name for pair in rule_set.plan}) == len(rule_set.plan)
    assert {"3", "3i", "3d", "3/490", "aux1"} < {pair.name for pair in named("norma-04-79").plan}


def test_a_narrow_radio_on_a_wide_channel_is_warned():
    rule_set = with_pairs(
        ChannelPair(number=1, go_mhz=10_720, return_mhz=11_250, width_mhz=28),
        ChannelPair(number=1, go_mhz=10_755, return_mhz=11_285, width_mhz=80),
    )
    assert "wider-than-needed" in codes(of_width(28, carrier(10_755)), rule_set)
    assert "wider-than-needed" not in codes(of_width(28, carrier(10_720)), rule_set)
    assert "wider-than-needed" not in codes(of_width(56, carrier(10_755)), rule_set)
    # There, the same frequencies are a channel of 40 MHz too.
    assert "wider-than-needed" not in codes(of_width(28, carrier(10_755)), named("digital-530"))


def test_a_radio_too_wide_for_the_rule_set_is_told_before_it_has_a_channel():
    (error,) = assess_draft(of_width(80), rule_set=named("norma-04-79"), day=DAY).errors
    assert (error.topic, error.figures) == ("equipment", {"bandwidth_mhz": 80, "width_mhz": 40})


def test_a_pair_outside_the_band_is_refused_and_cannot_be_opened(authority):
    pair = ChannelPair(number=1, go_mhz=10_170, return_mhz=10_520, width_mhz=28)
    with pytest.raises(ValidationError, match="from 10700 to under 11200"):
        pair.clean()
    with pytest.raises(Refused, match="10170/10520 MHz"):
        rule_sets.open_to_filings(rule_set=with_pairs(pair), actor=authority)


def test_a_stored_pair_in_one_half_is_not_said_to_keep_high_low():
    """The site of A already transmits high, and both channels of this pair are low."""
    rule_set = with_pairs(ChannelPair(number=1, go_mhz=10_170, return_mhz=10_520, width_mhz=40))
    licensed(hop(carrier(11_135, "H", "b"), b=moved(SOUTH, 180, 10), equipment=powered(-30)))

    proposals = find_channels(hop(), Context(rule_set=rule_set)).proposals

    assert proposals
    for proposal in proposals:
        assert "high-low-broken" in [reason.code for reason in proposal.reasons]


def test_stored_pairs_outside_the_band_are_never_said_to_keep_high_low():
    """End A already sends 10170 MHz, and a neighbour on its site sends 10560."""
    pairs = []
    for number, go_mhz in enumerate((10_170, 10_290), start=1):
        pairs.append(
            ChannelPair(number=number, go_mhz=go_mhz, return_mhz=go_mhz + 350, width_mhz=40)
        )
    high = Carrier(a_tx_mhz=10_560, b_tx_mhz=10_210)
    licensed(hop(high, b=moved(SOUTH, 180, 10), equipment=powered(-30)))
    design = hop(Carrier(a_tx_mhz=10_170, b_tx_mhz=10_520))

    proposals = find_channels(design, Context(rule_set=with_pairs(*pairs))).proposals

    assert proposals
    for proposal in proposals:
        assert "high-low-kept" not in [reason.code for reason in proposal.reasons]


def test_a_copy_starts_as_a_draft_and_making_it_the_default_opens_it(authority):
    states = dict(RuleSet.objects.values_list("slug", "state"))
    assert states == {"norma-04-79": "open", "norma-16-94": "open", "digital-530": "draft"}
    rule_sets.copy(rule_set=named("norma-04-79"), slug="own", name="Own", actor=authority)
    assert named("own").state == "draft"
    assert named("own") not in RuleSet.objects.published()

    rule_sets.make_default(rule_set=named("own"), actor=authority)

    assert named("own").state == "open"
    with pytest.raises(Refused, match="default"):
        rule_sets.close(rule_set=named("own"), actor=authority)


def test_a_frozen_rule_set_can_still_be_closed_and_marked_revoked(authority, reviewer):
    rule_set = rule_sets.freeze(named("digital-530"))
    with pytest.raises(PermissionDenied):
        rule_sets.close(rule_set=rule_set, actor=reviewer)

    rule_sets.close(rule_set=rule_set, actor=authority)
    RuleSet.objects.filter(pk=rule_set.pk).update(revoked=True, replaced_by="Ato Fictício")

    assert rule_set not in RuleSet.objects.offered_for_study()


@pytest.mark.parametrize(("own_db", "applied_db"), [(3, -6), (-10, -10)])
def test_a_filing_gets_the_stricter_of_its_own_limit_and_the_defaults(own_db, applied_db):
    RuleSet.objects.filter(slug="norma-16-94").update(max_i_n_db=own_db)
    assert named("norma-16-94").for_filing().max_i_n_db == applied_db
