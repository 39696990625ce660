from collections.abc import Callable
from io import BytesIO

from django import forms
from django.conf import settings
from django.contrib.auth.decorators import login_required
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import translation
from django.utils.text import slugify
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_safe

from accounts.access import operators_of, signed_in
from accounts.models import Identity
from projects.documents import verification
from projects.documents.blocks import Document
from projects.documents.decision import decision
from projects.documents.personal_data import personal_data
from projects.documents.project import technical_project
from projects.documents.ruling import ruling_document
from projects.models import Review, Revision, Ruling


class CodeForm(forms.Form):
    code = forms.CharField(
        label=_("Verification code"),
        max_length=40,
        help_text=_("The 16 letters and digits beside the square on the decision."),
        widget=forms.TextInput({"autocomplete": "off", "autocapitalize": "characters"}),
    )

    def clean_code(self) -> str:
        issued = verification.find(self.cleaned_data["code"])
        if issued:
            return issued.code
        raise forms.ValidationError(
            _("No decision has this code. If you typed it right, the document is not genuine.")
        )


@login_required
@require_safe
@never_cache
def project_pdf(request: HttpRequest, pk: int) -> FileResponse:
    revision = get_object_or_404(_readable(request), pk=pk)
    return _download(request, lambda: technical_project(revision))


@login_required
@require_safe
@never_cache
def decision_pdf(request: HttpRequest, pk: int) -> FileResponse:
    review = get_object_or_404(Review, pk=pk, revision__in=_readable(request))
    return _download(request, lambda: decision(review))


@login_required
@require_safe
@never_cache
def ruling_pdf(request: HttpRequest, pk: int) -> FileResponse:
    user = signed_in(request)
    rulings = Ruling.objects.all()
    if not user.is_reviewer:
        rulings = rulings.filter(operator__in=operators_of(user))
    ruling = get_object_or_404(rulings, pk=pk)
    return _download(request, lambda: ruling_document(ruling))


@login_required
@require_safe
@never_cache
def download_personal_data(request: HttpRequest) -> JsonResponse:
    return JsonResponse(
        personal_data(signed_in(request)),
        json_dumps_params={"ensure_ascii": False, "indent": 2},
        headers={"Content-Disposition": 'attachment; filename="visada.json"'},
    )


@require_safe
def verify(request: HttpRequest) -> HttpResponse:
    form = CodeForm(request.GET if "code" in request.GET else None)
    if form.is_valid():
        return redirect("projects:verify_code", form.cleaned_data["code"])
    return render(request, "projects/documents/verify.html", {"form": form})


@require_safe
@never_cache
def verify_code(request: HttpRequest, code: str) -> HttpResponse:
    issued = verification.find(code)
    if isinstance(issued, Review):
        return _verified_decision(request, issued)
    if isinstance(issued, Ruling):
        return _verified_ruling(request, issued)
    context = {"form": CodeForm({"code": code})}
    return render(request, "projects/documents/verify.html", context, status=404)


def _verified_decision(request: HttpRequest, review: Review) -> HttpResponse:
    context = {
        "review": review,
        "dossier": review.revision.dossier,
        "code": verification.grouped(review.code),
        "issuer": Identity.objects.at(review.decided_at),
        "standing": verification.validity_of(review),
    }
    return render(request, "projects/documents/verified.html", context)


def _verified_ruling(request: HttpRequest, ruling: Ruling) -> HttpResponse:
    decided_at = ruling.event.at
    context = {
        "ruling": ruling,
        "decided_at": decided_at,
        "events": ruling.register_events(),
        "code": verification.grouped(ruling.code),
        "issuer": Identity.objects.at(decided_at),
        "is_overtaken": verification.is_overtaken(ruling),
    }
    return render(request, "projects/documents/verified_ruling.html", context)


def _readable(request: HttpRequest) -> QuerySet[Revision]:
    """The revisions that the user may read: every one for staff, and otherwise their operators'."""
    user = signed_in(request)
    if user.is_reviewer:
        return Revision.objects.all()
    return Revision.objects.filter(project__operator__in=operators_of(user))


def _download(request: HttpRequest, compose: Callable[[], Document]) -> FileResponse:
    """Send a document as a PDF, composed in the language of `?language=` or else the page's."""
    asked = request.GET.get("language")
    language = asked if asked in dict(settings.LANGUAGES) else translation.get_language()
    with translation.override(language):
        document = compose()
        pdf = document.pdf()
    name = slugify(f"{document.title} {document.reference}".replace("/", "-"))
    return FileResponse(BytesIO(pdf), as_attachment=True, filename=f"{name}.pdf")
