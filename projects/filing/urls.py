from typing import Any

from django.urls import URLPattern, path

from projects.filing.first_page import views as first_page
from projects.filing.views import (
    budget,
    check,
    emitters,
    hop,
    offer_pages,
    project,
    propose,
    route,
    start,
)
from projects.filing.views.page import DraftPage
from projects.unsent_text import keeps_text

_EDIT = "projects/<int:pk>/edit/"
_HOP = f"{_EDIT}hops/<int:key>/"


def _step(prefix: str, page: type[DraftPage[Any]]) -> URLPattern:
    return path(f"{prefix}{page.step}/", keeps_text(page.as_view()), name=f"filing_{page.step}")


urlpatterns = [
    path("study/", first_page.quick_study, name="quick_study"),
    path("study/places.json", first_page.suggest_places, name="suggest_places"),
    path("projects/new/", keeps_text(start.new), name="new"),
    path("projects/change/<int:pk>/", keeps_text(start.change), name="change"),
    path(_EDIT, keeps_text(start.resume), name="edit"),
    path(f"{_HOP}propose/", keeps_text(propose.propose), name="propose"),
    path("projects/<int:pk>/submitted/", keeps_text(check.submitted), name="submitted"),
    _step(_EDIT, project.DetailsPage),
    _step(_HOP, hop.StationsPage),
    _step(_HOP, hop.EquipmentPage),
    _step(_HOP, offer_pages.ChannelsPage),
    _step(_HOP, budget.BudgetPage),
    _step(_EDIT, route.RoutePage),
    _step(_EDIT, emitters.EmittersPage),
    _step(_EDIT, project.DeclarationPage),
    _step(_EDIT, check.CheckPage),
]
