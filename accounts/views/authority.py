"""What the public reads about the authority."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from accounts.models import Identity


@require_safe
def contact(request: HttpRequest) -> HttpResponse:
    return render(request, "accounts/authority.html")


@require_safe
def logo(request: HttpRequest, digest: str) -> HttpResponse:
    """Any logo that the authority has had: old mail still shows its own."""
    identity = Identity.objects.filter(logo_digest=digest).first()
    if identity is None:
        raise Http404
    headers = {"Cache-Control": "public, max-age=31536000, immutable"}
    return HttpResponse(bytes(identity.logo_png), content_type="image/png", headers=headers)
