"""The first page, the suggestions for its boxes, and its buttons."""

from dataclasses import asdict, replace
from typing import Any
from urllib.parse import parse_qsl, urlsplit

from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accounts.access import signed_in
from channels.design import LinkDesign
from channels.models import VisitorPolicy
from channels.register.counts import claims_in_force
from channels.study.rate_limit import spend_search, spend_study
from projects.demo.example import example_url
from projects.filing import undo
from projects.filing.channel_picker.picker import render_ways_out, wants_only_ways_out
from projects.filing.first_page import places
from projects.filing.first_page.answer import Answer, design_for_need, study_band
from projects.filing.first_page.drafting import FilingForm, draft_design, next_page
from projects.filing.first_page.question import TALLEST_TOWER_M, Question
from projects.filing.first_page.showing import answer_context
from projects.filing.first_page.stated_link import PICKER_QUERY
from projects.filing.offers import Offers
from projects.filing.views.posting import is_live
from stations.choices import Side

# A redirect with no fragment would inherit that of the page it came from.
_ABOVE_THE_ANSWER = "#applied"


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    """The page before anything is asked. An address that names a tower goes on to its answer."""
    if request.GET.keys() & {"a", "b", "a_lat", "b_lat"}:
        return redirect(reverse("projects:quick_study", query=request.GET))
    return _render(request, Question({}, user=request.user, needs_both=False))


@never_cache
def quick_study(request: HttpRequest) -> HttpResponse:
    """Answer the question that the address holds."""
    if request.method == "POST":
        return _post(request)
    if not _may_study(request):
        return redirect_to_login(request.get_full_path())
    if not request.GET:
        return home(request)

    spend_study(request)
    question = Question(request.GET.dict(), user=request.user, needs_both=not is_live(request))
    if not (question.is_valid() and question.has_both_towers):
        return _render(request, question)
    for_visitor = not request.user.is_authenticated
    if question.stated is None:
        answer = design_for_need(question, request.GET, for_visitor=for_visitor)
        return _render(request, question, answer)
    band = study_band(question, question.stated.design, request.GET, for_visitor=for_visitor)
    if band.studied and wants_only_ways_out(request):
        return render_ways_out(request, band.studied)
    return _render(request, question, band)


@require_safe
@never_cache
def suggest_places(request: HttpRequest) -> HttpResponse:
    """What a tower's box offers for the text in it."""
    if not _may_study(request):
        raise PermissionDenied
    spend_search(request)
    text = request.GET.get("q", "").replace("\0", "").strip()[: places.LONGEST_NAME]
    found = places.suggestions(text, request.user)
    return JsonResponse({"places": [asdict(suggestion) for suggestion in found]})


def _may_study(request: HttpRequest) -> bool:
    return request.user.is_authenticated or VisitorPolicy.current().may_study


@login_required
def _post(request: HttpRequest) -> HttpResponse:
    offers, texts = Offers(request.path), request.POST.dict()
    if "apply" in texts:
        return _apply(request, offers.take(texts["apply"]))
    if "undo" in texts:
        question = _read(request, request.GET.dict())
        url = _url_instead(request, question, offers.take(texts["undo"]))
        return redirect(url + _ABOVE_THE_ANSWER)
    if "draft" in texts:
        return _make_draft(request, offers.take(texts["draft"]))
    texts.pop("csrfmiddlewaretoken", None)  # The question itself may be posted too.
    return redirect(reverse("projects:quick_study", query=texts))


def _apply(request: HttpRequest, design: LinkDesign) -> HttpResponse:
    """Go to the study of an offered design, which says what changed and can undo it."""
    question = _read(request, request.GET.dict())
    url = _url_instead(request, question, design)
    # Both are read from their addresses, as the next page will read its own.
    before = question.stated
    after = _read(request, dict(parse_qsl(urlsplit(url).query, keep_blank_values=True))).stated
    if before and after:
        undo.remember(request, before=before.design, after=after.design)
    return redirect(url + _ABOVE_THE_ANSWER)


def _url_instead(request: HttpRequest, question: Question, design: LinkDesign) -> str:
    """The address of the same question about another design. An empty height stays empty."""
    query = request.GET.dict()
    for side in Side:
        if question.stated and question.value(f"{side}_height_m") is None:
            design = design.with_end(side, replace(design.end(side), height_m=None))
    kept_query = {name: query[name] for name in PICKER_QUERY if name in query}
    return question.url_stating(design, question.rule_set_or_default, **kept_query)


def _read(request: HttpRequest, texts: dict[str, str]) -> Question:
    question = Question(texts, user=request.user, needs_both=False)
    question.is_valid()
    return question


def _make_draft(request: HttpRequest, design: LinkDesign) -> HttpResponse:
    user = signed_in(request)
    form = FilingForm(request.POST, user=user)
    if not form.is_valid():  # The operator was left, or the rule set closed, meanwhile.
        return redirect(request.get_full_path())
    project = draft_design(
        design=design,
        operator=form.cleaned_data["operator"],
        actor=user,
        rule_set=form.cleaned_data["under"],
    )
    return redirect(next_page(project))


def _render(request: HttpRequest, question: Question, answer: Answer | None = None) -> HttpResponse:
    question.is_valid()
    context: dict[str, Any] = {
        "question": question,
        "may_study": _may_study(request),
        "tallest_m": TALLEST_TOWER_M,
        "pins": {side: place.end.position for side, place in question.places.items()},
    }
    if question.stated:
        stated = question.stated.readable_texts()
        context["stated"] = {name: stated[name] for name in stated if name not in question.fields}
        context["undo"] = undo.offered(request, question.stated.design)
    if answer:
        context |= answer_context(request, question, answer)
    else:
        context["claims"] = claims_in_force()
        context["example_url"] = example_url() if settings.VISADA_DEMO else ""
    return render(request, "projects/first_page/page.html", context)
