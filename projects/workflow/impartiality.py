"""Staff do not decide on links that bear on an operator they belong to."""

from collections.abc import Sequence
from functools import partial

from django.core.exceptions import PermissionDenied
from django.utils.translation import gettext as _

from accounts.access import operators_of
from accounts.models import Operator, User
from channels.design import LinkDesign
from channels.models import RuleSet
from channels.study import Context, Snapshot, judge
from channels.study.surroundings import can_be_studied
from projects.assessment.stored import Store
from projects.assessment.version import study_version
from projects.models import Project

_AFFECTED = Store(set[int])


def require_unaffected(
    actor: User, subject: str, designs: Sequence[LinkDesign], rule_set: RuleSet
) -> None:
    """Raise `PermissionDenied` if these links affect one of the actor's operators."""
    own = operators_of(actor)
    if not own.exists():  # Most staff belong to none, and need no study.
        return
    rule_set = rule_set.for_filing()
    affected_ids = _AFFECTED.reuse(
        f"{subject}, who is affected",
        study_version(designs, rule_set),
        partial(_affected_operator_ids, designs, rule_set),
    )
    _deny(own.filter(pk__in=affected_ids).first())


def require_unaffected_by(actor: User, project: Project) -> None:
    """The same for a filed project, which also affects each neighbour that it has notified."""
    own, revision = operators_of(actor), project.revision
    if revision is None or not own.exists():
        return
    _deny(own.filter(pk__in=project.notices.current().values("operator")).first())
    designs = []
    for link in revision.dossier.links:
        designs.append(link.design)
        if link.licensed:
            designs.append(link.licensed)
    require_unaffected(actor, f"project {project.pk}", designs, revision.rule_set)


def _affected_operator_ids(designs: Sequence[LinkDesign], rule_set: RuleSet) -> set[int]:
    """Those in conflict with a link, or who hear it above the notice level.

    Later projects count too: their operators gain if this one is rejected.
    """
    context, snapshot = Context(rule_set=rule_set), Snapshot(designs=designs)
    operator_ids = set()
    for design in filter(can_be_studied, designs):
        verdict = judge(design, context, totals=False, snapshot=snapshot)
        for conflict in verdict.conflicts:
            operator_ids.add(conflict.party.operator_id)
        for receiver in verdict.neighbours:
            if receiver.level_db > rule_set.notice_i_n_db:
                operator_ids.add(receiver.party.operator_id)
    return set(filter(None, operator_ids))


def _deny(affected: Operator | None) -> None:
    if affected:
        message = _("You belong to %(operator)s, which this affects. A colleague must decide.")
        raise PermissionDenied(message % {"operator": affected})
