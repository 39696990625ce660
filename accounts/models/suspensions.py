from typing import Self

from django.db import models
from django.utils import timezone

from accounts.models.operators import Operator
from accounts.models.users import User


class SuspensionQuerySet(models.QuerySet["Suspension"]):
    def in_force(self) -> Self:
        return self.filter(lifted_at=None)


class Suspension(models.Model):
    """A time during which an operator may not file. The row stays as a record once it is lifted."""

    operator = models.ForeignKey(Operator, models.PROTECT, related_name="suspensions")
    reason = models.TextField()
    imposed_at = models.DateTimeField(default=timezone.now)
    imposed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    lifted_because = models.TextField(blank=True)
    lifted_at = models.DateTimeField(null=True, blank=True)
    lifted_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    objects = SuspensionQuerySet.as_manager()

    class Meta:
        ordering = ["-pk"]
        constraints = [
            models.UniqueConstraint(
                name="one_suspension_in_force",
                fields=["operator"],
                condition=models.Q(lifted_at=None),
            )
        ]

    def __str__(self) -> str:
        return str(self.operator)
