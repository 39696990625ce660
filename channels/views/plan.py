from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_safe

from channels.models import ChannelPair, RuleSet
from channels.pictures import plan_figures


@require_safe
def channel_plan(request: HttpRequest, slug: str | None = None) -> HttpResponse:
    visible = RuleSet.objects.all() if request.user.is_staff else RuleSet.objects.published()
    rule_set = get_object_or_404(visible, slug=slug) if slug else RuleSet.objects.default()
    shifted = [pair for pair in rule_set.plan if pair.use == ChannelPair.Use.WITH_AUXILIARY]
    context = {
        "rule_set": rule_set,
        "rule_sets": visible,
        "tables": plan_figures.tables(rule_set),
        "figures": plan_figures.figures(rule_set),
        "has_norms_figures": plan_figures.draws_the_norms_figures(rule_set),
        "auxiliaries": [pair for pair in rule_set.plan if pair.auxiliary],
        "beside_auxiliaries": shifted,
    }
    return render(request, "channels/plan.html", context)
