from importlib import import_module

from django.apps import apps
from django.contrib import admin

from accounts.admin import mail, operators, users

__all__ = ["mail", "operators", "users"]

# Roles stand in for groups, and allauth's tables hold secrets that no one should browse.
for label in ("auth", "account", "mfa"):
    app = apps.get_app_config(label)
    import_module(f"{app.name}.admin")
    admin.site.unregister([model for model in app.get_models() if admin.site.is_registered(model)])
