"""Projects and reservations in each state, brought there by the real services."""

from dataclasses import replace

from channels.rules.declaration import Declaration
from projects import reservations
from projects.assessment import ProjectStudy
from projects.dossier import conflicts_of
from projects.workflow import decisions, drafts, submission
from projects.workflow.waivers import conflicts_in
from projects.working_copy import ProjectDesign
from tests.builders import SOUTH, carrier, equipped, hop

DECLARATION = Declaration(
    name="Projetista Fictícia", crea="0000000000", art="ART-1", responsible=True
)


def signatory_of(operator):
    return operator.signatories().earliest("pk")


def save(project, design):
    actor = signatory_of(project.operator)
    return drafts.save(project=project, actor=actor, version=project.version, design=design)


def edit(project, key=1, **changes):
    """Change fields of one link's design."""
    link = project.design.link(key)
    changed = replace(link, design=replace(link.design, **changes))
    return save(project, project.design.with_link(changed))


def draft(operator, *designs, **options):
    """By default, the default hop on digital channel 2."""
    design = ProjectDesign.of(*map(equipped, designs or [hop(carrier())]))
    options = {"title": "Rota Fictícia"} | options
    return drafts.create(operator=operator, actor=signatory_of(operator), design=design, **options)


def change(link, **changes):
    project = drafts.start_change(link=link, actor=signatory_of(link.operator))
    return edit(project, **changes)


def ready(project, warnings=()):
    """Declared, and with a reason for each warning. One that the test did not name fails it."""
    design = replace(project.design, declaration=DECLARATION)
    for link in ProjectStudy(project).assess_all():
        found = link.assessment.warnings
        unexpected = {warning.code.value for warning in found} - {*warnings, *_built_in(link)}
        assert not unexpected, f"link {link.key}: name {sorted(unexpected)} in `warnings`, if due"
        reasons = {warning.key: "Justificado." for warning in found}
        design = design.with_link(replace(design.link(link.key), reasons=reasons))
    return save(project, design)


def _built_in(link):
    """The warnings that come with the builders' own values."""
    codes = []
    has_new_radios = link.licensed is None or link.licensed.systems != link.design.systems
    if has_new_radios:  # 20 dBm is more than the default hop needs.
        codes.append("excess-power")
    budget = link.assessment.budget
    if budget and any(way.budget.chain.interference_db > 1 for way in budget.directions):
        codes.append("under-target")  # It follows from a block, which the test names.
    lat, lon = link.design.a.position or SOUTH.position
    if abs(lat - SOUTH.lat) > 1 or abs(lon - SOUTH.lon) > 1:  # moved out of the others' reach
        codes.append("outside-brazil")
    return codes


def submit(project, warnings=()):
    actor = signatory_of(project.operator)
    submission.submit(project=ready(project, warnings), actor=actor, version=project.version)
    return project


def conflicts(project):
    """The keys of those that its review page would show now."""
    return list(conflicts_of(ProjectStudy.of_revision(project.revision).assess_all()))


def approve(project, reviewer, waiver="", **options):
    shown = conflicts(project) if waiver else ()
    options = {"reason": "De acordo.", "early_reason": "Urgente.", "shown": shown} | options
    decisions.approve(revision=project.revision, actor=reviewer, waiver=waiver, **options)
    project.refresh_from_db()
    return project


def ask_for_changes(project, reviewer, reason="Anexe a ART."):
    decisions.request_changes(revision=project.revision, actor=reviewer, reason=reason)
    project.refresh_from_db()
    return project


def submitted(operator, *designs, warnings=(), **options):
    return submit(draft(operator, *designs, **options), warnings)


def approved(operator, reviewer, *designs, waiver="", warnings=(), **options):
    """A waiver says that the channel is expected to be blocked."""
    if waiver:
        warnings = [*warnings, "blocked"]
    return approve(submitted(operator, *designs, warnings=warnings, **options), reviewer, waiver)


def changes_requested(operator, reviewer, *designs, warnings=()):
    return ask_for_changes(submitted(operator, *designs, warnings=warnings), reviewer)


def link_of(project):
    return project.register_events().earliest("pk").link


def reservation_requested(operator, design=None, **options):
    return reservations.request(
        operator=operator,
        actor=signatory_of(operator),
        design=equipped(design or hop(carrier())),
        purpose="Expansão prevista.",
        **options,
    )


def reserved(operator, authority, design=None, waiver="", **options):
    reservation = reservation_requested(operator, design, **options)
    reservations.forward(reservation=reservation, actor=authority)
    shown = conflicts_in([reservations.study(reservation)]) if waiver else ()
    reservations.grant(reservation=reservation, actor=authority, waiver=waiver, shown=shown)
    return reservation


def back_to_back(km):
    """A link whose receiver is that far east of the default hop's transmitter, facing away.

    Both back lobes are at −6.35 dBi, so its I/N is −14.85 − 20 log km, in dB.
    """
    near = replace(SOUTH, name="Vizinha", lon=SOUTH.lon + km / 102.59)
    return hop(carrier(), a=replace(near, name="Distante", lon=near.lon + 0.1), b=near)
