from django.conf import settings
from django.http import HttpRequest
from django.utils.functional import SimpleLazyObject

from accounts.models import Identity


def installation(request: HttpRequest) -> dict[str, object]:
    return {
        "demo": settings.VISADA_DEMO,
        # Lazy, so that a fragment of a page, which does not show it, does not read it.
        "identity": SimpleLazyObject(Identity.objects.current),
        "sends_mail": settings.VISADA_SENDS_MAIL,
        "tile_url": settings.VISADA_TILE_URL,
        "tile_credit": settings.VISADA_TILE_CREDIT,
    }
