"""Compares statements with the register, and writes those that change it."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice

from django.db import connection

from accounts.models import User
from channels import register
from channels.design import LinkDesign
from channels.imports.anatel.reconciling import reconciled
from channels.imports.duplicates import LicensedEnds
from channels.imports.report import Item, Outcome, Report
from channels.imports.statements import Statement, differences, overlay
from channels.models import Assignment, Claim, RegisterEvent, Terminal
from channels.register import bulk
from channels.register.link_values import Values, join, licence_of
from channels.register.ownership import Owners
from stations.models import Link, LinkEnd, LinkVersion, Station

# PostgreSQL stores a COPY's rows by the thousand, so it needs several to work beside Python.
BATCH_LINKS = 4000
_COMPARED_AT_ONCE = 500  # each is held in memory beside the register's version of it
_ADDED_TO_REFRESH_STATISTICS = 1000
_WRITTEN_TABLES = (Link, LinkVersion, LinkEnd, Station, Assignment, Claim, Terminal, RegisterEvent)


@dataclass(kw_only=True)
class Importer:
    """To be made under the band's lock, unless this is a dry run."""

    source: Link.Source
    document: str
    actor: User | None
    dry_run: bool
    report: Report
    skips_duplicates: bool = False
    owners: Owners = field(init=False)
    renewed: set[int] = field(init=False)
    link_ids: dict[str, int] = field(init=False)  # of every link that there has been, by reference
    undone: set[int] = field(init=False)  # links that only an undone import had brought in

    def __post_init__(self) -> None:
        self.owners = Owners()
        renewals = RegisterEvent.objects.filter(kind=RegisterEvent.Kind.RENEWED)
        self.renewed = set(renewals.values_list("link", flat=True))
        self.link_ids = dict(Link.objects.values_list("reference", "pk"))
        self.undone = RegisterEvent.objects.links_taken_out_by(RegisterEvent.Kind.UNDONE)

    @cached_property
    def licensed_ends(self) -> LicensedEnds:
        """Read at the first new link, so it holds none that this file adds."""
        return LicensedEnds()

    def apply(self, statements: Iterable[Statement], show_done: Callable[[int], None]) -> None:
        """Works a batch at a time, and after each shows how many statements are done."""
        remaining = iter(statements)
        done = 0
        while batch := list(islice(remaining, BATCH_LINKS)):
            entries = []
            with bulk.checking_foreign_keys():  # of the batch before
                for start in range(0, len(batch), _COMPARED_AT_ONCE):
                    entries += self._entries(batch[start : start + _COMPARED_AT_ONCE])
            if entries and not self.dry_run:
                register.write(
                    entries=entries,
                    kind=RegisterEvent.Kind.IMPORTED,
                    actor=self.actor,
                    document=self.document,
                )
            done += len(batch)
            show_done(done)
        if not self.dry_run and self.report[Outcome.ADDED] >= _ADDED_TO_REFRESH_STATISTICS:
            _refresh_statistics()

    def _entries(self, statements: Sequence[Statement]) -> list[register.Entry]:
        known = []
        for statement in statements:
            if statement.reference in self.link_ids:
                known.append(self.link_ids[statement.reference])
        current = {}
        for version, design in register.with_designs(
            LinkVersion.objects.current().filter(link__in=known)
        ):
            current[version.link_id] = (version, design)

        entries = []
        for statement in statements:
            link_id = self.link_ids.get(statement.reference)
            if link_id in current:
                entries.append(self._update(statement, *current[link_id]))
            elif link_id is None or link_id in self.undone:
                entries.append(self._add(statement, link_id))
            else:
                self.report.note(Outcome.GONE, Item(statement.reference, statement.row))
        return [entry for entry in entries if entry]

    def _add(self, statement: Statement, link_id: int | None) -> register.Entry | None:
        """A new link. With an id, it takes the row and the history of one that was undone."""
        design = join(statement.link, statement.carriers)
        repeated = self.licensed_ends.repeated_by(design)
        if repeated:
            item = Item(statement.reference, statement.row, f"= {', '.join(repeated)}")
            if self.skips_duplicates:
                self.report.note(Outcome.SKIPPED, item)
                return None
            self.report.note(Outcome.DUPLICATE, item)
        self.report.count(Outcome.ADDED)
        link = bulk.new(Link, id=link_id, reference=statement.reference)
        return self._entry(link, statement.link, design)

    def _update(
        self, statement: Statement, version: LinkVersion, design: LinkDesign
    ) -> register.Entry | None:
        link, licence = version.link, licence_of(version)
        if self.source == Link.Source.MOSAICO:
            statement = reconciled(statement, licence, design, _designs_of(statement.absorbs))
        new_licence, new_design = overlay(statement, licence, design)
        if link.pk in self.renewed:  # a file made before the renewal must not undo it
            ends = filter(None, [licence["licence_ends_on"], new_licence["licence_ends_on"]])
            new_licence["licence_ends_on"] = max(ends, default=None)
        if link.pk in self.owners.transferred:  # nor one that still names the former holder
            new_licence |= {"holder": licence["holder"], "fistel": licence["fistel"]}
        changes = differences((licence, design), (new_licence, new_design))
        if changes and link.source == Link.Source.PROJECT:
            self.report.note(Outcome.HELD, Item(link.reference, statement.row, changes))
            return None
        for reference in statement.absorbs:
            self._absorb(reference, into=link)
        if not changes:
            self.report.count(Outcome.UNCHANGED)
            return None
        self.report.note(Outcome.UPDATED, Item(link.reference, statement.row, changes))
        return self._entry(link, new_licence, new_design)

    def _entry(self, link: Link, licence: Values, design: LinkDesign) -> register.Entry:
        self.owners.set_fistel(link, licence.get("fistel") or "")
        link.holder, link.source = licence["holder"], self.source
        return register.Entry(link, design, licence.get("licence_ends_on"))

    def _absorb(self, reference: str, into: Link) -> None:
        self.report.note(Outcome.MERGED, Item(reference, detail=f"→ {into.reference}"))
        if not self.dry_run:
            register.remove(
                link=Link.objects.get(reference=reference),
                kind=RegisterEvent.Kind.MERGED,
                actor=self.actor,
                document=self.document,
                reason=into.reference,
            )


def _designs_of(references: list[str]) -> list[LinkDesign]:
    if not references:
        return []
    versions = LinkVersion.objects.current().filter(link__reference__in=references)
    return [design for _version, design in register.with_designs(versions)]


def _refresh_statistics() -> None:
    """The planner would take the tables for small until autovacuum came round."""
    tables = ", ".join(connection.ops.quote_name(each._meta.db_table) for each in _WRITTEN_TABLES)
    with connection.cursor() as cursor:
        # A tenth of the usual sample will do until then.
        cursor.execute("SET LOCAL default_statistics_target = 10")
        cursor.execute(f"ANALYZE (SKIP_LOCKED) {tables}")
