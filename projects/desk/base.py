"""What the desk's lists and pages share. None of them saves a row: they only call services."""

from collections.abc import Iterator, Sequence
from typing import Any, ClassVar

from django.contrib import admin, messages
from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import URLPattern
from django.utils.html import format_html
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from accounts.access import require_impartial, signed_in
from accounts.admin.pages import admin_page
from accounts.admin.read_only import ReadOnlyAdmin
from accounts.forms import refusal_shown_on
from accounts.models import User
from projects.desk.acts.base import Act

LONGEST_SEARCH = 200

FilterOptions = dict[str, tuple[StrOrPromise, Q]]  # a label and a condition, by value in the URL


def tag(text: StrOrPromise, tone: str = "") -> str:
    return format_html('<span class="tag tag-{}">{}</span>', tone, text)


class OptionsFilter(admin.SimpleListFilter):
    """A list filter whose subclass gives its `options`.

    If it has a `default`, that option applies until another is chosen or there is a search.
    """

    default: ClassVar[str] = ""

    def __init__(self, request: HttpRequest, *args: Any) -> None:
        self.table = self.options(request)
        super().__init__(request, *args)
        self.fallback = self.default
        if self.default and request.GET.get("q"):
            self.fallback = "all"

    def options(self, request: HttpRequest) -> FilterOptions:
        raise NotImplementedError

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, StrOrPromise]]:
        labels = [(key, label) for key, (label, _condition) in self.table.items()]
        if self.default:
            labels.append(("all", _("All")))
        return labels

    def value(self) -> str | None:
        return super().value() or self.fallback or None

    def choices(self, changelist: Any) -> Iterator[Any]:
        choices = super().choices(changelist)
        if self.default:
            next(choices)  # Django's own "All", which would bring back the default.
        return choices

    def queryset(self, request: HttpRequest, queryset: QuerySet[Any]) -> QuerySet[Any]:
        chosen = self.value()
        if chosen not in self.table:
            return queryset
        _label, condition = self.table[chosen]
        return queryset.filter(condition)


class DeskList(ReadOnlyAdmin):
    """A read-only list whose search ignores case and accents."""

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
        """The condition that one of the `search_fields` mentions the word."""
        condition = Q()
        for name in self.search_fields:
            condition |= Q(**{f"{name}__mentions": word})
        return condition

    def get_urls(self) -> list[URLPattern]:
        name = f"{self.opts.app_label}_{self.opts.model_name}"
        kept = (f"{name}_changelist", f"{name}_change", f"{name}_add")
        return [url for url in super().get_urls() if url.name in kept]

    def subject(self, request: HttpRequest, object_id: str) -> Any:
        """The row that the address names, or 404."""
        subject = self.get_object(request, object_id)
        if subject is None:
            raise Http404
        return subject


class LinkIndex(DeskList):
    """A list whose rows each open the page of their link."""

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        return redirect("admin:stations_link_change", self.subject(request, object_id).link_id)


class DeskAdmin(DeskList):
    """A list with a page for each row, which shows the row and offers `acts` on it."""

    page_template: ClassVar[str]
    acts: ClassVar[Sequence[type[Act[Any]]]]

    def page_context(self, subject: Any, acts: dict[str, Any]) -> dict[str, Any]:
        """The values that `page_template` shows. `acts` are the page's forms, by prefix."""
        return {}

    def wait_for(self, request: HttpRequest, subject: Any) -> HttpResponse | None:
        """The way to a page of progress, if this one needs long work first."""
        return None

    def require_impartial(self, user: User, subject: Any) -> None:
        """Raise `PermissionDenied`, with the reason, if the user must leave this row to others."""
        require_impartial(user, subject.operator)

    def change_view(
        self, request: HttpRequest, object_id: str, form_url: str = "", extra_context: Any = None
    ) -> HttpResponse:
        user = signed_in(request)
        subject = self.subject(request, object_id)
        posted_act = self._posted_act(request, subject)
        if posted_act is not None:
            if self.performed(request, posted_act):
                return redirect(request.path)
            subject = self.subject(request, object_id)  # The refused act may have altered it.
        else:
            waiting = self.wait_for(request, subject)
            if waiting:
                return waiting

        acts, recusal = {}, ""
        try:
            self.require_impartial(user, subject)
        except PermissionDenied as denial:
            recusal = str(denial)
        else:
            for act_class in self.acts:
                act = act_class(subject)
                if act.is_offered(user):
                    acts[str(act.prefix)] = act
        if posted_act is not None:  # It keeps what was typed, even if it is no longer on offer.
            acts[str(posted_act.prefix)] = posted_act

        context = {
            "title": str(subject),
            str(self.opts.model_name): subject,
            "recusal": recusal,
            "acts": acts,
            "refused": posted_act,
            **self.page_context(subject, acts),
        }
        return admin_page(self, request, self.page_template, **context)

    def _posted_act(self, request: HttpRequest, subject: Any) -> Act[Any] | None:
        for act_class in self.acts:
            if act_class.prefix == request.POST.get("act"):
                return act_class(subject, request.POST)
        return None

    def performed(self, request: HttpRequest, act: Act[Any]) -> bool:
        """Perform a posted act and return whether it worked. If not, its form says why."""
        if act.is_valid():
            with refusal_shown_on(act):
                act.perform(signed_in(request))
                messages.success(request, str(act.done))
        return not act.errors
