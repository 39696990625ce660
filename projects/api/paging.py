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

    def cut(
        self, request: HttpRequest, rows: QuerySet[Any], item: Callable[[Any], Item]
    ) -> Page[Item]:
        count, end = rows.count(), self.page * self.page_size
        query = request.GET.copy()
        query["page"] = str(self.page + 1)
        return Page(
            count=count,
            next=request.build_absolute_uri(f"?{query.urlencode()}") if end < count else None,
            items=[item(row) for row in rows[end - self.page_size : end]],
        )
