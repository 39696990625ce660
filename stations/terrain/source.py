"""Where terrain is fetched from: nowhere, until the authority or a setting says."""

from dataclasses import dataclass
from urllib.parse import urlsplit

from django.conf import settings
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from accounts.access import require_authority
from accounts.errors import Refused
from accounts.models import User
from stations.models import FetchedTile, TerrainSourceChoice

COPERNICUS = "copernicus"
COPERNICUS_URL = "https://copernicus-dem-90m.s3.amazonaws.com"
# The words that the licence asks for wherever adapted data is shown or passed on.
COPERNICUS_CREDIT = (
    "Produced using Copernicus WorldDEM-90 © DLR e.V. 2010-2014 and © Airbus Defence and Space "
    "GmbH 2014-2018 provided under COPERNICUS by the European Union and ESA; all rights reserved."
)


@dataclass(frozen=True)
class TerrainSource:
    value: str  # "copernicus", a mirror's base URL, or empty
    from_setting: bool = False

    @property
    def is_on(self) -> bool:
        return self.is_copernicus or is_base_url(self.value)

    @property
    def is_copernicus(self) -> bool:
        return self.value.lower() == COPERNICUS

    @property
    def is_mistaken(self) -> bool:
        return bool(self.value) and not self.is_on

    @property
    def base_url(self) -> str:
        return COPERNICUS_URL if self.is_copernicus else self.value.rstrip("/")

    @property
    def shown_url(self) -> str:
        """Without the user and password that a setting may hold."""
        parts = urlsplit(self.base_url)
        return parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()

    def url_of(self, tile_name: str) -> str:
        file_name = f"Copernicus_DSM_COG_30_{tile_name[:3]}_00_{tile_name[3:]}_00_DEM"
        return f"{self.base_url}/{file_name}/{file_name}.tif"


def current_source() -> TerrainSource:
    if settings.VISADA_TERRAIN_SOURCE:
        return TerrainSource(settings.VISADA_TERRAIN_SOURCE, from_setting=True)
    choice = TerrainSourceChoice.objects.order_by("pk").last()
    return TerrainSource(choice.source if choice else "")


def require_source() -> TerrainSource:
    source = current_source()
    if source.is_mistaken:
        raise Refused(
            _("VISADA_TERRAIN_SOURCE must be “copernicus” or a mirror's http or https address.")
        )
    if not source.is_on:
        raise Refused(
            _(
                "No terrain source is on. Choose one in the admin, under Terrain tiles, or set "
                "VISADA_TERRAIN_SOURCE to “copernicus” or to a mirror's address."
            )
        )
    return source


@transaction.atomic
def choose_source(*, value: str, by: User) -> None:
    """Turn a source on or, with an empty value, off. What was fetched stays."""
    require_authority(by)
    if current_source().from_setting:
        raise Refused(_("The server's setting VISADA_TERRAIN_SOURCE decides the source."))
    if TerrainSource(value).is_mistaken:
        raise Refused(_("A mirror's address starts with http:// or https://, and has no ? or #."))
    TerrainSourceChoice.objects.create(source=value, chosen_by=by)
    # What the last source could not give says nothing of the new one.
    FetchedTile.objects.unsuccessful().delete()
    if value:
        FetchedTile.objects.waiting().update(
            attempts=0, cause="", http_status=None, next_attempt_at=timezone.now()
        )
    else:
        FetchedTile.objects.waiting().delete()


def is_base_url(text: str) -> bool:
    try:
        parts = urlsplit(text)
        has_address = bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False
    has_extras = any(character in "?#" or character.isspace() for character in text)
    return parts.scheme in ("http", "https") and has_address and not has_extras
