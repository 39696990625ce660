"""A project's working copy, as plain values."""

from dataclasses import dataclass, field, replace
from typing import Self

from channels.design import LinkDesign
from channels.rules.declaration import Declaration
from channels.study.context import OtherLink


@dataclass(frozen=True, kw_only=True)
class ProjectLink:
    key: int  # stays the same while other links come and go
    design: LinkDesign = field(default_factory=LinkDesign)
    link_id: int | None = None  # the licensed link that it changes
    reservation_id: int | None = None  # the reservation that it takes up
    carried: bool = False  # here only because it stands on a station that moves
    reasons: dict[str, str] = field(default_factory=dict)  # the designer's, by finding key


@dataclass(frozen=True, kw_only=True)
class ProjectDesign:
    links: tuple[ProjectLink, ...] = ()
    field_emitters: tuple[OtherLink, ...] = ()
    declaration: Declaration = field(default_factory=Declaration)

    @classmethod
    def of(cls, *designs: LinkDesign) -> Self:
        """A project of new links."""
        return cls(links=tuple(ProjectLink(key=n, design=d) for n, d in enumerate(designs, 1)))

    @property
    def next_key(self) -> int:
        return max((link.key for link in self.links), default=0) + 1

    def link(self, key: int) -> ProjectLink | None:
        return next((link for link in self.links if link.key == key), None)

    def with_link(self, link: ProjectLink) -> Self:
        """In the place of the one with its key, or else at the end."""
        links = {each.key: each for each in (*self.links, link)}
        return replace(self, links=tuple(links.values()))

    def without_link(self, key: int) -> Self:
        return replace(self, links=tuple(link for link in self.links if link.key != key))
