from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from channels.models import RuleSet
from channels.pictures import plan_figures
from radio import band


@require_safe
def channel_plan(request: HttpRequest, slug: str | None = None) -> HttpResponse:
    rule_set = get_object_or_404(RuleSet, slug=slug) if slug else RuleSet.objects.default()
    context = {
        "rule_set": rule_set,
        "rule_sets": RuleSet.objects.published(),
        "tables": plan_figures.tables(rule_set),
        "figures": plan_figures.figures(rule_set),
        "auxiliaries": [pair for pair in rule_set.plan if pair.auxiliary],
        "ticks_mhz": range(band.LOW_MHZ, band.HIGH_MHZ + 1, 100),
    }
    return render(request, "channels/plan.html", context)
