from django.conf import settings
from django.http import HttpRequest


def installation(request: HttpRequest) -> dict[str, object]:
    return {"VISADA_DEMO": settings.VISADA_DEMO, "VISADA_TILE_URL": settings.VISADA_TILE_URL}
