from functools import partial

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import is_signatory, operators_of
from channels.pictures import maps
from projects.models import Notice
from projects.unsent_text import keeps_text, restored
from projects.views.confirmation import carried_out, posted
from projects.views.forms import AnswerForm
from projects.workflow import notices


@keeps_text
def detail(request: HttpRequest, pk: int) -> HttpResponse:
    """A notice and its answer. The neighbour sees only the links that reach its receivers."""
    notice = get_object_or_404(Notice, pk=pk, operator__in=operators_of(request.user))
    given = {"answer": notice.answer, "comment": notice.comment}
    form = AnswerForm(posted(request), initial=given | restored(request))
    answer = partial(notices.answer, notice=notice)
    if carried_out(request, form, answer, _("Your answer is sent.")):
        return redirect(notice)
    link_receivers, earth_stations = [], []
    for impact in notice.impacts:
        for receiver in impact.receivers:
            if receiver.earth_station:
                earth_stations.append((impact, receiver))
            else:
                link_receivers.append((impact, receiver))
    context = {
        "link_receivers": link_receivers,
        "earth_stations": earth_stations,
        "notice": notice,
        "form": form,
        "may_sign": is_signatory(request.user, notice.operator),
        "newer": notice.project.notices.current().filter(operator=notice.operator).first(),
        "grounds": notices.grounds_for(notice),
        "in_time": timezone.localdate() <= notice.answer_by,
        "rule_set": notice.revision.rule_set.for_filing(),
        "features": _features(notice),
    }
    return render(request, "projects/notice.html", context)


def _features(notice: Notice) -> list[maps.Feature]:
    features = []
    for impact in notice.impacts:
        for receiver in reversed(impact.receivers):
            party = receiver.party
            style: maps.Style = "conflict" if receiver.blocks else "licensed"
            if party.far_position:
                features.append(
                    maps.line(party.position, party.far_position, style, party.reference)
                )
            label, is_dish = party.name or party.reference, bool(receiver.earth_station)
            features.append(maps.site(party.position, style, label, is_earth_station=is_dish))
        features += maps.hop(impact.design)
    return features
