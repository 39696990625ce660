"""The published rule sets, which anyone may read."""

from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from ninja import ModelSchema, Router

from channels.models import ChannelPair, Deviation, RuleSet

router = Router(tags=["Rule sets"])


class RuleSetSummary(ModelSchema):
    class Meta:
        model = RuleSet
        fields = ["slug", "name", "source", "revoked", "replaced_by", "is_default", "state"]


class Pair(ModelSchema):
    name: str

    class Meta:
        model = ChannelPair
        exclude = ["id", "rule_set"]


class FmDeviation(ModelSchema):
    class Meta:
        model = Deviation
        fields = ["voice_channels", "deviation_khz"]


class WholeRuleSet(ModelSchema):
    pairs: list[Pair]
    deviations: list[FmDeviation]

    class Meta:
        model = RuleSet
        exclude = ["id"]


@router.get("/rule-sets", response=list[RuleSetSummary], summary="List rule sets")
def rule_sets(request: HttpRequest) -> QuerySet[RuleSet]:
    return RuleSet.objects.published()


@router.get("/rule-sets/{slug:slug}", response=WholeRuleSet, summary="Read a rule set")
def rule_set(request: HttpRequest, slug: str) -> RuleSet:
    """Its channel pairs, its criterion, its assumptions and its limits."""
    return get_object_or_404(RuleSet.objects.published().with_plan(), slug=slug)
