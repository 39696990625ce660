from django.conf import settings
from django.template.loader import get_template
from django.urls import reverse

from radio import paths
from stations.terrain import climate


def warm_up() -> None:
    """Import every view and compile every template and kernel now, so that no user waits."""
    reverse("admin:index")
    templates = settings.BASE_DIR / "templates"
    for path in templates.rglob("*.html"):
        get_template(path.relative_to(templates).as_posix())
    paths.warm_up()
    climate.warm_up()
