"""What people without an account may do, and the counts that limit everyone."""

from typing import Self

from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

ONLY_ROW = 1


class VisitorPolicy(models.Model):
    may_study = models.BooleanField(
        _("visitors may design links"),
        default=True,
        help_text=_(
            "Projects that await a decision count in their results, but are never named or shown."
        ),
    )
    studies_by_address = models.PositiveSmallIntegerField(
        _("studies a minute from one address"), default=30, validators=[MinValueValidator(1)]
    )
    studies_in_total = models.PositiveSmallIntegerField(
        _("studies a minute by all visitors"), default=90, validators=[MinValueValidator(1)]
    )
    exports_by_address = models.PositiveSmallIntegerField(
        _("downloads of the register a minute from one address"),
        default=10,
        validators=[MinValueValidator(1)],
        help_text=_("A download counts once more for each 5,000 links in it."),
    )
    exports_in_total = models.PositiveSmallIntegerField(
        _("downloads of the register a minute by all visitors"),
        default=20,
        validators=[MinValueValidator(1)],
    )

    class Meta:
        verbose_name = verbose_name_plural = _("visitors' access")
        constraints = [
            models.CheckConstraint(name="one_visitor_policy", condition=models.Q(id=ONLY_ROW))
        ]

    def __str__(self) -> str:
        return str(_("Visitors' access"))

    @classmethod
    def current(cls) -> Self:
        """The saved policy, or else that of a new installation."""
        return cls.objects.first() or cls(pk=ONLY_ROW)


class RateCount(models.Model):
    """How much of one limit was spent in one minute. Only `study/rate_limit.py` writes it."""

    key = models.CharField(max_length=80)
    minute = models.BigIntegerField()  # since 1970
    spent = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(name="one_count_a_minute", fields=["minute", "key"])]

    def __str__(self) -> str:
        return f"{self.key}: {self.spent}"
