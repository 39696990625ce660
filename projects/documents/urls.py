from django.urls import path

from projects.documents import views

urlpatterns = [
    path("revisions/<int:pk>/project.pdf", views.project_pdf, name="project_pdf"),
    path("decisions/<int:pk>/decision.pdf", views.decision_pdf, name="decision_pdf"),
    path("rulings/<int:pk>/ruling.pdf", views.ruling_pdf, name="ruling_pdf"),
    path("accounts/data.json", views.download_personal_data, name="personal_data"),
    path("verify/", views.verify, name="verify"),
    path("verify/<slug:code>/", views.verify_code, name="verify_code"),
]
