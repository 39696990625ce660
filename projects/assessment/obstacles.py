"""Whatever stops a submission or an approval, other than findings, in words."""

from typing import TYPE_CHECKING

from django.utils.translation import gettext as _

from accounts import suspension
from channels.plans.rule_sets import not_open
from projects import relocation
from projects.dossier import AssessedLink
from projects.working_copy import ProjectLink

if TYPE_CHECKING:
    from projects.assessment.project_study import ProjectStudy


def obstacles_to(study: "ProjectStudy") -> list[str]:
    obstacles = []
    if not study.project.operator.is_verified:
        obstacles.append(_("A reviewer must verify the operator before its first submission."))
    if study.project.is_editable:  # What was filed before a suspension is still decided.
        obstacles += suspension.obstacles(study.project.operator)
    if _needs_an_open_rule_set(study) and not study.rule_set.is_open:
        obstacles.append(not_open(study.rule_set))
    if not study.design.links:
        obstacles.append(_("The project has no link."))
    elif not study.triggers() and study.is_as_licensed():
        obstacles.append(_("Nothing differs from the licence yet."))
    for link in study.design.links:
        obstacle = _licence_obstacle(study, link)
        if obstacle:
            obstacles.append(obstacle)
    for left_behind in relocation.left_behind(study.design, study.licences):
        message = _(
            "Link %(link)s stands on a station that moves, and must move with it. It joins "
            "this project at the next save, once no other project is changing it."
        )
        obstacles.append(message % {"link": left_behind})
    return obstacles


def _needs_an_open_rule_set(study: "ProjectStudy") -> bool:
    """What was filed or reserved while a rule set was open goes on under it."""
    if study.project.protocol:
        return False
    for link in study.design.links:
        reservation = study.reservation(link)
        if not (reservation and reservation.rule_set_id == study.rule_set.pk):
            return True
    return False


def _licence_obstacle(study: "ProjectStudy", link: ProjectLink) -> str | None:
    """Why the project can no longer change this link's licence, if it cannot."""
    if not link.link_id:
        return None
    name = study.name(link)
    if link.link_id not in study.licences:
        return _("Link %(link)s is no longer licensed.") % {"link": name}
    if study.changed[link.link_id].operator != study.project.operator:
        return _("%(reference)s belongs to another holder.") % {"reference": name}
    if isinstance(link, AssessedLink) and link.licensed != study.licensed(link):
        return _("The licence of link %(link)s has changed since this revision.") % {"link": name}
    return None
