"""A project's working copy, as plain values."""

from dataclasses import dataclass, field, replace
from typing import Self

from channels.design import LinkDesign
from channels.rules.declaration import Declaration
from channels.study.context import OtherLink


@dataclass(frozen=True, kw_only=True)
class ProjectLink:
    """One link of a project: its design, and what it changes or takes up."""

    key: int  # stays the same while other links come and go
    design: LinkDesign = field(default_factory=LinkDesign)
    link_id: int | None = None  # the licensed link that it changes
    reservation_id: int | None = None  # the reservation that it takes up
    carried: bool = False  # here only because it stands on a station that moves
    reasons: dict[str, str] = field(default_factory=dict)  # the designer's, by finding key


@dataclass(frozen=True, kw_only=True)
class ProjectDesign:
    """All that an operator edits in a project. `Project.design` stores it as JSON."""

    links: tuple[ProjectLink, ...] = ()
    field_emitters: tuple[OtherLink, ...] = ()
    declaration: Declaration = field(default_factory=Declaration)

    @classmethod
    def of(cls, *designs: LinkDesign) -> Self:
        """A project of new links, with keys from 1."""
        links = [ProjectLink(key=key, design=design) for key, design in enumerate(designs, start=1)]
        return cls(links=tuple(links))

    @property
    def next_key(self) -> int:
        return max((link.key for link in self.links), default=0) + 1

    def link(self, key: int) -> ProjectLink | None:
        for link in self.links:
            if link.key == key:
                return link
        return None

    def with_link(self, link: ProjectLink) -> Self:
        """The project with this link in place of the one with its key, or else added at the end."""
        links_by_key = {each.key: each for each in self.links}
        links_by_key[link.key] = link
        return replace(self, links=tuple(links_by_key.values()))

    def with_link_design(self, link: ProjectLink, design: LinkDesign) -> Self:
        """The project with another design for one of its links."""
        return self.with_link(replace(link, design=design))

    def without_link(self, key: int) -> Self:
        return replace(self, links=tuple(link for link in self.links if link.key != key))
