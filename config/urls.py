from django.conf import settings
from django.contrib import admin
from django.urls import include, path
from django.views.generic import RedirectView

from accounts.views.profile import admin_login, set_language
from config.web.health import healthz
from projects.api.root import api
from projects.filing.first_page.views import home

urlpatterns = [
    path("", home, name="home"),
    path("", include("projects.urls")),
    path("", include("channels.urls")),
    path("", include("stations.urls")),
    path("", include("accounts.urls")),
    path("accounts/", include("allauth.urls")),
    path("admin/login/", admin_login),
    path("admin/password_change/", RedirectView.as_view(pattern_name="account_change_password")),
    path("admin/", admin.site.urls),
    path("api/v1/", api.urls),
    path("favicon.ico", RedirectView.as_view(url=f"{settings.STATIC_URL}img/logo.svg")),
    path("healthz", healthz, name="healthz"),
    path("language/", set_language, name="set_language"),
]
