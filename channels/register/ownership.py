"""Imported links belong to whoever is verified for their Fistel number."""

from collections.abc import Sequence
from typing import Any

from django.dispatch import receiver

from accounts.models import Operator
from accounts.signals import fistel_numbers_verified, fistel_numbers_withdrawn
from channels import register
from stations.models import Link


@receiver(fistel_numbers_verified)
def give_links(*, operator: Operator, numbers: Sequence[str], **signal: Any) -> None:
    links = Link.objects.filter(fistel__in=numbers, operator=None)
    register.hand_over(links=links, operator=operator)


@receiver(fistel_numbers_withdrawn)
def take_links_back(*, operator: Operator, numbers: Sequence[str], **signal: Any) -> None:
    """What a project licensed stays: only annulling its approval undoes that."""
    links = operator.links.filter(fistel__in=numbers).exclude(source=Link.Source.PROJECT)
    register.hand_over(links=links, operator=None)
