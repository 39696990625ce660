from django.utils.translation import gettext as _

from accounts.errors import Refused


def required(reason: str) -> str:
    """The reason without surrounding spaces. Refuses an empty one."""
    if not reason.strip():
        raise Refused(_("Give a reason."))
    return reason.strip()
