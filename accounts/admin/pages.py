from typing import Any

from django.contrib.admin import ModelAdmin
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def admin_page(
    admin: ModelAdmin[Any], request: HttpRequest, template: str, /, **context: Any
) -> HttpResponse:
    """A page of a list's own, with the admin's menus and its trail back to the list."""
    frame = admin.admin_site.each_context(request) | {"opts": admin.opts}
    return render(request, template, frame | context)
