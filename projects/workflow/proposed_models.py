"""Antennas and radios that an operator proposes, and that its project's approval accepts."""

from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from projects.dossier import AssessedLink
from stations.models import Antenna, Radio

Model = Antenna | Radio


def used_by(links: Iterable[AssessedLink]) -> list[Model]:
    """The models of these links that the catalogue has not accepted yet."""
    antenna_ids: set[int] = set()
    radio_ids: set[int] = set()
    for link in links:
        catalogue = link.assessment.catalogue
        antenna_ids.update(antenna.id for antenna in catalogue.antennas)
        radio_ids.update(radio.id for radio in catalogue.radios)
    return [
        *Antenna.objects.filter(pk__in=antenna_ids, accepted=False),
        *Radio.objects.filter(pk__in=radio_ids, accepted=False),
    ]


def obstacles(models: Iterable[Model]) -> Iterator[str]:
    """A message for each proposed model that would be in the catalogue twice."""
    seen = set()
    for model in models:
        table = type(model)
        listed = table.objects.accepted().filter(manufacturer=model.manufacturer, model=model.model)
        if (table, str(model)) in seen or listed.exists():
            yield _(
                "The catalogue already lists %(model)s. Ask the operator to choose that "
                "entry instead of the one it proposed."
            ) % {"model": model}
        seen.add((table, str(model)))


def accept(models: Iterable[Model]) -> None:
    for model in models:
        model.accepted = True
        model.save(update_fields=["accepted"])
