from django.db import models
from django.utils import timezone


class Reminder(models.Model):
    """A reminder that has been sent. A deadline that moves is reminded of afresh."""

    class Subject(models.TextChoices):
        LICENCE = "licence"
        RESERVATION = "reservation"
        REQUEST = "request"
        CHANGES = "changes"
        NOTICE = "notice"

    subject = models.CharField(max_length=11, choices=Subject)
    subject_id = models.BigIntegerField()
    deadline = models.DateField()
    days_before = models.SmallIntegerField()  # negative once the deadline has passed
    sent_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="reminded_once", fields=["subject", "subject_id", "deadline", "days_before"]
            )
        ]

    def __str__(self) -> str:
        return f"{self.subject} {self.subject_id}: {self.deadline}"
