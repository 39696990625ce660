from dataclasses import dataclass
from typing import Any, Self

from django.utils.translation import gettext as _

from accounts.errors import Refused


@dataclass(frozen=True)
class Complaint:
    message: str
    row: int | None = None
    column: str = ""

    def __str__(self) -> str:
        if self.row and self.column:
            return _("Row %(row)d, column %(column)s: %(message)s") % vars(self)
        if self.row:
            return _("Row %(row)d: %(message)s") % vars(self)
        return self.message


class Unreadable(Refused):
    """A file that cannot be used as it is, with everything found wrong in it."""

    def __init__(self, *problems: Complaint) -> None:
        self.problems = problems
        super().__init__("\n".join(map(str, problems)))

    @classmethod
    def because(cls, message: str, row: int | None = None, **figures: Any) -> Self:
        return cls(Complaint(message % figures, row))
