import uuid
from datetime import timedelta

from django.db import models
from django.urls import reverse
from django.utils import timezone

from accounts.models.users import User

STALLED_AFTER = timedelta(seconds=30)
PREPARED_FILES = "prepared-files/"  # the folder of the storage


class Job(models.Model):
    """Long work that someone is waiting for on a page. It is deleted soon after it ends."""

    class State(models.TextChoices):
        WORKING = "working"
        DONE = "done"
        FAILED = "failed"

    token = models.UUIDField(unique=True, default=uuid.uuid4)  # all that a visitor's job needs
    work = models.CharField(max_length=100)  # the name of its `Work`
    arguments = models.JSONField()
    by = models.ForeignKey(User, models.CASCADE, null=True, related_name="+")
    language = models.CharField(max_length=10)
    back_url = models.TextField()  # the page that it was started from

    state = models.CharField(max_length=7, choices=State, default=State.WORKING)
    attempts = models.PositiveSmallIntegerField(default=0)
    percent = models.PositiveSmallIntegerField(default=0)
    advanced_at = models.DateTimeField(default=timezone.now)

    # Its outcome.
    messages = models.JSONField(default=list)  # the level and the text of each
    next_url = models.TextField(blank=True)  # empty: the page that it was started from
    file_headers = models.JSONField(default=dict)  # empty unless it made a file
    is_collected = models.BooleanField(default=False)  # by the page that was waiting for it

    def __str__(self) -> str:
        return self.work

    def get_absolute_url(self) -> str:
        return reverse("accounts:job", args=[self.token])

    @property
    def is_working(self) -> bool:
        return self.state == self.State.WORKING

    @property
    def is_stalled(self) -> bool:
        return timezone.now() - self.advanced_at > STALLED_AFTER

    @property
    def file_name(self) -> str:
        """Where its file is stored, if it makes one."""
        return f"{PREPARED_FILES}{self.token}"

    def show_percent(self, percent: int) -> None:
        """Record its progress. Call it outside any transaction, or no page would see it."""
        if percent != self.percent:
            self.percent, self.advanced_at = percent, timezone.now()
            self.save(update_fields=["percent", "advanced_at"])
