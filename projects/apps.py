from django.apps import AppConfig


class ProjectsConfig(AppConfig):
    name = "projects"

    def ready(self) -> None:
        # Each connects its receiver.
        from projects.keeping import waived_conflicts  # noqa: F401
        from projects.workflow import pending_changes  # noqa: F401
