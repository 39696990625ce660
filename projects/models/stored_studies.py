from django.db import models
from django.utils import timezone


class StoredStudy(models.Model):
    """The last study of one subject. It is a cache: any row may be deleted at any time."""

    subject = models.CharField(primary_key=True, max_length=100)  # such as "project 12, link 3"
    version = models.CharField(max_length=100)  # of all that the study read
    result_json = models.BinaryField()
    stored_on = models.DateField(default=timezone.localdate)

    def __str__(self) -> str:
        return self.subject
