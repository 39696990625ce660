from django.apps import AppConfig


class ProjectsConfig(AppConfig):
    name = "projects"

    def ready(self) -> None:
        from projects.workflow import pending_changes  # noqa: F401 (it connects its receiver)
