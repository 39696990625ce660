"""How many claims the register has of each kind."""

from datetime import date
from functools import lru_cache

from django.db.models import Count
from django.utils import timezone

from channels.models import Claim
from stations.models import VersionToken
from stations.models.versions import Version, version_of


def claims_in_force() -> dict[str, int]:
    """By kind. Counting reads them all, so it is done once for each version and day."""
    return dict(_counted(version_of(VersionToken.Subject.REGISTER), timezone.localdate()))


@lru_cache(maxsize=1)
def _counted(version: Version, day: date) -> list[tuple[str, int]]:
    return list(Claim.objects.in_force().values_list("kind").annotate(Count("pk")))
