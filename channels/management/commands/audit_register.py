import time
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from accounts.mail import absolute_url
from channels import audit as audits
from channels.models import Audit, AuditConflict, RuleSet
from channels.study.audited import blocks_of
from stations.spelling import figure

_WAIT_SECONDS = 1
_MOST_LISTED = 10


class Command(BaseCommand):
    help = "Study every link against all the others. Running workers share the work."
    requires_system_checks = []

    def add_arguments(self, parser: CommandParser) -> None:
        which = parser.add_mutually_exclusive_group()
        which.add_argument("--rule-set", metavar="CODE", help="instead of the default one")
        which.add_argument("--resume", action="store_true", help="finish the last unfinished audit")

    def handle(self, *args: Any, rule_set: str | None, resume: bool, **options: Any) -> None:
        audit = _resumed() if resume else _started(rule_set)
        total = audit.regions.count()
        while left := audit.regions.filter(done_at=None).count():
            progress = _("%(done)s of %(total)s regions") % {"done": total - left, "total": total}
            self.stderr.write(progress, style_func=str)
            if not audits.study_next_region(audit.pk):
                time.sleep(_WAIT_SECONDS)
        for label, count in audit.summary():
            self.stdout.write(f"{label}: {count}")
        self._list(_("New since the last audit"), audit.conflicts.filter(is_new=True))
        self._list(_("Waived conflicts"), audit.conflicts.exclude(waived_in=""))
        blocks = blocks_of(audit)
        for finding, remedy in blocks.in_words() if blocks else ():
            self.stdout.write(f"{finding} {remedy}")
        self.stdout.write(absolute_url(audit.get_absolute_url()))

    def _list(self, heading: str, conflicts: QuerySet[AuditConflict]) -> None:
        """The worst few. The audit's page and its export have them all."""
        worst = conflicts.select_related("receiver")[:_MOST_LISTED]
        if worst:
            self.stdout.write(_("%(heading)s, the worst first:") % {"heading": heading})
        for conflict in worst:
            receiver = conflict.receiver
            parts = [
                f"{conflict.reference} → {receiver.reference}",
                f"{receiver.rx_mhz:g} MHz",
                f"I/N {figure(conflict.i_n_db, 1)} dB",
                conflict.waived_in,
            ]
            self.stdout.write(f"  {' · '.join(filter(None, parts))}")


def _started(slug: str | None) -> Audit:
    rule_set = RuleSet.objects.filter(slug=slug).first() if slug else RuleSet.objects.default()
    if rule_set is None:
        known = ", ".join(RuleSet.objects.values_list("slug", flat=True))
        raise CommandError(_("No such rule set. Use one of: %(known)s.") % {"known": known})
    return audits.start(rule_set=rule_set, actor=None)


def _resumed() -> Audit:
    audit = Audit.objects.filter(regions__done_at=None).first()
    if audit is None:
        raise CommandError(_("No audit is unfinished."))
    audits.resume(audit)
    return audit
