"""Using the desk's pages through the test client, as a browser would."""

import html
import re

from django.urls import reverse


def page_of(row):
    return reverse(f"admin:{row._meta.app_label}_{row._meta.model_name}_change", args=[row.pk])


def list_of(model):
    return reverse(f"admin:{model._meta.app_label}_{model._meta.model_name}_changelist")


def rows(client, model, **query):
    return list(client.get(list_of(model), query).context["cl"].result_list)


def offered(page):
    return set(re.findall(r'name="act" value="([\w-]+)"', page.text))


def send(client, page, act, **typed):
    """Send one of a page's forms, with the hidden values that the page gave it."""
    assert act in offered(page)
    hidden = re.findall(rf'type="hidden" name="({act}-\w+)" value="([^"]*)"', page.text)
    data = {name: html.unescape(value) for name, value in hidden}
    data |= {f"{act}-{name}": value for name, value in typed.items()}
    return client.post(page.request["PATH_INFO"], {"act": act, **data})


def do(client, row, act, **typed):
    response = send(client, client.get(page_of(row)), act, **typed)
    row.refresh_from_db()
    return response
