from typing import Any

from django.contrib.auth.management.commands import createsuperuser
from django.utils.translation import gettext as _


class Command(createsuperuser.Command):
    help = "Create an authority account. It can then give staff roles to others in the admin."

    def handle(self, *args: Any, **options: Any) -> None:
        """Django's own last line speaks of a superuser, and only in English."""
        super().handle(*args, **options | {"verbosity": 0})
        if options["verbosity"]:
            self.stdout.write(_("The authority's account is created. It signs in at /admin/."))
