"""Keeps the last study of each subject in the database, for every process to reuse."""

from collections.abc import Callable, Mapping
from typing import Generic, TypeVar

from django.db.models import Q, QuerySet
from django.utils import timezone
from pydantic import ConfigDict, TypeAdapter

from projects.models import StoredStudy

Result = TypeVar("Result")


class Store(Generic[Result]):
    """The stored studies that have one type of result."""

    def __init__(self, shape: type[Result]) -> None:
        # In a tuple, since only a type that is not a dataclass takes a configuration.
        self._json: TypeAdapter[tuple[Result]] = TypeAdapter(
            tuple[shape],  # type: ignore[valid-type, arg-type]
            config=ConfigDict(ser_json_inf_nan="constants"),
        )

    def subjects_among(self, versions: Mapping[str, str]) -> set[str]:
        """The subjects whose stored study has the version given for them."""
        return set(_standing(versions).values_list("subject", flat=True))

    def read(self, versions: Mapping[str, str]) -> dict[str, Result]:
        """The same, each with its result."""
        results = {}
        for subject, result_json in _standing(versions).values_list("subject", "result_json"):
            [results[subject]] = self._json.validate_json(bytes(result_json))
        return results

    def keep(self, subject: str, version: str, result: Result) -> Result:
        """Store a result, and return it as it will be read, so that its digests are the same."""
        result_json = self._json.dump_json((result,))
        StoredStudy.objects.bulk_create(
            [StoredStudy(subject=subject, version=version, result_json=result_json)],
            update_conflicts=True,
            unique_fields=["subject"],
            update_fields=["version", "result_json", "stored_on"],
        )
        [as_read] = self._json.validate_json(result_json)
        return as_read

    def reuse(self, subject: str, version: str, study: Callable[[], Result]) -> Result:
        """The stored result if it has this version, or else that of a new study."""
        results = self.read({subject: version})
        if results:
            return results[subject]
        return self.keep(subject, version, study())


def sweep() -> None:
    """Delete the studies of earlier days. The day is part of a version, so none can be reused."""
    StoredStudy.objects.filter(stored_on__lt=timezone.localdate()).delete()


def _standing(versions: Mapping[str, str]) -> QuerySet[StoredStudy]:
    wanted = Q(pk__in=[])
    for subject, version in versions.items():
        wanted |= Q(subject=subject, version=version)
    return StoredStudy.objects.filter(wanted)
