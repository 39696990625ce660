from django.contrib import admin
from django.urls import include, path
from django.views.i18n import set_language

from config.health import healthz

urlpatterns = [
    path("", include("projects.urls")),
    path("", include("channels.urls")),
    path("", include("stations.urls")),
    path("", include("accounts.urls")),
    path("accounts/", include("allauth.urls")),
    path("admin/", admin.site.urls),
    path("healthz", healthz, name="healthz"),
    path("language/", set_language, name="set_language"),
]
