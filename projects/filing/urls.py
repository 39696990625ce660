from django.urls import path

from projects.filing.views import check, hop, project, propose, quick, start
from projects.unsent_text import keeps_text

_EDIT = "projects/<int:pk>/edit/"
_HOP = f"{_EDIT}hops/<int:key>/"
_PAGES = {
    _EDIT: (
        project.DetailsPage,
        project.RoutePage,
        project.EmittersPage,
        project.DeclarationPage,
        check.CheckPage,
    ),
    _HOP: (hop.StationsPage, hop.EquipmentPage, hop.ChannelsPage, hop.BudgetPage),
}

urlpatterns = [
    path("study/", keeps_text(quick.quick_study), name="quick_study"),
    path("projects/new/", keeps_text(start.new), name="new"),
    path("projects/change/<int:pk>/", keeps_text(start.change), name="change"),
    path(_EDIT, keeps_text(start.resume), name="edit"),
    path(f"{_HOP}propose/", keeps_text(propose.propose), name="propose"),
    path("projects/<int:pk>/submitted/", keeps_text(check.submitted), name="submitted"),
    *(
        path(f"{prefix}{page.step}/", keeps_text(page.as_view()), name=f"filing_{page.step}")
        for prefix, pages in _PAGES.items()
        for page in pages
    ),
]
