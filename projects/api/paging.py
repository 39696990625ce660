"""A long list, one page at a time."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

from django.db.models import QuerySet
from django.http import HttpRequest
from pydantic import BaseModel, Field

Item = TypeVar("Item")


class Page(BaseModel, Generic[Item]):
    count: int = Field(description="Items in all pages.")
    next: str | None = Field(description="The address of the next page, if there is one.")
    items: list[Item]


class Paging(BaseModel):
    page: int = Field(1, ge=1, le=10_000_000)
    page_size: int = Field(100, ge=1, le=500)

    def page_of(
        self, request: HttpRequest, rows: QuerySet[Any], as_item: Callable[[Any], Item]
    ) -> Page[Item]:
        """The page that was asked for, with the address of the next."""
        count = rows.count()
        start = (self.page - 1) * self.page_size
        end = start + self.page_size
        next_url = None
        if end < count:
            query = request.GET.copy()
            query["page"] = str(self.page + 1)
            next_url = request.build_absolute_uri(f"?{query.urlencode()}")
        return Page(count=count, next=next_url, items=[as_item(row) for row in rows[start:end]])
