"""What the desk's lists and pages share. None of them saves a row: they only call services."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from django.contrib import admin, messages
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accounts.access import is_member, signed_in
from accounts.admin.pages import admin_page
from accounts.admin.read_only import ReadOnlyAdmin
from accounts.forms import refusal_shown_on
from projects.desk.acts.base import Act

LONGEST_SEARCH = 200


def tag(text: StrOrPromise, tone: str = "") -> str:
    return format_html('<span class="tag tag-{}">{}</span>', tone, text)


class Selection(admin.SimpleListFilter):
    """A filter given as a table. With a `default`, it applies that until there is a search."""

    default: ClassVar[str] = ""

    def __init__(self, request: HttpRequest, *args: Any) -> None:
        self.table = self.options(request)
        super().__init__(request, *args)
        self.fallback = self.default and ("all" if request.GET.get("q") else self.default)

    def options(self, request: HttpRequest) -> dict[str, tuple[StrOrPromise, Q]]:
        raise NotImplementedError

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, StrOrPromise]]:
        labels = [(key, label) for key, (label, _condition) in self.table.items()]
        return [*labels, ("all", _("All"))] if self.default else labels

    def value(self) -> str | None:
        return super().value() or self.fallback or None

    def choices(self, changelist: Any) -> Iterator[Any]:
        choices = super().choices(changelist)
        if self.default:
            next(choices)  # Django's own "All", which would bring back the default.
        return choices

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        option = self.table.get(self.value() or "")
        return queryset.filter(option[1]) if option else queryset


class DeskList(ReadOnlyAdmin):
    actions = None
    list_per_page = 25
    show_facets = admin.ShowFacets.NEVER
    show_full_result_count = False

    def get_search_results(
        self, request: HttpRequest, queryset: QuerySet[Any], search_term: str
    ) -> tuple[QuerySet[Any], bool]:
        for word in search_term[:LONGEST_SEARCH].split():
            queryset = queryset.filter(self.matching(word))
        return queryset, False

    def matching(self, word: str) -> Q:
        return Q(*((f"{name}__mentions", word) for name in self.search_fields), _connector=Q.OR)

    def get_urls(self) -> list[URLPattern]:
        name = f"{self.opts.app_label}_{self.opts.model_name}"
        kept = (f"{name}_changelist", f"{name}_change", f"{name}_add")
        return [url for url in super().get_urls() if url.name in kept]

    def subject(self, request: HttpRequest, object_id: str) -> Any:
        subject = self.get_object(request, object_id)
        if subject is None:
            raise Http404
        return subject


class LinkIndex(DeskList):
    """Each of its rows opens the page of its link."""

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        return redirect("admin:stations_link_change", self.subject(request, object_id).link_id)


class DeskAdmin(DeskList):
    """Its page for a row shows it, and offers `acts` on it."""

    page_template: ClassVar[str]
    acts: ClassVar[Sequence[type[Act[Any]]]]

    def page_context(self, subject: Any, acts: dict[str, Any]) -> dict[str, Any]:
        return {}

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        user, subject = signed_in(request), self.subject(request, object_id)
        tried = next((act for act in self.acts if act.prefix == request.POST.get("act")), None)
        if tried:
            attempt = tried(subject, request.POST)
            if self.performed(request, attempt):
                return redirect(request.path)
            subject = self.subject(request, object_id)

        is_own = subject.operator is not None and is_member(user, subject.operator)
        offered = [] if is_own else [act for act in self.acts if act(subject).is_offered(user)]
        # A refused act keeps what was typed in it, even if it is no longer on offer.
        acts = {str(act.prefix): act(subject) for act in offered}
        refused = attempt if tried else None
        if refused is not None:
            acts[str(refused.prefix)] = refused
        context = {
            "title": str(subject),
            str(self.opts.model_name): subject,
            "is_own": is_own,
            "acts": acts,
            "refused": refused,
            **self.page_context(subject, acts),
        }
        return admin_page(self, request, self.page_template, **context)

    def performed(self, request: HttpRequest, act: Act[Any]) -> bool:
        if act.is_valid():
            with refusal_shown_on(act):
                act.perform(signed_in(request))
                messages.success(request, str(act.done))
        return not act.errors
