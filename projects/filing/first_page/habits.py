"""What a user's last projects say of the next one."""

from functools import cached_property

from django.db.models import QuerySet
from django.utils import timezone

from accounts.access import Visitor, operators_of
from accounts.models import Operator
from channels.rules.declaration import Declaration
from projects.models import Project
from projects.working_copy import ProjectDesign
from stations.choices import Service, System
from stations.models import Antenna, Radio

_MOST_PROJECTS_READ = 10


class Habits:
    """Read from the projects of one operator, or else of all the user's. A visitor has none."""

    def __init__(self, user: Visitor, operator: Operator | None = None) -> None:
        self.user, self.operator = user, operator

    @cached_property
    def operators(self) -> list[Operator]:
        return list(operators_of(self.user))

    @cached_property
    def radio(self) -> Radio | None:
        """The last digital radio used or else, for an operator, the catalogue's fastest."""
        if not self.operators:
            return None
        used_ids = []
        for design in self._designs:
            for link in design.links:
                used_ids += [system.equipment.radio_id for system in link.design.systems]
        used = fileable_radios().in_bulk(filter(None, used_ids))
        for radio_id in used_ids:
            if radio_id in used:
                return used[radio_id]
        if not Antenna.objects.accepted().exists():
            return None
        return fileable_radios().first()

    @property
    def service(self) -> Service:
        for design in self._designs:
            for link in design.links:
                if link.design.service:
                    return link.design.service
        return Service.PUBLIC_CORRESPONDENCE

    @property
    def declaration(self) -> Declaration:
        """The last designer. Each project has an ART, and a responsibility, of its own."""
        for design in self._designs:
            if design.declaration.name:
                return Declaration(name=design.declaration.name, crea=design.declaration.crea)
        return Declaration()

    @cached_property
    def _designs(self) -> list[ProjectDesign]:
        """The latest first."""
        projects = Project.objects.of_member(self.user).order_by("-created_at", "-pk")
        if self.operator:
            projects = projects.filter(operator=self.operator)
        return [project.design for project in projects[:_MOST_PROJECTS_READ]]


def fileable_radios() -> QuerySet[Radio]:
    """The catalogue's radios that can be designed with and filed, the fastest first."""
    homologated = Radio.objects.accepted().homologated_on(timezone.localdate())
    digital = homologated.filter(system=System.DIGITAL, capacity_mbps__gt=0)
    return digital.order_by("-capacity_mbps", "pk")
