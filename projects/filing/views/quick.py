"""The quick study: two sites and no project. Its address holds all of it, so it can be shared."""

from typing import Any
from uuid import uuid4

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from accounts.access import operators_of, signed_in
from channels.design import LinkDesign
from channels.rules.assessment import assess_draft
from channels.rules.findings import Level, Problem, Topic
from channels.study import Context
from channels.study.rate_limit import spend_studies
from projects import unsent_text
from projects.demo.example import example_hop
from projects.filing.channel_picker.picker import (
    channel_picker,
    render_ways_out,
    wants_only_ways_out,
)
from projects.filing.channel_picker.studies import study_wish
from projects.filing.channel_picker.wish import read_wish
from projects.filing.forms.project import DraftFromStudyForm
from projects.filing.forms.quick_study import QuickQuestion, quick_study_url
from projects.filing.offers import Offers
from projects.filing.sites import site_pickers
from projects.filing.suggestions import least_figures
from projects.filing.views.posting import Texts, posted_texts, stays_on_page
from projects.views.reservations import request_url
from projects.workflow import drafts
from projects.working_copy import ProjectDesign


def quick_study(request: HttpRequest) -> HttpResponse:
    """Show the study that the address asks for, or else the form that asks for one."""
    if request.method == "POST":
        return _post(request)

    unsent = unsent_text.kept(request)
    unsent_text.forget(request)
    if unsent and "a_lat" in unsent:  # The question's form was sent after the sign-in expired.
        return _render(request, QuickQuestion(unsent), unsent)

    question = QuickQuestion(request.GET.dict())
    if not request.GET:
        example_url = ""
        if settings.VISADA_DEMO:
            example_url = quick_study_url(example_hop(), question.rule_set)
        return _render(request, question, {}, example_url=example_url)
    if not question.validate():
        return _render(request, question, {}, refused=True)
    return _show_study(request, question)


def _show_study(request: HttpRequest, question: QuickQuestion) -> HttpResponse:
    user = signed_in(request)
    spend_studies(user)
    wish = read_wish(request.GET, question.design, question.rule_set)
    studied = study_wish(wish, Context(rule_set=question.rule_set.for_filing()))
    if wants_only_ways_out(request):
        return render_ways_out(request, studied)

    design_to_keep = studied.design_to_keep()
    reserve_url = ""
    if any(design_to_keep.carriers()):
        reserve_url = request_url(design_to_keep, question.rule_set)
    return _render(
        request,
        question,
        {},
        band=channel_picker(request, studied),
        draft_form=DraftFromStudyForm(user=user, initial={"token": uuid4()}),
        draft_offer=Offers(request.path).make(design_to_keep),
        reserve_url=reserve_url,
    )


def _post(request: HttpRequest) -> HttpResponse:
    texts = posted_texts(request)
    offers = Offers(request.path)
    if "apply" in texts:
        return _study_instead(request, offers.take(texts["apply"]))
    if "draft" in texts:
        return _make_draft(request, offers.take(texts["draft"]))

    question = QuickQuestion(texts)
    if stays_on_page(request, texts):
        return _render(request, question, texts)
    if not question.validate():
        return _render(request, question, texts, refused=True)
    return redirect(quick_study_url(question.design, question.rule_set))


def _study_instead(request: HttpRequest, design: LinkDesign) -> HttpResponse:
    """Go to the study of another design, under the same rule set and for as many carriers."""
    kept_query = {}
    for name in ("carriers", "both"):
        if name in request.GET:
            kept_query[name] = request.GET.get(name, "")
    rule_set = QuickQuestion(request.GET.dict()).rule_set
    return redirect(quick_study_url(design, rule_set, **kept_query))


def _make_draft(request: HttpRequest, design: LinkDesign) -> HttpResponse:
    user = signed_in(request)
    form = DraftFromStudyForm(request.POST, user=user)
    if not form.is_valid():
        return redirect(request.get_full_path())
    project = drafts.create(
        operator=form.value("operator"),
        actor=user,
        title=drafts.title_for(design),
        rule_set=QuickQuestion(request.GET.dict()).rule_set,
        design=ProjectDesign.of(design),
        token=form.value("token"),
    )
    return redirect("projects:edit", project.pk)


def _render(
    request: HttpRequest, question: QuickQuestion, texts: Texts, **context: Any
) -> HttpResponse:
    """Show the page, with all that needs no interference study. `texts` hold the site searches."""
    operator_ids = list(operators_of(request.user).values_list("pk", flat=True))
    assessment = assess_draft(question.design, rule_set=question.rule_set, day=timezone.localdate())
    findings = [finding for finding in assessment.findings if finding.topic != Topic.CHANNELS]
    # What makes the whole study doubtful is shown above it.
    urgent_findings = [
        finding
        for finding in findings
        if finding.level == Level.ERROR or finding.code == Problem.OUTSIDE_BRAZIL
    ]
    context |= {
        "question": question,
        "design": question.design,
        "pickers": site_pickers(question.stations_form, texts, operator_ids=operator_ids),
        "assessment": assessment,
        "findings": findings,
        "urgent_findings": urgent_findings,
        "least": least_figures(question.design, assessment),
        "has_operator": bool(operator_ids),
    }
    return render(request, "projects/filing/quick_study.html", context)
