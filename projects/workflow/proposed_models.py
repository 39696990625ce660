"""Antennas and radios that an operator proposes, and that its project's approval accepts."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from projects.dossier import AssessedLink
from stations.models import Antenna, Radio

Model = Antenna | Radio


def used_by(links: Iterable[AssessedLink]) -> list[Model]:
    catalogues = [link.assessment.catalogue for link in links]
    antennas = {antenna.id for each in catalogues for antenna in each.antennas}
    radios = {radio.id for each in catalogues for radio in each.radios}
    return [
        *Antenna.objects.filter(pk__in=antennas, accepted=False),
        *Radio.objects.filter(pk__in=radios, accepted=False),
    ]


def obstacles(models: Iterable[Model]) -> Iterator[str]:
    """The catalogue lists a model once."""
    seen = set()
    for model in models:
        table, name = type(model), {"manufacturer": model.manufacturer, "model": model.model}
        if (table, str(model)) in seen or table.objects.accepted().filter(**name).exists():
            yield _(
                "The catalogue already lists %(model)s. Ask the operator to choose that "
                "entry instead of the one it proposed."
            ) % {"model": model}
        seen.add((table, str(model)))


def accept(models: Iterable[Model]) -> None:
    for model in models:
        model.accepted = True
        model.save(update_fields=["accepted"])
