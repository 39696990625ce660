"""An answer as the first page's templates need it: its pictures, and where it can lead."""

import math
from dataclasses import dataclass, replace
from typing import Any

from django.http import HttpRequest
from django.urls import reverse
from django.utils.safestring import SafeString

from accounts.access import operators_of, signed_in
from channels.engineering.clearance import Clearance
from channels.engineering.designs import Solution, Stop
from channels.engineering.designs.combinations import MOST_CARRIERS
from channels.models import RuleSet
from projects.filing.channel_picker.picker import channel_picker
from projects.filing.first_page.answer import Answer, BandAnswer, DesignsAnswer
from projects.filing.first_page.drafting import FilingForm
from projects.filing.first_page.habits import fileable_radios
from projects.filing.first_page.question import Question
from projects.filing.offers import Offers
from projects.views.reservations import request_url
from stations.pictures import chart
from stations.pictures.profile import profile_svg
from stations.spelling import format_number

# Low enough to leave the map in sight under it.
_PROFILE_FRAME = replace(chart.WIDE, width=700, right=684, top=66, bottom=214)
_MOST_RADIOS_OFFERED = 3


@dataclass(frozen=True)
class DesignChoice:
    solution: Solution
    url: str
    is_shown: bool


def answer_context(request: HttpRequest, question: Question, answer: Answer) -> dict[str, Any]:
    context = {
        "answer": answer,
        "design": answer.design,
        "assessment": answer.assessment,
        "sign_in_url": reverse("account_login", query={"next": request.get_full_path()}),
    }
    if answer.clearance:
        context |= _path_context(request, answer.clearance)
    if isinstance(answer, DesignsAnswer):
        context |= _designs_context(request, question, answer)
    if isinstance(answer, BandAnswer) and answer.studied:
        context["band"] = channel_picker(request, answer.studied)
    if answer.design.systems and operators_of(request.user).exists():
        context |= _filing_context(request, answer)
    return context


def _path_context(request: HttpRequest, clearance: Clearance) -> dict[str, Any]:
    wide = profile_svg(clearance.sketch, frame=_PROFILE_FRAME)
    narrow = profile_svg(clearance.sketch, frame=chart.NARROW)
    context: dict[str, Any] = {"profile": SafeString(wide + narrow)}
    if clearance.points:
        tightest = min(clearance.points, key=lambda point: point.spare_m)
        context["tightest"] = tightest
        context["whole_m"] = abs(math.floor(tightest.spare_m))  # to spare, or short
    if clearance.least and clearance.least.buildable and not clearance.clear:
        context["least_heights_url"] = _url(
            request,
            a_height_m=format_number(clearance.least.a_m),
            b_height_m=format_number(clearance.least.b_m),
        )
    return context


def _designs_context(
    request: HttpRequest, question: Question, answer: DesignsAnswer
) -> dict[str, Any]:
    designs = answer.designs
    choices = []
    for number, solution in enumerate(designs.solutions, start=1):
        url = _url(request, design=str(number))
        choices.append(DesignChoice(solution, url, is_shown=solution is answer.solution))
    context: dict[str, Any] = {"choices": choices}

    if designs.most:
        most_mbps = math.floor(designs.most.design.total_capacity_mbps or 0)
        context["most_mbps"] = most_mbps
        context["most_url"] = _url(request, capacity_mbps=str(most_mbps), design=None)
    if not answer.rule_set.is_open:
        default = RuleSet.objects.default()
        context["open_rule_set"] = default
        context["open_rule_set_url"] = _url(request, rule_set=default.slug, design=None)

    radio = question.value("radio")
    another_radio_may_help = designs.stop not in (None, Stop.PATH)
    if radio is None or another_radio_may_help:
        context["other_radios"] = _other_radios(request, question)
    if radio and another_radio_may_help:
        context["reference_url"] = _url(request, radio="", design=None)
    return context


def _other_radios(request: HttpRequest, question: Question) -> list[tuple[str, str]]:
    """A few radios that may carry the need, the user's own first, each with its address."""
    least_mbps = question.value("capacity_mbps") / (2 * MOST_CARRIERS)
    fast_enough = fileable_radios().filter(capacity_mbps__gte=least_mbps)
    radios = list(fast_enough[: _MOST_RADIOS_OFFERED + 1])
    usual = question.habits.radio
    if usual and (usual.capacity_mbps or 0) >= least_mbps:
        radios.insert(0, usual)
    offered = []
    for radio in dict.fromkeys(radios):
        if radio != question.value("radio"):
            offered.append((str(radio), _url(request, radio=str(radio.pk), design=None)))
    return offered[:_MOST_RADIOS_OFFERED]


def _filing_context(request: HttpRequest, answer: Answer) -> dict[str, Any]:
    design, rule_set = answer.design, answer.rule_set
    context = {
        "filing_form": FilingForm(user=signed_in(request), initial={"under": rule_set.slug}),
        "offer": Offers(request.path).make(design),
    }
    if any(design.carriers()) and rule_set.is_open and not design.uses_reference_equipment:
        context["reserve_url"] = request_url(design, rule_set)
    return context


def _url(request: HttpRequest, **changes: str | None) -> str:
    """This page's address with some parts changed. `None` removes one."""
    query = request.GET.dict()
    for name, text in changes.items():
        query.pop(name, None)
        query.pop(f"{name}_words", None)
        if text is not None:
            query[name] = text
    return reverse("projects:quick_study", query=query)
