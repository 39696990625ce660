"""The quick study: two sites and no project. Its address holds all of it, so it can be shared."""

from itertools import product
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import operators_of, signed_in
from channels.choices import Polarisation
from channels.design import Carrier, LinkDesign
from channels.models import RuleSet
from channels.pictures.band_strip import carrier_key
from channels.rules.assessment import assess_draft
from channels.rules.completeness import omissions
from channels.rules.findings import Level, Problem, Topic
from channels.study import Context
from channels.study.rate_limit import spend_studies
from projects import unsent_text
from projects.demo.example import example_hop
from projects.filing.band import Band
from projects.filing.forms.equipment import EquipmentForm, Traffic
from projects.filing.forms.project import DraftFromStudyForm, RuleSetForm
from projects.filing.forms.stations import StationsForm
from projects.filing.offers import Offers
from projects.filing.sites import site_pickers
from projects.filing.suggestions import least_figures
from projects.filing.views.page import Texts, is_live, posted, ways_out_fragment
from projects.views.reservations import request_url
from projects.workflow import drafts
from projects.working_copy import ProjectDesign
from stations.choices import Side


class Question:
    """A link and a rule set, read from a form or from an address."""

    def __init__(self, texts: Texts) -> None:
        default = RuleSet.objects.default()
        texts = {"s0_traffic": Traffic.DIGITAL, "rule_set": default.slug, **texts}
        self.rules = RuleSetForm(texts)
        self.rules.is_valid()
        self.rule_set: RuleSet = self.rules.value("rule_set") or default
        self.stations = StationsForm(texts, design=LinkDesign(), operator_id=None)
        self.stations.is_valid()
        self.equipment = EquipmentForm(texts, design=self.stations.applied(), operator_id=None)
        self.equipment.is_valid()
        chosen = _carriers(texts.get("chosen", ""), self.rule_set)
        self.design = self.equipment.applied().with_carriers(0, chosen)
        self.forms = (self.stations, self.equipment, self.rules)

    def is_complete(self) -> bool:
        """Where it is not, the forms say why."""
        needed = (Problem.NO_POSITION, Problem.NO_SYSTEM)
        lacking = [each for each in omissions(self.design) if each.code in needed]
        self.stations.report(lacking)
        self.equipment.report(lacking)
        if self.design.distance_km == 0:
            self.stations.add_error("b_lat", _("The two sites are in the same place."))
        return not any(form.errors for form in self.forms)


def quick_study(request: HttpRequest) -> HttpResponse:
    if request.method == "POST":
        return _answer(request)
    texts = unsent_text.kept(request)
    unsent_text.forget(request)
    if texts and "a_lat" in texts:
        return _page(request, Question(texts), texts)
    question = Question(request.GET.dict())
    if not request.GET:
        example_url = settings.VISADA_DEMO and _address(example_hop(), question.rule_set)
        return _page(request, question, {}, example_url=example_url)
    if not question.is_complete():
        return _page(request, question, {}, refused=True)
    spend_studies(signed_in(request))
    context, offers = Context(rule_set=question.rule_set), Offers(request.path)
    band = Band(question.design, context, query=request.GET, offers=offers)
    if request.headers.get("HX-Target") == "ways-out":
        return ways_out_fragment(request, band)
    return _page(
        request,
        question,
        {},
        band=band,
        draft_form=DraftFromStudyForm(user=signed_in(request), initial={"token": uuid4()}),
        draft_offer=offers.make(band.outcome),
        reserve_url=any(band.outcome.carriers()) and request_url(band.outcome, question.rule_set),
    )


def _answer(request: HttpRequest) -> HttpResponse:
    texts, offers = posted(request), Offers(request.path)
    if "apply" in texts:
        asked = {
            name: request.GET.get(name, "") for name in ("carriers", "both") if name in request.GET
        }
        rule_set = Question(request.GET.dict()).rule_set
        return redirect(_address(offers.take(texts["apply"]), rule_set, **asked))
    if "draft" in texts:
        return _make_draft(request, offers.take(texts["draft"]))
    question = Question(texts)
    if is_live(request) or "fill" in texts or texts.get("action") == "show":
        return _page(request, question, texts)
    if question.is_complete():
        return redirect(_address(question.design, question.rule_set))
    return _page(request, question, texts, refused=True)


def _make_draft(request: HttpRequest, design: LinkDesign) -> HttpResponse:
    user = signed_in(request)
    form = DraftFromStudyForm(request.POST, user=user)
    if not form.is_valid():
        return redirect(request.get_full_path())
    project = drafts.create(
        operator=form.value("operator"),
        actor=user,
        title=" – ".join(end.name[:98] for end in (design.a, design.b) if end.name),
        rule_set=Question(request.GET.dict()).rule_set,
        design=ProjectDesign.of(design),
        token=form.value("token"),
    )
    return redirect("projects:edit", project.pk)


def _page(request: HttpRequest, question: Question, texts: Texts, **context: Any) -> HttpResponse:
    operator_ids = list(operators_of(request.user).values_list("pk", flat=True))
    assessment = assess_draft(question.design, rule_set=question.rule_set, day=timezone.localdate())
    findings = [each for each in assessment.findings if each.topic != Topic.CHANNELS]
    context |= {
        "question": question,
        "design": question.design,
        "pickers": site_pickers(question.stations, texts, operator_ids=operator_ids),
        "assessment": assessment,
        "findings": findings,
        # What makes the whole study doubtful is shown above it.
        "urgent": [
            f for f in findings if f.level == Level.ERROR or f.code == Problem.OUTSIDE_BRAZIL
        ],
        "least": least_figures(question.design, assessment),
        "has_operator": bool(operator_ids),
    }
    return render(request, "projects/filing/quick_study.html", context)


def _address(design: LinkDesign, rule_set: RuleSet, **asked: str) -> str:
    query = {"rule_set": rule_set.slug, **asked}
    for form_class in (StationsForm, EquipmentForm):
        query |= form_class(design=design, operator_id=None).texts()
    if keys := [carrier_key(carrier) for _equipment, carrier in design.carriers()]:
        query["chosen"] = "_".join(keys)
    return reverse("projects:quick_study", query=query)


def _carriers(keys: str, rule_set: RuleSet) -> list[Carrier]:
    on_plan = {}
    for pair, go_from, polarisation in product(rule_set.plan, Side, Polarisation):
        sent = (pair.go_mhz, pair.return_mhz)
        a_tx_mhz, b_tx_mhz = sent if go_from == Side.A else sent[::-1]
        carrier = Carrier(
            a_tx_mhz=a_tx_mhz,
            b_tx_mhz=b_tx_mhz,
            polarisation=polarisation,
            auxiliary=pair.auxiliary,
        )
        on_plan[carrier_key(carrier)] = carrier
    return [on_plan[key] for key in dict.fromkeys(keys.split("_")) if key in on_plan]
