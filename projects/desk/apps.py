from importlib import import_module

from django.contrib.admin import apps

# The other apps have an `admin` package, which Django finds by itself.
_LISTS = (
    "catalogue",
    "earth_stations",
    "imports",
    "projects",
    "register",
    "requests",
    "reservations",
)


class DeskConfig(apps.AdminConfig):
    default_site = "projects.desk.site.Desk"

    def ready(self) -> None:
        for name in _LISTS:
            import_module(f"projects.desk.{name}")
        import_module("projects.desk.leaving")  # It connects its receiver.
        super().ready()
