from django.urls import include, path

from projects.filing.spreadsheet import views as spreadsheet

app_name = "projects"

urlpatterns = [
    path("", include("projects.views.urls")),
    path("", include("projects.documents.urls")),
    path("", include("projects.filing.urls")),
    path("projects/from-spreadsheet/", spreadsheet.import_hops, name="import_hops"),
    path(
        "projects/from-spreadsheet/template.<str:format>",
        spreadsheet.hops_template,
        name="hops_template",
    ),
]
