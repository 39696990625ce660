from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from channels.models import Claim


@require_safe
def home(request: HttpRequest) -> HttpResponse:
    hops = dict(Claim.objects.in_force().values_list("kind").annotate(Count("pk")))
    return render(request, "home.html", {"hops": hops})
