from django.conf import settings
from django.http import HttpRequest


def installation(request: HttpRequest) -> dict[str, object]:
    return {
        "demo": settings.VISADA_DEMO,
        "tile_url": settings.VISADA_TILE_URL,
        "tile_credit": settings.VISADA_TILE_CREDIT,
    }
